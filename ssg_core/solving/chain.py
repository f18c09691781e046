"""The Markov chain that a pair of strategies leaves, and its exact values.

A *choice* holds both strategies: it is an array with the chosen successor of each player node.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..base.compiled import kernel
from ..base.rationals import ZERO
from ..games.arena import MIN, RANDOM, SINK, Arena, Array
from ..games.values import Values
from . import linear
from .components import components

__all__ = ["Chain", "chain_of", "evaluate", "first_choice"]


class Chain(NamedTuple):
    """State s stands for the random node or sink `node[s]`; the last state is endless play by players.

    Each node of the game leads to a `state`. Each transition has a `head`, and the `arc` it came from.
    """

    node: Array
    state: Array
    first: Array
    head: Array
    arc: Array


def first_choice(arena: Arena) -> Array:
    """Every player node takes its first arc."""
    choice = np.full(len(arena), -1, np.int32)
    players = arena.kind <= MIN
    choice[players] = arena.head[arena.first[:-1][players]]
    return choice


def chain_of(kind: Array, first: Array, head: Array, choice: Array) -> Chain:
    return Chain(*_contract(kind, first, head, choice))


@kernel
def _contract(kind: Array, first: Array, head: Array, choice: Array) -> tuple[Array, ...]:
    size, unseen = len(kind), -1
    state, node = np.full(size, unseen, np.int32), np.empty(size, np.int32)
    count = arcs = 0
    for v in range(size):
        if kind[v] >= RANDOM:
            state[v], node[count] = count, v
            count += 1
            arcs += first[v + 1] - first[v]
    path = np.empty(size, np.int32)
    for v in range(size):
        length, at = 0, v
        while state[at] == unseen:
            state[at], path[length] = count, at  # If the walk comes back here, the play is endless.
            length += 1
            at = choice[at]
        for i in range(length):
            state[path[i]] = state[at]
    start, to, origin = np.zeros(count + 2, np.int32), np.empty(arcs, np.int32), np.empty(arcs, np.int32)
    slot = 0
    for s in range(count):
        if kind[node[s]] == RANDOM:
            for arc in range(first[node[s]], first[node[s] + 1]):
                to[slot], origin[slot] = state[head[arc]], arc
                slot += 1
        start[s + 1] = slot
    start[count + 1] = slot
    return node[:count], state, start, to[:slot], origin[:slot]


def evaluate(arena: Arena, choice: Array) -> Values:
    """The exact values of a pair of strategies, one component of their chain after another."""
    chain = chain_of(arena.kind, arena.first, arena.head, choice)
    states, ends = components(chain.first, chain.head)
    order, moving = states.tolist(), np.diff(chain.first)[states[ends[:-1]]] > 0
    first, head, weight = chain.first.tolist(), chain.head.tolist(), arena.weight[chain.arc].tolist()
    numbers = arena.numbers
    table = [ZERO]
    entries = {(ZERO.p, ZERO.q): 0}

    def entry(value: fmpq) -> int:
        index = entries.setdefault((value.p, value.q), len(table))
        if index == len(table):
            table.append(value)
        return index

    known = np.full(len(order), -1, np.int32)
    known[-1] = 0
    sinks = np.flatnonzero(arena.kind[chain.node] == SINK)
    payoffs, entry_of = arena.payoff[chain.node[sinks]], np.zeros(len(numbers), np.int32)
    for payoff in np.flatnonzero(np.bincount(payoffs)).tolist():
        entry_of[payoff] = entry(numbers[payoff])
    known[sinks] = entry_of[payoffs]
    index = known.tolist()

    # Models repeat the same sum in thousands of states, so each is worked out once.
    sums: dict[tuple[int, ...], int] = {}
    for low, high in zip(ends[:-1][moving].tolist(), ends[1:][moving].tolist(), strict=True):
        state = order[low]
        begin, end = first[state], first[state + 1]
        terms = [index[to] for to in head[begin:end]]
        if -1 not in terms:
            key = (*terms, *weight[begin:end])
            if key not in sums:
                products = [numbers[w] * table[t] for w, t in zip(weight[begin:end], terms, strict=True)]
                sums[key] = entry(sum(products, ZERO))
            index[state] = sums[key]
            continue
        rows: linear.Rows = {}
        constants = {}
        for state in order[low:high]:
            row, constant = rows.setdefault(state, {}), ZERO
            for slot in range(first[state], first[state + 1]):
                to, p = head[slot], numbers[weight[slot]]
                if index[to] < 0:
                    row[to] = row[to] + p if to in row else p
                elif index[to]:
                    constant += p * table[index[to]]
            constants[state] = constant
        # A component that gains nothing is worth 0. If it has no exit, its system is singular.
        solved = linear.solve(rows, constants) if any(constants.values()) else constants
        for state, value in solved.items():
            index[state] = entry(value)
    return Values(table, np.array(index, np.int32)[chain.state])
