"""The Experiments tab: choose the runs, follow them, and chart them beside the bounds."""

from __future__ import annotations

from dataclasses import asdict

import pandas as pd
import streamlit as st

import ssg_core as ssg
from ssg_core.algorithms import RUNS
from ssg_core.algorithms.bounds import bounds_of, size_of
from ssg_core.base.errors import quoted
from ssg_core.experiments import Row, Summary, Task, plan, summarise
from ssg_core.experiments.results import table_of
from ssg_core.games.generators import FAMILIES

from ...frames.bounds import bounds_text
from ...player.setup import Setup
from ...server.jobs import Batch, limited
from ...server.results import MOST_RUNS, MOST_SECONDS
from ...server.session import Session
from ...server.uploads import setup_from
from .. import shell
from ..common import progress
from ..common.browser_storage import results
from ..common.text import show
from . import charts

__all__ = ["page"]

_FILES = "my own files"
_CHARTS_IN_A_ROW = 3


def page(session: Session) -> None:
    try:
        tasks = _form()
    except ssg.GameError as error:
        tasks = None
        show("error", str(error))
    batch = results().experiment
    if tasks:
        if batch:
            batch.stop()
        batch = results().experiment = Batch(tasks)
    if batch is None:
        return
    progress.follow(batch, "experiment", 3)
    rows = batch.in_order()
    with st.container(horizontal=True, vertical_alignment="center"):
        if batch.problem and not batch.running and st.button("Resume"):
            results().experiment = Batch(batch.tasks, rows)
            st.rerun()
        st.download_button("Download CSV", table_of(rows), "experiment.csv", on_click="ignore")
        unfinished = sum(row.status != "ok" for row in rows)
        st.write(f"{len(rows):,} of {len(batch.tasks):,} runs, {unfinished:,} without a certified result.")
    if results().too_large and not batch.running:
        show("info", "This experiment is too large for the browser to keep. Download it before you reload.")
    if rows and (picked := _show(rows)) is not None:
        task = next(task for task in batch.tasks if task.key == rows[picked].key)
        if session.attempt(Setup(task.game(), task.algorithm, task.seed, task.start)):
            shell.go_home()


def _form() -> list[Task] | None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        family = st.selectbox("Games", [*FAMILIES, _FILES], 1, width=160)
        sizes = st.text_input("Sizes", "2, 3, 4, 6, 8, 12, 16", width=190, disabled=family == _FILES)
        algorithms = st.multiselect("Algorithms", list(RUNS), ["pivot", "ludwig", "ludwig-original"])
        rules = st.multiselect("Pivot rules", ssg.RULES, ["bland"], width=260) if "pivot" in algorithms else []
        seeds = st.number_input("Seeds", 1, 1_000, 20, width=120)
        timeout = st.number_input("Seconds a run", 1, MOST_SECONDS, 10, width=130)
        go = st.button("Run the experiment", type="primary")
    files = st.file_uploader("Games to run on", accept_multiple_files=True) if family == _FILES else []
    if not go:
        return None
    numbers = sizes.replace(",", " ").split()
    for word in numbers:
        if not (word.isascii() and word.isdecimal() and len(word) < 8):
            raise ssg.GameError(f"The size {quoted(word)} is not a whole number.")
    source = (
        {file.name: limited(setup_from, {file.name: file.getvalue()}).game for file in files}
        if family == _FILES
        else family
    )
    tasks = plan(source, [int(word) for word in numbers[:100]], algorithms, range(seeds), timeout, rules)
    if len(tasks) > MOST_RUNS:
        raise ssg.GameError(f"The app does up to {MOST_RUNS:,} runs. For more, use ssg experiment.")
    return tasks


def _show(rows: list[Row]) -> int | None:
    """Show the rows. Returns the number of the one that the user wants to open, if any."""
    summaries, picked = summarise(rows), None
    # A chart for each set of bounds, so that none is drawn beside an algorithm that it does not bound.
    groups: dict[object, list[Summary]] = {}
    for s in summaries:
        groups.setdefault((bounds_of(s.algorithm, s.rule), size_of(s.algorithm)), []).append(s)
    most = max((s.steps for s in summaries), default=0)
    plots = {f"steps {group[0].label}": charts.steps(group, rows, most) for group in groups.values()}
    if drawing := [s for s in summaries if s.algorithm.startswith("ludwig")]:
        plots["bits"] = charts.bits(drawing, rows)
    width = min(len(plots), _CHARTS_IN_A_ROW)
    places = [column for _ in range(0, len(plots), _CHARTS_IN_A_ROW) for column in st.columns(width)]
    for (key, plot), column in zip(plots.items(), places, strict=False):
        event = column.altair_chart(plot, height=480, key=f"chart {key}", on_select="rerun", selection_mode="run")
        picked = next((point["row"] for point in event["selection"]["run"] if "row" in point), picked)
    st.caption(
        "Lines are means, with their 95% confidence bands. "
        "Each dot is one run: click it, or tick its row below, to open it in the player."
    )
    means, runs = st.tabs(["Means", "Runs"])
    columns = [
        "game",
        "size",
        "algorithm",
        "runs",
        "mean steps",
        "±95%",
        "exact mean over all Θ (k ≤ 4)",
        "random bits",
        "bound",
    ]
    table = [
        [
            s.game,
            s.size,
            s.label,
            s.runs,
            s.steps,
            s.margin,
            "" if s.expected is None else f"{s.expected} ≈ {float(s.expected):.3f}",
            s.bits,
            bounds_text(s.algorithm, s.k, s.n, s.rule),
        ]
        for s in summaries
    ]
    means.dataframe(pd.DataFrame(table, columns=columns).round(2), hide_index=True)
    every = runs.dataframe(
        pd.DataFrame(map(asdict, rows)), hide_index=True, on_select="rerun", selection_mode="single-row"
    )
    return next(iter(every["selection"]["rows"]), picked)
