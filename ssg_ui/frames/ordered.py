"""What the frames of all algorithms on orders share: the bands, their descriptions and the chart."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, ClassVar, NamedTuple, TypeVar

from flint import fmpq

import ssg_core as ssg
from ssg_core.algorithms import Run
from ssg_core.games.arena import RANDOM, is_player
from ssg_core.games.values import Values
from ssg_core.orders.canonical import CanonicalGame
from ssg_core.orders.forcing import Forcing
from ssg_core.orders.g_t import Controlled

from ..pictures.bands import Bands, draw_bands
from ..pictures.columns import ColumnNodes, Columns, LayoutOptions
from ..pictures.ids import control_id
from ..pictures.scene import NEVER, Scene, Span
from ..pictures.stairs import Axis, draw_ghosts, draw_stairs
from ..pictures.words import counted, joined, number
from .explain import control_lines, describe, equation, forced
from .frame import Check, Framer, Table, View
from .own_states import own_picture

__all__ = ["OrderFramer", "Pictures"]

R = TypeVar("R", bound=Run[Any])
S = TypeVar("S")

# Up to these sizes the game is solved at once, to show where the stairs will end.
_MOST_NODES, _MOST_RANDOM = 5_000, 200


class Pictures(NamedTuple):
    """The fields of a frame that hold or link its pictures."""

    scene: Scene
    beside: dict[str, Scene]
    homes: dict[str, str]


class OrderFramer(Framer[R, S]):
    """`meaning` introduces the number on a node, where that is not its value in G[t]."""

    tools: ClassVar[tuple[str, ...]] = ("arcs",)
    pictures: ClassVar[tuple[str, ...]] = ("stairs", "game")
    meaning = "With these strategies it is worth"

    def __init__(self, run: R, history: Callable[[int], S]) -> None:
        self.canonical: CanonicalGame = run.canonical  # type: ignore[attr-defined]
        self.column_nodes, self.own_game = ColumnNodes(self.canonical), own_picture(self.canonical)
        self.random = self.column_nodes.random
        # A step's table needs these, and so does that of the next.
        self.members, self.cells = lru_cache(2)(self._members), lru_cache(2)(self._cells)
        super().__init__(run, history)

    @cached_property
    def axis(self) -> Axis:
        goal = []
        if len(self.game) <= _MOST_NODES and self.column_nodes.k <= _MOST_RANDOM:
            values = ssg.solve(self.game).numbers
            assert isinstance(values, Values)
            goal = [values[node] for node in self.random]
        ends = [*self.reach(goal), *self.in_view]
        return Axis.over(min(ends), max(ends), goal)

    def draw_ghosts(self, stairs: Scene, theirs: Callable[[str], Any], ours: Callable[[str], Any], label: str) -> None:
        draw_ghosts(stairs, self.axis, theirs, ours, label)

    def reach(self, goal: list[fmpq]) -> tuple[fmpq, fmpq]:
        """The least and the greatest value that a random node may have during the run."""
        low, high = self.game.arena.sink_range
        return min(low, self.canonical.floor), high

    def name(self, r: int) -> str:
        return self.names(self.random[r])

    def control(self, r: int) -> str:
        return self.names.control(self.random[r])

    def order_text(self, order: Iterable[int]) -> str:
        names = [self.name(r) for r in order]
        return f"[{', '.join(names if len(names) <= 8 else [*names[:4], '…', names[-1]])}]"

    def charted(self) -> list[int]:
        return self.random[:30]

    def bands(self, forcing: Forcing, view: View, **fields: Any) -> Bands:
        opened = frozenset(r for r, name in enumerate(self.canonical.ids) if name in view.opened)
        return Bands(
            self.column_nodes, forcing, LayoutOptions(opened, self.chosen(view), view.all_arcs, view.narrow), **fields
        )

    def controlled(self, solved: Controlled, view: View, **fields: Any) -> Bands:
        """G[t]. G has other values until the order is optimal, so its view shows none before."""
        shown = {"controls": not view.original, "hidden_values": view.original and bool(solved.constrained)}
        return self.bands(solved.forcing, view, solved=solved, value=solved.value, **shown, **fields)

    def draw(self, bands: Bands, view: View, following: Forcing | None = None, hop: Span = NEVER) -> Pictures:
        """The pictures of a step. In the phase after those of `bands`, its columns move to `following`."""
        scene, moved, (first, last) = Scene(0, 0), None, bands.span
        if view.predict and not self.column_nodes.folds:
            layout = draw_bands(replace(bands, span=(bands.sets[0], last)), scene)
            draw_bands(replace(bands, span=(first, bands.sets[0] - 1), secret_sets=True), scene)
        else:
            layout = draw_bands(bands, scene)
        if following is not None and not view.brief:
            last += 1
            unsolved = replace(bands, span=(last, last), values=NEVER, intervals=NEVER, choosing=(last, last))
            moved = draw_bands(replace(unsolved, forcing=following, labelled={}, gains={}, moves={}), scene)
        graph = self.own_game.graph(view.node, bands.pivot)
        own = (self.game.index.get(graph.game.ids[node]) for node in graph.nodes)
        nodes = {*layout.shapes, *(node for node in own if node is not None)}
        game = self.own_game.draw(bands, graph, (first, last))
        if not view.brief:
            self.describe(scene, bands, layout.shapes)
            self.describe_columns(scene, layout, bands)
            self.describe(game, bands, nodes - layout.shapes.keys())
            self.own_game.add_descriptions(game, graph, scene)
        stairs = draw_stairs(bands, layout, self.axis, hop, moved)
        ids, owner, kind = self.game.ids, bands.forcing.owner, self.game.arena.kind
        homes = {ids[node]: self.canonical.ids[owner[node]] for node in nodes if is_player(kind[node])}
        return Pictures(scene, {"stairs": stairs, "game": game}, homes)

    def describe(self, scene: Scene, bands: Bands, nodes: Iterable[int]) -> None:
        names, forcing, solved, kind = self.names, bands.forcing, bands.solved, self.game.arena.kind

        def seen(node: int) -> Any:
            assert bands.value
            return (
                solved.control_value(int(forcing.owner[node])) if solved and kind[node] == RANDOM else bands.value(node)
            )

        def called(node: int) -> str:
            return names.control(node) if bands.controls and kind[node] == RANDOM else names(node)

        for node in nodes:
            lines = scene.about[self.game.ids[node]] = [describe(names, node)]
            if bands.value and not bands.hidden_values:
                value = bands.value(node)
                lines.append(
                    equation(names, node, value, seen, called) if solved else f"{self.meaning} {number(value, 60)}."
                )
            if is_player(kind[node]):
                lines.append(forced(names, forcing, node))

    def describe_columns(self, scene: Scene, layout: Columns, bands: Bands) -> None:
        for r, column in layout.columns.items():
            if bands.solved:
                scene.about[control_id(column.random.id)] = control_lines(self.names, bands.solved, r)
            if column.folded:
                size = counted(column.size, "player node")
                scene.about[column.folded.id] = [f"The forcing set of {self.name(r)} has {size}."]

    def sets_text(self, forcing: Forcing) -> str:
        members = self.members(forcing)
        filled = [r for r in reversed(forcing.order) if members[r][1]]
        if not filled:
            return "This game has no player nodes, so every forcing set is empty."
        sets = [f"{members[r][0]} to {self.name(r)}" for r in filled[:3]]
        return (
            "MAX heads for the highest random node in t that he can force, and MIN for the lowest. "
            f"That sends {'; '.join(sets)}{'; and so on' if len(filled) > 3 else ''}. These are the forcing sets."
        )

    def _members(self, forcing: Forcing) -> dict[int, tuple[str, Any]]:
        """Each forcing set in words, and as something to compare."""
        if len(self.game) > 5_000:
            sizes = forcing.sizes()
            return {r: (counted(sizes[r], "node"), sizes[r]) for r in forcing.order}
        most = 2 if self.column_nodes.dense else 3
        return {
            r: (joined(map(self.names, nodes)) if len(nodes) <= most else counted(len(nodes), "node"), nodes)
            for r, nodes in forcing.members().items()
        }

    def controlled_table(
        self, solved: Controlled, before: Controlled | None, since: list[int], focus: int | None = None
    ) -> Table:
        members, constrained = self.members(solved.forcing), set(solved.constrained)
        worth = {r: number(solved.random_value(r), 25, 4) for r in solved.order}
        rows = [
            [
                self.name(r),
                members[r][0] or "–",
                worth[r],
                worth[solved.interval_of[r][-1]],
                "yes" if r in constrained else "",
            ]
            for r in solved.order
        ]
        columns = ["t", "forcing set", "random", "control", "constrained"]
        table = Table(columns, rows, list(self.canonical.named(solved.order)), since)
        table.focus = None if focus is None else solved.order.index(focus)
        if before is not None:
            then, now = self.cells(before), self.cells(solved)
            table.mark_changes([now[r] for r in solved.order], [then[r] for r in solved.order])
        return table

    def _cells(self, solved: Controlled) -> dict[int, tuple[object, ...]]:
        """What each row of the table stands for."""
        sets, constrained = self.members(solved.forcing), set(solved.constrained)
        return {
            r: (r, sets[r][1], solved.random_value(r), solved.control_value(r), r in constrained) for r in solved.order
        }

    def controlled_checks(self, solved: Controlled, before: Controlled | None, move: str) -> list[Check]:
        values = [solved.control_value(r) for r in solved.order]
        checks = [Check("Control values never fall along t.", values == sorted(values))]
        if before is not None:
            rises = [solved.control_value(r) - before.control_value(r) for r in solved.order]
            raised = counted(sum(rise > 0 for rise in rises), "control value")
            checks.append(Check(f"The {move} lowered no value and raised {raised}.", min(rises) >= 0 < max(rises)))
        return checks
