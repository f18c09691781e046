"""A game as plain dictionaries and lists: the shape of `Game.to_dict()`, read leniently."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from flint import fmpq

from ..base.errors import GameError, quoted
from .arena import MAX, MIN, RANDOM
from .draft import ABOUT_CHANCE, Draft, has_number, kind_named
from .game import Game
from .query import Query
from .validation import validate

__all__ = ["Repeating", "draft_of", "from_dict", "text_of"]

# Who reads a file tells of its "edges", "links" or "arcs".
_GAME_KEYS = {
    "format",
    "version",
    "name",
    "description",
    "start",
    "query",
    "problem",
    "run",
    "nodes",
    "edges",
    "links",
    "arcs",
}
_COMMENT = re.compile(r"[_$#/]|comments?$")
_NODE_KEYS = {"id", "type", "to", "value", "label", "x", "y", "actions", "probabilities"}


class Repeating(dict[str, Any]):
    """An object that has some key twice. `pairs` has them all."""

    pairs: list[tuple[str, Any]]


def from_dict(document: Mapping[str, Any]) -> Game:
    """The game that a dictionary of the JSON format's shape describes."""
    return validate(draft_of(document))


def text_of(item: Any) -> str:
    """A name or a number as text. Nothing is the empty text."""
    if isinstance(item, Fraction | int) and not isinstance(item, bool):
        return str(fmpq(item.numerator, item.denominator))
    return "" if item is None else str(item)


def draft_of(document: Any) -> Draft:
    """What a document says, unchecked."""
    draft = Draft("entry")
    top = _keyed(draft, {"nodes": document} if isinstance(document, list) else document, 0)
    if "nodes" not in top and isinstance(top.get("game"), Mapping):
        top = _keyed(draft, top["game"], 0)  # A trace holds its game.
    if text_of(top.get("format") or "ssg-game").strip().lower() != "ssg-game":
        raise GameError(f'the format is {quoted(top["format"])}, not "ssg-game".')
    if text_of(top.get("version") or 1).strip() not in ("1", "1.0"):
        raise GameError(f"the file has version {quoted(top['version'])}, and this release reads 1. Upgrade it.")
    if not isinstance(top.get("nodes"), list | tuple):
        raise GameError('a game needs "nodes", a list such as [{"id": "win", "type": "sink", "value": 1}].')
    draft.name, draft.description = text_of(top.get("name")), text_of(top.get("description"))
    draft.start = text_of(top.get("start")) or None
    if isinstance(query := top.get("query"), Mapping) and query.get("property"):
        draft.query = Query.from_dict(query)
    if isinstance(run := top.get("run"), Mapping):
        given = {key: item for key, item in _keyed(draft, run, 0).items() if key in ("algorithm", "start")}
        draft.run = json.loads(json.dumps(given, default=str, skipkeys=True))  # A copy, of plain data only.
    for key in [key for key in top if key not in _GAME_KEYS and not _COMMENT.match(key)][:20]:
        draft.pass_over_setting(key, text_of(top[key]), "key")
    for place, entry in enumerate(top["nodes"], 1):
        if not isinstance(entry, dict | Mapping):
            draft.fault(f'{quoted(entry)} is not a node. Write {{"id": …, "type": …, "to": …}}.', place)
        elif type(entry) is dict and entry.keys() <= _NODE_KEYS:
            _add(draft, entry, place)
        else:
            _add(draft, _keyed(draft, entry, place), place)
    return draft


def _keyed(draft: Draft, entry: Any, place: int) -> dict[str, Any]:
    """An object with its keys in lower case."""
    keyed: dict[str, Any] = {}
    for key, item in _pairs(entry) if isinstance(entry, Mapping) else ():
        if keyed.setdefault(str(key).strip().lower(), item) != item:
            draft.fault(f"the key {quoted(key)} comes twice. Keep one.", place)
    return keyed


def _pairs(entry: Mapping[str, Any]) -> Any:
    return entry.pairs if isinstance(entry, Repeating) else entry.items()


def _other_keys(
    draft: Draft, node: int, entry: dict[str, Any], keys: Iterable[str], place: int, is_uniform: bool
) -> None:
    """At a random node a list of numbers, or a key such as "probs", is meant for the arcs. A "layer" is not."""
    for key in sorted(keys):
        item = entry[key]
        several = isinstance(item, list | tuple | Mapping)
        text = (
            ", ".join(map(text_of, item.values() if isinstance(item, Mapping) else item)) if several else text_of(item)
        )
        if is_uniform and key != "actions" and (ABOUT_CHANCE.match(key) or (several and has_number(text))):
            draft.remark(node, text, f"in the key {quoted(key)}", place)
        elif (
            kind_named(draft.types[node]) in (MAX, MIN) and several and re.search("prob|chance|^p[rs]?$|^weights$", key)
        ):
            draft.pass_over_on_move(node, key, text, "key", place)
        else:
            draft.pass_over(node, key, text, "key")


def _add(draft: Draft, entry: dict[str, Any], place: int) -> None:
    """One entry of "nodes", with its arcs in any of their spellings."""
    name = entry.get("id")
    if isinstance(name, dict | list | bool):
        draft.fault(f"the id {quoted(name)} is neither text nor a number.", place)
    node = draft.add_node(text_of(name), text_of(entry.get("type")), place, text_of(entry.get("value")))
    if len(entry) > 3:
        draft.annotate(node, text_of(entry.get("label")), text_of(entry.get("x")), text_of(entry.get("y")))
    to, chances = entry.get("to"), entry.get("probabilities", entry.get("probability"))
    first = len(draft.heads)
    if isinstance(to, list | tuple):
        if chances is None:
            chances = [""] * len(to)
        elif not isinstance(chances, list | tuple) or len(chances) != len(to):
            draft.node_fault(node, f"{quoted(name)} must have one probability for each of its arcs.")
            chances = [""] * len(to)
        arcs = zip(to, chances, strict=True)
    elif isinstance(to, Mapping):
        arcs = _pairs(to)
    else:
        only = chances[0] if isinstance(chances, list | tuple) and len(chances) == 1 else chances
        arcs = zip([] if to is None else [to], ["" if only is None else only], strict=False)
    actions = entry["actions"] if isinstance(entry.get("actions"), Mapping) else {}
    for head, chance in arcs:
        if type(head) is not str and isinstance(head, list | Mapping):
            advice = 'Write "to": ["a", "b"], or with probabilities "to": {"a": "1/3", "b": "2/3"}.'
            draft.node_fault(node, f'{quoted(name)} lists something other than ids under "to". {advice}')
        head = head if type(head) is str else text_of(head)
        chance = chance if type(chance) is str else "null" if chance is None else text_of(chance)
        draft.add_arc(node, head, chance, place, text_of(actions.get(head)) if actions else "")
    if len(entry) > 3:
        is_random = kind_named(draft.types[node]) == RANDOM
        unread = entry.keys() - _NODE_KEYS - {"pos", "position", "probability"}
        unread |= entry.keys() & {"probability", "probabilities"} if isinstance(to, Mapping) else set()
        unread |= {"actions"} if actions and is_random else set()
        _other_keys(draft, node, entry, unread, place, is_random and not any(draft.weights[first:]))
