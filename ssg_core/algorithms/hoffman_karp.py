"""Hoffman and Karp's strategy iteration: switch every switchable MAX node at once."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np
from flint import fmpq

from ..base.rationals import to_fraction
from ..games.arena import MAX, MIN, Array
from ..games.binary import BinaryGame
from ..games.game import ByNode, Game
from ..solving.improvement import Reply, best_reply, improved, optimal_choice
from ..solving.solution import Solution
from .base import Run, Step
from .start import Start

__all__ = ["HoffmanKarp", "StrategyStep", "hoffman_karp_steps", "strategy_of"]


def hoffman_karp_steps(game: Game, reply: Reply, since: int = 0) -> Iterator[StrategyStep]:
    for number in count(since):
        better = improved(game.arena, reply.choice, reply.values, MAX)
        changed = [] if better is None else np.flatnonzero(better != reply.choice).tolist()
        gains = {} if better is None else dict(zip(changed, better[changed].tolist(), strict=True))
        yield StrategyStep(number=number, game=game, reply=reply, gains=gains, moved=changed, systems=reply.systems)
        if better is None:
            return
        reply = best_reply(game.arena, better)


def strategy_of(game: Game, choice: Array, player: int) -> dict[str, str]:
    return {game.ids[node]: game.ids[choice[node]] for node in game.arena.nodes(player).tolist()}


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class StrategyStep(Step):
    """A strategy σ of MAX against MIN's best reply. `gains` has the better arc of each switchable node."""

    game: Game
    reply: Reply
    gains: dict[int, int]
    moved: list[int]

    @property
    def last(self) -> bool:
        return not self.moved

    @property
    def strategy(self) -> dict[str, str]:
        return strategy_of(self.game, self.reply.choice, MAX)

    @property
    def values(self) -> dict[str, Fraction]:
        return dict(ByNode(self.game, lambda node: to_fraction(self.value(node))))

    @property
    def switchable(self) -> list[str]:
        return [self.game.ids[node] for node in self.gains]

    @property
    def switch(self) -> list[str] | str | None:
        return [self.game.ids[node] for node in self.moved] or None

    def _find(self, name: str) -> int:
        return self.game.find(name)

    def _value(self, node: int) -> fmpq:
        return self.reply.values[node]

    def next_choice(self) -> Array:
        choice = self.reply.choice.copy()
        choice[self.moved] = [self.gains[node] for node in self.moved]
        return choice

    def to_dict(self) -> dict[str, Any]:
        return {
            "strategy": self.strategy,
            "reply": strategy_of(self.game, self.reply.choice, MIN),
            "values": {name: str(self.value(node)) for node, name in enumerate(self.game.ids)},
            "switchable": self.switchable,
            "switch": self.switch,
        }


class HoffmanKarp(Run[StrategyStep]):
    """Each step evaluates MAX's strategy against MIN's best reply. It solves any game."""

    name = "hoffman-karp"
    title = "Hoffman–Karp"
    start_keys = ("strategy",)

    def __init__(self, game: Game, start: Start) -> None:
        super().__init__(game, start)
        self.choice = start.strategy(BinaryGame(game, game, {}))

    def steps(self, since: StrategyStep | None = None) -> Iterator[StrategyStep]:
        reply = since.reply if since else best_reply(self.game.arena, self.choice)
        yield from hoffman_karp_steps(self.game, reply, since.number if since else 0)

    def solution(self, last: StrategyStep) -> Solution:
        choice = optimal_choice(self.game.arena, last.reply.values, last.reply.choice)
        return Solution.proven(self.game, self.name, last.reply.values, choice)

    def start(self) -> dict[str, Any]:
        return {"strategy": strategy_of(self.game, self.choice, MAX)}
