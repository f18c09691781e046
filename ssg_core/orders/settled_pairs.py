"""Settled pairs: why a run of the pivot algorithm cannot go on for long.

G[i→j] is G with control nodes and the one control arc from i to j. An order with i before j has that
arc among others, so its values are at most those of G[i→j], which is therefore a *ceiling*. Values never
fall during a run. So once a control node is worth more than the ceiling, j stays before i for good.
This is the paper's last lemma, with the pretotal order p0 empty.

Random nodes go by their own numbers, as in an `Order`. Endless play pays the floor, as in G[t].
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import combinations
from operator import itemgetter
from typing import NamedTuple

from flint import fmpq

from ..base.errors import Declined
from .canonical import CanonicalGame
from .forcing import Order, move_after
from .g_t import Controlled, Equations, solve_controlled
from .theta import Pair

__all__ = ["LARGEST_K", "Ceiling", "SettledPairs", "Witness", "ceilings"]

LARGEST_K = 32


class Ceiling(NamedTuple):
    """G[i→j], solved: the control node of r is worth `values[r]`."""

    i: int
    j: int
    values: tuple[fmpq, ...]


class Witness(NamedTuple):
    """The control node of `node` is worth `value` in G[t], and `ceiling` in G[later→earlier]."""

    earlier: int
    later: int
    node: int
    value: fmpq
    ceiling: fmpq

    @property
    def settled(self) -> bool:
        return self.value > self.ceiling


def ceilings(game: CanonicalGame) -> Iterator[Ceiling]:
    """All k(k−1) games G[i→j], each solved when it is asked for. Too large a k is declined at once."""
    if game.k > LARGEST_K:
        raise Declined(
            f"settled pairs take k(k−1) solves, so they are found for up to {LARGEST_K} random nodes. "
            f"This game has {game.k:,} in canonical form."
        )
    return _ceilings(game)


def _ceilings(game: CanonicalGame) -> Iterator[Ceiling]:
    if game.k < 2:
        return
    equations = Equations(game)
    optimal = _best(equations, tuple(range(game.k)))
    for low, high in combinations(optimal.order, 2):
        # An optimal order has the arc from low to high, so that arc costs MAX nothing.
        against = _best(equations, move_after(optimal.order, low, high), (high, low))
        for i, j, solved in ((low, high, optimal), (high, low, against)):
            yield Ceiling(i, j, tuple(map(solved.control_value, range(game.k))))


def _best(equations: Equations, order: Order, arc: Pair | None = None) -> Controlled:
    """An order with the values of G[i→j], or without an `arc` those of G. `order` must have i before j.

    Sorting by value, as Dai and Ge do, raises the values as a pivot does, and needs far fewer rounds.
    """
    while True:
        solved = solve_controlled(equations, order)
        worth = list(solved.numerators)
        if arc:
            worth[arc[0]] = min(worth[arc[0]], worth[arc[1]])
        if all(worth[r] == solved.numerators[solved.interval_of[r][-1]] for r in order):
            return solved
        # The sort is stable, so i stays before j, and equals keep the order in which they reach a sink.
        order = tuple(sorted(order, key=worth.__getitem__))


class SettledPairs:
    """Which pairs are settled in any G[t] of one game. It is made of all the game's `ceilings`."""

    def __init__(self, solved: Iterable[Ceiling]) -> None:
        every = list(solved)
        final = [max(column) for column in zip(*(ceiling.values for ceiling in every), strict=True)]
        # Only a ceiling below the node's value in G can be passed. So a pair has at most one way to settle.
        self._passable = {(j, i): [(r, x) for r, x in enumerate(values) if x < final[r]] for i, j, values in every}
        self._rising: list[list[tuple[fmpq, Pair]]] = [[] for _ in final]
        for pair, passable in self._passable.items():
            for r, x in passable:
                self._rising[r].append((x, pair))
        for column in self._rising:
            column.sort(key=itemgetter(0))

    def at(self, solved: Controlled) -> list[Pair]:
        """The pairs (earlier, later) that no later step of a run can reverse."""
        settled: set[Pair] = set()
        for r, column in enumerate(self._rising):
            passed = bisect_left(column, solved.control_value(r), key=itemgetter(0))
            settled.update(map(itemgetter(1), column[:passed]))
        return sorted(settled)

    def witness(self, solved: Controlled, r: int, s: int) -> Witness | None:
        """Of the pair {r, s}: the control node furthest above its ceiling, or else the nearest to passing it.

        An open pair may now stand either way round; the witness has it as it will settle. None if it never will.
        """
        pair = (r, s) if self._passable[r, s] else (s, r)
        witnesses = [Witness(*pair, node, solved.control_value(node), x) for node, x in self._passable[pair]]
        return max(witnesses, key=lambda witness: witness.value - witness.ceiling, default=None)
