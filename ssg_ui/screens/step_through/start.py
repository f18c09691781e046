"""The dialogs that set the seed, the start and the pivot rule of a run."""

from __future__ import annotations

from typing import Any

import streamlit as st

from ssg_core.algorithms.rules import RULES, rule_named
from ssg_core.base.errors import GameError
from ssg_core.games.arena import MAX

from ...server import starts
from ...server.session import Session
from ..common.text import show

__all__ = ["dialog", "rule_dialog"]


@st.dialog("Set the start")
def dialog(session: Session) -> None:
    viewer = session.viewer
    assert viewer
    setup, keys, now = viewer.setup, viewer.run.start_keys, viewer.run.start()
    with st.form(f"start {viewer.key}", border=False):
        seed = st.number_input(
            "Seed", 0, 10**9, setup.seed % (10**9 + 1), help="Whatever you leave empty is drawn from it."
        )
        typed: dict[str, str] = {}
        start: dict[str, Any] = {}
        for key in keys:
            if key in starts.ROWS:
                label, given, drawn = starts.row_of(viewer, key)
                typed[key] = (st.text_input if key == "order" else st.text_area)(label, given, placeholder=drawn)
            elif key in starts.COUNTS:
                start[key] = st.number_input(
                    starts.COUNTS[key], 1, 10**7, min(int(setup.start.get(key, now[key])), 10**7)
                )
            elif key == "fixed":
                nodes = [viewer.run.played.ids[node] for node in viewer.run.played.arena.nodes(MAX)[:5_000]]
                start[key] = st.multiselect("Fixed nodes F", dict.fromkeys([*nodes, *now.get(key, [])]), now.get(key))
        with st.container(horizontal=True):
            restart = st.form_submit_button("Restart", type="primary")
            redraw = st.form_submit_button("Draw a new start")
            listed = "order" in keys and st.form_submit_button("As the file lists them")
    if not (restart or redraw or listed):
        return
    try:
        if redraw:
            starts.redraw(session, seed)
        else:
            starts.restart(session, seed, typed, start | ({"order": "listed"} if listed else {}))
    except GameError as error:
        show("error", str(error))
    else:
        st.rerun()


@st.dialog("Pivot rule")
def rule_dialog(session: Session) -> None:
    setup, names = session.setup, list(RULES)
    now = rule_named(setup.start.get("rule", names[0])).name
    st.write("A rule chooses among the constrained nodes. Every rule ends on the same values.")
    captions = [RULES[name].__doc__ or "" for name in names]
    name = st.radio(
        "Rule", names, names.index(now), lambda name: RULES[name].title, captions=captions, label_visibility="collapsed"
    )
    if st.button("Run with this rule", type="primary"):
        starts.use_rule(session, name)
        st.rerun()
