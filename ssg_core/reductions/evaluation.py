"""What a pair of strategies earns in the model itself, exactly and with no discount."""

from __future__ import annotations

import numpy as np
from flint import fmpq

from ..base.rationals import ONE, ZERO
from ..games.arena import Array
from ..solving import linear
from ..solving.components import components
from .model import Model, objects, offsets, spans

__all__ = ["RewardChain"]


class RewardChain:
    """The Markov chain that is left when each state takes its action. At −1 the play ends.

    `classes` are the sets of states that a play never leaves, an end being one too, and `recurrent` marks their states.
    """

    def __init__(self, model: Model, actions: Array) -> None:
        size, going = len(model), actions >= 0
        outcomes = spans(model.first_outcome, actions[going])
        degree = np.zeros(size, np.intp)
        degree[going] = np.diff(model.first_outcome)[actions[going]]
        first, head = offsets(degree).astype(np.int32), model.target[outcomes].astype(np.int32)
        self.reward = objects([ZERO] * size)
        self.reward[going] = model.rewards[actions[going]]
        pairs = list(zip(head.tolist(), model.probabilities[outcomes].tolist(), strict=True))
        self._rows = [pairs[begin:end] for begin, end in zip(first[:-1].tolist(), first[1:].tolist(), strict=True)]

        order, bounds = components(first, head)
        part = np.empty(size, np.int64)
        part[order] = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
        left = np.repeat(part, degree)
        self.recurrent = ~np.isin(part, left[left != part[head]])
        states = order.tolist()
        parts = [states[begin:end] for begin, end in zip(bounds[:-1].tolist(), bounds[1:].tolist(), strict=True)]
        self.classes = [part for part in parts if self.recurrent[part[0]]]
        self._transient = [part for part in parts if not self.recurrent[part[0]]]

    def may_reach(self, marked: Array) -> Array:
        """The states from which the play may enter a class that has a `marked` state."""
        reaches = [False] * len(marked)
        for part in self.classes + self._transient:
            leads = any(reaches[to] for state in part for to, _ in self._rows[state])
            if leads or (self.recurrent[part[0]] and marked[part].any()):
                for state in part:
                    reaches[state] = True
        return np.array(reaches)

    def until_recurrent(self, reward: Array, final: Array) -> Array:
        """The expected `reward` up to the first recurrent state, and then what is `final` there."""
        values, rewards = final.tolist(), reward.tolist()
        for part in self._transient:
            for state, value in self._solved(part, rewards, values).items():
                values[state] = value
        return objects(values)

    def gain_and_bias(self) -> tuple[Array, Array]:
        """The reward of an average step, and how much more than that a play earns in all."""
        size = len(self.reward)
        gain, bias, rewards = objects([ZERO] * size), [ZERO] * size, self.reward.tolist()
        zeros, ones = [ZERO] * size, [ONE] * size
        for part in self.classes:
            # A play is a series of rounds, from the first state of its class back to it.
            home, others = part[0], part[1:]
            earned, time = (self._round(home, others, each, zeros) for each in (rewards, ones))
            gain[part] = rate = earned[home] / time[home]
            for state in part:
                bias[state] = earned[state] - rate * time[state]
            mean = self._round(home, others, bias, zeros)[home] / time[home]
            for state in part:
                bias[state] -= mean
        gain = self.until_recurrent(objects(zeros), gain)
        return gain, self.until_recurrent(self.reward - gain, objects(bias))

    def _round(self, home: int, others: list[int], reward: list[fmpq], zeros: list[fmpq]) -> dict[int, fmpq]:
        """The expected reward until the next visit to `home`."""
        values = self._solved(others, reward, zeros)
        return values | {home: sum((p * values.get(to, ZERO) for to, p in self._rows[home]), reward[home])}

    def _solved(self, states: list[int], reward: list[fmpq], outside: list[fmpq]) -> dict[int, fmpq]:
        rows: linear.Rows = {state: {} for state in states}
        constants = {}
        for state, row in rows.items():
            constant = reward[state]
            for to, p in self._rows[state]:
                if to in rows:
                    row[to] = row.get(to, ZERO) + p
                else:
                    constant += p * outside[to]
            constants[state] = constant
        return linear.solve(rows, constants) if any(rows.values()) and any(constants.values()) else constants
