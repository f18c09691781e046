"""Compare someone's trace with ours, replayed from its game and start."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .algorithms import Run, algorithm_named, begin
from .algorithms.pivot import Pivot
from .base import rationals
from .base.errors import GameError, listed
from .games.records import from_dict
from .orders.settled_pairs import SettledPairs
from .runs import ceilings_of, fields_of

__all__ = ["Comparison", "Difference", "compare", "replay"]

_NUMBERS = {"random_values", "control_values", "values", "lower_bounds", "rise"}
_SETS = {"forcing_sets", "constrained", "switchable", "switch", "settled"}
_ABSENT = "(absent)"


@dataclass(frozen=True)
class Difference:
    """The first place where two traces part. `step` is None if that is in the solution."""

    step: int | None
    field: str
    theirs: Any
    ours: Any
    their_step: Mapping[str, Any]
    our_step: Mapping[str, Any]

    @property
    def place(self) -> str:
        return f"{'solution' if self.step is None else f'step {self.step}'}, field {self.field}"


@dataclass(frozen=True)
class Comparison:
    """`steps` agreed before `difference`, if there is one. The `ignored` fields are not ours."""

    run: Run[Any]
    steps: int
    difference: Difference | None
    ignored: frozenset[str]


def replay(document: Any) -> Run[Any]:
    """The run that a trace describes."""
    if not isinstance(document, Mapping) or "game" not in document:
        raise GameError('a trace needs "game", "start" and "steps".')
    if str(document.get("version", 1)) != "1":
        raise GameError("this trace was written by a later version of SSG Explorer. Upgrade to open it.")
    algorithm, steps = document.get("algorithm", "pivot"), document.get("steps")
    start = document.get("start") or {}
    if isinstance(start, Mapping) and isinstance(steps, list) and steps and isinstance(steps[0], Mapping):
        # A trace that names no starting point has one all the same: its first step.
        keys = set(algorithm_named(algorithm).start_keys) & {"order", "strategy"} & set(steps[0])
        start = {**{key: steps[0][key] for key in keys}, **start}
    return begin(from_dict(document["game"]), algorithm, start)


def compare(document: Any) -> Comparison:
    """Check the fields that the trace has, step by step."""
    run, steps = replay(document), document.get("steps")
    if not isinstance(steps, list) or not all(isinstance(step, Mapping) for step in steps):
        raise GameError('"steps" must be a list with one object for each step.')
    ignored: set[str] = set()
    wanted = isinstance(run, Pivot) and any("settled" in step for step in steps)
    settled = SettledPairs(ceilings_of(run)) if wanted else None

    def parted(number: int, *difference: Any) -> Comparison:
        return Comparison(run, number, Difference(*difference), frozenset(ignored))

    for step in run.steps():
        number, ours = step.number, fields_of(step, settled)
        if number == len(steps):
            return parted(number, number, "steps", "the trace ends", "the run goes on", {}, ours)
        theirs = steps[number]
        ignored |= theirs.keys() - ours.keys()
        for field in filter(theirs.__contains__, ours):
            if found := _difference(field, field, theirs[field], ours[field]):
                return parted(number, number, *found, theirs, ours)
    number += 1
    if number < len(steps):
        return parted(number, number, "steps", "the trace goes on", "the run has ended", steps[number], {})
    # Optimal strategies are not unique, so only the values of a solution can be compared.
    if isinstance(claimed := document.get("solution"), Mapping) and "values" in claimed:
        solution = run.solution(step).to_dict()
        if found := _difference("values", "values", claimed["values"], solution["values"]):
            return parted(number, None, *found, claimed, solution)
    if steps and not any(theirs.keys() - ignored for theirs in steps):
        raise GameError(f"the steps have no field to compare. They may have {listed(ours)}.")
    return Comparison(run, number, None, frozenset(ignored))


def _difference(field: str, path: str, theirs: Any, ours: Any) -> tuple[str, Any, Any] | None:
    if isinstance(ours, dict) and isinstance(theirs, Mapping):
        for key in {**ours, **theirs}:
            absent = [] if field == "forcing_sets" else _ABSENT
            if found := _difference(field, f"{path}[{key}]", theirs.get(key, absent), ours.get(key, _ABSENT)):
                return found
        return None
    return None if _normal(field, theirs) == _normal(field, ours) else (path, theirs, ours)


def _normal(field: str, item: Any) -> Any:
    """One form for what may be written in several: a number, a set, or an id given as a number."""
    if isinstance(item, list):
        # The settled pairs are a set, but each pair has a direction.
        items = [_normal("pair" if field == "settled" else field, each) for each in item]
        return sorted(items, key=str) if field in _SETS else items
    if field in _NUMBERS:
        try:
            return str(rationals.parse(str(item), limited=False).value)
        except GameError:
            pass
    return item if item is None else str(item)
