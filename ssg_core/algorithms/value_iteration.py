"""Value iteration from below, ended by rounding to simple fractions that pass the certificate.

A small change does not mean a small error, so no iterate is ever given as the value. Iterates
are integers over one large denominator and are rounded down, which makes each a true lower bound.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np
from flint import fmpq

from ..base.rationals import ZERO, simplest_between, to_fraction
from ..games.arena import MAX, MIN, RANDOM, SINK, Arena, Array
from ..games.game import ByNode, Game
from ..games.values import Values
from ..solving import certificate
from ..solving.attractor import floor_of
from ..solving.chain import first_choice
from ..solving.improvement import optimal_choice, switched
from ..solving.solution import Solution
from .base import Run, Step
from .start import Start

__all__ = ["SweepStep", "ValueIteration"]

_DEFAULT_BUDGET = 5_000
_GUARD_DIGITS = 120


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class SweepStep(Step):
    """An iterate: node v is worth at least `x[v]` / `unit`. The last sweep raised no node by more than `rise`.

    `rounded` is the proven values, if rounding was `tried` and the certificate held.
    """

    game: Game
    x: Array
    unit: int
    rise: fmpq
    tried: bool
    rounded: Values | None
    spent: bool

    @property
    def last(self) -> bool:
        return self.rounded is not None or self.spent

    @property
    def lower_bounds(self) -> dict[str, Fraction]:
        return dict(ByNode(self.game, lambda node: to_fraction(self.value(node))))

    def _find(self, name: str) -> int:
        return self.game.find(name)

    def _value(self, node: int) -> fmpq:
        return fmpq(self.x[node], self.unit)

    def to_dict(self) -> dict[str, Any]:
        return {
            "lower_bounds": {name: str(self.value(node)) for node, name in enumerate(self.game.ids)},
            "rise": str(self.rise),
            "certified": self.rounded is not None,
        }


class ValueIteration(Run[SweepStep]):
    """Each step is a sweep, which applies every node's equation once."""

    name = "value-iteration"
    title = "Value iteration"
    start_keys = ("budget",)

    def __init__(self, game: Game, start: Start) -> None:
        super().__init__(game, start)
        self.budget = start.integer("budget", _DEFAULT_BUDGET)
        self.floor = floor_of(game.arena)
        self.played = self.form(game)
        arena = self.played.arena
        self.rows = {kind: _rows(arena, kind) for kind in (MAX, MIN, RANDOM)}
        common = math.lcm(*(int(number.q) for number in arena.numbers))
        self.weights = np.array([int((number * common).p) for number in arena.numbers], object)[arena.weight]
        # The first sweeps are exact, so that a small game shows its true fractions.
        self.common, self.unit = common, common ** (1 + 24 // len(f"{common:x}")) * 10**_GUARD_DIGITS

    def form(self, game: Game) -> Game:
        return game

    def sweep(self, x: Array) -> Array:
        """Every node takes the value of its equation, all at once."""
        arena, after = self.played.arena, self.averaged(x)
        for kind, best in ((MAX, np.maximum), (MIN, np.minimum)):
            nodes, arcs, starts = self.rows[kind]
            after[nodes] = best.reduceat(x[arena.head[arcs]], starts)
        return after

    def averaged(self, x: Array) -> Array:
        """`x` with each random node set to the mean of its successors, rounded down."""
        after, (nodes, arcs, starts) = x.copy(), self.rows[RANDOM]
        terms = self.weights[arcs] * x[self.played.arena.head[arcs]]
        after[nodes] = np.add.reduceat(terms, starts) // self.common
        return after

    def steps(self, since: SweepStep | None = None) -> Iterator[SweepStep]:
        step = since or self.step(0, self.first_iterate(), ZERO)
        for number in count(step.number + 1):
            yield step
            if step.last:
                return
            x = self.sweep(step.x)
            step = self.step(number, x, fmpq(max(x - step.x), self.unit))

    def first_iterate(self) -> Array:
        arena = self.played.arena
        x = np.full(len(arena), int((self.floor * self.unit).p), object)
        for sink in arena.nodes(SINK).tolist():
            x[sink] = int((arena.sink_value(sink) * self.unit).p)
        return x

    def step(self, number: int, x: Array, rise: fmpq) -> SweepStep:
        spent = number >= self.budget or (number > 0 and rise == 0)
        # Rounding costs many sweeps, so try less and less often: eight times for each doubling.
        tried = number > 0 and (spent or number % (1 << max(number.bit_length() - 4, 0)) == 0)
        rounded = self.rounded(x, rise) if tried else None
        return SweepStep(
            number=number, game=self.played, x=x, unit=self.unit, rise=rise, tried=tried, rounded=rounded, spent=spent
        )

    def rounded(self, x: Array, rise: fmpq) -> Values | None:
        """The simplest fractions a little above `x`, if they are the values."""
        arena = self.played.arena
        levels, index = np.unique(x, return_inverse=True)
        index = np.where(arena.kind == SINK, len(levels) + arena.payoff, index).astype(np.int32)
        for factor in (4, 1_000, 10**9):
            reach = (rise + fmpq(1, self.unit)) * factor
            if factor > 4 and reach > fmpq(1, 100):
                break
            lows = (fmpq(level, self.unit) for level in levels)
            values = Values([*(simplest_between(low, low + reach) for low in lows), *arena.numbers], index)
            if certificate.check(self.played, values.table, index, optimal_choice(arena, values)):
                return values
        return None

    def back(self, values: Values, choice: Array) -> tuple[Values, Array]:
        return values, choice

    def solution(self, last: SweepStep) -> Solution:
        arena = self.played.arena
        if last.rounded is not None:
            return Solution.proven(self.game, self.name, *self.back(last.rounded, optimal_choice(arena, last.rounded)))
        bounds = Values.of([last.value(node) for node in range(len(arena))])
        greedy = switched(arena, switched(arena, first_choice(arena), bounds, MAX), bounds, MIN)
        note = (
            f"After {last.number:,} sweeps no rounding passed the certificate, so these numbers are only "
            'lower bounds, and may be far from the values. Raise the budget, or use "auto".'
        )
        return Solution(self.game, self.name, *self.back(bounds, greedy), lower_bound=True, note=note)

    def start(self) -> dict[str, Any]:
        return {"budget": self.budget}

    @classmethod
    def warning(cls, game: Game) -> str | None:
        if len(game) <= 200_000:
            return None
        return f'Thousands of exact sweeps over {len(game):,} nodes may take hours; "auto" will not.'


def _rows(arena: Arena, kind: int) -> tuple[Array, Array, Array]:
    """The nodes of one kind, all their arcs, and where each node's begin among those."""
    nodes = arena.nodes(kind)
    return (nodes, np.flatnonzero(arena.kind[arena.tail] == kind), np.cumsum(arena.degree[nodes]) - arena.degree[nodes])
