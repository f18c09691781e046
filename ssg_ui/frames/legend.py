"""The legend, drawn with the marks of the picture itself."""

from __future__ import annotations

from ssg_core.games.arena import MAX, MIN, RANDOM, SINK

from ..pictures.routing import arrow
from ..pictures.scene import ARCS, BOXES, Mark, Scene, Shape

__all__ = ["SHAPES", "legend_entry"]

_NODES = {"max": (MAX, "MAX"), "min": (MIN, "MIN"), "random": (RANDOM, "random"), "sink": (SINK, "sink")}
SHAPES = tuple(_NODES)
_ARCS = {
    "strategy": ("chosen", "strategy"),
    "slide": ("taken", "MIN's choice"),
    "gain": ("cut", "better arc"),
}


def legend_entry(key: str) -> tuple[str, list[Mark]]:
    scene = Scene(34, 28)
    shape = Shape("", _NODES.get(key, (MIN,))[0], "", size=10, x=17, y=14)
    if key in _NODES:
        scene.outline(shape, "sink" if key == "sink" else "plain")
        text = _NODES[key][1]
    elif key in _ARCS:
        style, text = _ARCS[key]
        shape.size = 14
        arrow(scene, shape, shape, [(1, 14), (11, 14), (21, 14), (33, 14)], style)
    elif key == "interval":
        scene.add("", "rect", [1, 4, 32, 20, 7], "interval", BOXES)
        text = "value interval"
    elif key == "goal":
        scene.add("", "line", [1, 20, 17, 20, 17, 8, 33, 8], "goal", ARCS)
        text = "where the stairs end"
    else:
        scene.outline(shape, "urgent")
        shape.size, shape.ry = 14, 7
        scene.badge(shape, "!")
        text = "constrained"
    return text, scene.marks
