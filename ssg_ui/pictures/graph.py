"""The picture of a game as a plain graph. Of a large game it shows the nodes near one."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import networkx as nx
import numpy as np

from ssg_core.arena import MIN, RANDOM, SINK, Array
from ssg_core.game import Game

from ..words import Names, number
from .routing import Router, arrow
from .scene import ALWAYS, NEVER, Point, Scene, Shape, Span

__all__ = ["Look", "draw_graph", "near", "positions"]

_WHOLE, _NEAR = 34, 18


@dataclass(frozen=True)
class Look:
    """How a graph looks during `span`. Players take the arcs in `moves`, and `gains` would be better."""

    span: Span = ALWAYS
    value: Callable[[int], str] | None = None
    moves: Mapping[int, int] = field(default_factory=dict)
    gains: Mapping[int, int] = field(default_factory=dict)
    badges: Mapping[int, str] = field(default_factory=dict)
    halos: Collection[int] = ()


def near(game: Game, centre: int, most: int = _NEAR) -> list[int]:
    """All nodes of a small game. Of a large one, `centre` and its nearest, successors first."""
    if len(game) <= _WHOLE:
        return list(range(len(game)))
    arena, found, queue = game.arena, {centre: None}, [centre]
    for node in queue:
        for other in arena.successors(node)[:most] + arena.predecessors(node)[: 4 if node == centre else 1]:
            if other not in found and len(found) < most:
                found[other] = None
                queue.append(other)
    return sorted(found)


def positions(game: Game, nodes: list[int]) -> dict[int, Point]:
    """The author's positions if every node has one, and otherwise a layout in the unit square."""
    if all(node in game.positions for node in nodes) and len({game.positions[v] for v in nodes}) == len(nodes):
        points = np.array([game.positions[node] for node in nodes], float)
        points -= points.min(axis=0)
        extent = points.max(axis=0)
        points = np.where(extent > 0, points / np.where(extent > 0, extent, 1), 0.5)
    else:
        local = {node: i for i, node in enumerate(nodes)}
        arcs = tuple((local[v], local[to]) for v in nodes for to in game.arena.successors(v) if to in local)
        points = _layout(len(nodes), arcs, tuple(bool(game.arena.kind[node] == SINK) for node in nodes))
    return dict(zip(nodes, map(tuple, points.tolist()), strict=True))


@lru_cache(maxsize=128)
def _layout(size: int, arcs: tuple[tuple[int, int], ...], sinks: tuple[bool, ...]) -> Array:
    """Kamada and Kawai's layout, turned to lie flat and snapped to a staggered grid, so that nothing overlaps."""
    from scipy.optimize import linear_sum_assignment

    if size == 1:
        return np.full((1, 2), 0.5)
    graph = nx.empty_graph(size)
    # Many arcs end in a sink. At full strength they would pull the sinks into the middle.
    graph.add_weighted_edges_from((a, b, 2.0 if sinks[b] else 1.0) for a, b in arcs if a != b)
    lengths = dict(nx.all_pairs_dijkstra_path_length(graph))
    apart = {a: {b: lengths[a].get(b, 4.0) for b in graph} for a in graph}
    points = np.array(list(nx.kamada_kawai_layout(graph, apart).values()))
    points = (points - points.mean(axis=0)) @ np.linalg.svd(points - points.mean(axis=0))[2].T
    if points[list(sinks), 0].sum() < 0:
        points[:, 0] *= -1
    points = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-9)
    across, down = _grid(size)
    cells = np.array([((i + j % 2 / 2) / (across - 0.5), j / (down - 1)) for i in range(across) for j in range(down)])
    return cells[linear_sum_assignment(((points[:, None] - cells) ** 2).sum(axis=2))[1]]


def _grid(size: int) -> tuple[int, int]:
    down = max(3, round(math.sqrt(size * 1.05)))
    return max(3, math.ceil(size * 1.55 / down)), down


def draw_graph(game: Game, names: Names, nodes: list[int], looks: list[Look]) -> Scene:
    """One picture whose nodes and arcs keep their places through all the `looks`."""
    arena, size = game.arena, 18 if len(nodes) <= 12 else 16
    texts = [{node: _value(game, look, node) for node in nodes} for look in looks]
    shapes = {
        node: Shape(game.ids[node], arena.kind[node], names(node, 12), max((t[node] for t in texts), key=len), size)
        for node in nodes
    }
    scene = _placed(shapes, positions(game, nodes))
    router = Router(scene.width, scene.height, shapes.values())
    if len(nodes) < len(game):
        note = f"{len(nodes)} of the {len(game):,} nodes. A node with … has arcs to others."
        scene.text("note", (10, scene.height - 10), note, 14, "caption", anchor="start")
    arcs = [(node, to, p) for node in nodes for to, p in arena.distribution(node) if to in shapes]
    arcs.sort(key=lambda arc: math.dist(*((shapes[v].x, shapes[v].y) for v in arc[:2])))
    curves = [router.route(shapes[node], shapes[to]) for node, to, _ in arcs]
    for (node, to, p), curve in zip(arcs, curves, strict=True):
        tail, head = shapes[node], shapes[to]
        if tail.kind == RANDOM and len(arcs) < 120:
            text = number(p, 9)
            scene.text(f"chance {node} {to}", router.place(curve, text, size - 3), text, size - 3, "label")
        for look in looks:
            style = "arc" if node not in look.moves else "chosen" if look.moves[node] == to else "faint"
            arrow(scene, tail, head, curve, "cut" if look.gains.get(node) == to else style, look.span, tail.kind)
    for node, shape in shapes.items():
        if any(to not in shapes for to in arena.successors(node)):
            scene.text(f"more {node}", (shape.x + shape.rx + 9, shape.y + shape.ry * 0.7), "…", size, "label")
        for look, shown in zip(looks, texts, strict=True):
            style = "sink" if shape.kind == SINK else "urgent" if node in look.gains else "node"
            scene.outline(shape, style, look.span, shape.kind if shape.kind <= MIN else -1)
            shape.value = shown[node]
            scene.caption(shape, look.span)
            scene.badge(shape, look.badges.get(node, ""), look.span if node in look.badges else NEVER)
            scene.halo(shape, look.span if node in look.halos else NEVER)
    return scene


def _value(game: Game, look: Look, node: int) -> str:
    if game.arena.kind[node] == SINK:
        return number(game.arena.sink_value(node), 9)
    return look.value(node) if look.value else ""


def _placed(shapes: dict[int, Shape], points: dict[int, Point]) -> Scene:
    """Stretch the layout until no two nodes touch."""
    xy, radii = np.array(list(points.values())), np.array([(s.rx, s.ry) for s in shapes.values()])
    extent = np.array([740.0, 390.0]) * (0.7 if len(shapes) <= 4 else 1)
    gaps = np.abs(xy[:, None] - xy) * extent / (radii[:, None] + radii + 22)
    np.fill_diagonal(gaps[..., 0], np.inf)
    extent *= min(max(1 / max(gaps.max(axis=2).min(), 1e-3), 1), 3)
    margin = radii.max(axis=0) + 34
    for shape, (x, y) in zip(shapes.values(), (margin + xy * extent).tolist(), strict=True):
        shape.x, shape.y = x, y
    return Scene(*(extent + 2 * margin).tolist())
