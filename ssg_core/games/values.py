"""An exact value for every node."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from flint import fmpq

from ..base.ordering import ascending
from ..base.rationals import ZERO, to_float
from .arena import Array

__all__ = ["Values"]


@dataclass(frozen=True, eq=False)
class Values:
    """Node v is worth `table[index[v]]`. Most nodes share a value, so the table is short."""

    table: Sequence[fmpq]
    index: Array

    @classmethod
    def of(cls, values: Sequence[fmpq]) -> Values:
        return cls(values, np.arange(len(values), dtype=np.int32))

    def __getitem__(self, node: int) -> fmpq:
        return self.table[self.index[node]]

    def floats(self) -> Array:
        return np.array([to_float(x) for x in self.table])[self.index]

    @cached_property
    def rank(self) -> Array:
        """An integer for each node that compares, with the others and with 0, as its value does."""
        table = self.table
        order = ascending(table)
        rising = [table[i] for i in order]
        rises = np.zeros(len(table), np.int32)
        rises[1:] = [a != b for a, b in pairwise(rising)]
        level = np.cumsum(rises, dtype=np.int32)
        zeros_from, zeros_to = bisect_left(rising, ZERO), bisect_right(rising, ZERO)
        level[:zeros_from] -= len(table)
        level[zeros_from:zeros_to] = 0
        level[zeros_to:] += 1
        rank = np.empty(len(table), np.int32)
        rank[order] = level
        return rank[self.index]
