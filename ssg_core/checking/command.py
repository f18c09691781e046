"""A program in any language, run on a case's file. Whatever it starts ends with it."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import psutil

from ..base.errors import GameError, quoted
from ..formats.json_text import parse_json
from ..formats.text import decode
from .case import Case
from .result import Kind, Outcome

__all__ = ["Command"]

_MOST_BYTES = 32 * 2**20
_END_OF_STDERR = 8_000
_MARK = "SSG_TEST_FOLDER"


class Command:
    """Its output goes to files, so that neither a full pipe nor a child that holds one open can block us."""

    def __init__(self, words: Sequence[str | os.PathLike[str]]) -> None:
        self.words = [os.fspath(word) for word in words]
        if not self.words:
            raise GameError("there is no command to test. Put it after --, as in: ssg test -- python mine.py")
        self._temporary = tempfile.TemporaryDirectory(prefix="ssg-test-", ignore_cleanup_errors=True)
        self._case, self._out, self._err = (Path(self._temporary.name, name) for name in ("case.json", "out", "err"))

    def __call__(self, case: Case, seconds: float) -> Outcome:
        self._case.write_text(json.dumps(case.to_dict(), indent=1), "utf-8")
        process = self._start()
        try:
            problem = self._wait(process, seconds)
        finally:
            _kill(process)
        with self._err.open("rb") as file:
            file.seek(max(self._err.stat().st_size - _END_OF_STDERR, 0))
            stderr = file.read().decode("utf-8", "replace")
        if problem:
            return Outcome(None, stderr, *problem)
        printed = self._out.read_bytes()
        try:
            return Outcome(parse_json(decode(printed)[0]), stderr)
        except GameError as error:
            begins = quoted(printed[:200].decode("utf-8", "replace"))
            message = f"Your output is not JSON ({str(error).rstrip('.')}). It begins {begins}."
            message += " Print anything else to standard error."
            return Outcome(None, stderr, "output", message if printed.strip() else "Your program printed nothing.")

    def close(self) -> None:
        """End what has left the program's process group. It still has the mark in its environment."""
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if process.environ().get(_MARK) == self._temporary.name:
                    process.kill()
        self._temporary.cleanup()

    def _start(self) -> subprocess.Popen[bytes]:
        with self._out.open("wb") as out, self._err.open("wb") as err:
            try:
                return subprocess.Popen(
                    [*self.words, str(self._case)],
                    stdin=subprocess.DEVNULL,
                    stdout=out,
                    stderr=err,
                    env=os.environ | {_MARK: self._temporary.name},
                    start_new_session=True,
                )
            except (OSError, ValueError) as error:
                raise GameError(f"cannot start {quoted(self.words[0])}: {self._why_not(error)}") from None

    def _why_not(self, error: Exception) -> str:
        cause, first = f"{(getattr(error, 'strerror', '') or str(error)).lower()}.", self.words[0]
        if os.path.isfile(first):
            return (
                f"{cause} Name its interpreter first, as in: python mine.py. Or make it executable, and give its path."
            )
        return f"{cause} Give the command as separate words, without quotes." if " " in first else cause

    def _wait(self, process: subprocess.Popen[bytes], seconds: float) -> tuple[Kind, str] | None:
        """What went wrong, if anything did."""
        deadline = time.monotonic() + seconds
        while True:
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.004)
            if self._out.stat().st_size + self._err.stat().st_size > _MOST_BYTES:
                return "hang", f"Your program was stopped after it had printed {_MOST_BYTES >> 20} MB."
            if (code := process.returncode) is not None:
                how = f"exit code {code}" if code > 0 else f"signal {-code}"
                return ("crash", f"Your program ended with {how}.") if code else None
            if time.monotonic() > deadline:
                return "hang", f"Your program did not end within {seconds:g} s."


def _kill(process: subprocess.Popen[bytes]) -> None:
    if process.poll() is None:
        with suppress(psutil.Error):
            for child in psutil.Process(process.pid).children(recursive=True):
                with suppress(psutil.Error):
                    child.kill()
        process.kill()
    if hasattr(os, "killpg"):
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()
