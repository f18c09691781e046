"""The nodes and arcs that stand for a model. State s is node s, then come the actions' random nodes, then new sinks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from ..base import limits
from ..base.rationals import ONE, ZERO
from ..games.arena import RANDOM, SINK, Arena, Array
from .model import Model, objects

__all__ = ["Layout", "Numbers", "discounted", "plain", "weighted"]


class Numbers:
    """A table that holds each number once. 0 and 1 are at those indices."""

    def __init__(self) -> None:
        self.table: list[fmpq] = []
        self._index: dict[tuple[object, object], int] = {}
        self.indices([ZERO, ONE])

    def index(self, number: fmpq) -> int:
        found = self._index.setdefault((number.p, number.q), len(self.table))
        if found == len(self.table):
            self.table.append(number)
        return found

    def indices(self, numbers: Iterable[fmpq]) -> Array:
        return np.fromiter(map(self.index, numbers), np.int32)

    def computed(self, formula: Callable[..., fmpq], *columns: Array) -> Array:
        """The index of `formula` at each row of whole numbers. Equal rows are worked out once."""
        row = np.zeros(len(columns[0]), np.int64)
        for column in columns:
            _, first, row = np.unique(row * (int(column.max(initial=0)) + 1) + column, True, True)
        return self.indices(map(formula, *(column[first].tolist() for column in columns)))[row]


@dataclass(frozen=True, eq=False)
class Layout:
    """To take action a is to move to the node `node_of[a]`, or it is left out and that is −1.

    `extra` names the nodes that are neither a state nor one of the actions `with_node`.
    """

    arena: Arena
    node_of: Array
    with_node: Array
    extra: Sequence[str] = ()


def plain(model: Model, used: Array, goal: Array) -> Layout:
    """The model as it is, with its `used` actions. A state without any is a sink, worth 1 in the `goal`."""
    numbers = Numbers()
    return _laid_out(model, used, numbers, numbers.indices(model.numbers)[model.weight], goal.astype(np.int32))


def discounted(model: Model, used: Array, discount: fmpq, toll: fmpq = ZERO) -> Layout:
    """An action goes on with `discount`, or else ends in a sink worth its reward and the `toll`."""
    numbers = Numbers()
    weight = numbers.computed(lambda w: model.numbers[w] * discount, model.weight)
    ending = np.full(len(used), numbers.index(1 - discount))
    paid = np.full(len(used), numbers.index(toll))
    if model.reward is not None:
        paid = numbers.computed(lambda r: model.numbers[r] + toll, model.reward)
    return _laid_out(model, used, numbers, weight, np.zeros(len(model), np.int32), (ending, paid))


def weighted(model: Model, used: Array, steps: Array) -> Layout | None:
    """The game in which state s is worth its total reward over `steps[s]`: Hoffman and Veinott's transformation.

    An outcome's probability is scaled by the `steps` after it over those before, and what that leaves ends the
    play in a sink. This needs `steps` to fall on average with each used action, and gives None if they do not.
    """
    numbers, taken = Numbers(), np.flatnonzero(used)
    before, after = np.maximum(steps[model.state_of], 1), steps[model.target]
    weight = numbers.computed(lambda w, a, b: model.numbers[w] * a / b, model.weight, after, before[model.action_of])
    ending, paid = np.zeros(len(used), np.int32), np.zeros(len(used), np.int32)
    if len(taken):
        going_on = np.add.reduceat(objects(numbers.table)[weight], model.first_outcome[:-1])[taken]
        ending[taken] = numbers.indices(1 - going_on)
        if any(numbers.table[e] <= 0 for e in np.unique(ending[taken]).tolist()):
            return None
    if model.reward is not None:
        columns = model.reward[taken], before[taken], ending[taken]
        paid[taken] = numbers.computed(lambda r, b, e: model.numbers[r] / (b * numbers.table[e]), *columns)
    return _laid_out(model, used, numbers, weight, np.zeros(len(model), np.int32), (ending, paid))


def _laid_out(
    model: Model, used: Array, numbers: Numbers, weight: Array, payoff: Array, exits: tuple[Array, Array] | None = None
) -> Layout:
    """With `exits`, each action may also end the play: they hold the probability of that, and what it pays."""
    size, state = len(model), model.state_of
    chosen = used & (model.owner[state] != RANDOM)
    certain = (np.diff(model.first_outcome) == 1) & (exits is None)
    with_node = np.flatnonzero(chosen & ~certain)
    node_of = np.where(used, np.where(chosen, model.target[model.first_outcome[:-1]], state), -1)
    node_of[with_node] = size + np.arange(len(with_node))
    tossed = (used & ~(chosen & certain))[model.action_of] & (weight != 0)
    arcs = [
        (state[chosen], node_of[chosen], 0 * state[chosen]),
        (node_of[model.action_of[tossed]], model.target[tossed], weight[tossed]),
    ]
    prizes = np.zeros(0, np.int32)
    if exits:
        prizes, prize = np.unique(exits[1][used], return_inverse=True)
        arcs.append((node_of[used], size + len(with_node) + prize, exits[0][used]))
    own = np.where(np.bincount(state[used], minlength=size) > 0, model.owner, SINK)
    kind = np.concatenate([own, np.full(len(with_node), RANDOM), np.full(len(prizes), SINK)])
    tail, head, chance = map(np.concatenate, zip(*arcs, strict=True))
    limits.check_counts(len(kind), len(tail))
    payoff = np.concatenate([payoff, 0 * with_node, prizes])
    arena = Arena.from_arcs(kind, tail, head, chance, payoff, numbers.table)
    return Layout(arena, node_of, with_node, [f"pays {numbers.table[prize]}" for prize in prizes.tolist()])
