"""A model with its states listed, in arrays, however it was read."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ...base.errors import Declined, Fault, GameError
from ...games.arena import Array
from .expressions import Expression

__all__ = ["Finding", "Model", "Reward", "Rewards", "distinct", "distinct_rows", "not_a_game", "spans", "state_name"]

_NOT_GAMES = {
    "has intervals for probabilities": ("imdp", "idtmc", "ipomdp", "ismg"),
    "has rates (continuous time)": ("ctmc", "ctmdp", "ma", "stochastic"),
    "is a concurrent game": ("csg",),
    "has partial observation": ("pomdp", "posmg", "popta"),
    "has clocks": ("pta", "tptg"),
}


class Reward(NamedTuple):
    """One line of a reward structure. `action` is None for a state's reward, and empty for that of `[]`."""

    action: str | None
    guard: Expression
    value: Expression
    line: int


class Rewards(NamedTuple):
    """A reward structure as it is written. Its name may be empty."""

    name: str
    items: tuple[Reward, ...]


class Finding(NamedTuple):
    """A fault or a warning that counts only if play goes on from one of `states`, which ascend.

    `describe` is given those from which it does.
    """

    states: Array
    describe: Callable[[Array], Fault]
    is_fault: bool


@dataclass(frozen=True, eq=False)
class Model:
    """`kind` is game, mdp or chain. A player without a name is called by its number from 0.

    State s has the choices from `first_choice[s]` up to `first_choice[s + 1]`, and choice c the entries from
    `first_entry[c]` up to `first_entry[c + 1]`. An entry goes to `target` with the probability `numbers[weight]`.
    A choice has the action `actions[action]`, and is called `choice_names[choice_name]` among those of its state.
    A state of `deadlocks` was written without a move, and has been given a loop. A chain has one choice a state:
    if that is the uniform mix of several commands, `unmixed` is the model in which each is still a choice.
    """

    kind: str
    players: Sequence[str]
    owner: Array
    first_choice: Array
    first_entry: Array
    target: Array
    weight: Array
    numbers: Sequence[fmpq]
    action: Array
    actions: Sequence[str]
    choice_name: Array
    choice_names: Sequence[str]
    deadlocks: Array
    labels: Mapping[str, Array]
    variables: Mapping[str, Array]
    rewards: Sequence[Rewards] = ()
    unmixed: Model | None = None
    is_explicit: bool = False
    findings: Sequence[Finding] = ()
    warnings: list[str] = field(default_factory=list)

    @property
    def states(self) -> int:
        return len(self.owner)

    def where(self, state: int) -> str:
        """A state in a message."""
        return f"the state {state_name(self.variables, state)[:300]}" if self.variables else f"state {state}"

    def check(self, played: Array) -> list[str]:
        """The warnings about the states of the mask `played`, or a `GameError` for their faults."""
        found = [(f, states) for f in self.findings if len(states := f.states[played[f.states]])]
        if faults := [finding.describe(states) for finding, states in found if finding.is_fault]:
            raise GameError(*faults)
        return [*self.warnings, *(str(finding.describe(states)) for finding, states in found)]


def state_name(variables: Mapping[str, Array], state: int) -> str:
    values = ((name, column.item(state)) for name, column in variables.items())
    return ", ".join([f"{name}={str(value).lower() if type(value) is bool else value}" for name, value in values])


def not_a_game(kind: str) -> None:
    """Refuse a kind of model that is not a simple stochastic game."""
    for what, kinds in _NOT_GAMES.items():
        if kind.lower() in kinds:
            raise Declined(f"this model {what}, so it is not a simple stochastic game.")


def spans(first: Array, rows: Array) -> tuple[Array, Array]:
    """The items of some compressed `rows`, in order, and for each item the place of its row among them."""
    counts = first[rows + 1] - first[rows]
    place = np.repeat(np.arange(len(rows), dtype=np.int32), counts)
    shift = (first[rows] - (np.cumsum(counts) - counts)).astype(np.int32)
    return np.arange(len(place), dtype=np.int32) + shift[place], place


def distinct(values: Array) -> tuple[Array, Array]:
    """As `np.unique` with its inverse, but without sorting where the values lie close together."""
    if not len(values) or (span := int(values.max()) - int(values.min())) > 4 * len(values) + 1000:
        return np.unique(values, return_inverse=True)
    offsets = values.astype(np.int64) - int(values.min())
    present = np.zeros(span + 1, np.bool_)
    present[offsets] = True
    found = (np.flatnonzero(present) + int(values.min())).astype(values.dtype)
    return found, (np.cumsum(present, dtype=np.int32) - 1)[offsets]


def distinct_rows(first: Array, items: Array) -> tuple[list[tuple[int, ...]], Array]:
    """The distinct ones among compressed rows of small numbers, and which of them each row is."""
    lengths, which = np.diff(first), np.empty(len(first) - 1, np.int32)
    found: list[tuple[int, ...]] = []
    order, base = np.argsort(lengths, kind="stable"), int(items.max(initial=0)) + 1
    for rows in np.split(order, np.flatnonzero(np.diff(lengths[order])) + 1) if len(order) else ():
        starts, length = first[rows], int(lengths[rows[0]])
        key = np.arange(len(rows)) if length > len(rows) else np.zeros(len(rows), np.int64)
        for column in range(length if length <= len(rows) else 0):  # A few long rows are not worth comparing.
            key = distinct(key.astype(np.int64) * base + items[starts + column])[1]
        examples = np.empty(int(key.max()) + 1, np.int64)
        examples[key] = starts
        which[rows] = key + len(found)
        found += [tuple(items[start : start + length].tolist()) for start in examples.tolist()]
    return found, which
