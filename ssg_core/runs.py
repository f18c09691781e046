"""Solving a game, and following the steps of a run."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from .algorithms import Run, algorithm_named, begin
from .algorithms.auto import Auto, in_floats, solve_in_floats
from .algorithms.pivot import Pivot
from .algorithms.rules import RuleFunction
from .base.display import markup
from .base.errors import GameError
from .games.game import Game
from .orders.settled_pairs import Ceiling, SettledPairs, ceilings
from .solving.solution import Solution

if TYPE_CHECKING:
    import pandas

__all__ = ["Trace", "ceilings_of", "fields_of", "solve", "trace"]

_NUMBERS_BY_NODE = ("random_values", "control_values", "values", "lower_bounds")


def solve(
    game: Game,
    algorithm: str = "auto",
    *,
    seed: int | None = None,
    start: Mapping[str, Any] | None = None,
    rule: str | RuleFunction | None = None,
    exact: bool = True,
) -> Solution:
    """The values and optimal strategies of `game`, proven by the certificate.

    Args:
        game: From `load`, `sample`, `from_dict` or the like.
        algorithm: One of `ALGORITHMS`. "auto" suits any game.
        seed: As for `trace`. Like `start` and `rule`, it changes the way to the values, and not the values.
        start: As for `trace`.
        rule: As for `trace`.
        exact: If false, the values are floats and nothing is certified.

    >>> solution = ssg.solve(ssg.sample("dice-or-safety"))
    >>> solution.values["you"], solution.max_strategy["you"], solution.certified
    (Fraction(1, 3), 'dice', True)
    """
    run = begin(game, algorithm, start, seed, rule)
    if exact:
        return run.solve()
    return solve_in_floats(game) if algorithm_named(algorithm) is Auto else in_floats(run.solve())


def trace(
    game: Game,
    algorithm: str = "pivot",
    *,
    seed: int | None = None,
    start: Mapping[str, Any] | None = None,
    rule: str | RuleFunction | None = None,
) -> Trace:
    """The steps of a run, each computed when it is asked for.

    Args:
        game: From `load`, `sample`, `from_dict` or the like.
        algorithm: One of `ALGORITHMS`.
        seed: Fixes all that is drawn at random. With no seed and no start, a game runs from the start that its file
            names, if any, and else from seed 0.
        start: Some or all of the start, such as `{"order": ["r3", "r1", "r2"]}`. The rest is drawn from the seed.
        rule: For "pivot": one of `RULES`, or a function from a step to one of `step.constrained`.

    >>> for step in ssg.trace(ssg.sample("figure-2")):
    ...     print(step.order, step.pivot)
    ['r3', 'r1', 'r2'] r3
    ['r1', 'r3', 'r2'] r3
    ['r1', 'r2', 'r3'] None
    """
    return Trace(begin(game, algorithm, start, seed, rule))


def ceilings_of(run: Run[Any]) -> Iterator[Ceiling]:
    """What the settled pairs of a run are made of. Only a run whose values in G[t] never fall has any."""
    if not isinstance(run, Pivot):
        raise GameError(f'settled pairs belong to "pivot" and "pivot-recursive". "{run.name}" has none.')
    return ceilings(run.canonical)


def fields_of(step: Any, settled: SettledPairs | None = None) -> dict[str, Any]:
    """A step as a trace file holds it, with its settled pairs if they are wanted."""
    if settled is None:
        return step.to_dict()
    return {**step.to_dict(), "settled": [list(step.solved.canonical.named(pair)) for pair in settled.at(step.solved)]}


class Trace(Iterator[Any]):
    """An iterator over the steps of a run. In a notebook it shows the player.

    Only iterating uses it up: its methods go through the run on their own.

    Attributes:
        game: The game, as it was given.
        algorithm: One of `ALGORITHMS`.

    >>> run = ssg.trace(ssg.sample("figure-2"))
    >>> next(run).constrained, next(run).number
    (['r3'], 1)
    """

    def __init__(self, run: Run[Any]) -> None:
        self.run, self.game, self.algorithm = run, run.game, run.name
        self._steps = run.steps()

    def __next__(self) -> Any:
        return next(self._steps)

    def __repr__(self) -> str:
        return f"<Trace of {self.algorithm} on {self.game.name!r}>"

    @property
    def start(self) -> dict[str, Any]:
        """The whole start, with all that was drawn. As `start=`, it gives this run again.

        >>> ssg.trace(ssg.sample("figure-2")).start["order"]
        ['r3', 'r1', 'r2']
        """
        return self.run.start()

    def solution(self) -> Solution:
        """Where the run ends.

        >>> ssg.trace(ssg.sample("figure-2")).solution().values["r1"]
        Fraction(23, 50)
        """
        return self.run.solve()

    def to_dict(self) -> dict[str, Any]:
        """The whole run, as a trace file holds it.

        >>> ssg.trace(ssg.sample("figure-2")).to_dict()["steps"][0]["control_values"]
        {'r3': '1/10', 'r1': '1/10', 'r2': '1/2'}
        """
        return json.loads("".join(self.json_pieces()))

    def to_frame(self) -> pandas.DataFrame:
        """A pandas table with a row for each step, and a column for each of its fields.

        A field that has a number for each node gets a column of `Fraction` for each, such as `random_values[r1]`.

        >>> ssg.trace(ssg.sample("figure-2")).to_frame()["random_values[r1]"].tolist()[-1]
        Fraction(23, 50)
        """
        import pandas

        rows = []
        for step in self.run.steps():
            row: dict[str, Any] = {}
            for name, field in step.to_dict().items():
                if name in _NUMBERS_BY_NODE:
                    row |= {f"{name}[{node}]": value for node, value in getattr(step, name).items()}
                else:
                    row[name] = field
            rows.append(row)
        return pandas.DataFrame(rows).rename_axis("step")

    def json_pieces(self, settled: SettledPairs | None = None) -> Iterator[str]:
        """The trace file, a step at a time, so that a long run need not fit in memory."""
        head = {"format": "ssg-trace", "version": 1, "algorithm": self.algorithm, "game": self.game.to_dict()}
        yield json.dumps({**head, "start": self.start})[:-1] + ',\n"steps": [\n'
        for step in self.run.steps():
            yield json.dumps(fields_of(step, settled)) + ("\n" if step.last else ",\n")
        yield f'],\n"solution": {json.dumps(self.run.solution(step).to_dict())}}}\n'

    def _repr_html_(self) -> str | None:
        return markup(self.run)
