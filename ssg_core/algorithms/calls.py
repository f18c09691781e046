"""The call stack of the recursive algorithms, kept as data.

Their depth is past Python's limit, and a step must show the stack and resume from it. Algorithms 3
and 5 have one shape: fix one more thing and solve; if the result is not optimal without that
restriction, change the thing and solve a second time.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

__all__ = ["Call", "Calls"]

T = TypeVar("T")


class Call(NamedTuple, Generic[T]):
    """A call that began at step `since` and has `fixed` one thing. Its second sub-call began at `second`."""

    fixed: T
    since: int
    second: int | None = None


@dataclass(frozen=True)
class Calls(Generic[T]):
    """The recursion during one step.

    It found `kept` calls open, and went down until `stack` fixed everything. Then it returned from
    call after call, up to the one at depth `failed` whose first result is not optimal, if any.
    """

    stack: tuple[Call[T], ...]
    kept: int
    failed: int | None

    @classmethod
    def unwind(cls, stack: list[Call[T]], kept: int, gains_without: Callable[[T], bool]) -> Calls[T]:
        """Return until `gains_without` says that lifting a call's restriction would improve its result."""
        for depth in range(len(stack) - 1, -1, -1):
            call = stack[depth]
            # The result of a second call is returned untested.
            if gains_without(call.fixed) and call.second is None:
                return cls(tuple(stack), kept, depth)
        return cls(tuple(stack), kept, None)

    def second_call(self, fixed: T, number: int) -> list[Call[T]]:
        """The stack once the failed call has begun its second sub-call, at step `number`."""
        assert self.failed is not None
        return [*self.stack[: self.failed], Call(fixed, self.stack[self.failed].since, number)]

    def to_dict(self, named: Callable[[T], Any]) -> dict[str, Any]:
        return {
            "kept": self.kept,
            "depth": len(self.stack),
            "second_calls": [depth for depth, call in enumerate(self.stack) if call.second is not None],
            "failed_at": self.failed,
            "failed": None if self.failed is None else named(self.stack[self.failed].fixed),
        }
