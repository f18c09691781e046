"""A model with its states listed, however it was read."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ...base.errors import Declined

__all__ = ["Choices", "Model", "Row", "not_a_game", "state_name"]

Row = tuple[int, str, str, int]
"""A transition's target, probability, action and line."""
Choices = Mapping[str, Sequence[Row]]

_NOT_GAMES = {
    "has intervals for probabilities": ("imdp", "idtmc", "ipomdp", "ismg"),
    "has rates (continuous time)": ("ctmc", "ctmdp", "ma", "stochastic"),
    "is a concurrent game": ("csg",),
    "has partial observation": ("pomdp", "posmg", "popta"),
    "has clocks": ("pta", "tptg"),
}


@dataclass
class Model:
    """`kind` is game, mdp or chain. A player without a name is called by its number from 0.

    A state without `choices` loops. `owner` and `choices` may find a fault or add a warning only when they are
    asked, so that a state where the game has ended does no harm.
    """

    kind: str
    states: int
    players: Sequence[str]
    owner: Callable[[int], int]
    choices: Callable[[int], Choices]
    labels: Mapping[str, Sequence[int]]
    variables: Mapping[str, Sequence[int | bool | str]]
    warnings: dict[str, str] = field(default_factory=dict)


def state_name(variables: Mapping[str, Sequence[int | bool | str]], state: int) -> str:
    values = ((name, column[state]) for name, column in variables.items())
    return ", ".join(f"{name}={str(value).lower() if isinstance(value, bool) else value}" for name, value in values)


def not_a_game(kind: str) -> None:
    """Refuse a kind of model that is not a simple stochastic game."""
    for what, kinds in _NOT_GAMES.items():
        if kind.lower() in kinds:
            raise Declined(f"this model {what}, so it is not a simple stochastic game.")
