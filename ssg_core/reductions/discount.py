"""The discounted sum of the rewards."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from flint import fmpq

from ..base.errors import GameError
from ..base.rationals import decimal
from ..games.arena import Array
from . import certificates, layout
from .layout import Layout
from .problem import Problem, scaled

__all__ = ["Discounted"]


@dataclass(frozen=True, eq=False)
class Discounted(Problem):
    """A play is worth the sum of `discount`ᵗ times the reward of step t, from t = 0."""

    name = "discount"
    question = "What discounted reward"

    discount: fmpq

    def __post_init__(self) -> None:
        if not 0 <= self.discount < 1:
            hint = " For the long-run average of the rewards, ask for the mean payoff." if self.discount == 1 else ""
            raise GameError(f"the discount must be at least 0 and below 1, and {_text(self.discount)} is not.{hint}")

    @property
    def asked(self) -> str:
        return f"the total reward at a discount of {_text(self.discount)}"

    @property
    def explanation(self) -> str:
        on, end = _text(self.discount), _text(1 - self.discount)
        return (
            f"Each action became a random node that goes on with probability {on}, and with {end} ends in a sink "
            f"worth its reward. A state's answer is its value in that game, divided by {end}."
        )

    def lay_out(self) -> Layout:
        return layout.discounted(self.model, np.ones(len(self.model.state_of), np.bool_), self.discount)

    def read(self, values: Array, actions: Array) -> tuple[Array, Array] | None:
        values = scaled(values, 1 / (1 - self.discount))
        if values.dtype == object and not certificates.discounted(self.model, self.discount, values, actions):
            return None
        return values, actions


def _text(number: fmpq) -> str:
    short, exact = decimal(number, 12)
    return short if exact else str(number)
