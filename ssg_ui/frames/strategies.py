"""The frames of the algorithms that switch MAX's arcs: Ludwig's three, Hoffman–Karp and auto."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from ssg_core.algorithms import Run
from ssg_core.algorithms.hoffman_karp import StrategyStep
from ssg_core.algorithms.ludwig import Ludwig
from ssg_core.algorithms.ludwig_recursive import RecursiveSwitchStep
from ssg_core.games.arena import MAX, MIN, SINK, is_player

from ..pictures.graph import Look
from ..pictures.scene import Scene
from ..pictures.words import apart, counted, joined, number, ordinal
from .explain import describe, equation
from .frame import MOST_ROWS, Check, Frame, Phase, Strip, Table, View
from .graphed import GraphFramer
from .recursion import CHANGE, DEEPEST, TEST, CallPhases

__all__ = ["AutoFramer", "HoffmanKarpFramer", "LudwigFramer", "OriginalLudwigFramer", "RecursiveLudwigFramer"]


class HoffmanKarpFramer(GraphFramer[Run[Any], StrategyStep]):
    """A strategy, its values and its switchable nodes. The others here build on it."""

    code: tuple[str, ...] = (
        "repeat, with MAX's strategy σ:",
        "   find MIN's best reply, and the values",
        "   if no MAX node is switchable: stop",
        "   switch all switchable nodes at once",
    )
    legend = ("strategy", "gain")
    move = "round"
    fixed: frozenset[int] = frozenset()

    def charted(self) -> list[int]:
        kind = self.game.arena.kind
        return np.flatnonzero(kind == MAX if (kind == MAX).any() else kind != SINK)[:10].tolist()

    def max_nodes(self) -> list[int]:
        return self.game.arena.nodes(MAX).tolist()

    def frame(self, step: StrategyStep, before: StrategyStep | None, view: View) -> Frame:
        phases = [
            Phase("strategy", 0, self.strategy_text(step)),
            Phase("reply", 1, self.reply_text(step)),
            Phase("switchable", 2, self.switchable_text(step)),
        ]
        summary = phases[-1].text
        if step.moved:
            phases.append(Phase("switch", 3, self.switch_text(step)))
            summary += f" {phases[-1].text}"
        return self.assembled(step, before, view, phases, 1, 2, summary)

    def assembled(
        self,
        step: StrategyStep,
        before: StrategyStep | None,
        view: View,
        phases: list[Phase],
        solved: int,
        whole: int,
        summary: str,
    ) -> Frame:
        """Values show from phase `solved`, switchable nodes in phase `whole`, and the switch after it."""
        scene = self.picture(step, view, solved, whole)
        table = self.table(step, before, solved, whole)
        return Frame(phases, whole, summary, scene, table, self.strip(step, whole), self.checks(step, before))

    def picture(self, step: StrategyStep, view: View, solved: int, whole: int) -> Scene:
        game, choice, chosen = self.game, step.reply.choice, self.chosen(view)
        graph = self.graph(
            chosen if chosen is not None else step.moved[0] if step.moved else game.start_node, view.narrow
        )
        nodes = graph.nodes
        moves = {node: int(choice[node]) for node in nodes if is_player(game.arena.kind[node])}
        sigma = {node: to for node, to in moves.items() if game.arena.kind[node] == MAX}
        pins = dict.fromkeys(self.fixed, "F")
        valued = Look((solved, whole - 1), lambda node: number(step.value(node), 9), moves, badges=pins)
        looks = [
            Look((0, solved - 1), moves=sigma, badges=pins),
            valued,
            replace(
                valued,
                span=(whole, whole),
                gains=step.gains,
                badges=dict.fromkeys(step.gains, "!") | pins,
                halos=step.moved,
            ),
            Look(
                (whole + 1, whole + 1),
                moves=sigma | {v: step.gains[v] for v in step.moved},
                badges=pins,
                halos=step.moved,
            ),
        ]
        scene = graph.draw(looks)
        for node in nodes:
            if node in sigma:
                line = f"σ takes it to {self.names(sigma[node])}, so it is worth {number(step.value(node), 60)}."
            else:
                line = equation(self.names, node, step.value(node), step.value)
            gain = [self.gain_text(step, node)] if node in step.gains else []
            scene.about[game.ids[node]] = [describe(self.names, node), line, *gain]
        return scene

    def table(self, step: StrategyStep, before: StrategyStep | None, solved: int, whole: int) -> Table:
        nodes, names = self.max_nodes(), self.names
        note = ""
        if len(nodes) > MOST_ROWS:
            note = f"{MOST_ROWS} of {len(nodes):,} MAX nodes, the switchable ones first."
            nodes = sorted(nodes, key=lambda node: node not in step.gains)[:MOST_ROWS]
        rows = [
            [
                names(node) + (" (fixed)" if node in self.fixed else ""),
                names(step.reply.choice[node]),
                number(step.value(node), 25, 4),
                f"{names(step.gains[node])}: {number(step.value(step.gains[node]), 25, 4)}"
                if node in step.gains
                else "",
            ]
            for node in nodes
        ]
        table = Table(
            ["MAX node", "σ", "value", "better arc"],
            rows,
            [self.game.ids[v] for v in nodes],
            [0, 0, solved, whole],
            note=note,
            focus=next((i for i, node in enumerate(nodes) if node in step.moved), None),
        )
        if before is not None:
            table.mark_changes(
                *([(v, s.reply.choice[v], s.value(v), s.gains.get(v)) for v in nodes] for s in (step, before))
            )
        return table

    def strip(self, step: StrategyStep, since: int) -> Strip | None:
        return None

    def checks(self, step: StrategyStep, before: StrategyStep | None) -> list[Check]:
        if before is None:
            return []
        now, then = step.reply.values, before.reply.values
        rises = [
            now.table[a] - then.table[b] for a, b in set(zip(now.index.tolist(), then.index.tolist(), strict=True))
        ]
        return [Check("The switch lowered no value and raised one.", min(rises) >= 0 < max(rises))]

    def arcs_text(self, step: StrategyStep, player: int) -> str:
        nodes = self.game.arena.nodes(player)
        arcs = [f"{self.names(node)} → {self.names(step.reply.choice[node])}" for node in nodes[:4].tolist()]
        return ", ".join(arcs) + (", and so on" if len(nodes) > 4 else "")

    def strategy_text(self, step: StrategyStep) -> str:
        arcs = self.arcs_text(step, MAX)
        return f"MAX's strategy σ picks one arc at each of his nodes: {arcs}." if arcs else "MAX has no node here."

    def reply_text(self, step: StrategyStep) -> str:
        arcs = self.arcs_text(step, MIN)
        reply = f"MIN's best reply to σ is {arcs}." if arcs else "MIN has no node here."
        return f"{reply} With both strategies fixed only chance is left, and a linear system gives the values."

    def gain_text(self, step: StrategyStep, node: int) -> str:
        to = step.gains[node]
        if step.value(to) == step.value(node):
            why = f"going to {self.names(to)} can make the play endless, and 0 beats {number(step.value(node))}"
            return f"{self.names(node)} is switchable: {why}."
        better, now = apart(step.value(to), step.value(node))
        return f"{self.names(node)} is switchable: it has {now} now, but {self.names(to)} is worth {better}."

    def switchable_text(self, step: StrategyStep) -> str:
        if not step.gains:
            return "The strategy is optimal: no MAX node is switchable, as none has an arc to a strictly better node."
        if not step.moved:
            fixed = joined(map(self.names, step.gains))
            return f"The strategy is optimal among those that keep the fixed nodes: only {fixed} could gain."
        others = [self.names(node) for node in step.gains if node != step.moved[0]]
        also = f" {joined(others)} {'is' if len(others) == 1 else 'are'} switchable too." if others else ""
        return self.gain_text(step, step.moved[0]) + also

    def switch_text(self, step: StrategyStep) -> str:
        together = " all at once" if len(step.moved) > 1 else ""
        return f"Switch {joined(map(self.names, step.moved))}{together}. No value will fall."


class AutoFramer(HoffmanKarpFramer):
    """The exact steps that `auto` takes from its guess."""

    code = (
        "guess σ, in floats if the game is large; repeat:",
        "   find MIN's best reply, and the exact values",
        "   if no MAX node is switchable: stop",
        "   switch all switchable nodes at once",
    )
    move = "exact round"


class LudwigFramer(HoffmanKarpFramer):
    """Adds Θ, which chooses the one switch, and the fixed nodes."""

    code: tuple[str, ...] = (
        "draw Θ, a random order on MAX nodes; repeat:",
        "   find MIN's best reply to σ, and the values",
        "   if no node outside F is switchable: stop",
        "   switch the first of them in Θ",
    )
    tools: ClassVar[tuple[str, ...]] = ("fix",)
    move = "switch"

    def __init__(self, run: Ludwig, history: Callable[[int], StrategyStep]) -> None:
        super().__init__(run, history)
        self.theta, self.fixed = run.theta, run.fixed

    def max_nodes(self) -> list[int]:
        return self.theta

    def picture(self, step: StrategyStep, view: View, solved: int, whole: int) -> Scene:
        scene = super().picture(step, view, solved, whole)
        for node in self.fixed:
            scene.about.get(self.game.ids[node], []).append("It is in F, so it is never switched.")
        return scene

    def strip(self, step: StrategyStep, since: int) -> Strip | None:
        places = list(enumerate(self.theta))
        long = len(places) > 10
        shown = [place for place in places if place[1] in step.gains][:6] if long else places
        chips: list[tuple[str, str, str | None]] = [
            (
                f"{ordinal(place + 1)} {self.names(node)}{' F' if node in self.fixed else ''}",
                "decisive" if node in step.moved else ("urgent" if node in step.gains else ""),
                None,
            )
            for place, node in shown
        ]
        return Strip(f"Θ, the switchable ones of {len(places):,} nodes" if long else "Θ", chips, since)

    def switch_text(self, step: StrategyStep) -> str:
        node, free = step.moved[0], (" that is not fixed" if self.fixed else "")
        return f"{self.names(node)} is the first in Θ{free}, so it switches to {self.names(step.gains[node])}."


class RecursiveLudwigFramer(LudwigFramer):
    """Adds the calls, and the nodes that they have fixed."""

    code = (
        "solve(σ, F):",
        "   if F has every MAX node: return σ",
        "   v ← last node of Θ outside F; σ ← solve(σ, F + v)",
        "   if v is not switchable: return σ",
        "   σ ← switch v",
        "   return solve(σ, F + v)",
    )
    tools = ("fix", "calls")
    pictures = ("calls",)
    picked = "the last free node of Θ"

    def frame(self, step: StrategyStep, before: StrategyStep | None, view: View) -> Frame:
        assert isinstance(step, RecursiveSwitchStep)
        calls, names = step.calls, self.names
        told = CallPhases[int](
            calls,
            lambda node: f"{names(node)} fixed to {names(step.reply.choice[node])}",
            self.picked,
            lambda node: f"Switching {names(node)} would gain nothing.",
        )
        told.descend()
        deepest, total = len(told.phases), len(calls.stack)
        told.add(
            "evaluate", DEEPEST, f"Every MAX node is fixed, so σ is returned. {self.reply_text(step)}", total, total
        )
        told.ascend()
        if calls.failed is None:
            told.add("done", TEST, self.switchable_text(step), 0, 0)
        else:
            node = step.moved[0]
            told.add("test", TEST, f"Back in call {calls.failed}. {self.gain_text(step, node)}", calls.failed, 0)
            text = f"Switch {names(node)} to {names(step.gains[node])}, and solve again with it fixed there."
            told.add("switch", CHANGE, text, calls.failed, 0)
        whole = len(told.phases) - 1 - bool(step.moved)
        summary = " ".join(phase.text for phase in told.phases[whole:])
        frame = self.assembled(step, before, view, told.phases, deepest, whole, summary)
        return replace(frame, beside={"calls": told.tree(step.number, self.history, whole)})


class OriginalLudwigFramer(RecursiveLudwigFramer):
    """Counts the random bits, in place of showing Θ."""

    code = (
        *RecursiveLudwigFramer.code[:2],
        "   v ← a random node outside F; σ ← solve(σ, F + v)",
        *RecursiveLudwigFramer.code[3:],
    )
    picked = "a free node at random"

    def strip(self, step: StrategyStep, since: int) -> Strip | None:
        assert isinstance(step, RecursiveSwitchStep)
        texts = f"{counted(step.bits, 'bit')} in this step", f"{step.drawn + step.bits:,} so far"
        return Strip("Random bits", [(text, "", None) for text in texts])
