"""The same question on a fresh game, small enough to work out by hand."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

from flint import fmpq

import ssg_core as ssg
from ssg_core.base.chance import Chance
from ssg_core.base.errors import GameError
from ssg_core.games.game import Game

from ..player.setup import Setup
from ..what_if.change import exact_values
from .lesson import Lesson
from .of_changes import pivots_of, probabilities
from .quiz import KINDS, kind_of, quiz_for

__all__ = ["another", "has_another"]

_TRIES = 300


def has_another(lesson: Lesson) -> bool:
    """Only a question that the solver answers can be asked of another game."""
    return not lesson.choices and lesson.picture not in ("map", "adversary")


def another(lesson: Lesson, seed: int) -> Lesson:
    """The lesson on the first game from `seed` that makes its question worth asking."""
    kind, chance = kind_of(lesson)[0], Chance(seed, "lesson")
    for _ in range(_TRIES):
        game = _small_game(chance, 3 if kind in ("value", "move", "change move", "change value") else 4)
        setup = Setup(game, seed=chance.below(10**6))
        if (subject := _subject(kind, setup, chance)) is None:
            continue
        answer, question = " ".join([kind, *subject]), KINDS[kind].asks.format(*subject)
        step = 1 if kind == "ceiling" else 0
        fresh = replace(lesson, setup=setup, step=step, answer=answer, question=question, task="", then="", hint="")
        with suppress(GameError):
            quiz_for(fresh)
            return fresh
    raise GameError("No fresh game was found for this question. Try once more.")


def _small_game(chance: Chance, k: int) -> Game:
    """It has no cycle, and its random nodes differ in value. The players choose between them."""
    random = [f"r{i + 1}" for i in range(k)]
    tenths, (first, second) = chance.shuffled(range(1, 10)), chance.shuffled(["max", "min"])
    below = chance.pick(["max", "min"]) if k > 3 else None
    moves = {"A": (first, ["B", "C"] if below else ["B", "r3"]), "B": (second, ["r1", "r2"])}
    moves |= {"C": (below, ["r3", "r4"])} if below else {}
    places = {"A": (0, 1.5), "B": (1, 0.5), "C": (1, 2.5), "win": (3.4, 0.4), "lose": (3.4, k - 1.4)}
    places |= {name: (2, i) for i, name in enumerate(random)}
    nodes: list[dict[str, Any]] = [{"id": name, "type": kind, "to": to} for name, (kind, to) in moves.items()]
    for name, p in zip(random, tenths, strict=False):
        nodes.append({"id": name, "type": "random", "to": {"win": f"{p}/10", "lose": f"{10 - p}/10"}})
    nodes += [{"id": "win", "type": "sink", "value": 1}, {"id": "lose", "type": "sink", "value": 0}]
    if chance.below(2):  # So that a value is more than a probability read off an arc.
        nodes[-1] = {"id": "lose", "type": "sink", "value": "1/2"}
    drawn = [node | {"x": 230 * places[node["id"]][0], "y": 130 * places[node["id"]][1]} for node in nodes]
    return ssg.from_dict({"name": "Another game", "start": "A", "nodes": drawn})


def _subject(kind: str, setup: Setup, chance: Chance) -> list[str] | None:
    """What the question is about, or None if this run would make it trivial."""
    game = setup.game
    if kind == "type":
        return [chance.pick(game.ids)]
    if kind in ("value", "move", "set", "change move"):
        return ["A"]
    if kind == "change value":
        changed = chance.pick(list(probabilities(game))).set_in(game, fmpq(1 + chance.below(9), 10))
        old, new = (exact_values(ssg.solve(each))[0] for each in (game, changed))
        return None if old == new else ["A", str(new)]
    steps = list(setup.begin().steps())
    first, choices = steps[0], max(len(step.constrained) for step in steps)
    if kind == "control":
        return [chance.pick(first.order[:-1])] if first.constrained else None
    if kind == "order":
        return None if first.constrained else [str(2 + chance.below(3))]
    fits = {"pivot": len(first.constrained) > 1, "pivots": choices == 1 and pivots_of(setup) > 1}
    return (["1"] if kind == "settled" else []) if fits.get(kind, len(steps) > 2) else None
