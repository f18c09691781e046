"""Algorithms 1 and 2: Ludwig's algorithm as Bland's rule, with an optional set F of fixed nodes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from ..games.arena import MAX
from ..games.binary import binary_form
from ..games.game import Game
from ..solving import certificate
from ..solving.attractor import floor_of
from ..solving.improvement import Reply, best_reply, optimal_choice, switched
from ..solving.solution import Solution
from .base import Run
from .hoffman_karp import StrategyStep, strategy_of
from .start import Start

__all__ = ["Ludwig", "SwitchStep", "ludwig_steps", "switchable"]


def ludwig_steps(
    game: Game, reply: Reply, theta: list[int], fixed: frozenset[int], since: int = 0
) -> Iterator[SwitchStep]:
    """Switch the first switchable node of Θ that is not fixed, until there is none."""
    for number in count(since):
        gains = switchable(game, reply, theta)
        moved = [node for node in gains if node not in fixed][:1]
        step = SwitchStep(number=number, game=game, reply=reply, gains=gains, moved=moved, systems=reply.systems)
        yield step
        if step.last:
            return
        reply = best_reply(game.arena, step.next_choice())


def switchable(game: Game, reply: Reply, nodes: Iterable[int]) -> dict[int, int]:
    """Those of `nodes` whose other arc is a strict gain, with the head of that arc."""
    now, best = reply.choice.tolist(), switched(game.arena, reply.choice, reply.values, MAX).tolist()
    return {node: best[node] for node in nodes if best[node] != now[node]}


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class SwitchStep(StrategyStep):
    """A step that switches one node."""

    @property
    def switch(self) -> str | None:
        return self.game.ids[self.moved[0]] if self.moved else None


class Ludwig(Run[SwitchStep]):
    """Each step switches the first switchable MAX node in Θ that is not fixed."""

    name = "ludwig"
    title = "Ludwig, Bland's rule (Algorithms 1 and 2)"
    start_keys = ("strategy", "theta", "fixed")

    def __init__(self, game: Game, start: Start) -> None:
        super().__init__(game, start)
        floor_of(game.arena)  # Strict switches alone would miss the endless play that MAX prefers.
        self.binary = binary_form(game)
        self.played, self.changes = self.binary.game, self.binary.changes()
        self.choice, self.fixed = start.strategy(self.binary), start.fixed(self.binary)
        self.theta, self.bits = start.node_order(self.binary), start.bits

    def steps(self, since: SwitchStep | None = None) -> Iterator[SwitchStep]:
        reply = since.reply if since else best_reply(self.played.arena, self.choice)
        yield from ludwig_steps(self.played, reply, self.theta, self.fixed, since.number if since else 0)

    def solution(self, last: SwitchStep) -> Solution:
        values, choice = self.binary.back(last.reply.values, last.reply.choice)
        if not last.gains:
            return Solution.proven(self.game, self.name, values, optimal_choice(self.game.arena, values, choice))
        verdict = certificate.check(self.game, values.table, values.index, choice)
        note = "This is the best that MAX can do while the fixed nodes keep their arcs."
        return Solution(self.game, self.name, values, choice, bool(verdict), not verdict, note=note)

    def start(self) -> dict[str, Any]:
        ids = self.played.ids
        fixed = {"fixed": [ids[node] for node in sorted(self.fixed)]} if self.fixed else {}
        strategy = strategy_of(self.played, self.choice, MAX)
        return {"strategy": strategy, "theta": [ids[node] for node in self.theta], **fixed}

    @classmethod
    def warning(cls, game: Game) -> str | None:
        n = game.count(MAX)
        if n <= 1_000:
            return None
        return f'Switching {n:,} MAX nodes one at a time may take hours; "auto" will not.'
