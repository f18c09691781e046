"""Other views of the current game: what it is, the map of its orders, and its stopping versions."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

import altair as alt
import pandas as pd
import streamlit as st

import ssg_core as ssg
from ssg_core.games.arena import SINK
from ssg_core.games.stopping import condon, leak

from ...frames.still import draw_game
from ...pictures.names import Names
from ...pictures.words import counted
from ...player.setup import Setup
from ...server.exploring import MAP_CAPTION, about_game, map_of_orders
from ...server.session import Session
from ..common import components
from ..common.text import paragraph, show

__all__ = ["about", "map_of", "order_map", "stopping"]

_MOST_ARCS, _MOST_COINS = 600, 16


@st.dialog("About this game", width="large")
def about(session: Session) -> None:
    game = session.game
    paragraph(game.name or "Untitled", "b")
    for text in about_game(session):
        paragraph(text)
    components.picture(draw_game(game), "about", "The game as a graph")


@st.dialog("Map of orders", width="large")
def order_map(session: Session) -> None:
    if chosen := map_of(session.setup, "map"):
        session.attempt(chosen, confirmed=True)
        st.rerun()


def map_of(setup: Setup, key: str) -> Setup | None:
    """Draw the map. Returns the run from the order that the user has picked, if any."""
    try:
        scene, runs = map_of_orders(setup)
    except ssg.Declined as refusal:
        show("info", str(refusal))
        return None
    st.write(MAP_CAPTION)
    components.picture(
        scene, key, "The map of orders", 480, lambda name: st.session_state.update({f"{key} pick": name})
    )
    listed = st.selectbox(
        "Or choose an order", runs, None, lambda name: scene.about[name][0], key=f"{key} list", width=360
    )
    picked = st.session_state.pop(f"{key} pick", listed)
    return None if picked is None else runs[picked]


@st.dialog("Stopping versions of this game", width="large")
def stopping(session: Session) -> None:
    game = session.game
    if len(game.arena.head) > _MOST_ARCS:
        st.info(f"These views are for games with at most {_MOST_ARCS} arcs.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        by_condon = (
            st.radio("View", ["The paper's ε-leak", "Condon's transformation"], label_visibility="collapsed")
            != "The paper's ε-leak"
        )
        coins = st.select_slider("ε", range(1, _MOST_COINS + 1), 2, lambda m: f"1/{2**m}")
    st.write(
        f"Each arc becomes a chain of {counted(coins, 'fair coin')}, which ends the play with probability ε."
        if by_condon
        else "Each random node ends the play with probability ε. The solvers here need no such leak."
    )

    def version(m: int) -> ssg.Game:
        return condon(game, m) if by_condon else leak(game, Fraction(1, 2**m))

    key = f"stopping {by_condon}"
    if key not in session.kept:
        with st.spinner("Solving each version"):
            session.kept[key] = _convergence(game, [version(m) for m in range(1, _MOST_COINS + 1)])
    table, changed = session.kept[key], version(coins)
    left, right = st.columns([3, 2])
    with left:
        components.picture(draw_game(changed, ssg.solve(changed)), "stopping", "The changed game, solved", 400)
    with right:
        st.altair_chart(_chart(table[table["charted"]], coins), height=330)
        error = table[table["m"] == coins]["error"].max()
        st.write(f"At this ε the largest error is **{error:.3g}**. Dashes are the true values.")
    if st.button("Step through this version"):
        session.attempt(Setup(replace(changed, name=f"{game.name}, ε = 1/{2**coins}")))
        st.rerun()


def _convergence(game: ssg.Game, versions: list[ssg.Game]) -> pd.DataFrame:
    names, true = Names(game), ssg.solve(game, exact=False).values
    inner = [node for node in range(len(game)) if game.arena.kind[node] != SINK] or [0]
    rows = []
    for m, version in enumerate(versions, 1):
        values = ssg.solve(version, exact=False).values
        rows += [(m, 2.0**-m, names(v), values[game.ids[v]], true[game.ids[v]], i < 8) for i, v in enumerate(inner)]
    table = pd.DataFrame(rows, columns=["m", "ε", "node", "value", "true", "charted"])
    return table.assign(error=(table["value"] - table["true"]).abs())


def _chart(table: pd.DataFrame, coins: int) -> alt.LayerChart:
    base = alt.Chart(table).encode(alt.Color("node:N", legend=alt.Legend(orient="bottom", columns=4, title=None)))
    x = alt.X("m:Q", title="m, where ε = 2⁻ᵐ", scale=alt.Scale(domain=[1, _MOST_COINS], nice=False))
    lines = base.mark_line().encode(x, alt.Y("value:Q", title="value"))
    limits = base.transform_filter(alt.datum.m == 1).mark_rule(strokeDash=[4, 4]).encode(y="true:Q")
    return lines + limits + lines.transform_filter(alt.datum.m == coins).mark_circle(size=90, opacity=1)
