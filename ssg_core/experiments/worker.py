"""A process that works for this one, and can be killed at any moment.

Only that stops a long call into flint, on every system. It is a plain subprocess, because a Dask worker may start
no process of `multiprocessing`, and a fork of a threaded server may deadlock.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, TypeVar, cast

import psutil

from ..base.errors import GameError

__all__ = ["Worker", "WorkerDied"]

T = TypeVar("T")

_MAIN = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve({{}})"


class WorkerDied(Exception):
    """The process ended before its work did."""


class Worker:
    """It gives way to interactive work, and exits when this process does."""

    def __init__(self, niceness: int = 10) -> None:
        command = [sys.executable, "-c", _MAIN.format(niceness), *map(str, sys.path)]
        # A group of its own keeps Ctrl+C from it. So would a session, but Linux weighs priorities only within one.
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, process_group=0)
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies: SimpleQueue[bytes] = SimpleQueue()
        self._pid = self._process.pid
        threading.Thread(target=self._listen, daemon=True).start()

    def run(
        self, work: Callable[..., Iterator[T]], arguments: tuple[Any, ...], watch: Callable[[], None]
    ) -> Iterator[T]:
        """What `work` yields there, or the `GameError` that it raises. `watch` is called while nothing comes."""
        with suppress(OSError, ValueError):  # If it has died, the end of its replies says so.
            _send(self._requests, (work, arguments))
        while True:
            try:
                reply = self._replies.get(timeout=0.05)
            except Empty:
                watch()
                continue
            if not reply:
                raise WorkerDied
            if (result := pickle.loads(reply)) is None:
                return
            if isinstance(result, GameError):
                raise result
            yield result

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def memory(self) -> int:
        """Its bytes in use. Some systems refuse to tell of a process that has just ended."""
        try:
            return psutil.Process(self._pid).memory_info().rss
        except (psutil.Error, OSError):
            return 0

    def kill(self) -> None:
        if self.alive:
            with suppress(psutil.Error):
                for child in psutil.Process(self._process.pid).children(recursive=True):  # Such as Storm, building.
                    child.kill()
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._requests.close()

    def _listen(self) -> None:
        with cast(IO[bytes], self._process.stdout) as stream:
            for number, message in enumerate(_messages(stream)):
                if number:
                    self._replies.put(message)
                else:  # On Windows, the process that we started is a launcher of the one that works.
                    self._pid = pickle.loads(message)
        self._replies.put(b"")


def serve(niceness: int) -> None:
    """The worker's side."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(niceness)
    else:
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", None))
    # The pipes leave the standard streams: a library may print, and on Windows loading one waits for a read of stdin.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    waiting: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        for message in _messages(requests):
            waiting.put(message)
        os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError, MemoryError):
        _send(replies, os.getpid())
        while True:
            work, arguments = pickle.loads(waiting.get())
            try:
                for result in work(*arguments):
                    _send(replies, result)
                _send(replies, None)
            except GameError as error:
                _send(replies, error)
    os._exit(1)


def _send(stream: IO[bytes], message: Any) -> None:
    """Pickled twice, so that the thread that listens only cuts the stream into messages."""
    pickle.dump(pickle.dumps(message), stream)
    stream.flush()


def _messages(stream: IO[bytes]) -> Iterator[bytes]:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            yield pickle.load(stream)
