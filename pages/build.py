"""Draw a game, or edit it as a table or as text."""

from ssg_ui.parts import components, shell

components.builder(shell.enter())
