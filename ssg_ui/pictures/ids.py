"""The ids of what is drawn but is no node of the game. `meant` in the player's `text.js` reads them back."""

from __future__ import annotations

import json

__all__ = ["control_id", "pair_id", "set_id"]


def control_id(name: str) -> str:
    return f"\0control {name}"


def set_id(name: str) -> str:
    return f"\0set {name}"


def pair_id(*names: str) -> str:
    return f"\0pair {json.dumps(sorted(names))}"
