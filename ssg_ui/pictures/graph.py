"""The picture of a game as a plain graph. Of a large game it shows the nodes near one."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from flint import fmpq

from ssg_core.base.rationals import decimal
from ssg_core.games.arena import RANDOM, SINK, Array
from ssg_core.games.game import Game

from .layout import layout, unit
from .names import Names
from .routing import Curve, Router, arrow
from .scene import ALWAYS, CHIP_HEIGHT, NEVER, Editable, MarkCache, Point, Scene, Shape, Span
from .words import chance, number, text_width

__all__ = ["Graph", "Look", "is_shown_whole", "is_small", "near", "neighbourhood", "positions"]

_WHOLE, _WHOLE_IF_DRAWN, _NEAR, _MOST_EXITS = 34, 300, 18, 9
_SMALL, _MOST_STRETCH = 12, 1.45


@dataclass(frozen=True)
class Look:
    """How a graph looks during `span`. Players take the arcs in `moves`, and `gains` would be better.

    With `colours`, only the nodes in it are coloured. Without, each random node has its own colour.
    """

    span: Span = ALWAYS
    value: Callable[[int], str] | None = None
    moves: Mapping[int, int] = field(default_factory=dict)
    gains: Mapping[int, int] = field(default_factory=dict)
    badges: Mapping[int, str] = field(default_factory=dict)
    halos: Collection[int] = ()
    colours: Mapping[int, int] | None = None


def is_shown_whole(game: Game) -> bool:
    """A small game is, and so is one that its author drew."""
    return len(game) <= _WHOLE or (len(game) <= _WHOLE_IF_DRAWN and _is_drawn(game, range(len(game))))


def is_small(game: Game) -> bool:
    """Whether its compact picture serves every screen: a phone can show it, and a larger one enlarges it."""
    return len(game) <= _SMALL


def neighbourhood(game: Game, centre: int) -> dict[int, Point]:
    """A node between a few of its predecessors and successors. It needs no search, so each step can have its own."""
    after = [node for node in game.arena.successors(centre)[:5] if node != centre][:4]
    before = [node for node in game.arena.predecessors(centre)[:8] if node != centre and node not in after][:3]
    points = {centre: (0.45, 0.5)}
    for x, nodes in ((0.0, before), (1.0, after)):
        points |= {node: (x, i / (len(nodes) - 1) if len(nodes) > 1 else 0.5) for i, node in enumerate(nodes)}
    return points


def near(game: Game, centre: int, most: int = _NEAR) -> list[int]:
    """All the nodes that are shown: of a large game `centre` and its nearest, successors first."""
    if is_shown_whole(game):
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


def _is_drawn(game: Game, nodes: Collection[int]) -> bool:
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


class Graph:
    """Some nodes of a game, with their arcs routed once: no look moves anything.

    Nodes leave `room` for a value, if there will be one. A `compact` graph is for a small pane.
    `points` are their places in the unit square, if those are not to be found here. Arcs have their
    probabilities written on them, or else the `captions`.
    """

    def __init__(
        self,
        game: Game,
        nodes: list[int],
        room: str = "≈0.000",
        compact: bool = False,
        points: dict[int, Point] | None = None,
        names: Names | None = None,
        captions: Mapping[tuple[int, int], str] | None = None,
    ) -> None:
        self.game, self.nodes, self.names, self._cache = game, nodes, names or Names(game), MarkCache()
        self._captions = captions
        arena, size = game.arena, 18 if len(nodes) <= 12 else 16
        self.shapes = {}
        for node in nodes:
            name, value = self.names(node, 12), self.payment(node)
            self.shapes[node] = Shape(game.ids[node], arena.kind[node], name, value, size, room="" if value else room)
        exits, self._as_drawn = (
            _exits(game, nodes) if not points and captions is None else {},
            not points and _is_drawn(game, nodes),
        )
        written = {(node, to) for node, row in exits.items() for to in row}
        self._still = self._placed(
            points or positions(game, nodes, written), max(map(len, exits.values()), default=0), compact
        )
        self._curves: dict[int, dict[int, Curve]] = {node: {} for node in nodes}
        self._route(exits, size)

    def draw(self, looks: list[Look]) -> Scene:
        scene = replace(self._still, marks=list(self._still.marks), about={})
        for look in looks:
            for node, shape in self.shapes.items() if look.span[0] <= look.span[1] else ():
                value = shape.value or (look.value(node) if look.value else "")
                colour = self.names.colour(node) if look.colours is None else look.colours.get(node, -1)
                marked = look.badges.get(node, ""), node in look.halos
                state = node, look.span, value, colour, look.moves.get(node), look.gains.get(node), *marked
                self._cache.draw(scene, state, self._node, scene, *state)
        return scene

    def payment(self, node: int) -> str:
        """What is written on a sink in every look."""
        return number(self.game.arena.sink_value(node), 9) if self.game.arena.kind[node] == SINK else ""

    def takes(self, move: int, to: int) -> bool:
        """Whether a look's `move` marks the arc that leads `to` a node."""
        return to == move

    def _node(
        self,
        scene: Scene,
        node: int,
        span: Span,
        value: str,
        colour: int,
        move: int | None,
        gain: int | None,
        badge: str,
        halo: bool,
    ) -> None:
        shape = self.shapes[node]
        for to, curve in self._curves[node].items():
            style = "cut" if to == gain else "arc" if move is None else "chosen" if self.takes(move, to) else "faint"
            arrow(scene, shape, self.shapes[to], curve, style, span, colour)
        style = "sink" if shape.kind == SINK else "node" if gain is None else "urgent"
        scene.outline(shape, style, span, colour)
        scene.caption(replace(shape, value=value), span)
        scene.badge(shape, badge, span if badge else NEVER)
        scene.halo(shape, span if halo else NEVER)

    def _placed(self, points: dict[int, Point], chips: int, compact: bool) -> Scene:
        """Stretch the layout until no two nodes touch, even with `chips` under each."""
        shapes, below = self.shapes.values(), CHIP_HEIGHT * chips
        xy, radii = np.array(list(points.values())), np.array([(s.rx, s.ry) for s in shapes])
        extent = np.array([380.0, 190.0] if compact else [740.0, 390.0]) * (0.7 if len(shapes) <= 4 else 1)
        if drawn := self._as_drawn:
            extent = _in_proportion(extent, np.ptp([self.game.positions[node] for node in self.nodes], axis=0))
        clear = (38.0, 18 + below * 0.8) if compact else (44.0, 24 + below * 0.8)
        if self._captions is not None:
            widest = max((text_width(text, 15) for text in self._captions.values()), default=0)
            clear = clear[0] + min(0.7 * widest, 70), clear[1] + (30 if widest else 14)
        gaps = np.abs(xy[:, None] - xy) * extent / (radii[:, None] + radii + clear)
        np.fill_diagonal(gaps[..., 0], np.inf)
        extent *= np.clip(1 / max(gaps.max(axis=2).min(), 1e-3), 1, 8 if drawn else 4)
        if drawn and len(shapes) <= _WHOLE:
            extent *= self._stretch_for_arcs(xy * extent, radii + 22)
        looped = [node for node in self.nodes if node in self.game.arena.successors(node)]
        margin = radii.max(axis=0) + (40 if looped else 18 if compact else 34)
        if any(points[node][0] in (0, 1) and self.shapes[node].kind == RANDOM for node in looped):
            margin[0] += 24  # For the probability beside a loop at the edge.
        note = 16 * (len(self.nodes) < len(self.game))
        for shape, (x, y) in zip(shapes, (margin + xy * extent).tolist(), strict=True):
            shape.x, shape.y = x, y + note
        return Scene(*(extent + 2 * margin + (0, note + below * 0.8)).tolist())

    def _stretch_for_arcs(self, xy: Array, radii: Array) -> float:
        """Nodes are larger here than they were drawn, but an arc that passed between two must still fit."""
        place, stretch = dict(zip(self.nodes, xy, strict=True)), 1.0
        for node, tail in place.items():
            for head in (place[to] for to in self.game.arena.successors(node) if to != node and to in place):
                start, along = (tail - xy) / radii, (head - tail) / radii
                share = np.clip(-(start * along).sum(axis=1) / (along**2).sum(axis=1), 0, 1)
                gaps = np.abs(start + share[:, None] * along).max(axis=1)
                turn = (start[:, 0] * along[:, 1] - start[:, 1] * along[:, 0]) * (gaps > 1e-9)
                opening = (gaps[turn > 0].min(initial=np.inf) + gaps[turn < 0].min(initial=np.inf)) / 2
                if opening > 0.45:  # Else the author drew it through a node, and it goes round.
                    stretch = max(stretch, min(1 / opening, _MOST_STRETCH))
        return stretch

    def _route(self, exits: dict[int, dict[int, fmpq]], size: int) -> None:
        scene, shapes, arena = self._still, self.shapes, self.game.arena
        router = Router(scene.width, scene.height, shapes.values())
        for node, row in exits.items():
            for i, (to, p) in enumerate(row.items()):
                text = f"{chance(p, 7)} → {self.names(to, 9)}"
                spot = shapes[node].x, shapes[node].y + shapes[node].ry + 11 + i * CHIP_HEIGHT
                scene.chip(f"{node} {to}", spot, text, 13, text_width(text, 13))
                router.reserve(spot, text, 15)
                self._offer(node, to, p, spot, text_width(text, 13))
        if len(shapes) < len(self.game):
            note = f"{len(shapes)} of the {len(self.game):,} nodes. … marks arcs to others."
            scene.text("note", (10, 12), note, 14, "caption", anchor="start")
        arcs = [(v, to, p) for v in shapes for to, p in arena.distribution(v) if to not in exits.get(v, ())]
        for node in {node for node, to, _ in arcs if to not in shapes}:
            spot = shapes[node].x + shapes[node].rx + 9, shapes[node].y + shapes[node].ry * 0.7
            scene.text(f"more {node}", spot, "…", size, "label")
            router.reserve(spot, "…", size)
        arcs = [arc for arc in arcs if arc[1] in shapes]
        # Loops come last, and so take a side that no arc needs.
        arcs.sort(key=lambda arc: math.dist(*((shapes[v].x, shapes[v].y) for v in arc[:2])) or math.inf)
        pairs = {arc[:2] for arc in arcs} if self._captions is not None else set()
        for node, to, _ in arcs:
            self._curves[node][to] = router.route(shapes[node], shapes[to], two_way=(to, node) in pairs)
        for node, to, p in arcs if len(arcs) < 120 else ():
            if self._captions is not None:
                if text := self._captions.get((node, to), ""):
                    spot = router.place(self._curves[node][to], text, size - 3)
                    scene.text(f"caption {node} {to}", spot, text, size - 3, "on-arc")
            elif shapes[node].kind == RANDOM:
                spot = router.place(self._curves[node][to], chance(p), size - 3)
                scene.text(f"chance {node} {to}", spot, chance(p), size - 3, "on-arc")
                self._offer(node, to, p, spot, text_width(chance(p), size - 3))
        for node, shape in shapes.items():
            if shape.value:
                self._offer(node, None, arena.sink_value(node), (shape.x, shape.y + size * 0.54), 2 * shape.rx - 12)

    def _offer(self, node: int, to: int | None, value: fmpq, at: Point, width: float) -> None:
        """Note where a number is written, so that the player can make it a button."""
        ids, (short, exact) = self.game.ids, decimal(value, 8)
        name = " → ".join(self.names.as_written(end) for end in (node, to) if end is not None)
        box = round(at[0] - width / 2 - 3), round(at[1] - 9), round(width + 6), 18
        text = short if exact else str(value)
        self._still.numbers.append(Editable(ids[node], None if to is None else ids[to], name, text, box))


def _in_proportion(extent: Array, drawn: Array) -> Array:
    """The largest box within `extent` that has about the proportions of the author's drawing."""
    if not drawn.all():
        return extent * (drawn > 0)
    fitted = drawn * (extent / drawn).min()
    return np.minimum(fitted * 1.3, extent)
