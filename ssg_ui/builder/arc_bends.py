"""How vis-network should bend each arc so that it misses the nodes, and where a label covers nothing.

Points are complex numbers.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ssg_core.games.arena import Array

from ..pictures.scene import Shape
from ..pictures.words import text_width

__all__ = ["LOOP_RADIUS", "ArcBends", "Place", "Route"]

LOOP_RADIUS = 17
_ROUNDNESS = np.array([0, *(side * bend for bend in (0.07, 0.14, 0.22, 0.32, 0.43, 0.56) for side in (1, -1))])
_LOOP_ANGLES = np.array([1, 3, 7, 5, 0, 4, 2, 6]) * math.pi / 4
_GAPS = 5, 22
# A label is some way along its arc, on one side, and at one of these gaps.
_LABEL_SPOTS = np.array(list(product(np.linspace(0.1, 0.9, 17), (1, -1), _GAPS))).T
_NEAR, _NEAR_COST = 12 + 12j, 0.25
_STEP, _MOST_SAMPLES = 7, 120


class Route(NamedTuple):
    """`points` are those of the arc outside its nodes, and `options` make vis-network draw it."""

    points: Array
    options: dict[str, Any]


class Place(NamedTuple):
    """A label's centre, and how far along its arc that is. Near another arc, a `tie` joins it to its own."""

    spot: complex
    along: float = 0
    tie: tuple[complex, ...] = ()


class ArcBends:
    """Unless they are `careful`, arcs and labels take their usual place without looking, which is much faster."""

    def __init__(self, shapes: Sequence[Shape], careful: bool = True) -> None:
        self.shapes, self.careful = shapes, careful
        self.centres = np.array([complex(shape.x, shape.y) for shape in shapes])
        self.radii = np.array([complex(shape.rx, shape.ry) for shape in shapes])
        self.boxes, self.extents = self.centres, self.radii
        self.lines = np.empty(0, complex)

    def route(self, tail: int, head: int, *, both_ways: bool) -> Route:
        start, end = self.centres[[tail, head]]
        if tail == head:
            return self._loop(tail)
        along = np.linspace(0, 1, min(int(abs(end - start) / _STEP) + 8, _MOST_SAMPLES if self.careful else 12))
        # This is where vis-network puts the control point of its quadratic curve.
        via = start + (end - start) * (1 + abs(_ROUNDNESS)) / 2 * np.exp(-0.5j * np.pi * _ROUNDNESS)
        curves = (1 - along) ** 2 * start + 2 * along * (1 - along) * via[:, None] + along**2 * end
        # Two opposite arcs bend apart, unless a node is in the way of one.
        costs = abs(_ROUNDNESS) * 3 + both_ways * (_ROUNDNESS < 0.1)
        best = int((costs + self._costs(curves, (tail, head)) if self.careful else costs).argmin())
        side = "curvedCW" if _ROUNDNESS[best] > 0 else "curvedCCW"
        smooth = {"enabled": best > 0, "type": side, "roundness": abs(float(_ROUNDNESS[best]))}
        return self._taken(curves[best], (tail, head), {"smooth": smooth})

    def _loop(self, node: int) -> Route:
        shape = self.shapes[node]
        # vis-network centres a loop on the outline, and counts its angle against the clock.
        rims = [shape.edge_towards((shape.x + math.cos(a), shape.y - math.sin(a))) for a in _LOOP_ANGLES]
        circles = np.array([complex(*rim) for rim in rims])[:, None] + LOOP_RADIUS * np.exp(
            np.linspace(0, 2j * np.pi, 20)
        )
        best = int(self._costs(circles, (node,), near=16).argmin())
        circle = circles[best]
        circle = np.roll(circle, -int(abs(circle - self.centres[node]).argmin()))
        return self._taken(circle, (node,), {"selfReference": {"angle": float(_LOOP_ANGLES[best])}})

    def _costs(self, curves: Array, ends: tuple[int, ...], near: float = 6) -> Array:
        """Passing through a node is worst, and then running along another arc."""
        others = np.delete(np.arange(len(self.centres)), ends)
        others = others[_around(self.centres[others], curves, 70)]
        through, grazing = (
            _inside(curves[..., None], self.centres[others], self.radii[others] + gap).any(axis=1).sum(axis=1)
            for gap in (1 + 1j, 10 + 10j)
        )
        hits = 10.0 * through + 2 * grazing
        lines = self.lines[_around(self.lines, curves, near)]
        close = (abs(curves[..., None] - lines) < near).any(axis=2) & self._outside(curves, ends)
        return hits + 0.12 * close.sum(axis=1)

    def _outside(self, points: Array, nodes: tuple[int, ...]) -> Array:
        return _inside(points[..., None], self.centres[[*nodes]], self.radii[[*nodes]] * 0.9).sum(axis=-1) == 0

    def _taken(self, curve: Array, ends: tuple[int, ...], options: dict[str, Any]) -> Route:
        if not self.careful:
            return Route(curve, options)
        shown = curve[self._outside(curve, ends)]
        self.lines = np.append(self.lines, shown)
        return Route(shown if len(shown) > 1 else curve, options)

    def beside(self, route: Route, text: str, size: float) -> Place:
        """Where an arc's label goes. Call it once every arc has its route."""
        points, extent = route.points, _extent(text, size)
        along, side, gap = _LABEL_SPOTS
        at = (along * (len(points) - 1)).astype(int)
        normal = 1j * np.exp(1j * np.angle(points[at + 1] - points[at])) * side
        spots = points[at] + normal * (abs(normal.real) * extent.real + abs(normal.imag) * extent.imag + gap)
        costs = 2 * abs(along - 0.3) + (gap - _GAPS[0]) / 6
        if not self.careful:
            return Place(complex(spots[costs.argmin()]), float(along[costs.argmin()]))
        own = _inside(spots[:, None], points, extent + _NEAR).sum(axis=1)
        best = self._freest(spots, extent, costs - _NEAR_COST * own)
        spot, foot = complex(spots[best]), complex(points[at[best]])
        nearby, of_its_own = (
            _inside(np.array(spot), some, extent + 1.5 * _NEAR).sum() for some in (self.lines, points)
        )
        crowded = gap[best] > _GAPS[0] or nearby > of_its_own
        foot = complex(points[abs(points - foot - 2j * extent.imag).argmin()])  # A level tie would read as a minus.
        away = foot - spot
        edge = spot + away / max(abs(away.real) / extent.real, abs(away.imag) / extent.imag)
        return Place(spot, float(along[best]), (foot, edge) if crowded else ())

    def around(self, node: int, text: str, size: float) -> Place:
        """Where a word about a node goes."""
        extent = _extent(text, size)
        reach = self.radii[node] + extent + 3 + 5j
        sides = [(0, -1), (-1, 0), (0, 1), (1, 0), (-1, -1), (-1, 1), (1, -1), (1, 1)]
        spots = self.centres[node] + np.array([complex(x * reach.real, y * reach.imag) for x, y in sides])
        return Place(complex(spots[self._freest(spots, extent, np.arange(len(sides)) / 10)]))

    def _freest(self, spots: Array, extent: complex, costs: Array) -> int:
        """A label must cover nothing, and had better not stand so near another arc that it seems to be of that one."""
        lines = self.lines[_around(self.lines, spots, extent.real + 14)]
        covered, near = (_inside(spots[:, None], lines, extent + gap).sum(axis=1) for gap in (1.5 + 1.5j, _NEAR))
        boxes, crowding = (
            _inside(spots[:, None], self.boxes, self.extents + extent + gap).sum(axis=1) for gap in (2 + 2j, _NEAR)
        )
        best = int((costs + 30 * boxes + crowding / 2 + 6 * (covered > 0) + covered + _NEAR_COST * near).argmin())
        self.boxes, self.extents = np.append(self.boxes, spots[best]), np.append(self.extents, extent)
        return best


def _extent(text: str, size: float) -> complex:
    return complex(text_width(text, size) / 2 + 1, size / 2)


def _inside(points: Array, centres: Array, radii: Array | complex) -> Array:
    offset = points - centres
    return (abs(offset.real) < radii.real) & (abs(offset.imag) < radii.imag)


def _around(points: Array, curves: Array, margin: float) -> Array:
    """Which of `points` are in the box round `curves`."""
    low, high = complex(curves.real.min(), curves.imag.min()), complex(curves.real.max(), curves.imag.max())
    return _inside(points, np.array((low + high) / 2), (high - low) / 2 + margin * (1 + 1j))
