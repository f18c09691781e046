"""From uploaded files to a run."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath

from ssg_core.base.errors import GameError, listed
from ssg_core.diff import replay
from ssg_core.formats import COMPANIONS, Reachability, read_game
from ssg_core.formats.json_text import parse_json
from ssg_core.formats.text import decode

from ..player.viewer import Setup

__all__ = ["setup_from"]


def setup_from(files: Mapping[str, bytes], question: Reachability | None = None) -> Setup:
    """The game of one file, with a model's .lab and .sta beside it. A saved trace brings its own run."""
    suffixes = {name: PurePath(name).suffix.lower() for name in files}
    name, *others = [name for name in files if suffixes[name] not in COMPANIONS] or list(files)[:1]
    if others:
        raise GameError(
            f"Choose one game at a time, not {listed([name, *others])}. Only .lab and .sta files go with one."
        )
    companions = {suffixes[other]: decode(data)[0] for other, data in files.items() if other != name}
    data = files[name]
    game = read_game(data, name, replace(question or Reachability(), companions=companions))
    # Zero bytes are dropped so that UTF-16 is searched too.
    if b'"steps"' in data.replace(b"\0", b"") and (text := decode(data)[0]).lstrip().startswith("{"):
        document = parse_json(text)
        if "game" in document:
            try:
                run = replay(document)
            except GameError as error:
                raise error.within(name) from None
            return Setup(run.game, run.name, start=run.start())
    return Setup(game if game.name else replace(game, name=PurePath(name).stem))
