"""The draft as a pyvis network: the nodes, arcs and options that vis-network draws."""

from __future__ import annotations

import json
from collections.abc import Collection
from functools import cache
from typing import Any

from pyvis.network import Network

from ssg_core.games.values import Values
from ssg_core.solving.solution import Solution

from ..pictures.styles import PALETTE, paint
from ..pictures.words import number, printable, resolved
from .bends import Bends
from .sketch import Sketch

__all__ = ["network_of", "options"]

_LOOKS = {
    "max": ("triangle", 0),
    "min": ("triangleDown", 1),
    "random": ("dot", 2),
    "sink": ("square", -1),
}
_FAULT, _ARC = "#e5483d", "#868d9c"


def _colour(fill: int, wrong: bool = False) -> dict[str, Any]:
    pale, border = paint(("own", 45), fill), _FAULT if wrong else paint(("own", 100), fill)
    return {
        "background": pale,
        "border": border,
        "highlight": {"background": paint(("own", 100), fill), "border": border},
    }


@cache
def options() -> dict[str, Any]:
    network = Network(directed=True)
    chosen = {
        "physics": False,
        "layout": {"improvedLayout": False},
        "interaction": {"selectConnectedEdges": False, "zoomSpeed": 0.5},
        "nodes": {"size": 17, "borderWidth": 2, "font": {"size": 16, "strokeWidth": 4}},
        "edges": {"font": {"size": 15, "strokeWidth": 5}, "selfReference": {"size": 17}, "arrowStrikethrough": False},
        "groups": {kind: {"shape": shape, "color": _colour(fill)} for kind, (shape, fill) in _LOOKS.items()},
    }
    network.set_options(json.dumps(chosen))
    return json.loads(network.get_network_data()[-1])


def network_of(sketch: Sketch, solution: Solution | None, faulty: Collection[str | None]) -> dict[str, Any]:
    """Nodes go by their place in the draft, as their ids may be empty or repeated."""
    network, nodes = Network(directed=True), sketch["nodes"]
    places = {node["id"]: place for place, node in reversed(list(enumerate(nodes)))}
    values = solution.numbers if solution else None
    for place, node in enumerate(nodes):
        wrong, (shape, fill) = node["id"] in faulty, _LOOKS.get(node["type"], ("diamond", -1))
        value = (
            resolved(number(values[place], 11), True)
            if isinstance(values, Values)
            else node["value"] * (node["type"] == "sink")
        )
        name = f"{'! ' * wrong}{printable(node['id'], 20)}{' (start)' * (node['id'] == sketch['start'])}"
        label = f"{name}\n{printable(value, 12)}".rstrip() or " "
        colour = _colour(fill, wrong)
        network.add_node(place, label, shape, colour, x=node["x"], y=node["y"], borderWidth=4 if wrong else 2)
    bends = Bends([(node["x"], node["y"]) for node in nodes])
    pairs = {(place, places.get(arc["to"])) for place, node in enumerate(nodes) for arc in node["arcs"]}
    for place, node in enumerate(nodes):
        uniform = not any(arc["p"].strip() for arc in node["arcs"])
        for i, arc in enumerate(node["arcs"]):
            if (to := places.get(arc["to"])) is None:
                continue
            chosen = solution is not None and solution.choice[place] == to
            chance = f"1/{len(node['arcs'])}".removesuffix("/1") if uniform else printable(arc["p"], 12) or "?"
            network.add_edge(
                place,
                to,
                id=f"{place}:{i}",
                label=chance if node["type"] == "random" else " ",
                width=3.5 if chosen else 1.5,
                color=PALETTE[_LOOKS[node["type"]][1]] if chosen else _ARC,
                smooth=bends.choose(place, to, both_ways=(to, place) in pairs, labelled=node["type"] == "random"),
            )
    return {"nodes": network.nodes, "edges": network.edges}
