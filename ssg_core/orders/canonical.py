"""The canonical form: MAX can always reach a random node, and only random nodes touch sinks.

`pivot` of `examples/plain_pivot.py` expects a game in this form, and its `forcing_sets` relies on it to give every
player a set. One attractor finds the nodes to remove. `CanonicalGame.core` then leaves out the players that no
random node leads to, as `solve_g_t` never asks for their sets.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq

from ..base.errors import listed, quoted
from ..base.rationals import ONE, ZERO
from ..games.arena import MIN, RANDOM, SINK, Arena, Array, is_player
from ..games.game import Game, fresh_id
from ..games.values import Values
from ..solving.attractor import attractor, floor_of, reachable
from .forcing_circuit import Circuit, circuit_of

__all__ = ["CanonicalGame", "canonical_form"]

_LARGE = 3_000


@dataclass(frozen=True, eq=False)
class CanonicalGame:
    """`game` is `original` in canonical form, and node v of the original has become `image[v]`.

    Random nodes are also numbered on their own, from 0 to k − 1: number r is the node `random[r]`.
    Endless play in G[t] pays `floor`.
    """

    original: Game
    game: Game
    floor: fmpq
    image: Array
    removed: Array
    dummies: dict[int, int]

    @cached_property
    def random(self) -> Array:
        return self.game.arena.nodes(RANDOM).astype(np.int32)

    @cached_property
    def ids(self) -> list[str]:
        return [self.game.ids[node] for node in self.random.tolist()]

    @cached_property
    def circuit(self) -> Circuit | None:
        """The quicker way to the forcing sets of a large game, if it has one."""
        return circuit_of(self.game.arena) if len(self.game) > _LARGE else None

    @cached_property
    def core(self) -> CanonicalGame:
        """The part that a play can reach from a random node. The other players have no say in the values of G[t].

        Its random nodes and their arcs keep their order. A small game is its own core.
        """
        if len(self.game) <= _LARGE:
            return self
        arena = self.game.arena
        nodes = np.flatnonzero(reachable(arena, arena.kind == RANDOM))
        if len(nodes) in (0, len(arena)):
            return self
        return canonical_form(Game([self.game.ids[node] for node in nodes.tolist()], arena.part(nodes)))

    @property
    def k(self) -> int:
        return len(self.random)

    def named(self, numbers: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.ids[r] for r in numbers)

    def find(self, name: str) -> int:
        """The number in `game` of the node called `name`, or of the sink that it became if it was removed."""
        return self.game.index[name] if name in self.game else int(self.image[self.original.find(name)])

    def changes(self) -> list[str]:
        """What had to change, and why."""
        ids, notes = self.game.ids, []
        if len(self.removed):
            notes.append(
                f"Removed {listed(self.original.ids[v] for v in self.removed)}: from there MIN can avoid "
                "every random node and sink for ever, so the value is 0. Arcs that led there now lead to "
                f"the sink {quoted(ids[self.image[self.removed[0]]])}."
            )
        if self.dummies:
            notes.append(
                f"Added the dummy random node{'s' * (len(self.dummies) > 1)} "
                f"{listed(ids[v] for v in self.dummies)} before {listed(ids[v] for v in self.dummies.values())}: "
                "the algorithm orders random nodes only, so a player must pass one to reach a sink."
            )
        if self.floor < 0:
            notes.append(
                f"A sink is negative, so endless play in G[t] counts as {self.floor}, the lowest sink. This "
                "shifts all sinks up and the results back, which is sound because the game is stopping."
            )
        return notes

    def back(self, values: Values, choice: Array) -> tuple[Values, Array]:
        """The values and strategies of the original game, from those of its canonical form."""
        if self.game is self.original:
            return values, choice
        arena = self.original.arena
        behind = np.arange(len(self.game), dtype=np.int32)
        behind[list(self.dummies)] = list(self.dummies.values())
        # A removed node wants the sink that it became, and so an arc to another removed node.
        wanted = np.where(choice >= 0, behind[choice], np.arange(len(choice)))[self.image]
        taken = is_player(arena.kind[arena.tail]) & (self.image[arena.head] == wanted[arena.tail])
        mapped = np.full(len(arena), -1, np.int32)
        mapped[arena.tail[taken]] = arena.head[taken]
        return Values(values.table, values.index[self.image]), mapped


def canonical_form(game: Game) -> CanonicalGame:
    """Remove what MIN can hold for ever, and put a dummy before each sink that a player points to.

    The paper also leaks a small ε from each random node. That would change the values, and is
    not needed when every evaluation returns the least solution.
    """
    arena, floor = game.arena, floor_of(game.arena)
    kept = attractor(arena, arena.kind >= RANDOM, against=arena.kind == MIN).reached
    removed = np.flatnonzero(~kept)
    if kept.all() and not (is_player(arena.kind[arena.tail]) & (arena.kind[arena.head] == SINK)).any():
        return CanonicalGame(game, game, floor, np.arange(len(game), dtype=np.int32), removed, {})

    image = (np.cumsum(kept) - 1).astype(np.int32)
    ids = [game.ids[node] for node in np.flatnonzero(kept).tolist()]
    taken = set(game.ids)
    kind, payoff = arena.kind[kept], arena.payoff[kept]
    numbers, zero, one = [*arena.numbers, ZERO, ONE], len(arena.numbers), len(arena.numbers) + 1
    if len(removed):
        zero_sinks = (image[v] for v in arena.nodes(SINK) if arena.sink_value(v) == 0)
        image[removed] = next(zero_sinks, len(ids))
        if image[removed[0]] == len(ids):
            ids.append(fresh_id("endless", taken))
            kind, payoff = np.append(kind, SINK), np.append(payoff, zero)

    arcs = kept[arena.tail]
    tail, head = image[arena.tail[arcs]], image[arena.head[arcs]]
    direct = is_player(kind[tail]) & (kind[head] == SINK)
    sinks, which = np.unique(head[direct], return_inverse=True)
    dummies = len(ids) + np.arange(len(sinks))
    head[direct] = dummies[which]
    for sink in sinks.tolist():
        ids.append(fresh_id(f"r_{ids[sink]}", taken))
        taken.add(ids[-1])
    changed = Arena.from_arcs(
        np.append(kind, np.full(len(sinks), RANDOM)),
        np.append(tail, dummies),
        np.append(head, sinks),
        np.append(arena.weight[arcs], np.full(len(sinks), one)),
        np.append(payoff, np.full(len(sinks), zero)),
        numbers,
    )
    labels = {int(image[v]): label for v, label in game.labels.items() if kept[v]}
    before = dict(zip(dummies.tolist(), sinks.tolist(), strict=True))
    return CanonicalGame(game, Game(tuple(ids), changed, game.name, labels=labels), floor, image, removed, before)
