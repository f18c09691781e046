"""Bringing a game in: by upload or by paste, with the questions that a PRISM model needs answered."""

from __future__ import annotations

import time
from collections.abc import Mapping

import streamlit as st

from ssg_core.base.errors import GameError
from ssg_core.formats import Reachability
from ssg_core.formats.prism_explicit import NeedsChoice

from ...player.viewer import Setup
from ...server.jobs import Reading
from ...server.session import Session
from ...server.uploads import setup_from
from .. import shell
from ..common import progress
from ..common.text import paragraph

__all__ = ["model_questions", "upload_or_paste", "uploader"]

_READ_AT_ONCE = 2**20
_FORMATS = "JSON, CSV, TSV, xlsx, GraphML, DOT, .ssg, .prism, a .tra with its .lab, or a saved trace"


def _read_apart(files: Mapping[str, bytes], question: Reachability | None) -> Setup:
    """Wait for another process to read the files. Any click interrupts this script, and so stops it."""
    job = Reading(files, question)
    try:
        with st.bottom, st.container(horizontal=True, vertical_alignment="center"):
            bar = st.empty()
            st.button("Stop reading")
        while job.running:
            bar.progress(job.progress, progress.caption(job))
            time.sleep(0.2)
    finally:
        job.stop()
    if job.setup is None:
        raise job.error or GameError(job.problem)
    return job.setup


def _open(session: Session, files: Mapping[str, bytes], question: Reachability | None = None) -> bool:
    try:
        slow = question is not None or sum(map(len, files.values())) > _READ_AT_ONCE
        session.open(_read_apart(files, question) if slow else setup_from(files, question))
    except GameError as error:
        if isinstance(error, NeedsChoice) and question is None:
            st.session_state["model"] = files, error
        else:
            session.complain(error)
        return False
    st.session_state.pop("model", None)
    return True


def uploader(session: Session, compact: bool = False) -> None:
    # A new key empties the widget, so that the next file replaces this one.
    key = f"upload {st.session_state.get('uploads', 0)}"
    uploaded = st.file_uploader(
        f"A game as {_FORMATS}",
        accept_multiple_files=True,
        key=key,
        label_visibility="collapsed" if compact else "visible",
        width=96 if compact else "stretch",
    )
    if uploaded:
        st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
        if _open(session, {file.name: file.getvalue() for file in uploaded}) and not compact:
            shell.go_home()
        st.rerun()


def upload_or_paste(session: Session) -> None:
    model_questions(session)
    uploader(session)
    with st.form("paste", border=False):
        example = "node,type,to,probability,value\nyou,max,dice\nyou,max,safe\ndice,random,win,1/3\n…"
        text = st.text_area("Or paste one, for instance cells from a spreadsheet", height=260, placeholder=example)
        if st.form_submit_button("Open the pasted game", type="primary"):
            if _open(session, {"Pasted text": text.encode("utf-8", "replace")}):
                shell.go_home()
            st.rerun()


def model_questions(session: Session) -> None:
    if "model" not in st.session_state:
        return
    files, offer = st.session_state["model"]
    with st.form("model questions"):
        paragraph(f"{', '.join(files)}: a model becomes a game once you say what MAX wants to reach, and who is MAX.")
        with st.container(horizontal=True):
            target = st.selectbox(
                "Target",
                offer.labels,
                index=None,
                accept_new_options=True,
                placeholder="Choose a label, or type",
                help="A label. For a .prism model you may type an expression, and for a .tra file state numbers.",
            )
            players = st.multiselect("Players who are MAX", offer.players, offer.players[:1])
            constants = [f"{name}={st.text_input(f'Constant `{name}`')}" for name in offer.constants]
        with st.container(horizontal=True):
            if st.form_submit_button("Open the model", type="primary"):
                given = ",".join(constant for constant in constants if not constant.endswith("="))
                if _open(session, files, Reachability(target, ",".join(players) or "none", given)):
                    shell.go_home()
                st.rerun()
            st.form_submit_button("Cancel", on_click=lambda: st.session_state.pop("model"))
