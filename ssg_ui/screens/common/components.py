"""The three browser components: the player, a still picture and the builder."""

from __future__ import annotations

import json
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import streamlit as st

from ... import player as assets
from ...pictures.scene import Scene
from ...player.viewer import Setup, Viewer
from ...server.session import Session
from .. import shell

__all__ = ["builder", "picture", "player"]

_TURN = threading.Lock()


@cache
def _component(name: str, js: str, css: str = "") -> Any:
    return st.components.v2.component(f"ssg_{name}", js=js, css=css or None)


def _request(key: str) -> Any:
    return (st.session_state.get(key) or {}).get("request")


@contextmanager
def _turn() -> Iterator[None]:
    """Users are answered one at a time, as busy threads slow each other down. Nobody waits long for a slow one."""
    taken = _TURN.acquire(timeout=1)
    try:
        yield
    finally:
        if taken:
            _TURN.release()


@st.fragment
def player(viewer: Viewer, key: str, fit: str = "screen") -> None:
    """Only this fragment reruns when the browser asks for more frames."""
    run = viewer.key
    with _turn():
        # As bytes, since Streamlit would encode a dictionary twice.
        data = json.dumps(viewer.reply(_request(key)) | {"fit": fit}, separators=(",", ":")).encode()
    if viewer.key != run:  # A move by hand changed the start, which the rest of the page shows.
        st.rerun()
    script = assets.script(*assets.PLAYER, "requests", "app_host")
    mount = _component("player", script, assets.styles("stage", "player"))
    mount(key=key, data=data, on_request_change=lambda: None)


def picture(
    scene: Scene, key: str, label: str, height: int = 440, on_click: Callable[[str], object] | None = None
) -> None:
    def clicked() -> None:
        if on_click and (node := st.session_state[key].get("click")) is not None:
            on_click(node)

    mount = _component("picture", assets.script(*assets.STAGE, "picture"), assets.styles("stage"))
    data = {"scene": scene.to_dict(), "label": label, "height": height, "clickable": bool(on_click), "fractions": True}
    mount(key=key, data=data, on_click_change=clicked)


def builder(session: Session) -> None:
    from ... import builder as editor  # pyvis takes half a second to import.

    _component("vis", editor.vis_script())(key="vis")
    _builder(session)


@st.fragment
def _builder(session: Session) -> None:
    from ... import builder as editor

    request = _request("builder")
    data, game = editor.reply(request, session.game)
    if game is not None and request.get("open") and request["id"] != st.session_state.get("built"):
        st.session_state["built"] = request["id"]
        session.attempt(Setup(game))
        shell.go_home()
    _component("builder", editor.script(), editor.styles())(key="builder", data=data, on_request_change=lambda: None)
