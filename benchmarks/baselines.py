"""The solvers that ours is measured against, as a competent user would write them."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numba
import numpy as np
from flint import fmpq, fmpq_mat

from ssg_core.base.rationals import ZERO, to_float
from ssg_core.games.arena import MAX, MIN, RANDOM, SINK, Arena, Array
from ssg_core.orders.canonical import CanonicalGame
from ssg_core.orders.forcing import Order, forcing_sets

__all__ = ["Floats", "cold_solve", "storm", "storm_on_file", "value_iteration"]


class Floats(NamedTuple):
    """A game as arrays of floats. Making them is part of loading, and is not timed."""

    kind: Array
    first: Array
    head: Array
    p: Array
    payoff: Array

    @classmethod
    def of(cls, arena: Arena) -> Floats:
        payoff = np.array([to_float(x) for x in arena.numbers])[arena.payoff] * (arena.kind == SINK)
        return cls(arena.kind, arena.first, arena.head, arena.probability, payoff)


def value_iteration(game: Floats) -> Array:
    """From below, until no value changes by more than 1e-6 of itself.

    A sweep does the random nodes before the players. So on a PRISM model, whose choices are random
    nodes here, it is exactly one sweep over the model's states.
    """
    x = game.payoff.copy()
    _iterate(*game[:4], np.flatnonzero(game.kind == RANDOM), np.flatnonzero(game.kind <= MIN), x)
    return x


@numba.njit
def _iterate(kind: Array, first: Array, head: Array, p: Array, random: Array, players: Array, x: Array) -> None:
    new, moving = np.empty(len(x)), True
    while moving:
        moving = False
        for i, node in enumerate(random):
            total = 0.0
            for arc in range(first[node], first[node + 1]):
                total += p[arc] * x[head[arc]]
            new[i] = total
        for i, node in enumerate(random):
            moving |= new[i] - x[node] > 1e-6 * new[i]
            x[node] = new[i]
        for i, node in enumerate(players):
            best = x[head[first[node]]]
            for arc in range(first[node] + 1, first[node + 1]):
                best = max(best, x[head[arc]]) if kind[node] == MAX else min(best, x[head[arc]])
            new[i] = best
        for i, node in enumerate(players):
            moving |= new[i] - x[node] > 1e-6 * new[i]
            x[node] = new[i]


def storm(arena: Arena, player: int) -> tuple[Callable[[], object], list[Fraction]]:
    """`storm_on_file` for the MDP in which `player` has every choice."""
    lines = ["mdp", "module game", f"s : [0..{len(arena) - 1}];"]
    for node in range(len(arena)):
        if arena.kind[node] == RANDOM:
            lines.append(f"[] s={node} -> " + " + ".join(f"{p}:(s'={to})" for to, p in arena.distribution(node)) + ";")
        else:
            lines += [f"[] s={node} -> (s'={to});" for to in arena.successors(node) or [node]]
    goal = " | ".join(f"s={sink}" for sink in arena.nodes(SINK) if arena.sink_value(sink) == 1)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "game.prism"
        path.write_text("\n".join([*lines, "endmodule", "init true endinit", f'label "goal" = {goal};']))
        return storm_on_file(path, f'P{"max" if player == MAX else "min"}=? [F "goal"]')


def storm_on_file(path: Path, formula: str, constants: str = "") -> tuple[Callable[[], object], list[Fraction]]:
    """Storm's exact check of the built model, and the values that it gives."""
    import stormpy

    program = stormpy.parse_prism_program(str(path), simplify=False)
    if constants:
        program, _ = stormpy.instantiate_constants(program, constants)
    formulas = stormpy.parse_properties(formula, program)
    model = stormpy.build_model[stormpy.numbers.Rational](program, formulas)
    result = stormpy.model_checking(model, formulas[0])
    values = [Fraction(str(result.get_value(state))) for state in range(model.nr_states)]
    return lambda: stormpy.model_checking(model, formulas[0]), values


def cold_solve(game: CanonicalGame, order: Order) -> list[fmpq]:
    """The control values of G[t], from nothing: the forcing sets, the traps, and policy iteration in flint."""
    arena, k = game.game.arena, game.k
    place = np.append(np.argsort(order), -1)[forcing_sets(game, order).owner].tolist()
    rows = [arena.distribution(game.random[r]) for r in order]
    gain = [sum((p * arena.sink_value(to) for to, p in row if place[to] < 0), ZERO) for row in rows]
    arcs = [[(place[to], p) for to, p in row if place[to] >= 0] for row in rows]
    free = 1 + max((i for i in range(k) if not gain[i] and all(j <= i for j, _ in arcs[i])), default=-1)
    slide = list(range(k))
    while True:
        matrix = fmpq_mat(k, k)
        for i in range(k):
            matrix[i, i] = 1
            for j, p in arcs[i]:
                if j >= free:
                    matrix[i, slide[j]] -= p
        x = matrix.solve(fmpq_mat(k, 1, gain)).entries()
        before, least = slide.copy(), k - 1
        for i in range(k - 1, free - 1, -1):
            least = i if x[i] < x[least] else least
            slide[i] = least if x[least] < x[slide[i]] else slide[i]
        if slide == before:
            return [ZERO] * free + [x[j] for j in slide[free:]]
