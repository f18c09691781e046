"""What every algorithm is: a run that yields immutable steps, and turns its last into a solution."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Generic, TypeVar, overload

from flint import fmpq

from ..base.rationals import to_fraction
from ..games.game import Game
from ..solving.solution import Solution
from .start import Start

__all__ = ["Run", "Step", "count_text"]


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Step(ABC):
    """One step. `systems` counts the linear systems solved for it, and `bits` the random bits drawn."""

    number: int
    systems: int = 0
    bits: int = 0

    def __repr__(self) -> str:
        return f"<step {self.number}: {self.to_dict()}>"

    @property
    @abstractmethod
    def last(self) -> bool:
        """Whether the run ends here."""

    @overload
    def value(self, node: str) -> Fraction: ...

    @overload
    def value(self, node: int) -> fmpq: ...

    def value(self, node: str | int) -> Fraction | fmpq:
        """What a node is worth at this step.

        Args:
            node: Its id. The package's own code passes its number in the run's `played` game, and gets an `fmpq`.

        >>> next(ssg.trace(ssg.sample("figure-2"))).value("r2")
        Fraction(1, 2)
        """
        return to_fraction(self._value(self._find(node))) if isinstance(node, str) else self._value(node)

    @abstractmethod
    def _find(self, name: str) -> int:
        """The number of a node in the run's `played` game."""

    @abstractmethod
    def _value(self, node: int) -> fmpq: ...

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The step as a trace file holds it."""


S = TypeVar("S", bound=Step)


class Run(ABC, Generic[S]):
    """An algorithm on one game, from one start.

    `played` is the game in the form that the algorithm needs, and `changes` says how it got there.
    `bits` counts the random bits drawn before the first step, apart from those of the starting point.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    start_keys: ClassVar[tuple[str, ...]] = ()

    def __init__(self, game: Game, start: Start) -> None:
        self.game = self.played = game
        self.changes: list[str] = []
        self.bits = 0

    @abstractmethod
    def steps(self, since: S | None = None) -> Iterator[S]:
        """All the steps, or those from `since` on. A step holds all that is needed to resume from it."""

    @abstractmethod
    def solution(self, last: S) -> Solution:
        """The answer on the user's game, checked by the certificate."""

    def start(self) -> dict[str, Any]:
        """A start that repeats this run whatever the seed."""
        return {}

    @classmethod
    def warning(cls, game: Game) -> str | None:
        """Why this algorithm may run for hours on `game`, if it may."""
        return None

    def solve(self) -> Solution:
        return self.solution(deque(self.steps(), maxlen=1)[0])


def count_text(logarithm: float) -> str:
    """The number e to the power `logarithm`, however large."""
    if logarithm < 16:
        return f"{math.exp(logarithm):,.0f}"
    power, rest = divmod(logarithm / math.log(10), 1)
    if round(10**rest, 1) == 10:
        power, rest = power + 1, 0
    return f"{10**rest:.1f}e{power:.0f}"
