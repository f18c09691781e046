"""The chart of one game's pivots with a lesson's own Θ, and with fresh ones."""

from __future__ import annotations

import altair as alt
import pandas as pd
import streamlit as st

from ...lessons import Lesson
from ...lessons.thetas import pivots_by_theta
from ...pictures.styles import PALETTE
from ...server.session import Session
from .. import shell

__all__ = ["chart"]


def chart(session: Session, lesson: Lesson) -> None:
    runs = pivots_by_theta(lesson)
    names = list(runs)
    table = pd.DataFrame([(name, pivots) for name in runs for pivots in runs[name]], columns=["Θ", "pivots"])
    legend = alt.Legend(orient="top", direction="vertical", title=None, labelLimit=400, labelFontSize=15)
    dots = (
        alt.Chart(table)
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
