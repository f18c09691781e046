"""Long work in other processes, so that the server stays quick for everyone. Each job can be stopped."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import ssg_core as ssg
from ssg_core.algorithms.auto import float_estimate
from ssg_core.base import limits
from ssg_core.base.errors import GameError
from ssg_core.experiments import Row, Task, run_tasks
from ssg_core.formats import ReadOptions
from ssg_core.games.game import Game
from ssg_core.solving.solution import Solution

from ..player.setup import Setup
from .child import in_child
from .uploads import setup_from

__all__ = ["Batch", "Job", "Reading", "Solving"]

_SOLVED_AT_ONCE = 700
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
        if len(game) <= _SOLVED_AT_ONCE:
            self.solution, self.running = ssg.solve(game), False
        else:
            self.start()

    def work(self) -> None:
        self.stage, self.progress = "Finding the strategies in floats", 0.15
        nameless = Game(range(len(self.game)), replace(self.game.arena))  # type: ignore[arg-type]
        for fields in in_child(_solutions, (nameless,), self.stopped):
            self.solution = Solution(self.game, **fields)
            self.stage, self.progress = "Solving exactly, and checking the certificate", 0.55


def _solutions(game: Game) -> Iterator[dict[str, Any]]:
    for solve in (float_estimate, ssg.solve):
        if solution := solve(game):
            yield {key: item for key, item in vars(solution).items() if key != "game"}


class Reading(Job):
    """Large files, or a model to build. It ends with a `setup`, or with the `error` that says why there is none."""

    def __init__(self, files: Mapping[str, bytes], question: ReadOptions | None) -> None:
        super().__init__()
        self.files, self.question = files, question
        self.setup: Setup | None = None
        self.error: GameError | None = None
        self.start()

    def work(self) -> None:
        self.stage, self.progress = "Reading the game", 0.05
        try:
            for setup in in_child(_setups, (self.files, self.question), self.stopped):
                self.setup = setup
        except GameError as error:
            self.error = error


def _setups(files: Mapping[str, bytes], question: ReadOptions | None) -> Iterator[Setup]:
    yield setup_from(files, question)


class Batch(Job):
    """Runs of an experiment. `rows` grows as they finish, and keeps what is done after a stop."""

    def __init__(self, tasks: Sequence[Task], done: Sequence[Row] = ()) -> None:
        super().__init__()
        self.tasks, self.rows = tasks, list(done)
        self.start()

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
