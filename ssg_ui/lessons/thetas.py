"""How long one game takes with a lesson's own Θ, and with fresh ones."""

from __future__ import annotations

import statistics
from dataclasses import replace
from functools import lru_cache

from .lesson import Lesson

__all__ = ["pivots_by_theta"]

_FRESH = 100


@lru_cache(4)
def pivots_by_theta(lesson: Lesson) -> dict[str, list[int]]:
    """The pivots of each run, by caption: first with fresh Θ, then with the known one."""
    own = lesson.setup
    start = {key: value for key, value in own.start.items() if key != "theta"}
    setups = [own, *(replace(own, start=start, seed=own.seed + i) for i in range(1, _FRESH + 1))]
    known, *fresh = (sum(not step.last for step in setup.begin().steps()) for setup in setups)
    mean = statistics.fmean(fresh)
    return {f"{_FRESH} fresh Θ: {mean:.0f} pivots on average": fresh, f"the known Θ: {known} pivots": [known]}
