"""The pivot algorithm: how it grows with the game, and what a step gains from the one before."""

from __future__ import annotations

import multiprocessing
import statistics
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

import ssg_core as ssg
from ssg_core.algorithms.pivot import Pivot
from ssg_core.algorithms.start import Start
from ssg_core.algorithms.warm_up import warm_up
from ssg_core.orders.g_t import solve_controlled

from .baselines import cold_solve
from .measure import Row, clock, corpus, duration, race

__all__ = ["growth", "warm_start"]


def _write(path: Path, players: int, stopping: bool) -> None:
    ssg.save(ssg.generate("random", max=players // 2, min=players // 2, random=10, stopping=stopping), path)


def _run(path: Path) -> tuple[float, float, float, int]:
    """Seconds for a step, for one with all forcing sets and for scipy's search, and the peak memory of solving."""
    game = ssg.load(path)
    assert ssg.solve(game, "pivot").certified
    peak = next(int(line.split()[1]) for line in Path("/proc/self/status").read_text().splitlines() if "VmHWM" in line)
    warm_up()
    into, win = game.arena.incoming, game.find("win")
    backwards = sparse.csr_array((np.ones(len(into.tail)), into.tail, into.first), (len(game), len(game)))
    assert len(breadth_first_order(backwards, win, return_predecessors=False)) == len(game) - 1
    seconds, steps, searches = [0.0, 0.0], 0, []
    for seed in range(10):
        searches += race(lambda: breadth_first_order(backwards, win, return_predecessors=False), rounds=3)
        run = Pivot(game, Start(seed=seed))
        steps += len([step.solved.forcing.order for step in run.steps()])  # This also wires the circuits.
        for whole in (False, True):
            began = clock()
            for step in run.steps():
                assert (step.solved.forcing if whole else step.solved.in_core).order
            seconds[whole] += clock() - began
    return seconds[False] / steps, seconds[True] / steps, statistics.median(searches), peak // 1024


def growth() -> Iterator[Row]:
    yield from _growth(stopping=True)
    yield from _growth(stopping=False)


def _growth(stopping: bool) -> Iterator[Row]:
    results = []
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as fresh,
    ):
        for players in (100_000, 1_000_000):
            fresh.submit(_write, Path(folder) / "game.json", players, stopping).result()
            results.append(fresh.submit(_run, Path(folder) / "game.json").result())
    (*few, quick, low), (*many, slow, high) = results
    work = "stopping" if stopping else "not stopping"
    for step, small, large in zip(("a step", "a step with all forcing sets"), few, many, strict=True):
        ours, baseline = _grown(small, large), f"scipy {_grown(quick, slow)}"
        ratio = (large / small) / (slow / quick)
        yield Row(f"{work}: {step}", ours, baseline, f"{ratio:.2f}× the growth", "at most 1.25×", ratio <= 1.25)
    ratio, met = high / low, high <= 12 * low and high < 2_000
    yield Row(f"{work}: memory", f"{low:,} to {high:,} MB", "", f"{ratio:.1f}×", "at most 12×, under 2 GB", met)


def _grown(small: float, large: float) -> str:
    return f"{duration(small)} to {duration(large)}, {large / small:.1f}×"


def warm_start() -> Iterator[Row]:
    run = Pivot(ssg.load(corpus() / "benchmark" / "8-4_32_32_64_1.ssg"), Start())
    steps = [step.solved for step in run.steps()]
    for solved in steps[::50]:
        assert cold_solve(run.canonical, solved.order) == [solved.control_value(r) for r in solved.order]
    warm, plain, own = race(
        lambda: sum(1 for _ in run.steps()),
        lambda: [cold_solve(run.canonical, solved.order) for solved in steps],
        lambda: [solve_controlled(run.equations, solved.order) for solved in steps],
        rounds=3,
    )
    work, ours = "`pivot`, a step at k = 64", duration(warm / len(steps))
    baseline = f"cold policy iteration in flint {duration(plain / len(steps))}"
    yield Row(work, ours, baseline, f"{plain / warm:.1f}× faster", "10×", plain >= 10 * warm)
    yield Row(work, ours, f"our own solver, cold {duration(own / len(steps))}", f"{own / warm:.1f}× faster", "", None)
