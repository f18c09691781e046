"""Pictures that show one idea, and leave out what comes later in the course or what a question asks for."""

from __future__ import annotations

from dataclasses import replace

import ssg_core as ssg
from ssg_core.games.arena import RANDOM

from ..frames import View
from ..frames.explain import describe
from ..frames.still import draw_game
from ..pictures.bands import draw_bands
from ..pictures.graph import Graph, Look, is_small, near
from ..pictures.ids import controlled_by
from ..pictures.names import Names
from ..pictures.scene import NEVER, Scene
from ..pictures.words import number
from ..what_if.change import exact_values
from .lesson import Lesson
from .of_steps import LessonStep

__all__ = ["still"]


def still(lesson: Lesson, picture: str) -> Scene:
    """One of `STILLS`."""
    game = lesson.setup.game
    if picture == "graph":
        return replace(draw_game(game), about={})
    if picture == "chances":
        values, graph = exact_values(ssg.solve(game)), Graph(game, near(game, game.start_node), compact=is_small(game))
        scene = graph.draw([Look(value=lambda v: number(values[v], 9) if game.arena.kind[v] == RANDOM else "?")])
        return replace(scene, about={game.ids[node]: [describe(Names(game), node)] for node in graph.nodes})
    return _of_order(LessonStep(lesson), picture)


def _of_order(at: LessonStep, picture: str) -> Scene:
    framer, solved, view, scene = at.framer, at.solved, View(), Scene(0, 0)
    bands = {
        "columns": framer.bands(solved.forcing, view, sets=NEVER, secret_sets=True),
        "sets": framer.bands(solved.forcing, view),
        "controls": framer.bands(solved.forcing, view, controls=True, value=solved.value),
        "g-t": framer.controlled(solved, view, intervals=NEVER),
        "intervals": framer.controlled(solved, view),
    }[picture]
    layout = draw_bands(replace(bands, chance=bands.controls, options=replace(bands.options, stretched=False)), scene)
    if picture == "controls":
        hidden = {mark.id for mark in scene.marks if controlled_by(mark.id.removeprefix("value "))}
        scene.marks = [mark._replace(text="?") if mark.id in hidden else mark for mark in scene.marks]
    elif picture != "columns":
        framer.describe(scene, bands, layout.shapes)
        framer.describe_columns(scene, layout, bands)
    if picture == "g-t":  # Their last line says who is constrained.
        scene.about = {id: lines[:2] if controlled_by(id) else lines for id, lines in scene.about.items()}
    return scene
