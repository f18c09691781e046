"""Questions about a run of the pivot algorithm."""

from __future__ import annotations

import math
import re
from itertools import combinations

from flint import fmpq

from ssg_core.base.errors import GameError, quoted
from ssg_core.games.arena import MAX, RANDOM, is_player
from ssg_core.orders.settled_pairs import SettledPairs, Witness
from ssg_core.runs import ceilings_of

from ..frames.bounds import bounds_sentence
from ..frames.explain import constraint, control_lines, forced, holding, pair_text
from ..frames.pivot import PivotFramer
from ..pictures.names import Names
from ..pictures.words import apart, counted, joined, number, ordinal, rounded
from ..player.frame_source import FrameSource
from .lesson import Lesson, Quiz

__all__ = ["LessonStep", "ceiling", "control_value", "forcing_set", "pivot", "pivots", "settled"]


class LessonStep:
    """The lesson's step of the pivot algorithm. `columns` has the random nodes by name, from left to right."""

    def __init__(self, lesson: Lesson, number: int | None = None) -> None:
        source = FrameSource(lesson.setup.with_algorithm("pivot"))
        assert isinstance(source.framer, PivotFramer)
        self.framer, self.timeline, self.names = source.framer, source.timeline, Names(source.framer.game)
        self.step = self.timeline[lesson.step if number is None else number]
        self.solved, self.game = self.step.solved, self.framer.game
        self.columns = {self.name(r): r for r in self.solved.order}

    def name(self, r: int) -> str:
        return self.names(self.framer.random[r])

    def control(self, r: int) -> str:
        return self.names.control(self.framer.random[r])


def forcing_set(lesson: Lesson, name: str) -> Quiz:
    at = LessonStep(lesson)
    node, forcing, arena = at.game.find(name), at.solved.forcing, at.game.arena
    if not is_player(arena.kind[node]):
        raise GameError(f'"set" needs a player node, not {quoted(name)}.')
    player, end = ("MAX", "right") if arena.kind[node] == MAX else ("MIN", "left")
    leads = {to: at.name(forcing.owner[to]) for to in arena.successors(node)}
    ways = joined(goal if arena.kind[to] == RANDOM else f"{at.names(to)} (on to {goal})" for to, goal in leads.items())

    def against(choice: str) -> str:
        fault = f"can do better than {choice}, further {end}" if choice in leads.values() else f"cannot get to {choice}"
        return f"From {at.names(node)} the arcs lead to {ways}. So {player} {fault}."

    right = (at.name(forcing.owner[node]),)
    return Quiz(right, forced(at.names, forcing, node), choices=tuple(at.columns), against=against)


def control_value(lesson: Lesson, name: str) -> Quiz:
    at = LessonStep(lesson)
    node, solved = at.game.find(name), at.solved
    if at.game.arena.kind[node] != RANDOM:
        raise GameError(f'"control" needs a random node, not {quoted(name)}.')
    r = int(solved.forcing.owner[node])
    options = joined(f"{at.name(s)} ({number(solved.random_value(s))})" for s in solved.order[solved.order.index(r) :])

    def against(given: fmpq) -> str:
        fault = "She can pay less than" if given > solved.control_value(r) else "None is as low as"
        return f"At {at.control(r)}, MIN chooses among {options}. {fault} {number(given)}."

    return Quiz(solved.control_value(r), control_lines(at.names, solved, r)[1] + ".", against=against)


def pivot(lesson: Lesson, _: str) -> Quiz:
    at = LessonStep(lesson)
    solved, theta, chosen = at.solved, at.framer.run.theta, at.step.chosen
    if chosen is None:
        raise GameError(f"step {at.step.number} has no pivot.")
    if not at.framer.run.follows_bland:
        return Quiz((at.name(chosen),), at.step.why(at.name, number), choices=tuple(at.columns))
    places = sorted(place for r in solved.constrained for place, _ in holding(theta, solved, r))
    pairs = ", ".join(f"{ordinal(place + 1)} {pair_text(at.names, solved, theta.pairs[place])}" for place in places)
    facts = (f"Θ{'' if len(places) == len(theta.pairs) else ', within the intervals'}: {pairs}.",)

    def against(choice: str) -> str:
        if (r := at.columns.get(choice, chosen)) not in solved.constrained:
            return f"{constraint(at.names, solved, r)} Only a constrained node can be the pivot."
        place, pair = holding(theta, solved, r)[-1]
        held = f"the {ordinal(place + 1)} pair, {pair_text(at.names, solved, pair)}"
        return f"{at.control(r)} keeps an arc in its interval until {held}. Another node is cut off sooner."

    why = at.framer.cut_text(solved, chosen)
    return Quiz((at.name(chosen),), why, choices=tuple(at.columns), facts=facts, against=against)


def pivots(lesson: Lesson, _: str) -> Quiz:
    at = LessonStep(lesson)
    count = at.timeline[math.factorial(len(at.columns))].number

    def against(given: fmpq) -> str:
        if given.q != 1 or given < 0:
            return "Pivots are counted in whole numbers."
        step = at.timeline[min(int(given), count)]
        if step.last:
            return f"Nothing is constrained any more before pivot number {given}."
        order = at.framer.order_text(step.solved.order)
        return (
            f"After {counted(step.number, 'pivot')} t is {order}, and {constraint(at.names, step.solved, step.chosen)}"
        )

    # The bounds speak of Θ, which free play does not.
    formulas = "" if lesson.picture == "free" else _typeset(bounds_sentence(at.framer.run))
    return Quiz(fmpq(count), "After that no node is constrained.", formulas=formulas, against=against)


def settled(lesson: Lesson, step: str) -> Quiz:
    if step and not step.isdecimal():
        raise GameError(f'"settled" takes the number of a step, not {quoted(step)}.')
    at = LessonStep(lesson, int(step) if step else None)
    count = len(SettledPairs(list(ceilings_of(at.framer.run))).at(at.solved))
    total = math.comb(len(at.columns), 2)

    def against(given: fmpq) -> str:
        return f"Of the {total} pairs, {'more' if count > given else 'fewer'} are settled at step {at.step.number}."

    return Quiz(fmpq(count), f"No pivot will reverse these {count} of {total} again.", against=against)


def ceiling(lesson: Lesson, _: str) -> Quiz:
    """One pair that is settled, among up to two that are not."""
    at = LessonStep(lesson)
    known = SettledPairs(list(ceilings_of(at.framer.run)))
    found = [known.witness(at.solved, *pair) for pair in combinations(sorted(at.solved.order), 2)]
    clear = [each for each in found if each and rounded(each.value) != rounded(each.ceiling)]
    passed, ahead = ([each for each in clear if each.settled == wanted] for wanted in (True, False))
    if not passed or not ahead:
        raise GameError(
            f'"ceiling" needs a step with a settled pair and an open one, and step {at.step.number} is none.'
        )
    shown = {f"{at.name(w.later)} before {at.name(w.earlier)}": w for w in sorted([passed[-1], *ahead[:2]])}

    def compared(witness: Witness) -> str:
        value, most = apart(witness.value, witness.ceiling)
        return f"{at.control(witness.node)} is worth {value}, which is {'above' if witness.settled else 'below'} {most}"

    return Quiz(
        tuple(choice for choice, witness in shown.items() if witness.settled),
        f"{compared(passed[-1])}, and it never falls again.",
        choices=tuple(shown),
        facts=tuple(
            f"With {c}, the ceiling of {at.control(w.node)} is {rounded(w.ceiling)}." for c, w in shown.items()
        ),
        against=lambda choice: (
            f"{compared(shown[choice])}, so that ceiling rules nothing out." if choice in shown else ""
        ),
    )


def _typeset(sentence: str) -> str:
    return re.sub(r"\bk!", "$k!$", sentence.replace("e^(√2·k)", r"$e^{\sqrt{2}\,k}$"))
