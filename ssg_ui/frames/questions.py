"""Predict mode: what a student is asked before each phase of a pivot step, and why each answer is what it is."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ssg_core.algorithms.pivot import PivotStep
from ssg_core.games.arena import MAX, MIN

from ..pictures.columns import control_id, is_folded
from ..pictures.words import apart, joined
from .explain import constraint, forced
from .frame import Phase, Question

if TYPE_CHECKING:
    from .pivot import PivotFramer

__all__ = ["Questions"]


class Questions:
    def __init__(self, framer: PivotFramer, step: PivotStep) -> None:
        self.framer, self.step, self.solved = framer, step, step.solved
        self.ids = framer.canonical.ids

    def ask(self, phases: list[Phase]) -> None:
        phases[0].question = self.forcing_set()
        phases[2].question = self.constrained()
        if self.step.chosen is not None:
            phases[3].question = self.pivot(self.step.chosen)
            phases[4].question = self.landing(self.step.chosen)

    def of_columns(self, prompt: str, answer: list[int], why: dict[int, str], many: bool = False) -> Question:
        """A question whose choices are the columns. A click on a random node or on its control node counts."""
        ids, order = self.ids, self.solved.order
        choices = {ids[r]: self.framer.name(r) for r in order}
        aliases = {control_id(ids[r]): ids[r] for r in order}
        return Question(prompt, choices, [ids[r] for r in answer], {ids[r]: why[r] for r in order}, many, aliases)

    def forcing_set(self) -> Question | None:
        framer, forcing = self.framer, self.solved.forcing
        names, arena = framer.names, framer.game.arena
        players = np.flatnonzero(arena.kind <= MIN)
        if not len(players):
            return None
        if is_folded(forcing):
            node = int(players[self.step.number * 7 % len(players)])
            leads = [f"{names(to)} (on to {framer.name(forcing.owner[to])})" for to in arena.successors(node)[:9]]
            prompt = (
                f"{'MAX' if arena.kind[node] == MAX else 'MIN'} at {names(node)} can go to {joined(leads, 9)}. "
                "Click the random node whose forcing set it joins."
            )
            why = dict.fromkeys(forcing.order, forced(names, forcing, node))
            return self.of_columns(prompt, [int(forcing.owner[node])], why)
        members = forcing.members()
        r = next(r for r in reversed(forcing.order) if members[r])
        ids = framer.game.ids
        return Question(
            f"Click every player node in the forcing set of {framer.name(r)}: those from which MAX can force "
            "the play there, and to nothing later in t.",
            {ids[node]: names(node) for node in players.tolist()},
            [ids[node] for node in members[r]],
            {ids[node]: forced(names, forcing, node) for node in players.tolist()},
            many=True,
        )

    def constrained(self) -> Question:
        why = {r: constraint(self.framer.names, self.solved, r) for r in self.solved.order}
        prompt = "Click every constrained control node: one worth less than its random node. There may be none."
        return self.of_columns(prompt, list(self.solved.constrained), why, many=True)

    def pivot(self, pivot: int) -> Question:
        framer, solved = self.framer, self.solved
        first = framer.holding(solved, pivot)[-1][0] + 1
        why = {
            r: f"{constraint(framer.names, solved, r)} Only a constrained node can be the pivot." for r in solved.order
        }
        for r in solved.constrained:
            place, pair = framer.holding(solved, r)[-1]
            why[r] = (
                f"{framer.control(r)} keeps an arc in its interval until pair #{place + 1}, {framer.pair_text(pair)}"
            )
            why[r] += "." if r == pivot else f", but {framer.control(pivot)} is cut off by #{first} already."
        prompt = (
            "Click the pivot: the constrained node that first loses all its arcs to the rest of its interval, along Θ."
        )
        return self.of_columns(prompt, [pivot], why)

    def landing(self, pivot: int) -> Question:
        framer, solved = self.framer, self.solved
        interval, why = solved.interval_of[pivot], {}
        for r in solved.order:
            own, shared = apart(solved.control_value(r), solved.control_value(pivot))
            if r == interval[-1]:
                why[r] = f"{framer.control(r)} is the last control node worth {shared}, so the interval ends there."
            elif r in interval:
                why[r] = f"The interval of value {shared} goes on past {framer.control(r)}."
            else:
                why[r] = f"{framer.control(r)} is worth {own}, so it is outside the pivot's interval of value {shared}."
        return self.of_columns(f"Click the node that {framer.name(pivot)} lands just after.", [interval[-1]], why)
