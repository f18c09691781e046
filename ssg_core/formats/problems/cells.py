"""Text as rows of cells, with whichever separator it turns out to have."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator

from ...base.errors import Fault, GameError
from ..table import unprotect
from ..text import lines_of

__all__ = ["BLANKS", "SEPARATORS", "Row", "has_decimal_comma", "rows_of"]

Row = tuple[int, list[str]]
"""A row's number in its file, and its cells."""
SEPARATORS = "\t;|, "
BLANKS = frozenset(["", "NA", "N/A", "nan", "NaN", "<NA>", "None", "NULL", "null"])
_RULE = re.compile(r"[-+|:= \t]*[-=]{3}[-+|:= \t]*")
_WORD = re.compile(r'"([^"]*)"|(\S+)')


def rows_of(text: str, separator: str) -> Iterator[Row]:
    """The rows that are not empty. A space as the separator stands for any run of spaces and tabs."""
    lines: Iterable[str] = ("" if "--" in line and _RULE.fullmatch(line) else line for line in lines_of(text))
    if separator == "|":  # Markdown has a bar at both ends.
        lines = (line.strip()[1:].removesuffix("|") if line.lstrip().startswith("|") else line for line in lines)
    rows: Iterable[list[str]] = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    if separator == " ":
        rows = ([inner or bare for inner, bare in _WORD.findall(line)] for line in lines)
    place, cleaned = 0, _unprotected if "'" in text else str.strip
    try:
        for place, row in enumerate(rows, 1):
            if any(cells := [*map(cleaned, row)]):
                yield place, cells
    except csv.Error:
        cause = "a cell is too long, or not text. Is a closing quote missing?"
        raise GameError(Fault(cause, f"row {place + 1}")) from None


def _unprotected(cell: str) -> str:
    return unprotect(cell) if cell[:1] == "'" else cell.strip()


def has_decimal_comma(numbers: Iterable[str], separator: str) -> bool:
    """Semicolons come from a spreadsheet that writes decimal commas, but a program may use points with them."""
    texts = set(numbers)
    commas = any(re.fullmatch(r"-?(0,\d+|\d+,(\d{1,2}|\d{4,})) *%?", text) for text in texts)
    return commas or (separator == ";" and not any("." in text for text in texts))
