"""Algorithm 4: Bland's rule on orders of the random nodes.

`pivot_steps` is `run` of `examples/plain_pivot.py`. Where that solves each G[t] from nothing, this hands the
solved one on: a pivot changes only the forcing sets that it passes, and few of MIN's slides.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any, ClassVar

from flint import fmpq

from ..base.errors import Fault, GameError, listed, quoted
from ..games.arena import RANDOM
from ..games.game import Game
from ..orders.g_t import Controlled, solve_controlled
from .controlled import ControlledRun, ControlledStep
from .rules import Bland, ByHand, FunctionRule, Random, Rule, Spelling, rule_named
from .start import Start

__all__ = ["Pivot", "PivotStep", "pivot_steps"]


def pivot_steps(solved: Controlled, rule_at: Callable[[int], Rule], since: int = 0) -> Iterator[PivotStep]:
    """Algorithm 4: pivot on the constrained node that the step's rule chooses, until none is left."""
    for number in count(since):
        step, rule = ControlledStep(number=number, solved=solved), rule_at(number)
        pivot, bits = (None, 0) if step.last else (rule.choose(step), rule.bits(step))
        yield PivotStep(number=number, solved=solved, chosen=pivot, rule=rule, systems=solved.systems, bits=bits)
        if pivot is None:
            return
        solved = solved.after_pivot(pivot)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class PivotStep(ControlledStep):
    """G[t], and the pivot that `rule` has `chosen` in it."""

    chosen: int | None
    rule: Rule

    @property
    def pivot(self) -> str | None:
        """The node that moves, or None at the last step."""
        return None if self.chosen is None else self.solved.canonical.ids[self.chosen]

    @property
    def chosen_by(self) -> str | None:
        """The name of the rule, "hand" for one of the start's `pivots`, or "function". None at the last step."""
        return None if self.chosen is None else self.rule.name

    def why(self, name: Callable[[int], str] | None = None, number: Callable[[fmpq], str] = str) -> str:
        """The rule's reason for this pivot, in a sentence.

        Args:
            name: How to write a random node, given its place among the game's random nodes. By default, as its id.
            number: How to write a value.

        >>> next(ssg.trace(ssg.sample("figure-2"), rule="first")).why()
        'r3 is the leftmost constrained node, so it is the pivot.'
        """
        if self.chosen is None:
            return "No control node is constrained, so there is no pivot."
        spell = Spelling(name or self.solved.canonical.ids.__getitem__, number)
        return f"{self.rule.why(self.solved, self.chosen, spell)}, so it is the pivot."

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "pivot": self.pivot}


class Pivot(ControlledRun[PivotStep]):
    """The first steps take the pivots `by_hand`, if the start lists any, and the others follow `rule`."""

    name = "pivot"
    title = "Bland pivot (Algorithm 4)"
    start_keys: ClassVar[tuple[str, ...]] = ("order", "theta", "rule", "pivots", "seed")

    def __init__(self, game: Game, start: Start) -> None:
        super().__init__(game, start)
        self.theta, self.order = start.pair_order(self.canonical), start.order(self.canonical)
        rule = start.given.get("rule", Bland.name)
        self.rule: Rule = FunctionRule(rule) if callable(rule) else rule_named(rule)(self.theta, start.seed)
        self.bits = start.bits if isinstance(self.rule, Bland) else 0
        self.by_hand = ByHand(start.pivots(self.canonical))
        if self.by_hand.pivots:
            self._check_pivots()

    @property
    def follows_bland(self) -> bool:
        """Whether Θ chooses every pivot, which is what the paper's bound on the mean needs."""
        return isinstance(self.rule, Bland) and not self.by_hand.pivots

    def rule_at(self, number: int) -> Rule:
        """The rule that chooses the pivot of that step."""
        return self.by_hand if number < len(self.by_hand.pivots) else self.rule

    def steps(self, since: PivotStep | None = None) -> Iterator[PivotStep]:
        if since is None:
            yield from pivot_steps(solve_controlled(self.equations, self.order), self.rule_at)
        else:
            yield from pivot_steps(since.solved, self.rule_at, since.number)

    def start(self) -> dict[str, Any]:
        named, rule, pivots = self.canonical.named, self.rule, self.by_hand.pivots
        start: dict[str, Any] = {"order": list(named(self.order)), "theta": [list(named(p)) for p in self.theta.pairs]}
        if isinstance(rule, FunctionRule):  # A file holds no code, so it gets the choices that the code makes.
            pivots = [step.chosen for step in self.steps() if step.chosen is not None]
        elif not isinstance(rule, Bland):
            start["rule"] = rule.name
        if isinstance(rule, Random):
            start["seed"] = rule.seed
        return start | {"pivots": list(named(pivots))} if pivots else start

    def _check_pivots(self) -> None:
        """A start is refused at once, and not in the middle of its run."""
        solved, named = solve_controlled(self.equations, self.order), self.canonical.named
        for number, r in enumerate(self.by_hand.pivots):
            if r not in solved.constrained:
                instead = f"Choose among {listed(named(solved.constrained))}." if solved.constrained else ""
                cause = f"{quoted(self.canonical.ids[r])} is not constrained at step {number}. "
                cause += instead or "The order is optimal there, so the run has ended."
                raise GameError(Fault(cause, '"pivots" of the start', code="start"))
            solved = solved.after_pivot(r)

    @classmethod
    def warning(cls, game: Game) -> str | None:
        k = game.count(RANDOM)
        if k <= 300:
            return None
        return f'The pivot algorithm suits few random nodes. With {k:,} it may run for hours; "auto" will not.'
