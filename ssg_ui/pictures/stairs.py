"""The staircase: the columns of an order t, with value as height.

A dot is a random node. Its tread is the least value from there on, which in G[t] is its control
value. So each value interval is one tread, and the dot of a constrained node floats above its tread.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count

from flint import fmpq

from ssg_core.base.rationals import ONE, decimal, to_float
from ssg_core.games.arena import RANDOM

from .bands import Bands
from .columns import Column, Columns
from .ids import control_id
from .routing import arrow
from .scene import ARCS, BACKGROUND, BOXES, NEVER, NODES, Scene, Shape, Span
from .words import apart, distinct, text_width

__all__ = ["Axis", "draw_ghosts", "draw_stairs"]

_LOW, _HEIGHT, _TALL, _WIDEST = 144, 186, 280, 1_000
_TOP, _UNDER, _NAMES = 26, 23, 21
# The least heights that the eye tells apart: of one tread over another, and of a dot over its tread.
_RISE, _LIFT = 5, 15


@dataclass(frozen=True)
class Axis:
    """The values from the foot of the picture to its top, and the optimal ones, at which the stairs will end."""

    ticks: Sequence[fmpq]
    goal: Sequence[fmpq] = ()

    @classmethod
    def over(cls, low: fmpq, high: fmpq, goal: Sequence[fmpq] = ()) -> Axis:
        """Round ticks that take in `low` and `high`."""
        span = high - low if high > low else ONE
        power = len(str(span.p)) - len(str(span.q)) - 2
        steps = (digit * fmpq(10) ** each for each in count(power) for digit in (1, 2, 5))
        step = next(step for step in steps if ((low + span) / step).ceil() - (low / step).floor() <= 5)
        first, last = int((low / step).floor()), int(((low + span) / step).ceil())
        return cls([step * i for i in range(first, last + 1)], sorted(goal))

    def share(self, value: fmpq) -> float:
        """From 0 at the foot to 1 at the top."""
        return min(max(to_float((value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])), 0), 1)

    @cached_property
    def goal_shares(self) -> list[float]:
        return [self.share(value) for value in self.goal]


def draw_stairs(bands: Bands, layout: Columns, axis: Axis, hop: Span = NEVER, moved: Columns | None = None) -> Scene:
    """The stairs under `layout`. The pivot's arrow shows during `hop`, and one phase later the dots are `moved`."""
    stairs = _Stairs(bands, layout, axis)
    stairs.draw(hop, moved)
    return stairs.scene


def draw_ghosts(
    scene: Scene, axis: Axis, theirs: Callable[[str], fmpq | None], ours: Callable[[str], fmpq | None], label: str
) -> None:
    """Add hollow dots and grey treads to a staircase, where other values differ from its own."""
    columns = [mark for mark in scene.marks if mark.id.startswith("column ")]
    spans = {mark.nodes[0]: mark.span for mark in reversed(scene.marks) if mark.id.startswith("node ")}
    for column in columns:
        (id,), (left, _, width, *_) = column.nodes, column.geometry
        span = spans.get(id, NEVER)[0], column.span[1]
        for name in (control_id(id), id):
            if (value := theirs(name)) is None or (own := ours(name)) is None or value == own:
                continue
            x, y = left + width * 0.72, _level(axis.share(value), scene.height)
            if name != id:
                scene.add(f"ghost {name}", "line", [left + 3, y, left + width - 3, y], "ghost-line", ARCS, span)
                continue
            radius = 5 if len(columns) < 20 else 2
            scene.add(f"ghost {name}", "ellipse", [x, y, radius, radius], "ghost", NODES, span)
            if len(columns) <= 7:
                text = apart(value, own)[0]
                text = f"{label} {text}" if len(columns) <= 4 else text
                scene.text(f"ghost text {id}", (x + width * 0.06, y - 13), text, 13, "ghost-text", span)


def _level(share: float, height: float) -> float:
    return _TOP + (height - _NAMES - _UNDER - _TOP) * (1 - share)


class _Stairs:
    """Draws one staircase."""

    def __init__(self, bands: Bands, layout: Columns, axis: Axis) -> None:
        assert bands.value
        self.bands, self.column_nodes, self.layout, self.axis = bands, bands.column_nodes, layout, axis
        # Many columns leave G[t] flat, and the stairs take the height that it does not need.
        self.height = _LOW if bands.options.narrow else _TALL if self.column_nodes.dense else _HEIGHT
        self.scene = Scene(min(layout.width, _WIDEST), self.height, gutter=layout.gutter)
        self.order = bands.forcing.order
        solved = bands.solved
        self.worth = {
            r: solved.random_value(r) if solved else bands.value(self.column_nodes.random[r]) for r in self.order
        }
        # About how many pixels a column gets, which decides what there is room to write.
        self.pitch = (370 if bands.options.narrow else 800) / max(len(self.order), 1)
        self.radius = 7 if self.pitch > 40 else 5 if self.pitch > 18 else 3
        self.size = 15 if self.pitch > 80 else 13
        self.treads = self.find_treads()
        self.enlarged = False
        self.levels = self.find_levels()

    def find_treads(self) -> list[list[int]]:
        treads: list[list[int]] = []
        for r in reversed(self.order):
            if treads and self.worth[r] >= self.worth[treads[-1][0]]:
                treads[-1].append(r)
            else:
                treads.append([r])
        return [tread[::-1] for tread in reversed(treads)]

    def find_levels(self) -> list[float]:
        """The y of each tread. Where there is room, treads that would merge are pushed apart."""
        true = [self.y(self.axis.share(self.worth[tread[-1]])) for tread in self.treads]
        levels, rise = list(true), _RISE if len(self.order) <= 10 else 0
        for i in range(1, len(levels)):
            levels[i] = min(levels[i], levels[i - 1] - rise)
        levels = [max(y, _TOP - 6 + rise * (len(levels) - 1 - i)) for i, y in enumerate(levels)]
        self.enlarged = any(abs(y - exact) > 2 for y, exact in zip(levels, true, strict=True))
        return levels

    def y(self, share: float) -> float:
        return _level(share, self.height)

    def x(self, x: float, layout: Columns) -> float:
        return layout.gutter + (x - layout.gutter) * (self.scene.width - layout.gutter) / (layout.width - layout.gutter)

    def edges(self, column: Column) -> tuple[float, float]:
        return self.x(column.x - column.width / 2, self.layout), self.x(column.x + column.width / 2, self.layout)

    def draw(self, hop: Span, moved: Columns | None) -> None:
        bands, scene, cache, columns = self.bands, self.scene, self.column_nodes.cache, self.layout.columns
        after = (bands.span[1] + 1, bands.span[1] + 1) if moved else NEVER
        whole = bands.span[0], max(bands.span[1], after[1])
        edges = {r: self.edges(columns[r]) for r in self.order}
        cache.draw(scene, ("axis", whole, scene.width, scene.height, scene.gutter), self.backdrop, whole)
        if self.axis.goal:
            corners = [
                n
                for r, y in zip(self.order, map(self.y, self.axis.goal_shares), strict=True)
                for x in edges[r]
                for n in (x, y)
            ]
            scene.add("goal", "line", corners, "goal", ARCS, whole)
        texts = distinct(self.worth, 9) if self.pitch > 48 else {}
        timing = repr((bands.span, bands.values, bands.intervals, self.pitch, self.height, bool(bands.solved)))
        heights = {}
        for i, (tread, level) in enumerate(zip(self.treads, self.levels, strict=True)):
            last = tread[-1]
            part = last, edges[tread[0]][0], edges[last][1], round(level), i % 2
            cache.draw(scene, ("tread", timing, part), self.tread, *part)
            for r in tread:
                y = level
                if floats := self.worth[r] != self.worth[last]:
                    true = self.y(self.axis.share(self.worth[r]))
                    y = min(true, level - _LIFT * self.radius / 7)
                    self.enlarged |= true - y > 5
                heights[r] = y
                dot = (
                    r,
                    *edges[r],
                    round(y),
                    round(level) if floats else None,
                    (texts.get(r, "") if floats or r == last else ""),
                )
                cache.draw(scene, ("dot", timing, dot), self.dot, *dot)
        if bands.pivot is not None:
            self.hop(bands.pivot, edges, heights[bands.pivot], bands.during(hop))
        for r, column in moved.columns.items() if moved else ():
            self.marker(r, self.x(column.x, moved or self.layout), heights[r], False, after, after)
        if self.enlarged:
            # The stairs rise, so the top left is free unless a dot floats there, or they are high from the start.
            high = min(heights[r] for r in self.order[: int(190 / self.pitch) + 1]) < _TOP + 14
            at = (scene.width - 10, self.height - _NAMES - 7) if high else (scene.gutter + 8, 9)
            span = bands.during(bands.intervals)
            scene.text("enlarged", at, "small gaps enlarged", 11, "caption", span, "end" if high else "start")

    def backdrop(self, span: Span) -> None:
        scene = self.scene
        if scene.gutter > 40:
            scene.text("axis", (scene.gutter - 5, 9), "value", 14, "caption", span, "end")
        ticks = self.axis.ticks
        for i, tick in enumerate(ticks[:: 2 if self.height == _LOW and len(ticks) > 4 else 1]):
            y = self.y(self.axis.share(tick))
            scene.add(f"rule {i}", "line", [scene.gutter, y, scene.width - 6, y], "rule", BACKGROUND, span)
            scene.text(f"tick {i}", (scene.gutter - 5, y), decimal(tick, 5)[0], 13, "caption", span, "end")

    def tread(self, last: int, left: float, right: float, y: float, odd: int) -> None:
        """Neighbours differ in shade too, so that no difference is too small to see."""
        span, gap = self.bands.during(self.bands.intervals), 1.5 if self.radius > 3 else 0
        left, width = left + gap, right - left - 2 * gap
        self.scene.add(
            f"under {last}",
            "rect",
            [left, y, width, self.height - _NAMES - y, 0],
            "under-next" if odd else "under",
            BOXES,
            span,
        )
        self.scene.add(f"tread {last}", "rect", [left, y - 2, width, 4, 0], "tread", ARCS, span)

    def dot(self, r: int, left: float, right: float, y: float, tread: float | None, text: str) -> None:
        """`tread` is the y under a dot that floats."""
        scene, bands, x = self.scene, self.bands, (left + right) / 2
        id, shown = self.column_nodes.game.ids[self.column_nodes.random[r]], bands.during(bands.values)
        scene.add(
            f"column {id}",
            "rect",
            [left, 2, right - left, self.height - 4, 4],
            "target",
            BACKGROUND,
            bands.span,
            nodes=(id,),
        )
        if tread is not None:
            style = "arc" if not bands.solved else "stalk" if self.radius > 3 else "thread"
            scene.add(f"stalk {id}", "line", [x, tread, x, y], style, ARCS, bands.during(bands.intervals))
        for now, span in bands.phases(bands.intervals if tread is not None and bands.solved else NEVER):
            self.marker(r, x, y, now, span, shown)
        width = text_width(text, self.size)
        if text and tread is None:
            scene.text(f"worth {id}", (x, y + 16), text, self.size, "value", shown)
        elif text:
            beside = width + 12 < self.pitch * 0.62 and x - 13 - width > scene.gutter
            at, anchor = ((x - 13, y - 3), "end") if beside else ((x - 8, max(y - 17, 8)), "middle")
            at = at if beside else (max(at[0], scene.gutter + width / 2), at[1])
            scene.text(f"worth {id}", at, text, self.size, "label", shown, anchor)

    def marker(self, r: int, x: float, y: float, urgent: bool, span: Span, shown: Span) -> None:
        node, radius = self.column_nodes.random[r], 2 if self.radius == 3 and not urgent else self.radius
        id, name = self.column_nodes.game.ids[node], self.column_nodes.names(node, 12)
        style = ("badge" if urgent else "speck") if radius < 7 else "urgent-dot" if urgent else "dot"
        visible = max(span[0], shown[0]), min(span[1], shown[1])
        self.scene.add(
            f"node {id}",
            "ellipse",
            [x, y, radius, radius],
            style,
            NODES,
            visible,
            self.column_nodes.colours[r],
            name,
            (id,),
        )
        if self.pitch > 25:
            size = 16 if self.pitch > 80 else 13 if self.pitch > 40 else 11
            fitted = self.column_nodes.names(node, max(int(self.pitch / size / 0.6), 4))
            self.scene.text(f"name {id}", (x, self.height - 11), fitted, size, "name", span)

    def hop(self, pivot: int, edges: dict[int, tuple[float, float]], y: float, span: Span) -> None:
        """An arrow from the pivot's dot to the end of its tread."""
        i = next(i for i, tread in enumerate(self.treads) if pivot in tread)
        x, end = sum(edges[pivot]) / 2, edges[self.treads[i][-1]][1]
        landing = min(self.levels[i : i + 2]) - 4
        top = max(min(y - 22, landing - 34), -4)
        start = x + self.radius * min(self.scene.width / 800, 1.2), y - self.radius * 0.6
        dot = Shape("hop", RANDOM, "", size=16)
        curve = [start, (x + (end - x) * 0.35, top), (end, top), (end, landing)]
        arrow(self.scene, dot, dot, curve, "hop", span)
        if self.pitch <= 25:
            name = self.column_nodes.names(self.column_nodes.random[pivot], 12)
            at, text, anchor = (
                (x - 4, f"↑ {name}", "start") if x < self.scene.width / 2 else (x + 4, f"{name} ↑", "end")
            )
            self.scene.text("pivot", (at, self.height - 11), text, 14, "warning", span, anchor)
