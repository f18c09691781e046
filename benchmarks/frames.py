"""The server's time for a frame, against that of the first release, which git supplies."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .measure import Row, corpus, duration, release

__all__ = ["against_release"]

_RELEASE, _ROUNDS = "4020fd9", 5
_HERE = Path(__file__).parent


def _seconds(tree: Path) -> list[float]:
    game = corpus() / "benchmark" / "1-4_112_112_28_1.ssg"
    command = [sys.executable, str(_HERE / "serve_frames.py"), str(game)]
    return json.loads(subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(tree)}))


def against_release() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        earlier = release(_RELEASE, Path(folder))
        rounds = [(_seconds(_HERE.parent), _seconds(earlier)) for _ in range(_ROUNDS)]
    for work, runs in (("a run of its own", slice(-1)), ("a run that another tab has shown", slice(-1, None))):
        ours, theirs = (
            statistics.median(statistics.fmean(times[runs]) for times in side) for side in zip(*rounds, strict=True)
        )
        baseline, ratio = f"commit {_RELEASE} {duration(theirs)}", f"{ours / theirs:.2f}× the time"
        yield Row(f"a frame of {work}", duration(ours), baseline, ratio, "a third", 3 * ours <= theirs)
