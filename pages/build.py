"""Draw a game, or edit it as a table or as text."""

from ssg_ui.screens import build, shell

build.page(shell.enter())
