"""The bounds on the number of steps, in words."""

from __future__ import annotations

import math
from typing import Any

from ssg_core.algorithms import Run
from ssg_core.algorithms.base import count_text
from ssg_core.algorithms.bounds import (
    SAMPLED,
    Bound,
    bounds_of,
    log_sampled_steps,
    log_strategies,
    samples_taken,
    size_of,
)
from ssg_core.algorithms.dai_ge import DaiGe, samples_wanted
from ssg_core.algorithms.hoffman_karp import HoffmanKarp
from ssg_core.algorithms.pivot import Pivot
from ssg_core.games.arena import MAX, RANDOM

__all__ = ["bounds_sentence", "bounds_text"]


def bounds_text(algorithm: str, k: float, n: float, rule: str = "bland") -> str:
    """For a cell of a table: the tightest bound on the mean number of steps, or nothing."""
    if not (bounds := bounds_of(algorithm, rule)):
        return ""
    size = n if size_of(algorithm) == "n" else k
    tightest = min(bounds, key=lambda bound: bound.logarithm(size))
    samples = f", s = {samples_taken(k)} samples" if tightest is SAMPLED else ""
    return f"{_at(tightest, size)} ({tightest.size} = {size:,g}{samples})"


def bounds_sentence(run: Run[Any]) -> str:
    """What theory says of the length of this run, or nothing."""
    if isinstance(run, DaiGe):
        return _of_dai_ge(run)
    if isinstance(run, HoffmanKarp):
        return f"No strategy comes twice, and MAX has {_equals(log_strategies(run.game)).removeprefix('= ')} in all."
    if not (bounds := bounds_of(run.name, "bland" if not isinstance(run, Pivot) or run.follows_bland else "another")):
        return ""
    worst, letter = bounds[0], size_of(run.name)
    size, thing = (run.played.count(MAX), "strategy") if letter == "n" else (run.played.count(RANDOM), "order")
    always = f"No {thing} comes twice, so with {letter} = {size:,} every run stays below {_at(worst, size)}."
    if len(bounds) == 1:
        return always
    mean = bounds[1]
    wins = mean.below_from(worst)
    if size < wins:
        return (
            f"{always} That is the tighter bound here. The paper's bound on the average, {mean.formula}, "
            f"wins from {letter} = {wins} on."
        )
    return (
        f"{always} The paper's bound on the average, {_at(mean, size)}, is the tighter one, "
        f"as it is from {letter} = {wins} on."
    )


def _of_dai_ge(run: DaiGe) -> str:
    k, samples = run.canonical.k, run.samples
    taken = f"{samples:,} steps were samples" if samples > 1 else "1 step was a sample"
    mean = (
        f"on average a run takes at most {SAMPLED.formula} {_equals(log_sampled_steps(k, samples), whole=False)} steps"
    )
    if samples == samples_wanted(k):
        return f"{taken}: √(k!) for k = {k:,}, rounded up. With s samples, {mean}."
    return (
        f"{taken}. That is our cap: Dai and Ge's bound needs √(k!) {_equals(math.lgamma(k + 1) / 2, whole=False)} "
        f"samples for k = {k:,}, so it does not hold here. With s samples, {mean}."
    )


def _equals(logarithm: float, whole: bool = True) -> str:
    text = count_text(logarithm)
    return f"{'=' if whole and 'e' not in text else '≈'} {text}"


def _at(bound: Bound, size: float) -> str:
    return f"{bound.formula} {_equals(bound.logarithm(size), whole=not bound.on_average)}"
