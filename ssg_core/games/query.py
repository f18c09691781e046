"""The question about a PRISM model that a game stands for."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from ..base import rationals
from ..base.errors import GameError

__all__ = ["RELATIONS", "Query"]

RELATIONS = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt}
_FLOAT_ERROR = 1e-9


@dataclass(frozen=True)
class Query:
    """The property's probability is the value of the start or, with `complement`, 1 minus that.

    A threshold has a `relation` to a `bound`. With `rewards` it is about an expected reward instead.
    """

    property: str
    max_players: tuple[str, ...] = ()
    min_players: tuple[str, ...] = ()
    complement: bool = False
    relation: str = ""
    bound: str = ""
    rewards: bool = False

    @classmethod
    def from_dict(cls, entry: Mapping[str, Any]) -> Query:
        sides = [entry.get(key) or () for key in ("max_players", "min_players")]
        relation = str(entry.get("relation") or "")
        if not all(isinstance(side, list | tuple) for side in sides) or relation not in ("", *RELATIONS):
            raise GameError('"query" is damaged. Remove it, or open the model again.')
        bound = str(rationals.parse(str(entry.get("bound"))).value) if relation else ""
        maxs, mins = (tuple(map(str, side)) for side in sides)
        complement, rewards = (entry.get(key) is True for key in ("complement", "rewards"))
        return cls(str(entry["property"]), maxs, mins, complement, relation, bound, rewards)

    def to_dict(self) -> dict[str, Any]:
        return {key: list(item) if isinstance(item, tuple) else item for key, item in vars(self).items() if item}

    def probability(self, value: fmpq | float) -> fmpq | float:
        return 1 - value if self.complement else value

    def result(self, value: fmpq | float) -> fmpq | float | bool | None:
        """The answer, from the value of the start. None if a float is too close to the threshold to tell."""
        return self.judged(self.probability(value))

    def judged(self, amount: fmpq | float) -> fmpq | float | bool | None:
        """The answer, from the probability or the expected reward."""
        if not self.relation:
            return amount
        bound: fmpq | float = fmpq(self.bound)
        if isinstance(amount, float):
            bound = rationals.to_float(fmpq(self.bound))
            if abs(amount - bound) < _FLOAT_ERROR * max(abs(bound), 1):
                return None
        return bool(RELATIONS[self.relation](amount, bound))

    def roles(self) -> str:
        """Who is MAX and who is MIN, and what the game's value has to do with the property."""
        sides = [", ".join(side) or "nobody" for side in (self.max_players, self.min_players)]
        roles = "MAX is {}; MIN is {}.".format(*sides) if self.max_players or self.min_players else "Nobody chooses."
        return roles + " MAX tries to break the condition, so the probability is 1 minus the value." * self.complement
