"""Runs in processes of their own, so that a timeout stops one even in the middle of a step."""

from __future__ import annotations

import math
import threading
import time

from .tasks import Row, Task, stages
from .worker import Worker, WorkerDied

__all__ = ["WorkerPool", "measure_in_worker"]


class WorkerPool:
    """A worker for each thread that is measuring. One whose run ended in time serves the next."""

    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._lock, self._closed = threading.Lock(), False

    def measure(self, task: Task) -> Row:
        with self._lock:
            self._idle = [worker for worker in self._idle if worker.alive]
            worker = self._idle.pop() if self._idle else Worker()
        deadline = math.inf  # Starting the process is not the run's time.

        def watch() -> None:
            if self._closed or time.monotonic() > deadline:
                raise TimeoutError

        try:
            for news in worker.run(stages, (task,), watch):
                if isinstance(news, Row):
                    row = news
                else:
                    deadline = time.monotonic() + news
        except (TimeoutError, WorkerDied) as end:
            worker.kill()
            died = "the worker process died, perhaps for lack of memory"
            return task.row("failed", died) if isinstance(end, WorkerDied) else task.timed_out()
        with self._lock:
            self._idle.append(worker)
        if self._closed:
            self.close()
        return row

    def close(self) -> None:
        with self._lock:
            self._closed = True
            while self._idle:
                self._idle.pop().kill()


_of_dask_worker = WorkerPool()


def measure_in_worker(task: Task) -> Row:
    """For a Dask worker, whose pool stays for as long as it does."""
    return _of_dask_worker.measure(task)
