"""The unseen component through which the browser keeps a tab's run, its results and the lessons done."""

from __future__ import annotations

import streamlit as st

from ssg_core.base.errors import GameError

from ... import player as assets
from ...server.restoring import kept_link, restore
from ...server.results import Results
from ...server.session import Notice, Session
from .components import component, last_request

__all__ = ["keep", "results"]


def results() -> Results:
    """This tab's experiment and search."""
    return st.session_state.setdefault("results", Results())


def keep(session: Session, opened: str) -> None:
    """`opened` stands for the link or the file with which the session began, if any."""

    def given_back() -> None:
        if not session.restored and (sent := last_request("restore")) is not None:
            session.restored = True
            restore(session, sent)
            try:
                if isinstance(sent, dict) and sent.get("results"):
                    results().restore(sent["results"])
            except GameError as error:
                session.notices.append(Notice("warning", f"This tab's results could not be restored: {error}"))

    viewer, link = session.viewer, kept_link(session)
    data = {
        "session": session.key,
        "restored": session.restored,
        "run": viewer.key if viewer else f"{session.key} {id(session.setup)}",
        "link": link,
        "shown": viewer is not None,
        "results": results().packed(),
        "opened": opened,
        "passed": sorted(session.passed),
    }
    script = assets.script("player/restore_host.js")
    component("restore", script)(key="restore", data=data, on_request_change=given_back)
