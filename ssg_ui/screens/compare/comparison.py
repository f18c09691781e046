"""Algorithms on the current game: two in players, or all in a table."""

from __future__ import annotations

from dataclasses import replace

import pandas as pd
import streamlit as st

import ssg_core as ssg
from ssg_core.algorithms import RUNS
from ssg_core.algorithms.rules import RULES
from ssg_core.experiments.tasks import Task, variants

from ...frames.bounds import bounds_text
from ...player.viewer import Viewer
from ...server.jobs import Batch
from ...server.session import Session, reason_to_confirm
from ..common import components, progress
from ..common.text import literal, paragraph, show

__all__ = ["side_by_side", "table"]

_SECONDS_EACH = 20


def _title(algorithm: str, rule: str) -> str:
    return RUNS[algorithm].title if rule in ("", "bland") else f"Pivot, {RULES[rule].title.lower()}"


_CHOICES = {_title(*variant): variant for variant in variants(RUNS, RULES)}


def _heading(session: Session) -> None:
    paragraph(f"{session.game.name or 'Your game'}: {session.game.census()}.")


def side_by_side(session: Session) -> None:
    _heading(session)
    for side, column, default in zip(("left", "right"), st.columns(2), ("pivot", "ludwig"), strict=True):
        with column:
            _side(session, side, default)


def _side(session: Session, side: str, default: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = list(_CHOICES)
        title = st.selectbox(
            "Algorithm",
            titles,
            titles.index(RUNS[default].title),
            key=f"{side} algorithm",
            label_visibility="collapsed",
        )
        seed = st.number_input(
            "Seed", 0, 10**9, None, key=f"{side} seed", placeholder="Seed", width=150, label_visibility="collapsed"
        )
    name, rule = _CHOICES[title]
    setup = session.setup.with_algorithm(name)
    # The title promises a rule, so neither the player's rule nor its pivots by hand may come along.
    start = {key: given for key, given in setup.start.items() if seed is None and key not in ("rule", "pivots")}
    if rule not in ("", "bland"):
        start["rule"] = rule
    setup = replace(setup, seed=setup.seed if seed is None else seed, start=start)
    wanted = setup.algorithm, setup.seed, dict(setup.start)
    if session.kept.get(side, (None,))[0] != wanted:
        if reason := reason_to_confirm(setup):
            show("warning", reason)
            if not st.button("Step through anyway", key=f"{side} anyway"):
                return
        try:
            session.kept[side] = wanted, Viewer(setup)
        except ssg.GameError as error:
            show("info", str(error))
            return
    components.player(session.kept[side][1], f"{side} player", "half")


def table(session: Session) -> None:
    _heading(session)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seed = st.number_input("Seed", 0, 10**9, 0, width=150)
        again = st.button("Run all algorithms", type="primary")
    if again:
        if "all" in session.kept:
            session.kept["all"].stop()
        tasks = [Task("game", "", name, seed, _SECONDS_EACH, session.game, rule) for name, rule in _CHOICES.values()]
        session.kept["all"] = Batch(tasks)
    st.write(f"Each algorithm draws its start from the seed, and is stopped after {_SECONDS_EACH} s.")
    if "all" not in session.kept:
        for run in RUNS.values():
            if warning := run.warning(session.game):
                st.warning(f"{run.title}: {literal(warning)}")
        return
    batch: Batch = session.kept["all"]
    progress.follow(batch, "all", 1)
    rows = [
        (
            _title(r.algorithm, r.rule),
            r.steps,
            "" if r.k is None or r.n is None else bounds_text(r.algorithm, r.k, r.n, r.rule),
            r.systems,
            r.bits,
            r.seconds and r.seconds * 1000,
            r.message or "exact and certified",
        )
        for r in batch.in_order()
    ]
    columns = ["algorithm", "steps", "bound on the mean", "linear systems", "random bits", "time (ms)", "result"]
    st.dataframe(
        pd.DataFrame(rows, columns=columns),
        hide_index=True,
        height="content",
        column_config={
            "bound on the mean": st.column_config.TextColumn(width=320),
            "time (ms)": st.column_config.NumberColumn(format="%.1f"),
        },
    )
