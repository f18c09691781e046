"""Algorithm 5: the recursive form of the pivot algorithm, on pretotal orders."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from ..orders.g_t import Controlled, solve_controlled
from ..orders.theta import Pair
from .calls import Call, Calls
from .pivot import Pivot, PivotStep
from .rules import Bland

__all__ = ["RecursivePivot", "RecursivePivotStep", "recursive_pivot_steps"]


def recursive_pivot_steps(
    solved: Controlled, rule: Bland, stack: list[Call[Pair]], since: int = 0
) -> Iterator[RecursivePivotStep]:
    """Algorithm 5. The pairs on `stack` are the pretotal order p, which the order t always extends."""
    theta = rule.theta
    for number in count(since):
        kept = len(stack)
        place = {r: i for i, r in enumerate(solved.order)}
        for i, j in reversed(theta.pairs[: len(theta.pairs) - kept]):
            stack.append(Call((i, j) if place[i] < place[j] else (j, i), number))
        calls = Calls.unwind(stack, kept, _Relaxation(solved).gains_without)
        failed = None if calls.failed is None else stack[calls.failed].fixed
        chosen = None if failed is None else failed[0]
        yield RecursivePivotStep(
            number=number, solved=solved, chosen=chosen, rule=rule, calls=calls, systems=solved.systems
        )
        if failed is None:
            return
        i, j = failed
        solved, stack = solved.after_pivot(i), calls.second_call((j, i), number + 1)


class _Relaxation:
    """G[p] while the calls return, each taking its pair out of p.

    t is optimal for p if each control value is the minimum over its random node and its
    successors in p. So count, for each control node, the arcs that attain its value.
    """

    def __init__(self, solved: Controlled) -> None:
        self.interval_of = solved.interval_of
        constrained = set(solved.constrained)
        self.attaining = {
            r: len(interval) - 1 - place + (r not in constrained)
            for interval in solved.intervals
            for place, r in enumerate(interval)
        }

    def gains_without(self, pair: Pair) -> bool:
        i, j = pair
        self.attaining[i] -= self.interval_of[i] is self.interval_of[j]
        return self.attaining[i] == 0


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class RecursivePivotStep(PivotStep):
    """A step of Algorithm 4, with the calls that are open at it."""

    calls: Calls[Pair]

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "calls": self.calls.to_dict(lambda pair: list(self.solved.canonical.named(pair)))}


class RecursivePivot(Pivot):
    """Each call fixes the last free pair of Θ. It visits the orders of `Pivot`."""

    name = "pivot-recursive"
    title = "Bland pivot, recursive (Algorithm 5)"
    start_keys = ("order", "theta")

    def steps(self, since: PivotStep | None = None) -> Iterator[PivotStep]:
        assert isinstance(self.rule, Bland)
        if isinstance(since, RecursivePivotStep):
            stack = list(since.calls.stack[: since.calls.kept])
            yield from recursive_pivot_steps(since.solved, self.rule, stack, since.number)
        else:
            yield from recursive_pivot_steps(solve_controlled(self.equations, self.order), self.rule, [])
