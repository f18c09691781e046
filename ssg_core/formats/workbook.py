"""Excel workbooks. The game is on the first sheet that has the table's header."""

from __future__ import annotations

import html
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import Any
from xml.etree import ElementTree

from ..base import limits, rationals
from ..base.errors import Declined, Fault, GameError, listed, quoted
from ..games.draft import Draft
from ..games.game import Game
from . import table
from .problems import matrix, transitions
from .problems.cells import Row
from .question import ReadOptions

__all__ = ["read", "write"]

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL = 1_048_576, 64, 32_767
_MOST_CELLS, _MOST_EMPTY_CELLS, _EMPTY_FOR_EACH_FILLED = 20_000_000, 1_000_000, 20
_HUGE = re.compile(rb"v>-?(?:\d{8}|[\d.]+[eE]\+?\d)")
_HUGES_FORMAT = re.compile(
    rb"""\ss=["']\d+["'](?=[^<>]*>\s*(?:<(?:\w+:)?f\b[^<]*(?:</[^>]*>)?\s*)?<(?:\w+:)?""" + _HUGE.pattern + b")"
)
_FILLED = re.compile(rb"""<(?:\w+:)?c\s(?:[^>]*\s)?r=["']([A-Z]+)(\d+)["'][^>/]*>""")
# Most sheets have no distant cell, formula or error, and these tell that much faster than a look at each cell.
_DISTANT = re.compile(rb"""r=["'][A-Z](?:[A-Z]|\d{6})""")
_SUSPECT = (b"<f", b":f", b't="e"', b"t='e'")
_CELL = re.compile(
    r"""<(?:\w+:)?c\s(?P<about>[^>/]*)>\s*
    (?:<(?:\w+:)?f\b[^>]*?(?:/>|>(?P<formula>[^<]*)</[^>]*>)(?P<computed>))?\s*
    (?:<(?:\w+:)?v>(?P<value>[^<]*))?""",
    re.VERBOSE,
)


def read(data: bytes, options: ReadOptions) -> Draft | Game:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limits.check_bytes(sum(part.file_size for part in archive.infolist()), "the unpacked workbook")
            if "xl/workbook.xml" not in archive.namelist():
                raise GameError("this is a zip archive, and no .xlsx workbook. Unpack it: only .gz is read packed.")
            return _first_game(_without_impossible_dates(data, archive), archive, options)
    except GameError:
        raise
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # zipfile and calamine report damage by a dozen kinds of exception, and by panics.
        raise GameError(f"this is not a readable .xlsx workbook ({error}). Save it again.") from None


def _first_game(data: bytes, archive: zipfile.ZipFile, options: ReadOptions) -> Draft | Game:
    from python_calamine import CalamineWorkbook

    book, found, too_wide = CalamineWorkbook.from_filelike(io.BytesIO(data)), [], None
    models: list[tuple[str, bytes, Any]] = []
    # A program that writes formulas without computing them leaves a 0, and asks Excel to compute them.
    stale = b"fullCalcOnLoad" in archive.read("xl/workbook.xml")
    for name, part in _sheets(archive):
        xml = archive.read(part)
        if far := _far_corner(xml):
            too_wide = f"the sheet {quoted(name)} reaches to the cell {far}. Clear the cells far from the table."
            continue
        sheet = book.get_sheet_by_name(name)
        top = sheet.to_python(skip_empty_area=False, nrows=table.HEADER_WITHIN)
        headers = [[*map(str, row[:_MOST_COLUMNS])] for row in top]
        columns = next(filter(None, map(table.columns_of, headers)), None)
        if any(map(transitions.columns_of, headers)):
            models.insert(sum(reader is transitions for *_, reader in models), (name, xml, transitions))
        elif not columns and matrix.is_matrix(_texts(top)):
            models.append((name, xml, matrix))
        elif columns:
            found.append(name)
            if len(found) == 1:
                unknown = _unknown_cells(xml, columns, stale)
                draft = table.draft_of(_rows(sheet.to_python(skip_empty_area=False), columns, unknown))
    if models and not found:
        (name, xml, reader), others = models[0], [name for name, *_ in models[1:]]
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        _unknown_cells(xml, {str(at): at for at in range(len(rows[0]))}, stale)
        game = reader.from_rows(_texts(rows), options, floats=True)
        unread = [f"the sheet {quoted(name)} was read, and not {listed(others)}."] if others else []
        return replace(game, warnings=(*game.warnings, *unread))
    if not found:
        raise GameError(too_wide or "no sheet has a header. A table begins with: node, type, to, probability, value.")
    if found[1:]:
        draft.warnings.append(f"the sheet {quoted(found[0])} was read, and not {listed(found[1:])}.")
    return draft


def _sheets(archive: zipfile.ZipFile) -> list[tuple[str, str]]:
    """The name and the part of each worksheet, the visible ones first."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): link.get("Target", "") for link in links if link.get("Type", "").endswith("/worksheet")}
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
    return [
        (sheet.get("name", ""), parts[link][1:] if parts[link].startswith("/") else f"xl/{parts[link]}")
        for sheet in sorted(sheets, key=lambda sheet: sheet.get("state", "visible") != "visible")
        for key, link in sheet.items()
        if key.endswith("}id") and link in parts
    ]


def _far_corner(xml: bytes) -> str:
    """The last cell of a sheet that is too large for calamine, which holds the empty cells too."""
    if not _DISTANT.search(xml) or not (cells := _FILLED.findall(xml)):
        return ""
    letters = max({letters.decode() for letters, _ in cells}, key=_column)
    row = max(map(int, {row for _, row in cells}))
    most = min(_MOST_CELLS, _MOST_EMPTY_CELLS + _EMPTY_FOR_EACH_FILLED * len(cells))
    return f"{letters}{row}" if (_column(letters) + 1) * row > most else ""


def _without_impossible_dates(data: bytes, archive: zipfile.ZipFile) -> bytes:
    """calamine panics at a huge number in the format of a date. Such cells lose their format, and stay numbers."""
    sheets = {part for _, part in _sheets(archive) if _HUGE.search(archive.read(part))}
    if not sheets:
        return data
    with zipfile.ZipFile(out := io.BytesIO(), "w") as copy:
        for part in dict.fromkeys(archive.namelist()):
            copy.writestr(part, _HUGES_FORMAT.sub(b"", archive.read(part)) if part in sheets else archive.read(part))
    return out.getvalue()


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _unknown_cells(xml: bytes, columns: dict[str, int], stale: bool) -> dict[int, dict[int, str]]:
    """calamine gives an error, and a formula without a result, as an empty cell. That would make a die fair.

    In a column that is read they are refused. The other formulas are returned, by row and column.
    """
    faults, formulas = [], dict[int, dict[int, str]]()
    for cell in _CELL.finditer(xml.decode("utf-8", "replace")) if any(mark in xml for mark in _SUSPECT) else ():
        about = dict(re.findall(r"""(\w+)=["']([^"']*)""", cell["about"]))
        missing = (not cell["value"] and about.get("t") != "str") or (stale and cell["value"] == "0")
        if about.get("t") == "e":
            cause = f"it shows the error {quoted(cell['value'])}. Mend its formula."
        elif cell["computed"] is not None and missing:
            formula = "=" + html.unescape(cell["formula"] or "…")
            cause = f"the formula {quoted(formula)} was never computed."
            cause += " Write its result, or recalculate and save in Excel."
        else:
            continue
        where = re.fullmatch(r"([A-Z]+)(\d+)", about.get("r", ""))
        if not where or _column(where[1]) in columns.values():
            faults.append(Fault(cause, f"cell {about.get('r', 'unknown')}"))
        elif about.get("t") != "e":
            formulas.setdefault(int(where[2]), {})[_column(where[1])] = formula
    if faults:
        raise GameError(*faults[:1000])
    return formulas


def _rows(
    rows: Sequence[Sequence[Any]], columns: dict[str, int], formulas: dict[int, dict[int, str]]
) -> Iterator[tuple[int, list[str]]]:
    numeric = [columns[name] for name in ("probability", "value") if name in columns]
    for place, row in enumerate(rows, 1):
        texts = [cell if type(cell) is str else _text(cell) for cell in row[:_MOST_COLUMNS]]
        for at in numeric:
            if type(row[at]) is float:
                texts[at] = _number(row[at])
        if place in formulas:
            texts = [formulas[place].get(at, text) for at, text in enumerate(texts)]
        yield place, texts


def _texts(rows: Sequence[Sequence[Any]]) -> Iterator[Row]:
    for place, row in enumerate(rows, 1):
        if any(cells := [table.unprotect(_text(cell).strip()) for cell in row]):
            yield place, cells


def _text(cell: Any) -> str:
    # A spreadsheet shows 15 digits, and the rest is noise: its 1 − 0.7 is 0.30000000000000004.
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


@lru_cache(4096)
def _number(cell: float) -> str:
    """The float that is nearest to a simple fraction is that fraction."""
    shown = rationals.parse(_text(cell)).value
    meant = rationals.meant_by_float(shown)
    return _text(cell) if meant == shown else str(meant)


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
