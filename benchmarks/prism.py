"""Loading and solving a PRISM model as a whole process, against the second release and against Storm's bare build."""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .measure import Row, corpus, duration, lead, release

__all__ = ["against_release"]

_RELEASE = "e1405b5"
_MODELS = [
    ("dice", "p1win", "P1", "N=50"),
    ("dice", "p1win", "P1", "N=100"),
    ("two_investors", '"done1" & v>5', "investor1", ""),
]
_USAGE = """
import json, resource, sys
def usage():
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return sum(u.ru_utime + u.ru_stime for u in both), max(u.ru_maxrss for u in both) >> 10
"""
_SOLVE = """
import ssg_core as ssg
game = ssg.load(sys.argv[1], target=sys.argv[2], max_players=sys.argv[3], constants=sys.argv[4])
loaded = usage()[0]
solution = ssg.solve(game)
assert solution.certified
print(json.dumps([loaded, *usage(), float(solution.result)]))
"""
_BUILD = """
import stormpy
program = stormpy.parse_prism_program(sys.argv[1], simplify=False)
program = stormpy.instantiate_constants(program, sys.argv[2])[0] if sys.argv[2] else program
stormpy.build_model[stormpy.numbers.Rational](program)
print(json.dumps([usage()[0], *usage(), 0]))
"""


class _Usage(NamedTuple):
    """Processor seconds up to the end of loading and in all, and the megabytes of the larger process."""

    loading: float
    seconds: float
    megabytes: int
    result: float


def _run(tree: Path, script: str, *arguments: str | Path) -> _Usage:
    environment = os.environ | {"PYTHONPATH": str(tree), "OPENBLAS_NUM_THREADS": "1"}
    output = subprocess.check_output([sys.executable, "-c", _USAGE + script, *arguments], cwd=tree, env=environment)
    return _Usage(*json.loads(output.splitlines()[-1]))


def against_release() -> Iterator[Row]:
    here, models = Path(__file__).resolve().parent.parent, corpus() / "prism"
    with tempfile.TemporaryDirectory() as folder:
        earlier, plain = release(_RELEASE, Path(folder)), Path(folder) / "plain.prism"
        for tree in (here, earlier):
            warming = "from ssg_core.algorithms.warm_up import warm_up; warm_up()" + _SOLVE
            _run(tree, warming, models / "dice.prism", "p1win", "P1", "N=3")
        for name, target, players, constants in _MODELS:
            path, work = models / f"{name}.prism", f"`{name}` {constants}".strip()
            ours, theirs = (_run(tree, _SOLVE, path, target, players, constants) for tree in (here, earlier))
            assert ours.result == theirs.result
            plain.write_text("mdp" + re.sub(r"(?m)^(smg|player .*)$", "", path.read_text()))
            bare = _run(here, _BUILD, plain, constants).seconds
            mine, old = (f"{duration(run.seconds)}, {run.megabytes:,} MB" for run in (ours, theirs))
            met = 2.5 * ours.seconds <= theirs.seconds and ours.megabytes <= theirs.megabytes
            ratio, target = lead(ours.seconds, theirs.seconds), "2.5×, in no more memory"
            yield Row(f"{work}, load and solve", mine, f"commit {_RELEASE} {old}", ratio, target, met)
            baseline, ratio = f"Storm's build {duration(bare)}", lead(ours.loading, bare)
            yield Row(f"{work}, load", duration(ours.loading), baseline, ratio, "2× the time", ours.loading <= 2 * bare)
