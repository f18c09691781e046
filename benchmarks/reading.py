"""Reading: its time grows as the file does, and input past a limit is refused quickly in little memory."""

from __future__ import annotations

import io
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import ssg_core as ssg
from ssg_core.base import limits
from ssg_core.formats import dumps

from .measure import Row, duration, race

__all__ = ["growth", "refusals"]

_CAP = 2 * 10**9


def growth() -> Iterator[Row]:
    games = [ssg.generate("dice-race", length=length) for length in (20, 63)]
    for suffix in (".json", ".csv", ".xlsx", ".graphml", ".dot"):
        yield _growth(suffix, [dumps(game, suffix) for game in games])
    yield _growth(".ssg", [_coins(count).encode() for count in (5_000, 50_000)])


def _coins(count: int) -> str:
    return "".join(f"{i} {i + 1} 1 avg\n" for i in range(1, count)) + f"{count} 0 0 t1\n"


def _growth(suffix: str, files: list[bytes]) -> Row:
    few, many = (len(ssg.loads(data).arena.head) for data in files)
    small, large = race(*(partial(ssg.loads, data) for data in files), rounds=3)
    baseline, ratio = f"{few:,} arcs: {duration(small)}", f"{large / small:.1f}× the time"
    return Row(f"reading `{suffix}`, {many:,} arcs", duration(large), baseline, ratio, "about 10×", large < 14 * small)


def _workbook() -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (limits.FILE_BYTES + 1))
    return data.getvalue()


def _each(pattern: str, count: int) -> str:
    return "".join(map(pattern.format, range(count + 2)))


_NODES, _ARCS = limits.NODES, limits.ARCS
_TOO_LARGE: dict[str, Callable[[], str | bytes]] = {
    "bytes.json": lambda: b" " * (limits.FILE_BYTES + 1),
    "unpacked size.xlsx": _workbook,
    "depth.json": lambda: "[" * 10**8,
    "digits.json": lambda: '{"nodes": [{"id": "s", "type": "sink", "value": ' + "9" * 10**8 + "}]}",
    "exponent.csv": lambda: "node,type,value\ns,sink,1e999999999",
    "nodes.json": lambda: '{"nodes": [' + _each('{{"id":{},"type":"sink","value":0}},', _NODES) + "{}]}",
    "arcs.json": lambda: '{"nodes": [{"id": 0, "type": "max", "to": [' + _each("{},", _ARCS) + "0]}]}",
    "nodes.csv": lambda: "node,type,to,probability,value\n" + _each("{},max,0,,\n", _NODES),
    "arcs.csv": lambda: "node,type,to,probability,value\n" + _each("0,max,{},,\n", _ARCS),
    "nodes.ssg": lambda: _coins(_NODES + 2),
    "nodes.graphml": lambda: "<graphml><graph>" + _each('<node id="{}"/>', _NODES) + "</graph></graphml>",
    "nodes.dot": lambda: "digraph {\n" + _each("{} [type=sink, value=0];\n", _NODES) + "}",
    "arcs.dot": lambda: "digraph {\n" + _each("0->{};", _ARCS) + "}",
    "nodes.tra": lambda: f"{_NODES + 1} 1\n0 0 1\n",
}


def refusals() -> Iterator[Row]:
    for name, build in _TOO_LARGE.items():
        with tempfile.TemporaryDirectory() as folder:
            path, content = Path(folder) / name, build()
            path.write_bytes(content.encode() if isinstance(content, str) else content)
            began = time.perf_counter()
            done = subprocess.run(
                [sys.executable, "-m", "ssg_ui", "solve", path],
                capture_output=True,
                text=True,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (_CAP, _CAP)),
            )
            seconds = time.perf_counter() - began
        refused = done.returncode == 2 and "limit" in done.stderr
        what, suffix = name.split(".")
        yield Row(f"refusing a `.{suffix}`: {what}", duration(seconds), "", "", "10 s", refused and seconds < 10)
