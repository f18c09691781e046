"""The home page: a row of choices, and the player."""

from ssg_ui.screens import shell
from ssg_ui.screens.common import components
from ssg_ui.screens.games import opening
from ssg_ui.screens.step_through import controls, large

session = shell.enter()
controls.row(session)
shell.notices(session)
opening.model_questions(session)
if session.viewer is None:
    large.page(session)
else:
    components.player(session.viewer, "player")
