"""The course, and playing the current game."""

import streamlit as st

from ssg_ui.screens import shell
from ssg_ui.screens.learn import course, play

course.confirm_address()
session = shell.enter()
lessons, playing = st.tabs(["Course", "Play the current game"], key="learn tab", on_change="rerun")
with lessons:
    if lessons.open:
        course.course(session)
with playing:
    if playing.open:
        play.page(session)
