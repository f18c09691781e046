"""Bringing a game in: by upload or by paste, with the questions that a model or a drawing needs answered."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any

import streamlit as st

from ssg_core.base.errors import GameError
from ssg_core.formats import NeedsChoice, NeedsQuestion, NeedsShapes, ReadOptions
from ssg_core.games.draft import FaultyDraft

from ...pictures.words import joined
from ...player.setup import Setup
from ...server import questions
from ...server.jobs import Job, limited
from ...server.session import Session
from ...server.uploads import setup_from
from .. import build, shell
from ..common import progress
from ..common.text import literal, paragraph

__all__ = ["model_questions", "upload_or_paste", "uploader"]

_SURELY_LONG = 2**22
_FORMATS = (
    "JSON, CSV, TSV, xlsx, GraphML, DOT, .ssg, a .prism with its .props, a .tra with its .lab, or a saved trace. "
    "Or a transition matrix, a table of states and actions, Gymnasium's P or a parity game"
)
_TYPES = ("MAX", "MIN", "Random", "Sink")
_MOST_SHAPES = 20


def _read(files: Mapping[str, bytes], question: ReadOptions | None) -> Setup:
    """Wait for another process to read the files. Any click interrupts this script, and so stops it."""

    @cache
    def bar() -> Any:
        with st.bottom, st.container(horizontal=True, vertical_alignment="center"):
            place = st.empty()
            st.button("Stop reading")
        return place

    def show(job: Job) -> None:
        bar().progress(job.progress, progress.caption(job))

    is_long = sum(map(len, files.values())) > _SURELY_LONG
    return limited(setup_from, files, question, is_long=is_long, show=show)


def _open(session: Session, files: Mapping[str, bytes], question: ReadOptions | None = None) -> bool:
    try:
        session.open_upload(_read(files, question))
    except GameError as error:
        if question is None:
            st.session_state.pop("model", None)
        if isinstance(error, NeedsChoice | NeedsQuestion | NeedsShapes) and question is None:
            st.session_state["model"] = files, error
            session.notices.clear()
        else:
            session.complain(error)
            _offer_the_builder(session, error)
        return False
    st.session_state.pop("model", None)
    return True


def _offer_the_builder(session: Session, error: GameError) -> None:
    """The offer stands for as long as the complaint is shown."""
    if isinstance(error, FaultyDraft):
        from ...builder.sketch import sketch_to_mend

        with suppress(GameError):  # It is too large.
            st.session_state["faulty"] = session.notices[0], sketch_to_mend(error)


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
    """What the last upload still needs: a model's property, a drawing's types, or its faults mended."""
    shown, sketch = st.session_state.get("faulty", (None, None))
    if any(notice is shown for notice in session.notices) and st.button("Fix it in the builder", type="primary"):
        session.notices.clear()
        build.bring(sketch)
    if "model" not in st.session_state:
        return
    files, offer = st.session_state["model"]
    if isinstance(offer, NeedsQuestion):
        return _ask_question(session, files, offer)
    with st.form("model questions"):
        names = ", ".join(files)
        question = _ask_shapes(names, offer) if isinstance(offer, NeedsShapes) else _ask_property(names, offer)
        with st.container(horizontal=True):
            what = "drawing" if isinstance(offer, NeedsShapes) else "model"
            if st.form_submit_button(f"Open the {what}", type="primary"):
                if _open(session, files, question):
                    shell.go_home()
                st.rerun()
            st.form_submit_button("Cancel", on_click=lambda: st.session_state.pop("model"))


def _ask_question(session: Session, files: Mapping[str, bytes], offer: NeedsQuestion) -> None:
    """It is no form, as the question decides which field comes with it."""
    with st.container(border=True):
        paragraph(questions.prompt(", ".join(files), offer))
        targets, discount, offered = [], "", questions.questions_for(offer)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            question = st.selectbox("Question", offered, width=290) if len(offered) > 1 else offered[0]
            if question == questions.TARGET:
                cut = offer.size > len(offer.states)
                targets = st.multiselect("Target", offer.states, placeholder="Choose states", accept_new_options=cut)
            elif question == questions.DISCOUNT:
                discount = st.text_input("Discount, from 0 to below 1", "0.9", width=220)
            maxs = st.multiselect("Players who are MAX", offer.players, offer.players[:1]) if offer.players else None
            opened = st.button("Open the model", type="primary")
            st.button("Cancel", on_click=lambda: st.session_state.pop("model"))
    if opened:
        try:
            if _open(session, files, questions.options_for(question, targets, discount, maxs)):
                shell.go_home()
        except GameError as error:
            session.complain(error)
        st.rerun()


def _ask_shapes(names: str, offer: NeedsShapes) -> ReadOptions:
    paragraph(f"{names}: the nodes have shapes but no types. Which shape is which?")
    with st.container(horizontal=True):
        chosen = {
            shape: st.selectbox(
                literal(f"{shape}: {joined(nodes, 3)}"), _TYPES, index=None, placeholder="Choose a type", width=240
            )
            for shape, nodes in islice(offer.shapes.items(), _MOST_SHAPES)
        }
    return ReadOptions(shapes=",".join(f"{shape}={kind}" for shape, kind in chosen.items() if kind))


def _ask_property(names: str, offer: NeedsChoice) -> ReadOptions:
    target = players = None
    if offer.properties:
        paragraph(f"{names}: each property is a game of its own. Choose one, or type another.")
        numbers = {
            f"{number}. {text}{' (not supported)' * bool(refusal)}": str(number)
            for number, (text, refusal) in enumerate(zip(offer.properties, offer.refusals, strict=True), 1)
        }
        first = next((i for i, refusal in enumerate(offer.refusals) if not refusal), 0)
        asked = st.selectbox("Property", numbers, index=first, accept_new_options=True)
        asked = numbers.get(asked or "", asked)
    else:
        paragraph(
            f"{names}: a model becomes a game once you say what MAX wants to reach and who is MAX, or give a property."
        )
        with st.container(horizontal=True):
            target = st.selectbox(
                "Target",
                offer.labels,
                index=None,
                accept_new_options=True,
                placeholder="Choose a label, or type",
                help="A label, an expression such as s=2, or the numbers of states.",
            )
            players = ",".join(st.multiselect("Players who are MAX", offer.players, offer.players[:1])) or "none"
            asked = st.text_input("Or a property", placeholder='<<1>> Pmax=? [ F "goal" ]').strip()
    with st.container(horizontal=True):
        values = {name: st.text_input(f"Constant {literal(name)}", width=160).strip() for name in offer.constants}
    constants = ",".join(f"{name}={value}" for name, value in values.items() if value)
    return ReadOptions(target, None if asked else players, constants, property=asked)
