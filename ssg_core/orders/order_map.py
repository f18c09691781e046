"""All k! orders of a game with few random nodes, and the pivots between them."""

from __future__ import annotations

from itertools import combinations, permutations
from math import factorial

from flint import fmpq

from .canonical import CanonicalGame
from .forcing import Order, move_after
from .g_t import Controlled, Equations, solve_controlled
from .theta import PairOrder

__all__ = ["all_orders", "expected_steps", "pivots_from"]


def all_orders(game: CanonicalGame) -> dict[Order, Controlled]:
    equations = Equations(game)
    return {order: solve_controlled(equations, order) for order in permutations(range(game.k))}


def pivots_from(solved: Controlled) -> dict[int, Order]:
    """Where a pivot on each constrained node leads."""
    return {r: move_after(solved.order, r, solved.interval_of[r][-1]) for r in solved.constrained}


def expected_steps(game: CanonicalGame, start: Order) -> fmpq:
    """The mean number of pivots from `start` over every Θ. There are 720 for k = 4, and 3.6 million for 5."""
    orders, pairs = all_orders(game), list(combinations(range(game.k), 2))
    total = 0
    for theta in (PairOrder(game.k, shuffled) for shuffled in permutations(pairs)):
        solved = orders[start]
        while (pivot := theta.first_cut_off(solved.constrained, solved.intervals)) is not None:
            solved = orders[pivots_from(solved)[pivot]]
            total += 1
    return fmpq(total, factorial(len(pairs)))
