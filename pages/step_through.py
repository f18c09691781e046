"""The home page: a row of choices, and the player."""

from ssg_ui.parts import components, controls, large, opening, shell

session = shell.enter()
controls.row(session)
shell.notices(session)
opening.model_questions(session)
if session.viewer is None:
    large.page(session)
else:
    components.player(session.viewer, "player")
