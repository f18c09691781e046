"""The immutable, validated game."""

from __future__ import annotations

import copy
import os
import warnings
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np

from ..base.display import is_drawn, markup
from ..base.errors import GameError, did_you_mean, quoted
from ..base.rationals import to_fraction
from .arena import KINDS, RANDOM, SINK, Arena
from .draft import kind_named
from .problem import AnyProblem
from .query import Query

__all__ = ["ByNode", "Game", "Node", "fresh_id", "require_game", "warned"]

T = TypeVar("T")


@dataclass(frozen=True)
class Node:
    """One node. `probabilities` runs parallel to `to` at a random node, and only a sink has a `value`."""

    id: str
    type: str
    to: tuple[str, ...]
    probabilities: tuple[Fraction, ...]
    value: Fraction | None
    label: str | None


@dataclass(frozen=True, eq=False, repr=False)
class Game:
    """A simple stochastic game, which cannot be changed. It comes from `load`, `sample`, `from_dict` or the like.

    It has `len()`, `in` and `==`, and draws itself in a notebook.

    Attributes:
        name: Its title. `description` says more.
        start: The id of the node where play begins, if it names one.
        warnings: What the reader had to assume. `notes` has the assumptions that are too ordinary for a warning.
        run: The `algorithm` and the `start` that show the game best, if its file names them.
        problem: The model and the question that the game stands for, if it was made from them.

    >>> game = ssg.sample("dice-or-safety")
    >>> len(game), game.start, "dice" in game
    (5, 'you', True)
    """

    ids: Sequence[str]
    arena: Arena
    name: str = ""
    description: str = ""
    start: str | None = None
    labels: Mapping[int, str] = field(default_factory=dict)
    positions: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    actions: Mapping[tuple[int, int], str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    query: Query | None = None
    run: Mapping[str, Any] = field(default_factory=dict)
    problem: AnyProblem | None = None

    def __post_init__(self) -> None:
        if self.problem and self.problem.arena is not self.arena:  # A changed game answers no problem.
            object.__setattr__(self, "problem", None)

    def __len__(self) -> int:
        return len(self.ids)

    def __contains__(self, name: object) -> bool:
        return name in self.index

    def __repr__(self) -> str:
        return f"<Game {self.name!r}: {self.census()}>"

    def _repr_svg_(self) -> str | None:
        return markup(self) if is_drawn(self) else None

    def _repr_html_(self) -> str | None:
        return None if is_drawn(self) else markup(self)

    def __eq__(self, other: object) -> bool:
        # Only JSON has a place for these, and a game equals its copy in any format.
        aside = {"query": None, "run": None, "problem": None}
        return isinstance(other, Game) and self.to_dict() | aside == other.to_dict() | aside

    def __hash__(self) -> int:
        return hash((self.name, len(self)))

    @property
    def nodes(self) -> Mapping[str, Node]:
        """By id, each node's `id`, `type`, `to`, `probabilities`, `value` and `label`.

        >>> ssg.sample("dice-or-safety").nodes["you"].to
        ('dice', 'safe')
        """
        return ByNode(self, self._node)

    @cached_property
    def index(self) -> dict[str, int]:
        """The number of each node, by its id."""
        return {name: node for node, name in enumerate(self.ids)}

    @cached_property
    def start_node(self) -> int:
        """The number of the start, or of the first node if the game names none."""
        return self.ids.index(self.start) if self.start else 0

    def label(self, node: int) -> str:
        """A node's id or, in a game made from a model, its state's variables or its coin's action."""
        if self.query is None and self.problem is None:
            return self.ids[node]
        if label := self.labels.get(node):
            return label
        choosers = self.arena.predecessors(node) if self.arena.kind[node] == RANDOM else []
        return (len(choosers) == 1 and self.actions.get((choosers[0], node))) or self.ids[node]

    def find(self, name: str) -> int:
        """The number of the node called `name`."""
        if name not in self.index:
            raise GameError(f"there is no node {quoted(name)}.{did_you_mean(name, self.ids)}")
        return self.index[name]

    def count(self, kind: str | int) -> int:
        """The number of nodes of one type.

        Args:
            kind: "max", "min", "random" or "sink".

        >>> ssg.sample("figure-2").count("random")
        3
        """
        number = kind_named(kind) if isinstance(kind, str) else kind
        if number is None:
            raise GameError(f"{quoted(kind)} is no type of node. Use max, min, random or sink.")
        return int(np.count_nonzero(self.arena.kind == number))

    def census(self) -> str:
        """The number of nodes of each type, in words."""
        maxs, mins, randoms, sinks = (self.count(kind) for kind in range(4))
        return f"{maxs:,} MAX, {mins:,} MIN, {randoms:,} random, {sinks:,} sink{'s' * (sinks != 1)}"

    def to_dict(self) -> dict[str, Any]:
        """The game as its JSON file holds it. Change that, and `from_dict` makes the changed game.

        >>> document = ssg.sample("dice-or-safety").to_dict()
        >>> document["nodes"][0]["to"]
        ['dice', 'safe']
        """
        query = self.query and self.query.to_dict()
        about = {"name": self.name, "description": self.description, "start": self.start, "query": query}
        about["run"] = copy.deepcopy(dict(self.run))
        return {
            "format": "ssg-game",
            "version": 1,
            **{key: text for key, text in about.items() if text},
            "nodes": [self.record(node) for node in range(len(self))],
            **({"problem": self.problem.to_dict()} if self.problem else {}),
        }

    def record(self, node: int) -> dict[str, Any]:
        """One entry of `to_dict()["nodes"]`."""
        arena, ids = self.arena, self.ids
        kind = arena.kind[node]
        record: dict[str, Any] = {"id": ids[node], "type": KINDS[kind]}
        if kind == SINK:
            record["value"] = str(arena.sink_value(node))
        elif kind == RANDOM:
            record["to"] = {ids[to]: str(p) for to, p in arena.distribution(node)}
        else:
            successors = arena.successors(node)
            record["to"] = [ids[to] for to in successors]
            if named := {ids[to]: self.actions[node, to] for to in successors if (node, to) in self.actions}:
                record["actions"] = named
        if node in self.labels:
            record["label"] = self.labels[node]
        if node in self.positions:
            record["x"], record["y"] = self.positions[node]
        return record

    def _node(self, node: int) -> Node:
        arena, kind = self.arena, self.arena.kind[node]
        return Node(
            id=self.ids[node],
            type=KINDS[kind],
            to=tuple(self.ids[to] for to in arena.successors(node)),
            probabilities=tuple(to_fraction(p) for _, p in arena.distribution(node) if kind == RANDOM),
            value=to_fraction(arena.sink_value(node)) if kind == SINK else None,
            label=self.labels.get(node),
        )


class ByNode(Mapping[str, T], Generic[T]):
    """A read-only mapping from ids, whose entries are made on demand: a game may have millions."""

    def __init__(self, game: Game, entry: Callable[[int], T], kind: int | None = None) -> None:
        self._game, self._entry, self._kind = game, entry, kind

    def __getitem__(self, name: str) -> T:
        node = self._game.index[name]
        if self._kind is not None and self._game.arena.kind[node] != self._kind:
            raise KeyError(name)
        return self._entry(node)

    def __iter__(self) -> Iterator[str]:
        ids = self._game.ids
        return iter(ids) if self._kind is None else (ids[v] for v in self._game.arena.nodes(self._kind))

    def __len__(self) -> int:
        return len(self._game) if self._kind is None else self._game.count(self._kind)

    def __repr__(self) -> str:
        return repr(dict(self))


def require_game(given: object) -> None:
    """Refuse what a caller passed in place of a game, and name the function that makes a game of it."""
    if isinstance(given, str | os.PathLike):
        raise GameError(f"{quoted(given)} is not a game. Read a file with ssg.load(path), or take ssg.sample(name).")
    if not isinstance(given, Game):
        maker = "from_dict" if isinstance(given, dict) else "load, ssg.from_dict or ssg.from_networkx"
        raise GameError(f"a game is needed, not {type(given).__name__}. Make one with ssg.{maker}.")


def warned(game: Game) -> Game:
    """Raise the game's warnings as Python's, at the line that called the public function."""
    for warning in game.warnings:
        warnings.warn(warning, stacklevel=3)
    return game


def fresh_id(wish: str, *taken: Container[str]) -> str:
    """`wish`, with as many primes as it takes to differ from every id in use."""
    while any(wish in ids for ids in taken):
        wish += "'"
    return wish
