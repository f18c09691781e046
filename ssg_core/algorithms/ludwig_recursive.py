"""Algorithm 3, the recursive form of Ludwig's algorithm with Bland's rule, and Ludwig's original.

They differ in one line: the node that a call fixes is the last free one of Θ, or a fresh random one.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from ..base.chance import Chance
from ..games.game import Game
from ..solving.improvement import best_reply
from .calls import Call, Calls
from .ludwig import Ludwig, SwitchStep, switchable
from .start import Start

__all__ = ["OriginalLudwig", "RecursiveLudwig", "RecursiveSwitchStep"]


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class RecursiveSwitchStep(SwitchStep):
    """`drawn` counts the random bits that the calls of earlier steps used."""

    calls: Calls[int]
    drawn: int

    def to_dict(self) -> dict[str, Any]:
        calls = self.calls.to_dict(self.game.ids.__getitem__)
        return {**super().to_dict(), "calls": calls, "random_bits": self.bits}


class RecursiveLudwig(Ludwig):
    """Each call fixes the last free node of Θ. It makes the switches of `Ludwig`."""

    name = "ludwig-recursive"
    title = "Ludwig, recursive (Algorithm 3)"

    def __init__(self, game: Game, start: Start) -> None:
        super().__init__(game, start)
        self.seed = start.seed

    def take(self, free: list[int], chance: Chance) -> int:
        """Take the node for the next call to fix out of `free`, which follows Θ."""
        return free.pop()

    def steps(self, since: SwitchStep | None = None) -> Iterator[SwitchStep]:
        """The nodes on the stack, with those of F, are the ones that the current call may not switch."""
        game = self.played
        if isinstance(since, RecursiveSwitchStep):
            reply, stack, drawn = since.reply, list(since.calls.stack[: since.calls.kept]), since.drawn
        else:
            reply, stack, drawn = best_reply(game.arena, self.choice), [], 0
        chance = Chance(self.seed, "calls", drawn)
        for number in count(since.number if since else 0):
            kept, drawn = len(stack), chance.used
            held = self.fixed | {call.fixed for call in stack}
            free = [node for node in self.theta if node not in held]
            while free:
                stack.append(Call(self.take(free, chance), number))
            gains = switchable(game, reply, self.theta)
            calls = Calls.unwind(stack, kept, gains.__contains__)
            moved = [] if calls.failed is None else [stack[calls.failed].fixed]
            step = RecursiveSwitchStep(
                number=number,
                game=game,
                reply=reply,
                gains=gains,
                moved=moved,
                calls=calls,
                drawn=drawn,
                systems=reply.systems,
                bits=chance.used - drawn,
            )
            yield step
            if step.last:
                return
            reply, stack = best_reply(game.arena, step.next_choice()), calls.second_call(moved[0], number + 1)


class OriginalLudwig(RecursiveLudwig):
    """Each call fixes a node drawn afresh, so it has no Θ."""

    name = "ludwig-original"
    title = "Ludwig's original"
    start_keys = ("strategy", "fixed", "seed")

    def __init__(self, game: Game, start: Start) -> None:
        super().__init__(game, start)
        self.theta, self.bits = sorted(self.theta), 0  # It has no Θ, only a list of the MAX nodes.

    def take(self, free: list[int], chance: Chance) -> int:
        return free.pop(chance.below(len(free)))

    def start(self) -> dict[str, Any]:
        return {key: given for key, given in super().start().items() if key != "theta"} | {"seed": self.seed}
