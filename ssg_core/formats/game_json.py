"""The native format: a JSON object with a list of nodes. networkx's node-link JSON is told apart here."""

from __future__ import annotations

import json
import re
from typing import Any

from ..base.errors import GameError
from ..games.draft import Draft
from ..games.game import Game
from ..games.records import draft_of, text_of
from . import table
from .json_text import parse_json
from .question import ReadOptions

__all__ = ["looks_like", "read", "write"]

_OTHER_GRAPHS = {
    "adjacency": ("networkx's adjacency JSON", "adjacency_graph"),
    "elements": ("Cytoscape's JSON", "cytoscape_graph"),
}


def looks_like(head: str) -> bool:
    return bool(re.match(r"\s*(\{|\[\s*[\[{\]])", head))


def read(text: str, question: ReadOptions) -> Draft:
    document = parse_json(text, game=True)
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

        return read_node_link(document, document[listed], question.shapes)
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
    about = "".join(f'  "{key}": {json.dumps(item, ensure_ascii=False)},\n' for key, item in document.items())
    return f'{{\n{about}  "nodes": [\n{nodes}\n  ]\n}}\n'
