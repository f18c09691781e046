"""The frames of the two value iterations."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ssg_core.algorithms.ibsen_jensen_miltersen import IbsenJensenMiltersen
from ssg_core.algorithms.value_iteration import SweepStep, ValueIteration
from ssg_core.games.arena import SINK

from ..pictures.graph import Look
from ..pictures.scene import Scene
from ..pictures.words import number
from .explain import describe, equation
from .frame import MOST_ROWS, Check, Frame, Framer, Phase, Table, View
from .graphed import GraphFramer
from .ordered import OrderFramer

__all__ = ["IbsenJensenMiltersenFramer", "ValueIterationFramer"]

_ROUND = "   round to simple fractions; stop if the certificate holds"


class ValueIterationFramer(GraphFramer[ValueIteration, SweepStep]):
    """The lower bounds after each sweep, on the graph."""

    code = ("start every node from below; repeat:", "   give each node the value of its equation", _ROUND)
    legend = ()
    move = "sweep"

    def charted(self) -> list[int]:
        return np.flatnonzero(self.game.arena.kind != SINK)[:10].tolist()

    def frame(self, step: SweepStep, before: SweepStep | None, view: View) -> Frame:
        game, chosen = self.game, self.chosen(view)
        graph = self.graph(game.start_node if chosen is None else chosen, view.narrow)
        proven = step.rounded
        looks = [Look((0, 0 if proven else 1), lambda node: number(step.value(node), 9))]
        if proven:
            looks.append(Look((1, 1), lambda node: number(proven[node], 9)))
        scene = graph.draw(looks)
        for node in graph.nodes:
            lines = scene.about[game.ids[node]] = [describe(self.names, node)]
            if before is not None:
                lines.append(
                    "From the last sweep's numbers: " + equation(self.names, node, step.value(node), before.value)
                )
        inner = np.flatnonzero(game.arena.kind != SINK)
        return _frame(self, step, before, scene, inner.tolist(), "Every node takes the value of its equation.")


class IbsenJensenMiltersenFramer(OrderFramer[IbsenJensenMiltersen, SweepStep]):
    """The lower bounds after each sweep, with the columns in their order."""

    code = ("start every node from below; repeat:", "   average at random nodes; solve the game without chance", _ROUND)
    legend = ("strategy", "goal")
    move = "sweep"
    meaning = "So far it is known to be worth at least"

    def frame(self, step: SweepStep, before: SweepStep | None, view: View) -> Frame:
        forcing = self.run.forcing(step.x)
        value = step.value if step.rounded is None else step.rounded.__getitem__
        scene, beside, homes = self.draw(self.bands(forcing, view, value=value, span=(0, 1)), view)
        sweep = "Each random node takes its mean, and the players then reach the best of them at once."
        frame = _frame(self, step, before, scene, [self.random[r] for r in forcing.order], sweep)
        return replace(frame, beside=beside, homes=homes)


def _frame(
    framer: Framer[Any, SweepStep],
    step: SweepStep,
    before: SweepStep | None,
    scene: Scene,
    nodes: list[int],
    sweep: str,
) -> Frame:
    names = framer.names
    if before is None:
        text = f"Every node but the sinks starts at {number(framer.run.floor)}, which cannot be too high."
        phases = [Phase("start", 0, text)]
    else:
        most = int(np.argmax(step.x - before.x))
        rise = f"{names(most)} rises most, by {number(step.rise)} to {number(step.value(most), digits=5)}."
        text = f"{sweep} {rise if step.rise else 'Nothing rises.'} These numbers are lower bounds, not the values."
        phases = [Phase("sweep", 1, text)]
    if step.rounded is not None:
        text = "Rounded up to simple fractions, the numbers pass the certificate. So they are the optimal values."
        phases.append(Phase("round", 2, text))
    elif step.spent:
        text = "The budget is spent, and no rounding has passed. These lower bounds may be far from the values."
        phases.append(Phase("round", 2, text))
    elif step.tried:
        phases.append(Phase("round", 2, "The simplest fractions nearby fail the certificate, so the sweeps go on."))
    shown = nodes[:MOST_ROWS]
    rows = [
        [
            names(node),
            number(step.value(node), 15, 6),
            number(step.value(node) - before.value(node), 15) if before else "",
            *([number(step.rounded[node], 25, 4)] if step.rounded else []),
        ]
        for node in shown
    ]
    columns = ["node", "lower bound", "rise"] + (["value"] if step.rounded else [])
    note = f"{len(shown)} of {len(nodes):,} nodes." if len(nodes) > len(shown) else ""
    table = Table(columns, rows, [framer.game.ids[node] for node in shown], [0, 0, 0, 1], note=note)
    checks = []
    if before is not None:
        table.changed = [(i, 1) for i, node in enumerate(shown) if step.x[node] != before.x[node]]
        checks.append(Check("The sweep lowered no number.", bool((step.x >= before.x).all())))
    return Frame(phases, len(phases) - 1 if step.last else 0, text, scene, table, checks=checks)
