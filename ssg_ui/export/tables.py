"""A run as a table, with one row for each step and the exact values in it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from ssg_core.algorithms import Run
from ssg_core.formats.delimited import joined
from ssg_core.formats.table import protect

from ..pictures.words import plain
from .latex import latex_text

__all__ = ["csv_of", "latex_of"]

_VALUES = {"random_values": "{}", "control_values": "c({})", "values": "{}", "lower_bounds": "{} ≥"}
_TEXTS = ("order", "strategy", "constrained", "pivot", "switchable", "switch")


def _rows(run: Run[Any]) -> Iterator[tuple[list[str], list[str]]]:
    """The header and then each step, as the cells of text and the cells of numbers."""
    index = run.played.index
    for step in run.steps():
        fields = step.to_dict()
        texts = [key for key in _TEXTS if key in fields]
        numbers = [(key, name) for key in _VALUES for name in sorted(fields.get(key, ()), key=index.__getitem__)]
        if step.number == 0:
            yield ["step", *texts, *(_VALUES[key].format(name) for key, name in numbers)], []
        yield ([str(step.number), *(plain(fields[key]) for key in texts)], [fields[key][name] for key, name in numbers])


def csv_of(run: Run[Any]) -> str:
    """With the mark by which Excel knows UTF-8."""
    rows = ([*map(protect, texts), *map(_no_date, numbers)] for texts, numbers in _rows(run))
    return "\ufeff" + joined(rows)


def _no_date(number: str) -> str:
    """Excel takes 1/2 for a date, but keeps it as text after a space, which other programs skip."""
    return f" {number}" if "/" in number else number


def latex_of(run: Run[Any]) -> str:
    """A tabular to \\input, which needs no package."""
    header, *rows = (
        [*map(latex_text, texts), *("$" + re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", x) + "$" for x in numbers)]
        for texts, numbers in _rows(run)
    )
    lines = [" & ".join(row) + " \\\\[3pt]" for row in rows]
    top = [f"\\begin{{tabular}}{{{'l' * len(header)}}}", "\\hline", " & ".join(header) + " \\\\", "\\hline"]
    return "\n".join([*top, *lines, "\\hline", "\\end{tabular}\n"])
