"""What one browser tab has open. It needs no Streamlit."""

from __future__ import annotations

import uuid
from dataclasses import dataclass, replace
from typing import Any

from ssg_core.algorithms import algorithm_named
from ssg_core.base.errors import Declined, GameError, quoted
from ssg_core.games.arena import RANDOM
from ssg_core.games.game import Game

from ..pictures.words import printable
from ..player.setup import Position, Setup
from ..player.viewer import Viewer
from .jobs import Solving
from .uploads import what_was_read

__all__ = ["Notice", "Session", "is_large", "reason_to_confirm"]

_MOST_NODES, _MOST_RANDOM = 3_000, 150
_MOST_UNDONE = 5


@dataclass(frozen=True)
class Notice:
    """`level` is error, warning or info."""

    level: str
    text: str


def is_large(game: Game) -> bool:
    """Whether a summary serves the game better than the player does."""
    return len(game) > _MOST_NODES or game.count(RANDOM) > _MOST_RANDOM


def reason_to_confirm(setup: Setup) -> str | None:
    """Why the user should confirm before this run is shown, if there is a reason."""
    if warning := algorithm_named(setup.algorithm).warning(setup.game):
        return warning
    return "The game is large, so the player shows only a part of it at a time." if is_large(setup.game) else None


class Session:
    """`viewer` is None while the game is large or the run long, until the user asks for the steps.

    `passed` has the lessons done. `packed` is the run as the browser keeps it, and `restored` whether that came back.
    """

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self.viewer: Viewer | None = None
        self._solving: Solving | None = None
        self._kept: dict[str, Any] = {}
        self._derived_from = setup.game
        self.earlier: list[Setup] = []
        self.notices: list[Notice] = []
        self.key, self.restored = uuid.uuid4().hex, False
        self.passed: set[str] = set()
        self.packed: tuple[Setup, str | None] | None = None
        self.open(setup)

    @property
    def setup(self) -> Setup:
        return self.viewer.setup if self.viewer else self._setup

    @property
    def game(self) -> Game:
        return self.setup.game

    @property
    def title(self) -> str:
        """What the list of games calls one that is not from the gallery."""
        return f"{'Edited' if self.setup.edits else 'Your game'}: {printable(self.game.name, 60) or 'untitled'}"

    def open(self, setup: Setup, position: Position | None = None, *, confirmed: bool = False) -> None:
        """Show a run. If it cannot begin, a `GameError` says why and all stays as it was."""
        notices = [Notice("warning", warning) for warning in setup.game.warnings if setup.game is not self.game]
        if setup.mistake:
            notices.append(Notice("warning", setup.mistake.text))
        try:
            viewer = Viewer(setup, position) if confirmed or not reason_to_confirm(setup) else None
        except Declined as refusal:
            titles = [quoted(algorithm_named(name).title) for name in ("auto", setup.algorithm)]
            notices.append(Notice("info", f"Showing {titles[0]} instead of {titles[1]}: {refusal}"))
            setup = replace(setup, algorithm="auto", start={})
            viewer = None if is_large(setup.game) else Viewer(setup)
        if setup.game is not self.game:
            # Of large games only the last is kept for undoing, as each may hold a gigabyte.
            self.earlier = [*(s for s in self.earlier[-_MOST_UNDONE:] if not is_large(s.game)), self.setup]
        self._setup, self.viewer, self.notices = setup, viewer, notices
        self._drop_stale()

    def open_upload(self, setup: Setup) -> None:
        """Like `open`, and say what was read."""
        self.open(setup)
        if not setup.mistake:
            self.notices.insert(0, Notice("info", what_was_read(self.game)))

    def _drop_stale(self) -> None:
        """The game also changes by an edit in the player, of which the session is not told."""
        if self._derived_from is not self.game:
            self.stop_solving()
            self._derived_from, self._kept = self.game, {}

    @property
    def kept(self) -> dict[str, Any]:
        """What pages have worked out about the current game."""
        self._drop_stale()
        return self._kept

    def stop_solving(self) -> None:
        if self._solving:
            self._solving.stop()
        self._solving = None

    def attempt(self, setup: Setup, position: Position | None = None, *, confirmed: bool = False) -> bool:
        """Like `open`, with a fault turned into a notice."""
        try:
            self.open(setup, position, confirmed=confirmed)
        except GameError as error:
            self.complain(error)
            return False
        return True

    def complain(self, error: GameError) -> None:
        self.notices = [Notice("error", str(error))]

    def undo(self) -> None:
        """Go back to the game that was open before."""
        *self.earlier, setup = self.earlier
        earlier = self.earlier
        self.open(setup)
        self.earlier = earlier

    def solve(self) -> Solving:
        """The solution of the current game, begun in the background on the first call."""
        self._drop_stale()
        self._solving = self._solving or Solving(self.game)
        return self._solving
