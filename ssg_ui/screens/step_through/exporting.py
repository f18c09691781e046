"""Taking things away: files and links."""

from __future__ import annotations

from urllib.parse import urlsplit

import streamlit as st

import ssg_core as ssg

from ...player import links
from ...player.setup import Position
from ...server.downloads import GAME, downloads
from ...server.session import Session
from ..common.text import paragraph, show

__all__ = ["export", "share"]


@st.dialog("Export")
def export(session: Session) -> None:
    offers = downloads(session)
    title = st.radio("What to save", list(offers), label_visibility="collapsed")
    kinds = offers[title]
    name, build = kinds["" if "" in kinds else st.selectbox("Format" if title == GAME else "Picture", list(kinds))]
    try:
        with st.spinner("Writing"):
            data = build()
        with st.container(horizontal=True, vertical_alignment="center"):
            st.download_button("Download", data, name, type="primary", on_click="ignore")
            paragraph(name)
    except ssg.GameError as error:
        show("warning", str(error))
    st.caption("For a PNG, use View in the player.")


@st.dialog("Link to this step")
def share(session: Session) -> None:
    try:
        text = links.to_link(session.setup, session.viewer.position if session.viewer else Position())
    except ssg.Declined as refusal:
        st.info(str(refusal))
        name, build = downloads(session)[GAME][".json"]
        st.download_button("Download the game", build, name, on_click="ignore")
        return
    address = urlsplit(st.context.url or "http://localhost:8501")
    # Without the slash a proxy would redirect, and it refuses to repeat a long address.
    address = address._replace(path=f"{address.path.rstrip('/')}/", query=f"{links.PARAMETER}={text}")
    st.write(links.CAPTION)
    st.code(address.geturl(), language=None, wrap_lines=True, height=150)
