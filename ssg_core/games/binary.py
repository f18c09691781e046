"""The MAX-binary form that Ludwig's algorithms need: no MAX node has more than two arcs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.errors import listed
from .arena import MAX, Arena, Array
from .game import Game, fresh_id
from .values import Values

__all__ = ["BinaryGame", "binary_form"]


@dataclass(frozen=True, eq=False)
class BinaryGame:
    """`game` is `original` with new nodes at its end. `trees` has the new nodes below each split one."""

    original: Game
    game: Game
    trees: dict[int, list[int]]

    def changes(self) -> list[str]:
        if not self.trees:
            return []
        return [
            f"Split {listed(self.game.ids[v] for v in self.trees)} into a tree of MAX nodes with two arcs "
            "each, so that a switch has only one way to go."
        ]

    def path(self, node: int, to: int) -> list[int] | None:
        """The nodes that lead from `node` through its tree to `to`, both included."""
        for successor in self.game.arena.successors(node):
            if successor == to:
                return [node, to]
            if successor >= len(self.original) and (rest := self.path(successor, to)):
                return [node, *rest]
        return None

    def back(self, values: Values, choice: Array) -> tuple[Values, Array]:
        size = len(self.original)
        mapped = choice[:size].copy()
        for node in self.trees:
            while mapped[node] >= size:
                mapped[node] = choice[mapped[node]]
        return Values(values.table, values.index[:size]), mapped


def binary_form(game: Game) -> BinaryGame:
    """The same game with at most two arcs at each MAX node."""
    arena = game.arena
    wide = (arena.kind == MAX) & (arena.degree > 2)
    if not wide.any():
        return BinaryGame(game, game, {})
    ids, taken = list(game.ids), set(game.ids)
    trees: dict[int, list[int]] = {}
    arcs: list[tuple[int, int]] = []

    def split(root: int, node: int, targets: list[int]) -> None:
        for half in (targets[: len(targets) // 2], targets[len(targets) // 2 :]):
            if len(half) == 1:
                arcs.append((node, half[0]))
                continue
            trees[root].append(len(ids))
            ids.append(fresh_id(f"{ids[root]}.{len(trees[root])}", taken))
            taken.add(ids[-1])
            arcs.append((node, len(ids) - 1))
            split(root, len(ids) - 1, half)

    for root in np.flatnonzero(wide).tolist():
        trees[root] = []
        split(root, root, arena.successors(root))
    kept, added = ~wide[arena.tail], len(ids) - len(game)
    tails, heads = np.array(arcs).T
    changed = Arena.from_arcs(
        np.append(arena.kind, np.full(added, MAX)),
        np.append(arena.tail[kept], tails),
        np.append(arena.head[kept], heads),
        np.append(arena.weight[kept], np.zeros_like(tails)),
        np.append(arena.payoff, np.zeros(added, np.int32)),
        arena.numbers,
    )
    return BinaryGame(game, Game(tuple(ids), changed, game.name, start=game.start, labels=game.labels), trees)
