"""What the benchmarks share: timing, the reference games and the rows of the report."""

from __future__ import annotations

import os
import resource
import statistics
import subprocess
import time
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

__all__ = ["Row", "clock", "corpus", "duration", "lead", "race", "release"]


@dataclass(frozen=True)
class Row:
    """`met` is None for a figure that has no target."""

    work: str
    ours: str
    baseline: str
    ratio: str
    target: str
    met: bool | None

    def __str__(self) -> str:
        verdict = {True: "met", False: "**missed**", None: ""}[self.met]
        return f"| {self.work} | {self.ours} | {self.baseline} | {self.ratio} | {self.target} | {verdict} |"


def corpus() -> Path:
    if not os.environ.get("SSG_CORPUS"):
        raise SystemExit("Set SSG_CORPUS to the folder of reference games. docs/performance.md says what it holds.")
    return Path(os.environ["SSG_CORPUS"]).resolve()


def release(commit: str, folder: Path) -> Path:
    """The files of an earlier commit, which git supplies, in a new folder inside this one."""
    archive = folder / "release.zip"
    subprocess.run(["git", "archive", "--output", archive, commit], cwd=Path(__file__).parent.parent, check=True)
    with zipfile.ZipFile(archive) as files:
        files.extractall(folder / "release")
    return folder / "release"


def clock() -> float:
    """The processor time of this process and its finished children, which other work on the machine hardly changes."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def race(*rivals: Callable[[], object], rounds: int = 7) -> list[float]:
    """The median seconds of each. They take turns, after a first round that compiles and warms up."""
    times: list[list[float]] = [[] for _ in rivals]
    for _ in range(rounds + 1):
        for rival, own in zip(rivals, times, strict=True):
            began = clock()
            rival()
            own.append(clock() - began)
    return [statistics.median(own[1:]) for own in times]


def lead(ours: float, theirs: float) -> str:
    return f"{theirs / ours:.1f}× faster" if ours < theirs else f"{ours / theirs:.1f}× the time"


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"
