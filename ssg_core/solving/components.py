"""Strongly connected components, in the order in which they can be solved."""

from __future__ import annotations

import numpy as np

from ..base.compiled import kernel
from ..games.arena import Array

__all__ = ["components"]


@kernel
def components(first: Array, head: Array) -> tuple[Array, Array]:
    """Component c is `order[bounds[c]:bounds[c + 1]]`, and its arcs lead only to earlier ones or itself.

    This is Tarjan's algorithm. scipy's promises no order, and importing it takes longer than
    solving a small game. Within a component nodes come as the search left them, mostly after
    their successors, which is what makes Gauss–Seidel sweeps converge fast.
    """
    size = len(first) - 1
    low = np.zeros(size, np.int32)
    path, next_arc, entered = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size, np.int32)
    waiting, order, bounds = np.empty(size, np.int32), np.empty(size, np.int32), np.zeros(size + 1, np.int32)
    clock = waits = placed = count = 0
    for root in range(size):
        if low[root]:
            continue
        clock += 1
        depth, path[0], next_arc[0], entered[0], low[root] = 0, root, first[root], clock, clock
        while depth >= 0:
            node, arc = path[depth], next_arc[depth]
            while arc < first[node + 1] and low[head[arc]]:
                low[node] = min(low[node], low[head[arc]])
                arc += 1
            if arc < first[node + 1]:
                to, next_arc[depth] = head[arc], arc
                clock += 1
                depth += 1
                path[depth], next_arc[depth], entered[depth], low[to] = to, first[to], clock, clock
                continue
            waiting[waits] = node
            waits += 1
            if low[node] == entered[depth]:
                start = waits - 1
                while start > 0 and low[waiting[start - 1]] >= entered[depth]:
                    start -= 1
                for i in range(start, waits):
                    order[placed], low[waiting[i]] = waiting[i], size + 1
                    placed += 1
                waits = start
                count += 1
                bounds[count] = placed
            depth -= 1
    return order, bounds[: count + 1]
