"""A background job's progress, with its stop button."""

from __future__ import annotations

import threading
import time

import streamlit as st

from ssg_core.solving.solution import Solution

from ...server.jobs import Job
from ...server.session import Session
from .text import show

__all__ = ["caption", "certified", "follow"]


@st.cache_resource(scope="session", on_release=threading.Event.clear, show_spinner=False)
def _connected() -> threading.Event:
    """Set until the tab's connection ends, which is when Streamlit releases it."""
    event = threading.Event()
    event.set()
    return event


def caption(job: Job) -> str:
    return f"{job.stage} ({time.monotonic() - job.began:.0f} s)"


def follow(job: Job, key: str, refresh_every: float | None = None) -> None:
    """Show the job until it ends. The page reruns then, and whenever the job has news for it."""
    if job.running:
        _bar(job, key, job.progress, time.monotonic() + (refresh_every or 0))
    elif job.problem:
        show("warning", job.problem)


@st.fragment(run_every=0.4)
def _bar(job: Job, key: str, shown: float, not_before: float) -> None:
    job.wanted = _connected().is_set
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
        session.stop_solving()
        st.rerun()
    return job.solution if job.solution and job.solution.certified else None
