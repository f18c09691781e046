"""Exact solvers for simple stochastic games.

The names in `__all__` are the public API. Submodules are internal and may change.
"""

from .algorithms import RUNS as _RUNS
from .errors import Declined, GameError
from .formats import from_dict, from_networkx, load, loads, save, to_networkx
from .game import Game
from .generators import generate
from .runs import Trace, solve, trace
from .solution import Solution, verify

ALGORITHMS = tuple(_RUNS)

__all__ = [
    "ALGORITHMS",
    "Declined",
    "Game",
    "GameError",
    "Solution",
    "Trace",
    "from_dict",
    "from_networkx",
    "generate",
    "load",
    "loads",
    "save",
    "solve",
    "to_networkx",
    "trace",
    "verify",
]
