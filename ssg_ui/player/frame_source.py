"""The frames of one run, drawn on demand. A class mostly follows one run, so all tabs share what has been drawn."""

from __future__ import annotations

import threading
import uuid
from collections import OrderedDict
from collections.abc import Hashable
from functools import cached_property
from typing import Any

from ssg_core.algorithms import Run

from ..frames import Frame, View, framer_for
from ..frames.answer import Answer, answer
from ..frames.chart import Chart, ChartBuilder
from ..frames.glossary import glossary
from ..frames.legend import SHAPES, legend_entry
from ..frames.tour import tour
from ..pictures.words import LinkedNames, printable
from .editing import scrambled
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
    """A `run` that is handed in need not be that of the `setup`, so its frames are shared with nobody."""

    def __init__(self, setup: Setup, run: Run[Any] | None = None) -> None:
        self.setup, self.run = setup, run or setup.begin()
        self._key = (None if run else setup.fingerprint) or uuid.uuid4().hex
        self.timeline = Timeline(self.run)
        self.framer = framer_for(self.run, self.timeline.__getitem__)
        self.small = len(self.run.played) <= _SMALL
        self._chart_builder = ChartBuilder(self.framer, self.small)

    def frame(self, number: int, view: View) -> Frame:
        if (frame := _CACHE.get((self._key, number, view))) is None:
            before = self.timeline[number - 1] if number else None
            frame = self.framer.frame(self.timeline[number], before, view)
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
        return answer(self.framer, self.run.solution(last), last.number)

    @cached_property
    def about(self) -> About:
        framer, game = self.framer, self.run.game
        start = LinkedNames(game, framer.names.colours if game is framer.game else {})(game.start_node)
        return About(
            game=str(id(game)),
            title=f"{printable(game.name or 'Game', 80)} · {self.run.title}",
            question=f"What can MAX be sure of from {start}?",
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
        )
