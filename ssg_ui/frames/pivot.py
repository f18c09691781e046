"""The frames of Algorithm 4."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import Any, ClassVar

from flint import fmpq

from ssg_core.algorithms import Run, begin
from ssg_core.algorithms.pivot import Pivot, PivotStep
from ssg_core.algorithms.rules import Bland, ByHand, NamedRule
from ssg_core.orders.forcing import Forcing
from ssg_core.orders.g_t import Controlled
from ssg_core.orders.settled_pairs import LARGEST_K, SettledPairs
from ssg_core.orders.theta import Pair

from ..pictures.bands import Bands
from ..pictures.ids import pair_id
from ..pictures.scene import NEVER, Span
from ..pictures.words import counted, joined, number, ordinal, resolved
from .explain import constraint, holding, pair_text
from .frame import Frame, Phase, Strip, View
from .ordered import OrderFramer, Pictures
from .pairs import explain_pairs, triangle
from .questions import Questions

__all__ = ["PivotFramer", "beside_bland"]

_BUILD, _SETS, _VALUES, _INTERVALS, _CUT, _MOVE = range(6)
# Each with its line of the pseudo-code.
_PHASES = {"build G[t]": 1, "forcing sets": 2, "values": 2, "intervals": 3, "cut along Θ": 4, "pivot": 5}
_MOST_CHIPS, _STRIP_LETTERS = 6, 116
_MOST_COMPARED = 2_000


def beside_bland(run: Run[Any]) -> str:
    """How long Bland's rule takes from the same order and Θ, if this run chose its pivots otherwise."""
    if not isinstance(run, Pivot) or run.follows_bland:
        return ""
    start = run.start()
    steps = begin(run.game, run.name, {key: start[key] for key in ("order", "theta")}).steps()
    pivots = sum(not step.last for step in islice(steps, _MOST_COMPARED))
    return f"From the same start, Bland's rule takes {pivots:,}{' or more' if pivots == _MOST_COMPARED else ''}."


class PivotFramer(OrderFramer[Pivot, PivotStep]):
    """Unfolds a step as G[t], the forcing sets, the values, the intervals, the choice and the pivot."""

    code: tuple[str, ...] = (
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

    def __init__(self, run: Pivot, history: Callable[[int], PivotStep]) -> None:
        super().__init__(run, history)
        if isinstance(run, Pivot) and not isinstance(run.rule, Bland):
            self.code = ("start from an order t", *self.code[1:4], "   choose the pivot by the rule", self.code[5])

    @property
    def title(self) -> str:
        rule = self.run.rule if isinstance(self.run, Pivot) else None
        return (
            f"Pivot rule: {rule.title}" if isinstance(rule, NamedRule) and rule.name != Bland.name else self.run.title
        )

    def reach(self, goal: list[fmpq]) -> tuple[fmpq, fmpq]:
        """Values only rise, so the stairs need no room under their first tread or over their last."""
        low, high = super().reach(goal)
        if not goal:
            return low, high
        solved = self.history(0).solved
        first = solved.control_value(solved.order[0])
        return max(min(first, max(goal) - (high - low) / 10), low), max(goal)

    def frame(self, step: PivotStep, before: PivotStep | None, view: View) -> Frame:
        solved, yours = step.solved, view.free and not step.last and not isinstance(step.rule, ByHand)
        pivot, following = None if yours else step.chosen, None if view.brief or yours else self.following(step)
        along_theta = isinstance(step.rule, Bland) and not view.free
        phases = self.phases(step, pivot, following, view.brief)
        whole = min(_CUT, len(phases) - 1)
        if yours:
            summary = f"Your turn: pivot on a node with a red !.\n{self.intervals_text(solved)}"
        elif pivot is None:
            summary = "The first guess happens to be right, so no pivot is needed. " if step.number == 0 else ""
            summary += self.intervals_text(solved)
            if made := len(self.run.by_hand.pivots):
                taken = f"That took {counted(step.number, 'pivot')}, {'all' if made == step.number else made} by hand."
                summary = f"{taken} {beside_bland(self.run)}\n{summary}"
        else:
            guess = "We guessed" if step.number else "By the order of the columns we guess"
            summary = self.summary(step, pivot, guess)
        bands = self.controlled(
            solved,
            view,
            span=(whole, whole) if view.brief else (_BUILD, _CUT),
            sets=(_SETS, _MOVE),
            values=(_VALUES, _CUT),
            intervals=(_INTERVALS, _CUT),
            choosing=(_CUT, _CUT),
            pivot=pivot,
            labelled=self.cuts(solved, pivot) if along_theta else {},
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
            strip=self.strip(solved, pivot, view.predict) if along_theta else None,
            checks=self.controlled_checks(solved, earlier, "pivot"),
            **pictures._asdict(),
        )

    def phases(self, step: PivotStep, pivot: int | None, following: Forcing | None, brief: bool) -> list[Phase]:
        """A brief frame tells only its summary."""
        solved, texts = step.solved, [""] * len(_PHASES)
        if not brief:
            texts = [self.build_text(solved), self.sets_text(solved.forcing)]
            texts += [self.values_text(solved), self.intervals_text(solved)]
        if pivot is not None and following is not None:
            texts += [
                self.cut_text(solved, pivot) if isinstance(step.rule, Bland) else step.why(self.name, number),
                self.move_text(solved, pivot, following),
            ]
        phases = [Phase(name, line, text) for (name, line), text in zip(_PHASES.items(), texts, strict=False)]
        if pivot is not None and not isinstance(step.rule, Bland):
            phases[_CUT].name = "choose"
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

    def summary(self, step: PivotStep, pivot: int, guess: str) -> str:
        """First in everyday words, and then in the paper's."""
        solved, name = step.solved, self.name(pivot)
        if len(solved.constrained) == 1:
            why = f"It is the only one, so {name} is the pivot."
        elif isinstance(step.rule, Bland):
            why = f"Θ picks it among {len(solved.constrained)}, so {name} is the pivot."
        else:
            why = step.why(self.name, number)
        return (
            f"{guess} that {name} is worth no more than {self.name(solved.slide(pivot))}, but it is worth more. "
            f"So {name} moves up, past {self.name(solved.interval_of[pivot][-1])}.\n"
            f"{constraint(self.names, solved, pivot)} {why}"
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

    def strip(self, solved: Controlled, pivot: int | None, secret: bool) -> Strip:
        """Θ, or as much of it as bears on this step. Which pairs cut a node off is a `secret` from one who predicts."""
        theta, pairs = self.run.theta, self.run.theta.pairs
        decisive = -1 if pivot is None else theta.cut_off_at(pivot, solved.interval_of[pivot])
        places, title = list(range(len(pairs))), "Θ"
        if len(pairs) > _MOST_CHIPS and pivot is None:
            places, title = places[:4], f"Θ has {len(pairs):,} pairs, and begins:"
        elif len(pairs) > _MOST_CHIPS and secret:
            places = sorted(place for r in solved.constrained for place, _ in holding(theta, solved, r))[:40]
            title = "Θ, within the intervals:"
        elif len(pairs) > _MOST_CHIPS:
            places = sorted(theta.cut_off_at(r, solved.interval_of[r]) for r in solved.constrained)
            title = "Θ cuts a node off at:"
        chips: list[tuple[str, str, str | None]] = []
        letters = len(title)
        for place in places:
            text = f"{ordinal(place + 1)} {pair_text(self.names, solved, pairs[place], 12)}"
            letters += len(resolved(text, False)) + 2
            if chips and letters > _STRIP_LETTERS and title != "Θ" and not secret:
                chips.append((f"and {len(places) - len(chips):,} more", "", None))
                break
            state = "decisive" if place == decisive else "cut" if place < decisive else ""
            chips.append((text, state, pair_id(*solved.canonical.named(pairs[place]))))
        return Strip(title, chips, _CUT)
