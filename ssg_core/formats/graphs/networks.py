"""networkx graphs, as objects and as node-link JSON."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import fmpq

from ...base.errors import GameError
from ...base.rationals import to_fraction
from ...games.draft import Draft
from ...games.game import Game, require_game, warned
from ...games.records import text_of
from ...games.validation import validate
from ..question import ReadOptions

if TYPE_CHECKING:
    import networkx

    from .attributed import GraphDraft

__all__ = ["from_networkx", "read_node_link", "to_networkx"]

_ENDS = ("source", "from"), ("target", "to")
_UNDIRECTED = "the graph is undirected, but the arcs of a game have a direction. Use a DiGraph."


def to_networkx(game: Game) -> networkx.DiGraph:
    """A graph whose nodes have a `type`, with a `value` at sinks and a `probability` on random arcs.

    Args:
        game: The game.

    >>> ssg.to_networkx(ssg.sample("dice-or-safety")).edges["dice", "win"]
    {'probability': Fraction(1, 3)}
    """
    import networkx

    from . import attributed

    require_game(game)
    graph = networkx.DiGraph(**attributed.about(game))
    graph.add_nodes_from((name, _exact(given, "value")) for name, given in attributed.nodes(game))
    graph.add_edges_from((*ends, _exact(given, "probability")) for *ends, given in attributed.arcs(game))
    return graph


def _exact(attributes: dict[str, Any], key: str) -> dict[str, Any]:
    return {**attributes, key: to_fraction(fmpq(attributes[key]))} if key in attributes else attributes


def _collector() -> GraphDraft:
    from .attributed import GraphDraft  # Every command imports this module, and few need that one.

    return GraphDraft("entry")


def from_networkx(graph: networkx.DiGraph, *, target: str | int | None = None) -> Game:
    """The game that a directed graph with the attributes of `to_networkx` describes.

    Args:
        graph: A `DiGraph`. Without types, but with a `probability` on its edges, it is a chain or a decision process.
        target: The state that such a graph is to reach.

    >>> graph = ssg.to_networkx(ssg.sample("dice-or-safety"))
    >>> graph.nodes["safe"]["value"] = "2/5"
    >>> ssg.solve(ssg.from_networkx(graph)).max_strategy
    {'you': 'safe'}
    """
    if not graph.is_directed():
        raise GameError(_UNDIRECTED)
    collected = _collector()
    for node, attributes in graph.nodes(data=True):
        collected.add_node(text_of(node), attributes)
    for tail, head, attributes in graph.edges(data=True):
        collected.add_arc(text_of(tail), text_of(head), attributes)
    read = collected.finish(graph.graph, ReadOptions(None if target is None else str(target)))
    return warned(read if isinstance(read, Game) else validate(read))


def read_node_link(document: dict[str, Any], edges: list[Any], options: ReadOptions) -> Draft | Game:
    """The JSON of `nx.node_link_data`."""
    if document.get("directed") is False:
        raise GameError(_UNDIRECTED)
    nodes, about = document.get("nodes"), document.get("graph")
    if not isinstance(nodes, list) or not all(isinstance(entry, dict) for entry in (*nodes, *edges)):
        raise GameError('node-link JSON needs a list of objects under "nodes", and another under "edges".')
    collected = _collector()
    names = [_id(node.get("id", node.get("name"))) for node in nodes]
    ends = [[_id(edge.pop(key, edge.pop(other, None))) for key, other in _ENDS] for edge in edges]
    # D3, and networkx before 2.0, give a node's place in the list.
    by_place = {} if any(map(str.isdecimal, names)) else {str(place): name for place, name in enumerate(names)}
    for place, (name, node) in enumerate(zip(names, nodes, strict=True), 1):
        collected.add_node(name, node, place)
    for place, ((tail, head), edge) in enumerate(zip(ends, edges, strict=True), 1):
        collected.add_arc(by_place.get(tail, tail), by_place.get(head, head), edge, place)
    own = {key: document[key] for key in ("name", "description", "start") if key in document}
    return collected.finish(own | (about if isinstance(about, dict) else {}), options)


def _id(item: Any) -> str:
    """JSON has a list where the graph had a tuple."""
    return f"({', '.join(map(_id, item))})" if isinstance(item, list) else text_of(item)
