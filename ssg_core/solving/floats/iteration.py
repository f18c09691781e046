"""Strategy iteration in floats, for a game whose sinks lie between 0 and 1."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.compiled import kernel
from ...games.arena import MAX, MIN, RANDOM, SINK, Array, incoming
from ..attractor import grow
from .markov import evaluate

__all__ = ["Part", "iterate"]

_WARM_SWEEPS = 24
_SWEEPS_BETWEEN = 2
# Switching both players at once is far quicker, but may cycle. After this many rounds they take turns.
_JOINT_ROUNDS = 12
_MOST_ROUNDS = 500
# A smaller gain may be rounding.
_GAIN = 1 + 2e-14


class Part(NamedTuple):
    """A game in the layout of `Arena`, with float probabilities `p` and the sinks' values in `x`."""

    kind: Array
    first: Array
    head: Array
    p: Array
    x: Array


def iterate(part: Part) -> tuple[Array, Array, bool]:
    """Values, both strategies, and whether the iteration converged."""
    kind, first, head, p, x = part
    into = incoming(first, head)
    goal = (kind == SINK) & (x > 0)
    open_arcs = np.where(kind == MIN, np.diff(first), np.int32(1))
    live = grow(into, goal, open_arcs.copy(), np.ones(len(head), np.bool_))
    choice = _safe_choice(kind, first, head, live.reached, live.via)
    # Where MIN can avoid every gain the value is 0. Without those nodes, MAX's attractor strategy
    # ends every play, and so must each strategy that replaces it.
    kind = np.where(live.reached, kind, np.int8(SINK))
    inner = np.flatnonzero(kind != SINK).astype(np.int32)

    def switch(player: int) -> bool:
        before = choice.copy()
        if not _switch(kind, first, head, x, choice, player):
            return False
        if player == MAX:
            ending = grow(into, goal, open_arcs.copy(), _followed(kind, first, head, choice)).reached
            np.copyto(choice, before, where=~ending)
        return bool((choice != before).any())

    _sweep(kind, first, head, p, x, inner, _WARM_SWEEPS)
    switch(MAX)
    switch(MIN)
    for rounds in range(_MOST_ROUNDS):
        x, accurate = evaluate(kind, first, head, p, x, choice)
        min_moved = switch(MIN)
        if min_moved and rounds >= _JOINT_ROUNDS:
            continue
        if not switch(MAX) and not min_moved:
            return x, choice, accurate
        if rounds < _JOINT_ROUNDS or not min_moved:
            # A sweep carries a gain along a whole path, where a switch carries it one arc.
            _sweep(kind, first, head, p, x, inner, _SWEEPS_BETWEEN)
            switch(MAX)
            switch(MIN)
    return x, choice, False


@kernel
def _safe_choice(kind: Array, first: Array, head: Array, live: Array, via: Array) -> Array:
    choice = np.copy(via)
    for node in range(len(kind)):
        if kind[node] <= MIN and not live[node]:
            for arc in range(first[node], first[node + 1]):
                if not live[head[arc]]:
                    choice[node] = head[arc]
    return choice


@kernel
def _followed(kind: Array, first: Array, head: Array, choice: Array) -> Array:
    """The arcs that are left once MAX follows `choice`."""
    usable = np.ones(len(head), np.bool_)
    for node in range(len(kind)):
        if kind[node] == MAX:
            for arc in range(first[node], first[node + 1]):
                usable[arc] = head[arc] == choice[node]
    return usable


@kernel
def _switch(kind: Array, first: Array, head: Array, x: Array, choice: Array, player: int) -> int:
    switches = 0
    for node in range(len(kind)):
        if kind[node] == player:
            for arc in range(first[node], first[node + 1]):
                now, other = x[choice[node]], x[head[arc]]
                if other > now * _GAIN if player == MAX else other * _GAIN < now:
                    choice[node] = head[arc]
                    switches += 1
    return switches


@kernel
def _sweep(kind: Array, first: Array, head: Array, p: Array, x: Array, nodes: Array, sweeps: int) -> None:
    """Gauss–Seidel value iteration."""
    for _ in range(sweeps):
        for node in nodes:
            begin, end = first[node], first[node + 1]
            value = x[head[begin]]
            if kind[node] == RANDOM:
                value *= p[begin]
                for arc in range(begin + 1, end):
                    value += p[arc] * x[head[arc]]
            elif kind[node] == MAX:
                for arc in range(begin + 1, end):
                    value = max(value, x[head[arc]])
            else:
                for arc in range(begin + 1, end):
                    value = min(value, x[head[arc]])
            x[node] = value
