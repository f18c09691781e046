"""`auto` against strategy iteration in floats, value iteration and Storm."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

import ssg_core as ssg
from ssg_core.games.arena import MAX, MIN, Array, is_player
from ssg_core.games.values import Values

from .baselines import Floats, storm, value_iteration
from .measure import Row, corpus, duration, lead, race
from .script import hoffman_karp

__all__ = ["LARGE", "against_iteration", "against_storm", "solve_afresh"]

LARGE = ("1-4_1820_1820_455_1", "4-4_1365_1365_1365_1", "8-4_1024_1024_2048_1")
_MEDIUM = ("1-4_456_456_114_1", "4-4_341_341_341_1", "8-4_256_256_512_1")
_MODELS = {"dice": ("p1win", "P1", "N=50"), "two_investors": ('"done1" & v>5', "investor1", "")}


def solve_afresh(game: ssg.Game, exact: bool = True) -> ssg.Solution:
    """On a new arena, so that nothing is remembered from the round before."""
    solution = ssg.solve(replace(game, arena=replace(game.arena)), exact=exact)
    assert solution.certified == exact
    return solution


def _floats(solution: ssg.Solution) -> Array:
    return solution.numbers.floats() if isinstance(solution.numbers, Values) else solution.numbers


def against_iteration() -> Iterator[Row]:
    for name in LARGE:
        game = ssg.load(corpus() / "benchmark" / f"{name}.ssg")
        floats = Floats.of(game.arena)
        assert np.allclose(hoffman_karp(*floats), _floats(solve_afresh(game)), rtol=0, atol=1e-9)
        ours, theirs = race(partial(solve_afresh, game), partial(hoffman_karp, *floats))
        baseline = f"Hoffman–Karp {duration(theirs)}"
        yield Row(
            f"exact, `{name}`", duration(ours), baseline, f"{theirs / ours:.1f}× faster", "5×", theirs >= 5 * ours
        )
        yield _in_floats(name, game)
    for name, (target, players, constants) in _MODELS.items():
        game = ssg.load(corpus() / "prism" / f"{name}.prism", target=target, max_players=players, constants=constants)
        yield _in_floats(name, game)
        ours, theirs = race(partial(solve_afresh, game), partial(value_iteration, Floats.of(game.arena)))
        baseline, ratio = f"value iteration {duration(theirs)}", f"{ours / theirs:.1f}× the time"
        yield Row(f"exact, `{name}`", duration(ours), baseline, ratio, "at most 5×", ours <= 5 * theirs)


def _in_floats(name: str, game: ssg.Game) -> Row:
    floats, true = Floats.of(game.arena), _floats(solve_afresh(game))
    error, their_error = (abs(x - true).max() for x in (_floats(solve_afresh(game, False)), value_iteration(floats)))
    ours, theirs = race(partial(solve_afresh, game, False), partial(value_iteration, floats), rounds=21)
    return Row(
        f"`--float`, `{name}`",
        f"{duration(ours)}, error {error:.0e}",
        f"value iteration {duration(theirs)}, error {their_error:.0e}",
        f"{theirs / ours:.2f}× faster",
        "1×, error under 1e-12",
        bool(ours <= theirs and error < 1e-12),
    )


def against_storm() -> Iterator[Row]:
    for name in _MEDIUM:
        game = ssg.load(corpus() / "benchmark" / f"{name}.ssg")
        for player, word in ((MAX, "MAX"), (MIN, "MIN")):
            kind = np.where(is_player(game.arena.kind), np.int8(player), game.arena.kind)
            mdp = replace(game, arena=replace(game.arena, kind=kind))
            check, values = storm(mdp.arena, player)
            assert sum(solve_afresh(mdp).values.values()) == sum(values)
            ours, theirs = race(partial(solve_afresh, mdp), check, rounds=21)
            baseline, ratio = f"Storm {duration(theirs)}", lead(ours, theirs)
            yield Row(f"exact, `{name}`, all {word}", duration(ours), baseline, ratio, "1×", ours < theirs)
