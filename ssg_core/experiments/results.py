"""The rows of an experiment: their CSV file, which survives an interruption, and their means."""

from __future__ import annotations

import csv
import statistics
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass, fields
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..base.errors import GameError
from ..formats.delimited import joined
from ..formats.table import protect, unprotect
from ..formats.text import decode, read_bytes
from .tasks import Key, Row, Task, label_of

__all__ = ["Results", "Summary", "summarise", "table_of"]

_COLUMNS = [field.name for field in fields(Row)]
_NUMBERS: dict[str, Any] = dict.fromkeys(["seed", "k", "n", "steps", "systems", "bits"], int) | {"seconds": float}


def table_of(rows: Iterable[Row]) -> str:
    return joined([_COLUMNS, *map(_cells, rows)])


def _cells(row: Row) -> list[object]:
    return [protect(cell) if isinstance(cell, str) else cell for cell in astuple(row)]


class Results:
    """A CSV file that grows by a line for each row. The rows that it already has need not run again.

    While a spreadsheet holds the file locked, new rows go to the file `overflow`, which is merged in later.
    """

    def __init__(self, path: Path, warn: Callable[[str], None] = lambda _: None) -> None:
        self.path, self.overflow, self._warn = path, path.parent / f"{path.name}.more", warn
        self.rows: dict[Key, Row] = {}
        for file in filter(Path.exists, (path, self.overflow)):
            try:
                self.rows |= {row.key: row for row in _read(file)}
            except GameError as error:
                raise error.within(str(file)) from None
        self._rewrite()

    def add(self, row: Row) -> None:
        self.rows[row.key] = row
        if not self.overflow.exists():
            try:
                return _append(self.path, joined([_cells(row)]))
            except OSError as error:
                self._warn(f"{self._refusal(error)} The runs go on, and their rows wait in {self.overflow}.")
        try:
            _append(self.overflow, joined([_cells(row)]) if self.overflow.exists() else table_of([row]))
        except OSError as error:
            raise GameError(f"{self.overflow}: cannot write it: {_cause(error)}.") from None

    def sort(self, tasks: Sequence[Task]) -> None:
        """Put the rows in the order of the plan, so that the file does not depend on the workers."""
        place = {task.key: i for i, task in enumerate(tasks)}
        self.rows = dict(sorted(self.rows.items(), key=lambda item: place.get(item[0], -1)))
        self._rewrite()

    def _rewrite(self) -> None:
        draft = self.path.with_name(self.path.name + ".part")
        try:
            draft.write_bytes(table_of(self.rows.values()).encode())
            draft.replace(self.path)
            self.overflow.unlink(missing_ok=True)
        except OSError as error:
            with suppress(OSError):
                draft.unlink()
            where = f"it and in {self.overflow}" if self.overflow.exists() else "it"
            safe = f" The finished rows are safe in {where}: run the command again to go on." * bool(self.rows)
            raise GameError(self._refusal(error) + safe) from None

    def _refusal(self, error: OSError) -> str:
        locked = isinstance(error, PermissionError) and self.path.exists()
        return f"{self.path}: cannot write it: {_cause(error)}." + " If it is open in Excel, close it." * locked


def _append(path: Path, text: str) -> None:
    with path.open("a", encoding="utf-8", newline="") as file:
        file.write(text)


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def _read(path: Path) -> list[Row]:
    data = read_bytes(path)
    # A line without its end was cut short by the interruption.
    lines = decode(data[: data.rfind(b"\n") + 1] or data)[0].split("\n")
    try:
        header, *table = [cells for cells in csv.reader(lines) if cells] or [_COLUMNS]
        if header in (_COLUMNS, _COLUMNS[:-1]):  # A table without the column of rules is of Bland's.
            return [Row(*(_value(*cell) for cell in zip(header, cells, strict=True))) for cells in table]
    except (ValueError, csv.Error):
        pass
    raise GameError("the file exists, and is not the table of an experiment. Choose another name.")


def _value(column: str, cell: str) -> Any:
    return unprotect(cell) if column not in _NUMBERS else _NUMBERS[column](cell) if cell else None


@dataclass(frozen=True)
class Summary:
    """The means of the finished runs of one algorithm at one size. `margin` is the 95% confidence radius."""

    game: str
    size: str
    algorithm: str
    rule: str
    runs: int
    unfinished: int
    k: float
    n: float
    steps: float
    margin: float
    bits: float
    expected: Fraction | None

    @property
    def label(self) -> str:
        return label_of(self.algorithm, self.rule)


def summarise(rows: Iterable[Row]) -> list[Summary]:
    from scipy.special import stdtrit

    groups: dict[tuple[str, str, str, str], list[Row]] = {}
    for row in rows:
        groups.setdefault(row.key[:4], []).append(row)
    summaries = []
    for key, group in groups.items():
        if done := [row for row in group if row.status == "ok"]:
            k, n, steps, bits = ([getattr(row, name) for row in done] for name in ("k", "n", "steps", "bits"))
            runs, mean = len(done), statistics.fmean
            margin = float(stdtrit(runs - 1, 0.975)) * statistics.stdev(steps) / runs**0.5 if runs > 1 else 0.0
            exact = [Fraction(row.expected) for row in done if row.expected]
            expected = statistics.mean(exact) if len(exact) == runs else None
            means = mean(k), mean(n), mean(steps), margin, mean(bits)
            summaries.append(Summary(*key, runs, len(group) - runs, *means, expected))
    return summaries
