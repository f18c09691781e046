"""The frames of Algorithm 4."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import ClassVar

from ssg_core.algorithms.base import count_text
from ssg_core.algorithms.pivot import Pivot, PivotStep
from ssg_core.orders.forcing import Forcing
from ssg_core.orders.g_t import Controlled
from ssg_core.orders.theta import Pair

from ..pictures.bands import draw_bands
from ..pictures.columns import control_id, is_folded
from ..pictures.words import counted, joined, number
from .explain import constraint
from .frame import Frame, Phase, Strip, View
from .ordered import OrderFramer
from .questions import Questions

__all__ = ["PivotFramer"]

_BUILD, _SETS, _VALUES, _INTERVALS, _CUT, _MOVE = range(6)
_MOST_CHIPS = 10


class PivotFramer(OrderFramer[Pivot, PivotStep]):
    code = (
        "draw Θ, a random order on pairs",
        "repeat: build G[t]",
        "   find the forcing sets and the values",
        "   if no control node is constrained: stop",
        "   cut arcs along Θ to choose the pivot",
        "   move the pivot past its interval",
    )
    legend = ("max", "min", "random", "sink", "strategy", "slide", "interval", "constrained", "cut")
    tools: ClassVar[tuple[str, ...]] = ("graph", "arcs", "predict", "free")
    move = "pivot"

    def bounds(self) -> str:
        k = self.canonical.k
        worst, expected = count_text(math.lgamma(k + 1)), count_text(math.sqrt(2) * k)
        return f"With k = {k}: at worst k! = {worst}, and on average at most e^(√2·k) ≈ {expected}."

    def frame(self, step: PivotStep, before: PivotStep | None, view: View) -> Frame:
        solved, pivot, following = step.solved, step.chosen, self.following(step)
        phases = [
            Phase("build G[t]", 1, self.build_text(solved)),
            Phase("forcing sets", 2, self.sets_text(solved.forcing)),
            Phase("values", 2, self.values_text(solved)),
            Phase("intervals", 3, self.intervals_text(solved)),
        ]
        summary = phases[-1].text
        if pivot is not None and following is not None:
            phases.append(Phase("cut along Θ", 4, self.cut_text(solved, pivot)))
            phases.append(Phase("pivot", 5, self.move_text(solved, pivot, following)))
            others = len(solved.constrained) - 1
            why = f"Of the {others + 1} constrained nodes, Θ cuts it off first" if others else "It is the only one"
            lead = "The columns guess how the random nodes rank, worst first. " * (step.number == 0)
            summary = (
                f"{lead}{constraint(self.names, solved, pivot)} {why}, so {self.name(pivot)} is the pivot. "
                f"It moves to just after {self.name(solved.interval_of[pivot][-1])}."
            )
        whole = min(_CUT, len(phases) - 1)
        bands = self.controlled(
            solved,
            view,
            span=(whole, whole) if view.brief else (_BUILD, _CUT),
            sets=(_SETS, _MOVE),
            values=(_VALUES, _CUT),
            intervals=(_INTERVALS, _CUT),
            choosing=(_CUT, _CUT),
            pivot=pivot,
            labelled=self.cuts(solved, pivot),
        )
        if view.predict:
            Questions(self, step).ask(phases)
        if view.predict and not is_folded(solved.forcing):
            scene = self.picture(replace(bands, span=(_SETS, _CUT)), following)
            draw_bands(replace(bands, span=(_BUILD, _BUILD), secret_sets=True), scene)
        else:
            scene = self.picture(bands, None if view.brief else following)
        earlier = before.solved if before else None
        return Frame(
            phases,
            whole,
            summary,
            scene,
            self.controlled_table(solved, earlier, [_BUILD, _SETS, _VALUES, _VALUES, _INTERVALS]),
            self.strip(solved, pivot, _CUT),
            self.controlled_checks(solved, earlier, "pivot"),
            {shape: name for name in self.canonical.ids for shape in (name, control_id(name))},
        )

    def following(self, step: PivotStep) -> Forcing | None:
        if step.chosen is None:
            return None
        return step.solved.forcing.after_pivot(step.chosen, step.solved.interval_of[step.chosen][-1])

    def build_text(self, solved: Controlled) -> str:
        return (
            f"The order t = {self.order_text(solved.order)} guesses how the random nodes rank, from worst to "
            "best for MAX. In G[t] a control node guards each of them, and from it MIN may slide to any later "
            "one. If the guess is right, sliding gains her nothing."
        )

    def values_text(self, solved: Controlled) -> str:
        values = [f"{self.name(r)} = {number(solved.random_value(r))}".replace("= ≈", "≈ ") for r in solved.order]
        return (
            "With the forcing strategies fixed, only MIN at the control nodes has a choice left: she takes the "
            f"cheapest random node from there on. Solving that gives {joined(values, 4) or 'nothing to compute'}."
        )

    def intervals_text(self, solved: Controlled) -> str:
        if not solved.constrained:
            return (
                f"The order {self.order_text(solved.order)} is optimal: no control node is constrained. Each is "
                "worth as much as its random node, so sliding gains MIN nothing, and the values and forcing "
                "strategies of G[t] are those of the game itself."
            )
        first, *others = solved.constrained
        verb = "is" if len(others) == 1 else "are"
        also = f" {joined(map(self.control, others))} {verb} constrained too." if others else ""
        return (
            f"Control nodes of equal value form {counted(len(solved.intervals), 'interval')}. "
            f"{constraint(self.names, solved, first)}{also}"
        )

    def cut_text(self, solved: Controlled, pivot: int) -> str:
        place = self.run.theta.cut_off_at(pivot, solved.interval_of[pivot])
        return (
            f"Cut the arcs between control nodes in the order Θ. Pair number {place + 1}, "
            f"{self.pair_text(self.run.theta.pairs[place])}, takes the last arc that {self.control(pivot)} has "
            f"in its interval. It is the first constrained node to be cut off, so {self.name(pivot)} is the pivot."
        )

    def move_text(self, solved: Controlled, pivot: int, following: Forcing) -> str:
        changed = (following.owner != solved.forcing.owner).nonzero()[0]
        movers = joined(map(self.names, changed.tolist())) if len(changed) < 5 else counted(len(changed), "node")
        joins = f" {movers} change{'s' * (len(changed) == 1)} forcing set." if len(changed) else ""
        return (
            f"{self.name(pivot)} moves to just after {self.name(solved.interval_of[pivot][-1])}, the end of its "
            f"interval, so t becomes {self.order_text(following.order)}.{joins} No value will fall, and that of "
            f"{self.control(pivot)} will rise."
        )

    def pair_text(self, pair: Pair) -> str:
        return f"{{{self.name(pair[0])}, {self.name(pair[1])}}}"

    def holding(self, solved: Controlled, r: int) -> list[tuple[int, Pair]]:
        """The arcs from r to the rest of its interval, by their places in Θ."""
        interval, position = solved.interval_of[r], self.run.theta.position
        return sorted((position[r][s], (r, s)) for s in interval[interval.index(r) + 1 :])

    def cuts(self, solved: Controlled, pivot: int | None) -> dict[Pair, tuple[str, bool]]:
        """The pivot's arcs, which are cut, and in a small picture the arc that still holds each rival."""
        if pivot is None:
            return {}
        rivals = [] if self.wide else [self.holding(solved, r)[-1] for r in solved.constrained[:4] if r != pivot]
        own = self.holding(solved, pivot)[-1 if self.wide else -3 :]
        labels = {pair: (f"#{place + 1}", False) for place, pair in rivals}
        return labels | {pair: (f"✂ #{place + 1}", True) for place, pair in own}

    def strip(self, solved: Controlled, pivot: int | None, since: int) -> Strip:
        pairs = self.run.theta.pairs
        decisive = -1 if pivot is None else self.holding(solved, pivot)[-1][0]
        places, title = list(range(min(len(pairs), _MOST_CHIPS))), "Θ"
        if len(pairs) > _MOST_CHIPS and pivot is not None:
            places = sorted(self.holding(solved, r)[-1][0] for r in solved.constrained)[: _MOST_CHIPS - 3]
            title = f"Θ has {len(pairs):,} pairs. These cut a constrained node off:"
        elif len(pairs) > _MOST_CHIPS:
            places, title = places[:7], f"Θ has {len(pairs):,} pairs, and begins:"
        chips = [
            (
                f"#{place + 1} {self.pair_text(pairs[place])}",
                "decisive" if place == decisive else "cut" * (place < decisive),
            )
            for place in places
        ]
        return Strip(title, chips, since)
