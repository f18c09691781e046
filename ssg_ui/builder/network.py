"""The draft as a pyvis network: the nodes, arcs and options that vis-network draws.

A node carries the player's own marks, around its centre, and an arc the name of the player's style.
"""

from __future__ import annotations

import json
import math
from collections.abc import Collection
from dataclasses import replace
from functools import cache
from itertools import count
from typing import Any

from pyvis.network import Network

from ssg_core.games.arena import KINDS, RANDOM, SINK, is_player
from ssg_core.games.values import Values
from ssg_core.solving.solution import Solution

from ..pictures.scene import FOLDED, Scene, Shape
from ..pictures.words import number, printable, resolved
from .arc_bends import LOOP_RADIUS, ArcBends, Place
from .sketch import Sketch

__all__ = ["glyphs", "network_of", "options"]

_SIZE, _LABEL_SIZE = 17, 15
_RIM_POINTS = 48
_MOST_ROUTED = 120


@cache
def options() -> dict[str, Any]:
    network = Network(directed=True)
    chosen = {
        "physics": False,
        "layout": {"improvedLayout": False},
        "interaction": {"selectConnectedEdges": False, "zoomSpeed": 0.5},
        "edges": {"selfReference": {"size": LOOP_RADIUS}, "arrowStrikethrough": False, "selectionWidth": 2},
    }
    network.set_options(json.dumps(chosen))
    return json.loads(network.get_network_data()[-1])


@cache
def glyphs() -> dict[str, Any]:
    """A node of each type without its name, for the tools and for a node that was only just placed."""
    return {word: _drawing(Shape("", kind, "", size=_SIZE)) for kind, word in enumerate(KINDS)}


def _look(style: str, colour: int = -1) -> str:
    """The classes that the player's stylesheet paints."""
    return f"s-{style} c{colour}" if colour >= 0 else f"s-{style}"


def _drawing(shape: Shape, wrong: bool = False, colour: int = -1) -> dict[str, Any]:
    """`rim` is the distance to the outline in each direction, where an arrow ends."""
    scene, shape = Scene(0, 0), replace(shape, x=0, y=0)
    style = "urgent" if wrong else "sink" if shape.kind == SINK else "node"
    scene.outline(shape, style, colour=colour)
    scene.caption(shape)
    if wrong:
        scene.badge(shape, "!")
    angles = (2 * math.pi * i / _RIM_POINTS for i in range(_RIM_POINTS))
    return {
        "marks": [[mark.form, mark.geometry, _look(mark.style, mark.colour), mark.text] for mark in scene.at(0)],
        "radii": [round(shape.rx), round(shape.ry)],
        "rim": [round(math.hypot(*shape.edge_towards((math.cos(a), math.sin(a)), 2))) for a in angles],
    }


def _shapes(sketch: Sketch, solution: Solution | None) -> list[Shape]:
    values, shapes = solution.numbers if solution else None, []
    for place, node in enumerate(sketch["nodes"]):
        kind = KINDS.index(node["type"]) if node["type"] in KINDS else FOLDED
        written = printable(node["value"], 9) if kind == SINK else ""
        value = resolved(number(values[place], 7), True) if isinstance(values, Values) else written
        shapes.append(Shape(node["id"], kind, printable(node["id"], 12), value, _SIZE, node["x"], node["y"]))
    return shapes


def network_of(sketch: Sketch, solution: Solution | None, faulty: Collection[str | None]) -> dict[str, Any]:
    """Nodes go by their place in the draft, as their ids may be empty or repeated."""
    network, nodes, shapes = Network(directed=True), sketch["nodes"], _shapes(sketch, solution)
    places = {node["id"]: place for place, node in reversed(list(enumerate(nodes)))}
    colours = count()
    for place, shape in enumerate(shapes):
        drawing = _drawing(shape, shape.id in faulty, next(colours) if shape.kind == RANDOM else -1)
        network.add_node(place, " ", "custom", x=shape.x, y=shape.y, drawing=drawing)
    arcs = [
        (place, places[arc["to"]], i)
        for place, node in enumerate(nodes)
        for i, arc in enumerate(node["arcs"])
        if arc["to"] in places
    ]
    # Short arcs choose first, and loops last, as they can go anywhere.
    arcs.sort(key=lambda arc: math.dist(*((shapes[end].x, shapes[end].y) for end in arc[:2])) or math.inf)
    bends, pairs = ArcBends(shapes, careful=len(arcs) <= _MOST_ROUTED), {arc[:2] for arc in arcs}
    routed = [bends.route(tail, head, both_ways=(head, tail) in pairs) for tail, head, _ in arcs]
    labels: list[dict[str, Any]] = []
    for (tail, head, i), route in zip(arcs, routed, strict=True):
        chosen = solution is not None and is_player(shapes[tail].kind) and solution.choice[tail] == head
        look = _look("chosen") if chosen else _look("arc")
        tip = {"to": {"enabled": True, "scaleFactor": 0.55 if chosen else 0.6}}
        network.add_edge(tail, head, id=f"{tail}:{i}", look=look, arrows=tip, **route.options)
        if text := _chance(nodes[tail], i):
            style = "warning" if text == "?" else "label"
            labels.append(_label(text, style, bends.beside(route, text, _LABEL_SIZE), (tail, head), i))
    if sketch["start"] and (start := places.get(sketch["start"])) is not None:
        labels.append(_label("start", "caption", bends.around(start, "start", _LABEL_SIZE), (start, start), None))
    return {"nodes": network.nodes, "edges": network.edges, "labels": labels}


def _label(text: str, style: str, place: Place, between: tuple[int, int], arc: int | None) -> dict[str, Any]:
    """When one of the nodes `between` is dragged, a label follows by its share of the way `along` them."""
    marks = [["middle", [round(place.spot.real), round(place.spot.imag), _LABEL_SIZE], _look(style), text]]
    if place.tie:
        marks.append(["polygon", [round(n, 1) for end in place.tie for n in (end.real, end.imag)], _look("arc"), ""])
    return {"marks": marks, "between": between, "along": place.along, "arc": arc}


def _chance(node: dict[str, Any], i: int) -> str:
    if node["type"] != "random":
        return ""
    if not any(arc["p"].strip() for arc in node["arcs"]):
        return f"1/{len(node['arcs'])}".removesuffix("/1")
    return printable(node["arcs"][i]["p"].strip(), 12) or "?"
