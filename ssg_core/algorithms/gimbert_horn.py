"""Gimbert and Horn's two algorithms, which search the orders of the random nodes in G itself."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np
from flint import fmpq

from ..base.rationals import to_fraction
from ..games.arena import MAX, MIN, RANDOM, SINK
from ..games.game import Game
from ..orders.canonical import canonical_form
from ..orders.forcing import Forcing, Order, forcing_sets
from ..solving.attractor import attractor
from ..solving.chain import evaluate
from ..solving.improvement import Reply, best_reply, improved, optimal_choice
from ..solving.solution import Solution
from .base import Run, Step, count_text
from .start import Start

__all__ = ["Enumeration", "GimbertHorn", "OrderStep"]


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class OrderStep(Step):
    """The forcing strategies of one order, played in G. `gains` has the arcs that would do better."""

    forcing: Forcing
    reply: Reply
    gains: dict[int, int]
    following: Order | None

    @property
    def last(self) -> bool:
        return self.following is None

    @property
    def order(self) -> list[str]:
        return list(self.forcing.canonical.named(self.forcing.order))

    @property
    def forcing_sets(self) -> dict[str, list[str]]:
        return self.forcing.to_dict()

    @property
    def random_values(self) -> dict[str, Fraction]:
        canonical = self.forcing.canonical
        return {canonical.ids[r]: to_fraction(self.value(canonical.random[r])) for r in self.forcing.order}

    def _find(self, name: str) -> int:
        return self.forcing.canonical.find(name)

    def _value(self, node: int) -> fmpq:
        return self.reply.values[node]

    def to_dict(self) -> dict[str, Any]:
        canonical = self.forcing.canonical
        return {
            "order": self.order,
            "forcing_sets": self.forcing_sets,
            "random_values": {canonical.ids[r]: str(self.value(canonical.random[r])) for r in self.forcing.order},
            "switchable": [canonical.game.ids[node] for node in self.gains],
            "next_order": None if self.following is None else list(canonical.named(self.following)),
        }


class GimbertHorn(Run[OrderStep]):
    """Evaluate MAX's forcing strategy against MIN's best reply, and sort the random nodes by value."""

    name = "gimbert-horn"
    title = "Gimbert–Horn, improvement"
    start_keys = ("order",)
    judged: tuple[int, ...] = (MAX,)

    def __init__(self, game: Game, start: Start) -> None:
        super().__init__(game, start)
        self.canonical = canonical_form(game)
        self.played, self.changes = self.canonical.game, self.canonical.changes()
        self.order = start.order(self.canonical)

    def steps(self, since: OrderStep | None = None) -> Iterator[OrderStep]:
        order = since.forcing.order if since else self.order
        for number in count(since.number if since else 0):
            forcing = forcing_sets(self.canonical, order)
            reply = self.play(forcing)
            gains = self.gains(reply)
            following = self.following(order, reply) if gains else None
            yield OrderStep(
                number=number, forcing=forcing, reply=reply, gains=gains, following=following, systems=reply.systems
            )
            if following is None:
                return
            order = following

    def play(self, forcing: Forcing) -> Reply:
        return best_reply(self.played.arena, forcing.choice)

    def gains(self, reply: Reply) -> dict[int, int]:
        for player in self.judged:
            if (better := improved(self.played.arena, reply.choice, reply.values, player)) is not None:
                return {node: int(better[node]) for node in np.flatnonzero(better != reply.choice).tolist()}
        return {}

    def following(self, order: Order, reply: Reply) -> Order:
        """By value. Among equals, the nearer to a sink goes higher, or MAX might chase a circle."""
        arena, random = self.played.arena, self.canonical.random
        followed = (arena.kind[arena.tail] != MAX) | (reply.choice[arena.tail] == arena.head)
        joined = attractor(arena, arena.kind == SINK, arena.kind == MIN, followed).order
        distance = np.full(len(arena), len(arena))
        distance[joined] = np.arange(len(joined))
        return tuple(sorted(order, key=lambda r: (reply.values.rank[random[r]], -distance[random[r]])))

    def solution(self, last: OrderStep) -> Solution:
        values = last.reply.values
        choice = optimal_choice(self.played.arena, values, last.reply.choice)
        return Solution.proven(self.game, self.name, *self.canonical.back(values, choice))

    def start(self) -> dict[str, Any]:
        return {"order": list(self.canonical.named(self.order))}


class Enumeration(GimbertHorn):
    """Try every order in turn, until neither player can improve on its forcing strategies."""

    name = "gimbert-horn-enumerate"
    title = "Gimbert–Horn, enumeration"
    judged = (MAX, MIN)

    def play(self, forcing: Forcing) -> Reply:
        return Reply(forcing.choice, evaluate(self.played.arena, forcing.choice), 1)

    def following(self, order: Order, reply: Reply) -> Order:
        """The next order in the dictionary whose first word is the starting order."""
        place = {r: i for i, r in enumerate(self.order)}
        word = [place[r] for r in order]
        i = max(i for i in range(len(word) - 1) if word[i] < word[i + 1])
        j = max(j for j in range(len(word)) if word[j] > word[i])
        word[i], word[j] = word[j], word[i]
        return tuple(self.order[letter] for letter in word[: i + 1] + word[:i:-1])

    @classmethod
    def warning(cls, game: Game) -> str | None:
        k = game.count(RANDOM)
        if k <= 8 or not game.count(MAX) + game.count(MIN):
            return None
        return f"There are at least {k}! = {count_text(math.lgamma(k + 1))} orders. Trying them may take hours."
