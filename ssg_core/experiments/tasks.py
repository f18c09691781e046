"""One run of an experiment, and the row that it gives."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ..algorithms import algorithm_named, begin
from ..algorithms.pivot import Pivot
from ..algorithms.rules import Bland, rule_named
from ..base.errors import Declined, GameError
from ..formats import dumps
from ..games.arena import MAX, RANDOM
from ..games.game import Game
from ..games.generators import family_named, generate
from ..orders.order_map import expected_steps

__all__ = ["Key", "Row", "Task", "label_of", "measure", "plan", "stages", "variants"]

_LARGEST_K_FOR_EXPECTATION = 4
_LONGEST_TIMEOUT = 10**7
_SECONDS_BESIDE_THE_RUN = 2
# A run that stops by itself between two steps saves starting another process.
_SECONDS_TO_END_A_STEP = 0.25

Key = tuple[str, str, str, str, int]
"""What tells runs apart: the game, its size, the algorithm, its rule and the seed."""


def label_of(algorithm: str, rule: str) -> str:
    """An algorithm in a table or a legend, with its rule unless that is the paper's."""
    return algorithm if rule in ("", Bland.name) else f"{algorithm}, {rule}"


@dataclass(frozen=True)
class Row:
    """`status` is ok, lower-bound, declined, timeout or failed. All but `seconds` follows from the task.

    `k` and `n` count the random and MAX nodes in the form that the algorithm played. `steps` counts
    the moves after step 0, and `expected` is their exact mean over all Θ, from this run's first order.
    `rule` is empty unless the algorithm is `pivot`.
    """

    game: str
    size: str
    algorithm: str
    seed: int
    status: str
    k: int | None = None
    n: int | None = None
    steps: int | None = None
    systems: int | None = None
    bits: int | None = None
    expected: str = ""
    seconds: float | None = None
    message: str = ""
    rule: str = ""

    def __post_init__(self) -> None:
        if self.algorithm == Pivot.name and not self.rule:
            object.__setattr__(self, "rule", Bland.name)

    @property
    def key(self) -> Key:
        return self.game, self.size, self.algorithm, self.rule, self.seed

    @property
    def label(self) -> str:
        return label_of(self.algorithm, self.rule)


@dataclass(frozen=True)
class Task:
    """A run on the game `given`, or else on that of the family `name` with this `size` and seed."""

    name: str
    size: str
    algorithm: str
    seed: int
    timeout: float
    given: Game | None = None
    rule: str = ""

    def game(self) -> Game:
        if self.given is not None:
            return self.given
        return generate(self.name, seed=self.seed, **family_named(self.name).sized(int(self.size)))

    @property
    def start(self) -> dict[str, str]:
        """All of the start that the seed does not decide."""
        return {} if self.rule in ("", Bland.name) else {"rule": self.rule}

    def row(self, status: str, message: str = "") -> Row:
        return Row(self.name, self.size, self.algorithm, self.seed, status, message=message, rule=self.rule)

    def timed_out(self) -> Row:
        return self.row("timeout", f"stopped after {self.timeout:g} s")

    @property
    def key(self) -> Key:
        return self.row("").key


def variants(algorithms: Iterable[str], rules: Iterable[str]) -> list[tuple[str, str]]:
    """Each algorithm with the empty rule, but `pivot` with each of `rules`."""
    names = dict.fromkeys(algorithm_named(algorithm).name for algorithm in algorithms)
    chosen = list(dict.fromkeys(rule_named(rule).name for rule in rules)) or [Bland.name]
    if Pivot.name not in names and chosen != [Bland.name]:
        raise GameError('only the algorithm "pivot" has a choice of rules. Add it to the algorithms.')
    return [(name, rule) for name in names for rule in (chosen if name == Pivot.name else [""])]


def plan(
    source: str | Mapping[str, Game],
    sizes: Sequence[int],
    algorithms: Sequence[str],
    seeds: range,
    timeout: float,
    rules: Sequence[str] = (),
) -> list[Task]:
    """Every run on a family at these sizes, or on games by name."""
    runs = variants(algorithms, rules)
    if not runs or not (sizes if isinstance(source, str) else source):
        raise GameError("an experiment needs at least one algorithm, and one size or file.")
    if not 0 < timeout <= _LONGEST_TIMEOUT:
        raise GameError(f"the timeout must be more than 0 and at most {_LONGEST_TIMEOUT:,} seconds, not {timeout:g}.")
    games: list[tuple[str, str, Game | None]]
    if isinstance(source, str):
        for size in sizes:
            family_named(source).checked(family_named(source).sized(size))
        games = [(source, str(size), None) for size in dict.fromkeys(sizes)]
    else:
        # A digest stands for the size, so that a resumed experiment does not mistake an edited file for done.
        games = [(name, f"#{hashlib.sha256(dumps(g, '.json')).hexdigest()[:8]}", g) for name, g in source.items()]
    return [
        Task(name, size, a, seed, timeout, game, rule)
        for name, size, game in games
        for a, rule in runs
        for seed in seeds
    ]


def measure(task: Task) -> Row:
    """The run in this process, where the timeout can only be checked between steps."""
    return next(news for news in stages(task) if isinstance(news, Row))


def stages(task: Task) -> Iterator[float | Row]:
    """Before each stage of the run, the seconds after which to kill it. Then its row, whatever happened."""
    try:
        yield from _stages(task)
    except Declined as refusal:
        yield task.row("declined", str(refusal))
    except Exception as error:
        yield task.row("failed", f"{type(error).__name__}: {error}")


def _stages(task: Task) -> Iterator[float | Row]:
    yield task.timeout + _SECONDS_BESIDE_THE_RUN
    game = task.game()
    yield task.timeout + _SECONDS_TO_END_A_STEP
    began = time.perf_counter()
    run = begin(game, task.algorithm, task.start, task.seed)
    row = replace(task.row("ok"), k=run.played.count(RANDOM), n=run.played.count(MAX))
    systems, bits = 0, run.bits
    for step in run.steps():
        systems, bits = systems + step.systems, bits + step.bits
        if not step.last and time.perf_counter() - began > task.timeout:
            yield task.timed_out()
            return
    solution = run.solution(step)
    row = replace(row, steps=step.number, systems=systems, bits=bits, seconds=round(time.perf_counter() - began, 6))
    if isinstance(run, Pivot) and run.follows_bland and run.canonical.k <= _LARGEST_K_FOR_EXPECTATION:
        yield task.timeout + _SECONDS_BESIDE_THE_RUN
        row = replace(row, expected=str(expected_steps(run.canonical, run.order)))
    yield row if solution.certified else replace(row, status="lower-bound", message=solution.note)
