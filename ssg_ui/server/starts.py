"""The start of a run as text that a user edits, and the run that comes of it."""

from __future__ import annotations

import csv
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ssg_core.algorithms.rules import RULES
from ssg_core.base.errors import GameError, quoted
from ssg_core.formats.delimited import joined

from ..player.viewer import Viewer
from .session import Session

__all__ = ["COUNTS", "ROWS", "redraw", "restart", "row_of", "use_rule"]

_LONGEST_SHOWN = 300
ROWS = {
    "order": ("Starting order, lowest first", "r3, r1, r2"),
    "theta": ("Θ, or its beginning, one entry a line", "r1, r2"),
    "strategy": ("Starting strategy: a node and its successor on each line", "M, r1"),
}
COUNTS = {"samples": "Most orders to sample", "budget": "Most sweeps"}


def row_of(viewer: Viewer, key: str) -> tuple[str, str, str]:
    """For a key of `ROWS`: its label, what the user has given, and what was drawn or else an example."""
    (label, example), start, now = ROWS[key], viewer.setup.start, viewer.run.start()[key]
    given = now if start.get(key) == "listed" else start.get(key, [])
    return label, _text(key, given), _text(key, now) if len(now) <= _LONGEST_SHOWN else example


def restart(session: Session, seed: int, typed: Mapping[str, str], others: Mapping[str, Any]) -> None:
    """Begin again from the `typed` rows. The `others` are parts of the start as they are, and win."""
    viewer = session.viewer
    assert viewer
    pairs = "order" in viewer.run.start_keys
    start = _rule(session) | {key: _parsed(key, text, pairs) for key, text in typed.items() if text.strip()}
    setup = replace(session.setup, seed=seed, start={**start, **others})
    session.open(setup, replace(viewer.position, step=0), confirmed=True)


def redraw(session: Session, seed: int) -> None:
    """Draw the whole start from `seed`, or from the next if that is the present one."""
    setup = session.setup
    session.open(replace(setup, seed=seed + (seed == setup.seed), start=_rule(session)), confirmed=True)


def use_rule(session: Session, name: str) -> None:
    position = replace(session.viewer.position, step=0) if session.viewer else None
    session.attempt(session.setup.with_start(rule=None if name == next(iter(RULES)) else name), position)


def _rule(session: Session) -> dict[str, Any]:
    return {key: item for key, item in session.setup.start.items() if key == "rule"}


def _text(key: str, given: Any) -> str:
    if key == "order":
        return joined([given]).strip() if given else ""
    rows = given.items() if isinstance(given, dict) else (row if isinstance(row, list) else [row] for row in given)
    return joined(rows).strip()


def _parsed(key: str, text: str, pairs: bool) -> Any:
    """Names are separated as in CSV, so one with a comma goes in quotes."""
    try:
        rows = [[cell.strip() for cell in row] for row in csv.reader(text.splitlines(), skipinitialspace=True) if row]
    except csv.Error:
        raise GameError(f"{quoted(text)} is not a list of names with commas between them.") from None
    if key == "strategy":
        for row in rows:
            if len(row) != 2:
                raise GameError(f"{quoted(', '.join(row))} is not a node and its successor, such as M, r1.")
        return dict(map(tuple, rows))  # type: ignore[arg-type]
    return rows if key == "theta" and pairs else [name for row in rows for name in row if name]
