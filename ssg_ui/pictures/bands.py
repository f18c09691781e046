"""The picture of G[t], or of G with the same columns."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from flint import fmpq

from ssg_core.games.arena import RANDOM, SINK, is_player
from ssg_core.orders.forcing import Forcing
from ssg_core.orders.g_t import Controlled
from ssg_core.orders.theta import Pair

from .columns import Column, ColumnNodes, Columns, LayoutOptions
from .routing import Curve, Router, arrow, straight
from .scene import ALWAYS, BACKGROUND, BOXES, CHIP_HEIGHT, NEVER, Scene, Shape, Span, meet, split
from .words import chance, number, text_width

__all__ = ["Bands", "draw_bands"]


@dataclass(frozen=True)
class Bands:
    """What to draw of one order, and in which phases. It is G[t] if `controls`, and else G.

    `arcs` tells when the arc between two control nodes exists. Of those, the chain is drawn, and the
    `labelled` ones, which have a text and say whether they are cut. `gains` are players' better arcs.
    Without `chance` the arcs of the random nodes and the sinks are left out, as no forcing set depends on them.
    """

    column_nodes: ColumnNodes
    forcing: Forcing
    options: LayoutOptions = field(default_factory=LayoutOptions)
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
    moves: Mapping[int, int] = field(default_factory=dict)
    gains: Mapping[int, int] = field(default_factory=dict)
    hidden_values: bool = False
    secret_sets: bool = False
    chance: bool = True

    def during(self, *spans: Span) -> Span:
        return meet(self.span, *spans)

    def phases(self, special: Span, within: Span = ALWAYS) -> list[tuple[bool, Span]]:
        """The phases of `within`, split into those of `special` and the others."""
        return split(self.during(within), special)

    def move(self, node: int) -> int:
        return self.moves.get(node, int(self.forcing.choice[node]))


def draw_bands(bands: Bands, scene: Scene) -> Columns:
    """Add the picture to `scene`."""
    drawing = _Drawing(bands, scene)
    drawing.draw()
    return drawing.layout


class _Drawing:
    """Adds the marks of one picture to a scene, at the places that `Columns` gives."""

    def __init__(self, bands: Bands, scene: Scene) -> None:
        self.bands, self.column_nodes, self.game, self.scene = bands, bands.column_nodes, bands.column_nodes.game, scene
        layout = self.layout = Columns(
            bands.column_nodes, bands.forcing, *self.value_texts(), bands.controls, bands.options
        )
        if bands.secret_sets:
            layout.hide_sets()
        scene.width, scene.height = max(scene.width, layout.width), max(scene.height, layout.height)
        scene.gutter = layout.gutter
        self.columns = list(layout.columns.values())
        self.constrained = set(bands.solved.constrained) if bands.solved and bands.controls else set()
        self.solved = bands.values if bands.solved else NEVER
        timing = bands.span, bands.sets, bands.values, bands.intervals, bands.choosing, self.solved
        self.setting = repr((timing, bands.controls, layout.chips))  # A text is hashed only once.
        self.drawn: list[Curve] = []

    @cached_property
    def router(self) -> Router:
        """Made only if an arc has to find its way, as a wide picture's grid is dear."""
        layout, columns = self.layout, self.columns
        extra = [shape for column in columns for shape in (column.control, column.folded) if shape]
        router = Router(layout.width, layout.height, [*layout.shapes.values(), *extra])
        router.area((0, layout.height / 2), layout.gutter - 10, layout.height)[...] += 20
        for column, later in zip(columns, [*columns[1:], None], strict=False):
            if column.control:
                router.occupy(straight(column.entry, column.random))
            if column.control and later:
                router.occupy(straight(column.entry, later.entry))
            if column.rows and not self.column_nodes.dense:
                last = column.rows[-1][0]
                router.reserve((column.x, last.y + last.ry + 15), f"set of {column.random.name}", 13)
        for curve in self.drawn:
            router.occupy(curve)
        return router

    def value_texts(self) -> tuple[list[str], list[str]]:
        """What is written on each random node, and on its control node."""
        bands, column_nodes, solved = self.bands, self.column_nodes, self.bands.solved
        if bands.value is None or bands.hidden_values:
            return [""] * column_nodes.k, [""] * column_nodes.k
        values = map(solved.random_value, range(column_nodes.k)) if solved else map(bands.value, column_nodes.random)
        own = [number(value, 5, 2) if column_nodes.dense else number(value, 9) for value in values]
        return own, [own[solved.interval_of[r][-1]] for r in range(column_nodes.k)] if solved else own

    def once(self, part: Callable[..., object], depends: Hashable, *arguments: object) -> None:
        self.column_nodes.cache.draw(self.scene, (part.__name__, self.setting, depends), part, *arguments)

    def draw(self) -> None:
        bands, layout = self.bands, self.layout
        self.once(self.backdrop, (bands.chance, layout.width, layout.height, layout.gutter))
        self.intervals()
        for column, later in zip(self.columns, [*self.columns[1:], None], strict=False):
            r, x, entry = column.r, column.x, column.entry
            state = r in self.constrained, r == bands.pivot
            self.once(self.captions, (r, x, column.random.value, entry.value), column)
            self.once(self.column, (r, x, column.random.rx, entry.rx, state), column)
            if bands.chance:
                self.once(self.chips, (r, x, column.random.rx, column.chips), column)
            if column.rows:
                places = tuple([(shape.id, shape.name, shape.x, shape.y) for row in column.rows for shape in row])
                self.once(self.forcing_set, (r, x, column.width, places), column)
            if bands.controls and later:
                exists = bands.arcs((r, later.r))
                ends = r, x, entry.rx, later.r, later.x, later.entry.rx
                self.once(self.slide, (ends, state[0], exists), column, later, exists)
        if bands.controls:
            self.far_slides()
        self.player_arcs()
        if bands.chance:
            self.random_arcs()
        if bands.pivot is not None:
            self.scene.focus = f"node {layout.columns[bands.pivot].random.id}"

    def backdrop(self) -> None:
        scene, layout, column_nodes, span = self.scene, self.layout, self.column_nodes, self.bands.span
        notes = {
            "sinks": (f"+{column_nodes.unseen_sinks:,} more" if column_nodes.unseen_sinks else ""),
            "random": "→ leads to" if layout.chips else "",
            "players": "× how many" if column_nodes.folds else "",
        }
        for i, (name, top, bottom) in enumerate(layout.bands):
            if i % 2:
                scene.add(f"band {name}", "rect", [0, top, layout.width, bottom - top, 8], "band", BACKGROUND, span)
            for row, line in enumerate([name, notes.get(name)]):
                if line and not self.bands.options.narrow and (self.bands.chance or (i and not row)):
                    y = min((top + bottom) / 2, layout.players_y) + 15 * row
                    scene.text(f"band name {name} {row}", (6, y), line, 11 if row else 15, "caption", span, "start")
        for sink in column_nodes.sinks if self.bands.chance else ():
            scene.outline(layout.shapes[sink], "sink", span)
            scene.caption(layout.shapes[sink], span)

    def intervals(self) -> None:
        bands, layout, dense = self.bands, self.layout, self.column_nodes.dense
        pad, span = 3.5 if dense else 12, bands.during(bands.intervals)
        for interval in bands.solved.intervals if bands.solved and bands.controls else ():
            first, last = layout.columns[interval[0]].entry, layout.columns[interval[-1]].entry
            left, right, reach = (
                first.x - first.rx - pad,
                last.x + last.rx + pad,
                first.ry + self.column_nodes.size * 0.55,
            )
            box = [left, first.y - reach, right - left, 2 * reach + 2, 7 if dense else 14]
            self.scene.add(f"interval {interval[-1]}", "rect", box, "interval", BOXES, span)

    def captions(self, column: Column) -> None:
        for shape in filter(None, (column.random, column.control)):
            self.scene.caption(shape, self.bands.span, self.bands.values)

    def column(self, column: Column) -> None:
        scene, bands, r, colour = self.scene, self.bands, column.r, self.column_nodes.colours[column.r]
        scene.outline(column.random, "node", bands.span, colour)
        if control := column.control:
            urgent = bands.intervals if r in self.constrained else NEVER
            for now, span in bands.phases(urgent):
                scene.outline(control, "urgent" if now else "node", span, colour)
            scene.badge(control, "!", bands.during(urgent))
            for now, span in bands.phases(self.solved):
                style = "arc" if not now else "faint" if r in self.constrained else "taken"
                arrow(scene, control, column.random, straight(control, column.random), style, span)
        if r == bands.pivot:
            scene.halo(column.random, bands.during(bands.choosing))

    def chips(self, column: Column) -> None:
        size = 12 if self.column_nodes.dense else 13
        width = max((text_width(chip.text, size) for chip in column.chips), default=0)
        for i, chip in enumerate(reversed(column.chips)):
            at = column.x, column.random.y - column.random.ry - 12 - i * CHIP_HEIGHT
            for now, span in self.bands.phases(self.bands.sets):
                self.scene.chip(f"{column.r} {i}", at, chip.text, size, width, span, chip.colour if now else -1)

    def forcing_set(self, column: Column) -> None:
        scene, bands, dense, colour = (
            self.scene,
            self.bands,
            self.column_nodes.dense,
            self.column_nodes.colours[column.r],
        )
        shapes, sets = [shape for row in column.rows for shape in row], bands.during(bands.sets)
        for shape in shapes:
            for now, span in bands.phases(bands.sets):
                scene.outline(shape, "node" if now else "plain", span, colour if now else -1)
            scene.caption(shape, bands.span)
        if column.folded and len(shapes) == 1:
            arrow(scene, column.folded, column.entry, straight(column.folded, column.entry), "chosen", sets, colour)
        if dense and len(shapes) == 1:
            return
        caption, pad = ("", 4) if dense else (f"set of {column.random.name}", 7)
        half = max(max(abs(s.x - column.x) + s.rx for s in shapes) + pad, text_width(caption, 13) / 2 + 4)
        half = min(half, column.width / 2 - 1)
        top, bottom = shapes[0].y - shapes[0].ry - pad - 2, shapes[-1].y + shapes[-1].ry + pad + (18 if caption else 3)
        scene.add(
            f"set {column.r}", "rect", [column.x - half, top, 2 * half, bottom - top, 10], "set", BOXES, sets, colour
        )
        if caption:
            scene.text(f"set name {column.r}", (column.x, bottom - 10), caption, 13, "caption", sets)

    def slide(self, column: Column, later: Column, exists: Span) -> None:
        for now, span in self.bands.phases(self.solved, exists):
            style = "arc" if not now else "taken" if column.r in self.constrained else "faint"
            arrow(self.scene, column.entry, later.entry, straight(column.entry, later.entry), style, span)

    def far_slides(self) -> None:
        """The arcs that skip a column, where they matter, and the labels of those that Θ cuts."""
        bands, layout, size = self.bands, self.layout, self.column_nodes.size
        order, pairs = bands.forcing.order, list(bands.labelled)
        if bands.options.all_arcs:
            pairs += [(r, s) for i, r in enumerate(order) for s in order[i + 2 :] if (r, s) not in bands.labelled]
        for distance, pair in sorted((order.index(s) - order.index(r), (r, s)) for r, s in pairs):
            tail, head = (layout.columns[r].entry for r in pair)
            text, cut = bands.labelled.get(pair, ("", False))
            if distance == 1:
                curve = straight(tail, head)
                if cut:
                    gone = bands.arcs(pair)[1] + 1, ALWAYS[1]
                    arrow(self.scene, tail, head, curve, "cut", bands.during(bands.choosing, gone))
            else:
                # Over the row, and higher the further it goes, so that the arcs nest.
                top = tail.y - tail.ry - size * (1.2 + 2.1 * (1 - 0.7 ** (distance - 1)))
                feet = (tail.x + tail.rx * 0.55, tail.y - tail.ry + 3), (head.x - head.rx * 0.55, head.y - head.ry + 2)
                curve = [feet[0], (feet[0][0] + size * 1.4, top), (feet[1][0] - size * 1.4, top), feet[1]]
                for now, span in bands.phases(bands.choosing if text else NEVER):
                    style = "faint" if not now else "cut" if cut else "arc"
                    if now or bands.options.all_arcs:
                        arrow(self.scene, tail, head, curve, style, span if now else meet(span, bands.arcs(pair)))
                self.drawn.append(curve)
            if text:
                self.label_cut(pair, curve, distance)

    def label_cut(self, pair: Pair, curve: Curve, distance: int) -> None:
        (text, cut), size = self.bands.labelled[pair], self.column_nodes.size - 1
        (left, y), (right, _), tail = curve[0], curve[-1], self.layout.columns[pair[0]].entry
        if distance > 1 and not self.column_nodes.dense:
            spot = self.router.place(self.router.occupy(curve), text, size)
        else:
            fits = distance == 1 and right - left > text_width(text, size)
            x = (left + right) / 2 if distance == 1 else tail.x + self.layout.columns[pair[0]].width / 2
            spot = x, y - 15 if fits else tail.y - tail.ry - size * (1.4 if distance == 1 else 2.3)
            if not self.column_nodes.dense:
                self.router.reserve(spot, text, size)
        style = "warning" if cut else "label"
        self.scene.text(f"cut {pair}", spot, text, size, style, self.bands.during(self.bands.choosing))

    def player_arcs(self) -> None:
        bands, layout, arena = self.bands, self.layout, self.game.arena
        terse = (self.column_nodes.folds or self.column_nodes.dense) and not bands.options.all_arcs
        arcs = {}
        for node, shape in layout.shapes.items():
            if is_player(shape.kind):
                move = bands.move(node)
                every = not terse or node == bands.options.pinned
                for to in [*(arena.successors(node)[:12] if every else ()), move]:
                    if head := layout.stand_in(to):
                        arcs[shape.id, head.id] = to != move, node, to, head
        for other, node, to, head in sorted(arcs.values(), key=lambda arc: arc[0]):
            tail, colour = layout.shapes[node], self.column_nodes.colours[bands.forcing.owner[node]]
            gains = bands.gains.get(node) == to
            # Among many arcs, those not taken go once they have explained the forcing sets.
            passing = other and layout.chips and not gains and node != bands.options.pinned
            look = (
                "faint" if other else "chosen",
                colour,
                gains,
                bands.during((0, bands.sets[0]) if passing else ALWAYS),
            )
            if look[-1][0] > look[-1][1]:
                continue
            if terse and tail.x == head.x:
                ends = tail.id, tail.x, tail.y, head.id, head.y
                self.once(self.stacked_arc, (ends, look), tail, head, look)
            else:
                self.player_arc(tail, head, self.router.route(tail, head), *look)

    def stacked_arc(self, tail: Shape, head: Shape, look: tuple[str, int, bool, Span]) -> None:
        """An arc within a column: straight to a neighbour, and else round the node between."""
        curve = straight(tail, head)
        if abs(tail.y - head.y) > 1.8 * self.layout.row_height:
            out = tail.x + tail.rx + 14
            curve = [
                (tail.x + tail.rx, tail.y),
                (out, tail.y - 20),
                (out, head.y + 45),
                head.edge_towards((out, head.y + 45)),
            ]
        self.player_arc(tail, head, curve, *look)

    def player_arc(
        self, tail: Shape, head: Shape, curve: Curve, style: str, colour: int, gains: bool, shown: Span
    ) -> None:
        bands = self.bands
        for now, span in bands.phases(bands.sets, shown):
            for better, part in bands.phases(bands.choosing if now and gains else NEVER, span):
                arrow(self.scene, tail, head, curve, "cut" if better else style if now else "arc", part, colour)

    def random_arcs(self) -> None:
        scene, layout, span, dense = self.scene, self.layout, self.bands.span, self.column_nodes.dense
        if (
            layout.chips and self.column_nodes.k > 4
        ):  # The arcs to the sinks would only be a grey fan, and the chips name them.
            return
        labels = []
        for column in self.columns:
            tail = column.random
            merged: dict[str, tuple[Shape, fmpq]] = {}
            for to, p in self.column_nodes.rows[column.r][:40]:
                if (not layout.chips or to in self.column_nodes.sinks) and (head := layout.stand_in(to)):
                    merged[head.id] = head, p + merged[head.id][1] if head.id in merged else p
            for head, p in merged.values():
                if not layout.chips:
                    curve = self.router.route(tail, head, 4 if head.kind == SINK else 1)
                    arrow(scene, tail, head, curve, "faint" if dense else "arc", span)
                    labels += [(tail, head, curve, chance(p))] if not dense else []
                else:
                    start = replace(tail, kind=RANDOM, y=tail.y - tail.ry - 4 - len(column.chips) * CHIP_HEIGHT)
                    start.rx = start.ry = 0.5
                    arrow(scene, tail, head, straight(start, head), "faint", span)
        for tail, head, curve, text in labels:
            scene.text(f"chance {tail.id}\0{head.id}", self.router.place(curve, text, 15), text, 15, "on-arc", span)
