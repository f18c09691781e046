"""The guided course: a lesson's text, its live picture and its question."""

from __future__ import annotations

import streamlit as st

import ssg_core as ssg

from ...frames.still import draw_game
from ...lessons import Lesson, all_lessons, with_definitions
from ...lessons.quiz import quiz_for
from ...player.setup import Position
from ...player.viewer import Viewer
from ...server.session import Session
from .. import shell
from ..common import components
from ..common.text import literal, show
from ..step_through import exploring
from . import play

__all__ = ["course"]


def course(session: Session) -> None:
    lessons, faults = all_lessons()
    for fault in faults:
        show("warning", fault)
    passed = session.passed
    # A student who comes back goes on with the first lesson that is not done.
    due = next((i for i, each in enumerate(lessons) if each.name not in passed), 0)
    number = min(st.session_state.get("lesson", due), len(lessons) - 1)
    with st.container(horizontal=True, gap="xsmall"):
        for i, each in enumerate(lessons):
            label = f"{'✓' if each.name in passed else i + 1} {each.short}"
            st.button(
                label, key=f"lesson {i}", type="primary" if i == number else "secondary", on_click=_turn, args=(i,)
            )
    lesson = lessons[number]
    reading, doing = st.columns([1, 2], gap="medium")
    with reading:
        st.subheader(lesson.title, anchor=False)
        st.markdown(with_definitions(lesson.text), unsafe_allow_html=True)
        st.markdown(f"**Try it.** {with_definitions(lesson.task)}", unsafe_allow_html=True)
        _question(lesson, number, passed)
        if lesson.name in passed and number + 1 < len(lessons):
            st.button("Go on to the next lesson", on_click=_turn, args=(number + 1,), type="primary")
        elif all(each.name in passed for each in lessons):
            st.success("You have finished the course. Now try a game of your own on the Build page.")
    with doing:
        _picture(session, lesson)


def _turn(number: int) -> None:
    st.session_state["lesson"] = number


def _question(lesson: Lesson, number: int, passed: set[str]) -> None:
    quiz, key = quiz_for(lesson), f"answer {lesson.name}"

    def check() -> None:
        right, _ = st.session_state["feedback"] = quiz.judge(st.session_state[key] or "")
        if right:
            passed.add(lesson.name)
            _turn(number)

    with st.form(f"question {lesson.name}"):
        if quiz.choices:
            st.radio(f"**{lesson.question}**", quiz.choices, None, literal, key=key, horizontal=True)
        else:
            st.text_input(f"**{lesson.question}**", key=key, placeholder="a whole number, a fraction or a decimal")
        if st.form_submit_button("Check my answer", on_click=check):
            right, why = st.session_state["feedback"]
            if right:
                st.success(f"{literal(why)} {quiz.formulas}")
            else:
                show("error", why)


def _picture(session: Session, lesson: Lesson) -> None:
    key, game = f"lesson {lesson.name}", lesson.setup.game
    if lesson.picture == "map":
        if (chosen := exploring.map_of(lesson.setup, key)) and session.attempt(chosen):
            shell.go_home()
        return
    if lesson.picture == "adversary":
        from ..games.adversary import adversary  # Its charts take a second to import.
        from .thetas import chart

        chart(session, lesson)
        adversary(session)
        return
    # One lesson's run at a time, so that the course holds no more memory than the home page.
    if st.session_state.get("lesson state", (None,))[0] != lesson.name:
        plays = lesson.picture in ("game", "solved", "play")
        state = ssg.solve(game) if plays else Viewer(lesson.setup, Position(lesson.step, lesson.phase))
        if isinstance(state, Viewer) and lesson.picture != "player":
            state.mode = lesson.picture
        st.session_state["lesson state"] = lesson.name, state
    state = st.session_state["lesson state"][1]
    if isinstance(state, Viewer):
        components.player(state, key, "lesson")
    elif lesson.picture == "play":
        play.board(state, key, stacked=True)
    else:
        solved = st.toggle("Show values and optimal strategies", lesson.picture == "solved", key=f"{key} solved")
        components.picture(draw_game(game, state if solved else None), key, game.name, 520)
