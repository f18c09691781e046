"""What surrounds every page: navigation, style, the session and its notices."""

from __future__ import annotations

import gc
import threading
import time
from functools import cache
from pathlib import Path
from typing import Any, NoReturn

import streamlit as st

import ssg_core as ssg

from ..player import links
from ..samples import SITE, sample
from ..server.first_game import first_setup
from ..server.jobs import limited, warm_up_in_background
from ..server.restoring import with_known_game
from ..server.session import Session
from . import internals
from .common import components
from .common.browser_storage import keep
from .common.text import show

__all__ = ["enter", "go_home", "navigation", "notices", "set_up"]

_PAGES = {"step_through": "Step through", "games": "Games", "build": "Build", "learn": "Learn", "compare": "Compare"}


@cache
def _calm_the_collector() -> None:
    """A frame is thousands of short-lived tuples. They should not set off walks through every imported module."""

    def free_closed_sessions() -> None:
        while True:
            time.sleep(60)
            gc.collect()

    internals.spare_the_collection()
    gc.freeze()
    gc.set_threshold(50_000)
    threading.Thread(target=free_closed_sessions, daemon=True).start()


def set_up() -> None:
    _calm_the_collector()
    internals.stay_offline()
    warm_up_in_background()
    st.set_page_config("SSG Explorer", str(Path(__file__).with_name("icon.svg")), layout="wide")
    st.html(f"<style>{internals.STYLE}{Path(__file__).with_name('app.css').read_text('utf-8')}</style>")


def _pages() -> list[Any]:
    return [
        st.Page(SITE / "pages" / f"{name}.py", title=title, default=name == "step_through")
        for name, title in _PAGES.items()
    ]


def navigation() -> Any:
    st.session_state["navigated"] = True
    return st.navigation(_pages(), position="top")


def go_home() -> NoReturn:
    st.switch_page(_pages()[0])


def enter() -> Session:
    """The first call of every page. It returns this tab's session, with the link in the address opened."""
    if "navigated" not in st.session_state:
        # After a restart Streamlit runs a linked page without app.py, until navigation has been declared.
        navigation()
        st.rerun()
    if "session" not in st.session_state:
        st.session_state["session"] = Session(first_setup())
    session: Session = st.session_state["session"]
    if link := st.query_params.get(links.PARAMETER):
        if link != st.session_state.get("link", (None,))[0]:
            try:
                setup, position = limited(links.from_link, link)
                session.open(with_known_game(setup), position, confirmed=True)
            except ssg.GameError as error:
                session.complain(error)
            st.session_state["link"] = link, session.setup
        elif session.setup is not st.session_state["link"][1]:
            del st.query_params[links.PARAMETER]
    if session.viewer:
        components.locate(session.viewer, "player")
    with st.container(key="unseen"):
        st.html('<h1 class="ssg-name">SSG Explorer</h1>')
        keep(session, st.query_params.get(links.PARAMETER) or _first_file())
    return session


def _first_file() -> str:
    setup = first_setup()
    return "" if setup is sample("figure-2") else setup.fingerprint or setup.game.census()


def notices(session: Session) -> None:
    if session.notices:
        with st.container(key="notices", horizontal=True, vertical_alignment="center"):
            with st.container():
                for notice in session.notices:
                    show(notice.level, notice.text)
            st.button("Dismiss", on_click=session.notices.clear)
