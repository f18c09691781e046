"""The climb: change a candidate a little, and keep the change unless it loses more pivots than is allowed.

The allowance shrinks to nothing as the tries run out, as in annealing. How high a climb gets is
largely decided early, so several take turns, and from time to time the worse half is dropped. Every decision
is made on whole numbers, and none on time, so a seed gives one game on any machine.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from math import isqrt
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..algorithms.rules import RULES, Bland, Random, rule_named
from ..base.chance import Chance
from ..base.compiled import eagerly
from ..base.errors import GameError
from ..games.arena import Array
from ..games.game import Game
from ..games.generators import Option, checked
from ..orders.theta import PairOrder
from .candidate import Candidate
from .counting import RULE_CODES, running_totals

__all__ = ["OPTIONS", "SUMMARY", "Best", "Search"]

SUMMARY = "A game on which the pivot algorithm is slow, from the order in which the file lists the random nodes."
OPTIONS = {
    "random": Option("random nodes", 7, 2, 16),
    "tries": Option("changes to try", 120_000, 1, 10**8),
}

# A candidate meets a few Θ, which are replaced before the climb can learn them. A larger jury picks the best game.
_THETAS, _JURY = 48, 384
_TRIES_IN_A_ROUND, _TRIES_IN_A_TURN = 100, 1_000
_CLIMBERS = 8
# The pivots per thousand that a change may lose at first. Changing Θ shakes a climb already; a known one does not.
_LOSS, _LOSS_IF_KNOWN = 5, 40


class Best(NamedTuple):
    """The best candidate after `tries`. It was chosen for its `score`, which therefore flatters it."""

    tries: int
    score: float
    candidate: Candidate


@dataclass(frozen=True)
class Search:
    """A search against one `rule`. With `known_theta` it plays against the one Θ that a run draws from that seed."""

    random: int
    tries: int
    seed: int = 0
    known_theta: int | None = None
    rule: str = Bland.name

    @classmethod
    def of(cls, seed: int = 0, known_theta: int | None = None, rule: str = Bland.name, **options: int) -> Search:
        """A search whose options are checked, with defaults for the rest."""
        given = options if known_theta is None else options | {"known_theta": known_theta}
        chosen = checked(OPTIONS | {"known_theta": Option("the seed of Θ", 0, 0, 10**18)}, given)
        if known_theta is not None and rule_named(rule) is not Bland:
            raise GameError("only Bland's rule has a Θ that the search can know.")
        return cls(chosen["random"], chosen["tries"], seed, known_theta, rule_named(rule).name)

    @property
    def knows_the_run(self) -> bool:
        """Whether a game has just one run to count: Θ is known, or the rule draws nothing."""
        return self.known_theta is not None or not RULES[self.rule].is_random

    def climb(self) -> Iterator[Best]:
        """The best so far: at the start, from time to time, and at the end."""
        chance = Chance(self.seed, "hard")
        jury = self._thetas(chance, _JURY)
        climbers = [self._drawn(chance, jury) for _ in range(_CLIMBERS)]
        most, best = max(climbers, key=itemgetter(0))
        yield Best(0, most / len(jury), best)
        tries, halvings = range(self.tries), _CLIMBERS.bit_length()
        for first in tries[::_TRIES_IN_A_TURN]:
            if (left := _CLIMBERS >> (halvings * first // self.tries)) < len(climbers):
                climbers = sorted(climbers, key=itemgetter(0), reverse=True)[:left]
            (score, now), turn = climbers.pop(0), tries[first : first + _TRIES_IN_A_TURN]
            reached = now
            for at in range(0, len(turn), _TRIES_IN_A_ROUND):
                reached = self._round(reached, chance, turn[at : at + _TRIES_IN_A_ROUND]) or now
            totals = self._totals(reached, jury)
            climbers.append((int(totals[-1]), reached) if len(totals) else (score, now))
            most, best = max((most, best), climbers[-1], key=itemgetter(0))
            yield Best(turn.stop, most / len(jury), best)

    def game(self, best: Best) -> Game:
        """The best candidate as a game, named for this search."""
        name, against = f"hard-{self.random}-seed-{self.seed}", "the pivot algorithm"
        if self.known_theta is not None:
            name += f"-theta-{self.known_theta}"
        if self.rule != Bland.name:
            name, against = f"{name}-{self.rule}", f'the pivot rule "{self.rule}"'
        description = f"The hardest game for {against} that {best.tries:,} tries found."
        return replace(best.candidate.game(), name=name, description=description)

    def _drawn(self, chance: Chance, jury: Array) -> tuple[int, Candidate]:
        while not len(totals := self._totals(candidate := Candidate.drawn(chance, self.random), jury)):
            pass
        return int(totals[-1]), candidate

    def _round(self, now: Candidate, chance: Chance, tries: range) -> Candidate | None:
        """Some tries against the same few Θ. None if these lead `now` itself to values too close to count on."""
        thetas = self._thetas(chance, _THETAS)
        runs = np.arange(1, len(thetas) + 1)
        # In hundredths of a run: how far a candidate may lag after some of the Θ, and yet be tried on the rest.
        lag = np.array([isqrt(81 * run * (len(runs) - run) // len(runs)) for run in runs.tolist()])
        if not len(totals := self._totals(now, thetas)):
            return None
        most_loss = _LOSS_IF_KNOWN if self.knows_the_run else _LOSS
        for tried in tries:
            loss = chance.below(most_loss * (self.tries - tried) // self.tries + 1)
            needed = totals - totals[-1] * (loss * runs + 10 * lag) // (1_000 * len(runs))
            if len(theirs := self._totals(other := now.changed(chance), thetas, needed)):
                now, totals = other, theirs
        return now

    def _thetas(self, chance: Chance, count: int) -> Array:
        k, pairs = self.random, list(combinations(range(self.random), 2))
        if self.rule == Random.name:
            return np.array([[[1 + chance.bits(30)]] for _ in range(count)], np.int64)
        if self.knows_the_run:
            chance, count = Chance(self.known_theta or 0, "theta"), 1
        return np.array([PairOrder(k, chance.shuffled(pairs)).position for _ in range(count)], np.int64)

    def _totals(self, candidate: Candidate, thetas: Array, needed: Array | None = None) -> Array:
        needed = np.zeros(len(thetas), np.int64) if needed is None else needed
        with eagerly():  # Each call is too short to notice, but there are many thousands.
            return running_totals(*candidate, thetas, needed, RULE_CODES[self.rule])
