"""Who moves in each state of a game in the PRISM language. Storm's own rule refuses games that PRISM-games takes."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from ...base.errors import Fault, GameError, did_you_mean, listed, quoted
from ...games.arena import Array
from .model import Finding, distinct_rows

__all__ = ["BLOCK", "Origin", "Players"]

BLOCK = re.compile(r"(?s)\bplayer\s+(?!endplayer\b)(\w+)((?:(?!\bplayer\s+\w+\s+[\w\[])[\w\s,\[\]])*?)\bendplayer\b")
_STATE = "\0"


class Origin(NamedTuple):
    """A choice's action, and the modules whose commands it runs. A deadlock's loop has neither."""

    action: str
    modules: Sequence[str]


class _Mover(NamedTuple):
    """The player of a state, and what is wrong there. `_STATE` stands for the state in the `remark`."""

    player: int
    remark: str = ""
    is_fault: bool = False


class Players:
    """The player of each module and each [action], of those that are `known`."""

    def __init__(self, blocks: Sequence[re.Match[str]], known: Collection[str]) -> None:
        self.names = [block[1] for block in blocks]
        self.owners: dict[str, int] = {}
        self.warnings: list[str] = []
        for player, block in enumerate(blocks):
            line = "line " + str(block.string.count("\n", 0, block.start()) + 1)
            if self.names.index(block[1]) != player:
                raise GameError(Fault(f"there are two players called {quoted(block[1])}. Rename one.", line))
            for item in re.findall(r"\[\w*\]|\w+", re.sub(r"(?<=\[)\s+|\s+(?=\])", "", block[2])):
                if self.owners.setdefault(item, player) != player:
                    raise GameError(Fault(f"{quoted(item)} belongs to two players. Keep it with one.", line))
                if item not in known:
                    cause = f"{quoted(block[1])} lists {quoted(item)}, which the model does not have."
                    if item[0] != "[":
                        raise GameError(Fault(cause + did_you_mean(item, known), line))
                    self.warnings = self.warnings or [f"{line}: {cause}{did_you_mean(item, known)}"]

    def of_states(
        self, first_choice: Array, origin: Array, origins: Sequence[Origin], where: Callable[[int], str]
    ) -> tuple[Array, list[Finding]]:
        """Each state's player, and the states in which that is unclear or assumed."""
        rows, which = distinct_rows(first_choice, origin)
        movers = [self._mover([origins[number] for number in row]) for row in rows]

        def describe(states: Array) -> Fault:
            return Fault(movers[which[states[0]]].remark.replace(_STATE, where(states[0])))

        def finding(is_fault: bool) -> Finding:
            marked = np.array([bool(mover.remark) and mover.is_fault == is_fault for mover in movers])
            return Finding(np.flatnonzero(marked[which]), describe, is_fault)

        return np.array([mover.player for mover in movers], np.int32)[which], [finding(True), finding(False)]

    def _mover(self, origins: Sequence[Origin]) -> _Mover:
        """As in PRISM-games, a choice of no player goes to the one who moves in its state."""
        items = [f"[{action}]" if action else modules[0] for action, modules in origins if modules]
        movers = {self.owners[item]: item for item in items if item in self.owners}
        unowned = [item for item in items if item not in self.owners]
        if len(movers) > 1:
            both = " and ".join(f"{quoted(self.names[player])} ({item})" for player, item in movers.items())
            return _Mover(0, f"{both} have moves in {_STATE}. In a turn-based game one player moves at a time.", True)
        if not unowned or len(items) == 1:
            return _Mover(next(iter(movers), 0))
        movers = movers or {self.owners[m]: m for _, modules in origins for m in modules if m in self.owners}
        cause = f"no player owns {listed(dict.fromkeys(unowned))}"
        if len(movers) != 1:
            return _Mover(0, f"{cause}, so nobody chooses in {_STATE}. Add it to a player's list.", True)
        [player] = movers
        return _Mover(player, f"{cause}, so it goes to {quoted(self.names[player])}, who moves in {_STATE}.")
