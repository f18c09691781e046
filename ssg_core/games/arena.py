"""A game without its names: the arrays that the solvers work on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from ..base.compiled import kernel
from ..base.rationals import ZERO, to_float

__all__ = ["KINDS", "MAX", "MIN", "RANDOM", "SINK", "Arena", "Array", "Incoming", "incoming", "is_player"]

MAX, MIN, RANDOM, SINK = range(4)
KINDS = ("max", "min", "random", "sink")

Array = NDArray[Any]


def is_player(kind: Any) -> Any:
    """Whether MAX or MIN moves at a node of this kind. It takes an array of kinds too."""
    return kind <= MIN


class Incoming(NamedTuple):
    """The arcs into node v are `first[v]` up to `first[v + 1]`; each has its `tail` and its `arc` number."""

    first: Array
    tail: Array
    arc: Array


@dataclass(frozen=True, eq=False)
class Arena:
    """Nodes 0 to n − 1. The arcs out of v are `first[v]` up to `first[v + 1]`, and a sink has none.

    Games use few distinct numbers, so `weight` (a random node's arcs) and `payoff` (sinks) are
    indices into `numbers`.
    """

    kind: Array
    first: Array
    head: Array
    weight: Array
    payoff: Array
    numbers: tuple[fmpq, ...]

    @classmethod
    def from_arcs(
        cls, kind: Array, tail: Array, head: Array, weight: Array, payoff: Array, numbers: Sequence[fmpq]
    ) -> Arena:
        """Each node keeps its arcs in the order given. Parallel arcs merge, their probabilities added."""
        size, table = len(kind), list(numbers)
        weight = weight.astype(np.int32)
        _, kept, group = np.unique(tail.astype(np.int64) * size + head, return_index=True, return_inverse=True)
        twin = kept[group]
        for arc in np.flatnonzero((twin != np.arange(len(tail))) & (kind[tail] == RANDOM)).tolist():
            table.append(table[weight[twin[arc]]] + table[weight[arc]])
            weight[twin[arc]] = len(table) - 1
        kept.sort()
        kept = kept[np.argsort(tail[kept], kind="stable")]
        first = np.zeros(size + 1, np.int32)
        np.cumsum(np.bincount(tail[kept], minlength=size), out=first[1:])
        head, payoff = head[kept].astype(np.int32), payoff.astype(np.int32)
        return cls(kind.astype(np.int8), first, head, weight[kept], payoff, tuple(table) or (ZERO,))

    def __len__(self) -> int:
        return len(self.kind)

    def part(self, nodes: Array) -> Arena:
        """The arena on `nodes`, which ascend and which no arc leaves."""
        number = np.full(len(self), -1, np.int32)
        number[nodes] = np.arange(len(nodes))
        arcs, first = number[self.tail] >= 0, np.append(0, np.cumsum(self.degree[nodes])).astype(np.int32)
        head, weight = number[self.head[arcs]], self.weight[arcs]
        return Arena(self.kind[nodes], first, head, weight, self.payoff[nodes], self.numbers)

    def nodes(self, kind: int) -> Array:
        return np.flatnonzero(self.kind == kind)

    def successors(self, node: int) -> list[int]:
        return self.head[self.first[node] : self.first[node + 1]].tolist()

    def predecessors(self, node: int) -> list[int]:
        return self.incoming.tail[self.incoming.first[node] : self.incoming.first[node + 1]].tolist()

    def distribution(self, node: int) -> list[tuple[int, fmpq]]:
        """The successors of a random node, with their probabilities."""
        weights = self.weight[self.first[node] : self.first[node + 1]].tolist()
        return [(to, self.numbers[w]) for to, w in zip(self.successors(node), weights, strict=True)]

    def sink_value(self, node: int) -> fmpq:
        return self.numbers[self.payoff[node]]

    @cached_property
    def sink_range(self) -> tuple[fmpq, fmpq]:
        """The least and the greatest of the sinks' values and 0, the pay of endless play."""
        values = [ZERO, *(self.numbers[i] for i in set(self.payoff[self.kind == SINK].tolist()))]
        return min(values), max(values)

    @cached_property
    def degree(self) -> Array:
        return np.diff(self.first)

    @cached_property
    def tail(self) -> Array:
        return np.repeat(np.arange(len(self), dtype=np.int32), self.degree)

    @cached_property
    def incoming(self) -> Incoming:
        return incoming(self.first, self.head)

    @cached_property
    def probability(self) -> Array:
        """The arcs' probabilities as floats."""
        return np.array([to_float(x) for x in self.numbers])[self.weight]


def incoming(first: Array, head: Array) -> Incoming:
    return Incoming(*_transpose(first, head))


@kernel
def _transpose(first: Array, head: Array) -> tuple[Array, Array, Array]:
    size = len(first) - 1
    start = np.zeros(size + 2, np.int32)
    for to in head:
        start[to + 2] += 1
    for node in range(size):
        start[node + 2] += start[node + 1]
    tails, arcs = np.empty(len(head), np.int32), np.empty(len(head), np.int32)
    for node in range(size):
        for arc in range(first[node], first[node + 1]):
            slot = start[head[arc] + 1]
            start[head[arc] + 1] += 1
            tails[slot], arcs[slot] = node, arc
    return start[:-1], tails, arcs
