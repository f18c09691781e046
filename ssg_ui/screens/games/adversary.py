"""Searching for a game on which the pivot algorithm is slow."""

from __future__ import annotations

import altair as alt
import pandas as pd
import streamlit as st

from ssg_core.adversary import OPTIONS, Search
from ssg_core.algorithms.rules import RULES
from ssg_core.base.errors import GameError

from ...pictures.styles import PALETTE
from ...server.hard_search import HardSearch
from ...server.session import Session
from .. import shell
from ..common import progress
from ..common.browser_storage import results
from ..common.text import paragraph, show

__all__ = ["adversary"]

_KEY = "hard search"
_MOST_TRIES = 2_000_000


def adversary(session: Session) -> None:
    """The form, the rising curve and the result. The search goes on while the user is on another page."""
    job = results().search
    if search := _form():
        if job:
            job.abandon()
        job = results().search = HardSearch(search)
    if job is None:
        return
    progress.follow(job, _KEY, 1)
    if not job.running and (setup := job.setup()):
        with st.container(horizontal=True, vertical_alignment="center"):
            opened = st.button("Step through this game", type="primary")
            paragraph(setup.game.description)
        if opened and session.attempt(setup):
            shell.go_home()
    if job.curve:
        _curve(job)


def _form() -> Search | None:
    st.write(
        "Can a game make the pivot algorithm slow? This search changes a game a little at a time, and keeps what "
        "takes more pivots. Choose the rule that it plays against, or tell it Bland's Θ in advance and "
        "see how much that helps it."
    )
    k, tries = OPTIONS["random"], OPTIONS["tries"]
    with st.form(f"{_KEY} form", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        rule = st.selectbox("Pivot rule", list(RULES), format_func=lambda name: RULES[name].title, width=170)
        random = st.number_input("Random nodes k", k.least, k.most, k.default, width=150)
        count = st.number_input("Tries", 1_000, _MOST_TRIES, tries.default, 10_000, width=170)
        seed = st.number_input("Seed of the search", 0, 10**9, 0, width=150)
        known = st.checkbox("The search knows Θ", help="It plays against one Θ: that of a run with the same seed.")
        if st.form_submit_button("Search"):
            try:
                return Search.of(seed, seed if known else None, rule, random=random, tries=count)
            except GameError as error:
                show("error", str(error))
    return None


def _curve(job: HardSearch) -> None:
    search = job.search
    is_random, draws = RULES[search.rule].is_random, "Θ" if search.rule == "bland" else "draws"
    score = "best so far"
    if is_random:
        score += f", on the search's own {draws}" if search.known_theta is None else ", with the known Θ"
    points = [(score, *point) for point in job.curve]
    if job.finding and is_random:
        points += [(f"that game, on fresh {draws}", tries, job.finding.mean) for tries in (0, job.curve[-1][0])]
    legend = alt.Legend(orient="top", title=None, labelLimit=300, direction="vertical")
    chart = (
        alt.Chart(pd.DataFrame(points, columns=["line", "tries", "pivots"]))
        .mark_line(interpolate="step-after", strokeWidth=2.5)
        .encode(
            alt.X("tries:Q", scale=alt.Scale(domain=[0, job.search.tries]), axis=alt.Axis(format="~s", tickCount=8)),
            alt.Y("pivots:Q"),
            alt.Color("line:N", scale=alt.Scale(range=list(PALETTE)), legend=legend),
            alt.StrokeDash("line:N", legend=legend),
        )
    )
    st.altair_chart(chart, height=380, alt=f"The most pivots found, over the tries: now {job.curve[-1][1]:.1f}")
