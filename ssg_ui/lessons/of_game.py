"""Questions about the game itself: who moves at a node, what it is worth, and where to go from it."""

from __future__ import annotations

from flint import fmpq

import ssg_core as ssg
from ssg_core.base.errors import GameError, quoted
from ssg_core.games.arena import MAX, RANDOM, SINK, is_player

from ..frames.explain import describe, equation
from ..pictures.names import Names
from ..pictures.words import joined, number
from ..what_if.change import exact_values
from .lesson import Lesson, Quiz

__all__ = ["move", "value", "who_moves"]

_WHO = {"MAX": "points up", "MIN": "points down", "chance": "is round", "nobody": "is square"}


def who_moves(lesson: Lesson, name: str) -> Quiz:
    game = lesson.setup.game
    names, node = Names(game), game.find(name)
    right = list(_WHO)[game.arena.kind[node]]

    def against(who: str) -> str:
        return f"A node where {who} moves {_WHO.get(who, 'looks otherwise')}, but {names(node)} {_WHO[right]}."

    return Quiz((right,), describe(names, node), choices=tuple(_WHO), against=against)


def value(lesson: Lesson, name: str) -> Quiz:
    game = lesson.setup.game
    names, node, values = Names(game), game.find(name), exact_values(ssg.solve(game))
    kind = game.arena.kind[node]

    def against(given: fmpq) -> str:
        if kind == SINK:
            return "A sink is worth its number."
        options = joined(f"{names(to)} is worth {number(values[to])}" for to in game.arena.successors(node))
        rule = "weighted mean" if kind == RANDOM else "highest" if kind == MAX else "lowest"
        return f"{options}. {number(given)} is not the {rule} of these."

    return Quiz(values[node], equation(names, node, values[node], values.__getitem__) + ".", against=against)


def move(lesson: Lesson, name: str) -> Quiz:
    game = lesson.setup.game
    names, node, values = Names(game), game.find(name), exact_values(ssg.solve(game))
    if not is_player(game.arena.kind[node]):
        raise GameError(f"no player moves at {quoted(name)}.")
    moves = {names(to): to for to in game.arena.successors(node)}
    better = "MAX can get more" if game.arena.kind[node] == MAX else "MIN can pay less"

    def against(choice: str) -> str:
        to = moves.get(choice, node)
        return f"{equation(names, to, values[to], values.__getitem__).rstrip('.')}. From {names(node)}, {better}."

    right = tuple(choice for choice, to in moves.items() if values[to] == values[node])
    why = equation(names, node, values[node], values.__getitem__) + "."
    return Quiz(right, why, choices=tuple(moves), against=against)
