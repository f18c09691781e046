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

    With `exact=False` the values are floats and nothing is certified.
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
    """The steps of a run, each computed when it is asked for. What `start` omits is drawn from `seed`."""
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

    Public: `game`, `algorithm`, `start`, `solution()` and `to_dict()`. None of them uses up the iterator.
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
        return self.run.start()

    def solution(self) -> Solution:
        return self.run.solve()

    def to_dict(self) -> dict[str, Any]:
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
