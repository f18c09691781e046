"""The run from before the last edit, beside the present one."""

from __future__ import annotations

import time
from functools import cached_property

import ssg_core as ssg
from ssg_core.algorithms import Step

from ..frames.ghosts import Ghosts, values_at
from ..pictures.names import Names
from ..what_if.change import change_sentence, changed_moves, exact_values
from .setup import Setup
from .timeline import Timeline

__all__ = ["LastEdit"]

_PATIENCE = 0.15


class LastEdit:
    """A step is compared with the same step of the old run, and the last step with the old solution."""

    def __init__(self, setup: Setup) -> None:
        self.setup, self.before = setup, setup.undone()
        self.timeline = Timeline(self.before.begin())
        self.old, self.new = ssg.solve(self.before.game), ssg.solve(setup.game)

    def sentence(self, names: Names) -> str:
        return change_sentence(names, self.old, self.new)

    @cached_property
    def _moves(self) -> dict[str, tuple[str, str]]:
        ids = self.setup.game.ids
        return {ids[node]: (ids[old], ids[new]) for node, (old, new) in changed_moves(self.old, self.new).items()}

    def ghosts(self, step: Step) -> Ghosts:
        timeline, deadline = self.timeline, time.monotonic() + _PATIENCE
        while step.last and not timeline.done and time.monotonic() < deadline:
            timeline[timeline.known]
        if not step.last or timeline.done:
            then = timeline.latest if step.last else timeline[step.number]
            return Ghosts("was", values_at(timeline.run.played, then), moves=self._moves)
        values, index = exact_values(self.old), self.before.game.index
        return Ghosts("was", lambda id: values[index[id]] if id in index else None, moves=self._moves)
