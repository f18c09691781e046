"""What the frames of all algorithms on orders share: the bands, their descriptions and the chart."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, ClassVar, TypeVar

from ssg_core.algorithms import Run
from ssg_core.algorithms.base import count_text
from ssg_core.games.arena import MIN, RANDOM
from ssg_core.orders.canonical import CanonicalGame
from ssg_core.orders.forcing import Forcing
from ssg_core.orders.g_t import Controlled

from ..pictures.bands import Bands, draw_bands
from ..pictures.columns import Columns, is_wide
from ..pictures.scene import NEVER, Scene
from ..pictures.words import counted, joined, number
from .explain import control_lines, describe, equation, forced
from .frame import Check, Framer, Table, View

__all__ = ["OrderFramer"]

R = TypeVar("R", bound=Run[Any])
S = TypeVar("S")


class OrderFramer(Framer[R, S]):
    """`meaning` introduces the number on a node, where that is not its value in G[t]."""

    tools: ClassVar[tuple[str, ...]] = ("arcs",)
    meaning = "With these strategies it is worth"

    def __init__(self, run: R) -> None:
        super().__init__(run)
        self.canonical: CanonicalGame = run.canonical  # type: ignore[attr-defined]
        self.random: list[int] = self.canonical.random.tolist()

    @property
    def wide(self) -> bool:
        return is_wide(self.canonical.k)

    def name(self, r: int) -> str:
        return self.names(self.random[r])

    def control(self, r: int) -> str:
        return self.names.control(self.random[r])

    def order_text(self, order: Iterable[int]) -> str:
        names = [self.name(r) for r in order]
        return f"[{', '.join(names if len(names) <= 8 else [*names[:4], '…', names[-1]])}]"

    def charted(self) -> list[tuple[int, int]]:
        return [(node, r) for r, node in enumerate(self.random[:30])]

    def bounds(self) -> str:
        k = self.canonical.k
        return f"With k = {k} there are k! = {count_text(math.lgamma(k + 1))} orders."

    def bands(self, forcing: Forcing, view: View, **fields: Any) -> Bands:
        opened = frozenset(r for r, name in enumerate(self.canonical.ids) if name in view.opened)
        return Bands(forcing, self.names, opened=opened, pinned=self.chosen(view), all_arcs=view.all_arcs, **fields)

    def controlled(self, solved: Controlled, view: View, **fields: Any) -> Bands:
        """G[t]. G has other values until the order is optimal, so its view shows none before."""
        bands = self.bands(solved.forcing, view, solved=solved, value=solved.value, **fields)
        if view.original:
            return replace(bands, value=None) if solved.constrained else bands
        return replace(bands, controls=True, every_pair=bands.every_pair or view.all_arcs)

    def picture(self, bands: Bands, following: Forcing | None = None) -> Scene:
        """The scene of a step. In the phase after those of `bands`, its columns move to `following`."""
        scene, layout = draw_bands(bands)
        self.describe(scene, layout, bands)
        if following is not None:
            moved = bands.span[1] + 1, bands.span[1] + 1
            unsolved = replace(bands, forcing=following, span=moved, values=NEVER, intervals=NEVER, choosing=moved)
            draw_bands(replace(unsolved, labelled={}, gains={}, moves={}), scene)
        return scene

    def describe(self, scene: Scene, layout: Columns, bands: Bands) -> None:
        names, forcing, solved, kind = self.names, bands.forcing, bands.solved, self.game.arena.kind

        def seen(node: int) -> Any:
            assert bands.value
            return (
                solved.control_value(int(forcing.owner[node])) if solved and kind[node] == RANDOM else bands.value(node)
            )

        def called(node: int) -> str:
            return names.control(node) if bands.controls and kind[node] == RANDOM else names(node)

        for node, shape in layout.shapes.items():
            lines = scene.about[shape.id] = [describe(names, node)]
            if solved and bands.value:
                lines.append(equation(names, node, bands.value(node), seen, called))
            elif bands.value:
                lines.append(f"{self.meaning} {number(bands.value(node), 60)}.")
            if shape.kind <= MIN:
                lines.append(forced(names, forcing, node))
        for r, column in layout.columns.items():
            if column.control and solved:
                scene.about[column.control.id] = control_lines(names, solved, r)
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
            f"That sends {'; '.join(sets)}{'; and so on' * (len(filled) > 3)}. These are the forcing sets."
        )

    def members(self, forcing: Forcing) -> dict[int, tuple[str, Any]]:
        """Each forcing set in words, and as something to compare."""
        if len(self.game) > 5_000:
            sizes = forcing.sizes()
            return {r: (counted(sizes[r], "node"), sizes[r]) for r in forcing.order}
        most = 2 if self.wide else 3
        return {
            r: (joined(map(self.names, nodes)) if len(nodes) <= most else counted(len(nodes), "node"), nodes)
            for r, nodes in forcing.members().items()
        }

    def controlled_table(self, solved: Controlled, before: Controlled | None, since: list[int]) -> Table:
        members, constrained = self.members(solved.forcing), set(solved.constrained)
        rows = [
            [
                self.name(r),
                members[r][0] or "–",
                number(solved.random_value(r), 25, 4),
                number(solved.control_value(r), 25, 4),
                "yes" if r in constrained else "",
            ]
            for r in solved.order
        ]
        columns = ["t", "forcing set", "random", "control", "constrained"]
        table = Table(columns, rows, list(self.canonical.named(solved.order)), since)
        if before is not None:
            table.mark_changes(
                *(
                    [(r, sets[r][1], s.random_value(r), s.control_value(r), r in s.constrained) for r in solved.order]
                    for s, sets in ((solved, members), (before, self.members(before.forcing)))
                )
            )
        return table

    def controlled_checks(self, solved: Controlled, before: Controlled | None, move: str) -> list[Check]:
        values = [solved.control_value(r) for r in solved.order]
        checks = [Check("Control values never fall along t.", values == sorted(values))]
        if before is not None:
            rises = [solved.control_value(r) - before.control_value(r) for r in solved.order]
            raised = counted(sum(rise > 0 for rise in rises), "control value")
            checks.append(Check(f"The {move} lowered no value and raised {raised}.", min(rises) >= 0 < max(rises)))
        return checks
