"""Conditions to run to. Each compares a step with the one before it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ssg_core.algorithms import Run
from ssg_core.algorithms.hoffman_karp import StrategyStep
from ssg_core.algorithms.pivot import ControlledStep, PivotStep
from ssg_core.base import rationals
from ssg_core.base.errors import GameError, quoted
from ssg_core.games.arena import MAX, RANDOM, is_player

__all__ = ["PASSES", "Test", "breakpoint_test", "conditions_for"]

Test = Callable[[Any, Any], bool]
PASSES = "passes the value"


def _forcing(step: Any) -> Any:
    return step.solved.forcing if isinstance(step, ControlledStep) else getattr(step, "forcing", None)


def conditions_for(step: Any) -> list[str]:
    """The conditions that make sense for the algorithm of this step."""
    applies = {
        "is the pivot": isinstance(step, PivotStep),
        "becomes constrained": isinstance(step, ControlledStep),
        "changes forcing set": _forcing(step) is not None,
        "is switched": isinstance(step, StrategyStep),
        "becomes switchable": isinstance(step, StrategyStep),
        PASSES: True,
    }
    return [condition for condition, offered in applies.items() if offered]


def breakpoint_test(run: Run[Any], name: str, condition: str, value: str = "") -> Test:
    """Whether a step, given the one before it, is where the node `name` meets the condition."""
    node = run.played.find(name)
    kind = run.played.arena.kind[node]

    def only(allowed: bool, what: str) -> None:
        if not allowed:
            raise GameError(f"only {what} {condition}, and {quoted(name)} is not one.")

    def becomes(holds: Callable[[Any], bool]) -> Test:
        return lambda step, before: holds(step) and not (before and holds(before))

    if condition == PASSES:
        level = rationals.parse(value).value
        return lambda step, before: bool(before) and (step.value(node) >= level) != (before.value(node) >= level)
    if condition == "changes forcing set":
        only(is_player(kind), "a player node")
        return lambda step, before: bool(before) and _forcing(step).owner[node] != _forcing(before).owner[node]
    if condition in ("is switched", "becomes switchable"):
        only(kind == MAX, "a MAX node")
        return (
            (lambda step, _: node in step.moved) if condition == "is switched" else becomes(lambda s: node in s.gains)
        )
    only(kind == RANDOM, "a random node")
    return (
        (lambda step, _: step.pivot == name)
        if condition == "is the pivot"
        else becomes(lambda s: name in s.constrained)
    )
