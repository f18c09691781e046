"""The dialogs that set the seed, the start and the pivot rule of a run."""

from __future__ import annotations

import csv
from dataclasses import replace
from typing import Any

import streamlit as st

from ssg_core.algorithms.rules import RULES, rule_named
from ssg_core.base.errors import GameError, quoted
from ssg_core.formats.delimited import joined
from ssg_core.games.arena import MAX

from ...server.session import Session
from ..common.text import show

__all__ = ["dialog", "rule_dialog"]

_LONGEST_SHOWN = 300
_ROWS = {
    "order": ("Starting order, lowest first", "r3, r1, r2"),
    "theta": ("Θ, or its beginning, one entry a line", "r1, r2"),
    "strategy": ("Starting strategy: a node and its successor on each line", "M, r1"),
}
_COUNTS = {"samples": "Most orders to sample", "budget": "Most sweeps"}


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
        start: dict[str, Any] = {key: setup.start[key] for key in ("rule",) if key in setup.start}
        for key in keys:
            if key in _ROWS:
                label, example = _ROWS[key]
                drawn = _text(key, now[key]) if len(now[key]) <= _LONGEST_SHOWN else example
                field = st.text_input if key == "order" else st.text_area
                given = now[key] if setup.start.get(key) == "listed" else setup.start.get(key, [])
                typed[key] = field(label, _text(key, given), placeholder=drawn)
            elif key in _COUNTS:
                start[key] = st.number_input(_COUNTS[key], 1, 10**7, min(int(setup.start.get(key, now[key])), 10**7))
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
            rule = {key: item for key, item in start.items() if key == "rule"}
            session.open(replace(setup, seed=seed + (seed == setup.seed), start=rule), confirmed=True)
        else:
            start |= {key: _parsed(key, text, "order" in keys) for key, text in typed.items() if text.strip()}
            start |= {"order": "listed"} if listed else {}
            session.open(replace(setup, seed=seed, start=start), replace(viewer.position, step=0), confirmed=True)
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
        position = replace(session.viewer.position, step=0) if session.viewer else None
        session.attempt(setup.with_start(rule=None if name == names[0] else name), position)
        st.rerun()


def _text(key: str, given: Any) -> str:
    if key == "order":
        return joined([given]).strip() if given else ""
    rows = given.items() if isinstance(given, dict) else (row if isinstance(row, list) else [row] for row in given)
    return joined(rows).strip()


def _parsed(key: str, text: str, pairs: bool) -> Any:
    """Names are separated as in CSV, so one with a comma goes in quotes."""
    try:
        rows = [[cell.strip() for cell in row] for row in csv.reader(text.splitlines(), skipinitialspace=True) if row]
    except csv.Error:
        raise GameError(f"{quoted(text)} is not a list of names with commas between them.") from None
    if key == "strategy":
        for row in rows:
            if len(row) != 2:
                raise GameError(f"{quoted(', '.join(row))} is not a node and its successor, such as M, r1.")
        return dict(map(tuple, rows))  # type: ignore[arg-type]
    return rows if key == "theta" and pairs else [name for row in rows for name in row if name]
