"""What graph analysis alone decides: the nodes worth 0, and those from which MAX is sure of the highest sink."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.rationals import ZERO
from ..games.arena import MAX, MIN, SINK, Arena, Array
from .attractor import attractor
from .chain import first_choice

__all__ = ["GraphAnalysis", "analyse_graph"]

# Each round is linear, but a long chain may need one for every node. What is left then goes to the solver.
_MOST_ROUNDS = 4


class GraphAnalysis(NamedTuple):
    """In `rest` the decided `nodes` are sinks. `choice` has optimal moves for them."""

    rest: Arena
    nodes: Array
    choice: Array


def analyse_graph(arena: Arena) -> GraphAnalysis:
    low, high = arena.sink_range
    sinks, choice = arena.kind == SINK, first_choice(arena)
    if low < 0:
        return GraphAnalysis(arena, sinks, choice)
    gaining = sinks & np.array([number > 0 for number in arena.numbers])[arena.payoff]
    zero = ~attractor(arena, gaining, against=arena.kind == MIN).reached
    stays = zero[arena.head] & (arena.kind[arena.tail] == MIN)
    choice[arena.tail[stays]] = arena.head[stays]
    best = gaining & np.array([number == high for number in arena.numbers])[arena.payoff]
    sure, via = _almost_sure(arena, best, zero | (sinks & ~best))
    choice = np.where(sure & (arena.kind == MAX), via, choice)

    nodes = sinks | zero | sure
    kept, first = ~nodes[arena.tail], np.zeros_like(arena.first)
    np.cumsum(arena.degree * ~nodes, out=first[1:])
    payoff = np.where(sinks, arena.payoff, len(arena.numbers) + sure).astype(np.int32)
    kind = np.where(nodes, np.int8(SINK), arena.kind)
    rest = Arena(kind, first, arena.head[kept], arena.weight[kept], payoff, (*arena.numbers, ZERO, high))
    return GraphAnalysis(rest, nodes, choice)


def _almost_sure(arena: Arena, goal: Array, lost: Array) -> tuple[Array, Array]:
    """Where MAX reaches `goal` with probability 1, and by which moves. No node, if that takes too long to tell."""
    for _ in range(_MOST_ROUNDS):
        risky = attractor(arena, lost, against=arena.kind == MAX).reached
        hopeful = attractor(arena, goal, against=arena.kind == MIN, usable=~risky[arena.tail])
        lost = ~hopeful.reached
        if (lost == risky).all():
            return hopeful.reached, hopeful.via
    return goal, hopeful.via
