"""Strategies that differ by less than a float can tell, by iterative refinement.

The values are held as long integers x. What their equations then lack is worked out in integers too, and is the
reward of a second game on the same graph, whose values y correct x. Floats solve that game to their own precision,
so each pass sees differences about 10¹² times smaller than the pass before.
"""

from __future__ import annotations

import numpy as np

from ...base.rationals import ONE
from ...games.arena import MAX, RANDOM, SINK, Arena, Array, is_player

__all__ = ["refined"]

# The highest sink is 2 to this power, which leaves floats room for the sums.
_BITS = 960
# The integers are rounded too, and a long play adds that up. A smaller correction is noise.
_NOISE = 2.0**64
# A correction of this share of the sinks' spread shows what the first floats could not.
_FINER = 1e-9
_MOST_ROUNDS = 1_000
# A leak that the refinement makes up for. Endless play has a singular matrix, on which SuperLU prints to stdout.
_DIAGONAL = 1 + 2.0**-50


def refined(arena: Arena, choice: Array, hasty: bool = False) -> Array:
    """A better guess than `choice`. It is as far as floats got, if the play may be endless or lasts too long.

    True ties stay in doubt to the last bit. If `hasty`, ties are taken for true once a finer look changes nothing.
    """
    game = _Corrections(arena, choice)
    unit = 2**_BITS / (max(map(abs, arena.sink_range)) or ONE)
    x = np.zeros(len(arena), object)
    x[arena.kind == SINK] = [int((arena.sink_value(sink) * unit).floor()) for sink in arena.nodes(SINK).tolist()]
    top, bottom = (np.array([int(getattr(p, part)) for p in arena.numbers], object)[arena.weight] for part in "pq")
    chance, random = arena.kind[arena.tail] == RANDOM, arena.nodes(RANDOM)
    top, bottom, starts = top[chance], bottom[chance], np.cumsum(arena.degree[random]) - arena.degree[random]
    lack, given, sinks = np.zeros(len(arena)), game.arc.copy(), x[arena.kind == SINK]
    finer = float(max(sinks, default=0) - min(sinks, default=0)) * _FINER
    while True:
        rise = x[arena.head] - x[arena.tail]
        lack[random] = np.add.reduceat(rise[chance] * top // bottom, starts)
        y = game.solve(lack, rise.astype(float))
        if y is None or abs(y).max() < _NOISE or not game.in_doubt:
            return game.choice()
        if hasty and abs(y).max() < finer and (game.arc == given).all():
            return choice
        x += np.array([int(correction) for correction in y.tolist()], object)


class _Corrections:
    """The game of the corrections. Each player takes its `arc`, and `in_doubt` says that another may be as good."""

    def __init__(self, arena: Arena, choice: Array) -> None:
        self.arena, self.rounds, self.in_doubt = arena, 0, True
        self.players, self.options = (
            np.flatnonzero(is_player(arena.kind)),
            np.flatnonzero(is_player(arena.kind[arena.tail])),
        )
        self.chance = np.flatnonzero(arena.kind[arena.tail] == RANDOM)
        self.arc = np.zeros(len(arena), np.int64)
        taken = self.options[arena.head[self.options] == choice[arena.tail[self.options]]]
        self.arc[arena.tail[taken]] = taken
        self._factors = None

    def choice(self) -> Array:
        return np.where(is_player(self.arena.kind), self.arena.head[self.arc], -1).astype(np.int32)

    def solve(self, lack: Array, rise: Array) -> Array | None:
        """Strategy iteration, where a random node earns its `lack`, and a player the `rise` of the arc taken."""
        arena, options = self.arena, self.options
        tail, head = arena.tail[options], arena.head[options]
        maximising = arena.kind[tail] == MAX
        while self.rounds < _MOST_ROUNDS:
            self.rounds += 1
            reward = np.where(is_player(arena.kind), rise[self.arc], lack)
            if (solved := self._evaluate(reward)) is None:
                return None
            y, error = solved
            gain = (rise[options] + y[head] - y[tail]) * np.where(maximising, 1, -1)
            switching = (gain > error) & ~maximising
            if not switching.any() and not (switching := gain > error).any():
                self.in_doubt = bool(((gain >= -error) & (head != arena.head[self.arc[tail]])).any())
                return y
            best_last = np.flatnonzero(switching)[np.argsort(gain[switching])]
            self.arc[tail[best_last]], self._factors = options[best_last], None
        return None

    def _evaluate(self, reward: Array) -> tuple[Array, float] | None:
        """The expected sum of the rewards, and an error that it is well within."""
        try:
            from scipy import sparse  # It takes longer to import than most games take to solve.
            from scipy.sparse.linalg import splu
        except ImportError:  # In a browser the exact stage does the work.
            return None

        arena, size = self.arena, len(self.arena)
        arcs = np.append(self.chance, self.arc[self.players])
        tail, head = arena.tail[arcs], arena.head[arcs]
        p = np.append(arena.probability[self.chance], np.ones(len(self.players)))
        try:
            self._factors = lu = self._factors or splu(
                (_DIAGONAL * sparse.eye_array(size) - sparse.coo_array((p, (tail, head)), (size, size))).tocsc()
            )
        except RuntimeError:  # Singular in floats.
            return None
        with np.errstate(all="ignore"):
            y = lu.solve(reward)
            y[arena.kind == SINK] = 0
            change = lu.solve(reward + np.bincount(tail, p * (y[head] - y[tail]), size))
            change[arena.kind == SINK] = 0
            error, largest = 16 * abs(change).max(), abs(y).max()
        return (y + change, max(error, 1e-13 * largest, _NOISE)) if error <= largest / 16 < np.inf else None
