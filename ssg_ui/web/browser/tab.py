"""One visitor's tab. The page calls its public methods by name, with JSON both ways."""

from __future__ import annotations

import base64
import json
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from ssg_core import SAMPLES
from ssg_core.base.errors import Declined, GameError
from ssg_core.formats import NeedsChoice, NeedsQuestion, NeedsShapes, ReadOptions
from ssg_core.games.draft import FaultyDraft

from ...player import links
from ...player.protocol import encode
from ...player.setup import Position, Setup
from ...player.viewer import Viewer
from ...server.restoring import kept_link, restore
from ...server.session import Session, reason_to_confirm
from ...server.uploads import setup_from
from . import dialogs, lab
from .content import FULL_APP, require_small, unpacked, unpacked_lesson
from .course import LessonPage

__all__ = ["Tab"]

State = dict[str, Any]


class Tab:
    """`content` has the site's games and lessons. `progress` is told how far a test has come."""

    def __init__(self, content: str, progress: Callable[[str, int, int], None]) -> None:
        self._content, self._progress = json.loads(content), progress
        self._games = {name: unpacked(link) for name, link in self._content["games"].items()}
        self._session = Session(self._games[SAMPLES[0]])
        self._lesson: LessonPage | None = None
        self._failure: Viewer | None = None
        self._dialog: dialogs.Dialog | None = None
        self._faulty: dict[str, Any] | None = None

    def answer(self, method: str, arguments: str) -> str:
        """The `result`, or the `refusal` that the user should read."""
        try:
            return encode({"result": getattr(self, method)(*json.loads(arguments))}).decode()
        except GameError as error:
            return json.dumps({"refusal": str(error)})

    def state(self) -> State:
        """What the home page shows around the player, and what the browser keeps. A notice is told once."""
        session = self._session
        setup, viewer, link = session.setup, session.viewer, kept_link(session)
        name = next((name for name, each in self._games.items() if _is_same(each, setup)), "")
        notices, session.notices = session.notices, []
        return {
            "game": name,
            "own": session.title,
            "untouched": setup is self._games.get(name),
            "algorithm": setup.algorithm,
            "tools": dialogs.tools_for(session),
            "run": viewer and viewer.key,
            "hesitation": None if viewer else reason_to_confirm(setup),
            "notices": notices,
            "link": link,
        }

    def sample(self, name: str, key: str | None = None, first: bool = False) -> State:
        """`key` names the run, if the page shows it already."""
        session = self._session
        session.open(self._games[name])
        if key and session.viewer:
            session.viewer.take_over(key)
        if first:
            session.earlier.clear()
        return self.state()

    def restore(self, kept: object) -> State:
        restore(self._session, kept)
        return self.state()

    def follow(self, link: str) -> State:
        try:
            setup, position = links.from_link(link)
            require_small(setup.game, "The link's game")
            self._session.open(setup, position, confirmed=True)
        except GameError as error:
            self._session.complain(error)
        return self.state()

    def algorithm(self, name: str) -> State:
        self._session.attempt(self._session.setup.with_algorithm(name))
        return self.state()

    def confirm(self, only_answer: bool) -> State:
        """Open a long run after all, or go to the end of the quickest."""
        setup, end = self._session.setup, Position(sys.maxsize) if only_answer else None
        self._session.attempt(setup.with_algorithm("auto") if end else setup, end, confirmed=True)
        return self.state()

    def undo(self) -> State:
        self._session.undo()
        return self.state()

    def reply(self, page: str, request: object) -> State:
        """The `reply` to the player of a page. If the request has changed the run, the `state` comes with it."""
        viewers = {"home": self._session.viewer, "lesson": self._lesson.attempt.viewer if self._lesson else None}
        if (viewer := viewers.get(page, self._failure)) is None:
            return {}
        run = viewer.key
        return {"reply": viewer.reply(request), "state": self.state() if viewer.key != run else None}

    def upload(self, sent: dict[str, str]) -> State:
        """The `state` with the game opened, or the `form` that asks what the files lack, or why they are `faulty`."""
        files = {name: base64.b64decode(text) for name, text in sent.items()}
        try:
            self._read(files)
        except (NeedsQuestion, NeedsShapes) as offer:
            ask: Any = dialogs.shapes if isinstance(offer, NeedsShapes) else dialogs.question
            self._dialog = dialog = ask(", ".join(files), offer, partial(self._read, files))
            return {"form": dialog.form}
        except FaultyDraft as error:
            from ...builder.sketch import sketch_to_mend

            with suppress(GameError):  # It is too large for the builder.
                self._faulty = sketch_to_mend(error)
                return {"faulty": str(error)}
            raise
        return {"state": self.state()}

    def _read(self, files: dict[str, bytes], options: ReadOptions | None = None) -> None:
        names = ", ".join(files)
        try:
            setup = setup_from(files, options)
        except (NeedsChoice, Declined) as error:
            if isinstance(error, NeedsChoice) or "[prism]" in str(error):
                raise Declined(f"{names}: this is a PRISM model. {FULL_APP}") from None
            raise
        require_small(setup.game, names)
        self._session.open_upload(setup)

    def dialog(self, title: str) -> dialogs.Form:
        self._dialog = dialogs.DIALOGS[title](self._session)
        return self._dialog.form

    def submit(self, entered: dict[str, Any], button: str) -> State:
        assert self._dialog
        file = self._dialog.submit(entered, button)
        return {"file": file} if file else {"state": self.state()}

    def build(self, request: dict[str, Any] | None, mend: bool = False) -> State:
        """The builder's reply, which brings the last faulty upload if it is to `mend` that."""
        from ...server.building import builder_reply, run_built  # Only a visitor who builds waits for pyvis.

        data, game = builder_reply(self._session, request, self._faulty if mend else None)
        if game is None or not (request and request.get("open")):
            return {"data": data}
        run_built(self._session, game)
        return {"data": data, "state": self.state()}

    def lesson(self, number: int, answered: bool) -> State:
        self._lesson = LessonPage(unpacked_lesson(self._content["lessons"][number]), answered)
        return self._lesson.state()

    def act(self, action: str, given: str) -> State:
        """In the open lesson. The answer is its new state, or that of the home page if a run was opened there."""
        assert self._lesson
        if setup := self._lesson.act(action, given):
            self._session.open(setup, confirmed=True)
            return {"state": self.state()}
        return {"lesson": self._lesson.state()}

    def test(self, exercise: str, code: str) -> State:
        return lab.test(exercise, code, self._progress)

    def failure(self, trace: dict[str, Any], home: bool) -> State | None:
        """Open what a test found, in the lab's own player or on the `home` page."""
        setup = Setup.of_trace(trace)
        self._failure = Viewer(setup)
        if home:
            self._session.open(setup, confirmed=True)
        return self.state() if home else None


def _is_same(one: Setup, other: Setup) -> bool:
    return one.game.name == other.game.name and not other.edits and one.game == other.game
