"""A game as a graph with attributes. GraphML, DOT and networkx share it."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ...base import limits
from ...base.errors import quoted
from ...games.arena import RANDOM, SINK
from ...games.draft import ABOUT_CHANCE, ABOUT_GAIN, ABOUT_PLAY, Draft, kind_named, plain_id
from ...games.game import Game
from ...games.records import text_of
from ..question import ReadOptions
from . import chances, shapes
from .chances import Arc

__all__ = ["Attributes", "GraphDraft", "about", "arcs", "nodes"]

Attributes = Mapping[str, Any]
_NONE: dict[str, str] = {}
_MISSING = ("nan", "NaN", "<NA>")
_TYPE = ("type", "kind", "owner", "player")
_CAPTIONS = ("label", "node label", "xlabel", "description", "tooltip", "comment")
_READ = {"type", "value", "shape", "x", "y", "pos", "id"}
_WORDS = ("label", "action", "name", "description", "start")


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

    def __init__(self, unit: str = "line", *, layout_weights: bool = False) -> None:
        self.draft = Draft(unit)
        self._layout_weights = layout_weights
        self._shapes: dict[int, str] = {}
        self._unread: list[tuple[int, dict[str, str]]] = []
        self._defaulted: set[int] = set()
        self._arcs: dict[str, list[Arc]] = {}
        self._count = 0

    def add_node(self, name: str, attributes: Attributes, place: int = 0, defaults: Attributes = _NONE) -> None:
        """`defaults` are the attributes that the file gives to all nodes."""
        draft, own = self.draft, _texts(attributes)
        given = _texts(defaults) | own
        word = _first(own, *_TYPE) or _first(given, *_TYPE)
        is_sink = kind_named(word) == SINK
        value = _first(own, "value", "payoff") if is_sink else _first(own, "value")
        node = draft.add_node(name, word, place, value)
        # Only a sink has a value, so a default one is not meant for the others.
        if is_sink and not value and (value := _first(given, "value", "payoff")):
            draft.values[node] = value
            self._defaulted.add(node)
        label = given.get("label") or _first(given, "node label", "xlabel")
        draft.annotate(node, label or (given.get("name", "") if given.get("name") != name else ""), *_position(given))
        if not word:
            self._shapes[node] = given.get("shape", "").strip().lower() or "plain"
        if given.keys() - _READ:
            self._unread.append((node, given))
        if _first(given, "start", "initial", "init").lower() in ("true", "yes", "1"):
            draft.set_start(name, place)

    def add_arc(
        self, tail: str, head: str, attributes: Attributes, place: int = 0, defaults: Attributes = _NONE
    ) -> None:
        self._count += 1
        limits.check_counts(arcs=self._count)
        self._arcs.setdefault(tail, []).append(Arc(tail, head, _texts(attributes), _texts(defaults), place))

    def as_drawn(self, tail: str, head: str, place: int, *, forward: bool, backward: bool) -> tuple[str, str]:
        """The ends of an arc as its arrowheads show them, which is what its author sees."""
        arc = f"the arc between {quoted(tail)} and {quoted(head)}"
        if forward and backward and tail != head:
            self.draft.fault(f"{arc} has an arrowhead at both ends. Draw one arc for each direction.", place, tail)
        elif backward and not forward:
            self.draft.assume("backward", f"{arc} is read as its arrowhead points, to {quoted(tail)}.")
            return head, tail
        elif not forward:
            self.draft.assume("headless", f"{arc} has no arrowhead, and is read as going to {quoted(head)}.")
        return tail, head

    def finish(self, attributes: Attributes, options: ReadOptions) -> Draft | Game:
        """The draft, once all is known. `attributes` are the graph's own."""
        draft, given = self.draft, _texts(attributes)
        draft.name, draft.description = given.get("name", ""), given.get("description", "")
        draft.start = given.get("start") or draft.start
        for key in filter(ABOUT_GAIN.match, given):
            draft.pass_over_setting(key, given[key], "attribute")
        if not any(draft.types):
            from ..problems import drawing

            if drawing.is_model(draft, self._arcs, self._shapes, options):
                return drawing.read(draft, self._arcs, options)
        shapes.give_types(draft, self._shapes, options.shapes)
        shapes.read_payoffs(draft, self._shapes, self._defaulted)
        for owner, unread in self._unread:
            _pass_over(draft, owner, unread)
        for tail in [tail for tail in self._arcs if tail not in draft.index and plain_id(tail) in draft.index]:
            self._arcs.setdefault(plain_id(tail), []).extend(self._arcs.pop(tail))
        for tail, out in self._arcs.items():
            if (node := draft.index.get(tail)) is None:
                draft.fault(f"an arc leaves {quoted(tail)}, which is no node.", out[0].place)
            elif kind_named(draft.types[node]) in (RANDOM, None):
                chances.add_tosses(draft, node, out, layout_weights=self._layout_weights)
            else:
                chances.add_moves(draft, node, out)
        return draft


def _pass_over(draft: Draft, node: int, given: Mapping[str, str]) -> None:
    """A node's other attributes, once its type is known."""
    kind = kind_named(draft.types[node])
    for key, text in given.items():
        if key in _TYPE and kind_named(text) not in (None, kind):
            cause = f"{draft.called(node)} is {quoted(draft.types[node])}, although its {key} is {quoted(text)}."
            draft.assume("two types", cause)
        elif ABOUT_CHANCE.match(key):
            if kind == RANDOM and key != "weight":
                draft.remark(node, text, f"in its attribute {quoted(key)}", draft.node_places[node])
        elif key in _CAPTIONS or (ABOUT_PLAY.match(key) and not (key == "payoff" and kind == SINK)):
            draft.pass_over(node, key, text, "attribute")


def _texts(attributes: Attributes) -> dict[str, str]:
    if not attributes:
        return _NONE
    texts = {str(key).strip().lower(): text_of(item) for key, item in attributes.items()}
    # A table's empty cell comes through pandas and networkx as NaN.
    return {key: text for key, text in texts.items() if text not in _MISSING or key in _WORDS}


def _first(given: Mapping[str, str], *keys: str) -> str:
    return next((text for key in keys if (text := given.get(key, "").strip())), "")


def _position(given: Mapping[str, str]) -> tuple[str, str]:
    """Our y points down. In the `pos` of Graphviz and networkx it points up."""
    if "pos" in given and not (given.get("x") and given.get("y")):
        numbers = re.findall(r"(?<![\w.])-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?", given["pos"])
        if len(numbers) > 1 and math.isfinite(float(numbers[1])):
            return numbers[0], str(0 - float(numbers[1]))
    return given.get("x", ""), given.get("y", "")
