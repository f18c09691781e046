"""G[t]: the game in which MIN may slide from any random node to a later one of the order t.

Once the players follow their forcing strategies, MIN alone is left to choose, at the control
nodes. She slides to an *anchor*, the last node of a value interval. So the linear systems have
one unknown per interval, and those of the step before are nearly right already.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from ..base.compiled import parts_of
from ..base.rationals import ZERO
from ..games.arena import MIN, SINK
from ..games.values import Values
from ..solving import linear
from .canonical import CanonicalGame
from .forcing import Forcing, Order, forcing_sets

__all__ = ["Controlled", "Equations", "solve_controlled"]

_LARGEST_DENSE = 24


class Equations:
    """The random nodes' equations in integers, for values measured from the floor in units of 1/`unit`.

    Node r satisfies `scale[r]` · value = `gain[r]` + the sum of weight · value over its `arcs`,
    which are slots of `targets`. Those are nodes of the game's core.
    """

    def __init__(self, game: CanonicalGame) -> None:
        arena = game.core.game.arena
        self.game = game
        self.arcs: list[list[tuple[int, int]]] = []
        self.scale: list[int] = []
        gains: list[fmpq] = []
        targets: list[int] = []
        for node in game.core.random.tolist():
            row, gain = arena.distribution(node), ZERO
            self.scale.append(math.lcm(*(int(p.q) for _, p in row)))
            self.arcs.append([])
            for to, p in row:
                weight = int((p * self.scale[-1]).p)
                if arena.kind[to] == SINK:
                    gain += weight * (arena.sink_value(to) - game.floor)
                else:
                    self.arcs[-1].append((len(targets), weight))
                    targets.append(to)
            gains.append(gain)
        self.targets = np.array(targets, np.int64)
        self.unit = math.lcm(*(int(gain.q) for gain in gains))
        self.gain = [int((gain * self.unit).p) for gain in gains]
        self.common = math.lcm(*self.scale)
        self.widen = [self.common // scale for scale in self.scale]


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
    def game(self) -> CanonicalGame:
        return self.equations.game

    @property
    def order(self) -> Order:
        return self.in_core.order

    @cached_property
    def forcing(self) -> Forcing:
        return self.in_core if self.in_core.game is self.game else forcing_sets(self.game, self.order)

    @cached_property
    def interval_of(self) -> dict[int, Order]:
        return {r: interval for interval in self.intervals for r in interval}

    @cached_property
    def met(self) -> list[int]:
        """The numerator of the control value at the head of each slot."""
        worth, interval_of = self.numerators, self.interval_of
        return [worth[interval_of[r][-1]] for r in self.in_core.owner[self.equations.targets].tolist()]

    @cached_property
    def constrained(self) -> Order:
        """The random nodes that are worth more than their control nodes."""
        worth = self.numerators
        return tuple([r for interval in self.intervals for r in interval if worth[r] > worth[interval[-1]]])

    @cached_property
    def _random_values(self) -> list[fmpq]:
        return [self.game.floor + fmpq(numerator, self.denominator) for numerator in self.numerators]

    def random_value(self, r: int) -> fmpq:
        return self._random_values[r]

    def control_value(self, r: int) -> fmpq:
        return self.random_value(self.interval_of[r][-1])

    def slide(self, r: int) -> int:
        """The random node that MIN picks at the control node of r: r itself unless it is constrained."""
        interval = self.interval_of[r]
        lowest = self.numerators[interval[-1]]
        return next(s for s in interval[interval.index(r) :] if self.numerators[s] == lowest)

    def value(self, node: int) -> fmpq:
        """The value in G[t] of a node of the canonical game."""
        arena, r = self.game.game.arena, int(self.forcing.owner[node])
        if arena.kind[node] == SINK:
            return arena.sink_value(node)
        return self.control_value(r) if arena.kind[node] <= MIN else self.random_value(r)

    def control_values(self) -> Values:
        """Every node's value as its predecessors see it. For an optimal order, the values of G."""
        arena, k = self.game.game.arena, self.game.k
        table = [*map(self.control_value, range(k)), *arena.numbers]
        return Values(table, np.where(arena.kind == SINK, k + arena.payoff, self.forcing.owner))

    def after_pivot(self, r: int) -> Controlled:
        """G[t] solved again, with r moved to just after its interval."""
        forcing = self.in_core.after_pivot(r, self.interval_of[r][-1])
        intervals = _intervals(forcing.order, self.numerators)
        kept = Controlled(self.equations, forcing, self.numerators, self.denominator, intervals, 0)
        # No value falls. So if every arc of chance still meets the value that it met, the old ones are the new.
        if kept.met == self.met:
            return kept
        return _solve(self.equations, forcing, {interval[-1] for interval in intervals})


def solve_controlled(equations: Equations, order: Order) -> Controlled:
    """Solve G[t] from nothing."""
    with parts_of(len(equations.game.game)):
        return _solve(equations, forcing_sets(equations.game.core, order), set(order))


def _solve(equations: Equations, forcing: Forcing, anchors: set[int]) -> Controlled:
    """Policy iteration for MIN, from the policy that slides to the next of `anchors`."""
    order, systems = forcing.order, 0
    reached = forcing.owner[equations.targets].tolist()
    # G[t] may not be stopping even if G is, so zero the traps first.
    free = order[_trapped(equations, order, reached) :]
    while True:
        column, unknowns = [-1] * len(order), list[int]()
        for r in free:
            column[r] = len(unknowns)
            if r in anchors or r == order[-1]:
                unknowns.append(r)
        columns = [column[r] for r in reached]
        x, denominator = _anchor_values(equations, unknowns, columns)
        x.append(0)  # The column −1 of the trapped nodes.
        systems += 1

        worth = []
        for arcs, gain, widen in zip(equations.arcs, equations.gain, equations.widen, strict=True):
            total = gain * denominator
            for slot, weight in arcs:
                total += weight * x[columns[slot]]
            worth.append(total * widen)
        intervals, common = _intervals(order, worth), equations.common
        if all(worth[interval[-1]] == x[column[r]] * common for interval in intervals for r in interval):
            return Controlled(equations, forcing, worth, denominator * common * equations.unit, intervals, systems)
        anchors = {interval[-1] for interval in intervals}


def _intervals(order: Order, worth: list[int]) -> tuple[Order, ...]:
    """An interval ends at each node that is worth less than all later ones."""
    ends: list[int] = []
    for i in range(len(order) - 1, -1, -1):
        if not ends or worth[order[i]] < worth[order[ends[-1]]]:
            ends.append(i)
    return tuple([order[a + 1 : b + 1] for a, b in pairwise([-1, *reversed(ends)])])


def _trapped(equations: Equations, order: Order, reached: list[int]) -> int:
    """How many control nodes, from the lowest, MIN can keep from every sink above the floor.

    She does so by sliding to a random node that gains nothing and leads to nothing later.
    """
    later: set[int] = set()
    for r in reversed(order):
        if not equations.gain[r]:
            for slot, _ in equations.arcs[r]:
                if reached[slot] in later:
                    break
            else:
                break
        later.add(r)
    return len(order) - len(later)


def _anchor_values(equations: Equations, anchors: list[int], columns: list[int]) -> tuple[list[int], int]:
    """The anchors' values over one denominator, when the arc in each slot leads to anchor `columns[slot]`."""
    size = len(anchors)
    if size <= _LARGEST_DENSE:
        matrix = fmpz_mat(size, size)
        for i, r in enumerate(anchors):
            matrix[i, i] = equations.scale[r]
            for slot, weight in equations.arcs[r]:
                if columns[slot] >= 0:
                    matrix[i, columns[slot]] -= weight
        solution: Any = matrix.solve(fmpz_mat(size, 1, [equations.gain[r] for r in anchors]))
    else:
        rows: linear.Rows = {i: {} for i in range(size)}
        for row, r in zip(rows.values(), anchors, strict=True):
            for slot, weight in equations.arcs[r]:
                if columns[slot] >= 0:
                    row[columns[slot]] = row.get(columns[slot], ZERO) + fmpq(weight, equations.scale[r])
        x = linear.solve(rows, {i: fmpq(equations.gain[r], equations.scale[r]) for i, r in enumerate(anchors)})
        solution = fmpq_mat(size, 1, [x[i] for i in range(size)])
    numerators, denominator = solution.numer_denom()
    return [int(x) for x in numerators.entries()], int(denominator)
