"""G[t]: the game in which the order t of the random nodes is made true by force.

Each random node r gets a *control node* c(r), which belongs to MIN and takes over every arc into r. From
c(r) she goes on to r, or slides to the control node of a later random node. So c(r) is worth the least of
r and all that follow it, and control values never fall along t. The players then need only their forcing
strategies.

A *value interval* is a longest run of t whose control nodes have one value. c(r) is *constrained* if it is
worth less than r. If none is, MIN never needs to slide: t is optimal, and G[t] has the values of G.

In `examples/plain_pivot.py` these are `solve_g_t`, `control_values`, `intervals`, `constrained` and `pivot`.
Here a control value is read off the last node of its interval, and a pivot reuses the step before.
The linear algebra is in `anchors.py`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq

from ..games.arena import SINK, is_player
from ..games.values import Values
from .anchors import Equations, intervals_of, least_values
from .canonical import CanonicalGame
from .forcing import Forcing, Order, forcing_sets

__all__ = ["Controlled", "Equations", "solve_controlled"]


def solve_controlled(equations: Equations, order: Order) -> Controlled:
    """Solve G[t] from nothing. The `equations` are those of G, and serve every order."""
    forcing = forcing_sets(equations.canonical.core, order)
    return Controlled(equations, forcing, *least_values(equations, forcing, set(order)))


@dataclass(frozen=True, eq=False)
class Controlled:
    """G[t], solved. Random node r is worth floor + `numerators[r]` / `denominator`.

    The values need only the forcing sets `in_core`. Those of the whole game are found when they are asked for.
    """

    equations: Equations
    in_core: Forcing
    numerators: list[int]
    denominator: int
    intervals: tuple[Order, ...]
    systems: int

    @property
    def canonical(self) -> CanonicalGame:
        return self.equations.canonical

    @property
    def order(self) -> Order:
        return self.in_core.order

    @cached_property
    def forcing(self) -> Forcing:
        return self.in_core if self.in_core.canonical is self.canonical else forcing_sets(self.canonical, self.order)

    @cached_property
    def interval_of(self) -> dict[int, Order]:
        return {r: interval for interval in self.intervals for r in interval}

    @cached_property
    def constrained(self) -> Order:
        """The random nodes that are worth more than their control nodes."""
        worth = self.numerators
        return tuple([r for interval in self.intervals for r in interval if worth[r] > worth[interval[-1]]])

    @cached_property
    def _random_values(self) -> list[fmpq]:
        return [self.canonical.floor + fmpq(numerator, self.denominator) for numerator in self.numerators]

    def random_value(self, r: int) -> fmpq:
        return self._random_values[r]

    def control_value(self, r: int) -> fmpq:
        return self._random_values[self.interval_of[r][-1]]

    def gap(self, r: int) -> fmpq:
        """How much more r is worth than its control node."""
        return self.random_value(r) - self.control_value(r)

    def slide(self, r: int) -> int:
        """The random node that MIN picks at the control node of r: r itself unless it is constrained."""
        interval = self.interval_of[r]
        lowest = self.numerators[interval[-1]]
        return next(s for s in interval[interval.index(r) :] if self.numerators[s] == lowest)

    def value(self, node: int) -> fmpq:
        """The value in G[t] of a node of the canonical game."""
        arena, r = self.canonical.game.arena, int(self.forcing.owner[node])
        if arena.kind[node] == SINK:
            return arena.sink_value(node)
        return self.control_value(r) if is_player(arena.kind[node]) else self.random_value(r)

    def control_values(self) -> Values:
        """Every node's value as its predecessors see it. For an optimal order, the values of G."""
        arena, k = self.canonical.game.arena, self.canonical.k
        table = [*map(self.control_value, range(k)), *arena.numbers]
        return Values(table, np.where(arena.kind == SINK, k + arena.payoff, self.forcing.owner))

    def after_pivot(self, r: int) -> Controlled:
        """G[t] solved again, with r moved to just after its interval."""
        forcing = self.in_core.after_pivot(r, self.interval_of[r][-1])
        intervals = intervals_of(forcing.order, self.numerators)
        kept = Controlled(self.equations, forcing, self.numerators, self.denominator, intervals, 0)
        # No value falls. So if every arc of chance still meets the value that it met, the old ones are the new.
        if kept._met == self._met:
            return kept
        anchors = {interval[-1] for interval in intervals}
        return Controlled(self.equations, forcing, *least_values(self.equations, forcing, anchors))

    @cached_property
    def _met(self) -> list[int]:
        """The numerator of the control value that each arc of chance leads to."""
        worth, interval_of = self.numerators, self.interval_of
        return [worth[interval_of[r][-1]] for r in self.in_core.owner[self.equations.targets].tolist()]
