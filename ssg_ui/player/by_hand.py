"""Changes that the user makes to a run. Each gives a new setup."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ssg_core.algorithms import algorithm_named
from ssg_core.algorithms.pivot import PivotStep
from ssg_core.base.errors import GameError, quoted
from ssg_core.games.arena import MAX
from ssg_core.games.game import Game

from ..frames.explain import constraint
from ..pictures.names import Names
from .setup import Setup
from .timeline import Timeline

__all__ = ["fixed", "moved", "pivoted", "scrambled"]

_SEEDS_TRIED = 6


def fixed(setup: Setup, played: Game, name: str) -> Setup:
    """With a MAX node pinned to its starting arc, or freed if it was."""
    if played.arena.kind[played.find(name)] != MAX:
        raise GameError(f"Only a MAX node can be fixed, and {quoted(name)} is not one.")
    return setup.with_start(fixed=sorted(set(setup.start.get("fixed", [])) ^ {name}))


def _column(step: object, name: str) -> tuple[PivotStep, int]:
    if not isinstance(step, PivotStep) or name not in step.solved.canonical.ids:
        raise GameError(f"{quoted(name)} is not a column of G[t].")
    return step, step.solved.canonical.ids.index(name)


def moved(setup: Setup, step: object, name: str, place: int) -> Setup:
    """A new run, from the step's order with one column put elsewhere."""
    order = [other for other in _column(step, name)[0].order if other != name]
    return setup.with_start(order=[*order[:place], name, *order[place:]])


def pivoted(setup: Setup, timeline: Timeline, number: int, name: str) -> Setup:
    """The same run up to a step, which pivots on `name`."""
    step, r = _column(timeline[number], name)
    if r not in step.solved.constrained:
        why = constraint(Names(step.solved.canonical.game), step.solved, r)
        raise GameError(f"{why} Pivot on a node with a red !.")
    return setup.with_start(pivots=[*(timeline[earlier].pivot for earlier in range(step.number)), name])


def scrambled(setup: Setup, optimal: Any) -> Setup | None:
    """A start that is not `optimal`, if one is found. The reverse of an order is, unless all values are equal."""
    keys = algorithm_named(setup.algorithm).start_keys
    tries = [setup.with_start(order=optimal.order[::-1])] if "order" in keys else []
    if "order" in keys or "strategy" in keys:
        kept = {key: item for key, item in setup.start.items() if key not in ("order", "strategy", "seed", "pivots")}
        tries += [replace(setup, seed=setup.seed + i + 1, start=kept) for i in range(_SEEDS_TRIED)]
    return next((each for each in tries if not next(each.begin().steps()).last), None)
