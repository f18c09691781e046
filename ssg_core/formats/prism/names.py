"""The ids, labels and actions of a model's game, each made when it is asked for: there may be millions."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...games.arena import Array
from .model import state_name

__all__ = ["NONE", "ActionNames", "NodeIds", "Nodes", "StateLabels"]

NONE = -1


class Nodes(NamedTuple):
    """What each node stands for: a `state`, after so many of the `steps` were `taken`, and for a coin its `choice`.

    Each may be `NONE`. The node without a state is the sink for plays that have no steps left.
    """

    state: Array
    taken: Array | None
    choice: Array
    steps: int = 0

    def left(self, node: int) -> int | None:
        return None if self.taken is None or self.taken.item(node) == NONE else self.steps - self.taken.item(node)


class NodeIds(Sequence[str]):
    """The ids are kept once all of them have been gone through."""

    def __init__(self, nodes: Nodes, choice_name: Array, choice_names: Sequence[str]) -> None:
        self._nodes, self._choice_name, self._choice_names = nodes, choice_name, choice_names
        self._all: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self._nodes.state)

    def __getitem__(self, node: Any) -> Any:
        if self._all:
            return self._all[node]
        if isinstance(node, slice):
            return tuple(map(self.__getitem__, range(len(self))[node]))
        state, left, choice = self._nodes.state.item(node), self._nodes.left(node), self._nodes.choice.item(node)
        name = "late" if state == NONE else str(state) if left is None else f"{state}@{left}"
        return name if choice == NONE else f"r{name}_{self._choice_names[self._choice_name.item(choice)]}"

    def __iter__(self) -> Iterator[str]:
        self._all = self._all or self[:]
        return iter(self._all)


class StateLabels(Mapping[int, str]):
    """The variables of each node that is a state."""

    def __init__(self, nodes: Nodes, variables: Mapping[str, Array]) -> None:
        self._nodes, self._variables = nodes, variables
        self._has = (nodes.choice == NONE) if variables else (nodes.state == NONE)

    def __len__(self) -> int:
        return int(np.count_nonzero(self._has))

    def __iter__(self) -> Iterator[int]:
        return iter(np.flatnonzero(self._has).tolist())

    def __getitem__(self, node: int) -> str:
        if not (0 <= node < len(self._has) and self._has[node]):
            raise KeyError(node)
        if (state := self._nodes.state.item(node)) == NONE:
            return "no steps left"
        name, left = state_name(self._variables, state), self._nodes.left(node)
        return name if left is None else f"{left} left: {name}"


class ActionNames(Mapping[tuple[int, int], str]):
    """The name of the move from one node to another. Of several such moves it is the first's. `tail` ascends."""

    def __init__(self, tail: Array, head: Array, action: Array, actions: Sequence[str]) -> None:
        self._tail, self._head, self._action, self._actions = tail, head, action, actions

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return bool(len(self._tail))

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(dict.fromkeys(zip(self._tail.tolist(), self._head.tolist(), strict=True)))

    def __getitem__(self, arc: tuple[int, int]) -> str:
        tails, heads = self._tail.data, self._head.data
        move = bisect_left(tails, arc[0])
        while move < len(tails) and tails[move] == arc[0]:
            if heads[move] == arc[1]:
                return self._actions[self._action.item(move)]
            move += 1
        raise KeyError(arc)
