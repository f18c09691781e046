"""The guided course: a lesson's text, its live picture and its question."""

from __future__ import annotations

import streamlit as st

import ssg_core as ssg

from ...frames.still import draw_game
from ...lessons import Lesson, all_lessons, with_definitions
from ...lessons.attempt import Attempt
from ...lessons.fresh import has_another
from ...lessons.lesson import STILLS
from ...lessons.stills import still
from ...samples import SITE
from ...server.session import Session
from .. import shell
from ..common import components
from ..common.text import literal, paragraph, show
from ..step_through import exploring
from . import play

__all__ = ["confirm_address", "course"]

# The address names the lesson, so that it outlasts a reload and a restart of the server.
_PARAMETER = "lesson"


def confirm_address() -> None:
    """The browser learns of a link's address only from us. Until then each of its requests names the old lesson."""
    if (wanted := st.query_params.get(_PARAMETER)) and wanted != st.session_state.get("lesson confirmed"):
        _turn_to(wanted)


def course(session: Session) -> None:
    lessons, faults = all_lessons()
    for fault in faults:
        show("warning", fault)
    passed, names = session.passed, [each.name for each in lessons]
    # A student who comes back goes on with the first lesson that is not done.
    due = next((name for name in names if name not in passed), names[0])
    wanted = st.query_params.get(_PARAMETER)
    number = names.index(wanted if wanted in names else due)
    _menu(lessons, number, passed)
    lesson, attempt = lessons[number], st.session_state.get("attempt")
    # One lesson's run at a time, so that the course holds no more memory than the home page.
    if attempt is None or attempt.original is not lesson:
        attempt = st.session_state["attempt"] = Attempt(lesson, lesson.name in passed)
    reading, doing = st.columns([1, 2], gap="medium")
    with reading, st.container(key="lesson", gap="xsmall"):
        st.subheader(lesson.title, anchor=False)
        st.markdown(with_definitions(lesson.text), unsafe_allow_html=True)
        if attempt.task:
            st.markdown(f"**Try it.** {with_definitions(attempt.task)}", unsafe_allow_html=True)
        _question(attempt, passed)
        with st.container(horizontal=True):
            if lesson.name in passed and number + 1 < len(lessons):
                st.button("Go on to the next lesson", on_click=_turn_to, args=(names[number + 1],), type="primary")
            if has_another(lesson):
                st.button("Another one", on_click=attempt.another, help="The same question on a fresh game")
        if passed >= set(names):
            st.success("You have finished the course. Now try a game of your own on the Build page.")
    with doing:
        _picture(session, attempt)


def _menu(lessons: list[Lesson], number: int, passed: set[str]) -> None:
    with st.container(horizontal=True, gap="xxsmall", key="lessons"):
        for i, each in enumerate(lessons):
            with st.container(key=f"lesson-{'open' if i == number else i}", width="content"):
                label = f"{'✓' if each.name in passed else i + 1} {each.short}"
                st.page_link(SITE / "pages" / "learn.py", label=label, query_params={_PARAMETER: each.name})


def _turn_to(name: str) -> None:
    st.query_params[_PARAMETER] = st.session_state["lesson confirmed"] = name


def _question(attempt: Attempt, passed: set[str]) -> None:
    lesson, quiz = attempt.lesson, attempt.quiz
    key = f"answer {lesson.name} {attempt.key}"

    def check() -> None:
        _turn_to(lesson.name)
        if attempt.check(st.session_state.get(key) or ""):
            passed.add(lesson.name)

    with st.form(f"question {key}"):
        with st.container(gap=None):
            for fact in quiz.facts:
                paragraph(fact, fractions=False)
        if quiz.choices:
            st.radio(f"**{lesson.question}**", quiz.choices, None, literal, key=key, horizontal=True)
        elif quiz.takes_text:
            st.text_input(f"**{lesson.question}**", key=key, placeholder="a whole number, a fraction or a decimal")
        else:
            st.markdown(f"**{lesson.question}**")
        # A verdict stands only until the next rerun, as the student may have changed the game since.
        if st.form_submit_button("Check my answer", on_click=check) and attempt.feedback:
            right, why = attempt.feedback[0], literal(attempt.feedback[1], fractions=False)
            (st.success if right else st.error)(f"{why} {quiz.formulas if right else ''}")


def _picture(session: Session, attempt: Attempt) -> None:
    lesson, picture = attempt.lesson, attempt.picture
    key, game = f"lesson {lesson.name} {attempt.key} {picture}", lesson.setup.game
    if viewer := attempt.viewer:
        components.player(viewer, key, "lesson")
    elif picture in STILLS:
        components.picture(still(lesson, picture), key, game.name, 520, fractions=False)
    elif picture == "map":
        if (chosen := exploring.map_of(lesson.setup, key)) and session.attempt(chosen):
            shell.go_home()
    elif picture == "adversary":
        from ..games.adversary import adversary  # Its charts take a second to import.
        from .thetas import chart

        chart(session, lesson)
        adversary(session)
    elif picture in ("play", "pebble"):
        if st.session_state.get("lesson solution", (None,))[0] is not game:
            st.session_state["lesson solution"] = game, ssg.solve(game)
        play.board(st.session_state["lesson solution"][1], key, stacked=True, with_values=picture == "play")
    else:
        solved = st.toggle("Show values and optimal strategies", picture == "solved", key=f"{key} solved")
        components.picture(draw_game(game, ssg.solve(game) if solved else None), key, game.name, 520, fractions=False)
