"""The frames of one run, drawn on demand. A class mostly follows one run, so all tabs share what has been drawn."""

from __future__ import annotations

import threading
import uuid
from collections import OrderedDict
from collections.abc import Hashable
from functools import cached_property
from typing import Any

from ssg_core.algorithms import Run
from ssg_core.games.arena import RANDOM

from ..frames import Frame, View, framer_for
from ..frames.answer import Answer, answer, question_of
from ..frames.chart import Chart, ChartBuilder
from ..frames.ghosts import table_with_ghosts, values_at, with_ghosts
from ..frames.glossary import glossary
from ..frames.legend import SHAPES, legend_entry
from ..frames.tour import tour
from ..pictures.names import LinkedNames
from ..pictures.words import printable
from ..what_if.change import exact_values
from ..what_if.numbers import is_editable
from .by_hand import scrambled
from .last_edit import LastEdit
from .protocol import About, Marks, PackedFrame, pack
from .setup import Setup
from .timeline import Timeline

__all__ = ["FrameSource"]


_SMALL = 30
_MOST_MARKS = 250_000


class _FrameCache:
    """The frames used last, up to a number of marks."""

    def __init__(self) -> None:
        self._frames: OrderedDict[Hashable, tuple[Frame, int]] = OrderedDict()
        self._marks, self._lock = 0, threading.Lock()

    def get(self, key: Hashable) -> Frame | None:
        with self._lock:
            if key not in self._frames:
                return None
            self._frames.move_to_end(key)
            return self._frames[key][0]

    def put(self, key: Hashable, frame: Frame) -> None:
        size = sum(len(scene.marks) for scene in (frame.scene, *frame.beside.values()))
        with self._lock:
            if key not in self._frames:
                self._frames[key] = frame, size
                self._marks += size
            while self._marks > _MOST_MARKS:
                self._marks -= self._frames.popitem(last=False)[1][1]


_CACHE = _FrameCache()


class FrameSource:
    """`ghosts` gives a step's second numbers: a user's own, or those from before the setup's last edit.

    A `run` that is handed in does not follow from the `setup`, so its frames are shared with nobody.
    """

    def __init__(self, setup: Setup, run: Run[Any] | None = None) -> None:
        self.setup, self.run = setup, run or setup.begin()
        self._key = (None if run else setup.fingerprint) or uuid.uuid4().hex
        self.timeline = Timeline(self.run)
        self.framer = framer_for(self.run, self.timeline.__getitem__)
        self.small = len(self.run.played) <= _SMALL
        self._chart_builder = ChartBuilder(self.framer, self.small)
        self.last_edit = LastEdit(setup) if setup.edits else None
        other = setup.mistake or self.last_edit
        self.ghosts = other.ghosts if other else None
        if self.last_edit and not setup.mistake and "stairs" in self.framer.pictures:
            old, random = exact_values(self.last_edit.old), setup.game.arena.nodes(RANDOM).tolist()
            first = values_at(self.last_edit.timeline.run.played, self.last_edit.timeline[0])
            ends = [*(old[node] for node in random), *(first(setup.game.ids[node]) for node in random)]
            self.framer.in_view = [value for value in ends if value is not None]

    def frame(self, number: int, view: View) -> Frame:
        if (frame := _CACHE.get((self._key, number, view))) is None:
            before = self.timeline[number - 1] if number else None
            frame = self.framer.frame(step := self.timeline[number], before, view)
            if self.ghosts and not view.predict and (ghosts := self.ghosts(step)):
                frame = with_ghosts(frame, self.framer, step, ghosts)
            _CACHE.put((self._key, number, view), frame)
        return frame

    def packed(self, number: int, view: View, marks: Marks) -> PackedFrame:
        frame = self.frame(number, view)
        packed = PackedFrame(
            phases=frame.phases,
            whole=frame.whole,
            summary=frame.summary,
            pictures={name: pack(scene, marks) for name, scene in {"main": frame.scene, **frame.beside}.items()},
            table=frame.table,
            strip=frame.strip,
            checks=frame.checks,
            homes=frame.homes,
            brief=view.brief,
        )
        if self.timeline.done and number == self.timeline.known - 1:
            packed["answer"] = self._answer
        return packed

    def chart(self, node: str | None) -> Chart:
        return self._chart_builder.chart(self.timeline.samples(), node)

    @cached_property
    def _answer(self) -> Answer:
        last = self.timeline.latest
        found = answer(self.framer, self.run.solution(last), last.number)
        if self.ghosts and (ghosts := self.ghosts(last)):
            found.table = table_with_ghosts(found.table, ghosts, values_at(self.run.played, last))
        return found

    @cached_property
    def about(self) -> About:
        framer, game = self.framer, self.run.game
        names = LinkedNames(game)
        return About(
            game=str(id(game.ids)),  # An edit keeps the ids.
            title=f"{printable(game.name or 'Game', 80)} · {framer.title}",
            question=question_of(game, names),
            code=list(framer.code),
            shapes=list(map(legend_entry, SHAPES)),
            legend=list(map(legend_entry, framer.legend)),
            glossary=glossary(),
            tools=list(framer.tools),
            pictures=list(framer.pictures),
            tour=tour(framer),
            small=self.small,
            changes=self.run.changes,
            scrambles=self.timeline[0].last and scrambled(self.setup, self.timeline[0]) is not None,
            editable=is_editable(game),
            edited=self.last_edit.sentence(names) if self.last_edit else "",
            by_hand=len(self.setup.start.get("pivots", ())),
        )
