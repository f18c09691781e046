"""A chain, a decision process or a game on a graph, as its user thinks of it: states, actions and outcomes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from flint import fmpq

from ..games.arena import Array

__all__ = ["Model", "objects", "offsets", "spans"]


@dataclass(frozen=True, eq=False)
class Model:
    """State s has the actions `first_action[s]` up to `first_action[s + 1]`, and so an action has its outcomes.

    The `owner` of a state is MAX, MIN, or RANDOM where nobody chooses. A state without an action ends the play. An
    outcome has a `target` and a `weight`, and an action a name in `actions` and its expected `reward`. Weights and
    rewards are indices into `numbers`. If the reward depends on the outcome, `by_target` has each, for pictures.

    Where a step may end the play in a state that has actions, it leads to a copy of that state without any. The
    copies come last, and `copied` has their originals.
    """

    names: Sequence[str]
    owner: Array
    first_action: Array
    first_outcome: Array
    target: Array
    weight: Array
    numbers: Sequence[fmpq]
    actions: Sequence[str]
    reward: Array | None = None
    priority: Array | None = None
    start: int = 0
    labels: Mapping[int, str] = field(default_factory=dict)
    positions: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    copied: Sequence[int] = ()
    by_target: Mapping[int, Mapping[int, fmpq]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.owner)

    @property
    def own_names(self) -> Sequence[str]:
        """Those of the user's states, without the copies."""
        return self.names[: len(self) - len(self.copied)] if self.copied else self.names

    @cached_property
    def state_of(self) -> Array:
        """For each action, its state."""
        return np.repeat(np.arange(len(self)), np.diff(self.first_action))

    @cached_property
    def action_of(self) -> Array:
        """For each outcome, its action."""
        return np.repeat(np.arange(len(self.state_of)), np.diff(self.first_outcome))

    @cached_property
    def probabilities(self) -> Array:
        return objects(self.numbers)[self.weight]

    @cached_property
    def rewards(self) -> Array:
        return objects([fmpq(0)])[0 * self.state_of] if self.reward is None else objects(self.numbers)[self.reward]

    @cached_property
    def paying(self) -> Array:
        """The actions whose reward is not 0."""
        if self.reward is None:
            return np.zeros(len(self.state_of), np.bool_)
        return np.array([number != 0 for number in self.numbers])[self.reward]

    def outcomes(self, action: int) -> list[tuple[int, fmpq]]:
        rows = slice(self.first_outcome[action], self.first_outcome[action + 1])
        summed: dict[int, fmpq] = {}
        for to, w in zip(self.target[rows].tolist(), self.weight[rows].tolist(), strict=True):
            summed[to] = summed.get(to, 0) + self.numbers[w]
        return list(summed.items())

    def earned(self, action: int, to: int) -> fmpq:
        """The reward of an action that leads `to` a state."""
        return self.by_target[action][to] if action in self.by_target else self.rewards[action]

    def risks(self, states: Array) -> Array:
        """The actions that may lead to one of the marked `states`."""
        return np.bincount(self.action_of[states[self.target]], minlength=len(self.state_of)) > 0

    def action_name(self, action: int) -> str:
        """An action without a name is called after the state that it is sure to lead to, or else by its number."""
        if name := self.actions[action]:
            return name
        if self.first_outcome[action + 1] - self.first_outcome[action] == 1:
            return self.names[self.target[self.first_outcome[action]]]
        return f"action {action - self.first_action[self.state_of[action]]}"


def objects(numbers: Sequence[object]) -> Array:
    """Exact numbers in an array, so that numpy runs the loops over them."""
    array = np.empty(len(numbers), object)
    array[:] = numbers
    return array


def offsets(counts: Array | Sequence[int]) -> Array:
    """Where each of some consecutive runs begins, and where the last ends."""
    return np.append(0, np.cumsum(counts, dtype=np.intp))  # In a browser, numpy refuses indices of 64 bits.


def spans(first: Array, rows: Array) -> Array:
    """The numbers from `first[row]` up to `first[row + 1]`, for each of the `rows` in turn."""
    counts = first[rows + 1] - first[rows]
    ends = offsets(counts)
    return np.repeat(first[rows] - ends[:-1], counts) + np.arange(ends[-1])
