"""Long work in other processes, so that the server stays quick for everyone. Each job can be stopped."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any, Generic, TypeVar

import ssg_core as ssg
from ssg_core.algorithms.auto import float_estimate
from ssg_core.algorithms.warm_up import warm_up
from ssg_core.base import limits
from ssg_core.base.errors import GameError
from ssg_core.experiments import Row, Task, run_tasks
from ssg_core.games.game import Game
from ssg_core.solving.solution import Solution

from .child import TooLong, briefly, in_child, keep_ready, returning
from .uploads import setup_from

__all__ = ["Batch", "Job", "Solving", "limited", "warm_up_in_background"]

T = TypeVar("T")

_SOLVED_AT_ONCE, _BITS_SOLVED_AT_ONCE = 700, 30_000
_SECONDS_TO_RECONNECT = 30


@cache
def _places() -> threading.Semaphore:
    return threading.Semaphore(max(int(limits.setting("SSG_JOBS", 2)), 1))


class Job:
    """Work that waits for a free place on the server. `problem` says why it ended early, if it did.

    `wanted` tells whether its user is still connected. A closed tab must not hold a place.
    """

    def __init__(self) -> None:
        self.stage, self.problem = "Waiting for a free place on the server", ""
        self.progress, self.running = 0.0, True
        self.began = self._last_wanted = time.monotonic()
        self.wanted: Callable[[], bool] = lambda: True
        self._allowed = limits.setting("SSG_RUN_SECONDS", 600)

    def start(self) -> None:
        threading.Thread(target=self._run, args=(_places(),), daemon=True).start()

    def stop(self) -> None:
        if self.running:
            self.problem = "Stopped."

    def stopped(self) -> bool:
        now = time.monotonic()
        if self.wanted():
            self._last_wanted = now
        if not self.problem and now - self.began > self._allowed:
            self.problem = f"Stopped at this server's limit of {self._allowed:g} s."
        if not self.problem and now - self._last_wanted > _SECONDS_TO_RECONNECT:
            self.problem = "Stopped, as the browser lost its connection."
        return bool(self.problem)

    def work(self) -> None:
        raise NotImplementedError

    def _run(self, places: threading.Semaphore) -> None:
        try:
            while not self.stopped():
                if places.acquire(timeout=0.1):
                    self.began = time.monotonic()
                    try:
                        return self.work()
                    finally:
                        places.release()
        except GameError as error:
            self.problem = str(error)
        finally:
            self.running = False


class Solving(Job):
    """`solution` is first the estimate in floats, and then the certified one."""

    def __init__(self, game: Game) -> None:
        super().__init__()
        self.game = game
        self.solution: Solution | None = None
        if _is_quickly_solved(game):
            self.solution, self.running = ssg.solve(game), False
        else:
            self.start()

    def work(self) -> None:
        self.stage, self.progress = "Finding the strategies in floats", 0.15
        arena = self.game.arena if self.game.problem else replace(self.game.arena)
        nameless = Game(range(len(self.game)), arena, problem=self.game.problem)  # type: ignore[arg-type]
        for fields in in_child(_solutions, (nameless,), self.stopped):
            self.solution = Solution(self.game, **fields)
            self.stage, self.progress = "Solving exactly, and checking the certificate", 0.55


def _is_quickly_solved(game: Game) -> bool:
    """The bits of all its probabilities bound those of a value, so a few nodes with long numbers are not quick."""
    arena = game.arena
    if len(game) > _SOLVED_AT_ONCE:
        return False
    bits = [number.height_bits() for number in arena.numbers]
    return sum(bits[weight] for weight in arena.weight.tolist()) <= _BITS_SOLVED_AT_ONCE


def _solutions(game: Game) -> Iterator[dict[str, Any]]:
    for solve in (float_estimate, ssg.solve):
        if solution := solve(game):
            yield {key: item for key, item in vars(solution).items() if key != "game"}


class Call(Job, Generic[T]):
    """A plain function, called in another process."""

    def __init__(self, function: Callable[..., T], arguments: tuple[Any, ...]) -> None:
        super().__init__()
        self.function, self.arguments = function, arguments
        self._results: list[tuple[T]] = []
        self._error: GameError | None = None
        self.start()

    def work(self) -> None:
        self.stage, self.progress = "Reading the game", 0.05
        try:
            self._results += in_child(returning, (self.function, *self.arguments), self.stopped)
        except GameError as error:
            self._error = error

    def result(self) -> T:
        """Once it has ended: what the function returned, or the `GameError` that says why there is nothing."""
        if not self._results:
            raise self._error or GameError(self.problem)
        return self._results[0][0]


def limited(
    function: Callable[..., T], *arguments: Any, is_long: bool = False, show: Callable[[Job], object] = lambda _: None
) -> T:
    """What a module's `function` returns or raises, within the server's limits. All that reads user input goes here.

    An input's size says nothing of its cost. So the work is tried `briefly`, unless it `is_long` for sure, and
    begins again as a job if it needs more. `show` is given that job while it runs, and may raise to stop it.
    """
    if sys.platform == "emscripten":  # The static site has no processes, and shares its machine with nobody.
        return function(*arguments)
    if not is_long:
        with suppress(TooLong):
            return briefly(function, *arguments)
    job = Call(function, arguments)
    try:
        while job.running:
            show(job)
            time.sleep(0.1)
    finally:
        job.stop()
    return job.result()


def warm_up_in_background() -> None:
    """Have processes ready before the first upload or job comes. Later calls do nothing."""
    keep_ready(_preparing)


def _preparing(is_reader: bool) -> Iterator[None]:
    """Importing the readers takes a moment, and loading the compiled loops a second."""
    setup_from({"game.csv": b"node,type,value\nend,sink,1"})
    if not is_reader:
        warm_up()
    yield from ()


class Batch(Job):
    """Runs of an experiment. `rows` grows as they finish, and keeps what is done after a stop."""

    def __init__(self, tasks: Sequence[Task], done: Sequence[Row] = (), *, resume: bool = True) -> None:
        super().__init__()
        self.tasks, self.rows = tasks, list(done)
        if resume:
            self.start()
        else:
            self.running, self.problem = False, "Stopped." if len(self.rows) < len(tasks) else ""

    def work(self) -> None:
        self.stage = "Starting the workers"
        done = {row.key for row in self.rows}
        workers = int(limits.setting("SSG_WORKERS", 0)) or None
        for row in run_tasks([task for task in self.tasks if task.key not in done], workers, stopped=self.stopped):
            self.rows.append(row)
            self.stage, self.progress = (
                f"{len(self.rows):,} of {len(self.tasks):,} runs",
                len(self.rows) / len(self.tasks),
            )

    def in_order(self) -> list[Row]:
        place = {task.key: i for i, task in enumerate(self.tasks)}
        return sorted(self.rows, key=lambda row: place[row.key])
