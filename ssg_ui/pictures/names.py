"""What the nodes of a game are called on screen, and which colour each has."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from ssg_core.games.arena import RANDOM, Array
from ssg_core.games.game import Game
from ssg_core.reductions.problem import problem_of

from .ids import control_id
from .styles import PALETTE
from .words import printable

__all__ = ["LinkedNames", "Names"]

_LIKE_A_NUMBER = re.compile(r"[-+−]?\.?\d[\d.,/]*(e[-+]?\d+)?")
_ESCAPES = {code: f"%{code:02x}" for code in (*range(7), ord("%"))}
_LONGEST_LABEL, _MOST_COMPARED = 14, 400


class Names:
    """A node goes by a short label that is its alone, or else by id. A name that looks like a value gets a #.

    A model's state goes by its variables, and a coin by its action. If `game` was made from an `original`, such as
    its canonical form, that one knows them.
    """

    def __init__(self, game: Game, original: Game | None = None) -> None:
        self.game, self.original = game, original or game
        problem = problem_of(self.original)
        self._of_model = bool(self.original.query or (problem and problem.query))
        # A frame names each node many times.
        self._known: dict[tuple[int, int, bool], str] = {}
        self._cuts: dict[int, Callable[[str], str]] = {}

    def __call__(self, node: int, longest: int = 30) -> str:
        return self._known.get((node, longest, False)) or self._learn(node, longest, False)

    def control(self, node: int, longest: int = 30) -> str:
        return self._known.get((node, longest, True)) or self._learn(node, longest, True)

    def colour(self, node: int) -> int:
        """A place in the palette for a random node, and −1 for any other."""
        return int(self._randoms_up_to[node] - 1) % len(PALETTE) if self.game.arena.kind[node] == RANDOM else -1

    def as_written(self, node: int, longest: int = 30) -> str:
        name = self._whole(node, longest)
        return printable(name if len(name) <= longest else self._cut(longest)(name))

    def in_model(self, node: int) -> str:
        """All the variables of a model's state, or a coin's action and state. Nothing for any other node."""
        model = self.original
        if not self._of_model:
            return ""
        own = node if model is self.game else model.index.get(self.game.ids[node])
        if own is None or model.labels.get(own):
            return "" if own is None else model.labels[own]
        states = model.arena.predecessors(own) if model.arena.kind[own] == RANDOM else []
        if len(states) != 1 or not (state := model.labels.get(states[0])):
            return ""
        action, moves = model.label(own), model.arena.successors(states[0])
        if action == model.ids[own] or sum(model.label(other) == action for other in moves) > 1:
            action = f"{action if action != model.ids[own] else 'move'}{moves.index(own) + 1}"
        return f"{action} at {state}"

    @cached_property
    def _randoms_up_to(self) -> Array:
        return np.cumsum(self.game.arena.kind == RANDOM)

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(self.game.labels.values())

    def _whole(self, node: int, longest: int) -> str:
        if self._of_model:
            return _in_short(self.in_model(node), min(longest, _LONGEST_LABEL + 4)) or self.game.ids[node]
        label = self.game.labels.get(node, "")
        own = 0 < len(label) <= _LONGEST_LABEL and self._uses[label] == 1 and label not in self.game.index
        return label if own else self.game.ids[node]

    def _cut(self, longest: int) -> Callable[[str], str]:
        """The way to shorten that keeps the most names apart, and the plainest of those."""
        if longest not in self._cuts:
            names = [self._whole(node, longest) for node in range(min(len(self.game), _MOST_COMPARED))]
            ways = [
                partial(_shortened, longest=longest, tail=tail, dropped=dropped, mark=mark)
                for mark in ("…", "")
                for tail in range(min(longest, 9))
                for dropped in ("", " ", " _:.,-")
            ]
            self._cuts[longest] = max(ways, key=lambda way: len({way(name) for name in names if len(name) > longest}))
        return self._cuts[longest]

    def _learn(self, node: int, longest: int, control: bool) -> str:
        self._known[node, longest, control] = name = self._spelt(node, longest, control)
        return name

    def _spelt(self, node: int, longest: int, control: bool) -> str:
        name, taken = self.as_written(node, longest), self.game.index
        if not control:
            return f"#{name}" if _LIKE_A_NUMBER.fullmatch(name) and f"#{name}" not in taken else name
        # The control node of r3 is c3, unless that would be ambiguous.
        digits = name.removeprefix("r")
        twins = digits in taken and f"r{digits}" in taken
        return f"c{digits}" if digits.isdecimal() and f"c{digits}" not in taken and not twins else f"c({name})"


class LinkedNames(Names):
    """Names for the player's prose and tables. Each carries its node's id, and its colour if it has one."""

    def linked(self, node: int, text: str, control: bool = False) -> str:
        id = control_id(self.game.ids[node]) if control else self.game.ids[node]
        return f"\x04{id.translate(_ESCAPES)}\x05{self.colour(node)}\x05{text}\x06"

    def _spelt(self, node: int, longest: int, control: bool) -> str:
        return self.linked(node, super()._spelt(node, longest, control), control)


def _shortened(name: str, longest: int, tail: int, dropped: str, mark: str) -> str:
    """Without the `dropped` characters, and with the `mark` of the cut before the last `tail` ones."""
    name = name.translate(dict.fromkeys(map(ord, dropped)))
    return name if len(name) <= longest else name[: longest - len(mark) - tail] + mark + name[len(name) - tail :]


def _in_short(described: str, longest: int) -> str:
    """From "roll at x=4, done=false" to "roll x=4,done=F", or to "roll(4,F)" if that is too long.

    What comes before a colon, such as the steps left, follows the values.
    """
    action, _, state = described.rpartition(" at ")
    prefix, _, state = state.rpartition(": ")
    if "=" in state:
        state = state.replace(" ", "").replace("=true", "=T").replace("=false", "=F")
    named = f"{action} {state}{f', {prefix}' if prefix else ''}".strip()
    if len(named) <= longest or "=" not in state:
        return named
    return f"{action}({re.sub(r'[^,=]*=', '', state)}){prefix.partition(' ')[0]}"
