"""The native format: a JSON object with a list of nodes."""

from __future__ import annotations

import json
import re

from ..games.draft import Draft
from ..games.game import Game
from ..games.records import draft_of
from .json_text import parse_json

__all__ = ["looks_like", "read", "write"]


def looks_like(head: str) -> bool:
    return bool(re.match(r"\s*(\{|\[\s*[\[{\]])", head))


def read(text: str) -> Draft:
    return draft_of(parse_json(text, game=True))


def write(game: Game) -> str:
    """One node a line."""
    document = game.to_dict()
    nodes = ",\n".join(f"    {json.dumps(node, ensure_ascii=False)}" for node in document.pop("nodes"))
    about = "".join(f'  "{key}": {json.dumps(item, ensure_ascii=False)},\n' for key, item in document.items())
    return f'{{\n{about}  "nodes": [\n{nodes}\n  ]\n}}\n'
