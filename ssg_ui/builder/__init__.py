"""The builder's Python half: it checks and solves the draft that the browser holds, and says how to draw it."""

from __future__ import annotations

import operator
import uuid
from collections.abc import Callable, Mapping
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

import pyvis
from flint import fmpq

import ssg_core as ssg
from ssg_core.games.validation import validate
from ssg_core.games.values import Values

from .. import player
from ..pictures.words import rounded
from .network import glyphs, network_of, options
from .placing import tidy
from .sketch import MOST_NODES, Sketch, draft_of, remedy, sketch_from_text, sketch_of, text_of

__all__ = ["MOST_NODES", "reply", "script", "styles", "vis_script"]

_HERE = Path(__file__).parent
_LONGEST_FRACTION = 14


def script() -> str:
    return player.script("builder/builder.js")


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


def _worth(value: fmpq) -> str:
    exact, short = str(value), rounded(value)
    return short if exact == short or len(exact) > _LONGEST_FRACTION else f"{exact} = {short}".replace("= ≈", "≈ ")


def reply(
    request: Mapping[str, Any] | None,
    current: ssg.Game,
    brought: Sketch | None = None,
    call: Callable[..., Any] = operator.call,
) -> tuple[dict[str, Any], ssg.Game | None]:
    """The data for the browser, and the game if the draft is one. A draft that is `brought` replaces its own.

    Typed text is read through `call`, so that a server can put its limits on that.
    """
    data: dict[str, Any] = {"id": uuid.uuid4().hex, "options": options(), "glyphs": glyphs(), "most": MOST_NODES}
    if not request:
        return data, None
    sketch: Sketch = request["draft"]
    upright = bool(request.get("upright"))
    try:
        if brought:
            sketch = data["draft"] = brought
            data["brought"] = True
        elif request.get("load"):
            sketch = data["draft"] = sketch_of(current, upright)
        elif request.get("tidy"):
            sketch = data["draft"] = deepcopy(sketch)
            tidy(sketch["nodes"], upright)
    except ssg.GameError as error:
        data["refusal"] = str(error)
    game, values = None, []
    faults: list[dict[str, Any]] = []
    try:
        if "typed" in sketch:
            sketch = data["draft"] = call(sketch_from_text, sketch["typed"], sketch)
    except ssg.GameError as error:
        data["unread"] = str(error)
    try:
        game = validate(draft_of(sketch)) if sketch["nodes"] and "unread" not in data else None
    except ssg.GameError as error:
        faults = [
            {"text": f.cause[0].upper() + f.cause[1:], "node": f.node, "remedy": remedy(sketch, f)}
            for f in error.faults[:30]
        ]
    solution = game and ssg.solve(game)
    if solution and isinstance(numbers := solution.numbers, Values):
        values = [_worth(numbers[node]) for node in range(len(sketch["nodes"]))]
    data |= {"handled": request["id"], "faults": faults, "values": values, "valid": game is not None}
    data |= {"warnings": game.warnings if game else [], "text": text_of(sketch)}
    return data | {"network": network_of(sketch, solution or None, {fault["node"] for fault in faults})}, game
