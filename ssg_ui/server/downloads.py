"""The files that a user can take away from a tab."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import ssg_core as ssg
from ssg_core.formats import WRITERS, dumps

from ..export import export, pictures_of
from ..player.viewer import Viewer
from .session import Session

__all__ = ["GAME", "Download", "downloads"]

GAME = "The game"
_STEP = {"This step as SVG": ".svg", "This step as TikZ": ".tex"}
_RUN = {
    "The run as a page that plays offline": ".html",
    "The run's table as CSV": ".csv",
    "The run's table as LaTeX": ".table.tex",
}
_PICTURES = {"stairs": "The staircase", "game": "Your game", "pairs": "The settled pairs", "calls": "The call tree"}
_LARGEST_RUN = 3_000_000


class Download(NamedTuple):
    """A file's name, and what makes its content or says with a `GameError` why it cannot."""

    name: str
    build: Callable[[], str | bytes]


def downloads(session: Session) -> dict[str, dict[str, Download]]:
    """By title, and then by picture or format. Where there is nothing to choose, the one key is empty."""
    stem = re.sub(r"[^\w-]+", "-", session.game.name).strip("-")[:60].lower() or "game"
    offers: dict[str, dict[str, Download]] = {}
    if viewer := session.viewer:
        pictures = {"main": "G[t]"} if "game" in viewer.framer.pictures else {}
        pictures |= {name: _PICTURES[name] for name in pictures_of(viewer) if name in _PICTURES}
        for title, suffix in _STEP.items():
            offers[title] = {
                label: Download(f"{stem}.{name}".removesuffix(".main") + suffix, partial(export, viewer, suffix, name))
                for name, label in pictures.items()
            }
        for title, suffix in (_RUN | {"The trace": ".trace.json"}).items():
            name = f"{stem}.table.csv" if suffix == ".csv" else stem + suffix  # The game can be a .csv too.
            offers[title] = {"": Download(name, partial(_whole_run, viewer, suffix))}
        offers["The solution"] = {"": Download(f"{stem}.solution.json", partial(_solution, viewer))}
    offers[GAME] = {suffix: Download(stem + suffix, partial(dumps, session.game, suffix)) for suffix in WRITERS}
    return offers


def _require_end(viewer: Viewer) -> None:
    if not viewer.timeline.done:
        raise ssg.Declined("The end of this run is not known yet. Press Last in the player first.")


def _whole_run(viewer: Viewer, suffix: str) -> str:
    _require_end(viewer)
    if viewer.timeline.known * len(viewer.run.played) > _LARGEST_RUN:
        raise ssg.Declined("This run is too long to export from the app. Use ssg trace or ssg export.")
    return "".join(ssg.Trace(viewer.run).json_pieces()) if suffix == ".trace.json" else export(viewer, suffix)


def _solution(viewer: Viewer) -> str:
    _require_end(viewer)
    return json.dumps(viewer.run.solution(viewer.timeline.latest).to_dict(), indent=1)
