"""A test case: a small game and a start, in a form that is easy to change."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ..algorithms import Run, begin
from ..games.game import Game
from ..games.records import from_dict
from ..solving.attractor import is_stopping

__all__ = ["Case", "Node", "Nodes", "form_for"]

Form = Literal["canonical", "binary", "any"]


def form_for(algorithm: str) -> Form:
    """The games that an algorithm takes as they are, so that the program need add no node."""
    if algorithm.startswith("ludwig"):
        return "binary"
    return "any" if algorithm in ("auto", "hoffman-karp", "value-iteration") else "canonical"


class Node(NamedTuple):
    """`to` gives each successor a weight, which only a random node uses. Only a sink uses `value`."""

    type: str
    to: Mapping[str, Fraction]
    value: Fraction = Fraction(0)

    def chances(self) -> dict[str, Fraction]:
        """The weights, scaled to sum to 1."""
        total = sum(self.to.values())
        return {to: weight / total for to, weight in self.to.items()}

    def record(self, name: str) -> dict[str, Any]:
        """The node as a game's JSON holds it."""
        if self.type == "sink":
            return {"id": name, "type": "sink", "value": str(self.value)}
        to = {to: str(p) for to, p in self.chances().items()} if self.type == "random" else list(self.to)
        return {"id": name, "type": self.type, "to": to}


Nodes = dict[str, Node]


@dataclass(frozen=True, eq=False)
class Case:
    """What `start` leaves out is drawn from `seed`, and the program is given the whole of it."""

    algorithm: str
    nodes: Nodes
    start: Mapping[str, Any] = field(default_factory=dict)
    seed: int = 0

    def of_type(self, *types: str) -> list[str]:
        """The ids of the nodes of these types."""
        return [name for name, node in self.nodes.items() if node.type in types]

    @cached_property
    def game(self) -> Game:
        return from_dict({"name": "Test case", "nodes": [node.record(name) for name, node in self.nodes.items()]})

    @cached_property
    def run(self) -> Run[Any]:
        return begin(self.game, self.algorithm, self.start, self.seed)

    @cached_property
    def steps(self) -> list[Any]:
        return list(self.run.steps())

    @cached_property
    def is_fair(self) -> bool:
        """Whether the game is one that a program for this algorithm must take."""
        form, nodes = form_for(self.algorithm), self.nodes.values()
        if not self.of_type("sink") or not all(node.to or node.type == "sink" for node in nodes):
            return False
        if form == "canonical" and not self.of_type("random"):
            return False
        if form == "binary" and {len(node.to) for node in nodes if node.type == "max"} != {2}:
            return False
        # Ludwig's algorithm is for stopping games. So are negative sinks, unless endless play is handled apart.
        negative = any(node.value < 0 for node in nodes) and self.algorithm not in ("auto", "hoffman-karp")
        if (form == "binary" or negative) and not is_stopping(self.game.arena):
            return False
        return self.run.played is self.game

    def to_dict(self) -> dict[str, Any]:
        """What the program is given."""
        return {"algorithm": self.algorithm, "game": self.game.to_dict(), "start": self.run.start()}
