"""The gallery: the games of `sample_games/` by name, in teaching order."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from .base.errors import GameError, did_you_mean, listed, quoted
from .formats import load
from .games.game import Game

__all__ = ["SAMPLES", "sample"]

SAMPLES = (
    "figure-2",
    "dice-or-safety",
    "dice-race",
    "gamblers-ruin",
    "three-doors",
    "seven-coins",
    "needs-canonical-form",
    "g-t-not-stopping",
    "leave-the-cycle",
    "long-run",
    "hard-for-one-theta",
    "hard-for-most-theta",
    "fools-value-iteration",
    "hair-apart",
    "switchboard",
    "debts",
    "grid-world",
    "ferry",
    "parity",
)

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the games inside this package, and a checkout has them one folder up.
_FOLDER = _PACKAGE / "sample_games" if (_PACKAGE / "sample_games").is_dir() else _PACKAGE.parent / "sample_games"


def sample(name: str) -> Game:
    """A game of the gallery. Without a seed or a start, it runs from the start that shows it best.

    Args:
        name: One of `SAMPLES`.

    >>> ssg.solve(ssg.sample("dice-or-safety")).values["you"]
    Fraction(1, 3)
    >>> [step.pivot for step in ssg.trace(ssg.sample("figure-2"))]
    ['r3', 'r3', None]
    """
    key = str(name).strip().lower().removesuffix(".json")
    if key not in SAMPLES:
        hint = did_you_mean(key, SAMPLES) or f" There are {listed(SAMPLES, len(SAMPLES))}."
        raise GameError(f"there is no sample {quoted(name)}.{hint}")
    return _loaded(key)


@cache
def _loaded(name: str) -> Game:
    return load(_FOLDER / f"{name}.json")
