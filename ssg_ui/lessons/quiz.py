"""A lesson's question, with the answer and its reason worked out by the solver."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import cache

from flint import fmpq

import ssg_core as ssg
from ssg_core.base import rationals
from ssg_core.base.errors import GameError, listed, quoted
from ssg_core.games.arena import MIN, RANDOM
from ssg_core.games.values import Values
from ssg_core.orders.settled_pairs import SettledPairs
from ssg_core.runs import ceilings_of

from ..frames.bounds import bounds_sentence
from ..frames.explain import control_lines, describe, equation, forced
from ..frames.pivot import PivotFramer
from ..pictures.names import Names
from ..player.viewer import Viewer
from .lesson import Lesson

__all__ = ["Quiz", "quiz_for"]

_OF_GAME, _OF_STEP = ("type", "value", "move"), ("set", "control", "pivot", "pivots", "settled")
_WHO = ("MAX", "MIN", "chance", "nobody")


@dataclass(frozen=True)
class Quiz:
    """The `right` answer is a number, or some of the `choices`. `formulas` is Markdown to follow it."""

    right: fmpq | tuple[str, ...]
    why: str
    hint: str
    choices: tuple[str, ...] = ()
    formulas: str = ""

    def judge(self, given: str) -> tuple[bool, str]:
        if not given.strip():
            return False, "Give an answer first."
        if isinstance(self.right, tuple):
            right = given in self.right
        else:
            try:
                written = rationals.parse(given)
            except GameError as error:
                return False, str(error)
            # Two decimals that are rounded correctly will do.
            right = abs(written.value - self.right) <= min(written.slack, fmpq(1, 200))
        return right, (f"Right. {self.why}" if right else f"Not yet. {self.hint}").strip()


@cache
def quiz_for(lesson: Lesson) -> Quiz:
    if lesson.choices:
        if lesson.answer not in lesson.choices:
            raise GameError(f"the answer {quoted(lesson.answer)} is not one of the choices.")
        return Quiz((lesson.answer,), "", lesson.hint, lesson.choices)
    kind, _, name = lesson.answer.partition(" ")
    if kind not in _OF_GAME + _OF_STEP:
        raise GameError(f"an answer without choices begins with one of {listed(_OF_GAME + _OF_STEP)}.")
    return _of_game(lesson, kind, name) if kind in _OF_GAME else _of_step(lesson, kind, name)


def _of_game(lesson: Lesson, kind: str, name: str) -> Quiz:
    game = lesson.setup.game
    names, node, values = Names(game), game.find(name), ssg.solve(game).numbers
    assert isinstance(values, Values)
    if kind == "type":
        return Quiz((_WHO[game.arena.kind[node]],), describe(names, node), lesson.hint, _WHO)
    why = equation(names, node, values[node], values.__getitem__) + "."
    if kind == "value":
        return Quiz(values[node], why, lesson.hint)
    if game.arena.kind[node] > MIN:
        raise GameError(f"no player moves at {quoted(name)}.")
    moves = game.arena.successors(node)
    return Quiz(
        tuple(names(to) for to in moves if values[to] == values[node]), why, lesson.hint, tuple(map(names, moves))
    )


def _of_step(lesson: Lesson, kind: str, name: str) -> Quiz:
    viewer = Viewer(lesson.setup.with_algorithm("pivot"))
    framer, step = viewer.framer, viewer.timeline[lesson.step]
    assert isinstance(framer, PivotFramer)
    solved, names, plain = step.solved, framer.names, Names(framer.game)
    columns = tuple(plain(framer.random[r]) for r in solved.order)
    if kind == "pivots":
        pivots = viewer.timeline[math.factorial(len(columns))].number
        return Quiz(fmpq(pivots), "", lesson.hint, formulas=_typeset(bounds_sentence(viewer.run)))
    if kind == "settled":
        if not name.isdecimal() and name:
            raise GameError(f'"settled" takes the number of a step, not {quoted(name)}.')
        step = viewer.timeline[int(name)] if name else step
        settled, k = len(SettledPairs(list(ceilings_of(viewer.run))).at(step.solved)), len(columns)
        return Quiz(fmpq(settled), f"No pivot will reverse these {settled} of {math.comb(k, 2)} again.", lesson.hint)
    if kind == "pivot":
        if step.last:
            raise GameError(f"step {step.number} has no pivot.")
        return Quiz((plain(framer.random[step.chosen]),), framer.cut_text(solved, step.chosen), lesson.hint, columns)
    node = framer.game.find(name)
    if framer.game.arena.kind[node] != (RANDOM if kind == "control" else min(framer.game.arena.kind[node], MIN)):
        raise GameError(f'"{kind}" needs a {"random" if kind == "control" else "player"} node, not {quoted(name)}.')
    r = int(solved.forcing.owner[node])
    if kind == "set":
        return Quiz((plain(framer.random[r]),), forced(names, solved.forcing, node), lesson.hint, columns)
    return Quiz(solved.control_value(r), control_lines(names, solved, r)[1] + ".", lesson.hint)


def _typeset(sentence: str) -> str:
    return re.sub(r"\bk!", "$k!$", sentence.replace("e^(√2·k)", r"$e^{\sqrt{2}\,k}$"))
