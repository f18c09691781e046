"""A tab's experiment and the adversary's game, packed for the browser to keep through a reload."""

from __future__ import annotations

import base64
import zlib
from dataclasses import dataclass
from typing import Annotated, Any

import msgspec

import ssg_core as ssg
from ssg_core.adversary import Finding, Search
from ssg_core.experiments import Row, Task, plan

from .hard_search import HardSearch
from .jobs import Batch, limited

__all__ = ["MOST_RUNS", "MOST_SECONDS", "Results"]

MOST_RUNS, MOST_SECONDS = 20_000, 600
_MOST_CHARACTERS, _MOST_UNPACKED, _MOST_ARCS = 450_000, 2**24, 20_000


class _Experiment(msgspec.Struct):
    """The arguments of `plan`, and the rows so far. The `source` is a family, or games by name."""

    source: str | dict[str, dict[str, Any]]
    sizes: list[int]
    algorithms: list[str]
    rules: list[str]
    seeds: Annotated[int, msgspec.Meta(ge=1, le=MOST_RUNS)]
    timeout: Annotated[float, msgspec.Meta(le=MOST_SECONDS)]
    rows: list[Row]


class _Found(msgspec.Struct):
    """The adversary's search, and its best game."""

    search: Search
    curve: Annotated[list[tuple[int, float]], msgspec.Meta(min_length=1)]
    game: dict[str, Any]
    mean: float
    margin: float
    known: int | None


class _Packed(msgspec.Struct):
    """All that the browser keeps of the results."""

    experiment: _Experiment | None = None
    found: _Found | None = None


@dataclass
class Results:
    """The latest job of each kind. Those that have ended are kept, and `too_large` says if the experiment is not."""

    experiment: Batch | None = None
    search: HardSearch | None = None
    too_large: bool = False
    _packed: tuple[Batch | None, HardSearch | None, str] = (None, None, "")

    def packed(self) -> str:
        """The text for the browser, which is made anew only when a job has ended."""
        batch = self.experiment if self.experiment and not self.experiment.running else None
        search = self.search if self.search and self.search.finding else None
        if (batch, search) != self._packed[:2]:
            found = _found(search) if search else None
            experiment = _experiment(batch) if batch else None
            text = _text(_Packed(experiment, found))
            self.too_large = batch is not None and (experiment is None or not text)
            self._packed = batch, search, text or _text(_Packed(None, found))
        return self._packed[2]

    def restore(self, text: str) -> None:
        """Take back what `packed` gave, unless newer jobs have begun. A `GameError` says that it is damaged."""
        batch, found = limited(_unpacked, text)
        if batch and not self.experiment:
            self.experiment = Batch(*batch, resume=False)
        if found and not self.search:
            self.search = HardSearch(*found)


def _experiment(batch: Batch) -> _Experiment | None:
    tasks = batch.tasks
    games = {task.name: task.given for task in tasks if task.given is not None}
    if sum(len(game.arena.head) for game in games.values()) > _MOST_ARCS:
        return None
    sizes, algorithms, rules = (
        [*dict.fromkeys(getattr(t, key) for t in tasks)] for key in ("size", "algorithm", "rule")
    )
    source = {name: game.to_dict() for name, game in games.items()} or tasks[0].name
    numbers = [] if games else [*map(int, sizes)]
    return _Experiment(
        source, numbers, algorithms, [*filter(None, rules)], tasks[-1].seed + 1, tasks[0].timeout, batch.rows
    )


def _found(job: HardSearch) -> _Found:
    assert job.finding
    finding = job.finding
    return _Found(job.search, job.curve, finding.game.to_dict(), finding.mean, finding.margin, finding.known)


def _text(packed: _Packed) -> str:
    """Empty if it is too large."""
    data = msgspec.json.encode(packed)
    text = base64.b64encode(zlib.compress(data)).decode()
    return text if len(text) <= _MOST_CHARACTERS and len(data) <= _MOST_UNPACKED else ""


def _unpacked(text: str) -> tuple[tuple[list[Task], list[Row]] | None, tuple[Search, list[Any], Finding] | None]:
    """The arguments of a `Batch`, and those of a `HardSearch`."""
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(text), _MOST_UNPACKED)
        packed = msgspec.json.decode(data, type=_Packed)
    except (ValueError, TypeError, zlib.error, msgspec.DecodeError):
        raise ssg.GameError("it is damaged.") from None
    batch = found = None
    if kept := packed.experiment:
        source = kept.source if isinstance(kept.source, str) else {n: ssg.from_dict(g) for n, g in kept.source.items()}
        tasks = plan(source, kept.sizes, kept.algorithms, range(kept.seeds), kept.timeout, kept.rules)
        if len(tasks) > MOST_RUNS:
            raise ssg.GameError("it has too many runs.")
        keys = {task.key for task in tasks}
        batch = tasks, [row for row in kept.rows if row.key in keys]
    if best := packed.found:
        old = best.search
        search = Search.of(old.seed, old.known_theta, old.rule, random=old.random, tries=old.tries)
        found = search, best.curve, Finding(ssg.from_dict(best.game), best.mean, best.margin, best.known)
    return batch, found
