"""How long one game takes with a lesson's own Θ, and with fresh ones."""

from __future__ import annotations

import statistics
from collections import Counter
from dataclasses import replace
from functools import lru_cache

import altair as alt
import pandas as pd
import streamlit as st

from ...lessons import Lesson
from ...pictures.styles import PALETTE
from ...server.session import Session
from .. import shell

__all__ = ["chart"]

_FRESH = 100


def chart(session: Session, lesson: Lesson) -> None:
    own, fresh = _pivots(lesson)
    names = f"{_FRESH} fresh Θ: {statistics.fmean(fresh):.0f} pivots on average", f"the known Θ: {own} pivots"
    rows = [(names[0], *bar) for bar in Counter(fresh).items()]
    table = pd.DataFrame([*rows, (names[1], own, 1)], columns=["Θ", "pivots", "runs"])
    legend = alt.Legend(orient="top", title=None, labelLimit=400, labelFontSize=15)
    dots = (
        alt.Chart(table.loc[table.index.repeat(table["runs"])])
        .transform_window(place="count()", groupby=["pivots"])
        .mark_point(filled=True, opacity=1)
        .encode(
            alt.X("pivots:Q", title="pivots in the run, with one dot for each Θ", axis=alt.Axis(tickCount=10)),
            alt.Y("place:Q", axis=None),
            alt.Color("Θ:N", scale=alt.Scale(domain=names, range=list(PALETTE)), legend=legend),
            alt.Shape("Θ:N", scale=alt.Scale(domain=names, range=["circle", "diamond"]), legend=legend),
            size=alt.condition(alt.datum["Θ"] == names[1], alt.value(260), alt.value(45)),
        )
    )
    st.altair_chart(dots, height=220, alt="; ".join(names))
    if st.button("Step through the run with the known Θ") and session.attempt(lesson.setup):
        shell.go_home()


@lru_cache(4)
def _pivots(lesson: Lesson) -> tuple[int, list[int]]:
    own = lesson.setup
    start = {key: value for key, value in own.start.items() if key != "theta"}
    setups = [own, *(replace(own, start=start, seed=own.seed + i) for i in range(1, _FRESH + 1))]
    counts = [sum(not step.last for step in setup.begin().steps()) for setup in setups]
    return counts[0], counts[1:]
