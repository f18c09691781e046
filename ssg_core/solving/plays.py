"""Playing a game: one move of chance at a time, or thousands of plays at once."""

from __future__ import annotations

import math
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ..base.chance import Chance
from ..base.rationals import to_float
from ..games.arena import RANDOM, SINK, Arena, Array, is_player

__all__ = ["Plays", "simulate", "toss"]


def toss(arena: Arena, node: int, chance: Chance) -> int:
    """A successor of a random node, drawn with its exact probability."""
    row = arena.distribution(node)
    common = math.lcm(*(int(p.q) for _, p in row))
    drawn = chance.below(common)
    bounds = accumulate(p * common for _, p in row)
    return next(to for (to, _), bound in zip(row, bounds, strict=True) if drawn < bound)


class Plays(NamedTuple):
    """What each play paid, and how many were `cut_off`. Those count as endless, and pay 0."""

    payoffs: Array
    cut_off: int


def simulate(arena: Arena, choice: Array, start: int, plays: int, moves: int, seed: int) -> Plays:
    """Play `choice` from `start`, for at most `moves` moves a play."""
    generator = np.random.default_rng(seed)
    # Laid end to end, the arcs of each random node cover an interval of length 1.
    ends = np.cumsum(np.where(arena.kind[arena.tail] == RANDOM, arena.probability, 0))
    begins = np.append(0, ends)[arena.first[:-1]]
    at = np.full(plays, start)
    going = np.arange(plays)
    for _ in range(moves):
        going = going[arena.kind[at[going]] != SINK]
        if not len(going):
            break
        nodes = at[going]
        arcs = np.searchsorted(ends, begins[nodes] + generator.random(len(nodes)), side="right")
        arcs = np.clip(arcs, arena.first[nodes], arena.first[nodes + 1] - 1)
        at[going] = np.where(is_player(arena.kind[nodes]), choice[nodes], arena.head[arcs])
    ended = arena.kind[at] == SINK
    payoffs = np.array([to_float(number) for number in arena.numbers])[arena.payoff[at]]
    return Plays(np.where(ended, payoffs, 0.0), int(plays - ended.sum()))
