"""A scene: flat marks, each visible during a range of the step's phases."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

from ssg_core.games.arena import MAX, RANDOM, SINK, is_player

from .styles import PALETTE
from .words import text_width

__all__ = [
    "ALWAYS",
    "CHIP_HEIGHT",
    "FOLDED",
    "NEVER",
    "Editable",
    "Mark",
    "MarkCache",
    "Point",
    "Scene",
    "Shape",
    "Span",
    "meet",
    "outline",
    "split",
]

Point = tuple[float, float]
Span = tuple[int, int]
"""The first and last phase in which something shows."""
ALWAYS, NEVER = (0, 999), (1, 0)
FOLDED = 4
CHIP_HEIGHT = 19
BACKGROUND, BOXES, ARCS, NODES, TEXTS = range(5)
_MOST_PARTS = 4_000


@cache
def meet(*spans: Span) -> Span:
    return max(span[0] for span in spans), min(span[1] for span in spans)


@cache
def split(span: Span, special: Span) -> list[tuple[bool, Span]]:
    """The phases of `span` in runs, each with whether it lies in `special`."""
    (first, last), inside = span, meet(span, special)
    if inside[0] > inside[1]:
        parts = [(False, span)]
    else:
        parts = [(False, (first, inside[0] - 1)), (True, inside), (False, (inside[1] + 1, last))]
    return [(now, part) for now, part in parts if part[0] <= part[1]]


class Mark(NamedTuple):
    """One thing to draw. Marks with the same `id` in two scenes glide from one to the other.

    The `geometry` of a rect is x, y, width, height and corner radius; of an ellipse x, y and its radii;
    of a polygon or a line its corners; of an arrow a cubic curve and then its tip; of a text x, y and size.
    A text's `form` is its anchor: start, middle or end. `nodes` are the ids that a pointer on it means.
    """

    id: str
    form: str
    geometry: tuple[int, ...]
    style: str
    colour: int
    layer: int
    span: Span
    text: str = ""
    nodes: tuple[str, ...] = ()


class Editable(NamedTuple):
    """A probability or a sink's value, as `text` to type over, and the `box` in which it is written."""

    node: str
    to: str | None
    name: str
    text: str
    box: tuple[int, int, int, int]


@lru_cache(4096)
def _radii(kind: int, name: str, value: str, size: float, room: str) -> tuple[float, float]:
    widest = max(text_width(name, size) * 1.06, text_width(value, size * 0.9), text_width(room, size * 0.9))
    ry = size * (1.5 if value or room else 1.05)
    if kind == RANDOM:
        return max(ry * 0.92, widest / 2 * 1.1 + size * 0.16), ry
    return max(size * 1.15, widest / 2 + size * 0.25), ry - size * 0.22 * (kind >= SINK)


@dataclass(slots=True)
class Shape:
    """A node before it is drawn: its kind, its two lines of text, its size and its place.

    It leaves room for a value as wide as `room`, so that it keeps its size when its value changes.
    """

    id: str
    kind: int
    name: str
    value: str = ""
    size: float = 17
    x: float = 0
    y: float = 0
    room: str = ""
    rx: float = field(init=False)
    ry: float = field(init=False)

    def __post_init__(self) -> None:
        self.rx, self.ry = _radii(self.kind, self.name, self.value, self.size, self.room)

    def edge_towards(self, point: Point, gap: float = 0) -> Point:
        """Where the ray from the centre to `point` leaves the outline."""
        dx, dy = point[0] - self.x, point[1] - self.y
        length = math.hypot(dx, dy) or 1
        dx, dy = dx / length, dy / length
        if self.kind == RANDOM:
            reach = 1 / (math.hypot(dx / self.rx, dy / self.ry) or 1)
        else:
            reach = 1 / (max(abs(dx) / self.rx, abs(dy) / self.ry) or 1)
            if is_player(self.kind):
                roof, up = _roof(self), -dy if self.kind == MAX else dy
                base = (self.ry - roof * 0.3) / -up if up < 0 else math.inf
                slope = up + abs(dx) * roof / self.rx
                side = self.rx / abs(dx) if dx else math.inf
                reach = min(base, side, (self.ry + roof * 0.3) / slope if slope > 0 else math.inf)
        return self.x + dx * (reach + gap), self.y + dy * (reach + gap)


def _roof(shape: Shape) -> float:
    return shape.size * 0.8


def outline(shape: Shape) -> tuple[str, list[float]]:
    """MAX points up and MIN points down. Chance is round, and a sink is square."""
    x, y, rx, ry = shape.x, shape.y, shape.rx, shape.ry
    if shape.kind == RANDOM:
        return "ellipse", [x, y, rx, ry]
    if shape.kind >= SINK:
        return "rect", [x - rx, y - ry, 2 * rx, 2 * ry, 2 if shape.kind == SINK else shape.size * 0.6]
    up, roof = -1 if shape.kind == MAX else 1, _roof(shape)
    tip, eaves, base = (y + up * height for height in (ry + roof * 0.3, ry - roof * 0.7, roof * 0.3 - ry))
    return "polygon", [x, tip, x + rx, eaves, x + rx, base, x - rx, base, x - rx, eaves]


@dataclass
class Scene:
    """`about` has the lines that describe each node, and `focus` is the id of the mark to keep in view.

    What lies left of `gutter` labels the rest. `says` is the picture in words, where a table does not say it.
    """

    width: float
    height: float
    marks: list[Mark] = field(default_factory=list)
    about: dict[str, list[str]] = field(default_factory=dict)
    focus: str | None = None
    gutter: float = 0
    says: str = ""
    numbers: list[Editable] = field(default_factory=list)

    def add(
        self,
        id: str,
        form: str,
        geometry: Iterable[float],
        style: str,
        layer: int,
        span: Span = ALWAYS,
        colour: int = -1,
        text: str = "",
        nodes: tuple[str, ...] = (),
    ) -> None:
        if span[0] <= span[1]:
            colour = int(colour) % len(PALETTE) if colour >= 0 else -1
            fields = id, form, tuple(map(round, geometry)), style, colour, layer, span, text, nodes
            self.marks.append(tuple.__new__(Mark, fields))  # Twice as quick as Mark(), and frames are little else.

    def text(
        self, id: str, at: Point, text: str, size: float, style: str, span: Span = ALWAYS, anchor: str = "middle"
    ) -> None:
        self.add(id, anchor, [*at, size], style, TEXTS, span, text=text)

    def outline(self, shape: Shape, style: str, span: Span = ALWAYS, colour: int = -1) -> None:
        self.add(f"node {shape.id}", *outline(shape), style, NODES, span, colour, shape.name, (shape.id,))

    def caption(self, shape: Shape, span: Span = ALWAYS, value_span: Span = ALWAYS) -> None:
        """A node's name, which moves up to make room while its value shows."""
        first, last = max(span[0], value_span[0]), min(span[1], value_span[1])
        x, y, size = shape.x, shape.y, shape.size
        if not shape.value or first > last:
            self.text(f"name {shape.id}", (x, y), shape.name, size, "name", span)
            return
        for alone in ((span[0], first - 1), (last + 1, span[1])):
            self.text(f"name {shape.id}", (x, y), shape.name, size, "name", alone)
        self.text(f"name {shape.id}", (x, y - size * 0.54), shape.name, size, "name", (first, last))
        self.text(f"value {shape.id}", (x, y + size * 0.54), shape.value, size * 0.9, "value", (first, last))

    def chip(
        self, id: str, at: Point, text: str, size: float, width: float, span: Span = ALWAYS, colour: int = -1
    ) -> None:
        """An arc that is written beside its node instead of drawn."""
        self.add(
            f"chip {id}", "rect", [at[0] - width / 2 - 2, at[1] - 8.5, width + 4, 17, 5], "chip", NODES, span, colour
        )
        self.text(f"chip text {id}", at, text, size, "value", span)

    def halo(self, shape: Shape, span: Span = ALWAYS) -> None:
        reach = shape.size * 0.7
        self.add(
            f"halo {shape.id}", "ellipse", [shape.x, shape.y, shape.rx + reach, shape.ry + reach], "halo", BOXES, span
        )

    def badge(self, shape: Shape, sign: str, span: Span = ALWAYS) -> None:
        """A small sign on a node's corner, so that its state does not depend on colour."""
        radius = shape.size * 0.5
        x, y = shape.x - shape.rx * 0.92, shape.y - shape.ry * 0.88
        self.add(f"badge {shape.id}", "ellipse", [x, y, radius, radius], "badge", TEXTS, span)
        self.text(f"sign {shape.id}", (x, y), sign, radius * 1.6, "inverse", span)

    def at(self, phase: int) -> list[Mark]:
        """The marks of one phase, from the back to the front."""
        return sorted((m for m in self.marks if m.span[0] <= phase <= m.span[1]), key=lambda mark: mark.layer)


class MarkCache:
    """Parts of pictures, kept by all that they depend on. Most of a step's picture is that of the step before."""

    def __init__(self) -> None:
        self._parts: dict[Hashable, list[Mark]] = {}

    def draw(self, scene: Scene, key: Hashable, part: Callable[..., object], *arguments: object) -> None:
        """Call `part`, which adds marks to `scene`, unless those of this `key` are known."""
        if (marks := self._parts.get(key)) is not None:
            scene.marks += marks
            return
        if len(self._parts) > _MOST_PARTS:
            self._parts.clear()
        before = len(scene.marks)
        part(*arguments)
        self._parts[key] = scene.marks[before:]
