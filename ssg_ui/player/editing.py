"""Changes made by hand. Each gives the setup of a new run, which goes on from there."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ssg_core.algorithms import algorithm_named
from ssg_core.algorithms.pivot import PivotStep
from ssg_core.base.errors import GameError, quoted
from ssg_core.games.arena import MAX
from ssg_core.games.game import Game
from ssg_core.orders.forcing import move_after

from ..frames.explain import constraint
from ..pictures.words import Names
from .setup import Setup

__all__ = ["fixed", "moved", "pivoted", "scrambled"]

_SEEDS_TRIED = 6


def _with(setup: Setup, **start: Any) -> Setup:
    return replace(setup, start={**setup.start, **start})


def fixed(setup: Setup, played: Game, name: str) -> Setup:
    """With a MAX node pinned to its starting arc, or freed if it was."""
    if played.arena.kind[played.find(name)] != MAX:
        raise GameError(f"Only a MAX node can be fixed, and {quoted(name)} is not one.")
    return _with(setup, fixed=sorted(set(setup.start.get("fixed", [])) ^ {name}))


def _column(step: object, name: str) -> tuple[PivotStep, int]:
    if not isinstance(step, PivotStep) or name not in step.solved.canonical.ids:
        raise GameError(f"{quoted(name)} is not a column of G[t].")
    return step, step.solved.canonical.ids.index(name)


def moved(setup: Setup, step: object, name: str, place: int) -> Setup:
    order = [other for other in _column(step, name)[0].order if other != name]
    return _with(setup, order=[*order[:place], name, *order[place:]])


def pivoted(setup: Setup, step: object, name: str) -> Setup:
    step, r = _column(step, name)
    solved = step.solved
    if r not in solved.constrained:
        raise GameError(f"{constraint(Names(solved.canonical.game), solved, r)} Pivot on a node with a red !.")
    return _with(setup, order=list(solved.canonical.named(move_after(solved.order, r, solved.interval_of[r][-1]))))


def scrambled(setup: Setup, optimal: Any) -> Setup | None:
    """A start that is not `optimal`, if one is found. The reverse of an order is, unless all values are equal."""
    keys = algorithm_named(setup.algorithm).start_keys
    tries = [_with(setup, order=optimal.order[::-1])] if "order" in keys else []
    if "order" in keys or "strategy" in keys:
        kept = {key: item for key, item in setup.start.items() if key not in ("order", "strategy", "seed")}
        tries += [replace(setup, seed=setup.seed + i + 1, start=kept) for i in range(_SEEDS_TRIED)]
    return next((each for each in tries if not next(each.begin().steps()).last), None)
