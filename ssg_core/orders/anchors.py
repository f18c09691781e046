"""The values of G[t], found quickly. Read `g_t.py` first: this is only the tuning.

It computes `solve_g_t` and `intervals` of `examples/plain_pivot.py`, by three ideas:

- MIN slides to an *anchor*, the last node of a value interval. So a linear system has one unknown for each
  interval, and not one for each random node.
- The anchors of the step before are nearly right, so policy iteration starts from them.
- All values are integers over one denominator, so that comparing two takes no division.
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from ..base.rationals import ZERO
from ..games.arena import SINK
from ..solving import linear
from .canonical import CanonicalGame
from .forcing import Forcing, Order

__all__ = ["Equations", "intervals_of", "least_values"]

_LARGEST_DENSE = 24


class Equations:
    """The random nodes' equations in integers, for values measured from the floor in units of 1/`unit`.

    Node r satisfies `scale[r]` · value = `gain[r]` + the sum of weight · value over its `arcs`,
    which are slots of `targets`. Those are nodes of the game's core.
    """

    def __init__(self, canonical: CanonicalGame) -> None:
        arena = canonical.core.game.arena
        self.canonical = canonical
        self.arcs: list[list[tuple[int, int]]] = []
        self.scale: list[int] = []
        gains: list[fmpq] = []
        targets: list[int] = []
        for node in canonical.core.random.tolist():
            row, gain = arena.distribution(node), ZERO
            self.scale.append(math.lcm(*(int(p.q) for _, p in row)))
            self.arcs.append([])
            for to, p in row:
                weight = int((p * self.scale[-1]).p)
                if arena.kind[to] == SINK:
                    gain += weight * (arena.sink_value(to) - canonical.floor)
                else:
                    self.arcs[-1].append((len(targets), weight))
                    targets.append(to)
            gains.append(gain)
        self.targets = np.array(targets, np.int64)
        self.unit = math.lcm(*(int(gain.q) for gain in gains))
        self.gain = [int((gain * self.unit).p) for gain in gains]
        self.common = math.lcm(*self.scale)
        self.widen = [self.common // scale for scale in self.scale]


def least_values(
    equations: Equations, forcing: Forcing, anchors: set[int]
) -> tuple[list[int], int, tuple[Order, ...], int]:
    """Policy iteration for MIN, from the policy that slides to the next of `anchors`.

    Returns the random nodes' numerators, their denominator, the intervals and the number of systems solved.
    """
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
        intervals, common = intervals_of(order, worth), equations.common
        if all(worth[interval[-1]] == x[column[r]] * common for interval in intervals for r in interval):
            return worth, denominator * common * equations.unit, intervals, systems
        anchors = {interval[-1] for interval in intervals}


def intervals_of(order: Order, worth: list[int]) -> tuple[Order, ...]:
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
