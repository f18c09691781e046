"""Every game that can be generated: the families of `games/generators.py`, and the adversary's."""

from __future__ import annotations

from collections import deque
from typing import Any

from .adversary import Search, measured
from .games import generators
from .games.game import Game

__all__ = ["generate"]


def generate(family: str, *, seed: int = 0, **options: Any) -> Game:
    """A game of a family. A seed gives the same game on any machine.

    Args:
        family: "random", "ladder", "ruin", "dice-race", "slow" or "hard". "hard" is a search, of about a minute by
            default, for a game that is slow from `start={"order": "listed"}`.
        seed: Fixes what is drawn at random.
        options: The family's sizes. "random" takes `max`, `min`, `random` and `stopping`, "ladder" `random`, "ruin"
            `goal`, "dice-race" and "slow" `length`, and "hard" `random`, `tries`, `known_theta` and `rule`.

    >>> ssg.generate("random", max=3, min=2, random=4, seed=1).count("random")
    4
    """
    if family != "hard":
        generators.family_named(family, others=["hard"])
        return generators.generate(family, seed=seed, **options)
    search = Search.of(seed, **options)
    return measured(search, deque(search.climb(), maxlen=1)[0]).game
