"""A game as a table, with one row for each arc and one for each sink. CSV, TSV and xlsx share it."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ..base.errors import GameError, did_you_mean, quoted
from ..games.arena import MAX, MIN, RANDOM, SINK
from ..games.draft import Draft, kind_named
from ..games.game import Game

__all__ = ["HEADER_WITHIN", "columns_of", "draft_of", "protect", "rows_of", "unprotect"]

HEADER_WITHIN = 100
_COLUMNS = ("node", "type", "to", "probability", "value", "action", "label", "x", "y", "start", "game", "description")
# Where a header has two names for one column, the one that comes first here is meant.
_ALIASES = {
    **dict.fromkeys(["from", "source", "id", "nodes"], "node"),
    **dict.fromkeys(["kind", "owner"], "type"),
    **dict.fromkeys(["target", "successor"], "to"),
    **dict.fromkeys(["p", "prob", "probabilities", "weight"], "probability"),
    **dict.fromkeys(["payoff", "values"], "value"),
}
_SPELLINGS = {name: name for name in _COLUMNS} | _ALIASES
_UNSAFE = re.compile("^\\s|\\s$|[\x00-\x1f\x7f-\x9f\ufeff\ufffe\uffff]|_x[0-9A-Fa-f]{4}_")
# How R, pandas and databases write an empty cell, and what they call the column that numbers the rows.
_EMPTY = {"NA", "N/A", "nan", "NaN", "<NA>", "None", "NULL", "null"}
_ROW_NUMBERS = re.compile(r"(unnamed: \d+|index|level_0|id|row|#|no\.?|nr\.?|x|\.\.\.1)?")
_NO = ("", "no", "n", "false", "0", "0.0", "-", "na", "nan")
_YES = ("yes", "y", "true", "1", "1.0", "x", "start")
_RULE = re.compile(r":?-{3,}:?")
_FORMULA = ("=", "+", "-", "@")


def protect(text: str, *, formulas: bool = True) -> str:
    """Text as a cell that no spreadsheet runs and no reader trims. A leading apostrophe marks it."""
    if _UNSAFE.search(text):
        return "'" + json.dumps(text).replace("_", "\\u005f")
    return "'" + text if text.startswith(("'", *_FORMULA) if formulas else "'") else text


def unprotect(cell: str) -> str:
    if cell.startswith("'\""):
        with suppress(ValueError):
            return json.loads(cell[1:])
    return cell[1:] if cell[:1] == "'" and cell[1:2] in ("'", *_FORMULA) else cell


def columns_of(row: Sequence[str]) -> dict[str, int] | None:
    """Where each known column is, if `row` is the header."""
    names = [unicodedata.normalize("NFKC", cell).strip().lower() for cell in row]
    columns: dict[str, int] = {}
    for spelling, name in _SPELLINGS.items():
        if spelling in names:
            columns.setdefault(name, names.index(spelling))
    return columns if "node" in columns and len(columns.keys() & set(_COLUMNS[:5])) > 1 else None


def draft_of(rows: Iterable[tuple[int, Sequence[str]]]) -> Draft:
    """Read numbered rows. Whatever stands above the header is a title."""
    rows, draft = iter(rows), Draft("row")
    for place, header in islice(rows, HEADER_WITHIN):  # noqa: B007
        if columns := columns_of(header):
            break
    else:
        model = "or, for a decision process, with: state,action,next_state,probability,reward"
        raise GameError(f"no row is a header. A table begins with: node,type,to,probability,value {model}")
    width = len(header)
    _check_header(draft, header, columns, place)
    places = [columns.get(name, width) for name in _COLUMNS]
    annotated = any(place < width for place in places[6:])
    others = _unread_columns(header, columns)
    starts: list[tuple[str, str, int]] = []
    for place, row in rows:
        cells = [cell.strip() for cell in row]
        if not any(cells) or all(_RULE.fullmatch(cell) for cell in cells if cell):  # Markdown rules its header off.
            continue
        if any(cells[width:]):
            draft.fault("the row has more cells than the header. Put a decimal comma in quotes.", place)
            continue
        cells += [""] * (width + 1 - len(cells))
        fields = [cells[at] if cells[at][:1] != "'" else unprotect(cells[at]) for at in places]
        if (node := _add_row(draft, place, *fields[:6])) is None:
            continue
        for at, name in others:
            if cells[at] and cells[at] not in _EMPTY:
                if fields[2] and not fields[3] and kind_named(draft.types[node]) in (RANDOM, None):
                    where = f"in the column {quoted(name)}" if name else "in a column without a name"
                    draft.remark(node, cells[at], where, place, len(draft.heads) - 1)
                elif fields[2] and kind_named(draft.types[node]) in (MAX, MIN):
                    draft.pass_over_on_move(node, name.lower(), cells[at], "column", place)
                else:
                    draft.pass_over(node, name.lower(), cells[at], "column")
        if annotated:
            label, x, y, start, game, description = fields[6:]
            if label and draft.labels.get(node, label) != label:
                draft.remark(node, label, "as a label", place)
                draft.assume("labels", f"{quoted(draft.ids[node])} has two labels, and the last is kept.")
            draft.annotate(node, label, *("" if cell in _EMPTY else cell for cell in (x, y)))
            draft.name, draft.description = draft.name or game, draft.description or description
            if start.lower() not in _NO:
                starts.append((start, draft.ids[node], place))
    for cell, name, place in starts:  # The cell is a tick in the start's row, or the start's name.
        draft.set_start(cell if cell in draft.index and cell.lower() not in _YES else name, place)
    if "probability" not in columns and RANDOM in map(kind_named, set(draft.types)):
        draft.warnings.append('there is no column "probability", so every random node is uniform.')
    return draft


def _unread_columns(header: Sequence[str], columns: dict[str, int]) -> list[tuple[int, str]]:
    """The columns where probabilities, arcs or rewards might stand unseen."""
    read = {at for name, at in columns.items() if name != "action"}
    names = [(at, cell.strip()) for at, cell in enumerate(header) if at not in read]
    return [(at, name) for at, name in names if at > columns["node"] or not _ROW_NUMBERS.fullmatch(name.lower())]


def _check_header(draft: Draft, header: Sequence[str], columns: dict[str, int], place: int) -> None:
    names = [cell.strip().lower() for cell in header]
    others = [name for at, name in enumerate(names) if at not in columns.values()]
    for name in _COLUMNS[:5]:
        if names.count(name) > 1:
            draft.fault(f'there are two columns "{name}". Keep one.', place)
        elif name not in columns:
            for other in others:
                if hint := did_you_mean(other, [name]):
                    draft.fault(f"the column {quoted(other)} is unknown.{hint}", place)
    if "type" not in columns and not draft.faults:
        draft.fault('the header has no column "type".', place)
    if draft.faults:
        raise GameError(*draft.faults)


def _add_row(
    draft: Draft, place: int, name: str, word: str, to: str, probability: str, value: str, action: str
) -> int | None:
    """Returns the row's node, unless it names none."""
    if not name:
        draft.fault('the cell "node" is empty. Name the node on each of its rows.', place)
        return None
    node = draft.index.get(name)
    if node is None:
        node = draft.add_node(name, word, place)
    elif not draft.types[node]:
        draft.types[node] = word
    elif word and word != draft.types[node] and kind_named(word) != kind_named(draft.types[node]):
        cause = f"{quoted(name)} is {quoted(word)} here, but {quoted(draft.types[node])} above."
        draft.fault(cause, place, name)
    if not _EMPTY.isdisjoint((to, probability, value)):
        kind = kind_named(draft.types[node])
        to = "" if to in _EMPTY and kind == SINK else to
        probability = "" if probability in _EMPTY and kind != RANDOM else probability
        value = "" if value in _EMPTY else value
    if value and draft.values.setdefault(node, value) != value:
        draft.fault(f"{quoted(name)} has two values, {quoted(draft.values[node])} and {quoted(value)}.", place, name)
    if to:
        draft.add_arc(node, to, probability, place, action)
    elif probability:
        draft.fault(f'a row of {quoted(name)} has a probability, but its cell "to" is empty.', place, name)
    return node


def rows_of(game: Game, *, formulas: bool = True) -> Iterator[list[str]]:
    """The header and the rows. Columns beyond the first five appear only if the game needs them."""
    needed = [game.actions, game.labels, game.positions, game.positions, game.start, game.name, game.description]
    names = [*_COLUMNS[:5], *(name for name, used in zip(_COLUMNS[5:], needed, strict=True) if used)]
    yield names
    once = {"game": game.name, "description": game.description}
    for node in range(len(game)):
        record = game.record(node)
        to = record.get("to", [""])
        numbers: dict[str, str] = {key: str(record[key]) for key in ("value", "x", "y") if key in record}
        once |= {"label": record.get("label", ""), "start": "yes" * (record["id"] == game.start)}
        for head in to:
            texts = {"node": record["id"], "to": head, "action": record.get("actions", {}).get(head, ""), **once}
            cells = {key: protect(text, formulas=formulas) for key, text in texts.items()}
            cells |= {"type": record["type"], "probability": to[head] if isinstance(to, dict) else "", **numbers}
            yield [cells.get(name, "") for name in names]
            once, numbers = {}, {}
