"""Printing tables, warnings and progress."""

from __future__ import annotations

import codecs
import io
import sys
import time
from collections.abc import Iterable, Sequence

from ..pictures.words import printable

__all__ = ["Progress", "print_table", "spell_out_missing_signs", "warn"]

_SPELT = {
    **{"≈": "~", "−": "-", "–": "-", "×": "x", "·": "*", "±": "+-", "…": "...", "√": "sqrt ", "∞": "infinity"},
    **{"≤": "<=", "≥": ">=", "≠": "!=", "→": "->", "Θ": "Theta", "σ": "sigma", "τ": "tau", "ε": "epsilon"},
}


def spell_out_missing_signs() -> None:
    """Windows redirects output in a code page that lacks our signs. Other characters that it lacks are escaped."""

    def spell(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        text = "".join(_SPELT.get(sign, sign) for sign in error.object[error.start : error.end])
        return text.encode("ascii", "backslashreplace").decode(), error.end

    codecs.register_error("ssg-spell", spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="ssg-spell")


def warn(text: str) -> None:
    print(f"warning: {text}", file=sys.stderr)


def print_table(rows: Iterable[Sequence[str]]) -> None:
    """Aligned columns, without those that only have a header. A very long cell pushes its row along."""
    columns = [[printable(cell) for cell in column] for column in zip(*rows, strict=True)]
    columns = [column for column in columns if any(column[1:])]
    widths = [max(len(cell) for cell in column if len(cell) <= 60) for column in columns]
    for row in zip(*columns, strict=True):
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


class Progress:
    """A line on standard error for work that takes more than a moment."""

    def __init__(self, after: float = 2) -> None:
        self.live = sys.stderr.isatty()
        self.due = time.monotonic() + after
        self.shown = ""

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        if self.shown and self.live:
            print(self._erased(), end="", file=sys.stderr, flush=True)

    def show(self, text: str) -> None:
        if time.monotonic() > self.due:
            print(self._erased() + text if self.live else f"{text}\n", end="", file=sys.stderr, flush=True)
            self.due, self.shown = time.monotonic() + (0.2 if self.live else 10), text

    def _erased(self) -> str:
        """By spaces, as the console of Windows prints an escape sequence instead of obeying it."""
        return f"\r{' ' * len(self.shown)}\r"
