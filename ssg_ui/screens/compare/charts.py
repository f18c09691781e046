"""The charts of an experiment."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from ssg_core.algorithms.bounds import bounds_of, size_of
from ssg_core.experiments import Row, Summary

from ...pictures.styles import PALETTE

__all__ = ["bits", "steps"]

_GREY = "#8a90a0"


def _colour(summaries: Sequence[Summary], rows: Sequence[Row]) -> alt.Color:
    """An algorithm has one colour in all the charts."""
    every, shown = sorted({row.label for row in rows}), sorted({s.label for s in summaries})
    return alt.Color(
        "algorithm:N",
        scale=alt.Scale(domain=every, range=list(PALETTE)),
        legend=alt.Legend(orient="top", title=None, columns=2, symbolOpacity=1, labelLimit=300, values=shown),
    )


def _axes(size: str, what: str, sizes: Sequence[float], top: float) -> tuple[alt.X, alt.Y]:
    """A scale that is logarithmic but has a place for 0, as a run may take no step."""
    title = "MAX nodes n" if size == "n" else "random nodes k"
    ticks = [0, *(10**power for power in range(int(math.log10(top)) + 1))]
    x = alt.X(
        "x:Q",
        title=title,
        axis=alt.Axis(tickMinStep=1),
        scale=alt.Scale(domain=[min(sizes) - 0.5, max(sizes) + 0.5], nice=False),
    )
    return x, alt.Y(
        "y:Q",
        title=what,
        scale=alt.Scale(type="symlog", domain=[0, top]),
        axis=alt.Axis(values=ticks, format=",d", labelOverlap=False),
    )


def _measured(summaries: Sequence[Summary], rows: Sequence[Row], size: str, field: str, x: alt.X, y: alt.Y) -> Any:
    """The means as lines, and each run as a dot that can be clicked."""
    algorithms, colour = {s.label for s in summaries}, _colour(summaries, rows)
    means = pd.DataFrame(
        [(s.label, getattr(s, size), getattr(s, field)) for s in summaries], columns=["algorithm", "x", "y"]
    )
    runs = [
        (i, r.label, r.game, r.seed, getattr(r, size), getattr(r, field))
        for i, r in enumerate(rows)
        if r.status == "ok" and r.label in algorithms
    ]
    dots = alt.Chart(
        pd.DataFrame(runs, columns=["row", "algorithm", "game", "seed", "x", "y"]).drop_duplicates(
            ["algorithm", "x", "y"]
        )
    )
    tips = ["algorithm", "game", "seed", alt.Tooltip("y:Q", title=field)]
    clickable = dots.mark_circle(size=36, opacity=0.45, cursor="pointer").encode(x, y, colour, tooltip=tips)
    return alt.Chart(means).mark_line(strokeWidth=2.5).encode(x, y, colour) + clickable.add_params(
        alt.selection_point("run", fields=["row"])
    )


def steps(summaries: Sequence[Summary], rows: Sequence[Row], most: float) -> Any:
    """Algorithms that have the same bounds, beside them. Charts with the same `most` steps share a scale."""
    size, known = size_of(summaries[0].algorithm), bounds_of(summaries[0].algorithm, summaries[0].rule)
    sizes = [getattr(s, size) for s in summaries]
    top = 1_000 * max(most, 10)
    x, y = _axes(size, "steps", sizes, top)
    points = [
        (f"{'mean' if bound.on_average else 'every run'} ≤ {bound.formula}", at, math.exp(logarithm))
        for at in np.linspace(min(sizes) - 0.5, max(sizes) + 0.5, 200).clip(0).tolist()
        for bound in known
        if (logarithm := bound.logarithm(at)) < math.log(top)
    ]
    bounds = pd.DataFrame(points, columns=["bound", "x", "y"])
    dashes = alt.StrokeDash(
        "bound:N",
        scale=alt.Scale(range=[[8, 4], [2, 3]]),
        legend=alt.Legend(orient="bottom", title=None, symbolStrokeColor=_GREY, symbolType="stroke", symbolSize=1000),
    )
    theory = alt.Chart(bounds).mark_line(color=_GREY).encode(x, y, dashes)
    spread = [(s.label, getattr(s, size), max(s.steps - s.margin, 0), s.steps + s.margin) for s in summaries]
    band = (
        alt.Chart(pd.DataFrame(spread, columns=["algorithm", "x", "y", "high"]))
        .mark_area(opacity=0.2, clip=True)
        .encode(x, y, alt.Y2("high:Q"), _colour(summaries, rows))
    )
    measured = band + _measured(summaries, rows, size, "steps", x, y)
    if not points:
        return measured.properties(title="Steps, far below the bounds" if known else "Steps, with no bound to show")
    return (theory + measured).properties(title="Steps, beside the bounds")


def bits(summaries: Sequence[Summary], rows: Sequence[Row]) -> Any:
    x, y = _axes("n", "random bits", [s.n for s in summaries], 10 * max(max(s.bits for s in summaries), 10))
    return _measured(summaries, rows, "n", "bits", x, y).properties(title="Random bits of Ludwig's algorithm")
