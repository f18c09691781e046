"""Exact `auto` where choices differ by less than a float can tell."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import ssg_core as ssg
from ssg_core.solving.chain import evaluate

from .auto import solve_afresh
from .baselines import storm_on_file
from .measure import Row, corpus, duration, race

__all__ = ["against_one_evaluation", "against_storm", "slippery_grid"]


def _grid_file() -> Path:
    return corpus() / "hard" / "slippery-grid.prism"


def slippery_grid(size: int) -> ssg.Game:
    return ssg.load(_grid_file(), target="goal", constants=f"N={size}")


def against_one_evaluation() -> Iterator[Row]:
    yield _against_one_evaluation("slippery grid, N = 40", slippery_grid(40))
    for length in (120, 220):
        yield _against_one_evaluation(f"`dice-race --length {length}`", ssg.generate("dice-race", length=length))


def _against_one_evaluation(work: str, game: ssg.Game) -> Row:
    optimal = solve_afresh(game).choice
    ours, least = race(partial(solve_afresh, game), partial(evaluate, game.arena, optimal), rounds=3)
    baseline, ratio = f"one evaluation {duration(least)}", f"{ours / least:.1f}× the time"
    return Row(work, duration(ours), baseline, ratio, "at most 4×", ours <= 4 * least)


def against_storm() -> Iterator[Row]:
    game = slippery_grid(30)
    check, values = storm_on_file(_grid_file(), 'Pmax=? [F "goal"]', "N=30")
    assert set(solve_afresh(game).values.values()) >= set(values)
    ours, theirs = race(partial(solve_afresh, game), check, rounds=1)
    baseline, ratio = f"Storm {duration(theirs)}", f"{theirs / ours:.0f}× faster"
    yield Row("slippery grid, N = 30", duration(ours), baseline, ratio, "30×", theirs >= 30 * ours)
