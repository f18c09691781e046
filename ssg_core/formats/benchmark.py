"""The `.ssg` format of the Rudich, Rudich and Rue benchmark: two arcs a node, fair coins, sinks 0 and 1.

What the format has no place for (names, labels, the start) is written as JSON in comments.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from typing import Any

from flint import fmpq

from ..base import limits
from ..base.errors import Declined, GameError, quoted
from ..games.arena import KINDS, MAX, MIN, RANDOM, SINK
from ..games.draft import Draft, kind_named
from ..games.game import Game
from ..games.records import text_of
from .json_text import parse_json
from .question import ReadOptions
from .text import count_lines, lines_of

__all__ = ["looks_like", "read", "write"]

_HEADERS = {"NMAX": MAX, "NMIN": MIN, "NAVG": RANDOM}
_HEADER = re.compile(r"\s*(nmax|nmin|navg)\s*:?\s*(\S*)\s*$", re.IGNORECASE)
_NOTE = re.compile(r"^# ssg-explorer (\w+): (\{.*\})[ \t]*$", re.MULTILINE)
_TERMINALS = {"terminal0": "0", "t0": "0", "terminal1": "1", "t1": "1"}
_WORDS = {MAX: "maximizer", MIN: "minimizer", RANDOM: "average"}


def looks_like(head: str) -> bool:
    return bool(re.search(r"(?im)^[ \t]*(n(max|min|avg) *:|\d+([ \t]+\d+){2}[ \t]+(max|min|av|t))", head))


def read(text: str, _: ReadOptions) -> Draft:
    limits.check_counts(nodes=count_lines(text, r"\d", limits.NODES))
    draft, declared = Draft(), {}
    notes: dict[str, Any] = {key: parse_json(note) for key, note in _NOTE.findall(text)}
    names = {key: text_of(note["id"]) for key, note in notes.items() if "id" in note}
    for place, line in enumerate(lines_of(text), 1):
        line = line.partition("#")[0]
        fields = line.split()
        if len(fields) == 4 and not _HEADER.match(line):
            index, word = fields[0], fields[3].lower()
            value = _TERMINALS.get(word, "")
            node = draft.add_node(names.get(index, index), "sink" if value else word, place, value)
            if not value or fields[1:3] != ["0", "0"]:
                for head in fields[1:3]:
                    draft.add_arc(node, names.get(head, head), place=place)
            if note := notes.get(index):
                draft.annotate(node, *(text_of(note.get(key)) for key in ("label", "x", "y")))
        elif header := _HEADER.match(line):
            declared[header[1].upper()] = header[2], place
        elif fields:
            draft.fault(f'{quoted(line.strip())} is not of the form "index arc1 arc2 type".', place)
    counts = Counter(map(kind_named, draft.types))
    for key, (number, place) in declared.items():
        if number.lstrip("0") != str(counts[_HEADERS[key]]).lstrip("0"):
            found = f"{counts[_HEADERS[key]]:,} {KINDS[_HEADERS[key]]} nodes"
            draft.warnings.append(f"line {place} says {key}: {number[:20]}, but the file has {found}.")
    about = notes.get("game", {})
    draft.name, draft.description = text_of(about.get("name")), text_of(about.get("description"))
    draft.start = text_of(about.get("start")) or None
    return draft


def write(game: Game) -> str:
    own = all(re.fullmatch(r"[1-9][0-9]*", name) for name in game.ids)
    index = list(game.ids) if own else [str(node + 1) for node in range(len(game))]
    about = {"name": game.name, "description": game.description, "start": game.start}
    notes = {"game": {key: text for key, text in about.items() if text}}
    lines = [f"{key}: {game.count(kind)}" for key, kind in _HEADERS.items()] + [""]
    for node in range(len(game)):
        try:
            lines.append(f"{index[node]} {_line(game, node, index)}")
        except GameError as error:
            raise Declined(f".ssg cannot hold this game: {quoted(game.ids[node])} {error} Use .json.") from None
        kept = ("label", "x", "y") if own else ("id", "label", "x", "y")
        notes[index[node]] = {key: item for key, item in game.record(node).items() if key in kept}
    comments = [f"# ssg-explorer {key}: {json.dumps(note)}" for key, note in notes.items() if note]
    return "\n".join(lines + comments) + "\n"


def _line(game: Game, node: int, index: list[str]) -> str:
    arena, kind = game.arena, game.arena.kind[node]
    if kind == SINK:
        if arena.sink_value(node) not in (0, 1):
            raise GameError("is a sink that is worth neither 0 nor 1.")
        return f"0 0 terminal{arena.sink_value(node)}"
    to = arena.successors(node)
    if len(to) > 2:
        raise GameError("has more than two arcs.")
    if kind == RANDOM and arena.distribution(node)[0][1] != fmpq(1, len(to)):
        raise GameError("is not a fair coin.")
    return f"{index[to[0]]} {index[to[-1]]} {_WORDS[kind]}"
