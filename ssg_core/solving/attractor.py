"""Attractors, and what they tell about a game."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..base.compiled import kernel
from ..base.errors import Declined
from ..base.rationals import ZERO
from ..games.arena import MAX, MIN, SINK, Arena, Array, Incoming

__all__ = ["Attractor", "attractor", "floor_of", "grow", "is_stopping", "reachable"]


class Attractor(NamedTuple):
    """The nodes `reached`, the `order` in which they joined, and the successor `via` which each did."""

    reached: Array
    order: Array
    via: Array


def attractor(arena: Arena, target: Array, against: Array, usable: Array | None = None) -> Attractor:
    """The nodes that lead to `target` by some usable arc, or by every one where `against` is set."""
    if usable is None:
        usable, degree = np.ones(len(arena.head), np.bool_), arena.degree
    else:
        degree = np.bincount(arena.tail[usable], minlength=len(arena))
    return grow(arena.incoming, target, np.where(against, degree, 1).astype(np.int32), usable)


def grow(incoming: Incoming, target: Array, open_arcs: Array, usable: Array) -> Attractor:
    """The attractor in which a node joins once `open_arcs` of its usable arcs lead in. Spends `open_arcs`."""
    return Attractor(*_grow(*incoming, target.copy(), open_arcs, usable))


@kernel
def _grow(
    first: Array, tail: Array, arc: Array, reached: Array, open_arcs: Array, usable: Array
) -> tuple[Array, Array, Array]:
    order = np.empty(len(reached), np.int32)
    via = np.full(len(reached), -1, np.int32)
    done = size = 0
    for node in range(len(reached)):
        if reached[node]:
            order[size] = node
            size += 1
    while done < size:
        node = order[done]
        done += 1
        for slot in range(first[node], first[node + 1]):
            before = tail[slot]
            if not reached[before] and usable[arc[slot]]:
                open_arcs[before] -= 1
                if open_arcs[before] == 0:
                    reached[before], via[before], order[size] = True, node, before
                    size += 1
    return reached, order[:size], via


def reachable(arena: Arena, sources: Array) -> Array:
    """Where some play from `sources` leads: their attractor, with the arcs reversed."""
    outgoing = Incoming(arena.first, arena.head, np.arange(len(arena.head), dtype=np.int32))
    return grow(outgoing, sources, np.ones(len(arena), np.int32), np.ones(len(arena.head), np.bool_)).reached


def is_stopping(arena: Arena) -> bool:
    """Whether every pair of strategies reaches a sink with probability 1."""
    players = (arena.kind == MAX) | (arena.kind == MIN)
    return bool(attractor(arena, arena.kind == SINK, against=players).reached.all())


def floor_of(arena: Arena) -> fmpq:
    """What the paper's algorithms may count endless play as: a value that no sink is below.

    Using the lowest sink is the same as shifting all sinks up, solving, and shifting back.
    """
    lowest = arena.sink_range[0]
    if lowest < ZERO and not is_stopping(arena):
        raise Declined(
            "this algorithm cannot solve a game that has a negative sink and is not stopping: endless "
            'play pays 0 there, which is better for MAX than some sinks. The algorithm "auto" can.'
        )
    return lowest
