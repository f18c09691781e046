"""Dai and Ge's algorithm: start from the best of many random orders, then sort by value in G[t]."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from flint import fmpq

from ..base.chance import Chance
from ..base.rationals import ZERO
from ..games.game import Game
from ..orders.forcing import Order
from ..orders.g_t import Controlled, solve_controlled
from .controlled import ControlledRun, ControlledStep
from .start import Start

__all__ = ["DEFAULT_CAP", "DaiGe", "DaiGeStep", "samples_wanted", "worth"]

DEFAULT_CAP = 100


def samples_wanted(k: int) -> int:
    """√(k!), rounded up. From k = 200 on it is past any cap, and is not worked out."""
    return math.isqrt(math.factorial(min(k, 200)) - 1) + 1


def worth(solved: Controlled) -> fmpq:
    """What samples are compared by: the sum of the control values."""
    return sum(map(solved.control_value, solved.order), ZERO)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class DaiGeStep(ControlledStep):
    """A sample, with the `best` one so far, or else a round of sorting, with the order `following` it."""

    best: Controlled | None = None
    following: Order | None = None

    @property
    def last(self) -> bool:
        return self.best is None and self.following is None

    def to_dict(self) -> dict[str, Any]:
        named = self.solved.canonical.named
        return {
            **super().to_dict(),
            "best_sample": None if self.best is None else list(named(self.best.order)),
            "next_order": None if self.following is None else list(named(self.following)),
        }


class DaiGe(ControlledRun[DaiGeStep]):
    """Each step after the first sorts the random nodes by their values in G[t]."""

    name = "dai-ge"
    title = "Dai–Ge"
    start_keys = ("samples", "seed")

    def __init__(self, game: Game, start: Start) -> None:
        super().__init__(game, start)
        wanted = samples_wanted(self.canonical.k)
        self.samples, self.seed = min(wanted, start.integer("samples", DEFAULT_CAP)), start.seed

    def steps(self, since: DaiGeStep | None = None) -> Iterator[DaiGeStep]:
        step = since or self.sample(0, None)
        for number in count(step.number + 1):
            yield step
            if number < self.samples:
                step = self.sample(number, step.best)
            elif step.best is not None:
                step = self.sorting(number, step.best, systems=0)
            elif step.following is not None:
                solved = solve_controlled(self.equations, step.following)
                step = self.sorting(number, solved, solved.systems)
            else:
                return

    def sample(self, number: int, best: Controlled | None) -> DaiGeStep:
        chance = Chance(self.seed, f"sample {number}")
        solved = solve_controlled(self.equations, tuple(chance.shuffled(range(self.canonical.k))))
        best = solved if best is None or worth(solved) > worth(best) else best
        return DaiGeStep(number=number, solved=solved, best=best, systems=solved.systems, bits=chance.used)

    def sorting(self, number: int, solved: Controlled, systems: int) -> DaiGeStep:
        # The sort must be stable: equals keep the order in which they already reach a sink.
        following = tuple(sorted(solved.order, key=solved.numerators.__getitem__)) if solved.constrained else None
        return DaiGeStep(number=number, solved=solved, following=following, systems=systems)

    def start(self) -> dict[str, Any]:
        return {"samples": self.samples, "seed": self.seed}
