"""The chart of values over the steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from ssg_core.algorithms import Step
from ssg_core.algorithms.pivot import ControlledStep
from ssg_core.base.rationals import ONE, decimal, to_float

from ..pictures.ids import control_id
from ..pictures.styles import PALETTE
from ..pictures.words import resolved
from .frame import Framer

__all__ = ["Chart", "chart"]

_MOST_POINTS = 100


@dataclass
class Chart:
    """Each of the `series` has heights from 0 to 1,000 between the outer `ticks`, which keeps any rational drawable.

    Those `shown` make the chart, each with a name and a colour.
    """

    steps: list[int]
    ticks: list[str]
    series: list[tuple[str, list[int]]]
    shown: list[tuple[str, str, int]]


def chart(framer: Framer[Any, Any], samples: Sequence[Step], chosen: str | None, every: bool) -> Chart:
    """Besides the charted nodes it has `every` node, or the `chosen` one, for the inspector."""
    game, colours = framer.game, dict(framer.charted())
    samples = [*samples[: -1 : len(samples) // _MOST_POINTS + 1], samples[-1]]
    others = range(len(game)) if every else [game.index[chosen]] if chosen in game.index else []
    values = {game.ids[node]: [step.value(node) for step in samples] for node in [*colours, *others]}
    solved = [step.solved for step in samples if isinstance(step, ControlledStep)]
    for r, name in enumerate(solved[0].game.ids) if solved else ():
        if every or name == chosen:
            values[control_id(name)] = [each.control_value(r) for each in solved]
    low, high = game.arena.sink_range
    span = high - low if high > low else ONE

    def height(value: fmpq) -> int:
        return round(1000 * to_float((value - low) / span))

    return Chart(
        [step.number for step in samples],
        [decimal(low + span * i / 2)[0] for i in range(3)],
        [(name, list(map(height, series))) for name, series in values.items()],
        [(game.ids[v], resolved(framer.names(v, 9), False), colour % len(PALETTE)) for v, colour in colours.items()],
    )
