"""What the algorithms that solve G[t] at each step have in common: the pivot's two forms, and Dai and Ge's."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from flint import fmpq

from ..base.rationals import to_fraction
from ..games.game import Game
from ..orders.canonical import canonical_form
from ..orders.g_t import Controlled, Equations
from ..solving.solution import Solution
from .base import Run, Step
from .start import Start

__all__ = ["ControlledRun", "ControlledStep"]


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class ControlledStep(Step):
    """G[t] for one order t. A control node goes by the id of its random node."""

    solved: Controlled

    @property
    def last(self) -> bool:
        return not self.solved.constrained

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
