"""The Markov chain that a pair of strategies leaves, and its exact values.

A *choice* holds both strategies: it is an array with the chosen successor of each player node.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..base import limits
from ..base.compiled import kernel
from ..base.errors import Declined
from ..base.rationals import ZERO
from ..games.arena import RANDOM, SINK, Arena, Array, is_player
from ..games.values import Values
from . import linear
from .components import components

__all__ = ["Chain", "Evaluation", "chain_of", "evaluate", "first_choice"]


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
    players = is_player(arena.kind)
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
    evaluation = Evaluation(arena, chain_of(arena.kind, arena.first, arena.head, choice))
    evaluation.solve(evaluation.components)
    return evaluation.values()


class Evaluation:
    """A chain on the way to its exact values. State s is worth `table[index[s]]`, or −1 says that it is unsolved.

    `components` has the bounds in `order` of each component that has arcs, in the order in which to solve them.
    """

    def __init__(self, arena: Arena, chain: Chain) -> None:
        self.state, self.numbers = chain.state, arena.numbers
        self.first, self.head, self.weight = (a.tolist() for a in (chain.first, chain.head, arena.weight[chain.arc]))
        self.order, ends = components(chain.first, chain.head)
        self.components = np.column_stack([ends[:-1], ends[1:]])[np.diff(chain.first)[self.order[ends[:-1]]] > 0]
        self.states = self.order.tolist()
        self.table = [ZERO]
        self._entries = {(ZERO.p, ZERO.q): 0}
        self._sums: dict[tuple[int, ...], int] = {}
        # Along a chain of n coins the digits grow with n², and GMP aborts when memory runs out.
        self._megabytes = limits.setting("SSG_EXACT_MB", 100)
        self._room = self._megabytes * 2**22  # The bits of half of each fraction.

        known = np.full(len(self.order), -1, np.int32)
        known[-1] = 0
        sinks = np.flatnonzero(arena.kind[chain.node] == SINK)
        payoffs, entry_of = arena.payoff[chain.node[sinks]], np.zeros(len(arena.numbers), np.int32)
        for payoff in np.flatnonzero(np.bincount(payoffs)).tolist():
            entry_of[payoff] = self.entry(arena.numbers[payoff])
        known[sinks] = entry_of[payoffs]
        self.index: list[int] = known.tolist()

    def values(self) -> Values:
        return Values(self.table, np.array(self.index, np.int32)[self.state])

    def entry(self, value: fmpq) -> int:
        index = self._entries.setdefault((value.p, value.q), len(self.table))
        if index == len(self.table):
            self.table.append(value)
        return index

    def solve(self, components: Array) -> None:
        """Solve some of the components, whose states are all random."""
        first, head, weight, numbers = self.first, self.head, self.weight, self.numbers
        order, table, index, sums = self.states, self.table, self.index, self._sums
        for low, high in zip(*components.T.tolist(), strict=True):
            state = order[low]
            begin, end = first[state], first[state + 1]
            terms = [index[to] for to in head[begin:end]]
            if -1 not in terms:
                # Models repeat the same sum in thousands of states, so each is worked out once.
                key = (*terms, *weight[begin:end])
                if key not in sums:
                    products = [numbers[w] * table[t] for w, t in zip(weight[begin:end], terms, strict=True)]
                    known, sums[key] = len(table), self.entry(total := sum(products, ZERO))
                    self._room -= total.height_bits() if len(table) > known else 0
                    if self._room < 0:
                        raise Declined(
                            f"the exact values have more digits than the limit of {self._megabytes:,g} MB "
                            "(SSG_EXACT_MB). Solve the game in floats (--float), or raise the limit."
                        )
                index[state] = sums[key]
                continue
            rows, constants = self.equations(order[low:high])
            # A component that gains nothing is worth 0. If it has no exit, its system is singular.
            solved = linear.solve(rows, constants) if any(constants.values()) else constants
            for state, value in solved.items():
                index[state] = self.entry(value)

    def equations(self, states: list[int]) -> tuple[linear.Rows, dict[int, fmpq]]:
        """Those of some random states, with what is solved already among the constants."""
        first, head, weight, numbers, index = self.first, self.head, self.weight, self.numbers, self.index
        rows: linear.Rows = {}
        constants = {}
        for state in states:
            row, constant = rows.setdefault(state, {}), ZERO
            for slot in range(first[state], first[state + 1]):
                to, p = head[slot], numbers[weight[slot]]
                if index[to] < 0:
                    row[to] = row[to] + p if to in row else p
                elif index[to]:
                    constant += p * self.table[index[to]]
            constants[state] = constant
        return rows, constants
