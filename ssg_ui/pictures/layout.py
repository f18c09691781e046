"""Where the nodes of a plain graph go: on a staggered grid, so that none overlap, with few crossings."""

from __future__ import annotations

import math
from functools import lru_cache

import networkx as nx
import numpy as np

from ssg_core.games.arena import Array

__all__ = ["layout", "unit"]

_PASSES = 3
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
    from scipy.optimize import linear_sum_assignment

    size = len(sinks)
    down = max(3, round(math.sqrt(size * 0.95)))
    across = max(3, math.ceil(size * 1.55 / down))
    cells = np.array([(i + j % 2 / 2, j) for i in range(across) for j in range(down)])
    wanted = _stress_layout(edges, sinks) * cells.max(axis=0)
    cell = linear_sum_assignment(((wanted[:, None] - cells) ** 2).sum(axis=2))[1]
    _untangle(cell, cells, np.array(edges, int).reshape(-1, 2))
    return unit(cells[cell])


def unit(points: Array) -> Array:
    """`points`, stretched to fill the unit square."""
    extent = np.ptp(points, axis=0)
    return np.where(extent > 1e-9, (points - points.min(axis=0)) / np.maximum(extent, 1e-9), 0.5)


def _stress_layout(edges: list[tuple[int, int]], sinks: tuple[bool, ...]) -> Array:
    """Kamada and Kawai's layout, turned to lie flat with the sinks on the right."""
    graph = nx.empty_graph(len(sinks))
    # Many arcs end in a sink. At full strength they would pull the sinks into the middle.
    graph.add_weighted_edges_from((a, b, 2.0 if sinks[a] or sinks[b] else 1.0) for a, b in edges)
    lengths = dict(nx.all_pairs_dijkstra_path_length(graph))
    far = max(max(row.values()) for row in lengths.values()) * 0.7 + 1
    apart = {a: {b: lengths[a].get(b, 1.0 if sinks[a] and sinks[b] else far) for b in graph} for a in graph}
    points = np.array(list(nx.kamada_kawai_layout(graph, apart).values()))
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points)[2].T
    if points[list(sinks), 0].sum() < 0:
        points[:, 0] *= -1
    return unit(points)


def _untangle(cell: Array, cells: Array, edges: Array) -> None:
    """Move each node in turn to the free cell where its arcs cost least."""
    spots = cells[:, 0] + 1j * cells[:, 1]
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
        cell[node] = free[cost.argmin()]


def _side(start: Array, end: Array, point: Array) -> Array:
    """Points are complex numbers. The sign tells on which side of the line `point` lies."""
    return ((point - start) * (end - start).conjugate()).imag


def _between(start: Array, end: Array, point: Array) -> Array:
    along = (point - start) / (end - start)
    return (along.real > 0.01) & (along.real < 0.99) & (abs(along.imag * (end - start)) < 0.3)
