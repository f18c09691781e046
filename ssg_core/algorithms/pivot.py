"""Algorithm 4: Bland's rule on orders of the random nodes.

`pivot_steps` is `run` of `examples/plain_pivot.py`. Where that solves each G[t] from nothing, this hands the
solved one on: a pivot changes only the forcing sets that it passes, and few of MIN's slides.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Any, TypeVar

from flint import fmpq

from ..base.rationals import to_fraction
from ..games.arena import RANDOM
from ..games.game import Game
from ..orders.canonical import canonical_form
from ..orders.g_t import Controlled, Equations, solve_controlled
from ..orders.theta import PairOrder
from ..solving.solution import Solution
from .base import Run, Step
from .start import Start

__all__ = ["ControlledRun", "ControlledStep", "Pivot", "PivotStep", "pivot_steps"]


def pivot_steps(solved: Controlled, theta: PairOrder, since: int = 0) -> Iterator[PivotStep]:
    """Algorithm 4: pivot on constrained control nodes, by Bland's rule, until none is left."""
    for number in count(since):
        pivot = theta.first_cut_off(solved.constrained, solved.intervals)
        yield PivotStep(number=number, solved=solved, chosen=pivot, systems=solved.systems)
        if pivot is None:
            return
        solved = solved.after_pivot(pivot)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class ControlledStep(Step):
    """G[t] for one order t. A control node goes by the id of its random node."""

    solved: Controlled

    @property
    def order(self) -> list[str]:
        return list(self.solved.canonical.named(self.solved.order))

    @property
    def forcing_sets(self) -> dict[str, list[str]]:
        return self.solved.forcing.to_dict()

    @property
    def random_values(self) -> dict[str, Fraction]:
        return {self.solved.canonical.ids[r]: to_fraction(self.solved.random_value(r)) for r in self.solved.order}

    @property
    def control_values(self) -> dict[str, Fraction]:
        return {self.solved.canonical.ids[r]: to_fraction(self.solved.control_value(r)) for r in self.solved.order}

    @property
    def intervals(self) -> list[list[str]]:
        return [list(self.solved.canonical.named(interval)) for interval in self.solved.intervals]

    @property
    def constrained(self) -> list[str]:
        return list(self.solved.canonical.named(self.solved.constrained))

    def _find(self, name: str) -> int:
        return self.solved.canonical.find(name)

    def _value(self, node: int) -> fmpq:
        return self.solved.value(node)

    def to_dict(self) -> dict[str, Any]:
        solved, ids = self.solved, self.solved.canonical.ids
        return {
            "order": self.order,
            "forcing_sets": self.forcing_sets,
            "random_values": {ids[r]: str(solved.random_value(r)) for r in solved.order},
            "control_values": {ids[r]: str(solved.control_value(r)) for r in solved.order},
            "intervals": self.intervals,
            "constrained": self.constrained,
        }


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class PivotStep(ControlledStep):
    """G[t], and the pivot that Θ selects in it."""

    chosen: int | None

    @property
    def last(self) -> bool:
        return self.chosen is None

    @property
    def pivot(self) -> str | None:
        return None if self.chosen is None else self.solved.canonical.ids[self.chosen]

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "pivot": self.pivot}


C = TypeVar("C", bound=ControlledStep)


class ControlledRun(Run[C]):
    """A run that ends on an order without a constrained node, whose forcing strategies are the answer."""

    def __init__(self, game: Game, start: Start) -> None:
        super().__init__(game, start)
        self.canonical = canonical_form(game)
        self.played, self.changes = self.canonical.game, self.canonical.changes()
        self.equations = Equations(self.canonical)

    def solution(self, last: C) -> Solution:
        values, choice = self.canonical.back(last.solved.control_values(), last.solved.forcing.choice)
        return Solution.proven(self.game, self.name, values, choice)


class Pivot(ControlledRun[PivotStep]):
    name = "pivot"
    title = "Bland pivot (Algorithm 4)"
    start_keys = ("order", "theta")

    def __init__(self, game: Game, start: Start) -> None:
        super().__init__(game, start)
        self.theta = start.pair_order(self.canonical)
        self.order, self.bits = start.order(self.canonical), start.bits

    def steps(self, since: PivotStep | None = None) -> Iterator[PivotStep]:
        if since is None:
            yield from pivot_steps(solve_controlled(self.equations, self.order), self.theta)
        else:
            yield from pivot_steps(since.solved, self.theta, since.number)

    def start(self) -> dict[str, Any]:
        named = self.canonical.named
        return {"order": list(named(self.order)), "theta": [list(named(pair)) for pair in self.theta.pairs]}

    @classmethod
    def warning(cls, game: Game) -> str | None:
        k = game.count(RANDOM)
        if k <= 300:
            return None
        return f'The pivot algorithm suits few random nodes. With {k:,} it may run for hours; "auto" will not.'
