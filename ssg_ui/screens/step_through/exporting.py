"""Taking things away: files and links."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from functools import partial
from urllib.parse import urlsplit

import streamlit as st

import ssg_core as ssg
from ssg_core.formats import WRITERS, dumps

from ...export import export as exported
from ...export import pictures_of
from ...player import links
from ...player.setup import Position
from ...player.viewer import Viewer
from ...server.session import Session
from ..common.text import paragraph, show

__all__ = ["export", "share"]

_STEP = {"This step as SVG": ".svg", "This step as TikZ": ".tex"}
_RUN = {
    "The run as a page that plays offline": ".html",
    "The run's table as CSV": ".csv",
    "The run's table as LaTeX": ".table.tex",
}
_PICTURES = {"stairs": "The staircase", "game": "Your game", "pairs": "The settled pairs", "calls": "The call tree"}
_LARGEST_RUN = 3_000_000


def _file_name(session: Session, suffix: str) -> str:
    return (re.sub(r"[^\w-]+", "-", session.game.name).strip("-")[:60].lower() or "game") + suffix


def _require_end(viewer: Viewer) -> None:
    if not viewer.timeline.done:
        raise ssg.Declined("The end of this run is not known yet. Press Last in the player first.")


def _whole_run(viewer: Viewer, build: Callable[[], str]) -> str:
    _require_end(viewer)
    if viewer.timeline.known * len(viewer.run.played) > _LARGEST_RUN:
        raise ssg.Declined("This run is too long to export from the app. Use ssg trace or ssg export.")
    return build()


@st.dialog("Export")
def export(session: Session) -> None:
    offers: dict[str, tuple[str, Callable[[], str | bytes]]] = {}
    if viewer := session.viewer:
        runs: dict[str, tuple[str, Callable[[], str]]] = {
            **{title: (suffix, partial(exported, viewer, suffix)) for title, suffix in _RUN.items()},
            "The trace": (".trace.json", lambda: "".join(ssg.Trace(viewer.run).json_pieces())),
        }
        offers |= {title: (suffix, partial(_whole_run, viewer, build)) for title, (suffix, build) in runs.items()}
        offers["The solution"] = ".solution.json", partial(_solution, viewer)
    title = st.radio("What to save", [*(_STEP if viewer else ()), *offers, "The game"], label_visibility="collapsed")
    if title == "The game":
        suffix = st.selectbox("Format", list(WRITERS))
        offers[title] = suffix, partial(dumps, session.game, suffix)
    elif viewer and title in _STEP:
        names = {"main": "G[t]"} if "game" in viewer.framer.pictures else {}
        names |= {name: _PICTURES[name] for name in pictures_of(viewer) if name in _PICTURES}
        picture = st.selectbox("Picture", names, format_func=names.__getitem__)
        suffix = f"{'' if picture == 'main' else f'.{picture}'}{_STEP[title]}"
        offers[title] = suffix, partial(exported, viewer, _STEP[title], picture)
    suffix, build = offers[title]
    try:
        with st.spinner("Writing"):
            data, name = build(), _file_name(session, suffix)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.download_button("Download", data, name, type="primary", on_click="ignore")
            paragraph(name)
    except ssg.GameError as error:
        show("warning", str(error))
    st.caption("For a PNG, use View in the player.")


def _solution(viewer: Viewer) -> str:
    _require_end(viewer)
    return json.dumps(viewer.run.solution(viewer.timeline.latest).to_dict(), indent=1)


@st.dialog("Link to this step")
def share(session: Session) -> None:
    try:
        text = links.to_link(session.setup, session.viewer.position if session.viewer else Position())
    except ssg.Declined as refusal:
        st.info(str(refusal))
        st.download_button(
            "Download the game", partial(dumps, session.game, ".json"), _file_name(session, ".json"), on_click="ignore"
        )
        return
    address = urlsplit(st.context.url or "http://localhost:8501")
    # Without the slash a proxy would redirect, and it refuses to repeat a long address.
    address = address._replace(path=f"{address.path.rstrip('/')}/", query=f"{links.PARAMETER}={text}")
    st.write(
        "This link holds the game, the algorithm, the start, the step and the panes. Nothing is stored on the server."
    )
    st.code(address.geturl(), language=None, wrap_lines=True, height=150)
