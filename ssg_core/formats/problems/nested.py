"""Models in nested lists and dictionaries, from JSON or from Python: Gymnasium's P, and the toolboxes' arrays."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...base import limits
from ...base.errors import GameError, quoted
from ...games.game import Game
from ...games.records import text_of
from ...reductions.draft import Action, ModelDraft, Outcome
from ..question import ReadOptions
from . import matrix, transitions
from .asking import game_of

__all__ = ["from_arrays", "from_document"]

_LISTS = (list, tuple, np.ndarray)


def from_document(document: Any, options: ReadOptions) -> Game | None:
    """The game for a document that has the shape of a model, or else None."""
    if isinstance(document, Mapping) and "P" in document and document.keys() <= {"P", "R"}:
        if "R" in document:
            return from_arrays(document["P"], document["R"], options)
        document = document["P"] if _depth(document["P"]) > 1 else document
    if isinstance(document, Mapping) and document.keys() == {"columns", "index", "data"}:
        document = _joined(**document) or document
    depth = _depth(document)
    if depth == 4 or (depth == 3 and isinstance(document, Mapping) and isinstance(_first(_first(document)), _LISTS)):
        return _from_gymnasium(document, options)
    if depth == 3 and isinstance(document, _LISTS) and isinstance(document[0], _LISTS):
        return from_arrays(document, None, options)
    if depth != 2:
        return None
    if all(isinstance(row, _LISTS) for _, row in _items(document)) and isinstance(document, _LISTS):
        rows = [[*map(_text, row)] for row in document]
        reader = transitions if transitions.columns_of(rows[0]) else matrix
        return reader.from_rows(enumerate(filter(None, rows), 1), options, floats=True)
    if not all(isinstance(row, Mapping) for _, row in _items(document)):
        return None
    keys = list(dict.fromkeys(key for _, row in _items(document) for key in row))
    if isinstance(document, _LISTS):  # As pandas writes a table with orient="records".
        rows = [[*map(_text, keys)], *([_text(row.get(key)) for key in keys] for row in document)]
        return transitions.from_rows(enumerate(rows), options, floats=True) if transitions.columns_of(rows[0]) else None
    if not set(keys) <= document.keys():
        return None
    limits.check_counts(arcs=len(document) ** 2)
    rows = [[_text(name), *(_text(row.get(key)) for key in document)] for name, row in document.items()]
    return matrix.from_rows(enumerate([["state", *map(_text, document)], *rows]), options, floats=True)


def _joined(columns: Any, index: Any, data: Any) -> list[list[Any]] | None:
    """The rows of a table that pandas wrote with orient="split"."""
    if not all(isinstance(part, list) for part in (columns, index, data)) or len(index) != len(data):
        return None
    rows = zip(index, data, strict=True)
    return [["", *columns], *([name, *row] if isinstance(row, list) else [name, row] for name, row in rows)]


def _items(level: Any) -> Iterable[tuple[Any, Any]]:
    return level.items() if isinstance(level, Mapping) else enumerate(level)


def _first(level: Any) -> Any:
    """The first entry that is not empty."""
    return next((item for _, item in _items(level) if not isinstance(item, (Mapping, *_LISTS)) or len(item)), None)


def _depth(document: Any) -> int:
    depth = 0
    while isinstance(document, (Mapping, *_LISTS)) and depth < 5:
        document, depth = _first(document), depth + 1
    return depth


def _text(item: Any) -> str:
    """JSON has a list where Python had a tuple."""
    return f"({', '.join(map(_text, item))})" if isinstance(item, list | tuple) else text_of(item)


def _from_gymnasium(table: Any, options: ReadOptions) -> Game:
    """`table[state][action]` lists (probability, next state, reward, done)."""
    draft = ModelDraft(floats=True)
    draft.has_rewards = True
    for state, actions in _items(table):
        if _text(state) in draft.actions:
            raise GameError(f"the state {quoted(state)} comes twice. Keep one.")
        own = draft.add_state(_text(state))
        for action, outcomes in _items(actions) if isinstance(actions, (Mapping, *_LISTS)) else [("…", None)]:
            if not isinstance(outcomes, _LISTS) or not all(_is_outcome(outcome) for outcome in outcomes):
                where = f"P[{_text(state)[:60]}][{_text(action)[:60]}]"
                raise GameError(f"{where} must be a list of [probability, next state, reward, done].")
            rows = [Outcome(_text(to), _text(p), _text(r), 0, _is_done(done)) for p, to, r, *done in outcomes]
            own += [Action(_text(action), rows)] if rows else []
    if "0" in draft.actions:  # The order of a JSON object's keys means nothing.
        draft.start = "0"
        draft.notes.append('No start is named, so it is the state "0".')
    return game_of(draft, options, "a table P of Gymnasium")


def _is_outcome(outcome: Any) -> bool:
    flags = ("true", "false", "0", "1")
    return isinstance(outcome, _LISTS) and len(outcome) in (3, 4) and all(str(x).lower() in flags for x in outcome[3:])


def _is_done(flags: list[Any]) -> bool:
    return any(str(flag).lower() in ("true", "1") for flag in flags)


def from_arrays(probabilities: Any, rewards: Any, options: ReadOptions) -> Game:
    """`probabilities[a][s][t]`, with `rewards[s][a]`, `rewards[s]` or `rewards[a][s][t]`. One matrix is a chain."""
    is_frame = hasattr(probabilities, "columns")  # One of pandas, which keeps its names.
    if is_frame and rewards is None and (game := from_document(probabilities.to_dict("split"), options)):
        return game
    try:
        return _from_arrays(probabilities, rewards, options)
    except (TypeError, IndexError, KeyError, AttributeError) as error:
        raise GameError(
            f"P must be an array of the shape (actions, states, states), and R match it: {error}."
        ) from None


def _from_arrays(probabilities: Any, rewards: Any, options: ReadOptions) -> Game:
    is_chain = hasattr(probabilities, "tocsr") or len(_shape(probabilities)) == 2
    matrices = [probabilities] if is_chain else list(probabilities)
    shape = (len(matrices), *_shape(matrices[0]))
    count, size = shape[:2]
    if any(_shape(each) != (size, size) for each in matrices) or not size:
        hint = " For P[s][a][t], pass P.transpose(1, 0, 2)." if len(shape) == 3 and shape[0] == shape[2] else ""
        raise GameError(f"P must have the shape (actions, states, states), not {shape}.{hint}")
    given = None if rewards is None else _shape(rewards)
    if given not in (None, (size,), (size, count), shape, (size, size) if is_chain else None):
        raise GameError(f"R must have the shape {(size, count)}, {(size,)} or {shape}, not {given}.")
    draft = ModelDraft(floats=True)
    draft.has_rewards = given is not None
    states = [draft.add_state(str(state)) for state in range(size)]
    for action, each in enumerate(matrices):
        by_arc = rewards[action] if given == shape else rewards if is_chain and given == (size, size) else None
        paid = None if by_arc is None else _sparse_rows(by_arc)
        for state, row in enumerate(_sparse_rows(each)):
            flat = "" if given is None or paid else _text(rewards[state] if len(given) == 1 else rewards[state][action])
            outcomes = [Outcome(str(to), p, paid[state].get(to, "") if paid else flat) for to, p in row.items()]
            if outcomes:
                states[state].append(Action("" if is_chain else str(action), outcomes))
    if (missing := count * size - sum(map(len, states))) > 0:
        draft.warnings.append(f"a row of P that is all 0 is an action that its state lacks ({missing:,} in all).")
    return game_of(draft, options, "a model in arrays")


def _shape(array: Any) -> tuple[int, ...]:
    """Also of a list of sparse matrices."""
    if hasattr(array, "shape") and array.dtype != object:
        return tuple(array.shape)
    if not isinstance(array, _LISTS) or not len(array):
        return ()
    if len(inner := {_shape(item) for item in array}) > 1:
        raise GameError("the rows of the array differ in length.")
    return (len(array), *inner.pop())


def _sparse_rows(square: Any) -> list[dict[int, str]]:
    """The entries that are not 0, as text."""
    if hasattr(square, "tocsr"):
        sparse = square.tocsr().copy()
        sparse.sum_duplicates()
        rows, columns, entries = (sparse := sparse.tocoo()).row, sparse.col, sparse.data
    else:
        dense = np.asarray(square)
        rows, columns = np.nonzero(~np.isin(dense, ["0", "0.0"]) if dense.dtype.kind == "U" else dense != 0)
        entries = dense[rows, columns]
    limits.check_counts(arcs=len(entries))
    found: list[dict[int, str]] = [{} for _ in range(_shape(square)[0])]
    for row, column, entry in zip(rows.tolist(), columns.tolist(), entries, strict=True):
        if entry:
            found[row][column] = _text(entry)
    return found
