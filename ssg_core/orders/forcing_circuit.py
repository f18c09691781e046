"""Forcing sets in one pass, where the players alone form no cycle. That is so in every stopping game.

This too computes `forcing_sets` of `examples/plain_pivot.py`. A player node then heads for the highest or the
lowest of the places in t that its successors head for: a circuit of max and min gates. Evaluating it has no queue
and no branch, so on a million nodes it is ten times quicker than growing even a part of the attractors.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.compiled import kernel
from ..games.arena import RANDOM, Arena, Array, is_player
from ..solving.attractor import attractor

__all__ = ["Circuit", "circuit_of", "owner_type"]


def owner_type(k: int) -> type[np.signedinteger]:
    """Holds −1 to k. With a byte for each, a million nodes still fit the cache."""
    return np.int8 if k < 2**7 else np.int32


class Circuit(NamedTuple):
    """Each gate is a node to set and two to read. `flip` is −1 at MIN's: min(a, b) = ~max(~a, ~b)."""

    gates: Array
    flip: Array
    size: int

    def owners(self, random: Array, order: tuple[int, ...]) -> Array:
        """For each node, the number of the random node that it heads for, or −1 at a sink."""
        place = np.full(self.size, len(order), self.flip.dtype)
        place[random[list(order)]] = np.arange(len(order))
        return _evaluate(self.gates, self.flip, place, np.array([*order, -1], place.dtype))


def circuit_of(arena: Arena) -> Circuit | None:
    """The circuit of a game in canonical form, unless the players have a cycle."""
    players = is_player(arena.kind)
    joined = attractor(arena, ~players, against=players)
    if not joined.reached.all():
        return None
    gates, count = _wire(arena.first, arena.head, joined.order[players[joined.order]])
    gates = gates[:count].copy()
    return Circuit(gates, -arena.kind[gates[:, 0]].astype(owner_type(len(arena.nodes(RANDOM)))), len(arena))


@kernel
def _wire(first: Array, head: Array, nodes: Array) -> tuple[Array, int]:
    gates, count = np.empty((len(head), 3), np.uint32), 0
    for node in nodes:
        so_far = head[first[node]]
        for arc in range(min(first[node] + 1, first[node + 1] - 1), first[node + 1]):
            gates[count, 0], gates[count, 1], gates[count, 2] = node, so_far, head[arc]
            so_far = node
            count += 1
    return gates, count


@kernel
def _evaluate(gates: Array, flip: Array, place: Array, order: Array) -> Array:
    for i in range(len(gates)):
        place[gates[i, 0]] = max(place[gates[i, 1]] ^ flip[i], place[gates[i, 2]] ^ flip[i]) ^ flip[i]
    owner = np.empty_like(place)
    for node in range(len(place)):
        owner[node] = order[place[node]]
    return owner
