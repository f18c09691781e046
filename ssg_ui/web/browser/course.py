"""A lesson as plain data for the page: its question, its picture, and the buttons under that."""

from __future__ import annotations

import secrets
from typing import Any

import ssg_core as ssg
from ssg_core.games.arena import MAX, MIN

from ...frames.still import draw_game
from ...lessons import Lesson, with_definitions
from ...lessons.attempt import Attempt
from ...lessons.fresh import has_another
from ...lessons.lesson import STILLS
from ...lessons.pebble import Pebble
from ...lessons.stills import still
from ...player.protocol import pack_still
from ...player.setup import Setup
from ...server.exploring import MAP_CAPTION, map_of_orders
from .content import FULL_APP

__all__ = ["LessonPage"]

_LOG_LINES = 4
_NO_SEARCH = "Compare the dot of the known Θ with the others, and step through its run."


class LessonPage:
    """`flipped` is whether the student has changed the picture's own choice of showing the values."""

    def __init__(self, lesson: Lesson, answered: bool) -> None:
        self.attempt = Attempt(lesson, answered)
        self.pebble: Pebble | None = None
        self.side, self.flipped = MAX, False

    def act(self, action: str, given: str) -> Setup | None:
        """Returns the run to step through, if the student asks for one."""
        attempt = self.attempt
        attempt.feedback, before = None, (attempt.lesson, attempt.picture)
        match action:
            case "check":
                attempt.check(given)
            case "another":
                attempt.another()
            case "values":
                self.flipped = not self.flipped
            case "play":
                self.pebble, self.side = None, int(given)
            case "click" if self.pebble:
                self.pebble.move(attempt.lesson.setup.game.index.get(given, -1))
            case "click":
                return map_of_orders(attempt.lesson.setup)[1].get(given)
            case "open":
                return attempt.lesson.setup
        if before != (attempt.lesson, attempt.picture):
            self.pebble, self.flipped = None, False
        return None

    def state(self) -> dict[str, Any]:
        """The task, the question and the formulas are Markdown. All else is plain text."""
        attempt = self.attempt
        lesson, quiz, feedback = attempt.lesson, attempt.quiz, attempt.feedback
        return {
            "task": _NO_SEARCH if attempt.picture == "adversary" else with_definitions(attempt.task),
            "question": {"text": lesson.question, "facts": quiz.facts, "choices": quiz.choices, "key": attempt.key}
            | {"typed": quiz.takes_text},
            "feedback": feedback and [*feedback, quiz.formulas if feedback[0] else ""],
            "another": has_another(attempt.original),
            "picture": {"kind": attempt.picture, "lines": [], "buttons": []} | self._picture(),
        }

    def _picture(self) -> dict[str, Any]:
        lesson, picture = self.attempt.lesson, self.attempt.picture
        game = lesson.setup.game
        if viewer := self.attempt.viewer:
            return {"run": viewer.key}
        if picture in STILLS:
            return {"still": pack_still(still(lesson, picture), game.name, 520)}
        if picture == "adversary":
            lines = [f"The adversary can search for more such games. {FULL_APP}"]
            return {"lines": lines, "buttons": [["Step through the run with the known Θ", "open", ""]]}
        if picture == "map":
            try:
                scene = map_of_orders(lesson.setup)[0]
            except ssg.Declined as refusal:
                return {"lines": [str(refusal)]}
            return {"still": pack_still(scene, "The map of orders", 480, True, True), "lines": [MAP_CAPTION]}
        solved = (picture == "solved") != self.flipped
        toggle = [f"{'Hide' if solved else 'Show'} values and optimal strategies", "values", ""]
        if picture in ("game", "solved"):
            scene = draw_game(game, ssg.solve(game) if solved else None)
            return {"still": pack_still(scene, game.name, 520), "buttons": [toggle]}
        valued = picture == "play"
        pebble = self.pebble or Pebble(ssg.solve(game), self.side, game.start_node, secrets.randbits(32), valued)
        self.pebble = pebble
        scene = draw_game(game, pebble.solution if solved else None, pebble.at, [pebble.at])
        now = pebble.outcome() if pebble.over else f"The pebble is at {pebble.names(pebble.at)}. Your move:"
        buttons = [[f"To {pebble.names(to)}", "click", game.ids[to]] for to in pebble.options()[:40]]
        buttons += [["New play as MAX", "play", str(MAX)], ["New play as MIN", "play", str(MIN)]]
        return {
            "still": pack_still(scene, "The board, with the pebble marked", 420, True, True),
            "lines": [*pebble.log[-_LOG_LINES:], now],
            "buttons": [*buttons, toggle] if valued else buttons,
        }
