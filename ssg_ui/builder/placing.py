"""Where the nodes of a draft go: as their author drew them, on a free spot, or laid out anew."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ssg_core.games.arena import Array

from ..pictures.layout import layout
from ..pictures.words import text_width

__all__ = ["arrange", "place_new", "tidy"]

Nodes = list[dict[str, Any]]
_PITCH, _LETTER_ROOM = 110, 60
# The room that a node needs from the next, and the most that it is given, in each direction.
_CLEAR, _ROOMY = np.array([96.0, 84.0]), 300
_LONGEST_NAME, _NAME_SIZE, _BESIDE_NAME = 12, 16, 50


def arrange(nodes: Nodes, upright: bool = False) -> None:
    """Keep a drawing, at a scale that suits our nodes, as each tool has its own unit. Lay out what is none.

    An `upright` canvas is narrow, so there a drawing is made as small as its nodes allow.
    """
    drawn = [node for node in nodes if node["x"] is not None]
    points = np.array([(node["x"], node["y"]) for node in drawn], float)
    if len(np.unique(points, axis=0)) * 2 <= len(nodes):
        return tidy(nodes, upright)
    if len(drawn) > 1:
        largest = _ROOMY * math.sqrt(len(nodes)) / max(np.ptp(points, axis=0).max(), 1e-9)
        scale = min(max(_scale_that_parts(points, nodes), not upright), largest)
        _put(drawn, points * scale)
    place_new(nodes)


def tidy(nodes: Nodes, upright: bool = False) -> None:
    """The player's layout, which lies flat, or turned for an `upright` canvas."""
    if not nodes:
        return
    places = {node["id"]: place for place, node in enumerate(nodes)}
    arcs = {
        (place, places[arc["to"]]) for place, node in enumerate(nodes) for arc in node["arcs"] if arc["to"] in places
    }
    points = layout(frozenset(arcs), tuple(node["type"] == "sink" for node in nodes))
    points = points[:, ::-1] * (1, 1.15) if upright else points * (1.25, 1)
    letters = sum(min(len(arc["p"]) or 3, 12) for node in nodes if node["type"] == "random" for arc in node["arcs"])
    for_labels = _LETTER_ROOM * math.sqrt(letters)
    _put(nodes, points * max(_scale_that_parts(points, nodes) * 1.3, 150 * math.sqrt(min(len(nodes), 9)), for_labels))


def _scale_that_parts(points: Array, nodes: Nodes) -> float:
    widest = max(text_width(node["id"][:_LONGEST_NAME], _NAME_SIZE) for node in nodes)
    clear = np.maximum(_CLEAR, (widest + _BESIDE_NAME, 0))
    gaps = (np.abs(points[:, None] - points) / clear).max(axis=2)
    return 1 / float(gaps[gaps > 0].min(initial=math.inf))


def _put(nodes: Nodes, points: Array) -> None:
    for node, (x, y) in zip(nodes, points.tolist(), strict=True):
        node["x"], node["y"] = round(x), round(y)


def place_new(nodes: Nodes) -> None:
    """Give each node without a position the first free spot of a staggered grid."""
    across = max(5, round(math.sqrt(len(nodes) * 1.6)))
    spots = (
        (80 + _PITCH * 1.4 * (i % across), 70 + _PITCH * (1.3 * (i // across) + i % across % 2 * 0.4))
        for i in range(10**4)
    )
    for node in nodes:
        if node["x"] is None:
            taken = [(other["x"], other["y"]) for other in nodes if other["x"] is not None]
            node["x"], node["y"] = map(round, next(s for s in spots if all(math.dist(s, t) > 70 for t in taken)))
