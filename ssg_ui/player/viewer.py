"""The Python half of the player: it answers the browser's requests with frames. It needs no Streamlit."""

from __future__ import annotations

import time
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ssg_core.algorithms import Run, algorithm_named, begin
from ssg_core.base import limits
from ssg_core.base.errors import GameError, quoted
from ssg_core.games.arena import MAX
from ssg_core.games.game import Game
from ssg_core.orders.forcing import move_after

from ..frames import Frame, View, framer_for
from ..frames.answer import answer
from ..frames.chart import chart
from ..frames.explain import constraint
from ..frames.legend import legend_entry
from ..pictures.scene import ALWAYS
from ..pictures.words import printable
from .breakpoints import Test
from .timeline import Timeline

__all__ = ["Position", "Setup", "Viewer", "view_key"]

# The browser asks again after each slice, so that it can show progress and a user can stop.
_SLICE, _WINDOW = 0.25, 0.08
_SMALL = 30


@dataclass(frozen=True)
class Setup:
    """All that determines a run."""

    game: Game
    algorithm: str = "pivot"
    seed: int = 0
    start: Mapping[str, Any] = field(default_factory=dict)

    def begin(self) -> Run[Any]:
        return begin(self.game, self.algorithm, self.start, self.seed)

    def with_algorithm(self, name: str) -> Setup:
        """Another algorithm, with as much of the start as means the same to it."""
        old, new = (algorithm_named(each).start_keys for each in (self.algorithm, name))
        # Θ orders pairs in one family and MAX nodes in the other, and only Ludwig's algorithms split nodes.
        alike = ("order" in old) == ("order" in new) and ("fixed" in old) == ("fixed" in new)
        return replace(self, algorithm=name, start={k: v for k, v in self.start.items() if alike and k in new})


@dataclass(frozen=True)
class Position:
    """What is on screen. `phase` is None when the user moves by whole steps."""

    step: int = 0
    phase: int | None = None
    fractions: bool = False
    view: View = field(default_factory=View)


@dataclass
class _Seek:
    test: Test
    cursor: int
    direction: int
    found: str = ""
    missed: str = ""
    landing: dict[str, Any] = field(default_factory=dict)
    began: float = field(default_factory=time.monotonic)


def view_key(view: View) -> dict[str, Any]:
    """The view as the browser and a link hold it. Whether a frame is brief is not the user's choice."""
    return {key: item for key, item in vars(view).items() if key != "brief"} | {"opened": sorted(view.opened)}


class Viewer:
    def __init__(self, setup: Setup, position: Position | None = None, run: Run[Any] | None = None) -> None:
        self.undone: list[Setup] = []
        self._message: dict[str, str] | None = None
        self.mode: str | None = None
        self._begin(setup, run or setup.begin(), position or Position())

    def _begin(self, setup: Setup, run: Run[Any], position: Position) -> None:
        self.setup, self.run, self.key = setup, run, uuid.uuid4().hex
        self.timeline, self.framer = Timeline(run), framer_for(run)
        self._seek: _Seek | None = None
        self._goto: dict[str, Any] | None = None
        self._handled: Any = None
        self._answer: dict[str, Any] | None = None
        self._chart: tuple[Any, dict[str, Any]] = None, {}
        # A short run is known whole at once, so that its slider has an end.
        deadline = time.monotonic() + _WINDOW
        while not self.timeline.done and self.timeline.known < 300 and time.monotonic() < deadline:
            self.timeline[self.timeline.known]
        self.go(position)

    def go(self, position: Position) -> None:
        """Send the browser to a position, however far ahead."""
        self.position = replace(position, step=min(position.step, self.timeline.known - 1))
        self._goto = {"id": uuid.uuid4().hex, "step": self.position.step, "phase": position.phase}
        if position.step > self.position.step and not self.timeline.done:
            reached: Test = lambda step, _: step.last or step.number >= position.step  # noqa: E731
            self._seek = _Seek(reached, self.timeline.known, 1, landing={"phase": position.phase})

    def tell(self, text: str) -> None:
        """Like a jump, a message is sent until the browser has confirmed it: Streamlit may drop a reply."""
        self._message = {"id": uuid.uuid4().hex, "text": text}

    def run_to(self, test: Test, direction: int, wording: str) -> None:
        """A breakpoint: look for the nearest step, forwards or backwards, at which `test` holds."""
        missed = f"There is no {'later' if direction > 0 else 'earlier'} step at which {wording}."
        self._seek = _Seek(test, self.position.step + direction, direction, f"Stopped: {wording}.", missed)

    def frame(self, number: int, view: View) -> Frame:
        before = self.timeline[number - 1] if number else None
        return self.framer.frame(self.timeline[number], before, view)

    def frame_data(self, number: int, view: View) -> dict[str, Any]:
        frame = self.frame(number, view)
        if view.brief:
            frame.scene.marks = frame.scene.at(frame.whole)
        data = frame.to_dict() | {"brief": view.brief}
        if (step := self.timeline[number]).last:
            self._answer = self._answer or answer(self.framer, self.run.solution(step), step.number)
            data["answer"] = self._answer
        return data

    def about(self) -> dict[str, Any]:
        """What stays the same through the run."""
        framer, position = self.framer, self.position
        return {
            "run": self.key,
            "game": id(self.setup.game),
            "title": f"{printable(self.setup.game.name or 'Game', 80)} · {self.run.title}",
            "code": framer.code,
            "legend": [legend_entry(key) for key in framer.legend],
            "tools": framer.tools,
            "mode": self.mode,
            "wide": framer.wide,
            "small": len(self.run.played) <= _SMALL,
            "changes": self.run.changes,
            "fractions": position.fractions,
            "position": {"step": position.step, "phase": position.phase},
            "view": view_key(position.view),
        }

    def progress(self) -> dict[str, Any]:
        timeline, node = self.timeline, self.position.view.node
        if self._chart[0] != (timeline.known, node):
            every = len(self.run.played) <= _SMALL
            self._chart = (timeline.known, node), chart(self.framer, timeline.samples(), node, every)
        return {"known": timeline.known, "done": timeline.done, "chart": self._chart[1]}

    def reply(self, request: Mapping[str, Any] | None) -> dict[str, Any]:
        """The data for the browser. A request that has been handled before only gets the current step again."""
        wanted: list[int] = []
        fresh = request is not None and request["id"] != self._handled and request["run"] == self.key
        if request and fresh:
            self._handled = request["id"]
            try:
                wanted = self._handle(request)
            except GameError as error:
                self.tell(str(error))
        if self._seek:
            self._advance(self._seek)
        if self._goto or not fresh:
            wanted = list(range(self.position.step, self.position.step + 8))
        frames: dict[int, Any] = {}
        # Phases double the cost of a large picture, so they wait until the user moves by them.
        brief = self.position.phase is None and len(self.run.played) > _SMALL and "calls" not in self.framer.tools
        view, deadline = replace(self.position.view, brief=brief), time.monotonic() + _WINDOW
        for number in wanted:
            if self.timeline[number].number == number and (not frames or time.monotonic() < deadline):
                frames[number] = self.frame_data(number, view)
            else:
                break
        return {
            **self.about(),
            **self.progress(),
            "id": uuid.uuid4().hex,
            "handled": request and request.get("id"),
            "frames": frames,
            "busy": self._seek and self._seek.cursor,
            "goto": self._goto,
            "message": self._message,
            "undo": bool(self.undone),
        }

    def _handle(self, request: Mapping[str, Any]) -> list[int]:
        if self._goto and request.get("went") == self._goto["id"]:
            self._goto = None
        if self._message and request.get("heard") == self._message["id"]:
            self._message = None
        given, known = request["view"], self.timeline.known
        view = View(**{**given, "opened": frozenset(given["opened"])})
        if not self._goto:
            self.position = Position(
                max(min(int(request["step"]), known), 0), request["phase"], request["fractions"], view
            )
        action, subject = request.get("action") or (None, None)
        if action == "stop" and self._seek:
            self.go(replace(self.position, step=max(self._seek.cursor - 1, 0)))
            self._seek = None
        elif action == "last":
            self._seek = _Seek(
                lambda step, _: step.last,
                known - 1,
                1,
                landing={"phase": None if request["phase"] is None else ALWAYS[1]},
            )
        elif action == "return":
            leaves: Test = lambda step, _: step.last or step.calls.failed <= subject  # noqa: E731
            self._seek = _Seek(leaves, self.position.step + 1, 1, landing={"depth": subject})
        elif action == "find":
            name = str(subject).strip()
            labelled = next((v for v, label in self.run.played.labels.items() if label == name), None)
            node = self.run.played.find(name) if labelled is None or name in self.run.played.index else labelled
            self.go(replace(self.position, view=replace(view, node=self.run.played.ids[node])))
        elif action == "undo" and self.undone:
            self._restart(self.undone.pop())
        elif action in ("pivot", "move", "fix"):
            setup, earlier = replace(self.setup, start=self._edited_start(action, subject)), self.setup
            self._restart(setup)
            self.undone = [*self.undone[-50:], earlier]
        return [number for number in map(int, request["want"][:32]) if 0 <= number < known + 32]

    def _restart(self, setup: Setup) -> None:
        self._begin(setup, setup.begin(), replace(self.position, step=0, phase=None))

    def _edited_start(self, action: str, subject: Any) -> dict[str, Any]:
        """The start of the run that goes on from a change made by hand."""
        start, game = dict(self.setup.start), self.run.played
        if action == "fix":
            if game.arena.kind[game.find(subject)] != MAX:
                raise GameError(f"Only a MAX node can be fixed, and {quoted(subject)} is not one.")
            return start | {"fixed": sorted(set(start.get("fixed", [])) ^ {subject})}
        solved = self.timeline[self.position.step].solved
        r = solved.game.ids.index(subject if action == "pivot" else subject[0])
        if action == "move":
            order = [s for s in solved.order if s != r]
            order.insert(max(int(subject[1]), 0), r)
        elif r in solved.constrained:
            order = list(move_after(solved.order, r, solved.interval_of[r][-1]))
        else:
            raise GameError(f"{constraint(self.framer.names, solved, r)} Pivot on a node with a red !.")
        return start | {"order": list(solved.game.named(order))}

    def _advance(self, seek: _Seek) -> None:
        timeline, deadline = self.timeline, time.monotonic() + _SLICE
        while time.monotonic() < deadline:
            number = seek.cursor
            if number < 0 or timeline[number].number < number:
                self._seek = None
                return self.tell(seek.missed)
            if seek.test(timeline[number], timeline[number - 1] if number else None):
                self._seek = None
                self.tell(seek.found)
                self.position = replace(self.position, step=number)
                self._goto = {"id": uuid.uuid4().hex, "step": number, "phase": None, **seek.landing}
                return
            seek.cursor += seek.direction
        if time.monotonic() - seek.began > (allowed := limits.setting("SSG_RUN_SECONDS", 600)):
            self._seek = None
            self.tell(f"Paused at this server's limit of {allowed:g} s for one run.")
            self.go(replace(self.position, step=max(seek.cursor - 1, 0)))
