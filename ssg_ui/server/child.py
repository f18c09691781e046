"""Work in a process of its own, where it holds neither the server's interpreter nor its memory."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, TypeVar

from ssg_core.algorithms.warm_up import warm_up
from ssg_core.base import limits
from ssg_core.base.errors import GameError
from ssg_core.experiments.worker import Worker, WorkerDied

__all__ = ["TooLong", "briefly", "in_child", "keep_ready", "returning"]

T = TypeVar("T")

_NICENESS = 19  # The lowest priority, as a class's key presses come before one user's job.

_BRIEF_SECONDS, _BRIEF_MEGABYTES = 3.0, 400

_spares: list[Worker] = []
_readers: list[Worker] = []
_brief_places = threading.Semaphore(2)
_preparation: list[Callable[[bool], Iterator[None]]] = []
_begun = threading.Lock()


class _Stopped(Exception):
    """The caller no longer wants the work."""


class TooLong(Exception):
    """The work was not brief, and has been stopped."""


def returning(function: Callable[..., T], *arguments: Any) -> Iterator[tuple[T]]:
    """A plain function as work for a process. The result is in a tuple, as a worker's None ends its results."""
    yield (function(*arguments),)


def briefly(function: Callable[..., T], *arguments: Any) -> T:
    """What `function` returns or raises in a standing process, or `TooLong` if it takes more than a moment.

    Small work thus waits neither for a new process nor for a job's place.
    """
    seconds = min(_BRIEF_SECONDS, limits.setting("SSG_RUN_SECONDS", _BRIEF_SECONDS))
    allowed = min(_BRIEF_MEGABYTES, limits.setting("SSG_JOB_MEMORY_MB", _BRIEF_MEGABYTES)) * 2**20

    def watch() -> None:
        if time.monotonic() > deadline or worker.memory() > allowed:
            raise TooLong

    with _brief_places:
        worker, is_idle = _take(_readers) or _prepared(is_reader=True), False
        deadline = time.monotonic() + seconds
        try:
            [(result,)] = worker.run(returning, (function, *arguments), watch)
            is_idle = True
            return result
        except GameError:
            is_idle = True
            raise
        except WorkerDied:
            raise TooLong from None
        finally:
            if is_idle and worker.memory() < allowed / 2:
                _readers.append(worker)
            else:
                worker.kill()
                threading.Thread(target=_add_reader, daemon=True).start()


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


def keep_ready(preparation: Callable[[bool], Iterator[None]]) -> None:
    """Keep a process ready for brief work and one for the next job, and load the compiled loops into this one.

    Each runs `preparation` first, which is told whether its process is for brief work. Later calls do nothing.
    """

    def prepare() -> None:
        _add_reader()
        # The spare goes first: it fills numba's cache, at a low priority and without this process's interpreter lock.
        if _add_spare():
            warm_up()

    if _begun.acquire(blocking=False):
        _preparation[:] = [preparation]
        threading.Thread(target=prepare, daemon=True).start()


def _take(workers: list[Worker]) -> Worker | None:
    with suppress(IndexError):
        return worker if (worker := workers.pop()).alive else None
    return None


def _take_spare() -> Worker | None:
    had_one, worker = bool(_spares), _take(_spares)
    if had_one:
        threading.Thread(target=_add_spare, daemon=True).start()
    return worker


def _prepared(is_reader: bool) -> Worker:
    """A user waits for brief work, so that does not give way as jobs do."""
    worker = Worker(0 if is_reader else _NICENESS)
    try:
        for preparation in _preparation:
            list(worker.run(preparation, (is_reader,), lambda: None))
    except WorkerDied:
        worker.kill()
    return worker


def _add_reader() -> None:
    if not _readers:
        _readers.append(_prepared(is_reader=True))


def _add_spare() -> bool:
    if (worker := _prepared(is_reader=False)).alive:
        _spares.append(worker)
    return worker.alive
