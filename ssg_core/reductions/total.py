"""The sum of the rewards up to a goal, none of which is negative: PRISM's R [ Fc ] and R [ C ], and its R [ F ]."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np
from flint import fmpq

from ..base.errors import GameError
from ..base.rationals import ZERO
from ..games.arena import MAX, MIN, Array
from ..solving.attractor import attractor
from . import certificates, layout
from .evaluation import RewardChain
from .layout import Layout
from .model import objects
from .problem import Limit
from .steps import most_steps

__all__ = ["RewardToGoal", "TotalReward"]


class _Analysis(NamedTuple):
    """The actions that are `used` in the game. In the `infinite` states, MAX proves that with the `spoiling` ones."""

    used: Array
    infinite: Array
    spoiling: Array


@dataclass(frozen=True, eq=False)
class TotalReward(Limit):
    """A play that misses the `goal` is worth what it earns for ever.

    If every play stops earning, one game gives the exact sums. Otherwise they are the limit of discounted ones.
    """

    name = "total-reward"
    must_arrive: ClassVar[bool] = False

    goal: Array

    def __post_init__(self) -> None:
        model = self.model
        if model.reward is not None and any(model.numbers[r] < 0 for r in np.unique(model.reward).tolist()):
            raise GameError(f"{self.asked} needs rewards that are not negative.")

    @property
    def asked(self) -> str:
        return "the total reward up to the goal" if self.goal.any() else "the total reward"

    @property
    def explanation(self) -> str:
        aside = "Graph analysis set the infinite states aside, and each" if self._analysis.infinite.any() else "Each"
        if self._stopping:
            return (
                f"{aside} action became a random node that may end the play in a sink for its reward. A state's "
                "answer is its value in that game, times a bound on the steps that are expected from there."
            )
        toll = " and a small toll, so that free cycles do not pay" if self.must_arrive else ""
        return (
            f"{aside} action became a random node that goes on with probability {self.discount_text}, or else ends "
            f"in a sink worth its reward{toll}. That game's best strategies are evaluated and checked again with no "
            "discount."
        )

    def settled(self) -> Self:
        return self if self._stopping else super().settled()

    def lay_out(self) -> Layout:
        if self._stopping:
            return self._stopping[0]
        return layout.discounted(self.model, self._analysis.used, self.discount, self._toll())

    def read(self, values: Array, actions: Array) -> tuple[Array, Array] | None:
        model, (used, infinite, spoiling) = self.model, self._analysis
        actions = np.where(self.goal, -1, np.where(spoiling >= 0, spoiling, actions))
        if self._stopping:
            values = values * self._stopping[1]
        else:
            chain = RewardChain(model, np.where(np.isin(actions, np.flatnonzero(used)), actions, -1))
            infinite = infinite | chain.may_reach(chain.reward != 0)
            zeros = objects([ZERO] * len(model))
            values = chain.until_recurrent(np.where(infinite, zeros, chain.reward), zeros)
        exact = values.dtype == object
        if exact and not certificates.total_reward(model, self.goal, self.must_arrive, values, infinite, actions):
            return None
        return np.where(infinite, math.inf, values), actions

    def _toll(self) -> fmpq:
        return ZERO

    def _analyse(self) -> _Analysis:
        """The game ends where no reward lies ahead."""
        model, going = self.model, ~self.goal[self.model.state_of]
        arena = layout.plain(model, going, self.goal).arena
        earning = np.bincount(model.state_of[model.paying & going], minlength=len(arena)) > 0
        ahead = attractor(arena, earning, against=np.zeros(len(arena), np.bool_)).reached
        return _Analysis(going & ahead[model.state_of], np.zeros(len(model), np.bool_), np.full(len(model), -1))

    @cached_property
    def _analysis(self) -> _Analysis:
        return self._analyse()

    @cached_property
    def _stopping(self) -> tuple[Layout, Array] | None:
        """The game that needs no discount, and the bounds on the steps, if there is one."""
        steps = most_steps(self.model, self._analysis.used)
        found = None if steps is None else layout.weighted(self.model, self._analysis.used, steps)
        return None if steps is None or found is None else (found, steps)


@dataclass(frozen=True, eq=False)
class RewardToGoal(TotalReward):
    """A play that misses the `goal` is worth infinity, even along a cycle that earns nothing."""

    name = "reward-to-goal"
    must_arrive = True

    @property
    def asked(self) -> str:
        return "the reward up to the goal"

    def _toll(self) -> fmpq:
        """It tends to 0, but more slowly than 1 − discount, so that endless play costs ever more."""
        return fmpq(1, 10 ** (self.digits // 2))

    def _analyse(self) -> _Analysis:
        """The game is played where MIN can be sure to arrive, with the actions that keep her so."""
        model = self.model
        going = ~self.goal[model.state_of]
        plain = layout.plain(model, going, self.goal)
        arena = plain.arena
        goal, lost, move = np.zeros(len(arena), np.bool_), np.zeros(len(arena), np.bool_), np.full(len(arena), -1)
        goal[: len(model)] = self.goal
        while True:
            risky = attractor(arena, lost, against=arena.kind == MIN)
            move = np.where(risky.reached & ~lost, risky.via, move)
            lost = ~attractor(arena, goal, against=arena.kind == MAX, usable=~risky.reached[arena.tail]).reached
            if (lost == risky.reached).all():
                break
            staying = (lost & ~risky.reached)[arena.tail] & lost[arena.head]
            move[arena.tail[staying]] = arena.head[staying]
        infinite, spoiling, state = lost[: len(model)], np.full(len(model), -1), model.state_of
        proofs = np.flatnonzero((infinite & (model.owner == MAX))[state] & (plain.node_of == move[state]))
        spoiling[state[proofs]] = proofs
        return _Analysis(going & ~infinite[state] & ~model.risks(infinite), infinite, spoiling)
