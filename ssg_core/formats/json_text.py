"""JSON with exact numbers and limits: the syntax under games, traces, starts and solutions."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np

from ..base import limits
from ..base.errors import Fault, GameError
from ..games.records import Repeating
from .text import decode, read_bytes

__all__ = ["load_json", "parse_json"]

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))
_CHUNK = 1 << 22


def load_json(path: Path) -> Any:
    try:
        return parse_json(decode(read_bytes(path))[0])
    except GameError as error:
        raise error.within(str(path)) from None


def parse_json(text: str, *, game: bool = False) -> Any:
    """Numbers stay text, so that 0.1 is never a float. With `game`, count nodes and arcs first."""
    _measure(text, game)
    try:
        return json.loads(text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise GameError(Fault(f"this is not valid JSON: {_cause(text, error)}.", place)) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    plain = dict(pairs)
    if len(plain) == len(pairs):
        return plain
    repeating = Repeating(plain)
    repeating.pairs = pairs
    return repeating


def _cause(text: str, error: json.JSONDecodeError) -> str:
    here, before = text[error.pos : error.pos + 2], text[max(error.pos - 200, 0) : error.pos].rstrip()
    if not here.strip():
        return "it ends too early. Is a closing bracket missing"
    if "trailing comma" in error.msg or (here[0] in "]}" and before.endswith(",")):
        return "remove the comma after the last item"
    if here in ("//", "/*") or here[0] == "#":
        return "remove the comment"
    if here[0] in "'“”‘’":
        return 'use straight double quotes (")'
    if here[0] == "/":
        return 'put a fraction in quotes, as in "1/3"'
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at")


def _measure(text: str, game: bool) -> None:
    """Check the limits on the brackets and commas alone, before any object is built."""
    raw = text.encode("utf-8", "replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(raw.translate(None, _NOT_STRUCTURE), np.uint8)
    del raw
    # A trace has a game inside, and steps that would be counted as its nodes.
    game = game and '"steps"' not in text
    top = 1 if text[:1000].lstrip().startswith("[") else 2
    quoted_before = depth_before = 0
    nodes, arcs, is_list = [0, 0], [0, 0], np.ones(1, np.bool_)
    for start in range(0, len(marks), _CHUNK):
        chunk = marks[start : start + _CHUNK]
        in_string = np.bitwise_xor.accumulate(chunk == ord('"')) ^ bool(quoted_before)
        quoted_before, chunk = int(in_string[-1]), chunk[~in_string]
        opens = (chunk == ord("[")) | (chunk == ord("{"))
        closes = (chunk == ord("]")) | (chunk == ord("}"))
        depth = np.cumsum(opens.astype(np.int32) - closes, dtype=np.int32) + depth_before
        if len(depth):
            depth_before = int(depth[-1])
            if depth.max() > limits.JSON_DEPTH:
                raise GameError(f"the JSON is nested deeper than the limit of {limits.JSON_DEPTH} levels.")
        if game:
            items = opens | (chunk == ord(","))
            # The nodes are in a list. What a game's objects hold, such as its "run", is counted apart.
            parts = opens & (depth == top)
            is_list = np.append(is_list[-1], chunk[parts] == ord("["))
            in_list = is_list[np.cumsum(parts, dtype=np.int32)]
            for side, inside in enumerate((items & in_list, items & ~in_list)):
                nodes[side] += int(np.count_nonzero(inside & (depth == top)))
                arcs[side] += int(np.count_nonzero(inside & (depth == top + 2)))
            limits.check_counts(max(nodes), max(arcs))
