"""Solve a game in floats, one strongly connected component after another."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.compiled import kernel
from ...base.rationals import ONE, to_float
from ...games.arena import MAX, RANDOM, SINK, Arena, Array
from ..components import components
from ..graph_analysis import GraphAnalysis
from .iteration import Part, iterate

__all__ = ["Estimate", "estimate"]

# Small components are solved in batches of this many nodes, to spread the cost of a Python call.
_BATCH = 2_048
_TINY = 1e-100


class Estimate(NamedTuple):
    """`reliable` is false if floats could not hold the game's numbers, or the iteration did not converge.

    Endless play counts as the lowest sink if that is negative, which is right for stopping games only.
    """

    values: Array
    choice: Array
    reliable: bool
    acyclic: bool


def estimate(analysis: GraphAnalysis) -> Estimate:
    found = _estimate(analysis.rest)
    return found._replace(choice=np.where(analysis.nodes, analysis.choice, found.choice))


def _estimate(arena: Arena) -> Estimate:
    low, high = arena.sink_range
    span = high - low if high > low else ONE
    kind, first, head, p = arena.kind, arena.first, arena.head, arena.probability
    x = np.array([to_float((number - low) / span) for number in arena.numbers])[arena.payoff] * (kind == SINK)
    choice, local = np.full(len(arena), -1, np.int32), np.full(len(arena), -1, np.int32)
    order, bounds = components(first, head)
    reliable = all(number == 0 or _TINY < abs(to_float(number)) < 1 / _TINY for number in arena.numbers)
    acyclic, done = True, 0
    while (done := _solve_acyclic(kind, first, head, p, order, bounds, done, x, choice)) < len(bounds) - 1:
        end = min(int(np.searchsorted(bounds, bounds[done] + _BATCH)), len(bounds) - 1)
        nodes = order[bounds[done] : bounds[end]]
        *arrays, origin = _restrict(kind, first, head, p, x, nodes, local)
        values, moves, converged = iterate(Part(*arrays))
        x[nodes] = values[: len(nodes)]
        choice[nodes] = np.where(kind[nodes] < RANDOM, origin[moves[: len(nodes)]], -1)
        reliable, acyclic, done = reliable and converged, False, end
    if low != 0 or span != 1:
        with np.errstate(all="ignore"):
            x = to_float(low) + x * to_float(span)
    return Estimate(x, choice, reliable, acyclic)


@kernel
def _solve_acyclic(
    kind: Array, first: Array, head: Array, p: Array, order: Array, bounds: Array, c: int, x: Array, choice: Array
) -> int:
    """Solve components of one node, from number `c` on. Returns the number of the next larger one."""
    while c < len(bounds) - 1 and bounds[c + 1] == bounds[c] + 1:
        node = order[bounds[c]]
        if kind[node] == RANDOM:
            total = leaving = 0.0
            for arc in range(first[node], first[node + 1]):
                if head[arc] != node:
                    total += p[arc] * x[head[arc]]
                    leaving += p[arc]
            x[node] = total / leaving if leaving else 0.0
        elif kind[node] != SINK:
            # The node's own value is still 0, which is what its loop pays.
            best = head[first[node]]
            for arc in range(first[node] + 1, first[node + 1]):
                if x[head[arc]] > x[best] if kind[node] == MAX else x[head[arc]] < x[best]:
                    best = head[arc]
            x[node], choice[node] = x[best], best
        c += 1
    return c


@kernel
def _restrict(
    kind: Array, first: Array, head: Array, p: Array, x: Array, nodes: Array, local: Array
) -> tuple[Array, ...]:
    """The game on `nodes`, with a new sink for each arc that leaves them, and the origin of its nodes."""
    size, arcs = len(nodes), 0
    for i in range(size):
        local[nodes[i]] = i
        arcs += first[nodes[i] + 1] - first[nodes[i]]
    origin, start = np.empty(size + arcs, np.int32), np.full(size + arcs + 1, arcs, np.int32)
    kinds, values = np.full(size + arcs, SINK, np.int8), np.empty(size + arcs)
    to, weight = np.empty(arcs, np.int32), np.empty(arcs)
    slot = 0
    for i in range(len(nodes)):
        node = nodes[i]
        origin[i], kinds[i], values[i], start[i] = node, kind[node], x[node], slot
        for arc in range(first[node], first[node + 1]):
            to[slot], weight[slot] = local[head[arc]], p[arc]
            if to[slot] < 0:
                to[slot], origin[size], values[size] = size, head[arc], x[head[arc]]
                size += 1
            slot += 1
    for node in nodes:
        local[node] = -1
    return kinds[:size], start[: size + 1], to, weight, values[:size], origin[:size]
