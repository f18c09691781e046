"""Where the nodes of G[t] go: four bands, and one column for each random node, in the order t."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import networkx as nx

from ssg_core.games.arena import MIN, RANDOM, SINK
from ssg_core.orders.forcing import Forcing

from .scene import CHIP_HEIGHT, FOLDED, Shape
from .words import Names, chance, number, text_width

__all__ = ["Chip", "Columns", "control_id", "is_folded", "is_wide", "set_id"]

_LEFT, _NARROWEST, _NARROWEST_WIDE = 76, 900, 1320
_MOST_PLAYERS, _MOST_OPENED, _MOST_CHIPS, _MOST_SINKS = 26, 24, 4, 12


def control_id(name: str) -> str:
    return f"\0control {name}"


def set_id(name: str) -> str:
    return f"\0set {name}"


def is_wide(k: int) -> bool:
    """Whether there are so many columns that the picture needs the screen's whole width."""
    return k > 9


def is_folded(forcing: Forcing) -> bool:
    game = forcing.game
    return len(game.game) - game.k - game.game.count(SINK) > _MOST_PLAYERS


@dataclass
class Chip:
    """An arc of a random node, written above it, where a drawn one would cross the whole picture."""

    text: str
    colour: int


@dataclass
class Column:
    r: int
    random: Shape
    control: Shape | None
    size: int
    chips: list[Chip] = field(default_factory=list)
    rows: list[list[Shape]] = field(default_factory=list)
    folded: Shape | None = None
    x: float = 0
    width: float = 0

    @property
    def entry(self) -> Shape:
        """Where the arcs into the random node end."""
        return self.control or self.random


class Columns:
    """The shapes of one order, placed. `value` gives the text under a name, for a node or for its control."""

    def __init__(
        self,
        forcing: Forcing,
        names: Names,
        value: Callable[[int, bool, bool], str],
        controls: bool,
        opened: frozenset[int],
        pinned: int | None,
        all_arcs: bool,
    ) -> None:
        self.forcing, self.names, self.game = forcing, names, forcing.game.game
        k, arena = forcing.game.k, self.game.arena
        self.dense, self.folds = k > 14, is_folded(forcing)
        self.size = 13 if self.dense else 16 if k > 4 else 18
        sizes = forcing.sizes()
        self.chips = not all_arcs and (k > 4 or sum(sizes) > 6 or bool(arena.degree[forcing.game.random].sum() > 12))
        self.shapes: dict[int, Shape] = {}
        self.columns: dict[int, Column] = {}
        longest = 7 if self.dense else 12
        for r in forcing.order:
            node = int(forcing.game.random[r])
            name = self.game.ids[node]
            self.shapes[node] = Shape(name, RANDOM, names(node, longest), value(node, False, self.dense), self.size)
            control = Shape(
                control_id(name), MIN, names.control(node, longest), value(node, True, self.dense), self.size
            )
            if self.dense and text_width(control.name, self.size) > 32:
                control = Shape(control.id, MIN, "c", control.value, self.size)
            column = self.columns[r] = Column(r, self.shapes[node], control if controls else None, sizes[r])
            self._fill(column, not self.folds or r in opened, pinned)
        for column in self.columns.values() if self.chips else ():
            column.chips = self._chips(int(forcing.game.random[column.r]), controls)
        self._place(controls, sum(sizes))

    def stand_in(self, node: int) -> Shape | None:
        """The shape at which an arc into `node` ends."""
        kind = self.game.arena.kind[node]
        if kind == SINK:
            return self.shapes.get(node)
        column = self.columns[int(self.forcing.owner[node])]
        return column.entry if kind == RANDOM else self.shapes.get(node, column.folded)

    def _fill(self, column: Column, opened: bool, pinned: int | None) -> None:
        """Lay a forcing set out as the tree of its strategies, with the nearest nodes on top."""
        forcing, arena = self.forcing, self.game.arena
        root = int(forcing.game.random[column.r])
        tree, reached = nx.DiGraph(), [root]
        for node in reached if opened else ():
            for before in arena.predecessors(node):
                if forcing.choice[before] == node and len(reached) <= (_MOST_OPENED if self.folds else _MOST_PLAYERS):
                    tree.add_edge(node, before)
                    reached.append(before)
        layers = list(nx.bfs_layers(tree, root))[1:] if tree else []
        if (
            pinned is not None
            and pinned not in tree
            and arena.kind[pinned] <= MIN
            and forcing.owner[pinned] == column.r
        ):
            layers.append([pinned])
        shown = [node for layer in layers for node in layer]
        for node in shown:
            self.shapes[node] = Shape(self.game.ids[node], arena.kind[node], self.names(node, 10), size=self.size - 1)
        rows = [[self.shapes[node] for node in layer] for layer in layers]
        if hidden := column.size - len(shown):
            count = ("+" if shown else "×") + (str(hidden) if hidden < 10_000 else f"{hidden // 1000}k")
            column.folded = Shape(set_id(column.random.id), FOLDED, count, size=self.size)
            rows.append([column.folded])
        shapes = [shape for row in rows for shape in row]
        across = math.ceil(len(shapes) / 3)
        if len(rows) > 3 or any(len(row) > max(across, 2) for row in rows):
            across = max(across, 2)
            rows = [shapes[i : i + across] for i in range(0, len(shapes), across)]
        column.rows = rows

    def _chips(self, node: int, controls: bool) -> list[Chip]:
        arena, random = self.game.arena, self.forcing.game.random
        row, chips = arena.distribution(node), []
        for to, p in row[: _MOST_CHIPS - (len(row) > _MOST_CHIPS)]:
            r, terse = int(self.forcing.owner[to]), len(random) > 18
            if arena.kind[to] == SINK:
                name = self.names(to, 6 if self.dense else 9)
            elif terse and (self.folds or arena.kind[to] == RANDOM):
                name = self.names(int(random[r]), 6)
            elif arena.kind[to] == RANDOM and controls:
                name = self.names.control(to, 7)
            else:
                name = self.names(to, 9)
            chips.append(Chip(f"→{name}" if terse else f"{chance(p, 5 if self.dense else 7)} → {name}", r))
        return chips + [Chip(f"+{len(row) - len(chips)}", -1)] * (len(row) > len(chips))

    def _place(self, controls: bool, players: int) -> None:
        arena, columns, size = self.game.arena, list(self.columns.values()), self.size
        gap = 8 if self.dense else 22
        for column in columns:
            tops = [2 * column.random.rx + gap * 0.4, 2 * column.entry.rx + gap * 1.2]
            chips = [text_width(chip.text, 12 if self.dense else 13) + gap * 0.7 for chip in column.chips]
            rows = [sum(2 * shape.rx + 16 for shape in row) - 16 + gap * 1.3 for row in column.rows]
            column.width = max(tops + chips + rows + [0 if self.dense else 92])
        sinks = arena.nodes(SINK)[:_MOST_SINKS].tolist()
        for sink in sorted(sinks, key=arena.sink_value):
            value = number(arena.sink_value(sink), 9)
            self.shapes[sink] = Shape(self.game.ids[sink], SINK, self.names(sink, 12), value, min(size, 16))
        top_row = [shape for shape in self.shapes.values() if shape.kind == SINK]
        needed = sum(column.width for column in columns)
        least = _NARROWEST_WIDE if is_wide(len(columns)) else _NARROWEST
        room = max(needed, least - _LEFT, sum(2 * shape.rx + 16 for shape in top_row))
        self.width = _LEFT + room + 8
        for i, shape in enumerate(top_row):
            shape.x, shape.y = _LEFT + room * (i + 0.5) / len(top_row), size * 1.4 + 12

        chips_high = CHIP_HEIGHT * min(int(arena.degree[self.forcing.game.random].max(initial=0)), _MOST_CHIPS)
        sinks_end = size * 2.8 + 24
        random_y = sinks_end + (chips_high + size * 2.4 if self.chips else 92)
        control_y = random_y + size * 6.4 * controls
        players_y = control_y + size * (4.9 if controls else 6)
        row_height = size * 3.5
        # Room for the rows that any order may need, so that the picture keeps its size from step to step.
        depth = max(
            [
                1 if self.folds else min(players, 2 if is_wide(len(columns)) else 3),
                *(len(column.rows) for column in columns),
            ]
        )
        self.height = players_y + row_height * (depth - 1) + size * 1.3 + (14 if self.dense else 34)
        self.bands = [("sinks", 0.0, sinks_end), ("random", sinks_end, random_y + size * 3)]
        if controls:
            self.bands.append(("control", random_y + size * 3, control_y + size * 2.9))
        self.bands.append(("players", self.bands[-1][2], self.height))
        self.players_y = players_y
        left = float(_LEFT)
        for column in columns:
            column.width += (room - needed) / len(columns)
            column.x, left = left + column.width / 2, left + column.width
            column.entry.x, column.entry.y = column.x, control_y
            column.random.x, column.random.y = column.x, random_y
            for depth, row in enumerate(column.rows):
                spare = min((column.width - gap * 1.3 - sum(2 * shape.rx for shape in row)) / max(len(row) - 1, 1), 40)
                x = column.x - (sum(2 * shape.rx + spare for shape in row) - spare) / 2
                for shape in row:
                    shape.x, shape.y = x + shape.rx, players_y + depth * row_height
                    x += 2 * shape.rx + spare

    def hide_sets(self) -> None:
        """Spread the players evenly, so that their places do not give their forcing sets away."""
        players = [self.shapes[node] for node in sorted(self.shapes) if self.game.arena.kind[node] <= MIN]
        for i, shape in enumerate(players):
            shape.x = _LEFT + (self.width - _LEFT) * (i + 0.5) / len(players)
            shape.y = self.players_y + self.size * (
                0.6 + 3 * (i % (1 if len(players) < 2 else 2 if len(players) < 12 else 3))
            )
