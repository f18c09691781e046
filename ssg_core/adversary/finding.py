"""How hard a game really is: exact runs on Θ that its search never saw."""

from __future__ import annotations

import statistics
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from ..algorithms.start import Start
from ..games.game import Game
from ..orders.canonical import canonical_form
from ..orders.forcing import move_after
from ..orders.g_t import Equations, solve_controlled
from .search import Best, Search

__all__ = ["Finding", "measured", "pivots_from_listed"]

_FRESH = 500


@dataclass(frozen=True)
class Finding:
    """`mean` is over fresh Θ, and `margin` its 95% confidence radius. `known` is the count with the known Θ."""

    game: Game
    mean: float
    margin: float
    known: int | None


def pivots_from_listed(game: Game, seeds: range) -> list[int]:
    """The number of pivots from the order of the file, with the Θ of each seed."""
    canonical, counts = canonical_form(game), []
    solve = lru_cache(20_000)(partial(solve_controlled, Equations(canonical)))  # The runs share many orders.
    for seed in seeds:
        theta, solved, pivots = Start(seed=seed).pair_order(canonical), solve(tuple(range(canonical.k))), 0
        while (r := theta.first_cut_off(solved.constrained, solved.intervals)) is not None:
            solved, pivots = solve(move_after(solved.order, r, solved.interval_of[r][-1])), pivots + 1
        counts.append(pivots)
    return counts


def measured(search: Search, best: Best) -> Finding:
    """The game of `best`, with a description that says what was measured."""
    game, theta = search.game(best), search.known_theta
    first = 0 if theta is None else theta + 1
    counts = pivots_from_listed(game, range(first, first + _FRESH))
    mean, margin = statistics.fmean(counts), 1.965 * statistics.stdev(counts) / _FRESH**0.5
    known = None if theta is None else pivots_from_listed(game, range(theta, first))[0]
    takes = f"{mean:.1f} ± {margin:.1f} pivots on average over {_FRESH} fresh Θ"
    if known is not None:
        takes = f"{known:,} pivot{'s' * (known != 1)} with the Θ of seed {theta}, which the search knew, and {takes}"
    description = f"{game.description} From the order in which its random nodes are listed, it takes {takes}."
    return Finding(replace(game, description=description), mean, margin, known)
