"""The phases of a recursive step: each call, the deepest point, and each return."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from ssg_core.algorithms.calls import Calls

from .frame import Phase

__all__ = ["CALL", "CHANGE", "DEEPEST", "SECOND", "TEST", "Story"]

T = TypeVar("T")
DEEPEST, CALL, TEST, CHANGE, SECOND = 1, 2, 3, 4, 5
"""Lines of the pseudo-code, which has the same shape for Algorithms 3 and 5."""
_ENDS, _MOST_LINES = 9, 9


@dataclass
class Story(Generic[T]):
    """`fixing` words what a call holds fixed, and `passes` why a result is also best without that."""

    calls: Calls[T]
    fixing: Callable[[T], str]
    picked: str
    passes: Callable[[T], str]

    def __post_init__(self) -> None:
        self.phases: list[Phase] = []
        self.held: list[int] = []

    def add(self, name: str, line: int, text: str, depth: int, held: int) -> None:
        """One phase inside the call at `depth`, while the first `held` calls of the stack fix something."""
        self.phases.append(Phase(name, line, text, depth=depth, calls=self.tree(depth)))
        self.held.append(held)

    def descend(self) -> None:
        stack = self.calls.stack
        for first, last in _grouped(list(range(self.calls.kept, len(stack)))):
            if first == last:
                text = f"Call {first} takes {self.picked}, and solves the game with {self.fixing(stack[first].fixed)}."
            else:
                text = f"Calls {first:,} to {last:,} each take {self.picked}, fix it as it stands, and call again."
            self.add("call", CALL, text, first, last + 1)

    def ascend(self) -> None:
        """Return from every call whose result stands, up to the one that fails."""
        stack, failed = self.calls.stack, self.calls.failed
        for first, last in _grouped(list(range(len(stack) - 1, -1 if failed is None else failed, -1))):
            call = stack[first]
            if first != last:
                line, text = (
                    TEST,
                    f"Calls {first:,} down to {last:,} each find the result good enough, and return it.",
                )
            elif call.second is not None:
                line, text = (
                    SECOND,
                    f"Back in call {first}, from its second sub-call. It returns that result as it is.",
                )
            else:
                line, text = TEST, f"Back in call {first}. {self.passes(call.fixed)} It returns the result."
            self.add("return", line, text, last, last)

    def tree(self, depth: int) -> list[tuple[int, str]]:
        """The open calls, with the finished first sub-call of each folded into a line. Deep runs are cut short."""
        stack = self.calls.stack
        shown = range(min(depth + 1, len(stack)))
        seconds = [d for d in shown if stack[d].second is not None]
        kept = sorted({*shown[:2], *seconds[-3:], *shown[-3:]}) if len(shown) > _MOST_LINES else list(shown)
        lines = []
        for indent, d in enumerate(kept):
            call = stack[d]
            if indent and d - kept[indent - 1] > 1:
                lines.append((indent, f"⋮ {d - kept[indent - 1] - 1:,} more"))
            lines.append(
                (indent, f"call {d}{'' if call.second is None else ', second try'}: {self.fixing(call.fixed)}")
            )
            if call.second is not None:
                steps = (
                    f"step {call.since}" if call.since == call.second - 1 else f"steps {call.since}–{call.second - 1}"
                )
                lines.append((indent + 1, f"✓ its first try took {steps}"))
        if depth == len(stack):
            lines.append((len(kept), f"call {depth}: nothing is free"))
        return lines


def _grouped(depths: list[int]) -> list[tuple[int, int]]:
    """Each depth alone, but the middle of a long run as one."""
    alone = [(depth, depth) for depth in depths]
    if len(depths) <= 2 * _ENDS + 3:
        return alone
    return [*alone[:_ENDS], (depths[_ENDS], depths[-_ENDS - 1]), *alone[-_ENDS:]]
