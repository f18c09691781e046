"""One student at one lesson: what is on show, and what they have answered. It needs no Streamlit."""

from __future__ import annotations

import secrets
import sys
from dataclasses import replace

from ssg_core.base.errors import GameError

from ..frames import View
from ..player.setup import Position
from ..player.viewer import Viewer
from .fresh import another
from .lesson import PLAYERS, Lesson, Quiz
from .quiz import quiz_for

__all__ = ["Attempt"]


class Attempt:
    """`lesson` is the `original`, or else its question on a fresh game. `key` changes with the game."""

    def __init__(self, lesson: Lesson, answered: bool = False) -> None:
        self.original = lesson
        self._begin(lesson, answered)

    def _begin(self, lesson: Lesson, answered: bool) -> None:
        self.lesson, self.answered, self.key = (
            lesson,
            answered,
            secrets.token_hex(8) if lesson is not self.original else "",
        )
        self.feedback: tuple[bool, str] | None = None
        self._viewer: tuple[str, Viewer] | None = None

    @property
    def quiz(self) -> Quiz:
        return quiz_for(self.lesson)

    @property
    def picture(self) -> str:
        return self.lesson.picture if self.answered else self.lesson.before or self.lesson.picture

    @property
    def task(self) -> str:
        return (self.answered and self.lesson.then) or self.lesson.task

    @property
    def viewer(self) -> Viewer | None:
        """The run, if the picture is a player."""
        lesson, picture = self.lesson, self.picture
        if picture not in PLAYERS:
            return None
        if self._viewer is None or self._viewer[0] != picture:
            if picture == "edit":
                viewer = Viewer(replace(lesson.setup, algorithm="auto", start={}), Position(sys.maxsize))
            else:
                viewer = Viewer(lesson.setup, Position(lesson.step, lesson.phase, view=View(free=picture == "free")))
            viewer.mode = None if picture == "player" else picture
            self._viewer = picture, viewer
        return self._viewer[1]

    def check(self, given: str) -> bool:
        """Judge an answer, or the change that the student has made in the player."""
        self.feedback = self.quiz.judge(given, self.viewer.setup if self.viewer else None)
        self.answered |= self.feedback[0]
        return self.feedback[0]

    def another(self) -> None:
        try:
            self._begin(another(self.original, secrets.randbits(32)), answered=False)
        except GameError as error:
            self.feedback = False, str(error)
