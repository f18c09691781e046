"""Our browser components in a Streamlit page: the player, and a still picture."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import streamlit as st

from ... import player as assets
from ...pictures.scene import Scene
from ...player.protocol import encode, pack_still
from ...player.viewer import Viewer

__all__ = ["component", "last_request", "locate", "picture", "player"]

_TURN = threading.Lock()
_PAINTING = 0.06
"""The seconds in which the browser paints a new run. A rerun at once would drop that reply, and come before it."""


@cache
def component(name: str, js: str, css: str = "") -> Any:
    return st.components.v2.component(f"ssg_{name}", js=js, css=css or None)


def last_request(key: str, event: str = "request") -> Any:
    """What a component has sent. Streamlit forgets that if the user changes the page while it is on its way."""
    return (st.session_state.get(key) or {}).get(event)


@contextmanager
def _turn() -> Iterator[None]:
    """Users are answered one at a time, as busy threads slow each other down. Nobody waits long for a slow one."""
    taken = _TURN.acquire(timeout=1)
    try:
        yield
    finally:
        if taken:
            _TURN.release()


def locate(viewer: Viewer, key: str) -> None:
    """Learn where the player's user is, for what the page does before it comes to the player."""
    viewer.locate(last_request(key))


@st.fragment
def player(viewer: Viewer, key: str, fit: str = "screen") -> None:
    """Only this fragment reruns when the browser asks for more frames."""
    run = viewer.key
    with _turn():
        reply = viewer.reply(last_request(key))
        changed = reply["run"] != run  # The user has changed the game or the start, which the rest of the page shows.
        # As bytes, since Streamlit would encode a dictionary twice.
        data = encode([reply, fit, changed])
    script = assets.script("player/app_host.js")
    mount = component("player", script, assets.styles(*assets.PLAYER_STYLES))
    mount(key=key, data=data, on_request_change=lambda: None)
    if changed:
        time.sleep(_PAINTING)
        st.rerun()


def picture(
    scene: Scene,
    key: str,
    label: str,
    height: int = 440,
    on_click: Callable[[str], object] | None = None,
    fractions: bool = True,
) -> None:
    def clicked() -> None:
        if on_click and (node := last_request(key, "click")) is not None:
            on_click(node)

    mount = component("picture", assets.script("player/still_host.js"), assets.styles("stage"))
    mount(key=key, data=encode(pack_still(scene, label, height, bool(on_click), fractions)), on_click_change=clicked)
