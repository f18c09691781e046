"""Who wins a parity game. Even is MAX."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from flint import fmpq

from ..base import limits
from ..base.errors import GameError
from ..games.arena import RANDOM, SINK, Arena, Array
from ..solving.components import components
from . import certificates
from .layout import Layout
from .model import Model, objects, offsets
from .problem import MOST_DIGITS, Problem

__all__ = ["Parity"]

# Each round of looking for needless coins is linear, and there may be one for every priority.
_MOST_ROUNDS = 16


@dataclass(frozen=True, eq=False)
class Parity(Problem):
    """Even wins a play if the largest priority that recurs for ever is even."""

    name = "parity"
    question = "Who wins"
    players = ("even", "odd")

    def __post_init__(self) -> None:
        model = self.model
        has_chance = len(model.target) > len(model.state_of) or (model.owner == RANDOM).any()
        if model.priority is None or has_chance or not np.diff(model.first_action).all():
            raise GameError("in a parity game each node has a priority, an owner and a move, and nothing is random.")

    @property
    def asked(self) -> str:
        return "the winner"

    @property
    def explanation(self) -> str:
        return (
            "Before each node that can be the top of a cycle stands a coin, which may end the play for the player "
            "of its priority, and the higher the priority the likelier that is. Even is MAX, and wins where the "
            "value is above 1/2."
        )

    def lay_out(self) -> Layout:
        """The top priority's coins together leak 1/4, and each lower priority's together a fifth of one coin above.

        So the way to a cycle leaks less than a third, and on the cycle its top priority ends most plays.
        """
        model, size = self.model, len(self.model)
        assert model.priority is not None
        tops = np.flatnonzero(_tops_of_cycles(model, model.priority))
        priorities, which = np.unique(-model.priority[tops], return_inverse=True)
        # Priorities of one player with none of the other between them count as one.
        level = offsets(np.diff(priorities % 2) != 0)[which]
        numbers, together = [fmpq(0), fmpq(1)], fmpq(1, 4)
        for count in np.bincount(level).tolist():
            numbers += [together / count, 1 - together / count]
            together /= 5 * count
            if together.height_bits() * 0.3 > MOST_DIGITS:
                cause = f"{len(priorities):,} priorities need probabilities of more digits"
                raise GameError(f"the game's {cause} than the limit of {MOST_DIGITS:,}.")
        coins, entry = size + np.arange(len(tops)), np.arange(size)
        entry[tops] = coins
        kind = np.concatenate([model.owner, np.full(len(tops), RANDOM), [SINK, SINK]])
        tail = np.concatenate([model.state_of, coins, coins])
        head = np.concatenate([entry[model.target], tops, len(kind) - 2 + model.priority[tops] % 2])
        weight = np.concatenate([0 * model.state_of, 3 + 2 * level, 2 + 2 * level])
        limits.check_counts(len(kind), len(tail))
        arena = Arena.from_arcs(kind, tail, head, weight, np.arange(len(kind)) == len(kind) - 2, numbers)
        names = [f"coin {model.names[state]}" for state in tops.tolist()]
        return Layout(arena, entry[model.target], tops[:0], [*names, "even", "odd"])

    def read(self, values: Array, actions: Array) -> tuple[Array, Array] | None:
        even = values > (fmpq(1, 2) if values.dtype == object else 0.5)
        if not certificates.parity(self.model, even, actions):
            return None
        return objects(["odd", "even"])[even.astype(int)], actions


def _tops_of_cycles(model: Model, priority: Array) -> Array:
    """The states that may have the top priority of some cycle. The priorities of the others never decide a play."""
    size = len(model)
    tail, head, tops = model.state_of, model.target.astype(np.int32), np.zeros(size, np.bool_)
    for _ in range(_MOST_ROUNDS):
        order, bounds = components(offsets(np.bincount(tail, minlength=size)).astype(np.int32), head)
        part = np.empty(size, np.int64)
        part[order] = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
        cyclic = part[tail] == part[head]
        highest = np.maximum.reduceat(priority[order], bounds[:-1])[part]
        tops[tail[cyclic & (priority == highest)[tail]]] = True
        kept = cyclic & ~tops[tail] & ~tops[head]
        tail, head = tail[kept], head[kept]
        if not len(tail):
            break
    tops[tail] = True
    return tops
