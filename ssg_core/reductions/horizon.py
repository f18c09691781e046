"""Questions about the first few steps. The model is unfolded: each state has a copy for each number of steps left."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base import limits
from ..base.errors import GameError
from ..base.rationals import ONE
from ..games.arena import Array
from . import certificates, layout
from .layout import Layout
from .model import Model, offsets, spans
from .problem import Problem

__all__ = ["Cumulative", "Next", "Within"]


class Unfolded(NamedTuple):
    """Each state of `model` is a `copy` of an original one with some steps `left`. It begins with all of them."""

    model: Model
    copy: Array
    left: Array


def unfolded(model: Model, steps: int) -> Unfolded:
    """State n with k steps left is called "n@k"."""
    size = len(model)
    layers, count, arcs = [np.arange(size)], size, 0
    while len(layers) <= steps and len(layers[-1]):
        outcomes = spans(model.first_outcome, spans(model.first_action, layers[-1]))
        layers.append(np.unique(model.target[outcomes]))
        # The layers only shrink, and once one is as large as the last, so are all that follow.
        times = steps + 2 - len(layers) if len(layers[-1]) == len(layers[-2]) else 1
        try:
            limits.check_counts(2 * (count + times * len(layers[-1])), arcs + times * len(outcomes))
        except GameError as error:
            raise GameError(f"unfolded for {steps:,} steps, {error} Ask for fewer steps.") from None
        count, arcs = count + len(layers[-1]), arcs + len(outcomes)
    copy, depth = np.concatenate(layers), np.repeat(np.arange(len(layers)), [len(layer) for layer in layers])
    left = steps - depth
    actions = spans(model.first_action, copy[left > 0])
    outcomes = spans(model.first_outcome, actions)
    choices, branches = np.diff(model.first_action)[copy] * (left > 0), np.diff(model.first_outcome)[actions]
    deeper = np.repeat(np.repeat(depth + 1, choices), branches)
    pairs = list(zip(copy.tolist(), left.tolist(), strict=True))
    copies = Model(
        [f"{model.names[state]}@{k}" for state, k in pairs],
        model.owner[copy],
        offsets(choices),
        offsets(branches),
        np.searchsorted(depth * size + copy, deeper * size + model.target[outcomes]),
        model.weight[outcomes],
        model.numbers,
        [model.actions[action] for action in actions.tolist()],
        None if model.reward is None else model.reward[actions],
        start=model.start,
        labels={at: f"{k} left: {model.labels[state]}" for at, (state, k) in enumerate(pairs) if state in model.labels},
    )
    return Unfolded(copies, copy, left)


@dataclass(frozen=True, eq=False)
class Cumulative(Problem):
    """A play is worth the rewards of its first `steps` steps: PRISM's R [ C<=k ]."""

    name = "first-steps"

    steps: int

    @property
    def asked(self) -> str:
        return f"the reward of the first {self.steps:,} step{'s' * (self.steps != 1)}"

    @property
    def explanation(self) -> str:
        return (
            "Each state has a copy for each number j of steps left, where an action ends in a sink worth its reward "
            f"with probability 1/j. So each step counts equally, and the answer is the value times {self.steps:,}."
        )

    @cached_property
    def _unfolded(self) -> Unfolded:
        return unfolded(self.model, self.steps)

    @property
    def played(self) -> Model:
        return self._unfolded.model

    def lay_out(self) -> Layout:
        found = layout.weighted(self.played, np.ones(len(self.played.state_of), np.bool_), self._unfolded.left)
        assert found
        return found

    def read(self, values: Array, actions: Array) -> tuple[Array, Array] | None:
        values = values * self._unfolded.left
        if values.dtype == object and not certificates.discounted(self.played, ONE, values, actions):
            return None
        return values, actions


@dataclass(frozen=True, eq=False)
class Within(Problem):
    """A play is worth 1 if it ends in the `goal` within `steps` steps: PRISM's P [ F<=k ]."""

    name = "within"

    goal: Array
    steps: int

    @property
    def asked(self) -> str:
        return f"the probability of reaching the goal in {self.steps:,} step{'s' * (self.steps != 1)}"

    @property
    def explanation(self) -> str:
        return (
            "Each state has a copy for each number of steps left, and a copy where the play ends is a sink: worth 1 "
            "in the goal, and else 0. So the value of a state's first copy is its probability."
        )

    @cached_property
    def _unfolded(self) -> Unfolded:
        return unfolded(self.model, self.steps)

    @property
    def played(self) -> Model:
        return self._unfolded.model

    @property
    def _arrived(self) -> Array:
        return self.goal[self._unfolded.copy] & (np.diff(self.played.first_action) == 0)

    def lay_out(self) -> Layout:
        return layout.plain(self.played, np.ones(len(self.played.state_of), np.bool_), self._arrived)

    def read(self, values: Array, actions: Array) -> tuple[Array, Array] | None:
        if values.dtype == object and not certificates.probability(self.played, self._arrived, values, actions):
            return None
        return values, actions


@dataclass(frozen=True, eq=False)
class Next(Within):
    """A play is worth 1 if its first step leads to the `goal`: PRISM's P [ X ]."""

    name = "next"

    steps: int = 1

    @property
    def _arrived(self) -> Array:
        return self.goal[self._unfolded.copy] & (self._unfolded.left == 0)
