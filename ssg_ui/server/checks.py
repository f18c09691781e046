"""Checking an uploaded trace or solution. Both run `limited`, so they return only what can be pickled."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import ssg_core as ssg
from ssg_core.checking.compare import Difference, compare
from ssg_core.formats.json_text import parse_json
from ssg_core.formats.text import decode
from ssg_core.solving.certificate import Verdict

from ..player.mistake import Mistake
from ..player.setup import Setup

__all__ = ["CheckedTrace", "check_solution", "check_trace"]


class CheckedTrace(NamedTuple):
    """A `Comparison` with the `setup` that shows it in place of its run."""

    setup: Setup
    steps: int
    difference: Difference | None
    ignored: frozenset[str]


def check_trace(file: bytes) -> CheckedTrace | None:
    """None if the file is no trace."""
    document = parse_json(decode(file)[0])
    if not (isinstance(document, Mapping) and document.keys() & {"steps", "game"}):
        return None
    comparison = compare(document)
    run, found = comparison.run, comparison.difference
    setup = Setup(run.game, run.name, start=run.start()).with_mistake(Mistake.of(run, found) if found else None)
    return CheckedTrace(setup, comparison.steps, found, comparison.ignored)


def check_solution(file: bytes, game: ssg.Game) -> Verdict:
    """Put the file's values and strategies to the certificate."""
    return ssg.verify(game, parse_json(decode(file)[0]))
