"""The picture of a game as a plain graph. Of a large game it shows the nodes near one."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

import numpy as np
from flint import fmpq

from ssg_core.games.arena import MIN, RANDOM, SINK
from ssg_core.games.game import Game

from .layout import layout, unit
from .routing import Router, arrow
from .scene import ALWAYS, CHIP_HEIGHT, NEVER, Point, Scene, Shape, Span
from .words import Names, chance, number, text_width

__all__ = ["Look", "draw_graph", "near", "positions"]

_WHOLE, _NEAR, _MOST_EXITS = 34, 18, 9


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


def positions(game: Game, nodes: list[int], skipped: Collection[tuple[int, int]] = ()) -> dict[int, Point]:
    """Points of the unit square: the author's if every node has one, and else a layout of all arcs but `skipped`."""
    if _is_drawn(game, nodes):
        points = unit(np.array([game.positions[node] for node in nodes], float))
    else:
        local = {node: i for i, node in enumerate(nodes)}
        arcs = {(v, to) for v in nodes for to in game.arena.successors(v) if to in local}.difference(skipped)
        sinks = tuple(bool(game.arena.kind[node] == SINK) for node in nodes)
        points = layout(frozenset((local[v], local[to]) for v, to in arcs), sinks)
    return dict(zip(nodes, map(tuple, points.tolist()), strict=True))


def _is_drawn(game: Game, nodes: list[int]) -> bool:
    return len({game.positions[node] for node in nodes if node in game.positions}) == len(nodes)


def _exits(game: Game, nodes: list[int]) -> dict[int, dict[int, fmpq]]:
    """The arcs from random nodes to sinks, if they are so many that they are better written than drawn."""
    arena = game.arena
    exits = {
        node: dict([(to, p) for to, p in arena.distribution(node) if arena.kind[to] == SINK][:2])
        for node in nodes
        if arena.kind[node] == RANDOM
    }
    return exits if sum(map(len, exits.values())) > _MOST_EXITS and not _is_drawn(game, nodes) else {}


def draw_graph(game: Game, names: Names, nodes: list[int], looks: list[Look]) -> Scene:
    """One picture whose nodes and arcs keep their places through all the `looks`."""
    arena, size = game.arena, 18 if len(nodes) <= 12 else 16
    texts = [{node: _value(game, look, node) for node in nodes} for look in looks]
    shapes = {
        node: Shape(game.ids[node], arena.kind[node], names(node, 12), max((t[node] for t in texts), key=len), size)
        for node in nodes
    }
    exits = _exits(game, nodes)
    written = {(node, to) for node, row in exits.items() for to in row}
    scene = _placed(shapes, positions(game, nodes, written), CHIP_HEIGHT * max(map(len, exits.values()), default=0))
    router = Router(scene.width, scene.height, shapes.values())
    for node, row in exits.items():
        for i, (to, p) in enumerate(row.items()):
            text = f"{chance(p, 7)} → {names(to, 9)}"
            spot = shapes[node].x, shapes[node].y + shapes[node].ry + 11 + i * CHIP_HEIGHT
            scene.chip(f"{node} {to}", spot, text, 13, text_width(text, 13))
            router.reserve(spot, text, 15)
    if len(nodes) < len(game):
        note = f"{len(nodes)} of the {len(game):,} nodes. A node with … has arcs to others."
        scene.text("note", (10, 12), note, 14, "caption", anchor="start")
    arcs = [(node, to, p) for node in nodes for to, p in arena.distribution(node) if to in shapes]
    arcs = [arc for arc in arcs if arc[:2] not in written]
    arcs.sort(key=lambda arc: math.dist(*((shapes[v].x, shapes[v].y) for v in arc[:2])))
    curves = [router.route(shapes[node], shapes[to]) for node, to, _ in arcs]
    for (node, to, p), curve in zip(arcs, curves, strict=True):
        tail, head = shapes[node], shapes[to]
        if tail.kind == RANDOM and len(arcs) < 120:
            text = chance(p)
            scene.text(f"chance {node} {to}", router.place(curve, text, size - 3), text, size - 3, "label")
        for look in looks:
            style = "arc" if node not in look.moves else "chosen" if look.moves[node] == to else "faint"
            arrow(scene, tail, head, curve, "cut" if look.gains.get(node) == to else style, look.span, tail.kind)
    for node, shape in shapes.items():
        if any(to not in shapes and (node, to) not in written for to in arena.successors(node)):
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


def _placed(shapes: dict[int, Shape], points: dict[int, Point], below: float) -> Scene:
    """Stretch the layout until no two nodes touch, even with `below` more under each."""
    xy, radii = np.array(list(points.values())), np.array([(s.rx, s.ry) for s in shapes.values()])
    extent = np.array([740.0, 390.0]) * (0.7 if len(shapes) <= 4 else 1)
    gaps = np.abs(xy[:, None] - xy) * extent / (radii[:, None] + radii + (44, 24 + below * 0.8))
    np.fill_diagonal(gaps[..., 0], np.inf)
    extent *= np.clip(1 / max(gaps.max(axis=2).min(), 1e-3), 1, 3)
    margin = radii.max(axis=0) + 34
    for shape, (x, y) in zip(shapes.values(), (margin + xy * extent).tolist(), strict=True):
        shape.x, shape.y = x, y
    return Scene(*(extent + 2 * margin + (0, below / 2)).tolist())
