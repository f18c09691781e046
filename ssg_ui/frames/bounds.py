"""Which bound on the number of steps holds for which algorithm, and how to say it.

The value iterations and `auto` have none that we could stand by. Bounds are kept as natural logarithms.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from ssg_core.algorithms import Run
from ssg_core.algorithms.base import count_text
from ssg_core.algorithms.dai_ge import DEFAULT_CAP, DaiGe, samples_wanted
from ssg_core.algorithms.hoffman_karp import HoffmanKarp
from ssg_core.games.arena import MAX, RANDOM

__all__ = ["Bound", "bounds_of", "bounds_sentence", "bounds_text", "size_of"]


@dataclass(frozen=True)
class Bound:
    """A formula in `size`: k or n, the random or the MAX nodes of the game in the form that is played.

    It bounds every run, or else only the mean, `on_average` over the algorithm's own random choices.
    """

    formula: str
    size: str
    logarithm: Callable[[float], float]
    on_average: bool = False

    def at(self, size: float) -> str:
        return f"{self.formula} {_equals(self.logarithm(size), whole=not self.on_average)}"


def _sampled(k: float, samples: int) -> float:
    """The samples, and a round for each order that beats them all: on average at most k!/(s+1) do."""
    return float(np.logaddexp(math.log(samples), math.lgamma(k + 1) - math.log(samples + 1)))


_ORDERS = Bound("k!", "k", lambda k: math.lgamma(k + 1))
_PIVOTS = Bound("e^(√2·k)", "k", lambda k: math.sqrt(2) * k, on_average=True)
_SAMPLED = Bound("s + k!/(s+1)", "k", lambda k: _sampled(k, min(samples_wanted(round(k)), DEFAULT_CAP)), True)
_STRATEGIES = Bound("2^n", "n", lambda n: n * math.log(2))
_SWITCHES = Bound("e^(2√n)", "n", lambda n: 2 * math.sqrt(n), on_average=True)

# Hoffman–Karp is not here: it does not split MAX nodes, so n alone does not count its strategies.
_BOUNDS: dict[str, tuple[Bound, ...]] = {
    "pivot": (_ORDERS, _PIVOTS),
    "pivot-recursive": (_ORDERS, _PIVOTS),
    "ludwig": (_STRATEGIES, _SWITCHES),
    "ludwig-recursive": (_STRATEGIES, _SWITCHES),
    "ludwig-original": (_STRATEGIES, _SWITCHES),
    "gimbert-horn-enumerate": (_ORDERS,),
    "gimbert-horn": (_ORDERS,),
    "dai-ge": (_SAMPLED,),
}


def bounds_of(algorithm: str) -> tuple[Bound, ...]:
    """The bounds that follow from k or n alone, with the algorithm's default options."""
    return _BOUNDS.get(algorithm, ())


def size_of(algorithm: str) -> str:
    """ "n" if the algorithm improves strategies of MAX, and otherwise "k"."""
    return "n" if _STRATEGIES in bounds_of(algorithm) or algorithm in ("hoffman-karp", "auto") else "k"


def bounds_text(algorithm: str, k: float, n: float) -> str:
    """For a cell of a table: the tightest bound on the mean number of steps, or nothing."""
    if not (bounds := bounds_of(algorithm)):
        return ""
    size = n if size_of(algorithm) == "n" else k
    tightest = min(bounds, key=lambda bound: bound.logarithm(size))
    samples = f", s = {min(samples_wanted(round(k)), DEFAULT_CAP)} samples" * (tightest is _SAMPLED)
    return f"{tightest.at(size)} ({tightest.size} = {size:,g}{samples})"


def bounds_sentence(run: Run[Any]) -> str:
    """What theory says of the length of this run, or nothing."""
    if isinstance(run, DaiGe):
        return _of_dai_ge(run)
    if isinstance(run, HoffmanKarp):
        arena = run.game.arena
        strategies = float(np.log(np.diff(arena.first)[arena.nodes(MAX)]).sum())
        return f"No strategy comes twice, and MAX has {_equals(strategies).removeprefix('= ')} in all."
    if not (bounds := bounds_of(run.name)):
        return ""
    worst, letter = bounds[0], size_of(run.name)
    size, thing = (run.played.count(MAX), "strategy") if letter == "n" else (run.played.count(RANDOM), "order")
    always = f"No {thing} comes twice, so with {letter} = {size:,} every run stays below {worst.at(size)}."
    if len(bounds) == 1:
        return always
    mean = bounds[1]
    wins = next(at for at in count(1) if mean.logarithm(at) < worst.logarithm(at))
    if size < wins:
        return (
            f"{always} That is the tighter bound here. The paper's bound on the average, {mean.formula}, "
            f"wins from {letter} = {wins} on."
        )
    return (
        f"{always} The paper's bound on the average, {mean.at(size)}, is the tighter one, "
        f"as it is from {letter} = {wins} on."
    )


def _of_dai_ge(run: DaiGe) -> str:
    k, samples = run.canonical.k, run.samples
    taken = f"{samples:,} steps were samples" if samples > 1 else "1 step was a sample"
    mean = f"on average a run takes at most {_SAMPLED.formula} {_equals(_sampled(k, samples), whole=False)} steps"
    if samples == samples_wanted(k):
        return f"{taken}: √(k!) for k = {k:,}, rounded up. With s samples, {mean}."
    return (
        f"{taken}. That is our cap: Dai and Ge's bound needs √(k!) {_equals(math.lgamma(k + 1) / 2, whole=False)} "
        f"samples for k = {k:,}, so it does not hold here. With s samples, {mean}."
    )


def _equals(logarithm: float, whole: bool = True) -> str:
    text = count_text(logarithm)
    return f"{'=' if whole and 'e' not in text else '≈'} {text}"
