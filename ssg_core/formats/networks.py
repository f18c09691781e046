"""networkx graphs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import fmpq

from ..base.errors import GameError
from ..base.rationals import to_fraction
from ..games.game import Game
from ..games.records import text_of
from ..games.validation import validate
from . import attributed

if TYPE_CHECKING:
    import networkx

__all__ = ["from_networkx", "to_networkx"]


def to_networkx(game: Game) -> networkx.DiGraph:
    """A graph whose nodes have a `type`, with a `value` at sinks and a `probability` on random arcs."""
    import networkx

    graph = networkx.DiGraph(**attributed.about(game))
    graph.add_nodes_from((name, _exact(given, "value")) for name, given in attributed.nodes(game))
    graph.add_edges_from((*ends, _exact(given, "probability")) for *ends, given in attributed.arcs(game))
    return graph


def _exact(attributes: dict[str, Any], key: str) -> dict[str, Any]:
    return {**attributes, key: to_fraction(fmpq(attributes[key]))} if key in attributes else attributes


def from_networkx(graph: networkx.DiGraph) -> Game:
    """The game that a directed graph with the attributes of `to_networkx` describes."""
    if not graph.is_directed():
        raise GameError("the graph is undirected, but the arcs of a game have a direction. Use a DiGraph.")
    collected = attributed.GraphDraft()
    for node, attributes in graph.nodes(data=True):
        collected.add_node(text_of(node), attributes)
    for tail, head, attributes in graph.edges(data=True):
        collected.add_arc(text_of(tail), text_of(head), attributes)
    return validate(collected.finish(graph.graph))
