"""Where the nodes of a plain graph go: on a staggered grid, so that none overlap, with few crossings.

It needs numpy alone, so that it runs in a browser. Costs are rounded, so that every machine breaks ties alike.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ssg_core.games.arena import Array

__all__ = ["layout", "unit"]

_PASSES, _ROUNDS = 3, 120
# A graph is laid out from several starts, as long as all of them together place no more nodes than this.
_MOST_STARTS, _MOST_PLACED = 4, 64
# Costs, beside 1 for each crossing.
_THROUGH_NODE, _LENGTH = 1.5, 0.35


@lru_cache(maxsize=128)
def layout(arcs: frozenset[tuple[int, int]], sinks: tuple[bool, ...]) -> Array:
    """A point of the unit square for each node."""
    edges = sorted({(min(arc), max(arc)) for arc in arcs if arc[0] != arc[1]})
    joined = sorted({node for edge in edges for node in edge})
    alone = [node for node in range(len(sinks)) if node not in joined]
    if len(alone) > 4 or not edges:
        return _on_grid(edges, sinks) if len(sinks) > 1 else np.full((1, 2), 0.5)
    # A few nodes without arcs stand in a column of their own.
    points = np.ones((len(sinks), 2))
    inner = [(joined.index(a), joined.index(b)) for a, b in edges]
    points[joined] = _on_grid(inner, tuple(sinks[node] for node in joined)) * (0.88 if alone else 1, 1)
    points[alone, 1] = np.arange(1, len(alone) + 1) / (len(alone) + 1)
    return points


def _on_grid(edges: list[tuple[int, int]], sinks: tuple[bool, ...]) -> Array:
    size = len(sinks)
    down = max(3, round(math.sqrt(size * 0.95)))
    across = max(3, math.ceil(size * 1.55 / down))
    cells = np.array([(i + j % 2 / 2, j) for i in range(across) for j in range(down)])
    apart, tried = _distances(edges, sinks), []
    for start in range(min(max(_MOST_PLACED // size, 1), _MOST_STARTS)):
        wanted = _stress_layout(apart, sinks, start) * cells.max(axis=0)
        cell = _assignment((1e4 * ((wanted[:, None] - cells) ** 2).sum(axis=2)).round())
        tried.append((_untangle(cell, cells, np.array(edges, int).reshape(-1, 2)), cell))
    return unit(cells[min(tried, key=lambda each: each[0])[1]])


def unit(points: Array) -> Array:
    """`points`, stretched to fill the unit square."""
    extent = np.ptp(points, axis=0)
    return np.where(extent > 1e-9, (points - points.min(axis=0)) / np.maximum(extent, 1e-9), 0.5)


def _distances(edges: list[tuple[int, int]], sinks: tuple[bool, ...]) -> Array:
    """How far apart each two nodes should be: the shortest path between them, by Floyd and Warshall."""
    apart = np.where(np.eye(len(sinks)), 0, np.inf)
    for a, b in edges:
        # Many arcs end in a sink. At full strength they would pull the sinks into the middle.
        apart[a, b] = apart[b, a] = 2 if sinks[a] or sinks[b] else 1
    for via in range(len(sinks)):
        apart = np.minimum(apart, apart[via] + apart[via, :, None])
    joined = np.isfinite(apart)
    return np.where(joined, apart, np.where(np.outer(sinks, sinks), 1, apart[joined].max() * 0.7 + 1))


def _stress_layout(apart: Array, sinks: tuple[bool, ...], start: int) -> Array:
    """Kamada and Kawai's energy, lowered by majorization, and turned to lie flat with the sinks on the right."""
    size = len(sinks)
    # A spiral has no symmetry, which only rounding errors could break.
    turn = 2 * math.pi / size if start == 0 else 2.4 * start
    points = np.sqrt(size + np.arange(size)) * np.exp(1j * turn * np.arange(size))
    pull = np.divide(1, apart, out=np.zeros_like(apart), where=apart > 0)
    inverse = np.linalg.inv(np.diag((pull**2).sum(axis=1)) - pull**2 + 1 / size)
    for _ in range(_ROUNDS):
        offsets = points[:, None] - points
        points = inverse @ (pull * offsets / np.maximum(abs(offsets), 1e-9)).sum(axis=1)
    points *= np.exp(-0.5j * np.angle((points**2).sum().round(6) + 1e-3))
    if points[list(sinks)].real.sum() < -1e-6:
        points = -points
    return unit(np.column_stack([points.real, points.imag]).round(6))


def _assignment(cost: Array) -> Array:
    """A column for each row, no two alike, at the least total cost: the Hungarian method."""
    rows, columns = cost.shape
    # One more column holds the row that is being placed.
    owner, price, wage = np.full(columns + 1, -1), np.zeros(columns + 1), np.zeros(rows)
    for row in range(rows):
        owner[at := columns] = row
        slack, before, seen = np.full(columns, np.inf), np.zeros(columns, int), np.zeros(columns + 1, bool)
        while owner[at] >= 0:
            seen[at] = True
            reduced = np.where(seen[:-1], np.inf, cost[owner[at]] - wage[owner[at]] - price[:-1])
            before[reduced < slack] = at
            slack = np.where(seen[:-1], np.inf, np.minimum(slack, reduced))
            least = slack[at := int(slack.argmin())]
            wage[owner[seen]] += least
            price[seen] -= least
            slack -= least
        while at != columns:
            owner[at], at = owner[before[at]], before[at]
    return np.argsort(owner[:-1])[-rows:]


def _untangle(cell: Array, cells: Array, edges: Array) -> float:
    """Move each node in turn to the free cell where its arcs cost least. Returns the sum of the nodes' last costs."""
    spots, costs = cells[:, 0] + 1j * cells[:, 1], np.zeros(len(cell))
    for node in list(range(len(cell))) * _PASSES:
        own = (edges == node).any(axis=1)
        if not own.any():
            continue
        others = np.delete(cell, node)
        free = np.setdiff1d(np.arange(len(cells)), others)
        here, there = spots[free, None, None], spots[cell[edges[own].sum(axis=1) - node]][:, None]
        a, b = spots[cell[edges[~own]]].T
        crossings = (_side(here, there, a) * _side(here, there, b) < 0) & (_side(a, b, here) * _side(a, b, there) < 0)
        blocked = _between(here, there, spots[others]).sum(axis=(1, 2)) + _between(a, b, here).sum(axis=(1, 2))
        cost = crossings.sum(axis=(1, 2)) + _THROUGH_NODE * blocked + _LENGTH * (abs(here - there) ** 1.5).sum((1, 2))
        cell[node], costs[node] = free[cost.round(6).argmin()], cost.min()
    return round(costs.sum(), 4)


def _side(start: Array, end: Array, point: Array) -> Array:
    """Points are complex numbers. The sign tells on which side of the line `point` lies."""
    return ((point - start) * (end - start).conjugate()).imag


def _between(start: Array, end: Array, point: Array) -> Array:
    along = (point - start) / (end - start)
    return (along.real > 0.01) & (along.real < 0.99) & (abs(along.imag * (end - start)) < 0.3)
