"""The table of algorithms."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..base.errors import Fault, GameError, did_you_mean, listed, quoted
from ..games.game import Game
from .auto import Auto
from .base import Run, Step
from .dai_ge import DaiGe
from .gimbert_horn import Enumeration, GimbertHorn
from .hoffman_karp import HoffmanKarp
from .ibsen_jensen_miltersen import IbsenJensenMiltersen
from .ludwig import Ludwig
from .ludwig_recursive import OriginalLudwig, RecursiveLudwig
from .pivot import Pivot
from .pivot_recursive import RecursivePivot
from .start import Start
from .value_iteration import ValueIteration

__all__ = ["RUNS", "Run", "Step", "algorithm_named", "begin"]

_TABLE: list[type[Run[Any]]] = [
    Pivot,
    RecursivePivot,
    Ludwig,
    RecursiveLudwig,
    OriginalLudwig,
    Enumeration,
    GimbertHorn,
    DaiGe,
    HoffmanKarp,
    ValueIteration,
    IbsenJensenMiltersen,
    Auto,
]
RUNS = {run.name: run for run in _TABLE}


def algorithm_named(name: str) -> type[Run[Any]]:
    key = str(name).strip().lower()
    if key not in RUNS:
        hint = did_you_mean(key, RUNS) or f" There are {listed(RUNS, len(RUNS))}."
        raise GameError(f"there is no algorithm {quoted(name)}.{hint}")
    return RUNS[key]


def begin(game: Game, algorithm: str, start: Mapping[str, Any] | None = None, seed: int = 0) -> Run[Any]:
    """A run that has checked its start, and computed no step yet."""
    run, checked = algorithm_named(algorithm), Start(start, seed)
    if unused := [key for key in checked.given if key not in (*run.start_keys, "seed")]:
        takes = f"It takes {listed(run.start_keys)}." if run.start_keys else "It takes no start."
        raise GameError(Fault(f"{run.name} has no use for {listed(unused)}. {takes}", "the start", code="start"))
    return run(game, checked)
