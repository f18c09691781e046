"""Which bound on the number of steps holds for which algorithm. Bounds are kept as natural logarithms.

The value iterations and `auto` have none that we could stand by.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

import numpy as np

from ..games.arena import MAX
from ..games.game import Game
from .dai_ge import DEFAULT_CAP, samples_wanted

__all__ = ["SAMPLED", "Bound", "bounds_of", "log_sampled_steps", "log_strategies", "samples_taken", "size_of"]


@dataclass(frozen=True)
class Bound:
    """A formula in `size`: k or n, the random or the MAX nodes of the game in the form that is played.

    It bounds every run, or else only the mean, `on_average` over the algorithm's own random choices.
    """

    formula: str
    size: str
    logarithm: Callable[[float], float]
    on_average: bool = False

    def below_from(self, other: Bound) -> int:
        """The least size at which this bound is the tighter of the two."""
        return next(size for size in count(1) if self.logarithm(size) < other.logarithm(size))


def samples_taken(k: float) -> int:
    """How many orders Dai and Ge's algorithm samples by default."""
    return min(samples_wanted(round(k)), DEFAULT_CAP)


def log_sampled_steps(k: float, samples: int) -> float:
    """The samples, and a round for each order that beats them all: on average at most k!/(s+1) do."""
    return float(np.logaddexp(math.log(samples), math.lgamma(k + 1) - math.log(samples + 1)))


def log_strategies(game: Game) -> float:
    """The logarithm of the number of MAX's strategies, which bounds Hoffman–Karp."""
    return float(np.log(game.arena.degree[game.arena.nodes(MAX)]).sum())


_ORDERS = Bound("k!", "k", lambda k: math.lgamma(k + 1))
_PIVOTS = Bound("e^(√2·k)", "k", lambda k: math.sqrt(2) * k, on_average=True)
SAMPLED = Bound("s + k!/(s+1)", "k", lambda k: log_sampled_steps(k, samples_taken(k)), True)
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
    "dai-ge": (SAMPLED,),
}


def bounds_of(algorithm: str, rule: str = "bland") -> tuple[Bound, ...]:
    """The bounds that follow from k or n alone, with the algorithm's default options.

    No pivot `rule` repeats an order, but the paper's bound on the mean is for Bland's alone.
    """
    if algorithm == "pivot" and rule != "bland":
        return (_ORDERS,)
    return _BOUNDS.get(algorithm, ())


def size_of(algorithm: str) -> str:
    """The letter "n" if the algorithm improves strategies of MAX, and otherwise "k"."""
    return "n" if _STRATEGIES in bounds_of(algorithm) or algorithm in ("hoffman-karp", "auto") else "k"
