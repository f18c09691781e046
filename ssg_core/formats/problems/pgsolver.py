"""A parity game in PGSolver's format: each node's number, priority, owner, successors and maybe name."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from ...base import limits
from ...base.errors import Fault, GameError, quoted
from ...base.rationals import ONE
from ...games.arena import Array
from ...games.game import Game
from ...reductions.model import Model, offsets
from ...reductions.parity import Parity
from ..question import ReadOptions
from .asking import refuse_questions

__all__ = ["looks_like", "read"]

_HEADER = re.compile(r"\s*(?:parity\s+\d+\s*;)?\s*(?:start\s+(\d{1,18})\s*;)?", re.IGNORECASE | re.ASCII)
_NODE = re.compile(
    r'\s*+(\d{1,18})\s++(\d{1,18})\s++([01])\s++(\d{1,18}+(?:\s*+,\s*+\d{1,18}+)*+)\s*+(?:"([^"]*+)"\s*+)?;|\s*+(\S[^;\n]*)',
    re.ASCII,
)


def looks_like(head: str) -> bool:
    return bool(re.match(r'(?i)\s*(?:parity\s+\d+\s*;|\d+ \d+ [01] \d+(?:, ?\d+)*(?: "[^"\n]*")?;)', head))


def _integers(texts: Iterable[str]) -> Array:
    """Each text has one or more, with commas between them."""
    return np.fromstring(",".join(texts), np.int64, sep=",")


def read(text: str, options: ReadOptions) -> Game:
    refuse_questions(options, "a parity game")
    limits.check_counts(text.count(";") - 2, text.count(","))
    header = _HEADER.match(text)
    assert header

    def fault(entry: int, cause: str) -> GameError:
        found = next(each for at, each in enumerate(_NODE.finditer(text, header.end())) if at == entry)
        line = text.count("\n", 0, found.start(1 if found[1] else 6)) + 1
        return GameError(Fault(cause, f"line {line}"))

    entries = _NODE.findall(text.rstrip(), header.end())
    if not entries:
        raise GameError("the game has no nodes.")
    ids, priorities, owners, successors, names, rest = zip(*entries, strict=True)
    for entry in (at for at, unread in enumerate(rest) if unread):
        form = 'Write its number, priority, owner (0 or 1) and successors, as in 3 2 0 1,4 "name";'
        raise fault(entry, f"{quoted(rest[entry])} is not a node. {form}")
    numbers = _integers(ids)
    order = np.argsort(numbers, kind="stable")
    for entry in order[1:][np.diff(numbers[order]) == 0][:1].tolist():
        raise fault(entry, f"the node {ids[entry]} comes twice. Keep one.")
    first = offsets([each.count(",") + 1 for each in successors])
    wanted = _integers([*successors, header[1] or ids[0]])
    places = wanted if numbers.max() < len(ids) else np.searchsorted(numbers[order], wanted)
    found = order[np.minimum(places, len(ids) - 1)]
    for arc in np.flatnonzero(numbers[found] != wanted)[:1].tolist():
        if arc == first[-1]:
            raise GameError(f"the start {wanted[arc]} is no node.")
        entry = int(np.searchsorted(first, arc, side="right")) - 1
        raise fault(entry, f"the node {ids[entry]} has the successor {wanted[arc]}, which is no node.")
    model = Model(
        ids,
        _integers(owners).astype(np.int8),
        first,
        np.arange(first[-1] + 1),
        found[:-1],
        np.zeros(first[-1], np.int32),
        [ONE],
        [""] * first[-1],
        priority=_integers(priorities),
        start=int(found[-1]),
        # A name that is a number would be taken for that of another node.
        labels={node: name for node, name in enumerate(names) if name and not name.isdecimal()},
    )
    return Parity(model).game(notes=("Owner 0 is Even, who wins if the largest priority that recurs is even.",))
