"""Work in a process of its own, where it holds neither the server's interpreter nor its memory."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, TypeVar

from ssg_core.algorithms.warm_up import warm_up
from ssg_core.base import limits
from ssg_core.base.errors import GameError
from ssg_core.experiments.worker import Worker, WorkerDied

__all__ = ["in_child", "warm_up_in_background"]

T = TypeVar("T")

_NICENESS = 19  # The lowest priority, as a class's key presses come before one user's job.

_spares: list[Worker] = []
_begun = threading.Lock()


class _Stopped(Exception):
    pass


def in_child(work: Callable[..., Iterator[T]], arguments: tuple[Any, ...], stopped: Callable[[], bool]) -> Iterator[T]:
    """What `work` yields or raises there. The process is killed when `stopped` says so, or it grows too large."""
    allowed = limits.setting("SSG_JOB_MEMORY_MB", 4096)
    worker = _take_spare() or Worker(_NICENESS)

    def watch() -> None:
        if stopped():
            raise _Stopped
        if worker.memory() > allowed * 2**20:
            raise GameError(f"Stopped at this server's memory limit of {allowed:,g} MB.")

    try:
        with suppress(_Stopped):
            for result in worker.run(work, arguments, watch):
                if stopped():
                    return
                yield result
    except WorkerDied:
        raise GameError("The process that did this work died, perhaps for lack of memory.") from None
    finally:
        worker.kill()


def warm_up_in_background() -> None:
    """Keep a process ready for the next job, and load the compiled loops into this one. Later calls do nothing."""

    def prepare() -> None:
        # The spare goes first: it fills numba's cache, at a low priority and without this process's interpreter lock.
        if _add_spare():
            warm_up()

    if _begun.acquire(blocking=False):
        threading.Thread(target=prepare, daemon=True).start()


def _take_spare() -> Worker | None:
    try:
        worker = _spares.pop()
    except IndexError:
        return None
    threading.Thread(target=_add_spare, daemon=True).start()
    return worker if worker.alive else None


def _add_spare() -> bool:
    worker = Worker(_NICENESS)
    try:
        list(worker.run(_warming, (), lambda: None))
    except WorkerDied:
        worker.kill()
        return False
    _spares.append(worker)
    return True


def _warming() -> Iterator[None]:
    from . import jobs  # noqa: F401  What the jobs import takes a second too.

    warm_up()
    yield from ()
