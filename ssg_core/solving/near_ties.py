"""Exact values where floats leave some choices in doubt.

The players whose choice is clear follow it, as in a chain. Those in doubt stay states of their own, and are
decided when the turn of their component comes. So a wrong guess costs only its own component another solution.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from flint import fmpq

from ..base.rationals import ONE, ZERO, to_float
from ..games.arena import MAX, MIN, RANDOM, SINK, Arena, Array, is_player
from ..games.values import Values
from . import linear
from .chain import Chain, Evaluation, chain_of, evaluate
from .floats import Estimate
from .floats.refinement import refined
from .improvement import improved

__all__ = ["decide", "near_ties"]

# Far above rounding, as a gain too small for floats can add up along a long play.
_NEAR = 1e-9
# For a component of up to this many states, making arrays costs more than solving it.
_SMALL = 24
_MANY_IN_DOUBT = 32
_MOST_ROUNDS = 30


def near_ties(arena: Arena, found: Estimate | None) -> Array:
    """The arcs that may be better than those that floats chose."""
    doubtful = np.zeros(len(arena.head), np.bool_)
    if found is None:
        return doubtful
    arcs = np.flatnonzero(is_player(arena.kind[arena.tail]))
    other, chosen = arena.head[arcs], found.choice[arena.tail[arcs]]
    with np.errstate(all="ignore"):
        size = abs(found.values[chosen]) - to_float(arena.sink_range[0])
        doubtful[arcs] = ~(abs(found.values[other] - found.values[chosen]) > _NEAR * size) & (other != chosen)
    return doubtful


def decide(arena: Arena, choice: Array, doubtful: Array) -> tuple[Values, Array]:
    """Improve `choice` by the `doubtful` arcs until none gains. Returns its exact values, and it."""
    if not len(arena.head):
        return Values(arena.numbers, arena.payoff), choice
    undecided = np.zeros(len(arena), np.bool_)
    undecided[arena.tail[doubtful]] = True
    undecided &= is_player(arena.kind)
    if not undecided.any():
        return evaluate(arena, choice), choice
    kept = doubtful | (arena.kind[arena.tail] == RANDOM) | (arena.head == choice[arena.tail])
    first = np.append(0, np.cumsum(kept))[arena.first].astype(np.int32)
    arena = replace(arena, first=first, head=arena.head[kept], weight=arena.weight[kept])
    chain = chain_of(np.where(undecided, np.int8(RANDOM), arena.kind), arena.first, arena.head, choice)
    game = _Undecided(arena, chain, choice)
    game.decide()

    wanted = np.array(game.choice)[chain.state]
    taken = (undecided & (chain.state[choice] != wanted))[arena.tail] & (chain.state[arena.head] == wanted[arena.tail])
    choice = choice.copy()
    choice[arena.tail[taken]] = arena.head[taken]
    return game.values(), choice


class _Undecided(Evaluation):
    """A chain in which some states are players. Each of those goes on to the state `choice[s]`."""

    def __init__(self, arena: Arena, chain: Chain, choice: Array) -> None:
        super().__init__(arena, chain)
        self.kind: list[int] = [*arena.kind[chain.node].tolist(), SINK]
        self.choice: list[int] = [*chain.state[choice[chain.node]].tolist(), -1]

    def decide(self) -> None:
        players = np.append(0, np.cumsum(is_player(np.array(self.kind)[self.order])))[self.components]
        mixed, done = np.flatnonzero(players[:, 1] > players[:, 0]), 0
        for number, (low, high) in zip(mixed.tolist(), self.components[mixed].tolist(), strict=True):
            if done < number:
                self.solve(self.components[done:number])
            states, done = self.states[low:high], number + 1
            if not (self._decide_alone(states[0]) or (len(states) <= _SMALL and self._decide_small(states))):
                self._decide_large(states)
        self.solve(self.components[done:])

    def _successors(self, state: int) -> list[int]:
        return self.head[self.first[state] : self.first[state + 1]]

    def _decide_alone(self, state: int) -> bool:
        """A player on no cycle just compares."""
        if any(self.index[to] < 0 for to in self._successors(state)):
            return False
        self._switch(state, {})
        self.index[state] = self.index[self.choice[state]]
        return True

    def _switch(self, state: int, x: dict[int, fmpq]) -> bool:
        """Take the best successor, if it is strictly better. `x` has the values of the unsolved states."""
        table, index, before = self.table, self.index, self.choice[state]
        best = x[before] if before in x else table[index[before]]
        for to in self._successors(state):
            value = x[to] if to in x else table[index[to]]
            if value is not best and (value > best if self.kind[state] == MAX else value < best):
                self.choice[state], best = to, value
        return self.choice[state] != before

    def _decide_small(self, states: list[int]) -> bool:
        """Strategy iteration on dicts. It gives up if the play can be endless."""
        kind, choice, index = self.kind, self.choice, self.index
        players = [state for state in states if is_player(kind[state])]
        chance, gains = self.equations([state for state in states if kind[state] == RANDOM])
        for _ in range(_MOST_ROUNDS):
            rows, constants = {state: row.copy() for state, row in chance.items()}, gains.copy()
            for state in players:
                to = choice[state]
                rows[state], constants[state] = ({to: ONE}, ZERO) if index[to] < 0 else ({}, self.table[index[to]])
            try:
                x = linear.solve(rows, constants)
            except ZeroDivisionError:
                return False
            if not any(sum(self._switch(s, x) for s in players if kind[s] == player) for player in (MIN, MAX)):
                for state, value in x.items():
                    index[state] = self.entry(value)
                return True
        return False

    def _decide_large(self, states: list[int]) -> None:
        """Strategy iteration on the component as a game of its own, with a sink for each state that it leads to."""
        slots = [slot for state in states for slot in range(self.first[state], self.first[state + 1])]
        exits = list(dict.fromkeys(to for slot in slots if self.index[to := self.head[slot]] >= 0))
        nodes = states + exits
        local = {state: node for node, state in enumerate(nodes)}
        used, weight = np.unique([self.weight[slot] for slot in slots], return_inverse=True)
        degree = [self.first[state + 1] - self.first[state] for state in states] + [0] * len(exits)
        part = Arena(
            np.array([self.kind[state] for state in states] + [SINK] * len(exits), np.int8),
            np.cumsum([0, *degree], dtype=np.int32),
            np.array([local[self.head[slot]] for slot in slots], np.int32),
            weight.astype(np.int32),
            np.append(np.zeros(len(states)), len(used) + np.arange(len(exits))).astype(np.int32),
            (*(self.numbers[w] for w in used.tolist()), *(self.table[self.index[state]] for state in exits)),
        )
        start = [local.get(self.choice[state], -1) for state in nodes]
        values, choice = _optimal(part, np.where(is_player(part.kind), start, -1).astype(np.int32))
        entries = [self.entry(value) for value in values.table]
        for state, entry, to in zip(states, values.index.tolist(), choice.tolist(), strict=False):
            self.index[state], self.choice[state] = entries[entry], nodes[to]


def _optimal(arena: Arena, choice: Array) -> tuple[Values, Array]:
    """Refinement saves dozens of exact rounds. A few near ties are mostly true ones, and need none."""
    attempts = [False, True] if np.count_nonzero(is_player(arena.kind)) >= _MANY_IN_DOUBT else []
    while True:
        if attempts:
            choice = refined(arena, choice, hasty=attempts.pop())
        values = evaluate(arena, choice)
        better = improved(arena, choice, values, MIN)
        if better is None and (better := improved(arena, choice, values, MAX)) is None:
            return values, choice
        choice = better
