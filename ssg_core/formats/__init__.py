"""The table of file formats, and reading and writing through it. A format's module is imported when it is used."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from importlib import import_module
from pathlib import Path, PurePath
from types import ModuleType
from typing import Any

from ..base.errors import GameError, listed, quoted
from ..games.draft import Draft, FaultyDraft
from ..games.game import Game, require_game, warned
from ..games.records import draft_of
from ..games.validation import validate
from . import neighbours
from .question import NeedsChoice, NeedsQuestion, NeedsShapes, ReadOptions
from .text import decode, read_bytes, unpacked

__all__ = [
    "WRITERS",
    "NeedsChoice",
    "NeedsQuestion",
    "NeedsShapes",
    "ReadOptions",
    "companion_kind",
    "draft_from",
    "dumps",
    "from_arrays",
    "from_dict",
    "load",
    "loads",
    "plain_name",
    "read_file",
    "read_game",
    "save",
    "write_file",
]

# Each module has `looks_like` and `read`. Where no extension decides, they are tried in this order.
_READERS = {
    "game_json": (".json",),
    "graphs.graphml": (".graphml", ".graphmlz", ".xml"),
    "graphs.dot": (".dot", ".gv"),
    "problems.pgsolver": (".pg", ".gm"),
    "delimited": (".csv", ".tsv"),
    "problems.transitions": (),
    "prism.explicit": (".tra", ".pexp"),
    "benchmark": (".ssg",),
    "prism.language": (".prism", ".pm", ".nm", ".sm", ".smg"),
    "problems.matrix": (),
}
WRITERS = {
    ".json": ("game_json", "write"),
    ".csv": ("delimited", "write"),
    ".tsv": ("delimited", "write_tabs"),
    ".xlsx": ("workbook", "write"),
    ".graphml": ("graphs.graphml", "write"),
    ".dot": ("graphs.dot", "write"),
    ".ssg": ("benchmark", "write"),
    ".prism": ("prism.writing", "write"),
}
_COMPANIONS = {".lab": ".lab", ".sta": ".sta", **dict.fromkeys([".props", ".prop", ".pctl", ".csl"], ".props")}
_KNOWN = "JSON, CSV, xlsx, GraphML, DOT, .ssg, PRISM or PGSolver"
_MOST_EDITED = 10_000

Target = str | int | Iterable[str | int] | None
Number = str | float | Fraction | None

Reachability = ReadOptions  # Its name in earlier releases.


def _module(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")


def plain_name(name: str) -> PurePath:
    """A file's name without its .gz."""
    return PurePath(name[:-3] if name.lower().endswith(".gz") else name)


def companion_kind(name: str) -> str | None:
    """.lab, .sta or .props, for a file that only goes with a model."""
    return _COMPANIONS.get(plain_name(name).suffix.lower())


def draft_from(
    data: bytes | str, name: str = "", question: ReadOptions | None = None, encoding: str | None = None
) -> Draft:
    """What a file says, unchecked."""
    read = _read_as_it_is(data, name, question or ReadOptions(), encoding)
    return draft_of(read.to_dict()) if isinstance(read, Game) else read


def _read_as_it_is(data: bytes | str, name: str, question: ReadOptions, encoding: str | None) -> Draft | Game:
    """A file's content tells the format, and its extension breaks ties. A model's reader makes the game itself."""
    if isinstance(data, bytes):
        data = unpacked(data)
        neighbours.refuse_binary(data)
        if data.startswith(b"PK\x03\x04"):
            return _module("workbook").read(data, question)
    text, notes = decode(data, encoding)
    if not text or text.isspace():
        raise GameError("it is empty.")
    if companion_kind(name):
        raise GameError("this file only goes with a model. Open the .tra or .prism file together with it.")
    neighbours.refuse_text(text)
    named = [reader for reader, suffixes in _READERS.items() if plain_name(name).suffix.lower() in suffixes]
    head = text[:100_000]
    # A damaged .tra or .ssg file is rows of numbers too, and its own reader says best what is wrong.
    others = [reader for reader in _READERS if reader != "problems.matrix" or named in ([], ["delimited"])]
    reader = next((reader for reader in (*named, *others) if _module(reader).looks_like(head)), None)
    if reader is None and not named:
        others_too = "Nor is it a matrix, or a table with the columns state and next_state."
        raise GameError(f"this is not a game in a known format: {_KNOWN}. {others_too}")
    draft = _module(reader or named[0]).read(text, question)
    if isinstance(draft, Game):
        return replace(draft, warnings=(*notes, *draft.warnings))
    draft.warnings[:0] = notes
    return draft


def read_game(
    data: bytes | str, name: str = "", question: ReadOptions | None = None, encoding: str | None = None
) -> Game:
    try:
        draft = _read_as_it_is(data, name, question or ReadOptions(), encoding)
        if isinstance(draft, Game):
            return draft
        if question and (asked := [flag for flag in question.questions() if flag != "--target"]):
            raise GameError(f"{asked[0]} is asked of a table with rewards, and this is a game already. Leave it out.")
        if question and question.progress:
            question.progress(f"checking {len(draft.ids):,} nodes")
        return _checked(draft, question or ReadOptions())
    except GameError as error:
        raise error.within(name) from None


def _checked(draft: Draft, question: ReadOptions) -> Game:
    if question.property or ".props" in question.companions:
        raise GameError("a property is asked of a PRISM model, and this is a game already. Leave the property out.")
    if question.target:
        draft.warnings.append("this is no PRISM model, so the target is ignored: the sinks say what MAX wants.")
    try:
        return validate(draft)
    except GameError as error:
        if not 0 < len(draft.ids) + len(draft.heads) <= _MOST_EDITED:
            raise
        faulty = FaultyDraft(*error.faults)
        faulty.draft = draft
        raise faulty from None


def read_file(path: Path, question: ReadOptions, encoding: str | None = None, more: Sequence[Path] = ()) -> Game:
    """Read a file, with the .lab and .sta of the same name. Of `more` files, any other kind holds properties."""
    base = Path(plain_name(str(path)))
    named = {
        base.with_name(base.stem + case(suffix) + packed): suffix
        for packed in (".gz", "")
        for case in (str.upper, str)
        for suffix in (".lab", ".sta")
        if base.name
    }
    files = {kind: other for other, kind in named.items() if other.is_file()}
    given = {companion_kind(other.name) or ".props": other for other in more}
    if len(given) < len(more):
        raise GameError(f"give one game with at most one .props, .lab and .sta, not also {listed(more)}.")
    data = _read(path)
    companions = {kind: _text(other, encoding) for kind, other in (files | given).items()}
    return read_game(data, str(path), replace(question, companions=companions), encoding)


def _read(path: Path) -> bytes:
    try:
        return read_bytes(path)
    except GameError as error:
        raise error.within(str(path)) from None


def _text(path: Path, encoding: str | None) -> str:
    try:
        return decode(read_bytes(path), encoding)[0]
    except GameError as error:
        raise error.within(str(path)) from None


def load(
    path: str | os.PathLike[str],
    *,
    target: Target = None,
    discount: Number = None,
    mean_payoff: bool = False,
    max_players: str | Iterable[int | str] | None = None,
    constants: str | Mapping[str, object] = "",
    property: str | int | None = None,
    props: str | os.PathLike[str] | None = None,
    shapes: str | Mapping[str, object] = "",
    encoding: str | None = None,
) -> Game:
    """The game in a file of any supported format.

    A matrix or a table of transitions needs a `target`, a `discount` or `mean_payoff`. A PRISM model needs a
    `property`, or a `target` and the `max_players`. What the reader has to assume becomes a Python warning.

    Args:
        path: The file. Its content tells the format.
        target: What MAX wants to reach: one or more states, or a label or condition of a PRISM model.
        discount: Asks for the discounted reward. It lies in [0, 1).
        mean_payoff: Asks for the average reward.
        max_players: The players who are MAX, by name or number, or "none".
        constants: Values for a PRISM model's open constants, such as `{"N": 5}`.
        property: A PRISM property as text, or its number or name in `props`.
        props: The path of a file of properties.
        shapes: The types of a drawing that has none, such as `{"box": "max"}`.
        encoding: The text's encoding, if it is not to be detected.

    >>> ssg.save(ssg.sample("dice-or-safety"), "dice.csv")
    >>> ssg.solve(ssg.load("dice.csv")).values["you"]
    Fraction(1, 3)
    """
    question = _question(target, discount, mean_payoff, max_players, constants, property, shapes)
    return warned(read_file(Path(path), question, encoding, [Path(props)] if props else []))


def loads(
    data: str | bytes,
    *,
    target: Target = None,
    discount: Number = None,
    mean_payoff: bool = False,
    max_players: str | Iterable[int | str] | None = None,
    constants: str | Mapping[str, object] = "",
    property: str | int | None = None,
    props: str | os.PathLike[str] | None = None,
    shapes: str | Mapping[str, object] = "",
    encoding: str | None = None,
) -> Game:
    """Like `load`, for a file's content.

    Args:
        data: The text or the bytes.
        target, discount, mean_payoff, max_players, constants, property, shapes, encoding: As for `load`.
        props: Still a path.

    >>> chain = "from,play,win,lose\\nplay,0.5,0.3,0.2\\nwin,0,1,0\\nlose,0,0,1"
    >>> ssg.solve(ssg.loads(chain, target="win")).answers["play"]
    Fraction(3, 5)
    """
    question = _question(target, discount, mean_payoff, max_players, constants, property, shapes)
    companions = {".props": _text(Path(props), encoding)} if props else {}
    return warned(read_game(data, "", replace(question, companions=companions), encoding))


def from_dict(
    document: Mapping[Any, Any],
    *,
    target: Target = None,
    discount: Number = None,
    mean_payoff: bool = False,
    max_players: str | None = None,
) -> Game:
    """The game that a dictionary of the JSON format's shape describes, or that for a question about Gymnasium's `P`.

    Args:
        document: A dictionary with `nodes`, or Gymnasium's `P`.
        target, discount, mean_payoff, max_players: The question about `P`, as for `load`.

    >>> coin = {"id": "coin", "type": "random", "to": {"win": "1/4", "lose": "3/4"}}
    >>> ends = [{"id": "win", "type": "sink", "value": 1}, {"id": "lose", "type": "sink", "value": 0}]
    >>> ssg.solve(ssg.from_dict({"nodes": [coin, *ends]})).values["coin"]
    Fraction(1, 4)
    >>> P = {0: {0: [(0.5, 0, 1.0, False), (0.5, 1, 0.0, True)]}, 1: {0: [(1.0, 1, 0.0, True)]}}
    >>> ssg.solve(ssg.from_dict(P, discount=0.9)).result
    Fraction(10, 11)
    """
    question = _question(target, discount, mean_payoff, max_players)
    if game := _module("game_json").problem_in(document, question):
        return warned(game)
    if question.questions():
        raise GameError("this is a game already, whose sinks say what MAX wants. Leave the question out.")
    return warned(validate(draft_of(document)))


def from_arrays(
    P: Any,
    R: Any = None,
    *,
    target: Target = None,
    discount: Number = None,
    mean_payoff: bool = False,
    max_players: str | None = None,
) -> Game:
    """The game for a question about a decision process, as the MDP toolboxes hold it. States count from 0.

    Args:
        P: `P[a][s][t]` is the probability that action a leads from s to t. One matrix is a chain. Each may be sparse.
        R: The rewards, as `R[s][a]`, `R[s]` or `R[a][s][t]`.
        target, discount, mean_payoff: The question, as for `load`.
        max_players: "none" to minimise.

    >>> P = [[[1, 0], [0, 1]], [[0, 1], [1, 0]]]
    >>> ssg.solve(ssg.from_arrays(P, [[1, 0], [3, 0]], mean_payoff=True)).actions
    {'0': '1', '1': '0'}
    """
    question = _question(target, discount, mean_payoff, max_players)
    return warned(_module("problems.nested").from_arrays(P, R, question))


def _question(
    target: Target,
    discount: Number,
    mean_payoff: bool,
    players: str | Iterable[int | str] | None,
    constants: str | Mapping[str, object] = "",
    property: str | int | None = None,
    shapes: str | Mapping[str, object] = "",
) -> ReadOptions:
    if players is not None:
        players = str(players) if isinstance(players, str | int) else ",".join(map(str, players))
    asked = None if property is None else str(property)
    if isinstance(target, Iterable) and not isinstance(target, str):
        target = _module("problems.asking").target_of(map(str, target))
    options = ReadOptions(None if target is None else str(target), players, _pairs(constants), property=asked)
    return replace(
        options, shapes=_pairs(shapes), discount=None if discount is None else str(discount), mean_payoff=mean_payoff
    )


def _pairs(pairs: str | Mapping[str, object]) -> str:
    return pairs if isinstance(pairs, str) else ",".join(f"{name}={item}" for name, item in pairs.items())


def dumps(game: Game, suffix: str) -> bytes:
    suffix = {".gv": ".dot"}.get(suffix.lower(), suffix.lower())
    if suffix not in WRITERS:
        raise GameError(f"cannot write the extension {quoted(suffix)}. Use one of {listed(WRITERS)}.")
    module, function = WRITERS[suffix]
    written: str | bytes = getattr(_module(module), function)(game)
    if isinstance(written, bytes):
        return written
    # Without the mark, Excel reads a table in the local code page.
    return written.encode("utf-8-sig" if suffix in (".csv", ".tsv") and not written.isascii() else "utf-8")


def save(game: Game, path: str | os.PathLike[str]) -> None:
    """Write a game to a file. If the format cannot hold it, raise `Declined` and write nothing.

    Args:
        game: The game.
        path: Its extension is the format: .json, .csv, .tsv, .xlsx, .graphml, .dot, .ssg or .prism.

    >>> ssg.save(ssg.sample("figure-2"), "figure.graphml")
    >>> ssg.load("figure.graphml") == ssg.sample("figure-2")
    True
    """
    require_game(game)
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
