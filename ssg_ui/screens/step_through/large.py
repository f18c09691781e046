"""Instead of the player, for a large game or a very long run: a summary, the values and a neighbourhood."""

from __future__ import annotations

import json
from itertools import islice

import numpy as np
import pandas as pd
import streamlit as st
from flint import fmpq

from ssg_core.base.rationals import to_float
from ssg_core.games.values import Values
from ssg_core.reductions.answer import Value, answer_of
from ssg_core.solving.solution import Solution, answer_sentence

from ...frames.answer import answer_row, listed_nodes, verdict
from ...frames.still import draw_game
from ...pictures.names import Names
from ...pictures.words import printable
from ...server.session import Session, is_large, reason_to_confirm
from ..common import components, progress
from ..common.text import paragraph, show

__all__ = ["page"]

_MOST_ROWS = 200


def page(session: Session) -> None:
    game = session.game
    with st.container(horizontal=True, vertical_alignment="center"):
        if is_large(game):
            paragraph(f"{game.census()}, and {len(game.arena.head):,} arcs. {reason_to_confirm(session.setup)}")
        else:
            show("warning", f"{reason_to_confirm(session.setup)} You can stop it at any time.")
        if st.button("Step through anyway"):
            session.attempt(session.setup, confirmed=True)
            st.rerun()
    progress.certified(session)
    solution = session.solve().solution
    left, right = st.columns([5, 6])
    with left:
        if solution:
            _summary(solution)
            _values(session, solution)
    with right:
        centre = session.kept.get("centre", game.start_node)
        paragraph(f"Around {Names(game)(centre, 60)}. Click a node or a row to move there.")
        scene = draw_game(game, solution, centre, [centre])
        components.picture(
            scene,
            "neighbourhood",
            "The neighbourhood of a node",
            500,
            lambda name: session.kept.update(centre=game.index[name]),
        )


def _summary(solution: Solution) -> None:
    name, _, exact, decimal, _ = answer_row(solution, Names(solution.game), solution.game.start_node)
    value = decimal if exact in ("", "(long)", decimal) else f"{exact} ({decimal})"
    said = answer_sentence(solution) or f"Node {name} is worth {value}."
    show(
        "success" if solution.certified else "info",
        f"{said} {verdict(solution)} Method: {solution.method}.",
    )


def _sortable(value: Value) -> float:
    return to_float(value) if isinstance(value, fmpq) else float(value == "even" if isinstance(value, str) else value)


def _values(session: Session, solution: Solution) -> None:
    game = solution.game
    with st.container(horizontal=True, vertical_alignment="bottom"):
        query = st.text_input("Search ids and labels", placeholder="17, or x=3").strip()
        order = st.selectbox("Order", ["as in the file", "highest value", "lowest value"], width=150)
        st.download_button("Download", lambda: json.dumps(solution.to_dict()), "solution.json", on_click="ignore")
    size, header = listed_nodes(solution)
    nodes = np.arange(size)
    if order != "as in the file":
        rank = solution.numbers.rank if isinstance(solution.numbers, Values) else solution.numbers
        if found_answer := answer_of(solution):
            rank = np.unique([_sortable(found_answer.value(state)) for state in range(size)], return_inverse=True)[1]
        nodes = np.argsort(-rank if order == "highest value" else rank, kind="stable")
    folded = query.casefold()
    matching = (
        v for v in map(int, nodes) if folded in game.ids[v].casefold() or folded in game.labels.get(v, "").casefold()
    )
    found = list(dict.fromkeys([*([game.index[query]] if query in game.index else []), *islice(matching, _MOST_ROWS)]))
    names = Names(game)
    rows = [[*answer_row(solution, names, node), printable(game.labels.get(node, ""), 200)] for node in found]
    table = pd.DataFrame(rows, columns=[*header, "label"])

    def select() -> None:
        for row in st.session_state["values"].selection.rows if "values" in st.session_state else ():
            session.kept["centre"] = found[row]

    shown = table.drop(
        columns=(["label"] if not game.labels else []) + ([header[2]] if not any(table[header[2]]) else [])
    )
    st.dataframe(shown, hide_index=True, height=340, key="values", on_select=select, selection_mode="single-row")
    st.caption(f"The first {_MOST_ROWS} matches." if len(found) >= _MOST_ROWS else f"Matches: {len(found)}.")
