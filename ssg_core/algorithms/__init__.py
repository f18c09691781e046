"""The table of algorithms."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..base.errors import Fault, GameError, did_you_mean, listed, quoted
from ..games.game import Game, require_game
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
from .rules import Bland, RuleFunction, rule_named
from .start import Start
from .value_iteration import ValueIteration

__all__ = ["RUNS", "Run", "Step", "algorithm_named", "begin", "carried_start", "suggested_run"]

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


def carried_start(start: Mapping[str, Any], made_for: str, algorithm: str) -> dict[str, Any]:
    """As much of a start that was made for one algorithm as means the same to another."""
    old, new = (algorithm_named(name).start_keys for name in (made_for, algorithm))
    # Θ orders pairs in one family and MAX nodes in the other, and only Ludwig's algorithms split nodes.
    alike = ("order" in old) == ("order" in new) and ("fixed" in old) == ("fixed" in new)
    return {key: given for key, given in start.items() if alike and key in new}


def suggested_run(game: Game) -> tuple[str, dict[str, Any]]:
    """The algorithm and the start that the game's file names. A `GameError` says why they do not fit the game."""
    try:
        algorithm, start = algorithm_named(game.run.get("algorithm", "pivot")).name, game.run.get("start", {})
        if start:
            begin(game, algorithm, start, 0)
    except GameError as error:
        raise GameError(f'The "run" that the game names is ignored. {error}') from None
    return algorithm, Start(start or {}).given


def _check_rule_of(run: type[Run[Any]], rule: object) -> None:
    """Only `Pivot` has a choice of rules. Its recursive form is Bland's rule by construction."""
    if run is not RecursivePivot or callable(rule) or rule_named(rule) is not Bland:
        raise GameError(f'only the algorithm "pivot" has a choice of rules, and this is "{run.name}".')


def begin(
    game: Game,
    algorithm: str,
    start: Mapping[str, Any] | None = None,
    seed: int | None = None,
    rule: str | RuleFunction | None = None,
) -> Run[Any]:
    """A run that has checked its start, and computed no step yet. With no start and no seed it takes the game's.

    `rule` stands for the start's own.
    """
    require_game(game)
    run, notes = algorithm_named(algorithm), []
    if start is None and seed is None and run.start_keys:
        try:
            made_for, suggested = suggested_run(game)
            start = carried_start(suggested, made_for, run.name)
        except GameError as error:
            notes = [str(error)]
    checked = Start(start, seed or 0)
    if rule is not None:
        checked.given["rule"] = rule
    if run is not Pivot and (given := checked.given.pop("rule", None)) is not None:
        _check_rule_of(run, given)
    if unused := [key for key in checked.given if key not in (*run.start_keys, "seed")]:
        takes = f"It takes {listed(run.start_keys)}." if run.start_keys else "It takes no start."
        raise GameError(Fault(f"{run.name} has no use for {listed(unused)}. {takes}", "the start", code="start"))
    begun = run(game, checked)
    begun.changes = [*notes, *begun.changes]
    return begun
