"""The builder's Python half: it checks and solves the draft that the browser holds, and says how to draw it."""

from __future__ import annotations

import uuid
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pyvis

import ssg_core as ssg
from ssg_core.games.validation import validate

from .. import player
from ..frames.answer import answer_row
from ..pictures.words import Names
from .network import network_of, options
from .sketch import MOST_NODES, Sketch, draft_of, remedy, sketch_from_text, sketch_of, text_of

__all__ = ["reply", "script", "styles", "vis_script"]

_HERE = Path(__file__).parent


@cache
def script() -> str:
    own = [(_HERE / f"{name}.js").read_text("utf-8") for name in ("draft", "canvas", "forms", "builder")]
    return "\n".join([player.script("dom", "streamlit"), *own])


@cache
def styles() -> str:
    return player.styles("stage") + (_HERE / "builder.css").read_text("utf-8")


@cache
def vis_script() -> str:
    """The vis-network that pyvis ships, as a component of its own so that it is sent only once."""
    bundle = (Path(pyvis.__file__).parent / "lib" / "vis-9.1.2" / "vis-network.min.js").read_text("utf-8")
    return (
        f"const exports = {{}};\n(function (exports, module) {{\n{bundle}\n}})(exports, {{ exports }});\n"
        'export default function () { globalThis.ssgVis = exports; dispatchEvent(new Event("ssg-vis")); }'
    )


def _worth(exact: str, decimal: str) -> str:
    if exact in (decimal, "(long)"):
        return decimal
    return f"{exact} = {decimal}".replace("= ≈", "≈ ")


def reply(
    request: Mapping[str, Any] | None, current: ssg.Game, brought: Sketch | None = None
) -> tuple[dict[str, Any], ssg.Game | None]:
    """The data for the browser, and the game if the draft is one. A draft that is `brought` replaces its own."""
    data: dict[str, Any] = {"id": uuid.uuid4().hex, "options": options(), "most": MOST_NODES}
    if not request:
        return data, None
    sketch: Sketch = request["draft"]
    try:
        if brought:
            sketch = data["draft"] = brought
            data["brought"] = True
        elif request.get("text") is not None:
            sketch = data["draft"] = sketch_from_text(request["text"], sketch)
        elif request.get("load"):
            sketch = data["draft"] = sketch_of(current)
    except ssg.GameError as error:
        data["refusal"] = str(error)
    game, values = None, []
    faults: list[dict[str, Any]] = []
    try:
        game = validate(draft_of(sketch)) if sketch["nodes"] else None
    except ssg.GameError as error:
        faults = [
            {"text": f.cause[0].upper() + f.cause[1:], "node": f.node, "remedy": remedy(sketch, f)}
            for f in error.faults[:30]
        ]
    solution = game and ssg.solve(game)
    if game and solution:
        names = Names(game)
        values = [_worth(*answer_row(solution, names, node, 14)[2:4]) for node in range(len(game))]
    data |= {"handled": request["id"], "faults": faults, "values": values, "valid": game is not None}
    data |= {"warnings": game.warnings if game else [], "text": text_of(sketch)}
    return data | {"network": network_of(sketch, solution or None, {fault["node"] for fault in faults})}, game
