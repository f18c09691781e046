"""Excel workbooks. The game is on the first sheet that has the table's header."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..base import limits
from ..base.errors import Declined, GameError
from ..games.draft import Draft
from ..games.game import Game
from . import table

__all__ = ["read", "write"]

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL = 1_048_576, 64, 32_767


def read(data: bytes) -> Draft:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limits.check_bytes(sum(part.file_size for part in archive.infolist()), "the unpacked workbook")
        with warnings.catch_warnings(action="ignore"):  # They are about styles, which a game has no use for.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                if any(table.columns_of(row) for _, row in islice(_rows(sheet), table.HEADER_WITHIN)):
                    return table.draft_of(_rows(sheet))
    except GameError:
        raise
    except Exception as error:  # zipfile and openpyxl report damage by a dozen kinds of exception.
        raise GameError(f"this is not a readable .xlsx workbook ({error}). Save it again.") from None
    raise GameError("no sheet has a header. A table begins with: node, type, to, probability, value.")


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    rows = sheet.iter_rows(values_only=True, max_col=_MOST_COLUMNS)
    for place, row in enumerate(islice(rows, _MOST_ROWS), 1):
        yield place, [_text(cell) for cell in row]


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        # A spreadsheet shows 15 digits, and the rest is noise: its 1 − 0.7 is 0.30000000000000004.
        return f"{cell:.15g}"
    return "" if cell is None else str(cell)


def write(game: Game) -> bytes:
    """Every cell is text, so that 1/2 is no date and =1+1 no formula."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    rows = list(islice(table.rows_of(game, formulas=False), _MOST_ROWS + 1))
    if len(rows) > _MOST_ROWS or any(len(text) > _LONGEST_CELL for row in rows for text in row):
        raise Declined(".xlsx cannot hold this game: it has too many arcs or too long a text. Use .json.")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("game")
    for row in rows:
        cells = [WriteOnlyCell(sheet, text or None) for text in row]
        for cell in cells:
            cell.data_type, cell.number_format = "n" if cell.value is None else "s", "@"
        sheet.append(cells)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
