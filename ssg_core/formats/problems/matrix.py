"""A square matrix of probabilities, with or without the names of its states."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from ...base import limits
from ...base.errors import Fault, GameError, listed, quoted
from ...base.rationals import Written
from ...games.draft import plain_id
from ...games.game import Game
from ...reductions.draft import Action, ModelDraft, Outcome, distribution, total_text
from ..question import ReadOptions
from .asking import game_of
from .cells import BLANKS, SEPARATORS, Row, has_decimal_comma, rows_of

__all__ = ["from_rows", "is_matrix", "looks_like", "read"]

_NUMBER = re.compile(r"[-+−]?[\d.,]*\d[\d.,]*(?:[eE][-+]?\d+)? ?(?:%|/ ?\d+)?|[¼-¾⅐-⅞]")
_ZEROS = frozenset(["", "0", "0.", "0.0", "-", "–", ".", "·"])
_TOTAL = re.compile(r"(?i)(?:row |column |grand )?(?:totals?|sums?)|Σ|check")
_WHOLE = re.compile(r"(?:1|0?[.,]99|99[.,])[\d.,]* ?%?")
_TO_FROM = re.compile(r"(?i)(?:to|next)\b.*\b(?:from|current)\b.*")
_GENERATED = re.compile(r"(?i)(?:v|x|var|col|column ?)?\d+")
_ROWS_SEEN = 40


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _unbracketed(text: str) -> str:
    """A matrix as Python, MATLAB, Julia and R print it, without their brackets."""
    text = re.sub(r"\A[ \t]*(?:\w+ =|\d+×\d+ \w+\{.*\}:)[ \t]*(?=\n)", "", text, count=1)
    text = re.sub(r"\[,(\d+)\]|\[(\d+),\]", r"\1\2", text)
    if not (code := re.fullmatch(r"(?s)\s*(?:\w+\s*=\s*)?(?:(?:np\.)?(?:array|matrix)\()?\s*(\[.*\])\)?;?\s*", text)):
        return text
    rows = re.split(r"\]\s*,?\s*\[", code[1]) if code[1].count("[") > 1 else re.split(r"[;\n]", code[1])
    return "\n".join(" ".join(re.sub(r"[\[\],]", " ", row).split()) for row in rows)


def _is_numeric(row: list[str]) -> bool:
    """Whether it has numbers, and little else after a name in front."""
    cells = [cell for cell in row if cell and cell not in BLANKS]
    numbers = sum(map(_is_number, cells))
    return len(row) > 1 and numbers > 2 * sum(cell not in _ZEROS and not _is_number(cell) for cell in cells[1:])


def is_matrix(rows: Iterable[Row]) -> bool:
    """Whether the first rows are mostly numbers."""
    numeric = [_is_numeric(row) for _, row in islice(rows, _ROWS_SEEN)]
    return sum(numeric) > 1 and 2 * sum(numeric) >= len(numeric) - 2


def _separator(text: str) -> str | None:
    head = text[:100_000]
    # Between numbers with spaces, a comma is a decimal comma.
    for separator in SEPARATORS.replace(",", "") if re.search(r"\d,\d+ +\d", head) else SEPARATORS:
        with suppress(GameError):
            if is_matrix(rows_of(head, separator)):
                return separator
    return None


def looks_like(head: str) -> bool:
    return _separator(_unbracketed(head)) is not None


def read(text: str, options: ReadOptions) -> Game:
    text = _unbracketed(text)
    separator = _separator(text) or ","
    limits.check_counts(arcs=text.count(separator) // 2 if separator != " " else 0)
    return from_rows(rows_of(text, separator), options, separator)


def from_rows(rows: Iterable[Row], options: ReadOptions, separator: str = "", *, floats: bool = False) -> Game:
    draft = ModelDraft(floats=floats)
    corner, names, body = _taken_apart(_without_remarks(_names_first(_block(list(rows), draft)), draft), draft)
    draft.decimal_comma = not floats and has_decimal_comma((cell for _, row in body for cell in row), separator)
    entries = _entries(draft, names, body)
    columns: list[dict[int, tuple[str, Written]]] = [{} for _ in names]
    for at, row in enumerate(entries):
        for to, entry in row.items():
            columns[to][at] = entry
    by_rows, by_columns = (
        all(distribution([w for _, w in each.values()]) for each in way) for way in (entries, columns)
    )
    if by_columns and (not by_rows or _TO_FROM.fullmatch(corner)):
        cause = f"the corner says {quoted(corner)}" if by_rows else "the columns sum to 1 and the rows do not"
        draft.warnings.append(f"{cause}, so each column is read as the moves from its state.")
        entries = columns
    elif by_columns and any(
        row.keys() != column.keys() or row != column for row, column in zip(entries, columns, strict=True)
    ):
        draft.warnings.append("both the rows and the columns sum to 1. Each row is read as the moves from its state.")
    for name, (place, _), row in zip(names, body, entries, strict=True):
        if not distribution(written := [number for _, number in row.values()]):
            hint = total_text(written) if row else "are all 0. For a state that is never left, put 1 on the diagonal."
            draft.fault(f"the probabilities of {quoted(name)} {hint}", place)
        else:
            draft.add_state(name).append(
                Action("", [Outcome(names[to], text, "", place) for to, (text, _) in row.items()])
            )
    if draft.faults:
        raise GameError(*draft.faults)
    return game_of(draft, options, "a transition matrix")


def _block(rows: list[Row], draft: ModelDraft) -> list[Row]:
    """The matrix without comments, titles, empty margins and totals."""
    rows = [(place, row) for place, row in rows if not re.match(r"#(?!\d)|%|//", row[0])] or rows
    first = next((at for at, (_, row) in enumerate(rows) if _is_numeric(row)), 0)
    # A row above the numbers is no title if it can name them all, and that above a faulty row is none either.
    while first and sum(map(bool, rows[first - 1][1])) >= max(2, len(rows) - first - 1):
        first -= 1
        if not any(cell[:1].isdecimal() for cell in rows[first][1][1:]):
            break
    rows = rows[first:]
    # An empty column is a margin if the matrix is wide enough without it. Otherwise it is zeros.
    for edge, rest in ((0, slice(1, None)), (-1, slice(-1))):
        while min(len(row) for _, row in rows) > len(rows) and not any(row[edge] for _, row in rows):
            rows = [(place, row[rest]) for place, row in rows]
    header, names = rows[0][1], [row[0] for _, row in rows]
    total_column, total_row = _TOTAL.fullmatch(header[-1]), _TOTAL.fullmatch(names[-1])
    margins = [row[-1] for _, row in rows[1:-1]], rows[-1][1][1:-1]
    if total_column and total_row and not any(all(map(_WHOLE.fullmatch, margin)) for margin in margins):
        return rows  # A state of that name.
    if total_column:
        rows = [(place, row[:-1]) if len(row) >= len(header) else (place, row) for place, row in rows]
    if total_row:
        rows = rows[:-1]
    if total_column or total_row:
        draft.warnings.append(f"{quoted(header[-1] if total_column else names[-1])} is taken for a total, not a state.")
    return rows


def _names_first(rows: list[Row]) -> list[Row]:
    """A column that repeats the names of the header goes in front, wherever it stands."""
    header = rows[0][1]
    if len(header) == len(rows) and all(len(row) == len(header) for _, row in rows):
        for at, name in enumerate(rows[1][1] if len(rows) > 1 else ()):
            if not _is_number(name) and {row[at] for _, row in rows[1:]} == {*header[:at], *header[at + 1 :]}:
                return [(place, [row[at], *row[:at], *row[at + 1 :]]) for place, row in rows]
    return rows


def _without_remarks(rows: list[Row], draft: ModelDraft) -> list[Row]:
    """Where rows and columns have the same names, a further column without a number is no state."""
    header, names = rows[0][1], {row[0] for _, row in rows[1:]}
    is_named = names < set(header[1:]) and not all(_is_number(name) or name in _ZEROS for name in names)
    if not is_named or "action" in map(str.lower, header) or any(len(row) != len(header) for _, row in rows):
        return rows
    extra = [at for at in range(1, len(header)) if header[at] not in names]
    if lacking := [header[at] for at in extra if any(_is_number(row[at]) for _, row in rows[1:])]:
        advice = "Remove what is no state, and give a state that is never left a row with 1 on the diagonal."
        raise GameError(Fault(f"there is a column but no row for {listed(lacking, 3)}. {advice}", f"row {rows[0][0]}"))
    draft.warnings += [f"the column {quoted(header[at])} is ignored." for at in extra if header[at]]
    return [(place, [cell for at, cell in enumerate(row) if at not in extra]) for place, row in rows]


def _taken_apart(rows: list[Row], draft: ModelDraft) -> tuple[str, list[str], list[Row]]:
    """The corner cell, the states' names, and the rows of numbers with their columns in the order of the names."""
    top = rows[0][1]
    width = Counter(len(row) for _, row in rows[1:] or rows).most_common(1)[0][0]
    named = any(cell not in _ZEROS and cell not in BLANKS and not _is_number(cell) for cell in top[1:])
    sided = sum(row[0] not in _ZEROS and not _is_number(row[0]) for _, row in rows[1:]) * 2 > len(rows) - 1
    # Names that are numbers differ from each other, and do not sum to 1 unless they are just 0 and 1.
    numbers = [plain_id(cell) for cell in (top if _is_number(top[0]) and len(top) < len(rows) else top[1:])]
    counted = len(set(numbers)) == len(numbers) > 1 and all(re.fullmatch(r"-?\d+", cell) for cell in numbers)
    side = [plain_id(row[0]) for _, row in rows[1:]]
    by_side = counted and set(side) == set(numbers) and width == len(rows) and (len(numbers) > 2 or top[0] != "0")
    has_header = named or by_side or (counted and width == len(rows) - 1 == len(top)) or (sided and not top[0])
    body = rows[1:] if has_header else rows
    firsts = [row[0] for _, row in body]
    indexed = width == len(body) + 1 and len(set(firsts)) == len(firsts) and all(map(str.isdecimal, firsts))
    has_side = sided or by_side or (indexed and (has_header or len(body) > 2))
    if has_side:
        body = [(place, row[1:]) for place, row in body]
    size = len(body)
    for place, row in body:
        if len(row) != size:
            count = f"{len(row)} number{'s' * (len(row) != 1)}"
            cause = f"it has {count}, but the matrix has {size} rows. A transition matrix is square."
            table = "For actions, write a table with the columns state, action, next_state and probability."
            raise GameError(Fault(f"{cause} {table}" if "action" in map(str.lower, top) else cause, f"row {place}"))
    if has_header and len(top) not in (size, size + has_side):
        raise GameError(
            Fault(f"it names {len(top) - has_side} states, but the matrix has {size} rows.", f"row {rows[0][0]}")
        )
    corner = top[0] if has_header and len(top) > size else ""
    across, down = top[-size:] if has_header else [], firsts if has_side else []
    for names in (across, down):
        if "" in names or len(set(names)) < len(names):
            twice = Counter(names).most_common(1)[0][0]
            raise GameError("a state has no name." if "" in names else f"two states are called {quoted(twice)}.")
    if not across and not down:
        draft.warnings.append(f"the states have no names, so they are numbered from 0 to {size - 1}.")
        return corner, [str(state) for state in range(size)], body
    if across and down:
        return corner, *_matched(across, down, body, draft)
    return corner, across or down, body


def _matched(across: list[str], down: list[str], body: list[Row], draft: ModelDraft) -> tuple[list[str], list[Row]]:
    """Columns are found by name. Only where a program made the names up do they go by their place."""
    for key in (plain_id, _loose):
        column = {key(name): at for at, name in enumerate(across)}
        if len(column) == len(across) and column.keys() == set(map(key, down)):
            order = [column[key(name)] for name in down]
            return down, [(place, [row[at] for at in order]) for place, row in body]
    for names, others in ((across, down), (down, across)):
        numbers = [int(re.sub(r"\D", "", name)) if _GENERATED.fullmatch(name) else -9 for name in others]
        if numbers[0] in (0, 1) and numbers == list(range(numbers[0], numbers[0] + len(numbers))):
            draft.warnings.append(f"the rows and the columns have different names. The states are {listed(names, 4)}.")
            return names, body
    lonely = [name for name in down if name not in across], [name for name in across if name not in down]
    raise GameError(f"no column is called {listed(lonely[0], 3)}, and no row {listed(lonely[1], 3)}. Name both alike.")


def _loose(name: str) -> str:
    """R makes "X2" of 2 and "in.debt" of "in debt", and people write "to sun" above and "from sun" beside."""
    return re.sub(r"(?i)^(?:x(?=\d)|(?:to|from)\b)|[\W_]", "", name).casefold()


def _entries(draft: ModelDraft, names: list[str], body: list[Row]) -> list[dict[int, tuple[str, Written]]]:
    """For each row, its numbers that are not 0."""
    entries: list[dict[int, tuple[str, Written]]] = []
    for name, (place, row) in zip(names, body, strict=True):
        entries.append({})
        for to, cell in enumerate(row):
            if cell not in _ZEROS and cell not in BLANKS:
                try:
                    if (number := draft.parse(cell)).value:
                        entries[-1][to] = cell, number
                except GameError as error:
                    draft.fault(f"the probability from {quoted(name)} to {quoted(names[to])}: {error}", place)
    negative = [(at, to) for at, row in enumerate(entries) for to, (_, number) in row.items() if number.value < 0]
    if negative and all(at == to for at, to in negative):
        raise GameError(
            "the diagonal is negative, so this is a matrix of rates (continuous time), not of probabilities. "
            "For the chain of its jumps, divide each row by minus its diagonal entry, and set that entry to 0."
        )
    for at, to in negative:
        draft.fault(f"the probability from {quoted(names[at])} to {quoted(names[to])} is negative.", body[at][0])
    if draft.faults:
        raise GameError(*draft.faults)
    return entries
