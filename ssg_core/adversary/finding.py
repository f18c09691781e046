"""How hard a game really is: exact runs on Θ that its search never saw."""

from __future__ import annotations

import statistics
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from ..algorithms.controlled import ControlledStep
from ..algorithms.rules import RULES, Bland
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
    """`mean` is over fresh seeds, and `margin` its 95% confidence radius. `known` is the count with the known Θ."""

    game: Game
    mean: float
    margin: float
    known: int | None


def pivots_from_listed(game: Game, seeds: range, rule: str = Bland.name) -> list[int]:
    """The number of pivots from the order of the file, with the random choices of each seed."""
    canonical, counts = canonical_form(game), []
    solve = lru_cache(20_000)(partial(solve_controlled, Equations(canonical)))  # The runs share many orders.
    for seed in seeds:
        chooser = RULES[rule](Start(seed=seed).pair_order(canonical), seed)
        step = ControlledStep(number=0, solved=solve(tuple(range(canonical.k))))
        while not step.last:
            r, solved = chooser.choose(step), step.solved
            order = move_after(solved.order, r, solved.interval_of[r][-1])
            step = ControlledStep(number=step.number + 1, solved=solve(order))
        counts.append(step.number)
    return counts


def measured(search: Search, best: Best) -> Finding:
    """The game of `best`, with a description that says what was measured."""
    game, theta, rule = search.game(best), search.known_theta, search.rule
    first = 0 if theta is None else theta + 1
    if RULES[rule].is_random:
        counts = pivots_from_listed(game, range(first, first + _FRESH), rule)
        mean, margin = statistics.fmean(counts), 1.965 * statistics.stdev(counts) / _FRESH**0.5
        takes = (
            f"{mean:.1f} ± {margin:.1f} pivots on average over {_FRESH} fresh {'Θ' if rule == Bland.name else 'seeds'}"
        )
    else:
        (count,) = pivots_from_listed(game, range(1), rule)
        mean, margin, takes = count, 0, _pivots(count)
    known = None if theta is None else pivots_from_listed(game, range(theta, first))[0]
    if known is not None:
        takes = f"{_pivots(known)} with the Θ of seed {theta}, which the search knew, and {takes}"
    description = f"{game.description} From the order in which its random nodes are listed, it takes {takes}."
    return Finding(replace(game, description=description), mean, margin, known)


def _pivots(count: int) -> str:
    return "1 pivot" if count == 1 else f"{count:,} pivots"
