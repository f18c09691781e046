"""The certificate: a linear check that values and strategies are optimal, for sinks of any sign.

1. The values satisfy every node's equation.
2. The strategies take only arcs to a node of equal value.
3. Against MAX's strategy, MIN cannot keep the play for ever among positive values.
4. Against MIN's strategy, MAX cannot keep the play for ever among negative values.

It shares no code with the solvers, so that a fault in one cannot hide a fault in the other.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from ..base.compiled import kernel
from ..base.errors import quoted
from ..base.ordering import ascending
from ..base.rationals import decimal
from ..games.arena import MAX, MIN, RANDOM, SINK, Array, is_player
from ..games.game import Game

__all__ = ["Verdict", "check"]


@dataclass(frozen=True)
class Verdict:
    """True if the certificate holds. Otherwise `node` is the first at fault, and `reason` says why."""

    node: str | None = None
    reason: str = "The certificate holds: these values and strategies are optimal."

    def __bool__(self) -> bool:
        return self.node is None


def check(game: Game, table: Sequence[fmpq], index: Array, choice: Array) -> Verdict:
    """Check the claim that node v is worth `table[index[v]]`, and that a player goes on to `choice[v]`."""
    arena = game.arena
    values, level, zero = _levels(table, index)
    best, legal = _best_successors(arena.kind, arena.first, arena.head, level, choice)

    def fault(node: int, reason: str) -> Verdict:
        name = game.ids[node]
        return Verdict(name, f"{quoted(name)} is given the value {_shown(values[level[node]])}, but {reason}.")

    wrong = _wrong_sinks(game, values, level) | _wrong_means(game, values, level)
    for node in np.flatnonzero(is_player(arena.kind) & (best != level))[:1].tolist():
        which = "highest" if arena.kind[node] == MAX else "lowest"
        wrong[node] = f"the {which} of its successors is worth {_shown(values[best[node]])}"
    if wrong:
        return fault(min(wrong), wrong[min(wrong)])
    for node in np.flatnonzero(is_player(arena.kind) & ~(legal & (level[choice] == level)))[:1].tolist():
        if choice[node] < 0:
            return fault(node, "the strategy makes no move there")
        why = f"is worth {_shown(values[level[choice[node]]])}" if legal[node] else "is not a successor"
        return fault(node, f"the strategy goes to {quoted(game.ids[choice[node]])}, which {why}")
    for fixed, other, region in ((MAX, "MIN", level > zero), (MIN, "MAX", level < zero)):
        inside = region & (arena.kind != SINK)
        if inside.any():
            held = _held_for_ever(arena.kind, arena.first, arena.head, choice, fixed, inside)
            for node in np.flatnonzero(held)[:1].tolist():
                return fault(node, f"against this strategy {other} can make the play endless, which pays 0")
    return Verdict()


def _levels(table: Sequence[fmpq], index: Array) -> tuple[list[fmpq], Array, int]:
    """The distinct values and 0 in ascending order, each node's place among them, and that of 0."""
    entries = [*table, fmpq(0)]
    values: list[fmpq] = []
    place = [0] * len(entries)
    for entry in ascending(entries):
        if not values or values[-1] != entries[entry]:
            values.append(entries[entry])
        place[entry] = len(values) - 1
    return values, np.array(place, np.int32)[index], place[-1]


def _wrong_sinks(game: Game, values: list[fmpq], level: Array) -> dict[int, str]:
    arena, sinks = game.arena, game.arena.nodes(SINK)
    _, unlike = np.unique(arena.payoff[sinks].astype(np.int64) << 32 | level[sinks], return_index=True)
    return {
        sink: f"it is a sink of value {_shown(arena.sink_value(sink))}"
        for sink in sinks[unlike].tolist()
        if arena.sink_value(sink) != values[level[sink]]
    }


def _wrong_means(game: Game, values: list[fmpq], level: Array) -> dict[int, str]:
    arena = game.arena
    # The mean of equal values is that value, so only the other random nodes need arithmetic.
    mixed = np.zeros(len(arena), np.bool_)
    mixed[arena.tail[level[arena.head] != level[arena.tail]]] = True
    mixed &= arena.kind == RANDOM
    nodes, arcs = np.flatnonzero(mixed), np.flatnonzero(mixed[arena.tail])
    terms, weights = level[arena.head[arcs]].tolist(), arena.weight[arcs].tolist()
    seen = set()
    end = 0
    for node, own, degree in zip(*(a.tolist() for a in (nodes, level[nodes], arena.degree[nodes])), strict=True):
        begin, end = end, end + degree
        equation = (own, *terms[begin:end], *weights[begin:end])
        if equation not in seen:
            seen.add(equation)
            mean = fmpq(0)
            for slot in range(begin, end):
                mean += arena.numbers[weights[slot]] * values[terms[slot]]
            if mean != values[own]:
                return {node: f"the weighted mean of its successors is {_shown(mean)}"}
    return {}


@kernel
def _best_successors(kind: Array, first: Array, head: Array, level: Array, choice: Array) -> tuple[Array, Array]:
    best, legal = np.copy(level), np.zeros(len(kind), np.bool_)
    for node in range(len(kind)):
        if kind[node] <= MIN:
            low = high = level[head[first[node]]]
            for arc in range(first[node], first[node + 1]):
                low, high = min(low, level[head[arc]]), max(high, level[head[arc]])
                legal[node] |= head[arc] == choice[node]
            best[node] = high if kind[node] == MAX else low
    return best, legal


@kernel
def _held_for_ever(kind: Array, first: Array, head: Array, choice: Array, fixed: int, inside: Array) -> Array:
    """Shrink `inside` to where the opponent of `fixed` can keep the play for ever."""
    size = len(kind)
    lives = np.zeros(size, np.int32)
    latest, earlier = np.full(size, -1, np.int32), np.empty(len(head), np.int32)
    source, lost = np.empty(len(head), np.int32), np.empty(size, np.int32)
    for node in range(size):
        if inside[node]:
            lives[node] = first[node + 1] - first[node] if kind[node] == MAX + MIN - fixed else 1
            for arc in range(first[node], first[node + 1]):
                if kind[node] != fixed or head[arc] == choice[node]:
                    source[arc], earlier[arc], latest[head[arc]] = node, latest[head[arc]], arc
    count = 0
    for node in range(size):
        if not inside[node]:
            lost[count] = node
            count += 1
    while count:
        count -= 1
        arc = latest[lost[count]]
        while arc >= 0:
            lives[source[arc]] -= 1
            if lives[source[arc]] == 0:
                inside[source[arc]], lost[count] = False, source[arc]
                count += 1
            arc = earlier[arc]
    return inside


def _shown(x: fmpq) -> str:
    return str(x) if len(str(x)) <= 80 else f"about {decimal(x, 30)[0]}"
