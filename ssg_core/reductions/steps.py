"""How long a play can last."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..algorithms.auto import float_estimate
from ..base.rationals import ONE
from ..games.arena import MAX, MIN, Array
from ..games.game import Game
from ..solving.attractor import is_stopping
from . import layout
from .model import Model

__all__ = ["most_steps"]

_LONGEST = 10**12


def most_steps(model: Model, used: Array) -> Array | None:
    """For each state, about twice the most that any strategies make its expected number of `used` actions.

    These whole numbers fall by 1 or more on average with each such action, unless floats went wrong. There are none
    if a play can be endless.
    """
    if not is_stopping(layout.plain(model, used, np.zeros(len(model), np.bool_)).arena):
        return None
    counting = replace(model, owner=np.where(model.owner == MIN, MAX, model.owner), reward=None)
    arena = layout.discounted(counting, used, 1 - ONE / _LONGEST, toll=ONE).arena
    found = float_estimate(Game(range(len(arena)), arena))  # type: ignore[arg-type]
    if found is None or not isinstance(found.numbers, np.ndarray):
        return None
    return np.rint(2 * _LONGEST * found.numbers[: len(model)]).astype(np.int64)
