"""Pivot rules. A rule chooses one of the constrained nodes, and says why in a sentence.

Any choice raises a value and lowers none, so every rule ends on the same values. Only the number of steps differs.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from flint import fmpq

from ..base.chance import Chance
from ..base.errors import GameError, did_you_mean, listed, quoted
from ..orders.g_t import Controlled
from ..orders.theta import PairOrder
from .controlled import ControlledStep

__all__ = ["RULES", "Bland", "ByHand", "FunctionRule", "NamedRule", "Rule", "RuleFunction", "Spelling", "rule_named"]

RuleFunction = Callable[[Any], str]
"""A user's rule: from a step to one of `step.constrained`."""


class Spelling(NamedTuple):
    """How a sentence writes a random node, given by its own number, and a value."""

    name: Callable[[int], str]
    number: Callable[[fmpq], str] = str


class Rule(ABC):
    """Random nodes go by their own numbers, as in an `Order`."""

    name: ClassVar[str]

    @abstractmethod
    def choose(self, step: ControlledStep) -> int:
        """The pivot of a step that has a constrained node. Asked again, it gives the same."""

    @abstractmethod
    def why(self, solved: Controlled, pivot: int, spell: Spelling) -> str:
        """The reason for the choice, as a clause that ", so r is the pivot" can follow."""

    def bits(self, step: ControlledStep) -> int:
        """The random bits that the choice uses."""
        return 0


@dataclass(frozen=True)
class NamedRule(Rule):
    """A rule of `RULES`. It may use the run's Θ or its seed, and `is_random` if it does."""

    title: ClassVar[str]
    is_random: ClassVar[bool] = False

    theta: PairOrder
    seed: int


class Bland(NamedRule):
    """The paper's rule: the first constrained node to be cut off, as the control arcs are cut along Θ."""

    name, title, is_random = "bland", "Bland's rule", True

    def choose(self, step: ControlledStep) -> int:
        pivot = self.theta.first_cut_off(step.solved.constrained, step.solved.intervals)
        assert pivot is not None
        return pivot

    def why(self, solved: Controlled, pivot: int, spell: Spelling) -> str:
        place = self.theta.cut_off_at(pivot, solved.interval_of[pivot])
        pair = ", ".join(map(spell.name, self.theta.pairs[place]))
        return (
            f"Of the constrained nodes, {spell.name(pivot)} is the first to lose all the arcs in its interval "
            f"as they are cut along Θ, at pair {place + 1:,}, {{{pair}}}"
        )


class First(NamedRule):
    """The constrained node that is lowest in the order."""

    name, title = "first", "Leftmost node"

    def choose(self, step: ControlledStep) -> int:
        return step.solved.constrained[0]

    def why(self, solved: Controlled, pivot: int, spell: Spelling) -> str:
        return f"{spell.name(pivot)} is the leftmost constrained node"


class Largest(NamedRule):
    """The node that is furthest above its control node, and the leftmost of those that tie."""

    name, title = "largest", "Largest gap"

    def choose(self, step: ControlledStep) -> int:
        return max(step.solved.constrained, key=step.solved.gap)

    def why(self, solved: Controlled, pivot: int, spell: Spelling) -> str:
        gap = solved.gap(pivot)
        ties = sum(solved.gap(r) == gap for r in solved.constrained)
        which = "the largest gap" if ties == 1 else f"the leftmost of {ties:,} equal largest gaps"
        return f"{spell.name(pivot)} is {spell.number(gap)} above its control node, which is {which}"


class Random(NamedRule):
    """A fresh uniform draw at each step."""

    name, title, is_random = "random", "Random node", True

    def choose(self, step: ControlledStep) -> int:
        return self._draw(step)[0]

    def bits(self, step: ControlledStep) -> int:
        return self._draw(step)[1]

    def why(self, solved: Controlled, pivot: int, spell: Spelling) -> str:
        return f"{spell.name(pivot)} was drawn at random from the constrained nodes"

    def _draw(self, step: ControlledStep) -> tuple[int, int]:
        chance = Chance(self.seed, f"pivot {step.number}")  # A stream for each step, so that a run can resume.
        return chance.pick(step.solved.constrained), chance.used


RULES: dict[str, type[NamedRule]] = {rule.name: rule for rule in (Bland, First, Largest, Random)}


def rule_named(name: object) -> type[NamedRule]:
    """The rule of that name, in any letter case."""
    key = str(name).strip().lower()
    if key not in RULES:
        raise GameError(f"there is no rule {quoted(name)}.{did_you_mean(key, RULES) or f' There are {listed(RULES)}.'}")
    return RULES[key]


@dataclass(frozen=True)
class ByHand(Rule):
    """The `pivots` of a start: one node for each of the first steps."""

    name = "hand"

    pivots: Sequence[int]

    def choose(self, step: ControlledStep) -> int:
        return self.pivots[step.number]

    def why(self, solved: Controlled, pivot: int, spell: Spelling) -> str:
        return f"{spell.name(pivot)} was chosen by hand"


@dataclass(frozen=True)
class FunctionRule(Rule):
    """A user's function. It is asked once for each step, so that a run repeats even if the function would not."""

    name = "function"

    function: RuleFunction
    answers: dict[int, int] = field(default_factory=dict)

    @property
    def called(self) -> str:
        """The function's name, for a message."""
        name = getattr(self.function, "__name__", "")
        return f"rule {name}" if name.isidentifier() else "rule"

    def choose(self, step: ControlledStep) -> int:
        if step.number not in self.answers:
            answer = self.function(step)
            if not isinstance(answer, str) or answer not in step.constrained:
                raise GameError(
                    f"at step {step.number}, your {self.called} returned {quoted(repr(answer))[1:-1]}. "
                    f"It must return one of step.constrained: {listed(step.constrained)}."
                )
            self.answers[step.number] = step.solved.canonical.ids.index(answer)
        return self.answers[step.number]

    def why(self, solved: Controlled, pivot: int, spell: Spelling) -> str:
        return f"Your {self.called} chose {spell.name(pivot)}"
