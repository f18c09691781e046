"""Counting the pivots of a candidate, far faster than the exact solver does.

This is Algorithm 4 again, in floats, for the candidates' simple shape. It only adds, subtracts, multiplies
and divides, in a fixed sequence, which IEEE 754 makes the same on every machine. A candidate with two values
so close that rounding might decide between them is given up, so a count is that of the exact run.
"""

from __future__ import annotations

import numpy as np

from ..base.compiled import kernel
from ..games.arena import Array

__all__ = ["RULE_CODES", "running_totals"]

_CLOSEST = 1e-9
_BLAND, _FIRST, _LARGEST, _RANDOM = range(4)
RULE_CODES = {"bland": _BLAND, "first": _FIRST, "largest": _LARGEST, "random": _RANDOM}


@kernel
def running_totals(players: Array, heads: Array, weights: Array, thetas: Array, needed: Array, rule: int) -> Array:
    """The pivots from the listed order, summed over the first 1, 2, … of `thetas`, each a `PairOrder.position`.

    The result is empty if the candidate is given up, as it also is once a sum is below the one `needed`.
    The rule "random" has no Θ. It draws from a Lehmer generator, whose seed is the corner of each table.
    """
    k, arcs = heads.shape
    totals, total = np.zeros(len(thetas), np.int64), 0
    order, rank = np.zeros(k, np.int64), np.zeros(k + len(players), np.int64)
    end, column, anchors = np.zeros(k, np.int64), np.zeros(k, np.int64), np.zeros(k, np.int64)
    worth, matrix, shares = np.zeros(k), np.zeros((k, k + 1)), np.zeros(weights.shape)
    for r in range(k):
        whole = 0
        for arc in range(arcs + 2):
            whole += weights[r, arc]
        for arc in range(arcs + 2):
            shares[r, arc] = weights[r, arc] / whole
    for run in range(len(thetas)):
        state = thetas[run, 0, 0]
        for r in range(k):
            order[r], worth[r], end[r] = r, r, -1
        while True:
            # Forcing sets: a node has the rank in t of the control node that the play reaches from it.
            for place in range(k):
                rank[order[place]] = place
            for player in range(len(players)):
                a, b = rank[players[player, 1]], rank[players[player, 2]]
                rank[k + player] = max(a, b) if players[player, 0] else min(a, b)
            # Policy iteration for MIN, from the values of the step before. `end` is where each place slides to.
            end[k - 1] = -1
            while True:
                last, size, same = k - 1, 0, True
                for place in range(k - 1, -1, -1):
                    gap = worth[order[place]] - worth[order[last]]
                    if place < last and abs(gap) < _CLOSEST:
                        return totals[:0]
                    if gap <= 0:
                        last, anchors[size], size = place, order[place], size + 1
                    same, end[place], column[place] = same and end[place] == last, last, size - 1
                if same:
                    break
                for i in range(size):
                    for j in range(size):
                        matrix[i, j] = i == j
                    matrix[i, size] = shares[anchors[i], arcs]
                    for arc in range(arcs):
                        matrix[i, column[rank[heads[anchors[i], arc]]]] -= shares[anchors[i], arc]
                # Each row leaks to the sinks, so the diagonal dominates and no rows need swapping.
                for i in range(size):
                    inverse = 1 / matrix[i, i]
                    for j in range(i + 1, size + 1):
                        matrix[i, j] *= inverse
                    for row in range(size):
                        if row != i and matrix[row, i] != 0:
                            for j in range(i + 1, size + 1):
                                matrix[row, j] -= matrix[row, i] * matrix[i, j]
                for r in range(k):
                    worth[r] = shares[r, arcs]
                    for arc in range(arcs):
                        worth[r] += shares[r, arc] * matrix[column[rank[heads[r, arc]]], size]
            # Without ties, all but the last of an interval are constrained. The rule takes the one of least cost.
            chosen, least = -1, 0.0
            for place in range(k):
                if end[place] == place:
                    continue
                cost = float(place)
                if rule == _BLAND:
                    cost = 0.0
                    for later in range(place + 1, end[place] + 1):
                        cost = max(cost, float(thetas[run, order[place], order[later]]))
                elif rule == _LARGEST:
                    cost = worth[order[end[place]]] - worth[order[place]]
                    if chosen >= 0 and abs(cost - least) < _CLOSEST:
                        return totals[:0]
                elif rule == _RANDOM:
                    state = state * 48_271 % 2_147_483_647
                    cost = float(state)
                if chosen < 0 or cost < least:
                    chosen, least = place, cost
            if chosen < 0:
                break
            for place in range(chosen, end[chosen]):
                order[place], order[place + 1] = order[place + 1], order[place]
            total += 1
        if total < needed[run]:
            return totals[:0]
        totals[run] = total
    return totals
