"""Between the builder and a tab's current game."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ssg_core.base.errors import GameError, quoted
from ssg_core.games.game import Game
from ssg_core.reductions.problem import problem_of

from .. import builder
from ..builder.sketch import Sketch, sketch_of
from ..player.setup import Setup
from .jobs import limited
from .session import Notice, Session

__all__ = ["builder_reply", "run_built"]

_NOT_RUN = "Your changes in Build are not shown here until you press Run this game there."


def builder_reply(
    session: Session, request: Mapping[str, Any] | None, brought: Sketch | None = None
) -> tuple[dict[str, Any], Game | None]:
    """The builder's reply, and its game. It opens on the current game if that has edits which it has not `seen`."""
    setup = session.setup
    version = [Setup(game).fingerprint or "" for game in (setup.unedited, setup.game)] if request else []
    seen = request and request.get("seen")
    # After Reset there are no edits, but the builder has seen some of this game.
    unseen = seen != version and (setup.edits or (seen and seen[0] == version[0]))
    if request and request.get("first") and unseen and not brought:
        with suppress(GameError):
            brought = sketch_of(setup.game, bool(request.get("upright")))
    data, game = builder.reply(request, setup.game, brought, limited)
    if request and not request.get("first"):
        session.notices = [notice for notice in session.notices if not notice.text.endswith(_NOT_RUN)]
        if data["network"]["nodes"] and (game is None or _rules(game) != _rules(setup.game)):
            session.notices.append(
                Notice("info", f"This is still {quoted(setup.game.name or 'your game')}. {_NOT_RUN}")
            )
    return data | {"seen": version}, game


def run_built(session: Session, game: Game) -> None:
    """Open the builder's game. If it is much like the current one, the run keeps as much of its start as applies."""
    before = session.game
    if before.problem and (game.start, _rules(game)) == (before.start, _rules(before)):
        game = replace(before, name=game.name)
    setup = Setup(game)
    is_alike = 2 * sum(name in before for name in game.ids) > max(len(game), len(before))
    if is_alike:
        with suppress(GameError):
            setup = session.setup.with_game(game)
    if session.attempt(setup) and is_alike and (problem := problem_of(before)) and not game.problem:
        session.notices.append(Notice("info", f"This is now a plain game. It no longer gives {problem.asked}."))


def _rules(game: Game) -> object:
    return dict(game.nodes) if len(game) <= builder.MOST_NODES else None
