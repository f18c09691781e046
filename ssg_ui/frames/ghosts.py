"""Other numbers beside ours, in any frame: those from before an edit, or those of a user's program."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from flint import fmpq

from ssg_core.algorithms import Step
from ssg_core.algorithms.pivot import ControlledStep
from ssg_core.games.game import Game

from ..pictures.ids import control_id, controlled_by
from ..pictures.scene import BOXES, TEXTS, Mark, Scene
from ..pictures.words import apart
from .frame import Frame, Framer, Table

__all__ = ["Ghosts", "ValueOf", "table_with_ghosts", "values_at", "with_ghosts"]

ValueOf = Callable[[str], fmpq | None]
"""The number at a node's id, or at the `control_id` of a random node, if there is one."""


@dataclass(frozen=True)
class Ghosts:
    """Numbers for one step, shown where they differ from ours, after their `label`: "was" or "yours".

    `marked` is the id to ring, and `moves` has the player nodes that go elsewhere, each with its old and its new move.
    """

    label: str
    value: ValueOf
    marked: str | None = None
    moves: Mapping[str, tuple[str, str]] = field(default_factory=dict)


def values_at(played: Game, step: Step) -> ValueOf:
    """Our own numbers at a step."""

    def value(id: str) -> fmpq | None:
        if (node := played.index.get(controlled_by(id) or id)) is None:
            return None
        if not controlled_by(id):
            return step.value(node)
        if not isinstance(step, ControlledStep):
            return None
        return step.solved.control_value(int(step.solved.forcing.owner[node]))

    return value


def with_ghosts(frame: Frame, framer: Framer[Any, Any], step: Step, ghosts: Ghosts) -> Frame:
    ours = values_at(framer.game, step)
    scenes = {name: replace(scene, marks=list(scene.marks)) for name, scene in frame.beside.items()}
    main = replace(frame.scene, marks=list(frame.scene.marks))
    if stairs := scenes.get("stairs"):
        framer.draw_ghosts(stairs, ghosts.value, ours, ghosts.label)
    # Before an edit the staircase tells the old values, and G[t] stays calm.
    if not stairs or ghosts.label != "was":
        _tag_values(main, ghosts, ours)
    for scene in (main, *(scenes[name] for name in ("stairs", "game") if name in scenes)):
        _ring(scene, ghosts.marked)
    _mark_moves(scenes.get("game", main), ghosts)
    return replace(frame, scene=main, beside=scenes, table=table_with_ghosts(frame.table, ghosts, ours))


def table_with_ghosts(table: Table, ghosts: Ghosts, ours: ValueOf) -> Table:
    columns = ("decimal",) if "decimal" in table.columns else ("random", "control", "value", "lower bound")
    cells = [
        (i, j, text)
        for i, node in enumerate(table.nodes)
        for j, column in enumerate(table.columns)
        if column in columns and (text := _text(ghosts, ours, control_id(node) if column == "control" else node))
    ]
    return replace(table, ghosts=cells)


def _text(ghosts: Ghosts, ours: ValueOf, id: str) -> str:
    theirs, own = ghosts.value(id), ours(id)
    return "" if theirs is None or own is None or theirs == own else f"{ghosts.label} {apart(theirs, own)[0]}"


def _box(mark: Mark) -> tuple[float, float, float, float]:
    """The centre and the radii of a node's outline."""
    g = mark.geometry
    if mark.form == "ellipse":
        return g[0], g[1], g[2], g[3]
    xs, ys = ((g[0], g[0] + g[2]), (g[1], g[1] + g[3])) if mark.form == "rect" else (g[::2], g[1::2])
    return (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2, (max(xs) - min(xs)) / 2, (max(ys) - min(ys)) / 2


def _tag_values(scene: Scene, ghosts: Ghosts, ours: ValueOf) -> None:
    """Under each node that shows a value, while it does."""
    outlines = {mark.nodes[0]: mark for mark in reversed(scene.marks) if mark.id.startswith("node ")}
    for mark in [mark for mark in scene.marks if mark.id.startswith("value ")]:
        if (id := mark.id.removeprefix("value ")) in outlines and (text := _text(ghosts, ours, id)):
            x, y, _, ry = _box(outlines[id])
            style = "warning" if id == ghosts.marked else "ghost-text"
            scene.add(f"ghost {id}", "middle", [x, y + ry + 10, 14], style, TEXTS, mark.span, text=text)


def _ring(scene: Scene, id: str | None, style: str = "ring") -> None:
    for mark in [mark for mark in scene.marks if mark.id == f"node {id}"]:
        x, y, rx, ry = _box(mark)
        scene.add(f"ring {id}", "ellipse", [x, y, rx * 1.2 + 5, ry * 1.2 + 4], style, BOXES, mark.span)


def _mark_moves(scene: Scene, ghosts: Ghosts) -> None:
    """A glow on the node and under its new move."""
    for node, (_, new) in ghosts.moves.items():
        _ring(scene, node, "changed")
        arcs = [mark for mark in scene.marks if mark.id == f"arc {node}\0{new}"]
        scene.marks += [mark._replace(id=f"changed {node}", style="changed-arc", layer=BOXES) for mark in arcs]
