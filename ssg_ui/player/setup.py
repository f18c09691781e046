"""Which run is shown, and where in it the user is."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import msgspec

from ssg_core.algorithms import Run, begin, carried_start, suggested_run
from ssg_core.base.errors import GameError
from ssg_core.games.game import Game

from ..frames import View

__all__ = ["Position", "Setup"]

_MOST_ARCS_COMPARED = 20_000


@dataclass(frozen=True)
class Setup:
    """All that determines a run."""

    game: Game
    algorithm: str = "pivot"
    seed: int = 0
    start: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, game: Game) -> Setup:
        """The run that the game's file names, or else the default one."""
        try:
            algorithm, start = suggested_run(game)
        except GameError as error:
            return cls(replace(game, run={}, warnings=(*game.warnings, str(error))))
        return cls(game, algorithm, start=start)

    def begin(self) -> Run[Any]:
        return begin(self.game, self.algorithm, self.start, self.seed)

    def with_algorithm(self, name: str) -> Setup:
        """Another algorithm, with as much of the start as means the same to it."""
        return replace(self, algorithm=name, start=carried_start(self.start, self.algorithm, name))

    @cached_property
    def fingerprint(self) -> str | None:
        """The same for the same run, whoever opened it. A large game has none."""
        if len(self.game.arena.head) > _MOST_ARCS_COMPARED:
            return None
        content = [self.game.to_dict(), self.algorithm, str(self.seed), repr(dict(self.start))]
        return hashlib.sha256(msgspec.json.encode(content)).hexdigest()


@dataclass(frozen=True)
class Position:
    """What is on screen. `phase` is None when the user moves by whole steps."""

    step: int = 0
    phase: int | None = None
    fractions: bool = False
    view: View = field(default_factory=View)
