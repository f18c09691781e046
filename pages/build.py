"""Draw a game, or edit it as a table or as text."""

from ssg_ui.screens import shell
from ssg_ui.screens.common import components

components.builder(shell.enter())
