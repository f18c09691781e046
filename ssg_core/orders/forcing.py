"""Forcing sets and forcing strategies, in linear time.

This computes `forcing_sets` of `examples/plain_pivot.py`. Instead of sweeping the players until a set stops
growing, it follows arcs backwards from the random node, and counts at each MIN node the arcs still open. After
a pivot, only the sets that the moved node passes are grown again.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.compiled import kernel
from ..games.arena import MAX, MIN, Array, is_player
from .canonical import CanonicalGame
from .forcing_circuit import owner_type

__all__ = ["Forcing", "Order", "forcing_sets", "move_after"]

_BATCH = 1_024

Order = tuple[int, ...]
"""The random nodes by their own numbers, lowest first."""


def move_after(order: Order, node: int, last: int) -> Order:
    """The pivot: `order` with `node` moved to just after `last`, which comes later."""
    start, end = order.index(node), order.index(last)
    return (*order[:start], *order[start + 1 : end + 1], node, *order[end + 1 :])


@dataclass(frozen=True, eq=False)
class Forcing:
    """The forcing sets of an order. `owner[v]` is the random node that the play reaches from v."""

    canonical: CanonicalGame
    order: Order
    owner: Array

    def after_pivot(self, node: int, last: int) -> Forcing:
        """The forcing sets once `node` has moved after `last`. Only those that it passes can change."""
        order = move_after(self.order, node, last)
        if self.canonical.circuit:
            return forcing_sets(self.canonical, order)
        passed = order[self.order.index(node) : order.index(node) + 1]
        return Forcing(self.canonical, order, _regrown(self.canonical, passed, self.owner.copy())[0])

    def sizes(self) -> list[int]:
        return np.bincount(self.owner[is_player(self.canonical.game.arena.kind)], minlength=self.canonical.k).tolist()

    def members(self) -> dict[int, list[int]]:
        """The player nodes of each forcing set."""
        players = np.flatnonzero(is_player(self.canonical.game.arena.kind))
        players = players[np.argsort(self.owner[players], kind="stable")]
        bounds = np.searchsorted(self.owner[players], np.arange(self.canonical.k + 1)).tolist()
        listed = players.tolist()
        return {r: listed[bounds[r] : bounds[r + 1]] for r in self.order}

    @cached_property
    def choice(self) -> Array:
        """The forcing strategies: each node takes the arc by which it joined its set.

        For MAX, another arc into the same set might cycle for ever. For MIN that arc was the last
        one open, so it leads into the lowest set. Grown afresh, they depend on the order alone.
        """
        return _regrown(self.canonical, self.order, self.owner.copy(), with_choice=True)[1]

    def to_dict(self) -> dict[str, list[str]]:
        ids = self.canonical.game.ids
        return {self.canonical.ids[r]: [ids[v] for v in nodes] for r, nodes in self.members().items()}


def forcing_sets(canonical: CanonicalGame, order: Order) -> Forcing:
    """From the highest random node down, each takes the players that MAX can force to it or higher."""
    if canonical.circuit:
        return Forcing(canonical, order, canonical.circuit.owners(canonical.random, order))
    owner = np.where(is_player(canonical.game.arena.kind), 0, -1).astype(owner_type(canonical.k))
    owner[canonical.random] = np.arange(canonical.k)
    return Forcing(canonical, order, _regrown(canonical, order, owner)[0])


def _regrown(canonical: CanonicalGame, part: Order, owner: Array, with_choice: bool = False) -> tuple[Array, Array]:
    """Share out again the players of the sets in `part`, which are neighbours in the order."""
    arena, into = canonical.game.arena, canonical.game.arena.incoming
    via = np.full(len(arena) if with_choice else 0, -1, np.int32)
    descending = np.array(part[::-1], np.int32)
    _attract(arena.kind, arena.first, arena.head, into.first, into.tail, canonical.random, descending, owner, via)
    return owner, via


@kernel
def _attract(
    kind: Array,
    first: Array,
    head: Array,
    first_in: Array,
    tail: Array,
    random: Array,
    descending: Array,
    owner: Array,
    via: Array,
) -> None:
    moving = np.zeros(len(random) + 1, np.bool_)  # The extra entry is for the sinks' owner, −1.
    for r in descending:
        moving[r] = True
    open_arcs = np.zeros(len(kind), np.int32)
    for node in range(len(kind)):
        if moving[owner[node]]:
            if kind[node] == MAX:
                open_arcs[node] = 1
            elif kind[node] == MIN:
                # Her other arcs lead to higher sets, which are closed already.
                for arc in range(first[node], first[node + 1]):
                    open_arcs[node] += moving[owner[head[arc]]]
    # The queue is read in batches, by passes with no branch on a value from memory: cache misses then overlap.
    queue, source = np.empty(len(kind) + 1, np.int32), np.empty(len(kind) + 1, np.int32)
    slots, into, before = np.empty((_BATCH, 2), np.int32), np.empty(len(tail), np.int32), np.empty(len(tail), np.int32)
    for r in descending:
        queue[0], done, size = random[r], 0, 1
        while done < size:
            batch, arcs = queue[done : min(size, done + _BATCH)], 0
            for i, node in enumerate(batch):
                slots[i, 0], slots[i, 1] = first_in[node], first_in[node + 1]
            for i, node in enumerate(batch):
                for slot in range(slots[i, 0], slots[i, 1]):
                    before[arcs], into[arcs] = tail[slot], node
                    arcs += 1
            for arc in range(arcs):
                open_arcs[before[arc]] -= 1
                queue[size], source[size] = before[arc], into[arc]
                size += int(open_arcs[before[arc]] == 0)
            done += len(batch)
        for i in range(1, size):
            owner[queue[i]] = r
            if len(via):
                via[queue[i]] = source[i]
