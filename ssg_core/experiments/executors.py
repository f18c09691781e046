"""Running tasks on local processes or on a Dask cluster."""

from __future__ import annotations

import asyncio
import logging
import os
import re
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import closing, suppress
from queue import Empty, SimpleQueue
from typing import Any

from ..base.errors import GameError, quoted
from .pool import WorkerPool, measure_in_worker
from .tasks import Row, Task

__all__ = ["run_tasks"]

# For a scheduler to answer, and for it to find a worker.
_PATIENCE_SECONDS = 10
_ADDRESS = re.compile(r"(?:[a-z]+://)?(?:\[[\w:.%]+\]|[\w.-]*)(?::(\d{1,5}))?")


def run_tasks(
    tasks: Iterable[Task],
    workers: int | None = None,
    scheduler: str | None = None,
    stopped: Callable[[], bool] = lambda: False,
) -> Generator[Row]:
    """The rows as they finish. If the cluster fails, the runs under way give no row, and `GameError` says why."""
    waiting = deque(tasks)
    if not waiting:
        return
    running: dict[Any, Task] = {}
    finished: SimpleQueue[Any] = SimpleQueue()
    with closing(_Cluster(scheduler) if scheduler else _Local(workers or os.cpu_count() or 1)) as pool:
        while (waiting or running) and not stopped():
            while waiting and finished.empty() and len(running) < 2 * pool.width():
                future = pool.submit(waiting[0])
                running[future] = waiting.popleft()
                future.add_done_callback(finished.put)
            try:
                future = finished.get(timeout=0.1)
            except Empty:
                pool.width()
                continue
            yield pool.row(future, running.pop(future))


class _Local:
    """Worker processes on this machine, each watched by a thread."""

    def __init__(self, workers: int) -> None:
        self.workers, self.pool, self.threads = workers, WorkerPool(), ThreadPoolExecutor(workers)

    def width(self) -> int:
        return self.workers

    def submit(self, task: Task) -> Any:
        return self.threads.submit(self.pool.measure, task)

    def row(self, future: Any, task: Task) -> Row:
        try:
            return future.result()
        except OSError as error:
            raise GameError(f"cannot start a worker process: {error}. Try fewer --workers.") from None

    def close(self) -> None:
        self.threads.shutdown(wait=False, cancel_futures=True)
        self.pool.close()
        self.threads.shutdown()


async def _greet(address: str) -> None:
    """A `Client` that could not connect hangs and prints a traceback when it is collected, so ask without one first."""
    from distributed import Security, rpc

    async with rpc(address, connection_args=Security().get_connection_args("client")) as scheduler:
        await asyncio.wait_for(scheduler.identity(), _PATIENCE_SECONDS)


class _Cluster:
    """The workers of a Dask scheduler."""

    def __init__(self, address: str) -> None:
        if not (parts := _ADDRESS.fullmatch(address)) or int(parts[1] or 0) >= 2**16:
            raise GameError(f"{quoted(address)} is not the address of a Dask scheduler, such as tcp://127.0.0.1:8786.")
        try:
            from distributed import Client
        except ImportError:
            extra = '--scheduler needs the extra [cluster]: run pip install ".[cluster]" in the project.'
            raise GameError(extra) from None
        for name in ("distributed", "distributed.client"):  # It logs a lost connection as pages of traceback.
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            asyncio.run(_greet(address))
            self.client = Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)
        except Exception as error:  # What answers may be no scheduler, and Dask then fails in many ways.
            raise GameError(f"no Dask scheduler answers at {quoted(address)}: {str(error) or 'no reply'}") from None
        self.address, self.threads = address, 0
        self.had_workers, self.asked = time.monotonic(), -float("inf")

    def width(self) -> int:
        """How many runs it takes at once. Asking also shows that it is still there."""
        if time.monotonic() > self.asked + 1:
            self.threads, self.asked = self._ask_for_threads(), time.monotonic()
            if self.threads:
                self.had_workers = self.asked
            elif self.asked > self.had_workers + _PATIENCE_SECONDS:
                raise GameError(
                    f"the Dask scheduler at {quoted(self.address)} has had no worker for {_PATIENCE_SECONDS} s. "
                    f"Start one with: dask worker {self.address}"
                )
        return self.threads

    def submit(self, task: Task) -> Any:
        try:
            return self.client.submit(measure_in_worker, task, pure=False)
        except Exception:
            self._ask_for_threads()
            raise

    def row(self, future: Any, task: Task) -> Row:
        try:
            return future.result(timeout=_PATIENCE_SECONDS)
        except (CancelledError, OSError):
            raise self._gone() from None
        except Exception as error:
            self._ask_for_threads()
            return task.row("failed", f"{type(error).__name__}: {error}")

    def close(self) -> None:
        with suppress(OSError):
            self.client.close()

    def _ask_for_threads(self) -> int:
        if self.client.status != "running":
            raise self._gone()
        try:
            return sum(self.client.nthreads(callback_timeout=_PATIENCE_SECONDS).values())
        except Exception:  # Dask has many words for it.
            raise self._gone() from None

    def _gone(self) -> GameError:
        return GameError(f"the Dask scheduler at {quoted(self.address)} has gone away.")
