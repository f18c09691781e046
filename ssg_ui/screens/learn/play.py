"""Moving the pebble against the optimal opponent, and simulating many plays."""

from __future__ import annotations

import secrets

import altair as alt
import numpy as np
import pandas as pd
import streamlit as st

from ssg_core.base.rationals import to_float
from ssg_core.games.arena import MAX, MIN
from ssg_core.games.values import Values
from ssg_core.solving.plays import simulate
from ssg_core.solving.solution import Solution

from ...frames.still import draw_game
from ...lessons.pebble import Pebble
from ...pictures.words import number
from ...server.session import Session
from ..common import components, progress
from ..common.text import literal, paragraph, show

__all__ = ["board", "page"]

_MOST_MOVES, _LOG_LINES = 1_000, 8


def page(session: Session) -> None:
    if solution := progress.certified(session):
        paragraph(f"{session.game.name or 'Your game'}. Your opponent plays optimally.")
        start = board(solution, "play")
        _simulation(solution, start)


def board(solution: Solution, key: str, stacked: bool = False, with_values: bool = True) -> int:
    """Returns the node that plays start from."""
    game = solution.game
    left, right = (st.container(), st.container()) if stacked else st.columns([3, 2])
    with right, st.container(horizontal=True, vertical_alignment="bottom"):
        side = st.selectbox("You are", [MAX, MIN], format_func=["MAX", "MIN"].__getitem__, key=f"{key} side", width=100)
        nodes = list(dict.fromkeys([game.start_node, *range(min(len(game), 2_000))]))
        start = st.selectbox("Start at", nodes, format_func=game.ids.__getitem__, key=f"{key} start", width=130)
        again = st.button("New play", key=f"{key} again")
        reveal = with_values and st.toggle("Show values", key=f"{key} values")
    pebble: Pebble | None = st.session_state.get(f"{key} pebble")
    if again or pebble is None or (pebble.solution, pebble.side, pebble.start) != (solution, side, start):
        pebble = st.session_state[f"{key} pebble"] = Pebble(solution, side, start, secrets.randbits(32), with_values)
    with left:
        scene = draw_game(game, solution if reveal else None, pebble.at, [pebble.at])
        components.picture(
            scene,
            f"{key} board",
            "The board, with the pebble marked",
            390 if stacked else 420,
            lambda name: pebble.move(game.index[name]),
        )
    with right:
        if pebble.over:
            show("success", pebble.outcome())
        else:
            paragraph(f"The pebble is at {pebble.names(pebble.at)}. Your move:", "b")
            with st.container(horizontal=True):
                for to in pebble.options()[:40]:
                    st.button(f"To {literal(pebble.names(to))}", key=f"{key} to {to}", on_click=pebble.move, args=(to,))
        with st.container(gap="xxsmall"):
            for line in pebble.log[-_LOG_LINES:]:
                paragraph(line)
    return start


def _simulation(solution: Solution, start: int) -> None:
    assert isinstance(solution.numbers, Values)
    st.subheader("Let both play optimally, many times", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        count = st.selectbox("Plays", [1_000, 10_000, 100_000], 1, "{:,}".format, width=140)
        if not st.button("Simulate"):
            return
    plays = simulate(solution.game.arena, solution.choice, start, count, _MOST_MOVES, secrets.randbits(32))
    means, value = np.cumsum(plays.payoffs) / np.arange(1, count + 1), solution.numbers[start]
    at = np.unique(np.geomspace(1, count, 300).round().astype(int))
    table = pd.DataFrame({"plays": at, "mean payoff": means[at - 1], "value": to_float(value)})
    line = (
        alt.Chart(table)
        .mark_line()
        .encode(alt.X("plays:Q", scale=alt.Scale(type="log")), alt.Y("mean payoff:Q", title="mean payoff"))
    )
    st.altair_chart(
        line + alt.Chart(table[:1]).mark_rule(strokeDash=[6, 4], color="#e8890c", size=2).encode(y="value:Q"),
        height=260,
    )
    paragraph(
        f"The mean of {count:,} plays is {means[-1]:.4g}, and the value (dashed) is {number(value)}. "
        f"{plays.cut_off:,} plays were cut off after {_MOST_MOVES:,} moves, and count as endless: they pay 0.",
        fractions=False,
    )
