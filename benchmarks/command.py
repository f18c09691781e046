"""`ssg solve` as a whole process, which is what a user waits for, against the whole of `script.py`."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .auto import LARGE
from .measure import Row, corpus, duration, lead, race

__all__ = ["against_script", "installed", "python"]

_ROOT = Path(__file__).resolve().parent.parent
# These would keep a copy from having caches of its own, or slow the printing of both rivals.
_UNSET = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "PYTHONPYCACHEPREFIX", "PYTHONUNBUFFERED", "NUMBA_CACHE_DIR")


def installed(folder: Path) -> Path:
    """A new copy of the packages, with neither bytecode nor compiled loops."""
    copy = Path(tempfile.mkdtemp(dir=folder))
    for package in ("ssg_core", "ssg_ui"):
        shutil.copytree(_ROOT / package, copy / package, ignore=shutil.ignore_patterns("__pycache__"))
    return copy


def python(folder: Path, *arguments: str | Path) -> None:
    environment = {name: value for name, value in os.environ.items() if name not in _UNSET}
    environment["OPENBLAS_NUM_THREADS"] = "1"  # Its idle threads spin, and no user waits for that time.
    subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True)


def against_script() -> Iterator[Row]:
    for name in LARGE:
        with tempfile.TemporaryDirectory() as folder:
            yield from _against_script(corpus() / "benchmark" / f"{name}.ssg", Path(folder))


def _against_script(game: Path, folder: Path, rounds: int = 7) -> Iterator[Row]:
    used, *unused = (installed(folder) for _ in range(rounds + 2))
    *ours, theirs = race(
        lambda: python(unused.pop(), "-m", "ssg_ui", "solve", game),
        partial(python, used, "-m", "ssg_ui", "solve", game),
        partial(python, folder, Path(__file__).with_name("script.py"), game),
        rounds=rounds,
    )
    for run, seconds in zip(("first run", "later runs"), ours, strict=True):
        baseline, ratio = f"the script {duration(theirs)}", lead(seconds, theirs)
        yield Row(f"`{game.stem}`, {run}", duration(seconds), baseline, ratio, "1×", seconds < theirs)
