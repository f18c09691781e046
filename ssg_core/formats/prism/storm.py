"""Running Storm, in a child process that is limited in time and memory."""

from __future__ import annotations

import importlib.util
import json
import math
import pickle
import re
import signal
import subprocess
import sys
import tarfile
import tempfile
import time
from array import array
from collections import defaultdict
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
from flint import fmpq

from ...base import limits, rationals
from ...base.errors import Declined, GameError
from ...games.arena import Array
from ..question import ReadOptions
from .model import distinct

__all__ = ["Built", "build", "require"]

_EXPORT = "prism model.prism -exportmodel model.tra,lab,sta"
_HOSTED_SECONDS, _HOSTED_MEGABYTES = 120, 2048
_PROBABILITY = re.compile(rb" : (.*)")
_BYTES_AT_ONCE = 2**22


class Built(NamedTuple):
    """The arrays of a `Model`, under Storm's names. Choice c runs the commands numbered `origins[origin[c]]`."""

    first_choice: Array
    first_entry: Array
    target: Array
    weight: Array
    numbers: list[fmpq]
    origin: Array
    origins: list[list[int]]
    variables: dict[str, Array]
    labels: dict[str, Array]


def require() -> None:
    """Refuse to go on without stormpy, and say what works instead."""
    if importlib.util.find_spec("stormpy") is not None:
        return
    if sys.platform == "win32":
        raise Declined(
            "a .prism model is built by Storm, which does not run on Windows. Export the model from PRISM-games "
            f"({_EXPORT}) and open the .tra with the others: its properties work there too. Or run this program in WSL."
        )
    raise Declined(
        'reading a .prism model needs the extra [prism]: run pip install ".[prism]" in the project, or '
        f"pip install stormpy. Or export the model from PRISM-games ({_EXPORT})."
    )


def build(source: str, exact: bool, denominator: int, question: ReadOptions) -> Built:
    """The states that the source reaches. Unless it is `exact`, its probabilities are computed in doubles.

    That takes half the time. They are then rounded to multiples of 1 over the `denominator`, unless that is 0.
    """
    with ExitStack() as stack:
        files = {name: stack.enter_context(tempfile.TemporaryFile()) for name in ("source", "umb", "drn", "result")}
        files["source"].write(source.encode())
        files["source"].seek(0)
        descriptors = {name: file.fileno() for name, file in files.items()}
        job = json.dumps({**descriptors, "exact": exact, "nodes": limits.NODES, "arcs": limits.ARCS})
        command = [sys.executable, "-P", str(Path(__file__).with_name("storm_process.py")), job]
        if code := _run(command, [*descriptors.values()], question):
            cause = "An expression divides by zero." if code == -signal.SIGFPE else "Check it in PRISM-games."
            raise GameError(f"Storm stopped while it built the model. {cause}")
        for file in files.values():
            file.seek(0)
        if isinstance(result := pickle.load(files["result"]), str):
            cause = " ".join(re.sub(r"^\w+Exception: ", "", result).split())[:600].rstrip(".")
            if "single initial state" in cause:
                cause = "no state meets the init block"
            raise GameError(f"Storm cannot build the model: {cause}.")
        return _arrays(tarfile.TarFile(fileobj=files["umb"]), files["drn"] if exact else None, denominator, result)


def _arrays(umb: tarfile.TarFile, drn: IO[bytes] | None, denominator: int, result: dict[str, Any]) -> Built:
    """Read the exports. UMB is a tar archive of plain arrays."""

    def member(name: str, dtype: str) -> Array:
        file = umb.extractfile(f"{name}.bin")
        return np.frombuffer(file.read() if file else b"", dtype)

    names = "state-to-choices", "choice-to-branches", "branch-to-target"
    first_choice, first_entry, target = (member(name, "<u8").astype(np.int32) for name in names)
    if drn:
        weight, numbers = _probabilities(drn)
    else:
        doubles, weight = np.unique(member("branch-to-probability", "<f8"), return_inverse=True)
        if not np.isfinite(doubles).all():
            raise GameError("a probability is not a number: a pow or a log is given what it cannot take.")
        numbers = [
            fmpq(round(double * denominator), denominator) if denominator else rationals.parse(repr(double)).value
            for double in doubles.tolist()
        ]
    actions, origin = distinct(member("actions/choices/values", "<u4"))
    origins = [result["origins"][action] for action in actions.tolist()]
    variables = {name: _narrow(column) for name, column in result["variables"].items()}
    labels = {name: np.frombuffer(states, np.int64) for name, states in result["labels"].items()}
    return Built(first_choice, first_entry, target, weight, numbers, origin, origins, variables, labels)


def _probabilities(drn: IO[bytes]) -> tuple[Array, list[fmpq]]:
    """Each entry is a line "target : p/q", in the order of the matrix."""
    numbers, weight = defaultdict[bytes, int](count().__next__), array("i")
    while lines := drn.read(_BYTES_AT_ONCE) + drn.readline():
        weight.extend(map(numbers.__getitem__, _PROBABILITY.findall(lines)))
    return np.frombuffer(weight, np.int32), [fmpq(text.decode()) for text in numbers]


def _narrow(column: array[int]) -> Array:
    values = np.frombuffer(column, np.int64)
    return values.astype(np.min_scalar_type(-int(np.abs(values).max(initial=0)) - 1))


def _run(command: list[str], descriptors: list[int], question: ReadOptions) -> int:
    """Wait for Storm's process within the limits, and return its exit code."""
    import psutil

    # On the user's own machine the model may take the time it needs, and the memory that is free.
    free = psutil.virtual_memory().available * 0.9 // 2**20
    seconds = limits.setting("SSG_PRISM_SECONDS", _HOSTED_SECONDS if question.hosted else math.inf)
    megabytes = limits.setting(
        "SSG_PRISM_MEMORY_MB", _HOSTED_MEGABYTES if question.hosted else max(free, _HOSTED_MEGABYTES)
    )
    began = time.monotonic()
    quiet = subprocess.DEVNULL  # Storm logs to standard output, which may be carrying JSON.
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, pass_fds=descriptors) as child:
        try:
            while (code := child.poll()) is None:
                if (spent := time.monotonic() - began) > seconds:
                    raise GameError(
                        f"building the model takes longer than the limit of {seconds:g} s (SSG_PRISM_SECONDS)."
                    )
                with suppress(psutil.Error):
                    if (used := psutil.Process(child.pid).memory_info().rss >> 20) > megabytes:
                        raise GameError(
                            f"building the model takes more than the limit of {megabytes:,g} MB (SSG_PRISM_MEMORY_MB)."
                        )
                    if question.progress:
                        question.progress(f"building the model: {spent:.0f} s, {used:,} MB")
                time.sleep(0.02)
        finally:
            child.kill()
    return code
