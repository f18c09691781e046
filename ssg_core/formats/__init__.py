"""The table of file formats, and reading and writing through it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..base.errors import GameError, listed, quoted
from ..games.draft import Draft
from ..games.game import Game
from ..games.validation import validate
from . import benchmark, delimited, dot, game_json, graphml, prism_explicit, prism_model, workbook
from .networks import from_networkx, to_networkx
from .prism_explicit import Reachability
from .text import decode, read_bytes

__all__ = [
    "COMPANIONS",
    "WRITERS",
    "Reachability",
    "draft_from",
    "dumps",
    "from_networkx",
    "load",
    "loads",
    "read_file",
    "read_game",
    "save",
    "to_networkx",
    "write_file",
]

COMPANIONS = (".lab", ".sta")


@dataclass(frozen=True)
class _Reader:
    extensions: tuple[str, ...]
    looks_like: Callable[[str], bool]
    read: Callable[[str, Reachability], Draft]


def _plain(module: Any, *extensions: str) -> _Reader:
    return _Reader(extensions, module.looks_like, lambda text, _: module.read(text))


_READERS = (
    _plain(game_json, ".json"),
    _plain(graphml, ".graphml", ".xml"),
    _plain(dot, ".dot", ".gv"),
    _plain(delimited, ".csv", ".tsv"),
    _Reader((".tra",), prism_explicit.looks_like, prism_explicit.read),
    _plain(benchmark, ".ssg"),
    _Reader((".prism", ".pm", ".nm", ".smg"), prism_model.looks_like, prism_model.read),
)
WRITERS: dict[str, Callable[[Game], str | bytes]] = {
    ".json": game_json.write,
    ".csv": delimited.write,
    ".tsv": delimited.write_tabs,
    ".xlsx": workbook.write,
    ".graphml": graphml.write,
    ".dot": dot.write,
    ".ssg": benchmark.write,
    ".prism": prism_model.write,
}


def draft_from(
    data: bytes | str, name: str = "", question: Reachability | None = None, encoding: str | None = None
) -> Draft:
    """What a file says, unchecked. Its content tells the format, and its extension breaks ties."""
    suffix = Path(name).suffix.lower()
    if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
        return workbook.read(data)
    if isinstance(data, bytes) and data.startswith(b"\xd0\xcf\x11\xe0"):
        raise GameError("this is an old .xls workbook, or one with a password. Save it as .xlsx or .csv.")
    text, notes = decode(data, encoding)
    if not text or text.isspace():
        raise GameError("it is empty.")
    if suffix in COMPANIONS:
        raise GameError("this file only goes with a model. Open the .tra file of the same name with it.")
    named = [reader for reader in _READERS if suffix in reader.extensions]
    head = text[:100_000]
    reader = next((reader for reader in (*named, *_READERS) if reader.looks_like(head)), None)
    if reader is None and not named:
        raise GameError("this is not a game in a known format: JSON, CSV, xlsx, GraphML, DOT, .ssg or PRISM.")
    draft = (reader or named[0]).read(text, question or Reachability())
    draft.warnings[:0] = notes
    return draft


def read_game(
    data: bytes | str, name: str = "", question: Reachability | None = None, encoding: str | None = None
) -> Game:
    try:
        return validate(draft_from(data, name, question, encoding))
    except GameError as error:
        raise error.within(name) from None


def read_file(path: Path, question: Reachability, encoding: str | None = None) -> Game:
    """Read a file, with the .lab and .sta of the same name."""
    try:
        data = read_bytes(path)
        beside = {
            suffix: path.with_suffix(case(suffix))
            for case in (str.upper, str)
            for suffix in COMPANIONS
            if path.with_suffix(case(suffix)).is_file()
        }
        companions = {suffix: decode(read_bytes(other), encoding)[0] for suffix, other in beside.items()}
    except GameError as error:
        raise error.within(str(path)) from None
    return read_game(data, str(path), replace(question, companions=companions), encoding)


def load(
    path: str | os.PathLike[str],
    *,
    target: str | None = None,
    max_players: str | Iterable[int | str] = "0",
    constants: str | Mapping[str, object] = "",
    encoding: str | None = None,
) -> Game:
    """The game in a file of any supported format. `target`, `max_players` and `constants` are for PRISM."""
    return _warned(read_file(Path(path), _question(target, max_players, constants), encoding))


def loads(
    data: str | bytes,
    *,
    target: str | None = None,
    max_players: str | Iterable[int | str] = "0",
    constants: str | Mapping[str, object] = "",
    encoding: str | None = None,
) -> Game:
    """Like `load`, for a file's content."""
    return _warned(read_game(data, "", _question(target, max_players, constants), encoding))


def _question(
    target: str | None, players: str | Iterable[int | str], constants: str | Mapping[str, object]
) -> Reachability:
    if not isinstance(constants, str):
        constants = ",".join(f"{k}={str(v).lower() if isinstance(v, bool) else v}" for k, v in constants.items())
    return Reachability(
        target, str(players) if isinstance(players, str | int) else ",".join(map(str, players)), constants
    )


def _warned(game: Game) -> Game:
    for warning in game.warnings:
        warnings.warn(warning, stacklevel=3)
    return game


def dumps(game: Game, suffix: str) -> bytes:
    suffix = {".gv": ".dot"}.get(suffix.lower(), suffix.lower())
    if suffix not in WRITERS:
        raise GameError(f"cannot write the extension {quoted(suffix)}. Use one of {listed(WRITERS)}.")
    written = WRITERS[suffix](game)
    if isinstance(written, bytes):
        return written
    # Without the mark, Excel reads a table in the local code page.
    return written.encode("utf-8-sig" if suffix in (".csv", ".tsv") and not written.isascii() else "utf-8")


def save(game: Game, path: str | os.PathLike[str]) -> None:
    """Write `game` in the format of the extension. If that cannot hold it, raise `Declined` and write nothing."""
    try:
        data = dumps(game, Path(path).suffix)
    except GameError as error:
        raise error.within(str(path)) from None
    write_file(Path(path), data)


def write_file(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise GameError(f"{path}: cannot write it: {(error.strerror or str(error)).lower()}.") from None
