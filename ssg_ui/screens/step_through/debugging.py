"""Breakpoints, and checking the output of someone's own implementation."""

from __future__ import annotations

import pandas as pd
import streamlit as st

import ssg_core as ssg
from ssg_core.checking.compare import Difference
from ssg_core.solving.certificate import Verdict

from ...frames.differences import both_sides
from ...frames.still import draw_game
from ...pictures.words import counted, plain, printable
from ...player.breakpoints import PASSES, conditions_for
from ...player.setup import Position
from ...server.checks import CheckedTrace, check_solution, check_trace
from ...server.jobs import limited
from ...server.session import Session
from ..common import components
from ..common.text import show

__all__ = ["breakpoints", "check"]


@st.dialog("Run to a breakpoint")
def breakpoints(session: Session) -> None:
    viewer = session.viewer
    assert viewer
    name = st.selectbox("Stop where the node", viewer.run.played.ids[:2_000], accept_new_options=True)
    condition = st.selectbox("Condition", conditions_for(viewer.timeline.latest), label_visibility="collapsed")
    value = st.text_input("Value", "1/2") if condition == PASSES else ""
    with st.container(horizontal=True):
        direction = -st.button("Run in reverse") + st.button("Run forwards", type="primary")
    if not direction:
        return
    try:
        viewer.run_to_breakpoint(name, condition, value, direction)
    except ssg.GameError as error:
        show("error", f"No breakpoint: {error}")
        return
    st.rerun()


@st.dialog("Check a trace or a solution", width="large")
def check(session: Session) -> None:
    st.write(
        "A **trace** is replayed from its own game and start, and compared with ours field by field. "
        "A **solution** of the current game is put to the certificate."
    )
    file = st.file_uploader("Your program's output, as JSON")
    if file is None:
        return
    try:
        checked = limited(check_trace, file.getvalue())
        if checked is None:
            _solution(session, limited(check_solution, file.getvalue(), session.game))
        else:
            _trace(session, checked)
    except ssg.GameError as error:
        show("error", str(error.within(file.name)))


def _trace(session: Session, comparison: CheckedTrace) -> None:
    found = comparison.difference
    if found is None:
        show(
            "success", f"No difference in {counted(comparison.steps, 'step') if comparison.steps else 'the solution'}."
        )
    else:
        yours, ours = both_sides(found, 300)
        show("error", f"The traces differ at {found.place}: you have {yours}, and we have {ours}.")
        _side_by_side(found)
    if comparison.ignored:
        show("warning", f"Not compared, as they are unknown: {', '.join(sorted(comparison.ignored))}.")
    if st.button("Open this step in the player" if found else "Open this run in the player", type="primary"):
        session.attempt(comparison.setup, None if found else Position(fractions=True), confirmed=True)
        st.rerun()


def _side_by_side(found: Difference) -> None:
    fields = [field for field in found.our_step if field in found.their_step] or [*found.our_step, *found.their_step]
    rows = [
        [
            f"{'≠ ' if found.name == field else ''}{field}",
            *(printable(plain(step.get(field)), 600) for step in (found.their_step, found.our_step)),
        ]
        for field in fields
    ]
    table = pd.DataFrame(rows, columns=["field", "yours", "ours"])
    st.html(table.to_html(index=False, border=0, classes="ssg-table", justify="left"))


def _solution(session: Session, verdict: Verdict) -> None:
    game = session.game
    show("success" if verdict else "error", verdict.reason if verdict else f"The certificate fails: {verdict.reason}")
    if verdict.node is not None:
        node = game.index[verdict.node]
        components.picture(draw_game(game, None, node, [node]), "fault", "The node at fault", 380)
