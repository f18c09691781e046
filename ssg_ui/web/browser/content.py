"""The games and lessons that a site was built with, on their way to the browser, and the limits that they obey."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ssg_core.base.errors import Declined
from ssg_core.games.game import Game

from ...lessons import Lesson
from ...player.links import LinkLimits, from_link, to_link
from ...player.setup import Position, Setup

__all__ = ["FULL_APP", "packed", "packed_lesson", "require_small", "unpacked", "unpacked_lesson"]

FULL_APP = (
    "That needs the full app. Get the code of SSG Explorer, from your lecturer if need be, "
    "and run python scripts/run.py in its folder, with Python 3.11 or later."
)
_MOST_NODES, _MOST_ARCS = 5_000, 50_000
_ROOM = LinkLimits(2**26, 2**28, 2**22)


def require_small(game: Game, name: str) -> None:
    if len(game) > _MOST_NODES or len(game.arena.head) > _MOST_ARCS:
        limit = f"The site opens games of up to {_MOST_NODES:,} nodes and {_MOST_ARCS:,} arcs."
        raise Declined(f"{name} has {len(game):,} nodes and {len(game.arena.head):,} arcs. {limit} {FULL_APP}")


def packed(setup: Setup) -> str:
    return to_link(setup, Position(), _ROOM)


def unpacked(link: str) -> Setup:
    return from_link(link, _ROOM)[0]


def packed_lesson(lesson: Lesson) -> dict[str, Any]:
    return vars(lesson) | {"setup": packed(lesson.setup)}


def unpacked_lesson(fields: dict[str, Any]) -> Lesson:
    return replace(Lesson(**fields), setup=unpacked(fields["setup"]), choices=tuple(fields["choices"]))
