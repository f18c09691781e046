"""The chart of values over the steps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from ssg_core.algorithms import Step
from ssg_core.algorithms.pivot import ControlledStep
from ssg_core.base.rationals import ONE, decimal, to_float

from ..pictures.columns import control_id
from ..pictures.styles import PALETTE
from .frame import Framer

__all__ = ["chart"]

_MOST_POINTS = 100


def chart(framer: Framer[Any, Any], samples: Sequence[Step], chosen: str | None, every: bool) -> dict[str, Any]:
    """Heights from 0 to 1,000 between the labelled ends, which keeps any rational drawable.

    The `shown` series make the chart. The others, of `every` node or the `chosen` one, are for the inspector.
    """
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

    return {
        "steps": [step.number for step in samples],
        "ticks": [decimal(low + span * i / 2)[0] for i in range(3)],
        "series": [[name, list(map(height, series))] for name, series in values.items()],
        "shown": [[game.ids[v], framer.names(v, 9), colour % len(PALETTE)] for v, colour in colours.items()],
    }
