"""One lesson."""

from __future__ import annotations

from dataclasses import dataclass

from ..player.setup import Setup

__all__ = ["PICTURES", "Lesson"]

PICTURES = ("game", "solved", "play", "player", "predict", "free", "pairs", "map", "adversary")


@dataclass(frozen=True, eq=False)
class Lesson:
    """`answer` is one of the `choices`, or else it tells the solver what to work out, as in "value dice"."""

    name: str
    title: str
    short: str
    text: str
    setup: Setup
    picture: str
    step: int
    phase: int | None
    task: str
    question: str
    answer: str
    hint: str
    choices: tuple[str, ...]
