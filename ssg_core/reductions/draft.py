"""A model as someone wrote it, and the rules that it must meet, whatever format it came in."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..base import limits, rationals
from ..base.errors import Fault, GameError, did_you_mean, listed, quoted
from ..base.rationals import ZERO, Written
from ..games.arena import MAX, RANDOM
from ..games.draft import plain_id
from ..games.game import fresh_id
from .layout import Numbers
from .model import Model, offsets

__all__ = ["Action", "ModelDraft", "Outcome", "distribution", "total_text"]

_MOST_FAULTS = 50
# Single precision leaves a sum this far from 1.
_FLOAT_SLACK = fmpq(1, 10**6)


class Outcome(NamedTuple):
    """Its numbers are still text. With `done` it ends the play."""

    target: str
    probability: str = "1"
    reward: str = ""
    place: int = 0
    done: bool = False


class Action(NamedTuple):
    """One choice in a state, with what it may lead to."""

    name: str
    outcomes: list[Outcome]


class ModelDraft:
    """`unit` is what the places of its file are called. With `floats`, 0.33333333333333337 is 1/3.

    A state that is not in `owners` is the `chooser`'s, unless it has just one action, without a name.
    """

    def __init__(self, unit: str = "row", *, floats: bool = False, decimal_comma: bool = False) -> None:
        self.unit, self.floats, self.decimal_comma = unit, floats, decimal_comma
        self.actions: dict[str, list[Action]] = {}
        self.owners: dict[str, int] = {}
        self.chooser = MAX
        self.labels: dict[str, str] = {}
        self.positions: dict[str, tuple[float, float]] = {}
        self.start: str | None = None
        self.has_rewards = False
        self.faults: list[Fault] = []
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self._parsed: dict[str, Written] = {}

    def add_state(self, name: str) -> list[Action]:
        if name not in self.actions:
            limits.check_counts(nodes=len(self.actions) + 1)
        return self.actions.setdefault(name, [])

    def fault(self, cause: str, place: int = 0) -> None:
        self.faults.append(Fault(cause, f"{self.unit} {place}" if place else ""))
        if len(self.faults) >= _MOST_FAULTS:
            raise GameError(*self.faults)

    def parse(self, text: str) -> Written:
        if text not in self._parsed:
            value, slack = rationals.parse(_without_float_noise(text), decimal_comma=self.decimal_comma)
            self._parsed[text] = (
                Written(rationals.meant_by_float(value), _FLOAT_SLACK) if self.floats else Written(value, slack)
            )
        return self._parsed[text]

    def model(self) -> Model:
        """The model, or a `GameError` that lists the faults."""
        if not self.actions and not self.faults:
            self.fault("there are no states.")
        index, rows = self._numbered(), _Rows(self)
        ending = {name: self._ends_anyway(name) for name in self._done_in(index)}
        names = list(self.actions)
        copied = [index[name] for name, anyway in ending.items() if not anyway]
        copy = {state: len(names) + at for at, state in enumerate(copied)}
        names += [fresh_id(f"{names[state]} (done)", index) for state in copied]
        for name, actions in self.actions.items():
            for action in actions:
                targets = [copy.get(index[o.target], index[o.target]) if o.done else index[o.target] for o in action[1]]
                rows.add(name, action, targets)
        if self.faults:
            raise GameError(*self.faults)
        if rows.rescaled:
            more = f" and of {len(rows.rescaled) - 1:,} more" if len(rows.rescaled) > 1 else ""
            self.warnings.append(f"the rounded probabilities of {rows.rescaled[0]}{more} were rescaled to sum to 1.")
        return Model(
            names,
            np.array([*map(self._owner, self.actions), *[RANDOM] * len(copied)], np.int8),
            offsets([*map(len, self.actions.values()), *[0] * len(copied)]),
            offsets(rows.branches),
            np.array(rows.target, np.int32),
            np.array(rows.weight, np.int32),
            rows.numbers.table,
            [action.name for actions in self.actions.values() for action in actions],
            np.array(rows.reward, np.int32) if self.has_rewards else None,
            start=index[self.start] if self.start is not None else 0,
            labels={index[name]: label for name, label in self.labels.items()},
            positions={index[name]: position for name, position in self.positions.items()},
            copied=copied,
            by_target=rows.by_target,
        )

    def _owner(self, name: str) -> int:
        actions = self.actions[name]
        chooses = len(actions) > 1 or (actions and actions[0].name)
        owner = self.owners.get(name, self.chooser if chooses else RANDOM)
        if owner == RANDOM and len(actions) > 1:
            raise GameError(f"nobody chooses in {quoted(name)}, but it has {len(actions)} actions. Give it a player.")
        return owner

    def _numbered(self) -> dict[str, int]:
        """The number of each state under every spelling in use. One that is only ever a target is added."""
        index = {name: state for state, name in enumerate(self.actions)}
        named = [outcome.target for actions in self.actions.values() for _, each in actions for outcome in each]
        limits.check_counts(arcs=len(named))
        unknown = [name for name in dict.fromkeys(named) if name not in index]
        plain, ends = {_spelling(name): index[name] for name in index} if unknown else {}, []
        for name in unknown:
            if _spelling(name) not in plain:
                plain[_spelling(name)] = len(self.actions)
                ends.append(name)
                self.add_state(name)
            index[name] = plain[_spelling(name)]
        if ends:
            others = [name for name in self.actions if self.actions[name]]
            hint = did_you_mean(ends[0], others) if not any(map(str.isdigit, ends[0])) else ""
            self.warnings.append(f"no move leaves {listed(ends)}, so the play ends there and earns no more.{hint}")
        if self.start is not None and self.start not in index:
            raise GameError(f"the start {quoted(self.start)} is no state.{did_you_mean(self.start, index)}")
        return index

    def _done_in(self, index: dict[str, int]) -> list[str]:
        names = list(self.actions)
        outcomes = (outcome for actions in self.actions.values() for _, each in actions for outcome in each)
        return [names[index[outcome.target]] for outcome in outcomes if outcome.done]

    def _ends_anyway(self, name: str) -> bool:
        outcomes = [outcome for _, each in self.actions[name] for outcome in each]
        return all(outcome.target == name and not outcome.reward.strip("-0.") for outcome in outcomes)


class _Rows:
    """The arrays of the actions so far. Models repeat a few rows of numbers, and each is worked out once."""

    def __init__(self, draft: ModelDraft) -> None:
        self.draft, self.numbers = draft, Numbers()
        self.target: list[int] = []
        self.weight: list[int] = []
        self.reward: list[int] = []
        self.branches: list[int] = []
        self.by_target: dict[int, dict[int, fmpq]] = {}
        self.rescaled: list[str] = []
        self._known: dict[tuple[tuple[str, ...], tuple[str, ...]], tuple[list[int], int, bool]] = {}

    def add(self, state: str, action: Action, targets: list[int]) -> None:
        _, probabilities, rewards, _, _ = zip(*action.outcomes, strict=True)
        found = self._known.get((probabilities, rewards)) or self._worked_out(state, action)
        if not found:
            return
        weights, reward, rescaled = self._known[probabilities, rewards] = found
        if rescaled:
            self.rescaled.append(_called(state, action))
        if len(set(rewards)) > 1:
            self.by_target[len(self.reward)] = self._by_target(targets, weights, rewards)
        if 0 in weights or len(set(targets)) < len(targets):
            merged: dict[int, int] = {}
            for to, w in zip(targets, weights, strict=True):
                if w:
                    table = self.numbers.table
                    merged[to] = self.numbers.index(table[merged[to]] + table[w]) if to in merged else w
            targets, weights = list(merged), list(merged.values())
        self.target += targets
        self.weight += weights
        self.reward.append(reward)
        self.branches.append(len(targets))

    def _by_target(self, targets: list[int], weights: list[int], rewards: Sequence[str]) -> dict[int, fmpq]:
        """Outcomes with one target share the mean of their rewards."""
        sums: dict[int, tuple[fmpq, fmpq]] = {}
        for to, w, reward in zip(targets, weights, rewards, strict=True):
            p, (earned, chance) = self.numbers.table[w], sums.get(to, (ZERO, ZERO))
            sums[to] = earned + p * self.draft.parse(reward or "0").value, chance + p
        return {to: earned / chance for to, (earned, chance) in sums.items() if chance}

    def _worked_out(self, state: str, action: Action) -> tuple[list[int], int, bool] | None:
        draft, name, written, rewards = self.draft, _called(state, action), [], []
        for target, probability, reward, place, _ in action.outcomes:
            what = "probability"
            try:
                if not probability:
                    raise GameError("it is missing.")
                written.append(draft.parse(probability))
                if written[-1].value < 0:
                    raise GameError(f"{quoted(probability)} is negative.")
                what = "reward"
                rewards.append(draft.parse(reward or "0").value)
            except GameError as error:
                draft.fault(f"the {what} from {name} to {quoted(target)}: {error}", place)
                return None
        if not (row := distribution(written)):
            draft.fault(f"the probabilities of {name} {total_text(written)}", action.outcomes[0].place)
            return None
        expected = sum((p * r for p, r in zip(row, rewards, strict=True)), ZERO)
        rescaled = any(p != each.value for p, each in zip(row, written, strict=True))
        return [*map(self.numbers.index, row)], self.numbers.index(expected), rescaled


def distribution(written: Sequence[Written]) -> list[fmpq] | None:
    """The probabilities that these numbers are, or were before rounding. None if they do not sum to 1."""
    values = [each.value for each in written]
    if (total := sum(values, ZERO)) == 1:
        return values
    if abs(total - 1) > min(fmpq(1, 100), sum((each.slack for each in written), ZERO)):
        return None
    simple = [rationals.meant_by_float(value) for value in values]
    return simple if sum(simple, ZERO) == 1 else [value / total for value in values]


def total_text(written: Sequence[Written]) -> str:
    total = sum((each.value for each in written), ZERO)
    short, exact = rationals.decimal(total, 12)
    hint = "Is one missing?" if total < 1 else "Is one too large, or twice?"
    if total > 2 and all(each.value.q == 1 for each in written):
        hint = "If these are counts, divide each by their sum."
    if total == 100:
        hint = "Add a % sign to each."
    return f"sum to {short if exact else total if len(str(total)) < 30 else f'about {short}'}, not 1. {hint}"


def _without_float_noise(text: str) -> str:
    """numpy's savetxt writes 0.2 as 2.000000000000000111e-01, and C's %.17g as 0.20000000000000001."""
    if re.fullmatch(r"-?\d+\.\d{15,}(e[-+]\d{2,3})?", text) and text in (f"{float(text):.18e}", f"{float(text):.17g}"):
        return repr(float(text))
    return text


def _spelling(name: str) -> str:
    """The same for 2 and 2.0, and for (0, 1) and (0,1)."""
    return plain_id(name).replace(", ", ",")


def _called(state: str, action: Action) -> str:
    return f"{quoted(state)} by {quoted(action.name)}" if action.name else quoted(state)
