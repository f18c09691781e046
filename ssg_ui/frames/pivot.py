"""The frames of Algorithm 4."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar

from flint import fmpq

from ssg_core.algorithms.pivot import Pivot, PivotStep
from ssg_core.orders.forcing import Forcing
from ssg_core.orders.g_t import Controlled
from ssg_core.orders.settled_pairs import LARGEST_K, SettledPairs
from ssg_core.orders.theta import Pair

from ..pictures.bands import Bands
from ..pictures.ids import pair_id
from ..pictures.scene import NEVER, Span
from ..pictures.words import counted, joined, number, ordinal
from .explain import constraint, holding, pair_text
from .frame import Frame, Phase, Strip, View
from .ordered import OrderFramer, Pictures
from .pairs import explain_pairs, triangle
from .questions import Questions

__all__ = ["PivotFramer"]

_BUILD, _SETS, _VALUES, _INTERVALS, _CUT, _MOVE = range(6)
# Each with its line of the pseudo-code.
_PHASES = {"build G[t]": 1, "forcing sets": 2, "values": 2, "intervals": 3, "cut along Θ": 4, "pivot": 5}
_MOST_CHIPS = 6


class PivotFramer(OrderFramer[Pivot, PivotStep]):
    code = (
        "draw Θ, a random order on pairs",
        "repeat: build G[t]",
        "   find the forcing sets and the values",
        "   if no control node is constrained: stop",
        "   cut arcs along Θ to choose the pivot",
        "   move the pivot past its interval",
    )
    legend = ("strategy", "slide", "interval", "constrained", "goal")
    tools: ClassVar[tuple[str, ...]] = ("graph", "arcs", "predict", "free")
    pictures: ClassVar[tuple[str, ...]] = ("stairs", "game", "pairs")
    move = "pivot"
    settled: SettledPairs | None = None
    """Given by the player once the user has asked for them, as they take k(k−1) solves."""

    def reach(self, goal: list[fmpq]) -> tuple[fmpq, fmpq]:
        """Values only rise, so the stairs need no room under their first tread or over their last."""
        low, high = super().reach(goal)
        if not goal:
            return low, high
        solved = self.history(0).solved
        first = solved.control_value(solved.order[0])
        return max(min(first, max(goal) - (high - low) / 10), low), max(goal)

    def frame(self, step: PivotStep, before: PivotStep | None, view: View) -> Frame:
        solved, pivot, following = step.solved, step.chosen, None if view.brief else self.following(step)
        phases = self.phases(solved, pivot, following, view.brief)
        whole = min(_CUT, len(phases) - 1)
        if pivot is None:
            summary = "The first guess happens to be right, so no pivot is needed. " if step.number == 0 else ""
            summary += self.intervals_text(solved)
        else:
            guess = "We guessed" if step.number else "By the order of the columns we guess"
            summary = self.summary(solved, pivot, guess)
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
            Questions(self.names, self.run.theta, step, self.column_nodes.folds).ask(phases)
        # The arrow would give away where the pivot lands.
        pictures = self.draw(bands, view, following, NEVER if view.predict else bands.choosing)
        earlier = before.solved if before else None
        if view.settled:
            self.add_pairs(pictures, bands, earlier, view)
        since = [_BUILD, _SETS, _VALUES, _VALUES, _INTERVALS]
        return Frame(
            phases,
            whole,
            summary,
            table=self.controlled_table(solved, earlier, since, None if view.predict else pivot),
            strip=self.strip(solved, pivot, _CUT),
            checks=self.controlled_checks(solved, earlier, "pivot"),
            **pictures._asdict(),
        )

    def phases(self, solved: Controlled, pivot: int | None, following: Forcing | None, brief: bool) -> list[Phase]:
        """A brief frame tells only its summary."""
        texts = [""] * len(_PHASES)
        if not brief:
            texts = [self.build_text(solved), self.sets_text(solved.forcing)]
            texts += [self.values_text(solved), self.intervals_text(solved)]
        if pivot is not None and following is not None:
            texts += [self.cut_text(solved, pivot), self.move_text(solved, pivot, following)]
        phases = [Phase(name, line, text) for (name, line), text in zip(_PHASES.items(), texts, strict=False)]
        return phases[:_CUT] if pivot is None else phases

    def add_pairs(
        self,
        pictures: Pictures,
        bands: Bands,
        before: Controlled | None,
        view: View,
        fixed: Callable[[Pair], Span] | None = None,
    ) -> None:
        known = self.settled if view.settled else None
        if self.canonical.k <= LARGEST_K:
            scene = pictures.beside["pairs"] = triangle(bands, before, self.run.theta, known, fixed)
            if known and bands.solved and not view.brief:
                scene.about = explain_pairs(self.names, bands.solved, self.run.theta, known)

    def summary(self, solved: Controlled, pivot: int, guess: str) -> str:
        """First in everyday words, and then in the paper's."""
        name, others = self.name(pivot), len(solved.constrained) - 1
        why = f"Θ picks it among {others + 1}" if others else "It is the only one"
        return (
            f"{guess} that {name} is worth no more than {self.name(solved.slide(pivot))}, but it is worth more. "
            f"So {name} moves up, past {self.name(solved.interval_of[pivot][-1])}.\n"
            f"{constraint(self.names, solved, pivot)} {why}, so {name} is the pivot."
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
                f"Every dot lies on the stairs. The order {self.order_text(solved.order)} is optimal: no control "
                "node is constrained, so the values of G[t] are those of the game itself."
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
        pair = pair_text(self.names, solved, self.run.theta.pairs[place])
        return (
            f"Cut the arcs between control nodes in the order Θ. Its {ordinal(place + 1)} pair, "
            f"{pair}, takes the last arc that {self.control(pivot)} has "
            f"in its interval. It is the first constrained node to be cut off, so {self.name(pivot)} is the pivot."
        )

    def move_text(self, solved: Controlled, pivot: int, following: Forcing) -> str:
        changed = (following.owner != solved.forcing.owner).nonzero()[0]
        movers = joined(map(self.names, changed.tolist())) if len(changed) < 5 else counted(len(changed), "node")
        joins = f" {movers} change{'s' if len(changed) == 1 else ''} forcing set." if len(changed) else ""
        return (
            f"{self.name(pivot)} moves to just after {self.name(solved.interval_of[pivot][-1])}, the end of its "
            f"interval, so t becomes {self.order_text(following.order)}.{joins} No value will fall, and that of "
            f"{self.control(pivot)} will rise."
        )

    def cuts(self, solved: Controlled, pivot: int | None) -> dict[Pair, tuple[str, bool]]:
        """The pivot's arcs, which are cut, and in a small picture the arc that still holds each rival."""
        if pivot is None:
            return {}
        theta, dense = self.run.theta, self.column_nodes.dense
        rivals = [] if dense else [holding(theta, solved, r)[-1] for r in solved.constrained[:3] if r != pivot]
        own = holding(theta, solved, pivot)[-1 if dense else -3 :]
        labels = {pair: (ordinal(place + 1), False) for place, pair in rivals}
        return labels | {pair: (f"✂ {ordinal(place + 1)}", True) for place, pair in own}

    def strip(self, solved: Controlled, pivot: int | None, since: int) -> Strip:
        theta, pairs = self.run.theta, self.run.theta.pairs
        decisive = -1 if pivot is None else theta.cut_off_at(pivot, solved.interval_of[pivot])
        places, title = list(range(min(len(pairs), _MOST_CHIPS))), "Θ"
        if len(pairs) > _MOST_CHIPS and pivot is not None:
            places = sorted(theta.cut_off_at(r, solved.interval_of[r]) for r in solved.constrained)[:4]
            title = f"Of Θ's {len(pairs):,} pairs, these cut a node off:"
        elif len(pairs) > _MOST_CHIPS:
            places, title = places[:4], f"Θ has {len(pairs):,} pairs, and begins:"
        chips: list[tuple[str, str, str | None]] = [
            (
                f"{ordinal(place + 1)} {pair_text(self.names, solved, pairs[place])}",
                "decisive" if place == decisive else ("cut" if place < decisive else ""),
                pair_id(*solved.canonical.named(pairs[place])),
            )
            for place in places
        ]
        return Strip(title, chips, since)
