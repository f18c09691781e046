"""Work that may take long. It is done in slices, between which the browser shows progress and the user can stop."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from ssg_core.algorithms import Run
from ssg_core.base import limits
from ssg_core.base.errors import GameError
from ssg_core.orders.settled_pairs import Ceiling, SettledPairs
from ssg_core.runs import ceilings_of

from .breakpoints import Test
from .protocol import Settling
from .timeline import Timeline

__all__ = ["CeilingSolver", "StepSearch"]

_SEEKING, _SETTLING = 0.25, 0.1


@dataclass
class StepSearch:
    """A search from step `cursor` for one that passes `test`. There it lands in a `phase`, or at a `depth`."""

    test: Test
    cursor: int
    direction: int = 1
    found: str = ""
    missed: str = ""
    phase: int | None = None
    depth: int | None = None
    began: float = field(default_factory=time.monotonic)

    @property
    def reached(self) -> int:
        return max(self.cursor - 1, 0)

    def advance(self, timeline: Timeline) -> tuple[int | None, str] | None:
        """Search for one slice. Once it is over: the step to go to, if any, and what to tell the user."""
        deadline = time.monotonic() + _SEEKING
        while time.monotonic() < deadline:
            number = self.cursor
            if number < 0 or timeline[number].number < number:
                return None, self.missed
            if self.test(timeline[number], timeline[number - 1] if number else None):
                return number, self.found
            self.cursor += self.direction
        if time.monotonic() - self.began > (allowed := limits.setting("SSG_RUN_SECONDS", 600)):
            return self.reached, f"Paused at this server's limit of {allowed:g} s for one run."
        return None


class CeilingSolver:
    """Solves the games G[i→j] of a run's game. `pairs` is None until all are solved."""

    def __init__(self, run: Run[Any]) -> None:
        self.pairs: SettledPairs | None = None
        self._solved: list[Ceiling] = []
        self._total, self._refusal = 0, ""
        try:
            self._ceilings = ceilings_of(run)
            k = run.canonical.k  # type: ignore[attr-defined]
            self._total = k * (k - 1)
        except GameError as refusal:
            self._refusal = str(refusal)[0].upper() + str(refusal)[1:]

    @property
    def progress(self) -> Settling:
        return Settling(solved=len(self._solved), total=self._total, refusal=self._refusal)

    def advance(self, seconds: float = _SETTLING) -> None:
        if self.pairs or self._refusal:
            return
        deadline = time.monotonic() + seconds
        while len(self._solved) < self._total and time.monotonic() < deadline:
            self._solved += islice(self._ceilings, 1)
        if len(self._solved) == self._total:
            self.pairs = SettledPairs(self._solved)
