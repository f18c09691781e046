"""Arcs that go round nodes, and labels that cover nothing.

A coarse grid holds the cost of drawing in each cell. Every arc takes the cheapest of a fan of
curves, and makes its own cells dearer for the arcs and labels that follow.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np

from ssg_core.games.arena import Array

from .scene import ALWAYS, ARCS, Point, Scene, Shape, Span
from .words import text_width

__all__ = ["Curve", "Router", "arrow", "straight"]

Curve = Sequence[Point]
_CELL, _MARGIN = 5, 2
_NODE, _TEXT, _ARC = 400.0, 150.0, 5.0


def _basis(samples: int) -> Array:
    t = np.linspace(0, 1, samples)[:, None]
    return np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])


_COARSE, _FINE = _basis(48), _basis(160)
_BENDS = np.array(list(product([0, 22, -22, 50, -50, 90, -90, 150, -150], repeat=2)), float)
_BEND_COST = np.abs(_BENDS).sum(axis=1) * 0.16 + np.abs(_BENDS[:, 0] - _BENDS[:, 1]) * 0.1


def straight(tail: Shape, head: Shape) -> Curve:
    (x0, y0), (x1, y1) = tail.edge_towards((head.x, head.y)), head.edge_towards((tail.x, tail.y), 1.5)
    return [(x0 + (x1 - x0) * i / 3, y0 + (y1 - y0) * i / 3) for i in range(4)]


def arrow(
    scene: Scene, tail: Shape, head: Shape, curve: Curve, style: str, span: Span = ALWAYS, colour: int = -1
) -> None:
    """Draw `curve` with a tip, and end the line where the tip begins."""
    *start, (x2, y2), (x3, y3) = curve
    length = math.hypot(x3 - x2, y3 - y2) or 1
    size = min(
        head.size * (0.78 if style in ("chosen", "taken", "path") else 0.58), math.dist(start[0], (x3, y3)) * 0.8 or 9
    )
    dx, dy = (x3 - x2) / length * size, (y3 - y2) / length * size
    x, y = x3 - dx, y3 - dy
    if length < size:
        x2, y2 = x, y
    geometry = [*start[0], *start[1], x2, y2, x, y, x3, y3, x + dy * 0.45, y - dx * 0.45, x - dy * 0.45, y + dx * 0.45]
    scene.add(f"arc {tail.id}\0{head.id}", "arrow", geometry, style, ARCS, span, colour, nodes=(tail.id, head.id))


class Router:
    """Keeps a grid of what the picture already covers, and puts each arc and label where that costs least."""

    def __init__(self, width: float, height: float, shapes: Iterable[Shape]) -> None:
        self._unmarked: list[Curve] = []
        self._size = np.array([width, height])
        self._cost = np.zeros((int(width) // _CELL + 2, int(height) // _CELL + 2), np.float32)
        self.cost[:_MARGIN] = self.cost[-_MARGIN:] = self.cost[:, :_MARGIN] = self.cost[:, -_MARGIN:] = _NODE
        self.limit = np.array(self.cost.shape) - 1
        for shape in shapes:
            self.area((shape.x, shape.y), shape.rx + 6, shape.ry + 7)[...] = _NODE

    @property
    def cost(self) -> Array:
        """The grid. Arcs are marked on it in batches, as a row of columns has dozens of straight ones."""
        if self._unmarked:
            x, y = self._cells(_FINE @ np.array(self._unmarked))
            height, self._unmarked = self._cost.shape[1], []
            cells = np.sort(x * height + y)
            cells = cells[np.diff(cells, prepend=-1) > 0]  # A curve counts once in each cell.
            for shift in (0, 1, height, height + 1):
                np.add.at(self._cost.reshape(-1), cells - shift, np.float32(_ARC / 2))
        return self._cost

    def area(self, centre: Point, rx: float, ry: float) -> Array:
        x0, x1, y0, y1 = (
            max(int(n / _CELL), 0) for n in (centre[0] - rx, centre[0] + rx, centre[1] - ry, centre[1] + ry)
        )
        return self.cost[x0 : x1 + 1, y0 : y1 + 1]

    def reserve(self, centre: Point, text: str, size: float) -> None:
        self.area(centre, text_width(text, size) / 2 + 2, size / 2)[...] += _TEXT

    def _cells(self, points: Array) -> tuple[Array, Array]:
        cells = np.minimum(np.maximum((points * (1 / _CELL)).astype(np.intp), 0), self.limit)
        return cells[..., 0], cells[..., 1]

    def occupy(self, curve: Curve) -> Curve:
        self._unmarked.append(curve)
        return curve

    def route(self, tail: Shape, head: Shape, stiffness: float = 1, two_way: bool = False) -> Curve:
        """The cheapest curve. If there is an arc back, both keep to their right, and so stay apart."""
        if tail is head:
            return self.loop(tail)
        start, end = np.array([tail.x, tail.y]), np.array([head.x, head.y])
        along = end - start
        length = math.hypot(*along) or 1
        side = np.array([-along[1], along[0]]) / length
        curves = np.empty((len(_BENDS), 4, 2))
        curves[:, 0], curves[:, 3] = start, end
        curves[:, 1] = start + along / 3 + _BENDS[:, :1] * side
        curves[:, 2] = end - along / 3 + _BENDS[:, 1:] * side
        ends = [self.area((shape.x, shape.y), shape.rx + 6, shape.ry + 7) for shape in (tail, head)]
        saved = [area.copy() for area in ends]
        for area in ends:
            area[...] = 0
        costs = self.cost[self._cells(_COARSE @ curves)].sum(axis=1) * (length / 130) + stiffness * _BEND_COST
        if two_way:
            costs += _NODE * (_BENDS <= 0).any(axis=1)
        for area, before in zip(ends, saved, strict=True):
            area[...] = before
        _, near, far, _ = map(tuple, curves[costs.argmin()].tolist())
        if near == tuple(curves[0, 1]) and far == tuple(curves[0, 2]):
            return self.occupy(straight(tail, head))
        first, last = tail.edge_towards(near), head.edge_towards(far, 1.5)
        return self.occupy([first, _beyond(tail, first, near), _beyond(head, last, far), last])

    def loop(self, shape: Shape) -> Curve:
        def towards(angle: float) -> Curve:
            rays = [(math.cos(angle + turn), math.sin(angle + turn)) for turn in (-0.45, 0.45)]
            feet = [shape.edge_towards((shape.x + dx, shape.y + dy), 1) for dx, dy in rays]
            arms = [
                (x + dx * shape.size * 2.4, y + dy * shape.size * 2.4)
                for (x, y), (dx, dy) in zip(feet, rays, strict=True)
            ]
            return [feet[0], *arms, feet[1]]

        loops = [towards(turn * math.pi / 4) for turn in (0, 4, 6, 2, 7, 1, 5, 3)]
        return self.occupy(loops[self.cost[self._cells(_COARSE[10:-10] @ np.array(loops))].sum(axis=1).argmin()])

    def place(self, curve: Curve, text: str, size: float) -> Point:
        """The freest spot on the curve for its label, preferably near its tail."""
        rx, ry = text_width(text, size) / 2 + 3, size * 0.8
        inside = np.array([rx, ry]), self._size - (rx, ry)
        spots = np.clip(_COARSE[6:41:2] @ np.array(curve), *inside).tolist()
        costs = [float(self.area(spot, rx, ry).sum()) + 2.5 * abs(i - 5) for i, spot in enumerate(spots)]
        if min(costs) > 3 * _TEXT:  # The curve is crowded, so try just beside it too.
            beside = [(x + dx, y + dy) for x, y in spots[3:-3:2] for dx, dy in ((rx, 0), (-rx, 0), (0, ry), (0, -ry))]
            beside = np.clip(beside, *inside).tolist()
            costs += [float(self.area(spot, rx, ry).sum()) + 2 * _TEXT for spot in beside]
            spots += beside
        x, y = spots[costs.index(min(costs))]
        self.reserve((x, y), text, size)
        return x, y


def _beyond(shape: Shape, edge: Point, control: Point) -> Point:
    """A control point on the same ray, but clear of the node, so that the curve does not double back."""
    centre = shape.x, shape.y
    scale = max((math.dist(centre, edge) + shape.size) / (math.dist(centre, control) or 1), 1)
    return shape.x + (control[0] - shape.x) * scale, shape.y + (control[1] - shape.y) * scale
