"""The long-run average reward of a step."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..games.arena import Array
from . import certificates, layout
from .evaluation import RewardChain
from .layout import Layout
from .problem import Limit

__all__ = ["MeanPayoff"]


@dataclass(frozen=True, eq=False)
class MeanPayoff(Limit):
    """Strategies that are optimal for every discount near 1 are optimal on average too (Blackwell)."""

    name = "mean-payoff"
    question = "What average reward"

    @property
    def asked(self) -> str:
        return "the mean payoff"

    @property
    def explanation(self) -> str:
        return (
            f"Each action became a random node that goes on with probability {self.discount_text}, or else ends in a "
            "sink worth its reward. That game's values are only near the averages, so its best strategies are "
            "evaluated and checked again with no discount."
        )

    def lay_out(self) -> Layout:
        return layout.discounted(self.model, np.ones(len(self.model.state_of), np.bool_), self.discount)

    def read(self, values: Array, actions: Array) -> tuple[Array, Array] | None:
        gain, bias = RewardChain(self.model, actions).gain_and_bias()
        return (gain, actions) if certificates.gain_and_bias(self.model, gain, bias, actions) else None
