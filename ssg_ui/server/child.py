"""Work in a process of its own, where it holds neither the server's interpreter nor its memory."""

from __future__ import annotations

import multiprocessing
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, TypeVar

import psutil

from ssg_core.base import limits
from ssg_core.base.errors import GameError
from ssg_core.experiments.executors import exit_with_parent

__all__ = ["in_child"]

T = TypeVar("T")


def in_child(work: Callable[..., Iterator[T]], arguments: tuple[Any, ...], stopped: Callable[[], bool]) -> Iterator[T]:
    """What `work` yields or raises there. The process is killed when `stopped` says so, or it grows too large."""
    allowed = limits.setting("SSG_JOB_MEMORY_MB", 4096)
    context = multiprocessing.get_context("spawn")
    (results, sender), (lifeline, held) = context.Pipe(duplex=False), context.Pipe(duplex=False)
    child = context.Process(target=_send, args=(work, arguments, sender, lifeline), daemon=True)
    child.start()
    sender.close()
    try:
        process = psutil.Process(child.pid)
        while not stopped():
            if process.memory_info().rss > allowed * 2**20:
                raise GameError(f"Stopped at this server's memory limit of {allowed:,g} MB.")
            if results.poll(0.05):
                if (result := results.recv()) is None:
                    return
                if isinstance(result, GameError):
                    raise result
                yield result
    except (EOFError, OSError, psutil.Error):
        raise GameError("The process that did this work died, perhaps for lack of memory.") from None
    finally:
        with suppress(psutil.Error):
            for builder in psutil.Process(child.pid).children():  # Storm may be building a model for it.
                builder.kill()
        child.kill()
        child.join()
        for end in (results, lifeline, held):
            end.close()


def _send(
    work: Callable[..., Iterator[Any]], arguments: tuple[Any, ...], results: Connection, lifeline: Connection
) -> None:
    exit_with_parent(lifeline)
    with suppress(BrokenPipeError, MemoryError):
        try:
            for result in work(*arguments):
                results.send(result)
            results.send(None)
        except GameError as error:
            results.send(error)
