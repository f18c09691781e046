"""The answer to a problem, in the user's own states and actions."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from flint import fmpq

from ..base.errors import Declined, quoted
from ..base.rationals import spelt, to_float, to_fraction
from ..games.arena import RANDOM, Array
from ..solving.solution import Solution

if TYPE_CHECKING:
    from .problem import Problem

__all__ = ["FILTERS", "Answer", "Filter", "Value", "answer_of"]

Value = fmpq | float | str
"""A number, `math.inf`, "even" or "odd"."""

FILTERS = {"min": False, "max": False, "sum": False, "avg": False, "count": True, "forall": True, "exists": True}
"""How PRISM combines the results of several states, and whether that needs them true or false. "first" takes both."""


@dataclass(frozen=True, eq=False)
class Filter:
    """The result is not that of the start, but the `operator` over those of the `states`."""

    operator: str
    states: Array

    def to_dict(self) -> dict[str, Any]:
        return {"operator": self.operator, "states": self.states.tolist()}

    def over(self, results: list[Any]) -> Any:
        if any(result is None for result in results):
            return None
        if self.operator in ("forall", "exists", "count"):
            return {"forall": all(results), "exists": any(results), "count": fmpq(sum(results))}[self.operator]
        if self.operator == "first":
            return results[0]
        finite = [result for result in results if not _is_infinite(result)]
        if self.operator == "min":
            return min(finite, default=math.inf)
        if len(finite) < len(results):
            return math.inf
        if self.operator == "max":
            return max(finite)
        return sum(finite[1:], finite[0]) / (len(finite) if self.operator == "avg" else 1)


@dataclass(frozen=True, eq=False)
class Answer:
    """For each state of the problem's `played` model, its `Value` and the action chosen there, or −1."""

    problem: Problem
    values: Array
    chosen: Array
    exact: bool
    note: str = ""

    def value(self, state: int) -> Value:
        value = self.values[state]
        if isinstance(value, fmpq) and not self.exact and not math.isfinite(value := to_float(value)):
            raise Declined("an answer is too large for a float. Solve it exactly instead.")
        value = float(value) if isinstance(value, float) else value
        return 1 - value if self.problem.query and self.problem.query.complement else value

    def action(self, state: int) -> str:
        """The name of the move that a player makes in `state`, or nothing."""
        model = self.problem.played
        chooses = self.chosen[state] >= 0 and model.owner[state] != RANDOM
        return model.action_name(self.chosen[state]) if chooses else ""

    @cached_property
    def answers(self) -> dict[str, Fraction | float | str]:
        return {name: _public(value) for name, value in self._named()}

    @cached_property
    def actions(self) -> dict[str, str]:
        model = self.problem.played
        states = np.flatnonzero((self.chosen >= 0) & (model.owner != RANDOM)).tolist()
        return {model.names[state]: model.action_name(self.chosen[state]) for state in states}

    @property
    def result(self) -> Fraction | float | str | bool | None:
        return _public(self._result)

    def to_dict(self) -> dict[str, Any]:
        """What the JSON of a solution begins with."""
        query, answers = self.problem.query, {name: _text(value) for name, value in self._named()}
        asked: dict[str, Any] = {"question": self.problem.asked}
        if query:
            asked = {"property": query.property, "max_players": list(query.max_players)}
        return asked | {"result": _text(self._result), "answers": answers, "actions": self.actions}

    def sentence(self) -> str:
        """The question and its result, as plain text."""
        problem, result = self.problem, self._result
        query, model = problem.query, problem.played
        if not query:
            said = result.capitalize() if isinstance(result, str) else _spelt(result)
            return f"From {quoted(model.names[model.start])}, {problem.asked} is {said}."
        said = "not decided by this run" if result is None else _spelt(result)
        if isinstance(result, bool) and not problem.filter:
            said += (
                f": the {'expected reward' if query.rewards else 'probability'} is {_spelt(self.value(model.start))}"
            )
        return f"{query.property} is {said}. {query.roles()}"

    def _named(self) -> zip[tuple[str, Value]]:
        names = self.problem.model.own_names
        is_plain = self.exact and not self.problem.query  # Then `value` would change nothing.
        values = self.values[: len(names)].tolist() if is_plain else map(self.value, range(len(names)))
        return zip(names, values, strict=True)

    @cached_property
    def _result(self) -> Any:
        problem = self.problem
        if not problem.query:
            return self.value(problem.played.start)
        states = problem.filter.states.tolist() if problem.filter else [problem.played.start]
        results = [problem.query.judged(cast("fmpq | float", self.value(state))) for state in states]
        return problem.filter.over(results) if problem.filter else results[0]


def answer_of(solution: Solution) -> Answer | None:
    return solution.answer if isinstance(solution.answer, Answer) else None


def _is_infinite(value: object) -> bool:
    return isinstance(value, float) and math.isinf(value)


def _public(value: Any) -> Any:
    return to_fraction(value) if isinstance(value, fmpq) else value


def _text(value: Any) -> Any:
    return str(value) if isinstance(value, fmpq) or _is_infinite(value) else value


def _spelt(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else "infinite" if _is_infinite(value) else spelt(value)
