"""The frames of the algorithms that sort or enumerate orders: Gimbert–Horn's two, and Dai–Ge's."""

from __future__ import annotations

import numpy as np

from ssg_core.algorithms.dai_ge import DaiGe, DaiGeStep, worth
from ssg_core.algorithms.gimbert_horn import GimbertHorn, OrderStep
from ssg_core.games.arena import MAX
from ssg_core.orders.forcing import forcing_sets

from ..pictures.words import apart, joined, number
from .explain import constraint
from .frame import Check, Frame, Phase, Table, View
from .ordered import OrderFramer

__all__ = ["DaiGeFramer", "EnumerationFramer", "GimbertHornFramer"]


class GimbertHornFramer(OrderFramer[GimbertHorn, OrderStep]):
    """An order's forcing strategy, its values, and the order that they sort into."""

    code = (
        "repeat:",
        "   σ ← MAX's forcing strategy for t",
        "   evaluate σ against MIN's best reply in G",
        "   if MAX has no better arc: stop",
        "   sort the random nodes by value into a new t",
    )
    legend = ("strategy", "gain", "goal")
    move = "sort"
    played = "MAX keeps his forcing strategy, and MIN answers it as well as she can in G."
    onward = "Sorted by these values, with ties towards the sinks, t becomes"

    def frame(self, step: OrderStep, before: OrderStep | None, view: View) -> Frame:
        forcing, names = step.forcing, self.names
        values = joined((f"{self.name(r)} {number(step.value(self.random[r]))}" for r in forcing.order), 4)
        phases = [
            Phase("forcing sets", 1, f"t = {self.order_text(forcing.order)}. {self.sets_text(forcing)}"),
            Phase("values", 2, f"{self.played} The random nodes are then worth: {values}."),
        ]
        following = None
        if step.following is None:
            summary = (
                f"The strategies of the order {self.order_text(forcing.order)} are optimal: with the values "
                "that they give, neither player has a better arc anywhere."
            )
            phases.append(Phase("test", 3, summary))
        else:
            node, to = next(iter(step.gains.items()))
            better, now = apart(step.value(to), step.value(node))
            player = "MAX" if self.game.arena.kind[node] == MAX else "MIN"
            gain = f"trades {now} for {better}" if step.value(to) != step.value(node) else "makes the play endless"
            test = f"{player} can do better at {names(node)}: the arc to {names(to)} {gain}."
            onward = f"{self.onward} {self.order_text(step.following)}."
            phases += [Phase("test", 3, test), Phase("next order", 4, onward)]
            summary, following = f"{test} {onward}", forcing_sets(self.canonical, step.following)
        replies = np.flatnonzero(step.reply.choice != forcing.choice).tolist()
        bands = self.bands(
            forcing,
            view,
            value=step.value,
            span=(0, 2),
            values=(1, 2),
            choosing=(2, 2),
            gains=step.gains,
            moves={node: int(step.reply.choice[node]) for node in replies},
        )
        members = self.members(forcing)
        rows = [[self.name(r), members[r][0] or "–", number(step.value(self.random[r]), 25, 4)] for r in forcing.order]
        table = Table(["t", "forcing set", "value"], rows, step.order, [0, 0, 1])
        if before is not None:
            table.mark_changes(
                *(
                    [(r, sets[r][1], s.value(self.random[r])) for r in forcing.order]
                    for s, sets in ((step, members), (before, self.members(before.forcing)))
                )
            )
        pictures = self.draw(bands, view, following)
        return Frame(phases, 2, summary, table=table, checks=self.checks(step, before), **pictures._asdict())

    def checks(self, step: OrderStep, before: OrderStep | None) -> list[Check]:
        if before is None:
            return []
        holds = all(step.value(node) >= before.value(node) for node in self.random)
        return [Check("Sorting lowered the value of no random node.", holds)]


class EnumerationFramer(GimbertHornFramer):
    """One order after another, each with the arc that refutes it."""

    code = (
        "for each order t of the random nodes:",
        "   σ, τ ← the forcing strategies for t",
        "   evaluate σ against τ in G",
        "   if neither player has a better arc: stop",
        "   go on to the next order",
    )
    move = "rejected order"
    played = "Both players keep their forcing strategies."
    onward = "So try the next order in the list,"

    def checks(self, step: OrderStep, before: OrderStep | None) -> list[Check]:
        return []


class DaiGeFramer(OrderFramer[DaiGe, DaiGeStep]):
    """G[t] for the best of the samples, and for each order that sorting gives."""

    code = (
        "solve G[t] for about √(k!) random orders t",
        "t ← the one with the highest values",
        "while a control node of G[t] is constrained:",
        "   sort the random nodes by value into a new t",
    )
    legend = ("strategy", "slide", "interval", "constrained", "goal")
    tools = ("graph", "arcs")

    def frame(self, step: DaiGeStep, before: DaiGeStep | None, view: View) -> Frame:
        solved, order, following = step.solved, self.order_text(step.solved.order), None
        if step.best is not None:
            own, best = apart(worth(solved), worth(step.best))
            rank = "That is the best so far." if step.best is solved else f"The best so far has {best}."
            text = (
                f"Sample {step.number + 1} of {self.run.samples:,} is {order}. Its control values sum to {own}. {rank}"
            )
            phases = [Phase("sample", 0, text)]
        else:
            lead = f"Start from the best sample, {order}. " if step.number == self.run.samples else ""
            if step.following is None:
                text = (
                    f"{lead}The order is optimal: no control node is constrained, so G[t] has the values of the game."
                )
                phases = [Phase("test", 2, text)]
            else:
                test = lead + constraint(self.names, solved, solved.constrained[0])
                onward = f"Sorted by the random nodes' values, t becomes {self.order_text(step.following)}."
                phases = [Phase("test", 1 if lead else 2, test), Phase("sort", 3, onward)]
                text, following = f"{test} {onward}", forcing_sets(self.canonical, step.following)
        earlier = before.solved if before and before.best is None else None
        return Frame(
            phases,
            0,
            text,
            table=self.controlled_table(solved, earlier, []),
            checks=self.controlled_checks(solved, earlier, "sort"),
            **self.draw(self.controlled(solved, view, span=(0, 0)), view, following)._asdict(),
        )
