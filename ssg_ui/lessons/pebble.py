"""One play of a solved game, in which the user moves for one player."""

from __future__ import annotations

from flint import fmpq

from ssg_core.base.chance import Chance
from ssg_core.games.arena import MAX, RANDOM, SINK
from ssg_core.games.values import Values
from ssg_core.solving.plays import toss
from ssg_core.solving.solution import Solution

from ..pictures.names import Names
from ..pictures.words import apart, number

__all__ = ["Pebble"]

_LONGEST = 200


class Pebble:
    """Chance and the optimal opponent move at once, so the pebble rests only where the user must choose.

    The log tells the values only `with_values`.
    """

    def __init__(self, solution: Solution, side: int, start: int, seed: int, with_values: bool = True) -> None:
        assert isinstance(solution.numbers, Values)
        self.solution, self.values, self.arena = solution, solution.numbers, solution.game.arena
        self.side, self.start, self.at = side, start, start
        self.names, self.chance = Names(solution.game), Chance(seed, "play")
        self.log: list[str] = []
        self.cost, self.with_values = fmpq(0), with_values
        self._let_others_move()

    @property
    def over(self) -> bool:
        return self.arena.kind[self.at] == SINK or len(self.log) >= _LONGEST

    def options(self) -> list[int]:
        return [] if self.over else self.arena.successors(self.at)

    def move(self, to: int) -> None:
        if to not in self.options():
            return
        best, got = apart(self.values[self.at], self.values[to])
        cost = abs(self.values[self.at] - self.values[to])
        verdict = (
            f"That cost you {number(cost)}: the value goes from {best} to {got}."
            if cost
            else f"That keeps the value {best}."
        )
        self.cost += cost
        self._go(to, f"You move from {self.names(self.at)} to {self.names(to)}", f". {verdict}")
        self._let_others_move()

    def outcome(self) -> str:
        if self.arena.kind[self.at] != SINK:
            end = f"The play is cut off after {_LONGEST} moves. An endless play pays MAX 0."
        else:
            end = f"The play ends at {self.names(self.at)}, and MAX is paid {number(self.values[self.at])}."
        if not self.with_values:
            return end
        return (
            f"{end} The start was worth {number(self.values[self.start])}, and your moves cost you {number(self.cost)}."
        )

    def _go(self, to: int, text: str, of_values: str) -> None:
        self.at = to
        self.log.append(text + (of_values if self.with_values else "."))

    def _let_others_move(self) -> None:
        while not self.over and (kind := self.arena.kind[self.at]) != self.side:
            to = toss(self.arena, self.at, self.chance) if kind == RANDOM else int(self.solution.choice[self.at])
            who = "Chance" if kind == RANDOM else "MAX" if kind == MAX else "MIN"
            self._go(
                to, f"{who} moves from {self.names(self.at)} to {self.names(to)}", f", worth {number(self.values[to])}."
            )
