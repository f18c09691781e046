"""Θ: the order on pairs of random nodes that is Bland's rule for choosing the pivot.

Cut the control arcs one by one along Θ. The pivot is the first constrained node to lose all its arcs into
its own value interval. That is `choose_pivot` of `examples/plain_pivot.py`. Here nothing is cut: a node is
cut off at the latest place in Θ of its few pairs, so a table of places spares the walk through all of Θ.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .forcing import Order

__all__ = ["Pair", "PairOrder"]

Pair = tuple[int, int]


class PairOrder:
    """All unordered pairs of k random nodes. `position[r][s]` is the place of {r, s}."""

    def __init__(self, k: int, pairs: Sequence[Pair]) -> None:
        self.pairs = pairs
        self.position = [[-1] * k for _ in range(k)]
        for place, (r, s) in enumerate(pairs):
            self.position[r][s] = self.position[s][r] = place

    def cut_off_at(self, r: int, interval: Order) -> int:
        """The place of the last pair that joins r to a later node of its interval."""
        return max(map(self.position[r].__getitem__, interval[interval.index(r) + 1 :]))

    def first_cut_off(self, constrained: Iterable[int], intervals: Iterable[Order]) -> int | None:
        """The pivot: the constrained node that loses its last arc first, as arcs are cut along Θ."""
        candidates = set(constrained)
        pivot, earliest = None, len(self.pairs)
        for interval in intervals:
            for i, r in enumerate(interval):
                if r in candidates:
                    places = self.position[r]
                    for s in interval[i + 1 :]:
                        if places[s] > earliest:
                            break
                    else:
                        pivot, earliest = r, self.cut_off_at(r, interval)
        return pivot
