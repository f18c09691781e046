"""Exact solvers for simple stochastic games.

The names in `__all__` are the public API. Submodules are internal and may change.
"""

from .algorithms import RUNS as _RUNS
from .algorithms.rules import RULES as _RULES
from .base.errors import Declined, GameError
from .checking import CheckResult, check
from .families import generate
from .formats import from_arrays, from_dict, load, loads, save
from .formats.graphs.networks import from_networkx, to_networkx
from .games.game import Game
from .runs import Trace, solve, trace
from .samples import SAMPLES, sample
from .solving.solution import Solution, verify

__version__ = "1.0.0"

ALGORITHMS = tuple(_RUNS)
RULES = tuple(_RULES)

__all__ = [
    "ALGORITHMS",
    "RULES",
    "SAMPLES",
    "CheckResult",
    "Declined",
    "Game",
    "GameError",
    "Solution",
    "Trace",
    "check",
    "from_arrays",
    "from_dict",
    "from_networkx",
    "generate",
    "load",
    "loads",
    "sample",
    "save",
    "solve",
    "to_networkx",
    "trace",
    "verify",
]
