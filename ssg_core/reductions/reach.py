"""The probability of reaching a goal. Here the model is a simple stochastic game already."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.errors import listed
from ..games.arena import Array
from . import certificates, layout
from .layout import Layout
from .problem import Problem

__all__ = ["Reach"]


@dataclass(frozen=True, eq=False)
class Reach(Problem):
    """A play is worth 1 if it reaches a state of the `goal`."""

    name = "target"
    question = "How likely is the target"

    goal: Array

    @property
    def asked(self) -> str:
        names = self.model.own_names
        goals = [names[state] for state in np.flatnonzero(self.goal[: len(names)])[:5]]
        return f"the probability of reaching {'one of ' * (len(goals) > 1)}{listed(goals, 4)}"

    @property
    def explanation(self) -> str:
        return (
            "The target became a sink worth 1, and each chance step a random node. "
            "So a state's value in the game is its probability of reaching the target."
        )

    def lay_out(self) -> Layout:
        model = self.model
        tails = model.state_of[model.action_of]
        can_leave = np.bincount(tails[tails != model.target], minlength=len(model)) > 0
        return layout.plain(model, (can_leave & ~self.goal)[model.state_of], self.goal)

    def read(self, values: Array, actions: Array) -> tuple[Array, Array] | None:
        if values.dtype == object and not certificates.probability(self.model, self.goal, values, actions):
            return None
        return values, np.where(self.goal, -1, actions)
