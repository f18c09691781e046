"""CSV and TSV, with whichever separator the header shows."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from ..base import limits
from ..base.errors import Fault, GameError
from ..games.draft import Draft
from ..games.game import Game
from . import table
from .question import ReadOptions
from .text import count_lines, lines_of

__all__ = ["joined", "looks_like", "read", "write", "write_tabs"]

_LONGEST_CELL = 100_000


def looks_like(head: str) -> bool:
    if (header := _header(head)) is None:
        return False
    if re.search(r"(?i)\btype\b", next(islice(lines_of(head), header[0], None))):
        return True
    from .problems import transitions  # Its from, to and probability are a game's too.

    return not transitions.looks_like(head)


def _header(text: str) -> tuple[int, str, int] | None:
    """How many lines stand above the header, the separator, and the place of the column "node"."""
    for above, line in enumerate(islice(lines_of(text), table.HEADER_WITHIN)):
        for separator in ",;\t|":
            if columns := table.columns_of([cell.strip().strip('"') for cell in line[:2_000].split(separator)]):
                return above, separator, columns["node"]
    return None


def read(text: str, _: ReadOptions) -> Draft:
    above, separator, at = _header(text) or (0, ",", 0)
    if rows := count_lines(text, r"[^\s,;|]", limits.ARCS):
        folded = text.lower()
        limits.check_counts(arcs=rows - above - folded.count("sink") - folded.count("terminal"))
        del folded
    if text.count("\n") > limits.NODES:
        limits.check_names(row[at].strip() for _, row in _rows(text, above + 1, separator) if len(row) > at)
    draft = table.draft_of(_rows(text, above, separator))
    # Semicolons come from a spreadsheet that writes decimal commas, but a program may use points with them.
    numbers = [*draft.texts, *draft.values.values()]
    commas = any(re.fullmatch(r"-?(0,\d+|\d+,(\d{1,2}|\d{4,})) *%?", number) for number in numbers)
    draft.decimal_comma = commas or (separator == ";" and not any("." in number for number in numbers))
    return draft


def _rows(text: str, above: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = (line + "\n" for line in islice(lines_of(text), above, None))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    place = above
    try:
        for place, row in enumerate(reader, above + 1):
            yield place, row
    except csv.Error:
        cause = f"a cell is longer than {_LONGEST_CELL:,} characters, or not text. Is a closing quote missing?"
        raise GameError(Fault(cause, f"row {place + 1}")) from None


def joined(rows: Iterable[Sequence[object]], separator: str = ",") -> str:
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n").writerows(rows)
    return out.getvalue()


def write(game: Game) -> str:
    return joined(table.rows_of(game))


def write_tabs(game: Game) -> str:
    return joined(table.rows_of(game), "\t")
