"""The Python half of the player: it answers the browser's requests with frames. It needs no Streamlit."""

from __future__ import annotations

import sys
import threading
import time
import uuid
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ssg_core.algorithms import Run
from ssg_core.base import rationals
from ssg_core.base.errors import GameError

from ..frames import Frame, View
from ..frames.pivot import PivotFramer
from ..pictures.scene import ALWAYS
from ..pictures.words import printable
from ..what_if.curve import CurveSolver
from ..what_if.numbers import Number
from . import by_hand, protocol
from .breakpoints import PASSES, Test, breakpoint_test
from .frame_source import FrameSource
from .protocol import Action, Goto, Marks, Message, PackedFrame, Reply, Request
from .seeking import CeilingSolver, StepSearch
from .setup import Position, Setup

__all__ = ["Viewer"]

_WINDOW = 0.08
"""The seconds for which one reply draws frames."""


class Viewer:
    """`mode` is the task or picture with which the player opens."""

    def __init__(self, setup: Setup, position: Position | None = None, run: Run[Any] | None = None) -> None:
        self.undone: list[tuple[Setup, int]] = []
        self.mode: str | None = None
        self._message: Message | None = None
        self._ceilings: CeilingSolver | None = None
        self._curve: CurveSolver | None = None
        self._lock = threading.Lock()  # Streamlit may start a rerun while the last one is still replying.
        first = Position(setup.mistake.opens_at, fractions=True) if setup.mistake else Position()
        self.key = ""
        self._begin(FrameSource(setup, run), position or first)

    def _begin(self, source: FrameSource, position: Position, seconds: float = _WINDOW) -> None:
        self.source, self._replaced, self.key = source, self.key, uuid.uuid4().hex
        self.setup, self.run, self.timeline, self.framer = source.setup, source.run, source.timeline, source.framer
        self._seek: StepSearch | None = None
        self._goto: Goto | None = None
        self._handled: str | None = None
        # A short run is known whole at once, so that its slider has an end.
        deadline = time.monotonic() + seconds
        while not self.timeline.done and self.timeline.known < 300 and time.monotonic() < deadline:
            self.timeline[self.timeline.known]
        self.go(position)

    def go(self, position: Position) -> None:
        """Send the browser to a position, however far ahead."""
        self.position = replace(position, step=min(position.step, self.timeline.known - 1))
        self._goto = Goto(id=uuid.uuid4().hex, step=self.position.step, phase=position.phase)
        if position.step > self.position.step and not self.timeline.done:
            reached: Test = lambda step, _: step.last or step.number >= position.step  # noqa: E731
            self._seek = StepSearch(reached, self.timeline.known, phase=position.phase)

    def take_over(self, key: str) -> None:
        """Serve a browser that shows this run already, under this key, and leave it where it is."""
        self.key, self._goto = key, None

    def tell(self, text: str) -> None:
        self._message = Message(id=uuid.uuid4().hex, text=text)

    def run_to(self, test: Test, direction: int, wording: str) -> None:
        """A breakpoint: look for the nearest step, forwards or backwards, at which `test` holds."""
        missed = f"There is no {'later' if direction > 0 else 'earlier'} step at which {wording}."
        self._seek = StepSearch(test, self.position.step + direction, direction, f"Stopped: {wording}.", missed)

    def run_to_breakpoint(self, name: str, condition: str, value: str, direction: int) -> None:
        """`run_to`, for a node and a condition that the user has chosen."""
        value = value if condition == PASSES else ""
        wording = f"{printable(name, 40)} {condition} {printable(value, 40)}".strip()
        self.run_to(breakpoint_test(self.run, name, condition, value), direction, wording)

    def settle(self, *seconds: float) -> None:
        """Work on the settled pairs for a slice, or for so many seconds."""
        self._ceilings = self._ceilings or CeilingSolver(self.run)
        self._ceilings.advance(*seconds)

    def frame(self, number: int, view: View) -> Frame:
        return self.source.frame(number, self.possible(view))

    def possible(self, view: View) -> View:
        """`view`, without the settled pairs while those are not known."""
        if self._ceilings and self._ceilings.pairs and isinstance(self.framer, PivotFramer):
            self.framer.settled = self._ceilings.pairs
            return view
        return replace(view, settled=False)

    def locate(self, sent: object) -> None:
        """Take the position from the browser's latest request, before that has been answered."""
        with suppress(GameError):
            if sent is not None and (request := protocol.checked(sent)).run == self.key:
                self._locate(request)

    def reply(self, sent: object) -> Reply:
        """A request that has been handled before only gets the frames from the current step on."""
        with self._lock:
            request = None
            try:
                request = None if sent is None else protocol.checked(sent)
                wanted = self._handle(request) if request and request.run == self.key else None
            except GameError as error:
                wanted = None
                self.tell(str(error))
            self._advance()
            view = self.position.view
            if self._goto or wanted is None:
                # After an edit the user waits for one frame, and the browser asks for the others.
                count = 1 if request and request.run == self._replaced else 8
                wanted = list(range(self.position.step, self.position.step + count))
            marks = Marks()
            frames = self._frames(wanted, request.full if request else None, marks)
            return self.replied(request.id if request else None, marks, [(self.possible(view), frames)])

    def replied(self, handled: str | None, marks: Marks, frames: list[tuple[View, dict[int, PackedFrame]]]) -> Reply:
        position = self.position
        return Reply(
            id=uuid.uuid4().hex,
            run=self.key,
            handled=handled,
            about=self.source.about,
            mode=self.mode,
            step=position.step,
            phase=position.phase,
            fractions=position.fractions,
            view=self.possible(position.view),
            panes=position.panes,
            curve=self._curve.curve(self.setup.game) if self._curve else None,
            known=self.timeline.known,
            done=self.timeline.done,
            chart=self.source.chart(position.view.node),
            marks=list(marks),
            frames=frames,
            busy=self._seek.cursor if self._seek else None,
            settling=self._ceilings.progress if self._ceilings else None,
            goto=self._goto,
            message=self._message,
            undo=bool(self.undone),
        )

    def _frames(self, wanted: list[int], full: int | None, marks: Marks) -> dict[int, PackedFrame]:
        # Phases and descriptions are most of the cost of a large picture, so they wait until they are asked for.
        brief = self.position.phase is None and not self.source.small and "calls" not in self.framer.tools
        view, deadline = self.possible(self.position.view), time.monotonic() + _WINDOW
        frames: dict[int, PackedFrame] = {}
        for number in dict.fromkeys(wanted if full is None else [full, *wanted]):
            if number >= self.timeline.known + 32 or (frames and time.monotonic() > deadline):
                break
            if self.timeline[number].number == number:
                frames[number] = self.source.packed(number, replace(view, brief=brief and number != full), marks)
        return frames

    def _locate(self, request: Request) -> None:
        if self._goto and request.went == self._goto["id"]:
            self._goto = None
        if self._goto:  # The jump is newer than the request. Only the browser knows its own width, though.
            self.position = replace(self.position, view=replace(self.position.view, narrow=request.view.narrow))
        else:
            step = min(request.step, self.timeline.known + 32)
            view = replace(request.view, brief=False)
            self.position = Position(step, request.phase, request.fractions, view, request.panes)

    def _handle(self, request: Request) -> list[int] | None:
        self._locate(request)
        if request.id == self._handled:
            return None
        self._handled = request.id
        if self._message and request.heard == self._message["id"]:
            self._message = None
        if request.settle:
            self.settle()
        if request.action:
            self._act(request.action)
        self._work_on_curve(request.what_if, 0 if request.action else _WINDOW)
        return request.want

    def _work_on_curve(self, number: Number | None, seconds: float) -> None:
        if number is None or not (self._curve and self._curve.number == number):
            self._curve = None
        if number is not None:
            self._curve = self._curve or CurveSolver(self.setup.game, number, self.setup.unedited)
            self._curve.advance(seconds)

    def _act(self, action: Action) -> None:
        position, setup = self.position, self.setup
        match action:
            case protocol.Halt() if self._seek:
                reached, self._seek = self._seek.reached, None
                self.go(replace(position, step=reached))
            case protocol.Last():
                phase = None if position.phase is None else ALWAYS[1]
                self._seek = StepSearch(lambda step, _: step.last, self.timeline.known - 1, phase=phase)
            case protocol.Return(depth) if "calls" in self.framer.tools:
                self._seek = StepSearch(
                    lambda step, _: step.last or step.calls.failed <= depth, position.step + 1, depth=depth
                )
            case protocol.Find(name):
                self.go(replace(position, view=replace(position.view, node=self._id_of(name.strip()))))
            case protocol.Undo() if self.undone:
                setup, step = self.undone.pop()
                self._restart(setup, step)
            case protocol.Pivot(name):
                self._change_run(by_hand.pivoted(setup, self.timeline, position.step, name), position.step + 1)
            case protocol.Move((name, place)):
                self._change_run(by_hand.moved(setup, self.timeline[position.step], name, place))
            case protocol.Fix(name):
                self._change_run(by_hand.fixed(setup, self.run.played, name))
            case protocol.Scramble() if self.source.about["scrambles"]:
                self._change_run(by_hand.scrambled(setup, self.timeline[0]) or setup)
            case protocol.Set(number, text, dragged) if self.source.about["editable"]:
                value = rationals.parse(text).value
                base = setup.undone() if dragged and setup.edits and setup.edits[-1].node == number.node else setup
                curve = self._curve if self._curve and self._curve.serves(number, value) else None
                self._change_game(base.edited(number, value))
                self._curve = curve
            case protocol.Revert(every) if setup.edits:
                self._change_game(setup.undone(len(setup.edits) if every else 1))

    def _id_of(self, name: str) -> str:
        """The node with this id or label, which may be written with the # that the pictures give a number."""
        game = self.run.played
        for spelling in (name, name.removeprefix("#")):
            if spelling in game.index:
                return spelling
            if labelled := [node for node, label in game.labels.items() if label == spelling]:
                return game.ids[labelled[0]]
        return game.ids[game.find(name)]

    def _change_run(self, setup: Setup, step: int = 0) -> None:
        earlier = self.setup, self.position.step
        self._restart(setup, step)
        self.undone = [*self.undone[-50:], earlier]

    def _restart(self, setup: Setup, step: int) -> None:
        self._begin(FrameSource(setup), replace(self.position, step=step, phase=None))

    def _change_game(self, setup: Setup) -> None:
        """Stay at the same step, and at the end if that is where the user is."""
        position, source = self.position, FrameSource(setup)
        at_end = (position.step or self.mode == "edit") and self.timeline[position.step].last
        self._curve, self._ceilings, self.undone = None, None, []
        if at_end:
            self._begin(source, replace(position, step=sys.maxsize))
        else:
            self._begin(source, position, _WINDOW if position.step else _WINDOW / 3)

    def _advance(self) -> None:
        seek = self._seek
        if seek is None or (outcome := seek.advance(self.timeline)) is None:
            return
        number, text = outcome
        self._seek = None
        self.tell(text)
        if number is not None:
            self.position = replace(self.position, step=number)
            self._goto = Goto(id=uuid.uuid4().hex, step=number, phase=seek.phase)
            if seek.depth is not None:
                self._goto["depth"] = seek.depth
