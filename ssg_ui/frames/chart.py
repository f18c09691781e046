"""The chart of values over the steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ssg_core.algorithms import Step
from ssg_core.algorithms.pivot import ControlledStep
from ssg_core.base.rationals import ONE, decimal, to_float

from ..pictures.ids import control_id
from ..pictures.words import resolved
from .frame import Framer

__all__ = ["Chart", "ChartBuilder"]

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


class ChartBuilder:
    """Besides the charted nodes a chart has `every` node, or a chosen one, for the inspector.

    A chart grows with its run, so the heights of the last one are kept.
    """

    def __init__(self, framer: Framer[Any, Any], every: bool) -> None:
        self.framer, self.game, self.every = framer, framer.game, every
        self.colours = {node: framer.names.colour(node) for node in framer.charted()}
        self.low, high = self.game.arena.sink_range
        self.span = high - self.low if high > self.low else ONE
        self._heights: dict[tuple[int, str | None], dict[str, int]] = {}

    def chart(self, samples: Sequence[Step], chosen: str | None) -> Chart:
        samples = [*samples[: -1 : len(samples) // _MOST_POINTS + 1], samples[-1]]
        kept, names = self._heights, self.framer.names
        self._heights = {
            (step.number, chosen): kept.get((step.number, chosen)) or self._heights_at(step, chosen) for step in samples
        }
        rows = list(self._heights.values())
        return Chart(
            [step.number for step in samples],
            [decimal(self.low + self.span * i / 2)[0] for i in range(3)],
            [(name, [row[name] for row in rows]) for name in rows[0]],
            [(self.game.ids[v], resolved(names(v, 9), False), c) for v, c in self.colours.items()],
        )

    def _heights_at(self, step: Step, chosen: str | None) -> dict[str, int]:
        game = self.game
        others = range(len(game)) if self.every else [game.index[chosen]] if chosen in game.index else []
        values = {game.ids[node]: step.value(node) for node in [*self.colours, *others]}
        if isinstance(step, ControlledStep):
            names = enumerate(step.solved.canonical.ids)
            values |= {control_id(id): step.solved.control_value(r) for r, id in names if self.every or id == chosen}
        return {name: round(1000 * to_float((value - self.low) / self.span)) for name, value in values.items()}
