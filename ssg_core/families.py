"""Every game that can be generated: the families of `games/generators.py`, and the adversary's."""

from __future__ import annotations

from collections import deque
from typing import Any

from .adversary import Search, measured
from .games import generators
from .games.game import Game

__all__ = ["generate"]


def generate(family: str, *, seed: int = 0, **options: Any) -> Game:
    """A game of the family "random", "ladder", "ruin", "dice-race", "slow" or "hard".

    "hard" is a search, of about a minute by default. Its options are `random`, `tries` and `known_theta`.
    Run its game with `start={"order": "listed"}`.
    """
    if family != "hard":
        generators.family_named(family, others=["hard"])
        return generators.generate(family, seed=seed, **options)
    search = Search.of(seed, **options)
    return measured(search, deque(search.climb(), maxlen=1)[0]).game
