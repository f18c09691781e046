"""A link that holds a game, a run and a position, with nothing stored on the server.

Its text is `1.` and then zlib-compressed JSON in URL-safe base 64.
"""

from __future__ import annotations

import base64
import json
import zlib
from typing import Any

import ssg_core as ssg
from ssg_core.base.errors import Declined, GameError
from ssg_core.formats.json_text import parse_json

from ..frames import View
from .viewer import Position, Setup, view_key

__all__ = ["PARAMETER", "from_link", "to_link"]

PARAMETER = "g"
_LONGEST = 7_800  # Common proxies refuse a request line past 8 kB.
_LARGEST_UNPACKED = 2**20


def to_link(setup: Setup, position: Position) -> str:
    too_large = Declined("This game is too large for a link. Send the file instead.")
    if len(setup.game) > _LONGEST:
        raise too_large
    content = {
        "game": setup.game.to_dict(),
        "algorithm": setup.algorithm,
        "seed": setup.seed,
        "start": dict(setup.start),
        **vars(position),
        "view": view_key(position.view),
    }
    data = json.dumps(content, separators=(",", ":"), ensure_ascii=False).encode()
    text = "1." + base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")
    if len(text) > _LONGEST or len(data) > _LARGEST_UNPACKED:
        raise too_large
    return text


def from_link(text: str) -> tuple[Setup, Position]:
    try:
        content = _unpacked(text.strip())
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
        position = Position(_count(content, "step"), phase, content.get("fractions") is True, shown)
        return Setup(game, algorithm, _count(content, "seed"), content.get("start", {})), position
    except GameError as error:
        raise error.within("The link") from None


def _unpacked(text: str) -> dict[str, Any]:
    version, _, packed = text.partition(".")
    if len(text) > _LONGEST:
        raise GameError(f"it is longer than the limit of {_LONGEST:,} characters.")
    if version != "1" and version.isdecimal():
        raise GameError("it was made by a later version of SSG Explorer. Upgrade to open it.")
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(packed + "=="), _LARGEST_UNPACKED + 1)
    except (ValueError, zlib.error):
        data = b""
    if len(data) > _LARGEST_UNPACKED:
        raise GameError(f"it unpacks to more than the limit of {_LARGEST_UNPACKED >> 20} MB.")
    content = parse_json(data.decode("utf-8", "replace")) if inflater.eof and data else None
    if not isinstance(content, dict):
        raise GameError("it is damaged or cut short. Copy the whole of it.")
    return content


def _count(content: dict[str, Any], key: str) -> int:
    text = str(content.get(key, 0))
    if not (text.isascii() and text.isdecimal() and len(text) < 16):
        raise GameError(f'its "{key}" is not a whole number.')
    return int(text)
