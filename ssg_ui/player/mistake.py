"""Where a user's trace first parts from our run, as the player shows it."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

import msgspec

from ssg_core.algorithms import Run, Step
from ssg_core.checking.compare import Difference

from ..frames.differences import both_sides, node_at_fault, parsed, why_ours
from ..frames.ghosts import Ghosts
from ..pictures.ids import control_id
from ..pictures.words import printable

__all__ = ["Mistake"]

_MOST_NUMBERS, _LONGEST = 300, 200


class Mistake(msgspec.Struct, frozen=True):
    """Plain data, so that a link can carry it. `step` is None for the solution, which the last step shows.

    `numbers` has the user's own, by the id of a node or of a control node, and `marked` is the one to ring.
    """

    step: int | None
    text: str
    numbers: dict[str, str] = {}
    marked: str | None = None

    @classmethod
    def of(cls, run: Run[Any], found: Difference) -> Mistake:
        theirs, ours = both_sides(found, _LONGEST)
        text = f"At {printable(found.place, _LONGEST)}, you have {theirs} and we have {ours}. {why_ours(run, found)}"
        if not found.our_step:  # Their run goes on, and ours has no such step.
            return cls(None, text)
        marked = node_at_fault(found)
        if marked is not None and found.name in ("control_values", "constrained", "intervals", "pivot"):
            marked = control_id(marked)
        return cls(found.step, text, _numbers(found.their_step, marked), marked)

    @property
    def opens_at(self) -> int:
        """The step to show first."""
        return sys.maxsize if self.step is None else max(self.step, 0)

    def ghosts(self, step: Step) -> Ghosts | None:
        """Only at the step that differs: before it the numbers agree, and after it they are of another run."""
        if step.number == self.step or (self.step is None and step.last):
            return Ghosts("yours", lambda id: parsed(self.numbers.get(id)), self.marked)
        return None


def _numbers(step: Mapping[str, Any], marked: str | None) -> dict[str, str]:
    numbers: dict[str, str] = {}
    for field in ("random_values", "control_values", "values", "lower_bounds"):
        if isinstance(given := step.get(field), Mapping):
            numbers |= {control_id(v) if field == "control_values" else v: str(x) for v, x in given.items()}
    first = sorted(numbers, key=lambda id: id != marked)[:_MOST_NUMBERS]
    return {id: numbers[id] for id in first}
