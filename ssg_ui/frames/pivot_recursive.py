"""The frames of Algorithm 5, whose picture is G[p]."""

from __future__ import annotations

from ssg_core.algorithms.pivot import PivotStep
from ssg_core.algorithms.pivot_recursive import RecursivePivotStep
from ssg_core.orders.theta import Pair

from ..pictures.scene import NEVER, Span
from ..pictures.words import apart
from .frame import Frame, Strip, View
from .pivot import PivotFramer
from .recursion import CHANGE, DEEPEST, TEST, CallPhases

__all__ = ["RecursivePivotFramer"]


class RecursivePivotFramer(PivotFramer):
    """Adds the calls, and the pairs that they have fixed."""

    code = (
        "solve(p, t):",
        "   if p is total: return t",
        "   (i, j) ← last free pair of Θ; t ← solve(p + (i, j), t)",
        "   if t is optimal for p: return t",
        "   t ← pivot on i",
        "   return solve(p + (j, i), t)",
    )
    tools = ("graph", "arcs", "calls")
    pictures = ("stairs", "game", "pairs", "calls")

    def frame(self, step: PivotStep, before: PivotStep | None, view: View) -> Frame:
        assert isinstance(step, RecursivePivotStep)
        solved, calls, following = step.solved, step.calls, self.following(step)
        told = CallPhases(calls, self.fixing, "the last free pair of Θ", self.passes)
        told.descend()
        deepest, total = len(told.phases), len(calls.stack)
        text = f"Every pair is fixed, so G[p] is G[t] for t = {self.order_text(solved.order)}. Solve it, and return t."
        told.add("solve G[t]", DEEPEST, text, total, total)
        told.ascend()
        labelled = {}
        if calls.failed is None or following is None:
            told.add("done", TEST, self.intervals_text(solved), 0, 0)
        else:
            i, j = calls.stack[calls.failed].fixed
            own, paid = apart(solved.random_value(i), solved.control_value(i))
            text = (
                f"Back in call {calls.failed}. Without the arc from {self.control(i)} to {self.control(j)}, MIN "
                f"has no way left to pay {paid} at {self.control(i)}, as {self.name(i)} is worth {own}. So t can be "
                f"improved: pivot on {self.name(i)}, and try again with {self.fixing((j, i))}."
            )
            told.add("test", TEST, text, calls.failed, calls.failed)
            told.add("pivot", CHANGE, self.move_text(solved, i, following), calls.failed, calls.failed)
            labelled[i, j] = "✂", True
        whole = len(told.phases) - 1 - (following is not None)

        def exists(pair: Pair) -> Span:
            depth = total - 1 - self.run.theta.position[pair[0]][pair[1]]
            phases = [phase for phase, held in enumerate(told.held) if held > depth]
            return (phases[0], phases[-1]) if phases else NEVER

        shown = (deepest, whole)
        bands = self.controlled(
            solved,
            view,
            span=(0, whole),
            values=shown,
            intervals=shown,
            choosing=(whole, whole),
            pivot=step.chosen,
            arcs=exists,
            labelled=labelled,
        )
        for phase, held in zip(told.phases, told.held, strict=True):
            pairs = [self.fixing(call.fixed) for call in calls.stack[max(held - 6, 0) : held]]
            chips: list[tuple[str, str, str | None]] = [
                (text, "", None) for text in ([f"{held - 6:,} more"] if held > 6 else []) + pairs
            ]
            phase.strip = Strip(f"p has {held:,} of the {total:,} pairs", chips)
        earlier = before.solved if before else None
        pictures = self.draw(bands, view, following, bands.choosing)
        self.add_pairs(pictures, bands, earlier, view, exists)
        pictures.beside["calls"] = told.tree(step.number, self.history, whole)
        return Frame(
            told.phases,
            whole,
            told.phases[whole].text,
            table=self.controlled_table(solved, earlier, [0, 0, deepest, deepest, deepest], step.chosen),
            checks=self.controlled_checks(solved, earlier, "pivot"),
            **pictures._asdict(),
        )

    def fixing(self, pair: Pair) -> str:
        return f"{self.name(pair[0])} < {self.name(pair[1])}"

    def passes(self, pair: Pair) -> str:
        i, j = map(self.control, pair)
        return f"Without the arc from {i} to {j}, {i} keeps its value, so t is the best order for this p too."
