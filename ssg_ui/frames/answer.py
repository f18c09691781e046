"""The last word of a run: the answer on the user's own game."""

from __future__ import annotations

import json
from typing import Any

from ssg_core.games.arena import KINDS, MIN
from ssg_core.games.values import Values
from ssg_core.solving.solution import Solution

from ..pictures.words import Names, counted, printable, rounded
from .frame import Framer, Table

__all__ = ["answer", "answer_row", "verdict"]

_MOST_ROWS, _LARGEST_DOWNLOAD = 300, 20_000


def verdict(solution: Solution) -> str:
    if solution.certified:
        return "Certified: the exact check proves these values and strategies."
    return f"Not certified. {solution.note}" if solution.note else "In floats, and not certified."


def answer_row(solution: Solution, names: Names, node: int, room: int = 40) -> list[str]:
    """The node, its type, its value as a fraction (if that fits) and as a decimal, and its move."""
    kind, move = solution.game.arena.kind[node], ""
    if kind <= MIN:
        action = printable(solution.action(node), 30)
        move = f"→ {names(int(solution.choice[node]))}{f' [{action}]' if action else ''}"
    if not isinstance(solution.numbers, Values):
        return [names(node), KINDS[kind], "", f"≈{solution.numbers[node]:.12g}", move]
    value = solution.numbers[node]
    exact = str(value) if value.height_bits() < 4 * room else "…" * (room + 1)
    return [names(node), KINDS[kind], exact if len(exact) <= room else "(long)", rounded(value, 6), move]


def answer(framer: Framer[Any, Any], solution: Solution, steps: int) -> dict[str, Any]:
    game, names = solution.game, Names(solution.game)
    nodes = list(dict.fromkeys([game.start_node, *range(min(len(game), _MOST_ROWS))]))
    note = f"{len(nodes)} of {len(game):,} nodes. The download has them all." * (len(nodes) < len(game))
    rows = [answer_row(solution, names, node) for node in nodes]
    table = Table(
        ["node", "type", "at least" if solution.lower_bound else "value", "decimal", "strategy"],
        rows,
        [game.ids[v] for v in nodes],
        note=note,
    )
    taken = counted(steps, framer.move, "switches" if framer.move == "switch" else "")
    return {
        "certified": solution.certified,
        "verdict": verdict(solution),
        "steps": f"The run took {taken}. {framer.bounds()}".strip(),
        "table": vars(table),
        "file": json.dumps(solution.to_dict(), indent=1) if len(game) <= _LARGEST_DOWNLOAD else None,
    }
