"""The row above the player: which game, which algorithm, and the menus."""

from __future__ import annotations

from collections.abc import Callable

import streamlit as st

from ssg_core import SAMPLES
from ssg_core.algorithms import RUNS, algorithm_named

from ...samples import sample
from ...server.restoring import with_known_game
from ...server.session import Session
from ..games import opening
from . import debugging, exploring, exporting, start

__all__ = ["row"]

_OWN = ""


def row(session: Session) -> None:
    tools: dict[str, Callable[[Session], None]] = {"About this game": exploring.about}
    if session.viewer:
        tools |= {"Set the start": start.dialog, "Run to a breakpoint": debugging.breakpoints}
    if "rule" in algorithm_named(session.setup.algorithm).start_keys:
        tools["Pivot rule"] = start.rule_dialog
    tools |= {
        "Map of orders": exploring.order_map,
        "Stopping versions": exploring.stopping,
        "Check a trace or a solution": debugging.check,
    }
    if session.earlier:
        tools["Undo load"] = _undo
    shares = {"Link to this step": exporting.share, "Export a file": exporting.export}
    with st.container(key="choices", horizontal=True, vertical_alignment="center"):
        _game(session)
        _algorithm(session)
        opening.uploader(session, compact=True)
        for title, items in (("Tools", tools), ("Share", shares)):
            if chosen := st.menu_button(title, list(items), key=title):
                items[chosen](session)


def _undo(session: Session) -> None:
    session.undo()
    st.rerun()


def _game(session: Session) -> None:
    titles = {name: sample(name).game.name for name in SAMPLES}
    known = with_known_game(session.setup).game
    current = next((name for name in SAMPLES if sample(name).game is known), _OWN)
    if current == _OWN:
        titles = {_OWN: session.title, **titles}
    # The key changes with the title, as the browser would go on showing the old one.
    key = f"game {titles.get(_OWN, '')}"
    st.session_state[key] = current

    def chosen() -> None:
        # Streamlit also calls this when a late request names a box that an edit has just replaced.
        if (name := st.session_state.get(key)) and name != current:
            session.attempt(sample(name))

    st.selectbox(
        "Game",
        list(titles),
        format_func=titles.__getitem__,
        key=key,
        on_change=chosen,
        label_visibility="collapsed",
        width=300,
    )


def _algorithm(session: Session) -> None:
    def chosen() -> None:
        if name := st.session_state.get("algorithm"):
            session.attempt(session.setup.with_algorithm(name))

    st.session_state["algorithm"] = session.setup.algorithm
    st.selectbox(
        "Algorithm",
        list(RUNS),
        format_func=lambda name: RUNS[name].title,
        key="algorithm",
        on_change=chosen,
        label_visibility="collapsed",
        width=320,
    )
