"""A background job's progress, with its stop button."""

from __future__ import annotations

import time
from functools import partial

import streamlit as st
from streamlit.runtime import get_instance
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ssg_core.solving.solution import Solution

from ...server.jobs import Job
from ...server.session import Session
from .text import show

__all__ = ["caption", "certified", "follow"]


def caption(job: Job) -> str:
    return f"{job.stage} ({time.monotonic() - job.began:.0f} s)"


def follow(job: Job, key: str, refresh_every: float | None = None) -> None:
    """Show the job until it ends. The page reruns then, and whenever the job has news for it."""
    if job.running:
        if context := get_script_run_ctx():
            job.wanted = partial(get_instance().is_active_session, context.session_id)
        _bar(job, key, job.progress, time.monotonic() + (refresh_every or 0))
    elif job.problem:
        show("warning", job.problem)


@st.fragment(run_every=0.4)
def _bar(job: Job, key: str, shown: float, not_before: float) -> None:
    if not job.running or (job.progress != shown and time.monotonic() > not_before):
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(job.progress, caption(job))
        st.button("Stop", key=f"stop {key}", on_click=job.stop)


def certified(session: Session) -> Solution | None:
    """The current game's certified solution, or None while its progress shows instead."""
    job = session.solve()
    follow(job, "solving")
    if job.problem and not job.running and st.button("Solve again"):
        session.solving = None
        st.rerun()
    return job.solution if job.solution and job.solution.certified else None
