"""Exact strategy improvement, for any game: stopping or not, with sinks of any sign.

A player improves by switching to a strictly better successor. Where no switch gains, endless
play still may: it pays 0, so MIN wants to stay for ever among positive values, and MAX among
negative ones. With that second kind of move every round is a strict gain, and strategies that
allow neither kind are optimal. No leak ε is needed.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.compiled import kernel
from ..games.arena import MAX, MIN, SINK, Arena, Array
from ..games.values import Values
from .attractor import Attractor, attractor
from .chain import evaluate, first_choice

__all__ = ["Reply", "best_reply", "improved", "optimal_choice", "switched"]


class Reply(NamedTuple):
    """MAX's strategy with MIN's best reply, their values, and how many linear systems that took."""

    choice: Array
    values: Values
    systems: int


def best_reply(arena: Arena, choice: Array) -> Reply:
    """Policy iteration for MIN, starting from her part of `choice`."""
    systems = 1
    values = evaluate(arena, choice)
    while (better := improved(arena, choice, values, MIN)) is not None:
        choice, values = better, evaluate(arena, better)
        systems += 1
    return Reply(choice, values, systems)


def improved(arena: Arena, choice: Array, values: Values, player: int) -> Array | None:
    """A choice that is strictly better for `player`, or None if there is none."""
    better = switched(arena, choice, values, player)
    if (better != choice).any():
        return better
    losing = _gain(values, player) < 0
    if not (losing & (arena.kind == player)).any():
        return None
    usable = _tight(arena, values)
    if player == MIN:  # She answers one strategy of MAX, while he must hold against all of hers.
        usable &= (arena.kind[arena.tail] != MAX) | (choice[arena.tail] == arena.head)
    trap = ~_way_out(arena, losing, usable, player).reached
    stay = usable & trap[arena.tail] & trap[arena.head] & (arena.kind[arena.tail] == player)
    if not stay.any():
        return None
    better[arena.tail[stay]] = arena.head[stay]
    return better


def switched(arena: Arena, choice: Array, values: Values, player: int) -> Array:
    """`choice` with every node of `player` that can gain strictly switched to its best successor."""
    return _switch(arena.kind, arena.first, arena.head, _gain(values, player), choice.copy(), player)


def optimal_choice(arena: Arena, values: Values, choice: Array | None = None) -> Array:
    """Optimal strategies, given the optimal values. Only arcs of equal value are taken, and whoever
    would lose by endless play takes those that lead out of it. Elsewhere `choice` is kept if it can be."""
    choice = first_choice(arena) if choice is None else choice
    for player, opponent in ((MAX, MIN), (MIN, MAX)):
        choice = switched(arena, choice, values, player)
        winning = _gain(values, player) > 0
        if winning.any():
            via = _way_out(arena, winning, _tight(arena, values), opponent).via
            choice = np.where((arena.kind == player) & (via >= 0), via, choice)
    return choice


def _gain(values: Values, player: int) -> Array:
    return values.rank if player == MAX else -values.rank


def _tight(arena: Arena, values: Values) -> Array:
    """The arcs that a play can take without a player giving anything away."""
    return (arena.kind[arena.tail] > MIN) | (values.rank[arena.tail] == values.rank[arena.head])


def _way_out(arena: Arena, region: Array, usable: Array, stayer: int) -> Attractor:
    """The nodes from which the play may end or leave `region`, whatever `stayer` does."""
    return attractor(arena, ~region | (arena.kind == SINK), arena.kind == stayer, usable)


@kernel
def _switch(kind: Array, first: Array, head: Array, gain: Array, choice: Array, player: int) -> Array:
    for node in range(len(kind)):
        if kind[node] == player:
            for arc in range(first[node], first[node + 1]):
                if gain[head[arc]] > gain[choice[node]]:
                    choice[node] = head[arc]
    return choice
