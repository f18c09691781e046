"""How large an input may be."""

import os
import re
from collections.abc import Iterable

from .errors import GameError, quoted

FILE_BYTES = 200 * 1024 * 1024
NODES = 2_000_000
ARCS = 10_000_000
JSON_DEPTH = 64
DIGITS = 1_000
EXPONENT = 1_000


def check_bytes(size: int, what: str = "the file") -> None:
    if size > FILE_BYTES:
        raise GameError(f"{what} is larger than the limit of {FILE_BYTES >> 20} MB.")


def check_counts(nodes: int = 0, arcs: int = 0) -> None:
    if nodes > NODES:
        raise GameError(f"the game has more nodes than the limit of {NODES:,}.")
    if arcs > ARCS:
        raise GameError(f"the game has more arcs than the limit of {ARCS:,}.")


def check_names(names: Iterable[str]) -> None:
    """Refuse a file by its nodes' names alone, which takes far less time than to read it."""
    seen: set[str] = set()
    for name in filter(None, names):
        seen.add(name)
        if len(seen) > NODES:
            check_counts(nodes=len(seen))


def setting(name: str, default: float) -> float:
    """A limit that the host may set in the environment."""
    text = os.environ.get(name, "").strip()
    if text and not (re.fullmatch(r"[0-9]+(\.[0-9]+)?", text) and float(text) > 0):
        raise GameError(f"the environment variable {name} must be a positive number, not {quoted(text)}.")
    return float(text or default)
