"""The value of the start as a function of one number, and the points at which an optimal move changes.

The game is solved exactly at evenly spaced points. Where the moves of one are no longer optimal at the next, bisection
finds the change. So two changes that undo each other between neighbouring points are missed.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from flint import fmpq

import ssg_core as ssg
from ssg_core.base.errors import GameError
from ssg_core.base.rationals import ONE, ZERO, decimal, simplest_between
from ssg_core.games.game import Game
from ssg_core.solving.solution import Solution

from ..pictures.names import Names
from ..pictures.stairs import Axis
from ..pictures.words import number, rounded
from .change import changed_moves, exact_values, moves_text
from .numbers import Number

__all__ = ["Curve", "CurveSolver", "Turn"]

_PIECES, _HALVINGS, _MOST_TURNS, _CHOICES = 32, 22, 12, 100
# At 0 and 1 an arc is gone, and the value may jump.
_INSET = fmpq(1, 1000)


@dataclass
class Turn:
    """A point at which an optimal move changes. `value` is the number there, to be typed."""

    at: tuple[float, float]
    value: str
    text: str


@dataclass
class Curve:
    """Points run from 0 to 1 between the outer ticks. `choices` are evenly spaced numbers, for a pointer to pick."""

    number: Number
    title: str
    across: list[str]
    up: list[str]
    points: list[tuple[float, float]]
    turns: list[Turn]
    now: tuple[float, float]
    choices: list[str]
    done: bool


class CurveSolver:
    """Works on the curve in slices, coarse first. A sink ranges over the values of the sinks in `original`."""

    def __init__(self, game: Game, edited: Number, original: Game) -> None:
        self.game, self.number, self.names = game, edited, Names(game)
        value, (low, high) = edited.of(game), original.arena.sink_range if edited.to is None else (ZERO, ONE)
        self.across = Axis.over(min(low, value), max(high, value))
        self.low, self.high = self.across.ticks[0], self.across.ticks[-1]
        self.solved: dict[fmpq, Solution] = {}
        self.turns: list[tuple[fmpq, str, str]] = []
        self._work, self.done = self._steps(), False

    def serves(self, edited: Number, value: fmpq) -> bool:
        """Whether the curve stays the same when this number is given this value."""
        return edited == self.number and (self.low <= value <= self.high if edited.to is None else 0 < value < 1)

    def advance(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while not self.done and time.monotonic() < deadline:
            self.done = next(self._work, True)

    def curve(self, game: Game) -> Curve:
        """What is known so far, with the place of `game` on it."""
        value, start = self.number.of(game), game.start_node
        worth = {x: exact_values(solution)[start] for x, solution in self.solved.items()}
        worth[value] = exact_values(self.solved.get(value) or ssg.solve(game))[start]
        up = Axis.over(min(ZERO, *worth.values()), max(worth.values()))

        def point(x: fmpq) -> tuple[float, float]:
            return round(self.across.share(x), 4), round(up.share(worth[x]), 4)

        shares = range(_CHOICES + 1) if self.number.to is None else [1, *range(1, _CHOICES), _CHOICES - 1]
        return Curve(
            self.number,
            f"{self.names(start)} is worth {number(worth[value])}",
            across=[decimal(tick, 5)[0] for tick in self.across.ticks],
            up=[decimal(tick, 5)[0] for tick in up.ticks],
            points=[point(x) for x in sorted(worth) if x in self.solved],
            turns=[Turn(point(x), typed, text) for x, typed, text in self.turns],
            now=point(value),
            choices=[decimal(self._at(fmpq(i, _CHOICES)), 8)[0] for i in shares],
            done=self.done,
        )

    def _at(self, share: fmpq) -> fmpq:
        return self.low + (self.high - self.low) * share

    def _solve(self, x: fmpq) -> Solution:
        return self.solved.get(x) or ssg.solve(self.number.set_in(self.game, x))

    def _steps(self) -> Iterator[bool]:
        """Yields after each solve."""
        for i in sorted(range(_PIECES + 1), key=lambda i: -(i & -i or _PIECES)):
            share = fmpq(i, _PIECES)
            x = self._at(share if self.number.to is None else min(max(share, _INSET), 1 - _INSET))
            try:
                self.solved[x] = self._solve(x)
            except GameError:  # Such as the only arc of a node, which has no other probability.
                continue
            yield False
        points = sorted(self.solved)
        for left, right in pairwise(points):
            # At the low end many moves may tie, which is no change.
            left += (right - left) * _INSET * (left == points[0])
            held = self._solve(left)
            while changed_moves(held, self.solved[right]) and len(self.turns) < _MOST_TURNS:
                beyond = right
                for _ in range(_HALVINGS):
                    middle = (left + beyond) / 2
                    left, beyond = (left, middle) if changed_moves(held, self._solve(middle)) else (middle, beyond)
                    yield False
                following = self._solve(beyond)
                self._add_turn(simplest_between(left, beyond), held, following)
                left, held = beyond, following

    def _add_turn(self, x: fmpq, before: Solution, after: Solution) -> None:
        """The point is exact if the moves from both sides are optimal there."""
        here = self.solved[x] = self._solve(x)
        exact = not changed_moves(before, here) and not changed_moves(after, here)
        shown = number(x) if exact else f"≈{rounded(x).removeprefix('≈')}"
        change = moves_text(self.names, changed_moves(before, after)).replace(" now ", " ")
        typed = str(x) if exact and not decimal(x, 8)[1] else decimal(x, 8)[0]
        self.turns.append((x, typed, f"Above {shown}, {change}."))
