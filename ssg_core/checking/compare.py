"""Compare someone's trace with ours, replayed from its game and start."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..algorithms import Run, Step, algorithm_named, begin
from ..algorithms.hoffman_karp import StrategyStep
from ..algorithms.pivot import Pivot
from ..base import rationals
from ..base.errors import GameError, listed
from ..games.arena import MIN
from ..games.game import Game
from ..games.records import from_dict
from ..orders.settled_pairs import SettledPairs
from ..runs import ceilings_of, fields_of
from ..solving.chain import evaluate
from ..solving.solution import Solution, verify

__all__ = ["CLAIMS", "Comparison", "Difference", "compare", "compare_with", "replay"]

_STRATEGIES = ("max_strategy", "min_strategy")
CLAIMS = ("steps", "solution", "values", *_STRATEGIES)
"""The keys of a trace that say what someone's program found."""

_NUMBERS = {"random_values", "control_values", "values", "lower_bounds", "rise"}
_SETS = {"forcing_sets", "constrained", "switchable", "switch", "settled"}
_ABSENT = "(absent)"


@dataclass(frozen=True)
class Difference:
    """The first place where two traces part. `step` is None if that is in the solution.

    `field` is like "pivot" or "random_values[r1]". For a strategy, `reason` is the certificate's.
    """

    step: int | None
    field: str
    theirs: Any
    ours: Any
    their_step: Mapping[str, Any]
    our_step: Mapping[str, Any]
    reason: str = ""

    @property
    def name(self) -> str:
        """The field without its node."""
        return self.field.partition("[")[0]

    @property
    def node(self) -> str | None:
        """The node whose entry differs, if the field has one for each."""
        return self.field.partition("[")[2].removesuffix("]") or None

    @property
    def place(self) -> str:
        return f"{'solution' if self.step is None else f'step {self.step}'}, field {self.field}"


@dataclass(frozen=True)
class Comparison:
    """`steps` agreed before `difference`, if there is one. The `ignored` fields are not ours."""

    run: Run[Any]
    steps: int
    difference: Difference | None
    ignored: frozenset[str]
    compared: tuple[str, ...] = ()


def replay(document: Any) -> Run[Any]:
    """The run that a trace describes."""
    if not isinstance(document, Mapping) or "game" not in document:
        raise GameError('a trace needs "game", "start" and "steps".')
    if str(document.get("version", 1)) != "1":
        raise GameError("this trace was written by a later version of SSG Explorer. Upgrade to open it.")
    algorithm, steps = document.get("algorithm", "pivot"), document.get("steps")
    start = document.get("start") or {}
    if isinstance(start, Mapping) and isinstance(steps, list) and steps and isinstance(steps[0], Mapping):
        # A trace that names no starting point has one all the same: its first step.
        keys = set(algorithm_named(algorithm).start_keys) & {"order", "strategy"} & set(steps[0])
        start = {**{key: steps[0][key] for key in keys}, **start}
    game = document["game"]
    if isinstance(game, Mapping) and "problem" in game:
        from ..reductions.stored import game_from  # Every command imports this module, and few need the reductions.

        return begin(game_from(game), algorithm, start)
    return begin(from_dict(game), algorithm, start)


def compare(document: Any) -> Comparison:
    """Check a trace against the run that it describes."""
    return compare_with(replay(document), document)


def compare_with(run: Run[Any], claims: Mapping[str, Any]) -> Comparison:
    """Check the fields that the steps have, step by step, and then the values and strategies if there are any."""
    solution = claims if "values" in claims else claims.get("solution")
    has_values = isinstance(solution, Mapping) and "values" in solution
    if "steps" in claims or not has_values:
        comparison, last = _compare_steps(run, claims.get("steps"))
    else:
        comparison, last = Comparison(run, 0, None, frozenset()), None
    if comparison.difference or not isinstance(solution, Mapping) or not has_values:
        return comparison
    # Where a run gives only lower bounds, its trace must have the same. A bare answer must have the values.
    ours = run.solution(last) if last else begin(run.game, "auto").solve()
    strategies = [key for key in _STRATEGIES if solution.get(key) and ours.certified]
    found = _wrong_value(ours, solution) or _wrong_strategy(ours, solution, strategies)
    return replace(comparison, difference=found, compared=(*comparison.compared, "values", *strategies))


def _compare_steps(run: Run[Any], steps: Any) -> tuple[Comparison, Step]:
    """The comparison, and the last of our steps that it needed."""
    if not isinstance(steps, list) or not all(isinstance(step, Mapping) for step in steps):
        raise GameError('"steps" must be a list with one object for each step.')
    ignored: set[str] = set()
    compared: dict[str, None] = {}
    wanted = isinstance(run, Pivot) and any("settled" in step for step in steps)
    settled = SettledPairs(ceilings_of(run)) if wanted else None

    def ended(number: int, difference: Difference | None) -> tuple[Comparison, Step]:
        return Comparison(run, number, difference, frozenset(ignored), tuple(compared)), step

    for step in run.steps():
        number, ours = step.number, fields_of(step, settled)
        if number == len(steps):
            return ended(number, Difference(number, "steps", "the trace ends", "the run goes on", {}, ours))
        theirs = steps[number]
        ignored |= theirs.keys() - ours.keys()
        for field in filter(theirs.__contains__, ours):
            compared[field] = None
            found = _difference(field, field, theirs[field], ours[field])
            if found and not (field == "reply" and _is_best_reply(step, theirs[field])):
                return ended(number, Difference(number, *found, theirs, ours))
    number += 1
    if number < len(steps):
        return ended(number, Difference(number, "steps", "the trace goes on", "the run has ended", steps[number], {}))
    if not compared:
        raise GameError(f"the steps have no field to compare. They may have {listed(ours)}.")
    return ended(number, None)


def _is_best_reply(step: StrategyStep, reply: Any) -> bool:
    """MIN may have several best replies. Any that gives the same values is right."""
    game, choice = step.game, step.reply.choice.copy()
    for node in game.arena.nodes(MIN).tolist():
        choice[node] = game.index.get(str(reply.get(game.ids[node])), -1) if isinstance(reply, Mapping) else -1
        if choice[node] not in game.arena.successors(node):
            return False
    values = evaluate(game.arena, choice)
    return all(values[node] == step.value(node) for node in range(len(game)))


def _wrong_value(solution: Solution, claimed: Mapping[str, Any]) -> Difference | None:
    """Of the nodes with a wrong value, one whose successors are right if there is one, as the fault lies there."""
    ours, theirs = solution.to_dict(), claimed["values"]
    if not (found := _difference("values", "values", theirs, ours["values"])):
        return None
    if isinstance(theirs, Mapping):
        each = {v: _difference("values", f"values[{v}]", theirs.get(v, _ABSENT), x) for v, x in ours["values"].items()}
        nodes = solution.game.nodes
        found = next((wrong for v, wrong in each.items() if wrong and not any(map(each.get, nodes[v].to))), found)
    return Difference(None, *found, claimed, ours)


def _wrong_strategy(solution: Solution, claimed: Mapping[str, Any], keys: list[str]) -> Difference | None:
    """Optimal strategies are not unique, so each is put to the certificate, beside our own for the other player."""
    ours = solution.to_dict()
    for key in keys:
        if not (verdict := verify(solution.game, ours | {key: claimed[key]})):
            moves = claimed[key]
            # The certificate may blame a node that only leads into a cycle. The fault is a move that is not ours.
            nodes = [verdict.node, *(v for v in _reached(solution.game, verdict.node, moves) if v in ours[key])]
            node = next((v for v in nodes if moves.get(v) != ours[key].get(v)), verdict.node)
            both = moves.get(node, _ABSENT), ours[key].get(node, _ABSENT)
            return Difference(None, f"{key}[{node}]", *both, claimed, ours, verdict.reason)
    return None


def _reached(game: Game, source: Any, moves: Mapping[str, Any]) -> list[str]:
    """Where a play from `source` may go under these moves, the nearest first."""
    reached, seen = [source], {source}
    for name in reached:
        successors = game.nodes[name].to
        new = [to for to in successors if to not in seen and moves.get(name, to) == to]
        reached += new
        seen.update(new)
    return reached


def _difference(field: str, path: str, theirs: Any, ours: Any) -> tuple[str, Any, Any] | None:
    if isinstance(ours, dict) and isinstance(theirs, Mapping):
        for key in {**ours, **theirs}:
            absent = [] if field == "forcing_sets" else _ABSENT
            if found := _difference(field, f"{path}[{key}]", theirs.get(key, absent), ours.get(key, _ABSENT)):
                return found
        return None
    return None if _normal(field, theirs) == _normal(field, ours) else (path, theirs, ours)


def _normal(field: str, item: Any) -> Any:
    """One form for what may be written in several: a number, a set, or an id given as a number."""
    if isinstance(item, list):
        # The settled pairs are a set, but each pair has a direction.
        items = [_normal("pair" if field == "settled" else field, each) for each in item]
        return sorted(items, key=str) if field in _SETS else items
    if field in _NUMBERS:
        try:
            return str(rationals.parse(str(item), limited=False).value)
        except GameError:
            pass
    return item if item is None else str(item)
