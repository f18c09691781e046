"""A link that holds a game, a run and a position, with nothing stored on the server.

Its text is `1.` and then zlib-compressed JSON in URL-safe base 64.
"""

from __future__ import annotations

import base64
import json
import zlib
from functools import reduce
from typing import Any, NamedTuple

import msgspec

import ssg_core as ssg
from ssg_core.base.errors import Declined, GameError
from ssg_core.formats.json_text import parse_json

from ..frames import View
from ..what_if.numbers import Edit, restored
from .mistake import Mistake
from .setup import Panes, Position, Setup

__all__ = ["CAPTION", "PARAMETER", "LinkLimits", "from_link", "to_link"]

PARAMETER = "g"
CAPTION = "This link holds the game, the algorithm, the start, the step and the panes. Nothing is stored on the server."


class LinkLimits(NamedTuple):
    """How large a link may be: in characters, in bytes once unpacked, and in arcs before it is even tried."""

    characters: int
    unpacked: int
    arcs: int


_IN_AN_ADDRESS = LinkLimits(7_800, 2**20, 2**17)  # Common proxies refuse a request line past 8 kB.


def to_link(setup: Setup, position: Position, room: LinkLimits = _IN_AN_ADDRESS) -> str:
    too_large = Declined("This game is too large for a link. Send the file instead.")
    if max(len(setup.game), len(setup.game.arena.head)) > room.arcs:
        raise too_large
    view = position.view
    content = {
        "game": setup.game.to_dict(),
        "algorithm": setup.algorithm,
        "seed": setup.seed,
        "start": dict(setup.start),
        **{key: getattr(position, key) for key in ("step", "phase", "fractions")},
        "view": {key: getattr(view, key) for key in ("original", "all_arcs", "predict", "node")}
        | {"opened": sorted(view.opened)},
    }
    content |= {"panes": vars(position.panes)} if position.panes else {}
    content |= {"edits": setup.edits} if setup.edits else {}
    content |= {"mistake": msgspec.to_builtins(setup.mistake)} if setup.mistake else {}
    data = json.dumps(content, separators=(",", ":"), ensure_ascii=False).encode()
    text = "1." + base64.urlsafe_b64encode(zlib.compress(data, 9 if len(data) < 2**18 else 4)).decode().rstrip("=")
    if len(text) > room.characters or len(data) > room.unpacked:
        raise too_large
    return text


def from_link(text: str, room: LinkLimits = _IN_AN_ADDRESS) -> tuple[Setup, Position]:
    try:
        content = _unpacked(text.strip(), room)
        view = content.get("view", {})
        if not isinstance(view, dict) or not isinstance(content.get("start", {}), dict):
            raise GameError("it is damaged. Ask for it again.")
        opened, node = view.get("opened"), view.get("node")
        shown = View(
            view.get("original") is True,
            view.get("all_arcs") is True,
            view.get("predict") is True,
            frozenset(map(str, opened if isinstance(opened, list) else ())),
            node if isinstance(node, str) else None,
        )
        game, algorithm = ssg.from_dict(content.get("game", {})), str(content.get("algorithm", "pivot"))
        phase = None if content.get("phase") is None else _count(content, "phase")
        panes, edits = _typed(content, "panes", Panes | None), _typed(content, "edits", tuple[Edit, ...] | None)
        position = Position(_count(content, "step"), phase, content.get("fractions") is True, shown, panes)
        setup = Setup(game, algorithm, _count(content, "seed"), content.get("start", {}), edits or ())
        reduce(restored, reversed(setup.edits), game)  # Edits that do not fit are refused now, and not on Undo.
        return setup.with_mistake(_typed(content, "mistake", Mistake | None)), position
    except GameError as error:
        raise error.within("The link") from None


def _unpacked(text: str, room: LinkLimits) -> dict[str, Any]:
    version, _, packed = text.partition(".")
    if len(text) > room.characters:
        raise GameError(f"it is longer than the limit of {room.characters:,} characters.")
    if version != "1" and version.isdecimal():
        raise GameError("it was made by a later version of SSG Explorer. Upgrade to open it.")
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(packed + "=="), room.unpacked + 1)
    except (ValueError, zlib.error):
        data = b""
    if len(data) > room.unpacked:
        raise GameError(f"it unpacks to more than the limit of {room.unpacked >> 20} MB.")
    content = parse_json(data.decode("utf-8", "replace")) if inflater.eof and data else None
    if not isinstance(content, dict):
        raise GameError("it is damaged or cut short. Copy the whole of it.")
    return content


def _typed(content: dict[str, Any], key: str, type: Any) -> Any:
    try:
        return msgspec.convert(content.get(key), type, strict=False)  # Numbers were parsed as text.
    except msgspec.ValidationError:
        raise GameError(f'its part "{key}" is damaged. Ask for it again.') from None


def _count(content: dict[str, Any], key: str) -> int:
    text = str(content.get(key, 0))
    if not (text.isascii() and text.isdecimal() and len(text) < 16):
        raise GameError(f'its "{key}" is not a whole number.')
    return int(text)
