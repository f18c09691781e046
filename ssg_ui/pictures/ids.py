"""The ids of what is drawn but is no node of the game. `meant` in the player's `text.js` reads them back."""

from __future__ import annotations

import json

__all__ = ["control_id", "controlled_by", "pair_id", "set_id"]


def control_id(name: str) -> str:
    return f"\0control {name}"


def controlled_by(id: str) -> str | None:
    """The random node of a `control_id`."""
    return id.removeprefix("\0control ") if id.startswith("\0control ") else None


def set_id(name: str) -> str:
    return f"\0set {name}"


def pair_id(*names: str) -> str:
    return f"\0pair {json.dumps(sorted(names))}"
