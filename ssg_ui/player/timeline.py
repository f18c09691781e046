"""Any step of a run on demand, in bounded memory: keep checkpoints, and recompute what lies between."""

from __future__ import annotations

import threading
from collections import OrderedDict
from typing import Any

from ssg_core.algorithms import Run, Step

__all__ = ["Timeline"]

_NODES_KEPT = 1_000_000


class Timeline:
    """Steps 0 to `known` − 1 have been computed, and `done` says whether that is all.

    `checkpoints` has every `stride`-th of them. When it is full, every other one goes.
    """

    def __init__(self, run: Run[Any]) -> None:
        self.run = run
        self.capacity = max(4, min(256, _NODES_KEPT // len(run.played)))
        self.checkpoints: list[Step] = []
        self.stride, self.known, self.done = 1, 0, False
        self._recent: OrderedDict[int, Step] = OrderedDict()
        self._steps = run.steps()
        self._lock = threading.Lock()  # Streamlit may start a rerun while the last one is still computing.
        self._extend()

    def _extend(self) -> None:
        self.latest = step = next(self._steps)
        self.known, self.done = step.number + 1, step.last
        if step.number % self.stride == 0:
            self.checkpoints.append(step)
            if len(self.checkpoints) > self.capacity:
                self.checkpoints, self.stride = self.checkpoints[::2], self.stride * 2
        self._remember(step)

    def __getitem__(self, number: int) -> Any:
        """That step, or the last one if the run is shorter."""
        with self._lock:
            return self._step(number)

    def _step(self, number: int) -> Step:
        while number >= self.known and not self.done:
            self._extend()
        if number >= self.known - 1:
            return self.latest
        if number not in self._recent:
            since = self._recent.get(number - 1) or self.checkpoints[number // self.stride]
            for step in self.run.steps(since):
                self._remember(step)
                if step.number == number:
                    break
        return self._recent[number]

    def samples(self) -> list[Step]:
        """Evenly spaced steps, and the latest."""
        return self.checkpoints + ([self.latest] if self.checkpoints[-1] is not self.latest else [])

    def _remember(self, step: Step) -> None:
        self._recent[step.number] = step
        self._recent.move_to_end(step.number)
        if len(self._recent) > self.capacity // 2:
            self._recent.popitem(last=False)
