"""The games that the adversary searches, as arrays, and the small changes that it makes to them."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from ..base.chance import Chance
from ..games.arena import Array
from ..games.game import Game
from ..games.generators import ENDS, Nodes, weighted
from ..games.records import from_dict

__all__ = ["Candidate"]

_ARCS, _HEAVIEST = 2, 999


class Candidate(NamedTuple):
    """Nodes 0 to k − 1 are random, and the players follow.

    A row of `players` is 1 for MAX or 0 for MIN, and then two earlier nodes. Random node r leads to `heads[r]`,
    to "win" and to "lose", in the proportions `weights[r]`. So the game is canonical, and every G[t] stops.
    """

    players: Array
    heads: Array
    weights: Array

    @classmethod
    def drawn(cls, chance: Chance, k: int) -> Candidate:
        below, nodes = chance.below, 2 * k
        players = [[below(2), below(node), below(node)] for node in range(k, nodes)]
        heads = [[below(nodes) for _ in range(_ARCS)] for _ in range(k)]
        # The play mostly goes on, so that the values depend on each other.
        weights = [[1 + below(most) for most in [_HEAVIEST // 2] * _ARCS + [_HEAVIEST // 20] * 2] for _ in range(k)]
        return cls(*(np.array(rows, np.int64) for rows in (players, heads, weights)))

    def changed(self, chance: Chance) -> Candidate:
        """A neighbour: one change, and each time with chance 1/3 one more."""
        players, heads, weights = (rows.copy() for rows in self)
        below, k = chance.below, len(heads)
        while True:
            kind = below(10)
            if kind < 2:  # A player changes sides, or one of its arcs.
                player, field = below(len(players)), below(3)
                players[player, field] = below(k + player) if field else 1 - players[player, 0]
            elif kind < 4:  # An arc of chance leads elsewhere.
                heads[below(k), below(_ARCS)] = below(k + len(players))
            elif kind < 5:  # Two random nodes swap places in the starting order.
                r, renamed = below(k - 1), np.arange(k + len(players))
                s = r + 1 if below(2) else below(k)
                renamed[[r, s]] = s, r
                players[:, 1:] = renamed[players[:, 1:]]
                heads, weights = renamed[heads][renamed[:k]], weights[renamed[:k]]
            else:  # A weight grows or shrinks, by anything from a few per cent to threefold.
                place = below(k), below(_ARCS + 2)
                old = int(weights[place])
                more = old + 1 + below(max(2 * old >> below(6), 1))
                weights[place] = min(more, _HEAVIEST) if below(2) else max(old * old // more, 1)
            if below(3):
                return Candidate(players, heads, weights)

    def game(self) -> Game:
        """Without the players that have no choice, or that no random node leads to."""
        k = len(self.heads)
        meant, arcs = list(range(k)), {}
        for node, (_, a, b) in enumerate(self.players.tolist(), k):
            arcs[node] = meant[a], meant[b]
            meant.append(meant[a] if meant[a] == meant[b] else node)
        reached = {meant[head] for head in self.heads.flat}
        for node in reversed(arcs):
            reached.update(arcs[node] if node in reached else ())
        names, counts, nodes = {r: f"r{r + 1}" for r in range(k)}, Counter[str](), Nodes()
        for node in filter(reached.__contains__, arcs):
            kind, letter = ("max", "M") if self.players[node - k, 0] else ("min", "m")
            counts[kind] += 1
            names[node] = f"{letter}{counts[kind]}"
            nodes.append({"id": names[node], "type": kind, "to": [names[to] for to in arcs[node]]})
        for r, (heads, weights) in enumerate(zip(self.heads.tolist(), self.weights.tolist(), strict=True)):
            to = [*(names[meant[head]] for head in heads), "win", "lose"]
            nodes.append({"id": names[r], "type": "random", "to": weighted(list(zip(to, weights, strict=True)))})
        return from_dict({"start": "r1", "nodes": nodes + ENDS})
