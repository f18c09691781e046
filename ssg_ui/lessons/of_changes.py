"""Tasks that the solver judges on the student's own change: of a probability, or of the starting order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import permutations

from flint import fmpq

import ssg_core as ssg
from ssg_core.base import rationals
from ssg_core.base.errors import GameError, quoted
from ssg_core.games.arena import MAX, RANDOM, is_player
from ssg_core.games.game import Game
from ssg_core.solving.solution import Solution

from ..pictures.names import Names
from ..pictures.words import apart, counted, number
from ..player.setup import Setup
from ..what_if.change import changed_moves, exact_values
from ..what_if.numbers import Number
from .lesson import Lesson, Quiz

__all__ = ["change_move", "change_value", "order", "pivots_of", "probabilities"]

_LARGEST_K_TRIED = 5


def probabilities(game: Game) -> Iterator[Number]:
    """Those that can change."""
    for node in game.arena.nodes(RANDOM).tolist():
        if len(heads := game.arena.successors(node)) > 1:
            yield from (Number(game.ids[node], game.ids[to]) for to in heads)


def change_move(lesson: Lesson, name: str) -> Quiz:
    game = lesson.setup.game
    names, node, old = Names(game), game.find(name), ssg.solve(game)
    if not is_player(game.arena.kind[node]):
        raise GameError(f"no player moves at {quoted(name)}.")
    player, was = "MAX" if game.arena.kind[node] == MAX else "MIN", int(old.choice[node])
    others = [to for to in game.arena.successors(node) if to != was]

    def test(new: Solution) -> tuple[bool, str]:
        values = exact_values(new)
        rival = (max if player == "MAX" else min)(others, key=values.__getitem__)
        own, other = apart(values[was], values[rival])
        right = node in changed_moves(old, new)
        verdict = f"now goes to {names(rival)}" if right else f"has no reason to leave {names(was)}"
        return right, f"{names(was)} is worth {own} and {names(rival)} is worth {other}, so {player} {verdict}."

    if not others or not any(test(new)[0] for new in _extremes(game)):
        raise GameError(f"no single probability changes the move at {quoted(name)}.")
    return _of_one_edit(lesson, test)


def change_value(lesson: Lesson, rest: str) -> Quiz:
    name, _, text = rest.rpartition(" ")
    game, wanted = lesson.setup.game, rationals.parse(text).value
    names, node = Names(game), game.find(name)
    reached = [exact_values(new)[node] for new in _extremes(game)]
    if not reached or not min(reached) <= wanted <= max(reached):
        raise GameError(f"no single probability makes {quoted(name)} worth {quoted(text)}.")

    def test(new: Solution) -> tuple[bool, str]:
        value = exact_values(new)[node]
        gap = "" if value == wanted else f", which is too {'high' if value > wanted else 'low'}"
        return value == wanted, f"{names(node)} is worth {apart(value, wanted)[0] if gap else number(value)}{gap}."

    return _of_one_edit(lesson, test)


def _extremes(game: Game) -> Iterator[Solution]:
    return (ssg.solve(each.set_in(game, fmpq(p))) for each in probabilities(game) for p in (0, 1))


def _of_one_edit(lesson: Lesson, test: Callable[[Solution], tuple[bool, str]]) -> Quiz:
    if lesson.picture != "edit" or lesson.before:
        raise GameError('a "change" is made in the picture "edit", with none before it.')
    game = lesson.setup.game

    def judge(setup: Setup) -> tuple[bool, str]:
        changed = [node for name, node in setup.game.nodes.items() if node != game.nodes[name]]
        if not changed:
            return False, "Click a probability in the picture, type another and press Enter."
        if len(changed) > 1 or changed[0].type != "random":
            return False, "Change one probability, and nothing else. Reset brings the game back."
        return test(ssg.solve(setup.game))

    return Quiz(judge)


def pivots_of(setup: Setup) -> int:
    """How many pivots the rule takes on its own."""
    return sum(not step.last for step in setup.with_start().begin().steps())


def order(lesson: Lesson, count: str) -> Quiz:
    if not count.isdecimal():
        raise GameError(f'"order" takes a number of pivots, not {quoted(count)}.')
    if lesson.picture != "free" or lesson.before or lesson.setup.algorithm != "pivot":
        raise GameError('an "order" is made for the algorithm "pivot" in the picture "free", with none before it.')
    columns, wanted = lesson.setup.begin().start()["order"], int(count)
    orders = (lesson.setup.with_start(order=list(each)) for each in permutations(columns))
    if len(columns) <= _LARGEST_K_TRIED and not any(pivots_of(each) == wanted for each in orders):
        raise GameError(f"no order takes {counted(wanted, 'pivot')} with this Θ.")

    def judge(setup: Setup) -> tuple[bool, str]:
        run, taken = setup.with_start().begin(), pivots_of(setup)
        moved = ", ".join(step.pivot for step in run.steps() if not step.last)
        path = f": on {moved}" if 0 < taken < 9 else ""
        return (
            taken == wanted,
            f"From [{', '.join(run.start()['order'])}] the rule takes {counted(taken, 'pivot')}{path}.",
        )

    return Quiz(judge)
