"""A game as a graph with attributes. GraphML, DOT and networkx share it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ..base import rationals
from ..base.errors import GameError, quoted
from ..games.arena import RANDOM, SINK
from ..games.draft import Draft, kind_named
from ..games.game import Game
from ..games.records import text_of

__all__ = ["Attributes", "GraphDraft", "about", "arcs", "nodes"]

Attributes = Mapping[str, Any]


def about(game: Game) -> dict[str, str]:
    fields = {"name": game.name, "description": game.description, "start": game.start}
    return {key: text for key, text in fields.items() if text}


def nodes(game: Game) -> Iterator[tuple[str, dict[str, Any]]]:
    for node, name in enumerate(game.ids):
        yield (name, {key: item for key, item in game.record(node).items() if key not in ("id", "to", "actions")})


def arcs(game: Game) -> Iterator[tuple[str, str, dict[str, str]]]:
    for node, name in enumerate(game.ids):
        if game.arena.kind[node] != SINK:
            for to, p in game.arena.distribution(node):
                if game.arena.kind[node] == RANDOM:
                    yield name, game.ids[to], {"probability": str(p)}
                else:
                    action = game.actions.get((node, to))
                    yield name, game.ids[to], {"action": action} if action else {}


class GraphDraft:
    """Collects nodes and arcs in any order, as a graph file may name an arc before its ends."""

    def __init__(self) -> None:
        self.draft = Draft()
        self._arcs: list[tuple[str, str, str, str, str, int]] = []

    def add_node(self, name: str, attributes: Attributes, place: int = 0) -> None:
        given = _texts(attributes)
        node = self.draft.add_node(name, given.get("type", ""), place, given.get("value", ""))
        self.draft.annotate(node, given.get("label", ""), given.get("x", ""), given.get("y", ""))

    def add_arc(self, tail: str, head: str, attributes: Attributes, place: int = 0) -> None:
        given = _texts(attributes)
        # Drawing tools keep a probability under other names. To ignore those would make the node uniform.
        other = next((given[key] for key in ("prob", "p", "weight") if key in given), "")
        if not other and _is_number(given.get("label", "")):
            other = given["label"]
        self._arcs.append((tail, head, given.get("probability", ""), other, given.get("action", ""), place))

    def finish(self, attributes: Attributes) -> Draft:
        draft, given = self.draft, _texts(attributes)
        draft.name, draft.description = given.get("name", ""), given.get("description", "")
        draft.start = given.get("start") or None
        random = {word for word in set(draft.types) if kind_named(word) == RANDOM}
        for tail, head, probability, other, action, place in self._arcs:
            if (node := draft.index.get(tail)) is None:
                draft.fault(f"an arc leaves {quoted(tail)}, which is no node.", place)
            else:
                draft.add_arc(node, head, probability or other * (draft.types[node] in random), place, action)
        return draft


def _texts(attributes: Attributes) -> dict[str, str]:
    return {str(key).strip().lower(): text_of(item) for key, item in attributes.items()}


def _is_number(text: str) -> bool:
    try:
        return bool(text and rationals.parse(text))
    except GameError:
        return False
