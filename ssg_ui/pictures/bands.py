"""The picture of G[t], or of G with the same columns."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache

from flint import fmpq

from ssg_core.games.arena import MIN, RANDOM, SINK
from ssg_core.orders.forcing import Forcing
from ssg_core.orders.g_t import Controlled
from ssg_core.orders.theta import Pair

from .columns import Column, Columns
from .routing import Curve, Router, arrow, straight
from .scene import ALWAYS, BACKGROUND, BOXES, CHIP_HEIGHT, NEVER, Scene, Shape, Span
from .words import Names, chance, number, text_width

__all__ = ["Bands", "draw_bands"]

_MOST_EXITS = 16  # More arcs to the sinks would only be a grey fan, and the chips name them.


@dataclass(frozen=True)
class Bands:
    """What to draw of one order, and in which phases. It is G[t] if `controls`, and else G.

    `arcs` tells when the arc between two control nodes exists. Of those, the chain is drawn, and the
    `labelled` ones, which have a text and say whether they are cut. `gains` are players' better arcs.
    """

    forcing: Forcing
    names: Names
    controls: bool = False
    solved: Controlled | None = None
    value: Callable[[int], fmpq] | None = None
    span: Span = ALWAYS
    sets: Span = ALWAYS
    values: Span = ALWAYS
    intervals: Span = ALWAYS
    choosing: Span = NEVER
    pivot: int | None = None
    arcs: Callable[[Pair], Span] = lambda _: ALWAYS
    labelled: Mapping[Pair, tuple[str, bool]] = field(default_factory=dict)
    every_pair: bool = False
    moves: Mapping[int, int] = field(default_factory=dict)
    gains: Mapping[int, int] = field(default_factory=dict)
    opened: frozenset[int] = frozenset()
    pinned: int | None = None
    all_arcs: bool = False
    secret_sets: bool = False


def draw_bands(bands: Bands, scene: Scene | None = None) -> tuple[Scene, Columns]:
    """Add the picture to `scene`, or to a new one."""
    drawing = _Drawing(bands, scene)
    drawing.draw()
    return drawing.scene, drawing.layout


@cache
def _meet(*spans: Span) -> Span:
    return max(span[0] for span in spans), min(span[1] for span in spans)


@cache
def _split(span: Span, special: Span) -> list[tuple[bool, Span]]:
    (first, last), inside = span, _meet(span, special)
    if inside[0] > inside[1]:
        parts = [(False, span)]
    else:
        parts = [(False, (first, inside[0] - 1)), (True, inside), (False, (inside[1] + 1, last))]
    return [(now, part) for now, part in parts if part[0] <= part[1]]


class _Drawing:
    def __init__(self, bands: Bands, scene: Scene | None) -> None:
        self.bands, self.game = bands, bands.forcing.game.game
        layout = self.layout = Columns(
            bands.forcing, bands.names, self.value_text, bands.controls, bands.opened, bands.pinned, bands.all_arcs
        )
        if bands.secret_sets:
            layout.hide_sets()
        self.scene = scene or Scene(0, 0)
        self.scene.width = max(self.scene.width, layout.width)
        self.scene.height = max(self.scene.height, layout.height)
        self.columns = list(layout.columns.values())
        extra = [shape for c in self.columns for shape in (c.control, c.folded) if shape]
        self.router = Router(layout.width, layout.height, [*layout.shapes.values(), *extra])
        self.constrained = set(bands.solved.constrained) if bands.solved and bands.controls else set()

    def value_text(self, node: int, control: bool, dense: bool) -> str:
        bands = self.bands
        if bands.value is None:
            return ""
        r = int(bands.forcing.owner[node])
        value = bands.solved.control_value(r) if control and bands.solved else bands.value(node)
        return number(value, 5, 2) if dense else number(value, 9)

    def during(self, *spans: Span) -> Span:
        return _meet(self.bands.span, *spans)

    def phases(self, special: Span, within: Span = ALWAYS) -> list[tuple[bool, Span]]:
        """The phases of `within`, split into those of `special` and the others."""
        return _split(self.during(within), special)

    def draw(self) -> None:
        self.backdrop()
        for column in self.columns:
            self.column(column)
        if self.bands.controls:
            self.control_arcs()
        self.player_arcs()
        self.random_arcs()
        if self.bands.pivot is not None and self.scene.focus is None:
            self.scene.focus = self.layout.columns[self.bands.pivot].x

    def backdrop(self) -> None:
        scene, layout, span = self.scene, self.layout, self.bands.span
        for i, (name, top, bottom) in enumerate(layout.bands):
            if i % 2:
                scene.add(f"band {name}", "rect", [0, top, layout.width, bottom - top, 8], "band", BACKGROUND, span)
            lines = [name]
            if name == "sinks" and (
                unseen := self.game.count(SINK) - sum(s.kind == SINK for s in layout.shapes.values())
            ):
                lines.append(f"+{unseen:,} more")
            elif name == "players" and layout.folds:
                lines.append("× how many")
            elif name == "random" and layout.chips:
                lines.append("→ leads to")
            for row, line in enumerate(lines):
                y = min((top + bottom) / 2, layout.players_y) + 16 * row
                scene.text(f"band name {name} {row}", (8, y), line, 12 if row else 15, "caption", span, "start")
                self.router.reserve((36, y), line, 15)
        for shape in layout.shapes.values():
            if shape.kind == SINK:
                scene.outline(shape, "sink", span)
                scene.caption(shape, span)
        for interval in self.bands.solved.intervals if self.bands.solved and self.bands.controls else ():
            first, last = (layout.columns[r] for r in (interval[0], interval[-1]))
            pad = 3.5 if layout.dense else 13
            left, right = first.x - first.entry.rx - pad, last.x + last.entry.rx + pad
            reach = first.entry.ry + layout.size * 0.65
            box = [left, first.entry.y - reach, right - left, 2 * reach + 2, 7 if layout.dense else 14]
            scene.add(f"interval {interval[-1]}", "rect", box, "interval", BOXES, self.during(self.bands.intervals))

    def column(self, column: Column) -> None:
        scene, bands, r = self.scene, self.bands, column.r
        scene.outline(column.random, "node", bands.span, r)
        scene.caption(column.random, bands.span, bands.values)
        if control := column.control:
            urgent = bands.intervals if r in self.constrained else NEVER
            for now, span in self.phases(urgent):
                scene.outline(control, "urgent" if now else "node", span, r)
            scene.caption(control, bands.span, bands.values)
            scene.badge(control, "!", self.during(urgent))
        if r == bands.pivot:
            scene.halo(column.random, self.during(bands.choosing))
        self.forcing_set(column)
        size = 12 if self.layout.dense else 13
        for i, chip in enumerate(reversed(column.chips)):
            y = column.random.y - column.random.ry - 13 - i * CHIP_HEIGHT
            width = max(text_width(each.text, size) for each in column.chips)
            for now, span in self.phases(bands.sets):
                scene.chip(f"{r} {i}", (column.x, y), chip.text, size, width, span, chip.colour if now else -1)

    def forcing_set(self, column: Column) -> None:
        scene, bands, layout = self.scene, self.bands, self.layout
        shapes = [shape for row in column.rows for shape in row]
        for shape in shapes:
            for now, span in self.phases(bands.sets):
                scene.outline(shape, "node" if now else "plain", span, column.r if now else -1)
            scene.caption(shape, bands.span)
        if not shapes or (layout.dense and shapes == [column.folded]):
            return
        caption = "" if layout.dense else f"set of {column.random.name}"
        pad = 4 if layout.dense else 9
        half = max(max(abs(s.x - column.x) + s.rx for s in shapes) + pad, text_width(caption, 13) / 2 + 4)
        half = min(half, column.width / 2 - 1)
        top, bottom = (
            shapes[0].y - shapes[0].ry - pad - 2,
            shapes[-1].y + shapes[-1].ry + pad + (17 if caption else 2),
        )
        span = self.during(bands.sets)
        scene.add(
            f"set {column.r}", "rect", [column.x - half, top, 2 * half, bottom - top, 10], "set", BOXES, span, column.r
        )
        if caption:
            scene.text(f"set name {column.r}", (column.x, bottom - 11), caption, 13, "caption", span)
            self.router.reserve((column.x, bottom - 11), caption, 13)

    def control_arcs(self) -> None:
        scene, bands, columns = self.scene, self.bands, self.columns
        solved, drawn = bands.values if bands.solved else NEVER, []
        for i, column in enumerate(columns):
            curve = self.router.occupy(straight(column.entry, column.random))
            for now, span in self.phases(solved):
                style = "arc" if not now else "faint" if column.r in self.constrained else "taken"
                arrow(scene, column.entry, column.random, curve, style, span)
            for distance, later in enumerate(columns[i + 1 :], 1):
                pair = column.r, later.r
                if distance == 1 or bands.every_pair or pair in bands.labelled:
                    drawn.append((distance, pair, self.control_arc(column, later, distance, solved)))
        for distance, pair, curve in sorted(drawn):
            if pair in bands.labelled:
                self.label_cut(pair, curve, distance)

    def control_arc(self, column: Column, later: Column, distance: int, solved: Span) -> Curve:
        scene, bands, size = self.scene, self.bands, self.layout.size
        tail, head, pair = column.entry, later.entry, (column.r, later.r)
        exists = bands.arcs(pair)
        if distance == 1:
            curve: Curve = straight(tail, head)
            for now, span in self.phases(solved, exists):
                style = "arc" if not now else "taken" if column.r in self.constrained else "faint"
                arrow(scene, tail, head, curve, style, span)
        else:
            # Over the row, and higher the further it goes, so that the arcs nest.
            top = tail.y - tail.ry - size * (1.2 + 2.1 * (1 - 0.7 ** (distance - 1)))
            feet = ((tail.x + tail.rx * 0.55, tail.y - tail.ry + 3), (head.x - head.rx * 0.55, head.y - head.ry + 2))
            curve = [feet[0], (feet[0][0] + size * 1.4, top), (feet[1][0] - size * 1.4, top), feet[1]]
            for now, span in self.phases(bands.choosing if pair in bands.labelled else NEVER, exists):
                if now or bands.every_pair:
                    arrow(
                        scene,
                        tail,
                        head,
                        curve,
                        "cut" if now and bands.labelled[pair][1] else "arc" if now else "faint",
                        span,
                    )
        self.router.occupy(curve)
        if distance == 1 and pair in bands.labelled and bands.labelled[pair][1]:
            arrow(scene, tail, head, curve, "cut", self.during(bands.choosing, (exists[1] + 1, ALWAYS[1])))
        return curve

    def label_cut(self, pair: Pair, curve: Curve, distance: int) -> None:
        (text, cut), size = self.bands.labelled[pair], self.layout.size - 1
        if distance == 1:
            (left, y), (right, _) = curve[0], curve[-1]
            fits = right - left > text_width(text, size)
            spot = (left + right) / 2, y - (15 if fits else self.layout.columns[pair[0]].entry.ry + 18)
            self.router.reserve(spot, text, size)
        else:
            spot = self.router.place(curve, text, size)
        self.scene.text(
            f"cut {pair}", spot, text, size, "warning" if cut else "label", self.during(self.bands.choosing)
        )

    def player_arcs(self) -> None:
        scene, bands, layout, arena = self.scene, self.bands, self.layout, self.game.arena
        for column in self.columns:
            if column.folded and len(column.rows) == 1:
                curve = straight(column.folded, column.entry)
                arrow(scene, column.folded, column.entry, curve, "chosen", self.during(bands.sets), column.r)
        arcs = {}
        for node, shape in layout.shapes.items():
            if shape.kind <= MIN:
                move = bands.moves.get(node, bands.forcing.choice[node])
                for to in [*arena.successors(node)[:12], int(move)]:
                    if head := layout.stand_in(to):
                        arcs[shape.id, head.id] = to != move, node, to, head
        for other, node, to, head in sorted(arcs.values(), key=lambda arc: arc[0]):
            tail, colour = layout.shapes[node], int(bands.forcing.owner[node])
            if other and (layout.folds or layout.dense) and node != bands.pinned and not bands.all_arcs:
                continue
            curve = self.router.route(tail, head)
            for now, span in self.phases(bands.sets):
                style = "arc" if not now else "faint" if other else "chosen"
                if now and bands.gains.get(node) == to:
                    for gains, part in self.phases(bands.choosing, span):
                        arrow(scene, tail, head, curve, "cut" if gains else style, part)
                else:
                    arrow(scene, tail, head, curve, style, span, colour)

    def random_arcs(self) -> None:
        scene, layout, span = self.scene, self.layout, self.bands.span
        labels, exits = [], sum(chip.colour < 0 for column in self.columns for chip in column.chips)
        for column in self.columns:
            tail, node = column.random, int(self.bands.forcing.game.random[column.r])
            merged: dict[str, tuple[Shape, fmpq]] = {}
            for to, p in self.game.arena.distribution(node)[:40]:
                if head := layout.stand_in(to):
                    merged[head.id] = head, p + merged[head.id][1] if head.id in merged else p
            for head, p in merged.values():
                if not layout.chips:
                    curve = self.router.route(tail, head)
                    arrow(scene, tail, head, curve, "faint" if layout.dense else "arc", span)
                    labels += [(tail, head, curve, chance(p))] * (not layout.dense)
                elif head.kind == SINK and exits <= _MOST_EXITS:
                    top = tail.y - tail.ry - 4 - len(column.chips) * CHIP_HEIGHT
                    start = replace(tail, kind=RANDOM, y=top)
                    start.rx = start.ry = 0.5
                    arrow(scene, tail, head, straight(start, head), "faint", span)
        for tail, head, curve, text in labels:
            scene.text(f"chance {tail.id}\0{head.id}", self.router.place(curve, text, 15), text, 15, "label", span)
