"""Which run is shown, and where in it the user is."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import Any

import msgspec
from flint import fmpq

from ssg_core.algorithms import Run, begin, carried_start, suggested_run
from ssg_core.base.errors import GameError
from ssg_core.checking.compare import compare_with, replay
from ssg_core.games.game import Game

from ..frames import View
from ..pictures.words import printable
from ..what_if.numbers import Edit, Number, restored
from .mistake import Mistake
from .start_fitting import fitted_start

__all__ = ["Panes", "Position", "Setup"]

_MOST_ARCS_COMPARED = 20_000
_MOST_NODES_CHECKED = 3_000


@dataclass(frozen=True)
class Setup:
    """All that determines a run, and the `edits` in place that led to its game, the latest last.

    A user's `mistake` belongs to this very run, so `replace` drops it.
    """

    game: Game
    algorithm: str = "pivot"
    seed: int = 0
    start: Mapping[str, Any] = field(default_factory=dict)
    edits: tuple[Edit, ...] = ()
    mistake: Mistake | None = field(default=None, init=False)

    @classmethod
    def of(cls, game: Game) -> Setup:
        """The run that the game's file names, or else the default one."""
        try:
            algorithm, start = suggested_run(game)
        except GameError as error:
            return cls(replace(game, run={}, warnings=(*game.warnings, str(error))))
        return cls(game, algorithm, start=start)

    @classmethod
    def of_trace(cls, document: Mapping[str, Any]) -> Setup:
        """The run that a trace describes, with the first place at which the trace differs from it."""
        run = replay(document)
        setup = cls(run.game, run.name, start=run.start())
        if document.get("failure"):  # The program under test gave nothing to compare.
            return setup.with_mistake(Mistake(0, printable(str(document["failure"]), 600)))
        if len(run.game) <= _MOST_NODES_CHECKED and not run.warning(run.game):
            with suppress(GameError):  # Steps that cannot be compared need not keep the run from opening.
                if found := compare_with(run, document).difference:
                    return setup.with_mistake(Mistake.of(run, found))
        return setup

    def with_mistake(self, mistake: Mistake | None) -> Setup:
        """The same run, shown with a user's own numbers."""
        setup = replace(self)
        object.__setattr__(setup, "mistake", mistake)
        return setup

    def begin(self) -> Run[Any]:
        return begin(self.game, self.algorithm, self.start, self.seed)

    def with_algorithm(self, name: str) -> Setup:
        """Another algorithm, with as much of the start as means the same to it."""
        return replace(self, algorithm=name, start=carried_start(self.start, self.algorithm, name))

    def with_start(self, **changes: Any) -> Setup:
        """Another start. The pivots made by hand belong to the old one, unless they are among the changes."""
        start = {**self.start, "pivots": None, **changes}
        return replace(self, start={key: item for key, item in start.items() if item is not None})

    def with_game(self, game: Game, edits: tuple[Edit, ...] = ()) -> Setup:
        """Another game, with as much of the start as still applies."""
        old = self.begin()
        setup = replace(self, game=game, edits=edits).with_start()
        with suppress(GameError):
            # A start that is mostly drawn from its seed keeps a link short.
            if setup.begin().start() == {key: item for key, item in old.start().items() if key != "pivots"}:
                return setup._with_pivots(self.start.get("pivots", []))
        start = fitted_start(old, replace(setup, start={}).begin())
        return replace(setup, start=start)._with_pivots(start.get("pivots", []))

    def _with_pivots(self, pivots: list[str]) -> Setup:
        """With these pivots, as far as they can be made."""
        for count in range(len(pivots), 0, -1):
            with suppress(GameError):
                (setup := self.with_start(pivots=pivots[:count])).begin()
                return setup
        return self.with_start()

    def edited(self, number: Number, value: fmpq) -> Setup:
        game = number.set_in(self.game, value)
        return self if game is self.game else self.with_game(game, (*self.edits, number.edit(self.game)))

    def undone(self, count: int = 1) -> Setup:
        """Without the last `count` edits."""
        kept = len(self.edits) - count
        return self.with_game(reduce(restored, reversed(self.edits[kept:]), self.game), self.edits[:kept])

    @cached_property
    def unedited(self) -> Game:
        return reduce(restored, reversed(self.edits), self.game)

    @cached_property
    def fingerprint(self) -> str | None:
        """The same for the same run, whoever opened it. A large game has none."""
        if len(self.game.arena.head) > _MOST_ARCS_COMPARED:
            return None
        content = [self.game.to_dict(), self.algorithm, str(self.seed), repr(dict(self.start)), self.edits[-1:]]
        return hashlib.sha256(msgspec.json.encode([*content, self.mistake] if self.mistake else content)).hexdigest()


@dataclass(frozen=True)
class Panes:
    """What the two side panes show, whether the upper has changed places with G[t], and if there are stairs."""

    upper: str
    lower: str
    swapped: bool = False
    stairs: bool = True


@dataclass(frozen=True)
class Position:
    """What is on screen. `phase` is None when the user moves by whole steps, and `panes` until they choose some."""

    step: int = 0
    phase: int | None = None
    fractions: bool = False
    view: View = field(default_factory=View)
    panes: Panes | None = None
