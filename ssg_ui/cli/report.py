"""A solution, printed for a reader."""

from __future__ import annotations

import ssg_core as ssg
from ssg_core.games.arena import KINDS, MIN
from ssg_core.games.values import Values

from ..pictures.words import printable, rounded
from .output import print_table

__all__ = ["print_solution"]


def print_solution(solution: ssg.Solution) -> None:
    game, numbers = solution.game, solution.numbers
    if isinstance(numbers, Values):
        texts = [(str(value), rounded(value, 6)) for value in numbers.table]
        values = [texts[entry] for entry in numbers.index.tolist()]
    else:
        values = [(repr(value), "") for value in numbers.tolist()]
    rows = [["node", "type", "move", "action", "decimal", "at least" if solution.lower_bound else "value", "label"]]
    for node, (name, kind) in enumerate(zip(game.ids, game.arena.kind.tolist(), strict=True)):
        move, action = (game.ids[solution.choice[node]], solution.action(node)) if kind <= MIN else ("", "")
        rows.append([name, KINDS[kind], move, action, *values[node][::-1], game.labels.get(node, "")])
    print_table(rows)
    print(f"\nAlgorithm: {solution.algorithm}{f' ({solution.method})' if solution.method else ''}")
    print(f"Result: {solution.status}")
    if game.start:
        value, short = values[game.start_node]
        worth = "at least " * solution.lower_bound + (value if len(value) < 60 else short)
        print(f"Start: {printable(game.start)} is worth {worth}")
