"""The Build page: the builder's component, and the way into it for a file with faults."""

from __future__ import annotations

from typing import Any, NoReturn

import streamlit as st

from ..samples import SITE
from ..server.session import Session
from . import shell
from .common.components import component, last_request

__all__ = ["bring", "page"]


def bring(sketch: dict[str, Any]) -> NoReturn:
    """Open the builder on this draft. Undo there brings back the one before."""
    st.session_state["brought"] = sketch, None
    st.switch_page(SITE / "pages" / "build.py")


def page(session: Session) -> None:
    from .. import builder  # pyvis takes half a second to import.

    component("vis", builder.vis_script())(key="vis")
    _builder(session)


def _brought(request: dict[str, Any]) -> dict[str, Any] | None:
    """The draft goes with the reply to the first request, however often that is run."""
    sketch, asker = st.session_state.pop("brought", (None, None))
    if sketch is None or asker not in (None, request["id"]):
        return None
    st.session_state["brought"] = sketch, request["id"]
    return sketch


@st.fragment
def _builder(session: Session) -> None:
    from .. import builder
    from ..server.building import builder_reply, run_built

    request = last_request("builder")
    data, game = builder_reply(session, request, request and _brought(request))
    if game is not None and request.get("open") and request["id"] != st.session_state.get("built"):
        st.session_state["built"] = request["id"]
        run_built(session, game)
        shell.go_home()
    component("builder", builder.script(), builder.styles())(key="builder", data=data, on_request_change=lambda: None)
