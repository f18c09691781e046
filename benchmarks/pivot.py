"""The pivot algorithm: how it grows with the game, and what a step gains from the one before."""

from __future__ import annotations

import multiprocessing
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import ssg_core as ssg
from ssg_core.algorithms.pivot import Pivot
from ssg_core.algorithms.start import Start
from ssg_core.orders.g_t import solve_controlled

from .baselines import cold_solve
from .measure import Row, corpus, duration, race

__all__ = ["growth", "warm_start"]


def _write(path: Path, players: int, stopping: bool) -> None:
    ssg.save(ssg.generate("random", max=players // 2, min=players // 2, random=10, stopping=stopping), path)


def _run(path: Path) -> tuple[float, float, int]:
    """Seconds for a step, without and with all forcing sets, and the peak memory of loading and solving the game."""
    game = ssg.load(path)
    assert ssg.solve(game, "pivot").certified
    peak = next(int(line.split()[1]) for line in Path("/proc/self/status").read_text().splitlines() if "VmHWM" in line)
    seconds, steps = [0.0, 0.0], 0
    for seed in range(10):
        run = Pivot(game, Start(seed=seed))
        steps += len([step.solved.forcing.order for step in run.steps()])  # This also wires the circuits.
        for whole in (False, True):
            began = time.perf_counter()
            for step in run.steps():
                assert (step.solved.forcing if whole else step.solved.in_core).order
            seconds[whole] += time.perf_counter() - began
    return seconds[False] / steps, seconds[True] / steps, peak // 1024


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
    (*few, low), (*many, high) = results
    work = f"`pivot`, k = 10, 1,000,000 players, {'stopping' if stopping else 'not stopping'}"
    for step, small, large in zip(("a step", "a step with all forcing sets"), few, many, strict=True):
        baseline, ratio = f"100,000: {duration(small)}", f"{large / small:.1f}× the time"
        yield Row(f"{work}: {step}", duration(large), baseline, ratio, "at most 12×", large <= 12 * small)
    ratio, met = f"{high / low:.1f}× the memory", high <= 12 * low and high < 2_000
    yield Row(f"{work}: memory", f"{high:,} MB", f"100,000: {low:,} MB", ratio, "at most 12×, under 2 GB", met)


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
