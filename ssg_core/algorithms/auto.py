"""The default solver: guess the strategies by whatever suits the game's shape, then prove them exactly."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.errors import Declined
from ..games.arena import RANDOM, SINK, Array
from ..games.game import Game
from ..solving import certificate
from ..solving.attractor import is_stopping
from ..solving.chain import first_choice
from ..solving.floats import Estimate, estimate
from ..solving.graph_analysis import GraphAnalysis, analyse_graph
from ..solving.improvement import best_reply, optimal_choice
from ..solving.near_ties import decide, near_ties
from ..solving.solution import Solution
from .base import Run
from .hoffman_karp import StrategyStep, hoffman_karp_steps
from .pivot import Pivot
from .start import Start

__all__ = ["Auto", "float_estimate", "in_floats", "solve_in_floats"]

_SMALL = 40
_FEW_RANDOM = 6


class Guess(NamedTuple):
    """Strategies to start from, how they were found, and the floats that found them, if floats did."""

    choice: Array
    method: str
    estimate: Estimate | None = None


class Auto(Run[StrategyStep]):
    """Its steps are the exact rounds. There is one, unless the game is small or floats missed a difference."""

    name = "auto"
    title = "Auto (the fastest)"

    @cached_property
    def analysis(self) -> GraphAnalysis:
        return analyse_graph(self.game.arena)

    @cached_property
    def guess(self) -> Guess:
        game = self.game
        if len(game) <= _SMALL:
            return Guess(first_choice(game.arena), "exact strategy iteration, as the game is small")
        if self.analysis.nodes.all():
            return Guess(self.analysis.choice, "graph analysis, which settles every node")
        if game.count(RANDOM) + game.count(SINK) <= _FEW_RANDOM and _has_floor(game):
            return Guess(Pivot(game, Start()).solve().choice, "the pivot algorithm, as the game has few random nodes")
        found = estimate(self.analysis)
        return Guess(found.choice, f"{_float_method(found)}, then one exact linear system", found)

    def steps(self, since: StrategyStep | None = None) -> Iterator[StrategyStep]:
        reply = since.reply if since else best_reply(self.game.arena, self.guess.choice)
        yield from hoffman_karp_steps(self.game, reply, since.number if since else 0)

    def solution(self, last: StrategyStep) -> Solution:
        return self._proven(last, further=len(self.game) > _SMALL and (last.number > 0 or last.systems > 1))

    def solve(self) -> Solution:
        """The same values as the steps reach, without solving the whole game anew in each round."""
        if len(self.game) <= _SMALL:
            return super().solve()
        rest, choice = self.analysis.rest, self.guess.choice
        # Floats are nearly always right where they see a difference. If they were not, every arc is in doubt.
        for doubtful in (near_ties(rest, self.guess.estimate), np.ones(len(rest.head), np.bool_)):
            values, choice = decide(rest, choice, doubtful)
            if certificate.check(self.game, values.table, values.index, choice):
                method = self._method(further=bool((choice != self.guess.choice).any()))
                return Solution(self.game, self.name, values, choice, certified=True, method=method)
        # What is left is to prefer endless play, which no single switch reveals.
        steps = hoffman_karp_steps(self.game, best_reply(self.game.arena, choice))
        return self._proven(deque(steps, maxlen=1)[0], further=True)

    def _proven(self, last: StrategyStep, further: bool) -> Solution:
        choice = optimal_choice(self.game.arena, last.reply.values, last.reply.choice)
        return Solution.proven(self.game, self.name, last.reply.values, choice, self._method(further))

    def _method(self, further: bool) -> str:
        return self.guess.method + ", and exact rounds for what floats could not tell" * further


def float_estimate(game: Game) -> Solution | None:
    """`auto` without its exact stage, or None if floats cannot do without it."""
    if _has_floor(game) and (found := estimate(analyse_graph(game.arena))).reliable:
        return Solution(game, Auto.name, found.values, found.choice, method=_float_method(found))
    return None


def solve_in_floats(game: Game) -> Solution:
    return float_estimate(game) or in_floats(Auto(game, Start()).solve())


def in_floats(solution: Solution) -> Solution:
    """An exact result, rounded. What was certified is no longer what is shown."""
    numbers = solution.numbers if isinstance(solution.numbers, np.ndarray) else solution.numbers.floats()
    if not np.isfinite(numbers).all():
        raise Declined("a value of this game is too large for a float. Solve it exactly instead.")
    about = solution.lower_bound, solution.method, solution.note
    return Solution(solution.game, solution.algorithm, numbers, solution.choice, False, *about)


def _has_floor(game: Game) -> bool:
    return game.arena.sink_range[0] == 0 or is_stopping(game.arena)


def _float_method(found: Estimate) -> str:
    if found.acyclic:
        return "backward induction in floats, as graph analysis leaves no cycle"
    return "strategy iteration in floats, component by component"
