"""Predict mode: what a student is asked before each phase of a pivot step, and why each answer is what it is."""

from __future__ import annotations

import numpy as np

from ssg_core.algorithms.pivot import PivotStep
from ssg_core.algorithms.rules import Bland
from ssg_core.games.arena import MAX, is_player
from ssg_core.orders.theta import PairOrder

from ..pictures.names import Names
from ..pictures.words import apart, joined, ordinal, resolved
from .explain import constraint, forced, holding, pair_text
from .frame import Phase, Question

__all__ = ["Questions"]


class Questions:
    """If the forcing sets are `folded`, their nodes are not there to click."""

    def __init__(self, names: Names, theta: PairOrder, step: PivotStep, folded: bool) -> None:
        self.names, self.theta, self.step, self.solved, self.folded = names, theta, step, step.solved, folded
        self.game, self.ids = names.game, step.solved.canonical.ids

    def name(self, r: int) -> str:
        return self.names(int(self.solved.canonical.random[r]))

    def control(self, r: int) -> str:
        return self.names.control(int(self.solved.canonical.random[r]))

    def ask(self, phases: list[Phase]) -> None:
        phases[0].question = self.forcing_set()
        phases[2].question = self.constrained()
        if self.step.chosen is not None:
            phases[3].question = self.pivot(self.step.chosen) if isinstance(self.step.rule, Bland) else None
            phases[4].question = self.landing(self.step.chosen)

    def of_columns(self, prompt: str, answer: list[int], why: dict[int, str], many: bool = False) -> Question:
        """A question whose choices are the columns. A click on a random node or on its control node counts."""
        ids, order = self.ids, self.solved.order
        choices = {ids[r]: resolved(self.name(r), False) for r in order}
        return Question(prompt, choices, [ids[r] for r in answer], {ids[r]: why[r] for r in order}, many)

    def forcing_set(self) -> Question | None:
        forcing, names, arena = self.solved.forcing, self.names, self.game.arena
        players = np.flatnonzero(is_player(arena.kind))
        if not len(players):
            return None
        if self.folded:
            node = int(players[self.step.number * 7 % len(players)])
            leads = [f"{names(to)} (on to {self.name(forcing.owner[to])})" for to in arena.successors(node)[:9]]
            prompt = (
                f"{'MAX' if arena.kind[node] == MAX else 'MIN'} at {names(node)} can go to {joined(leads, 9)}. "
                "Click the random node whose forcing set it joins."
            )
            why = dict.fromkeys(forcing.order, forced(names, forcing, node))
            return self.of_columns(prompt, [int(forcing.owner[node])], why)
        members = forcing.members()
        r = next(r for r in reversed(forcing.order) if members[r])
        ids = self.game.ids
        return Question(
            f"Click every player node in the forcing set of {self.name(r)}: those from which MAX can force "
            "the play there, and to nothing later in t.",
            {ids[node]: resolved(names(node), False) for node in players.tolist()},
            [ids[node] for node in members[r]],
            {ids[node]: forced(names, forcing, node) for node in players.tolist()},
            many=True,
        )

    def constrained(self) -> Question:
        why = {r: constraint(self.names, self.solved, r) for r in self.solved.order}
        prompt = "Click every constrained control node: one worth less than its random node. There may be none."
        return self.of_columns(prompt, list(self.solved.constrained), why, many=True)

    def pivot(self, pivot: int) -> Question:
        solved = self.solved
        first = holding(self.theta, solved, pivot)[-1][0] + 1
        why = {
            r: f"{constraint(self.names, solved, r)} Only a constrained node can be the pivot." for r in solved.order
        }
        for r in solved.constrained:
            place, pair = holding(self.theta, solved, r)[-1]
            held = f"the {ordinal(place + 1)} pair, {pair_text(self.names, solved, pair)}"
            why[r] = f"{self.control(r)} keeps an arc in its interval until {held}"
            why[r] += "." if r == pivot else f", but {self.control(pivot)} is cut off by the {ordinal(first)} already."
        prompt = (
            "Click the pivot: the constrained node that first loses all its arcs to the rest of its interval, along Θ."
        )
        return self.of_columns(prompt, [pivot], why)

    def landing(self, pivot: int) -> Question:
        solved = self.solved
        interval, why = solved.interval_of[pivot], {}
        for r in solved.order:
            own, shared = apart(solved.control_value(r), solved.control_value(pivot))
            if r == interval[-1]:
                why[r] = f"{self.control(r)} is the last control node worth {shared}, so the interval ends there."
            elif r in interval:
                why[r] = f"The interval of value {shared} goes on past {self.control(r)}."
            else:
                why[r] = f"{self.control(r)} is worth {own}, so it is outside the pivot's interval of value {shared}."
        return self.of_columns(f"Click the node that {self.name(pivot)} lands just after.", [interval[-1]], why)
