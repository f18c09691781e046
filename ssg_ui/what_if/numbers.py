"""The numbers of a game that a user may edit: the probabilities, and the values of the sinks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ssg_core.base import rationals
from ssg_core.base.errors import GameError, quoted
from ssg_core.games.arena import RANDOM, SINK, Arena
from ssg_core.games.game import Game

__all__ = ["Edit", "Number", "is_editable", "restored"]


class Edit(NamedTuple):
    """What undoes an edit: the value that a sink had, or the probabilities that a random node had, as text."""

    node: str
    before: str | dict[str, str]


def is_editable(game: Game) -> bool:
    """A game that stands for a model answers the model's question, which it would not do once edited."""
    return game.query is None and getattr(game, "problem", None) is None


class Number(NamedTuple):
    """The probability of the arc from `node` to `to`, or without `to` the value of the sink `node`.

    >>> coin = Number("r1", "m").set_in(ssg.sample("figure-2"), fmpq(1, 2)).nodes["r1"]
    >>> [str(p) for p in coin.probabilities]
    ['9/20', '1/20', '1/2']
    """

    node: str
    to: str | None = None

    def of(self, game: Game) -> fmpq:
        arena, node = game.arena, game.find(self.node)
        if self.to is None and arena.kind[node] == SINK:
            return arena.sink_value(node)
        row = dict(arena.distribution(node)) if arena.kind[node] == RANDOM else {}
        if self.to is None or game.find(self.to) not in row:
            raise GameError(f"Your game has no such number at {quoted(self.node)}.")
        return row[game.find(self.to)]

    def set_in(self, game: Game, value: fmpq) -> Game:
        """The node's other probabilities keep their proportions. An arc that is left with none goes."""
        old, node = self.of(game), game.find(self.node)
        if value == old:
            return game
        if self.to is None:
            return _with_value(game, node, value)
        if not 0 <= value <= 1:
            raise GameError(f"A probability lies between 0 and 1, and {rationals.decimal(value, 6)[0]} does not.")
        if old == 1:
            raise GameError(f"{quoted(self.node)} has only this arc, so its probability is 1. Add another in Build.")
        row = {to: p * (1 - value) / (1 - old) for to, p in game.arena.distribution(node)}
        return _with_row(game, node, row | {game.find(self.to): value})

    def edit(self, game: Game) -> Edit:
        """What will undo a change of this number."""
        record = game.record(game.find(self.node))
        return Edit(self.node, record["value" if self.to is None else "to"])


def restored(game: Game, edit: Edit) -> Game:
    """The game as it was before an edit. The edit may come from a link, so it is checked."""
    node, before = game.find(edit.node), edit.before
    if isinstance(before, str) and game.arena.kind[node] == SINK:
        return _with_value(game, node, rationals.parse(before).value)
    if isinstance(before, dict) and game.arena.kind[node] == RANDOM:
        row = {game.find(to): rationals.parse(p).value for to, p in before.items()}
        if sum(row.values(), fmpq(0)) == 1 and min(row.values()) > 0:
            return _with_row(game, node, row)
    raise GameError(f"the edit of {quoted(edit.node)} does not fit the game.")


def _with_value(game: Game, sink: int, value: fmpq) -> Game:
    arena, payoff = game.arena, game.arena.payoff.copy()
    payoff[sink] = len(arena.numbers)
    return replace(game, arena=replace(arena, payoff=payoff, numbers=(*arena.numbers, value)))


def _with_row(game: Game, node: int, row: Mapping[int, fmpq]) -> Game:
    arena, row = game.arena, {to: p for to, p in row.items() if p}
    others = arena.tail != node
    tail, head, weight = (
        np.append(column[others], new)
        for column, new in (
            (arena.tail, [node] * len(row)),
            (arena.head, list(row)),
            (arena.weight, len(arena.numbers) + np.arange(len(row))),
        )
    )
    numbers = [*arena.numbers, *row.values()]
    return replace(game, arena=Arena.from_arcs(arena.kind, tail, head, weight, arena.payoff, numbers))
