"""Where the nodes of G[t] go: four bands, and one column for each random node, in the order t."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from ssg_core.games.arena import MIN, RANDOM, SINK, is_player
from ssg_core.orders.canonical import CanonicalGame
from ssg_core.orders.forcing import Forcing

from .ids import control_id, set_id
from .names import Names
from .scene import CHIP_HEIGHT, FOLDED, MarkCache, Shape
from .words import chance, number, text_width

__all__ = ["Chip", "Column", "ColumnNodes", "Columns", "LayoutOptions"]

_MOST_PLAYERS, _MOST_OPENED, _MOST_CHIPS, _MOST_SINKS = 26, 24, 4, 12
_NEVER_FOLDED = 2
# Width to height, of the room that the player has for the picture.
_ASPECT, _NARROW_ASPECT = 2.25, 1.27


class ColumnNodes:
    """What all the pictures of one canonical game have in common, whatever the order."""

    def __init__(self, canonical: CanonicalGame) -> None:
        self.game, self.k = canonical.game, canonical.k
        arena = self.game.arena
        self.names, self.cache = Names(self.game, canonical.original), MarkCache()
        self.chips = lru_cache(2_000)(self._chips)
        self.random: list[int] = canonical.random.tolist()
        self.rows = [arena.distribution(node) for node in self.random]
        self.colours = [self.names.colour(node) for node in self.random]
        self.sinks = sorted(arena.nodes(SINK)[:_MOST_SINKS].tolist(), key=arena.sink_value)
        self.unseen_sinks = self.game.count(SINK) - len(self.sinks)
        self.players = len(self.game) - self.k - self.game.count(SINK)
        self.folds, self.dense = self.players > _MOST_PLAYERS, self.k > 11
        self.size = 13 if self.dense else 16 if self.k > 4 else 18
        self.one_row = self.players <= 2 and not self.dense
        self.crowded = self.k > 4 or self.players > 6 or sum(map(len, self.rows)) > 12
        # Many columns leave room for any chip, or else each change of one would shift all those to its right.
        chips = (text_width(f"→{self.names(node, 6)}", 12) + 8 for node in self.random)
        self.pitch = max(56, *chips) if self.dense else 88

    def _chips(self, r: int, controls: bool, *owners: int) -> tuple[Chip, ...]:
        """`owners` are the forcing sets to which the arcs of r lead."""
        names, kind = self.names, self.game.arena.kind
        row, chips, terse = self.rows[r], [], self.k > 13
        for (to, p), s in zip(row[: _MOST_CHIPS - (len(row) > _MOST_CHIPS)], owners, strict=False):
            if s < 0:
                name = names(to, 6 if self.dense else 9)
            elif terse and (self.folds or kind[to] == RANDOM):
                name = names(self.random[s], 6)
            elif kind[to] == RANDOM and controls:
                name = names.control(to, 7)
            else:
                name = names(to, 9)
            text = f"→{name}" if terse else f"{chance(p, 5)}→{name}" if self.dense else f"{chance(p, 7)} → {name}"
            chips.append(Chip(text, self.colours[s] if s >= 0 else -1))
        return (*chips, Chip(f"+{len(row) - len(chips)}", -1)) if len(row) > len(chips) else tuple(chips)


@dataclass(frozen=True)
class LayoutOptions:
    """What the user asks of the layout: sets to unfold, a node to show whatever is folded, a phone's width.

    A picture that is not `stretched` to the player's proportions has a phone's, and still labels its bands.
    """

    opened: frozenset[int] = frozenset()
    pinned: int | None = None
    all_arcs: bool = False
    narrow: bool = False
    stretched: bool = True


class Chip(NamedTuple):
    """An arc of a random node, written above it, where a drawn one would cross the whole picture."""

    text: str
    colour: int


@dataclass(slots=True)
class Column:
    """The random node `r`, its control node and its forcing set."""

    r: int
    random: Shape
    control: Shape | None
    size: int
    chips: tuple[Chip, ...] = ()
    rows: list[list[Shape]] = field(default_factory=list)
    folded: Shape | None = None
    x: float = 0
    width: float = 0

    @property
    def entry(self) -> Shape:
        """Where the arcs into the random node end."""
        return self.control or self.random


class Columns:
    """The shapes of one order, placed. `own` and `paid` are written on the random nodes and on their controls."""

    def __init__(
        self,
        column_nodes: ColumnNodes,
        forcing: Forcing,
        own: Sequence[str],
        paid: Sequence[str],
        controls: bool,
        options: LayoutOptions,
    ) -> None:
        self.column_nodes, self.forcing, self.options, self.game = column_nodes, forcing, options, column_nodes.game
        self.chips = column_nodes.crowded and not options.all_arcs
        self.gutter = 30 if options.narrow else 68
        self.shapes: dict[int, Shape] = {}
        self.columns: dict[int, Column] = {}
        names, size, sizes = column_nodes.names, column_nodes.size, forcing.sizes()
        owner = forcing.owner.data  # Quicker to index than the array.
        longest, room = (7, "≈.00") if column_nodes.dense else (12, "0.000")
        for r in forcing.order:
            node = column_nodes.random[r]
            id = self.game.ids[node]
            self.shapes[node] = Shape(id, RANDOM, names(node, longest), own[r], size, room=room)
            control = None
            if controls:
                name = names.control(node, longest)
                name = "c" if column_nodes.dense and text_width(name, size) > 32 else name
                control = Shape(control_id(id), MIN, name, paid[r], size, room=room)
            column = self.columns[r] = Column(r, self.shapes[node], control, sizes[r])
            if column.size:
                self._fill(column)
            if self.chips:
                column.chips = column_nodes.chips(
                    r, controls, *[owner[to] for to, _ in column_nodes.rows[r][:_MOST_CHIPS]]
                )
        self._stack(controls)
        self._spread()

    def stand_in(self, node: int) -> Shape | None:
        """The shape at which an arc into `node` ends."""
        kind = self.game.arena.kind[node]
        if kind == SINK:
            return self.shapes.get(node)
        column = self.columns[int(self.forcing.owner[node])]
        return column.entry if kind == RANDOM else self.shapes.get(node, column.folded)

    def _layers(self, r: int, most: int) -> list[list[int]]:
        """A forcing set as the tree of its strategies, nearest nodes first."""
        choice, arena = self.forcing.choice, self.game.arena
        layers = [[self.column_nodes.random[r]]]
        while layer := [v for node in layers[-1] for v in arena.predecessors(node) if choice[v] == node][:most]:
            layers.append(layer)
            most -= len(layer)
        return layers[1:]

    def _fill(self, column: Column) -> None:
        """Give shapes to the players of the column's forcing set, as far as it is unfolded."""
        column_nodes, kind, pinned, r = self.column_nodes, self.game.arena.kind, self.options.pinned, column.r
        opened = not column_nodes.folds or column.size <= _NEVER_FOLDED or r in self.options.opened
        layers = (
            self._layers(r, min(column.size, _MOST_OPENED if column_nodes.folds else _MOST_PLAYERS)) if opened else []
        )
        shown = [node for layer in layers for node in layer]
        if pinned is not None and pinned not in shown and is_player(kind[pinned]) and self.forcing.owner[pinned] == r:
            layers.append([pinned])
            shown.append(pinned)
        for node in shown:
            self.shapes[node] = Shape(
                self.game.ids[node], kind[node], column_nodes.names(node, 10), size=column_nodes.size - 1
            )
        rows = [[self.shapes[node] for node in layer] for layer in layers]
        if hidden := column.size - len(shown):
            count = ("+" if shown else "×") + (str(hidden) if hidden < 10_000 else f"{hidden // 1000}k")
            column.folded = Shape(set_id(column.random.id), FOLDED, count, size=column_nodes.size)
            rows.append([column.folded])
        shapes = [shape for row in rows for shape in row]
        across = math.ceil(len(shapes) / 2)
        if column_nodes.one_row:
            rows = [shapes]
        elif len(rows) > 2 or any(len(row) > (across if column_nodes.dense else max(across, 2)) for row in rows):
            across = across if len(shapes) <= 8 else math.ceil(len(shapes) / 3)
            rows = [shapes[i : i + across] for i in range(0, len(shapes), across)]
        column.rows = rows

    def _stack(self, controls: bool) -> None:
        """The bands, from the top."""
        column_nodes, size = self.column_nodes, self.column_nodes.size
        self.sinks_y, sinks_end = size * 1.2 + 6, size * 2.4 + 12
        chips_high = CHIP_HEIGHT * min(max(map(len, column_nodes.rows), default=0), _MOST_CHIPS)
        self.random_y = sinks_end + (chips_high + size * 1.9 if self.chips else size * 4.5)
        self.control_y = self.random_y + size * (5.8 if column_nodes.k > 3 else 5.2) * controls
        self.players_y = self.control_y + size * (4.4 if controls else 5.4)
        self.row_height = size * 3.2
        # LinkLimits for the rows that any order may need, so that the picture keeps its size from step to step.
        usual = 1 if column_nodes.one_row else 2
        depth = max([usual, *(len(column.rows) for column in self.columns.values())])
        self.height = self.players_y + self.row_height * (depth - 1) + size * 1.2 + (10 if column_nodes.dense else 26)
        self.bands = [("sinks", 0.0, sinks_end), ("random", sinks_end, self.random_y + size * 2.5)]
        if controls:
            self.bands.append(("control", self.bands[-1][2], self.control_y + size * 2.5))
        self.bands.append(("players", self.bands[-1][2], self.height))

    def _spread(self) -> None:
        """The columns, from the left."""
        column_nodes, arena, columns = self.column_nodes, self.game.arena, list(self.columns.values())
        gap, apart = (8, 12) if column_nodes.dense else (20, 16)
        for column in columns:
            width = max(2 * column.random.rx + gap * 0.4, 2 * column.entry.rx + gap * 1.6, column_nodes.pitch)
            for chip in column.chips:
                width = max(width, text_width(chip.text, 12 if column_nodes.dense else 13) + gap * 0.8)
            for row in column.rows:
                width = max(width, sum([2 * shape.rx + apart for shape in row]) - apart + gap * 1.3)
            column.width = width
        top_row = []
        for sink in column_nodes.sinks:
            value = number(arena.sink_value(sink), 9)
            self.shapes[sink] = Shape(
                self.game.ids[sink], SINK, column_nodes.names(sink, 12), value, min(column_nodes.size, 16)
            )
            top_row.append(self.shapes[sink])
        needed = sum(column.width for column in columns)
        least = self.height * (_ASPECT if self.options.stretched and not self.options.narrow else _NARROW_ASPECT)
        room = max(needed, least - self.gutter, sum(2 * shape.rx + 16 for shape in top_row))
        self.width = self.gutter + room + 8
        for i, shape in enumerate(top_row):
            shape.x, shape.y = self.gutter + room * (i + 0.5) / len(top_row), self.sinks_y
        left = float(self.gutter)
        for column in columns:
            column.width += (room - needed) / len(columns)
            column.x, left = round(left + column.width / 2), left + column.width
            column.entry.x, column.entry.y = column.x, self.control_y
            column.random.x, column.random.y = column.x, self.random_y
            for depth, row in enumerate(column.rows):
                spare = min((column.width - gap * 1.3 - sum(2 * shape.rx for shape in row)) / max(len(row) - 1, 1), 40)
                x = column.x - (sum(2 * shape.rx + spare for shape in row) - spare) / 2
                for shape in row:
                    shape.x, shape.y = x + shape.rx, self.players_y + depth * self.row_height
                    x += 2 * shape.rx + spare

    def hide_sets(self) -> None:
        """Spread the players evenly, so that their places do not give their forcing sets away."""
        players = [self.shapes[node] for node in sorted(self.shapes) if is_player(self.game.arena.kind[node])]
        for i, shape in enumerate(players):
            shape.x = self.gutter + (self.width - self.gutter) * (i + 0.5) / len(players)
            shape.y = self.players_y + (self.row_height * (i % 2) if len(players) > 2 else 0)
