"""What an edit has done to the solution."""

from __future__ import annotations

import numpy as np

from ssg_core.games.arena import MAX, SINK, is_player
from ssg_core.games.values import Values
from ssg_core.solving.solution import Solution

from ..pictures.names import Names
from ..pictures.words import apart, counted, number

__all__ = ["change_sentence", "changed_moves", "exact_values", "moves_text"]


def exact_values(solution: Solution) -> Values:
    assert isinstance(solution.numbers, Values)
    return solution.numbers


def changed_moves(old: Solution, new: Solution) -> dict[int, tuple[int, int]]:
    """The player nodes whose move in `old` is worse than their best in `new`, each with the old move and the new."""
    rank, players = exact_values(new).rank, np.flatnonzero(is_player(new.game.arena.kind))
    changed = players[rank[old.choice[players]] != rank[players]].tolist()
    return {node: (int(old.choice[node]), int(new.choice[node])) for node in changed}


def moves_text(names: Names, moves: dict[int, tuple[int, int]]) -> str:
    if not moves:
        return "no optimal move changes"
    node, (old, new) = next(iter(moves.items()))
    player = "MAX" if names.game.arena.kind[node] == MAX else "MIN"
    more = f" ({counted(len(moves) - 1, 'more move changes', 'more moves change')})" if len(moves) > 1 else ""
    return f"{player} now goes from {names(node)} to {names(new)} instead of {names(old)}{more}"


def change_sentence(names: Names, old: Solution, new: Solution) -> str:
    """It is about the start. If that keeps its value, it also names the node that changes most."""
    before, after, start = exact_values(old), exact_values(new), new.game.start_node

    def shift(node: int) -> str:
        was, now = apart(before[node], after[node])
        return f"{names(node)} {'rises' if after[node] > before[node] else 'falls'} from {was} to {now}"

    if before[start] != after[start]:
        values = shift(start)
    else:
        inner = np.flatnonzero(new.game.arena.kind != SINK).tolist()
        most = max(inner, key=lambda node: abs(after[node] - before[node]), default=start)
        values = f"{names(start)} stays at {number(after[start])}"
        values += f", {shift(most)}" if before[most] != after[most] else ""
    return f"{values}, and {moves_text(names, changed_moves(old, new))}."
