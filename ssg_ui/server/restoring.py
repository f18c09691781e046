"""What the browser keeps of a tab, so that neither a reload nor a restart of the server loses it.

The run is kept as a link, with more room than an address has. Nothing is stored on the server.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import msgspec

from ssg_core import SAMPLES
from ssg_core.base.errors import Declined, GameError

from ..frames import View
from ..player.links import LinkLimits, from_link, to_link
from ..player.protocol import Count
from ..player.setup import Panes, Position, Setup
from ..samples import sample
from .jobs import limited
from .session import Notice, Session

__all__ = ["kept_link", "restore", "with_known_game"]

# Browsers give a tab 5 MB, at two bytes a character.
_ROOM = LinkLimits(characters=2_000_000, unpacked=2**25, arcs=100_000)


class _Place(msgspec.Struct):
    """Where in the run the user was."""

    step: Count
    phase: Count | None
    fractions: bool
    view: View
    panes: Panes | None = None


class _Kept(msgspec.Struct):
    """`shown` is whether the run was in the player, and `passed` has the lessons done."""

    passed: list[str]
    link: str | None = None
    shown: bool = False
    place: _Place | None = None


def kept_link(session: Session) -> str | None:
    """The session's run for the browser to keep. If it is too large for that, the user is told, once."""
    setup = session.setup
    if session.packed is None or session.packed[0] is not setup:
        try:
            link = to_link(setup, Position(), _ROOM)
        except Declined:
            link = None
            if session.packed is None or session.packed[0].game is not setup.game:
                limit = f"The browser keeps games of up to {_ROOM.arcs:,} arcs and 2 MB, packed."
                session.notices.append(Notice("info", f"After a reload you will have to open this game again. {limit}"))
        session.packed = setup, link
    return session.packed[1]


def restore(session: Session, sent: Any) -> None:
    """Take back what the browser has kept. If that fails, a notice says why and the session stays as it is."""
    try:
        kept = msgspec.convert(sent, _Kept)
        session.passed.update(kept.passed)
        if kept.link is not None:
            place = kept.place
            position = Position(place.step, place.phase, place.fractions, place.view, place.panes) if place else None
            session.open(with_known_game(limited(from_link, kept.link, _ROOM)[0]), position, confirmed=kept.shown)
            session.earlier.clear()
    except (GameError, msgspec.ValidationError) as error:
        session.notices = [Notice("warning", f"What this tab had open could not be restored. {error}")]


def with_known_game(setup: Setup) -> Setup:
    """A game that equals a sample is that sample, and is listed as such."""
    alike = (game for name in SAMPLES if (game := sample(name).game).name == setup.game.name and game == setup.game)
    same = (game for game in alike if game.to_dict().get("problem") == setup.game.to_dict().get("problem"))
    return replace(setup, game=next(same, setup.game)).with_mistake(setup.mistake)
