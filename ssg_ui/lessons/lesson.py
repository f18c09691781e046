"""One lesson, and its question."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from ssg_core.base import rationals
from ssg_core.base.errors import GameError

from ..player.setup import Setup

__all__ = ["PICTURES", "PLAYERS", "STILLS", "Lesson", "Quiz"]

STILLS = ("graph", "chances", "columns", "sets", "controls", "g-t", "intervals")
PLAYERS = ("player", "predict", "free", "pairs", "edit")
PICTURES = (*STILLS, *PLAYERS, "game", "solved", "pebble", "play", "map", "adversary")


@dataclass(frozen=True, eq=False)
class Lesson:
    """`answer` is one of the `choices`, or else it tells the solver what to work out, as in "value dice".

    Until the student has answered, the picture is `before`, if there is one. Afterwards `then` replaces the `task`.
    """

    name: str
    title: str
    short: str
    text: str
    setup: Setup
    picture: str
    step: int
    phase: int | None
    task: str
    question: str
    answer: str
    hint: str
    choices: tuple[str, ...]
    before: str = ""
    then: str = ""


@dataclass(frozen=True)
class Quiz:
    """The `right` answer is a number or some of the `choices`, or else a test of the run that the student has changed.

    `facts` are needed to answer. `against` explains a wrong answer, and `formulas` is Markdown to follow a right one.
    """

    right: fmpq | tuple[str, ...] | Callable[[Setup], tuple[bool, str]]
    why: str = ""
    hint: str = ""
    choices: tuple[str, ...] = ()
    formulas: str = ""
    facts: tuple[str, ...] = ()
    against: Callable[[Any], str] = lambda _: ""

    @property
    def takes_text(self) -> bool:
        return isinstance(self.right, fmpq)

    def judge(self, given: str, changed: Setup | None = None) -> tuple[bool, str]:
        """Whether the answer is right, and what to tell the student."""
        if callable(self.right):
            assert changed
            right, why = self.right(changed)
            return right, f"Right. {why}" if right else f"Not yet. {why} {self.hint}".strip()
        if not given.strip():
            return False, "Give an answer first."
        answer: str | fmpq = given
        if isinstance(self.right, tuple):
            right = given in self.right
        else:
            try:
                written = rationals.parse(given)
            except GameError as error:
                return False, str(error)
            # Two decimals that are rounded correctly will do.
            answer, right = written.value, abs(written.value - self.right) <= min(written.slack, fmpq(1, 200))
        if right:
            return True, f"Right. {self.why}".strip()
        return False, " ".join(filter(None, ["Not yet.", self.against(answer), self.hint]))
