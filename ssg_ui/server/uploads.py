"""From uploaded files to a run."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ssg_core.base.errors import GameError, listed
from ssg_core.formats import ReadOptions, companion_kind, plain_name, read_game
from ssg_core.formats.json_text import parse_json
from ssg_core.formats.text import decode, unpacked
from ssg_core.games.arena import MAX
from ssg_core.games.game import Game
from ssg_core.reductions.problem import problem_of

from ..pictures.words import counted
from ..player.setup import Setup

__all__ = ["setup_from", "setup_of_trace", "what_was_read"]


def setup_from(files: Mapping[str, bytes], question: ReadOptions | None = None) -> Setup:
    """The game of one file, with a model's .props, .lab and .sta beside it. A saved trace brings its own run."""
    name = next((name for name in files if not companion_kind(name)), next(iter(files)))
    kinds = {kind: other for other in files if other != name and (kind := companion_kind(other))}
    if len(kinds) < len(files) - 1:
        raise GameError(f"Choose one game at a time, not {listed(files)}. A model may bring one .props, .lab and .sta.")
    companions = {kind: decode(files[other])[0] for kind, other in kinds.items()}
    game = read_game(files[name], name, replace(question or ReadOptions(), companions=companions, hosted=True))
    if traced := setup_of_trace(files[name], name):
        return traced
    return Setup.of(game if game.name else replace(game, name=plain_name(name).stem))


def setup_of_trace(file: bytes, name: str) -> Setup | None:
    """The run of a trace or of a test's case, or None if the file is neither."""
    data = unpacked(file)
    # Zero bytes are dropped so that UTF-16 is searched too.
    if b'"game"' in data.replace(b"\0", b"") and (text := decode(data)[0]).lstrip().startswith("{"):
        document = parse_json(text)
        if "game" in document and "nodes" not in document and document.keys() & {"steps", "algorithm"}:
            try:
                return Setup.of_trace(document)
            except GameError as error:
                raise error.within(name) from None
    return None


def what_was_read(game: Game) -> str:
    """The counts, the start, who is MAX and the reader's ordinary assumptions. Its warnings are shown apart."""

    def shown(node: int) -> str:
        return game.labels.get(node, game.ids[node])

    if problem := problem_of(game):
        asked = f"{problem.query.property}. {problem.query.roles()}" if problem.query else f"{problem.asked}."
        read = f"Read {counted(len(problem.model.own_names), 'state')}, to find {asked}"
        return " ".join([read, *game.notes[:8], problem.explanation])
    arcs, maxs = len(game.arena.head), game.arena.nodes(MAX)
    parts = [f"Read {game.census()} and {arcs:,} arc{'s' * (arcs != 1)}."]
    parts.append(f"The start is {listed([shown(game.start_node)])}." if game.start else "No start is named.")
    if game.query:
        parts.append(f"The property is {game.query.property}. {game.query.roles()}")
    elif len(maxs):
        others = f" and {len(maxs) - 3:,} more" * (len(maxs) > 3)
        parts.append(f"MAX moves at {listed(map(shown, maxs[:3].tolist()))}{others}.")
    return " ".join([*parts, *game.notes[:8]])
