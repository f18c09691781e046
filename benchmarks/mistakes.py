"""How long `ssg test` takes, as a whole command, to find and shrink each planted mistake of the tests."""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from .measure import Row, duration

__all__ = ["until_caught"]

_SEEDS = range(3)


def _test(program: Path, seed: int) -> tuple[float, dict[str, Any]]:
    command = [sys.executable, "-m", "ssg_ui", "test", "--json", "--seed", str(seed), "--", sys.executable, program]
    began = time.perf_counter()
    output = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE).stdout
    return time.perf_counter() - began, json.loads(output)


def until_caught() -> Iterator[Row]:
    mistakes = import_module("tests.core.checking.mistakes")  # By name, so that mypy leaves the tests alone.
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "mine.py"
        program.write_text(mistakes.SOURCE, "utf-8")
        passing, result = _test(program, 0)
        assert result["passed"]
        yield Row(f"a right program, {result['cases']} cases", duration(passing), "", "", "a minute", passing < 60)
        for name in mistakes.MISTAKES:
            program.write_text(mistakes.planted(name), "utf-8")
            times, results = zip(*(_test(program, seed) for seed in _SEEDS), strict=True)
            seconds, nodes = statistics.median(times), max(len(each["game"]["nodes"]) for each in results)
            ours, ratio = f"{duration(seconds)}, {nodes} nodes", f"{seconds / passing:.1f}× the time"
            yield Row(name, ours, f"a right program {duration(passing)}", ratio, "8 nodes", nodes <= 8)
