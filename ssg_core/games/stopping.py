"""Two ways to make the plays of a game end, at the price of a small error in its values."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..base import limits
from .game import Game, fresh_id
from .records import from_dict

__all__ = ["condon", "leak"]


def condon(game: Game, coins: int) -> Game:
    """Condon's transformation: each arc becomes a chain of fair coins, and ends the play with 2^−`coins`."""
    limits.check_counts(nodes=len(game) + coins * len(game.arena.head))
    stop = fresh_id("stop", game.index)
    taken = {*game.ids, stop}
    nodes, chains = [], []
    for record in game.to_dict()["nodes"]:
        entries = {}
        for to in record.get("to", ()):
            chain = [fresh_id(f"{record['id']}→{to}.{i + 1}", taken) for i in range(coins)]
            taken.update(chain)
            chains += [
                {"id": coin, "type": "random", "to": [to, tails]}
                for coin, tails in zip(chain, [*chain[1:], stop], strict=True)
            ]
            entries[chain[0]] = record["to"][to] if record["type"] == "random" else ""
        nodes.append({**record, "to": entries})
    return _with_stop(game, nodes + chains, stop)


def leak(game: Game, epsilon: Fraction) -> Game:
    """The paper's leak: each random node ends the play with probability `epsilon`."""
    stop = fresh_id("stop", game.index)
    nodes = game.to_dict()["nodes"]
    for record in nodes:
        if record["type"] == "random":
            record["to"] = {to: Fraction(p) * (1 - epsilon) for to, p in record["to"].items()} | {stop: epsilon}
    return _with_stop(game, nodes, stop)


def _with_stop(game: Game, nodes: list[dict[str, Any]], stop: str) -> Game:
    """The original nodes keep their numbers."""
    changed = from_dict({"nodes": [*nodes, {"id": stop, "type": "sink", "value": 0}]})
    return replace(changed, name=game.name, start=game.start)
