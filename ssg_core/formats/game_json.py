"""The native format: a JSON object with a list of nodes. networkx's node-link JSON is told apart here."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any

from ..base.errors import GameError
from ..games.draft import Draft
from ..games.game import Game
from ..games.records import draft_of, text_of
from . import table
from .json_text import parse_json
from .question import ReadOptions

__all__ = ["looks_like", "problem_in", "read", "write"]

_OTHER_GRAPHS = {
    "adjacency": ("networkx's adjacency JSON", "adjacency_graph"),
    "elements": ("Cytoscape's JSON", "cytoscape_graph"),
}


def looks_like(head: str) -> bool:
    # numpy prints a matrix in brackets too, but with no commas.
    return bool(re.match(r"\s*(\{|\[\s*[\[{\]])", head)) and not re.match(r"[\s\[]+[\d.e+-]+ +[\d.-]", head)


def problem_in(document: Any, question: ReadOptions) -> Game | None:
    """The game of a document that holds a model, with its question or without. None for any other."""
    if isinstance(document, Mapping) and isinstance(document.get("game"), Mapping) and "nodes" not in document:
        document = document["game"]  # A trace holds its game.
    if isinstance(document, Mapping) and "problem" in document:
        from ..reductions.stored import game_from

        if asked := [*question.questions(), *["--property"] * bool(question.property)]:
            raise GameError(f"this game has its question already. Leave out {' and '.join(asked)}.")
        return game_from(document)
    if isinstance(document, Mapping) and "nodes" in document:
        return None
    from .problems.nested import from_document

    return from_document(document, question)


def read(text: str, question: ReadOptions) -> Draft | Game:
    document = parse_json(text, game=True)
    if game := problem_in(document, question):
        return game
    if (
        isinstance(document, list)
        and document
        and all(isinstance(row, dict) and "node" in row and "id" not in row for row in document)
    ):
        return _from_rows(document)
    if not isinstance(document, dict):
        return draft_of(document)
    for key, (what, function) in _OTHER_GRAPHS.items():
        if key in document and not _has_arcs(document):
            raise GameError(f"this is {what}. Read it with nx.{function}, and save it with nx.node_link_data.")
    listed = next((key for key in ("edges", "links", "arcs") if isinstance(document.get(key), list)), None)
    if listed and not _has_arcs(document):
        from .graphs.networks import read_node_link

        return read_node_link(document, document[listed], question)
    draft = draft_of(document)
    if listed and document[listed]:
        draft.warnings.append(f'the nodes list their arcs under "to", so "{listed}" is ignored.')
    return draft


def _from_rows(rows: list[dict[str, Any]]) -> Draft:
    """The table, as pandas writes it with orient="records"."""
    header = list({key: None for row in rows for key in row})
    return table.draft_of(enumerate([header, *([text_of(row.get(key)) for key in header] for row in rows)]))


def _has_arcs(document: dict[str, Any]) -> bool:
    nodes = document.get("nodes")
    return isinstance(nodes, list) and any(isinstance(node, dict) and "to" in node for node in nodes)


def write(game: Game) -> str:
    """One node a line."""
    document = game.to_dict()
    nodes = ",\n".join(f"    {json.dumps(node, ensure_ascii=False)}" for node in document.pop("nodes"))
    problem = document.pop("problem", None)
    about = "".join(f'  "{key}": {json.dumps(item, ensure_ascii=False)},\n' for key, item in document.items())
    if problem:
        states = ",\n".join(f"    {json.dumps(state, ensure_ascii=False)}" for state in problem.pop("states"))
        about += f'  "problem": {json.dumps(problem, ensure_ascii=False)[:-1]}, "states": [\n{states}\n  ]}},\n'
    return f'{{\n{about}  "nodes": [\n{nodes}\n  ]\n}}\n'
