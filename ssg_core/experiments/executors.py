"""Running tasks on local processes or on a Dask cluster, through `concurrent.futures`."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection

from ..base.errors import GameError, quoted
from .tasks import Row, Task, measure

__all__ = ["exit_with_parent", "run_tasks"]


def run_tasks(
    tasks: Iterable[Task],
    workers: int | None = None,
    scheduler: str | None = None,
    stopped: Callable[[], bool] = lambda: False,
) -> Generator[Row]:
    """The rows as they finish. When a worker dies, the runs under way are tried again one at a time."""
    waiting, suspects = deque(tasks), deque[Task]()
    while (waiting or suspects) and not stopped():
        with _cluster(scheduler) if scheduler else _processes(workers or os.cpu_count() or 1) as (pool, width):
            if not suspects:
                suspects += yield from _drain(pool, waiting, 2 * width, stopped)
            elif lost := (yield from _drain(pool, suspects, 1, stopped)):
                yield lost[0].row("failed", "the worker process died, perhaps for lack of memory")


def _drain(
    pool: Executor, waiting: deque[Task], width: int, stopped: Callable[[], bool]
) -> Generator[Row, None, list[Task]]:
    """Work `waiting` off. Returns the tasks that were under way if the pool broke."""
    running: dict[Future[Row], Task] = {}
    try:
        while (waiting or running) and not stopped():
            while waiting and len(running) < width:
                future = pool.submit(measure, waiting[0])
                running[future] = waiting.popleft()
            for future in wait(running, timeout=0.1, return_when=FIRST_COMPLETED).done:
                if isinstance(error := future.exception(), BrokenExecutor):
                    raise error
                task = running.pop(future)
                yield task.row("failed", f"{type(error).__name__}: {error}") if error else future.result()
    except BrokenExecutor:
        return list(running.values())
    return []


@contextmanager
def _processes(workers: int) -> Iterator[tuple[Executor, int]]:
    context = multiprocessing.get_context("spawn")  # A fork of a threaded server may deadlock.
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(workers, context, exit_with_parent, (lifeline,))
    try:
        yield pool, workers
    finally:
        held.close()
        pool.shutdown(cancel_futures=True)
        lifeline.close()


def exit_with_parent(lifeline: Connection) -> None:
    """In a worker: give way to interactive work, and exit as soon as the parent closes the pipe or dies."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(10)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise GameError('--scheduler needs the extra [cluster]: run pip install ".[cluster]" in the project.') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise GameError(f"no Dask scheduler answers at {quoted(address)}: {error}") from None
    with client:
        yield client.get_executor(pure=False), max(sum(client.nthreads().values()), 1)
