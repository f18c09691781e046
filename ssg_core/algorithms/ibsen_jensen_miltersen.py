"""Ibsen-Jensen and Miltersen's value iteration, whose sweeps count only the moves of chance."""

from __future__ import annotations

import numpy as np

from ..games.arena import Array, is_player
from ..games.game import Game
from ..games.values import Values
from ..orders.canonical import canonical_form
from ..orders.forcing import Forcing, forcing_sets
from .value_iteration import ValueIteration

__all__ = ["IbsenJensenMiltersen"]


class IbsenJensenMiltersen(ValueIteration):
    """A sweep averages at the random nodes, and solves the game without chance that lies between them."""

    name = "ibsen-jensen-miltersen"
    title = "Ibsen-Jensen–Miltersen"

    def form(self, game: Game) -> Game:
        self.canonical = canonical_form(game)
        self.changes = self.canonical.changes()
        return self.canonical.game

    def forcing(self, x: Array) -> Forcing:
        """The solution of the deterministic game in which the random nodes are sinks worth `x`."""
        worth = x[self.canonical.random]
        return forcing_sets(self.canonical, tuple(sorted(range(self.canonical.k), key=worth.__getitem__)))

    def sweep(self, x: Array) -> Array:
        """Average at the random nodes, then let the players play to the end without chance."""
        x = self.averaged(x)
        players = np.flatnonzero(is_player(self.played.arena.kind))
        x[players] = x[self.canonical.random[self.forcing(x).owner[players]]]
        return x

    def back(self, values: Values, choice: Array) -> tuple[Values, Array]:
        return self.canonical.back(values, choice)
