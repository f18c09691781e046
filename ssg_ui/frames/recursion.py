"""The phases of a recursive step: each call, the deepest point, and each return, in words and in the call tree."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ssg_core.algorithms.calls import Calls

from ..pictures.call_tree import draw_call_tree
from ..pictures.scene import Scene
from ..pictures.words import resolved
from .frame import Phase

__all__ = ["CALL", "CHANGE", "DEEPEST", "SECOND", "TEST", "CallPhases"]

T = TypeVar("T")
DEEPEST, CALL, TEST, CHANGE, SECOND = 1, 2, 3, 4, 5
"""Lines of the pseudo-code, which has the same shape for Algorithms 3 and 5."""
_ENDS, _RECENT = 9, 4


@dataclass
class CallPhases(Generic[T]):
    """`fixing` words what a call holds fixed, and `passes` why a result is also best without that."""

    calls: Calls[T]
    fixing: Callable[[T], str]
    picked: str
    passes: Callable[[T], str]

    def __post_init__(self) -> None:
        self.phases: list[Phase] = []
        self.held: list[int] = []
        self.depths: list[int] = []

    def add(self, name: str, line: int, text: str, depth: int, held: int) -> None:
        """One phase inside the call at `depth`, while the first `held` calls of the stack fix something."""
        self.phases.append(Phase(name, line, text, depth=depth))
        self.depths.append(depth)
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

    def tree(self, number: int, history: Callable[[int], Any], failing: int) -> Scene:
        """The calls of step `number` and the few before it. Its own failed call shows from phase `failing`."""
        recent = {n: history(n).calls for n in range(max(number - _RECENT, 0), number)} | {number: self.calls}
        stack, visits = self.calls.stack, []
        for depth in self.depths:
            what = resolved(self.fixing(stack[depth].fixed), False) if depth < len(stack) else "nothing is free"
            visits.append((depth, f"call {depth:,}: {what}"))
        return draw_call_tree(recent, visits, failing)


def _grouped(depths: list[int]) -> list[tuple[int, int]]:
    """Each depth alone, but the middle of a long run as one."""
    alone = [(depth, depth) for depth in depths]
    if len(depths) <= 2 * _ENDS + 3:
        return alone
    return [*alone[:_ENDS], (depths[_ENDS], depths[-_ENDS - 1]), *alone[-_ENDS:]]
