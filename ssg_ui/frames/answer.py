"""The last word of a run: the answer on the user's own game."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

from ssg_core.games.arena import KINDS, is_player
from ssg_core.games.values import Values
from ssg_core.solving.solution import Solution, answer_sentence

from ..pictures.names import LinkedNames, Names
from ..pictures.words import counted, number, printable, rounded
from .bounds import bounds_sentence
from .frame import Framer, Table
from .pivot import beside_bland

__all__ = ["Answer", "answer", "answer_row", "verdict"]

_MOST_ROWS, _LARGEST_DOWNLOAD = 300, 20_000


@dataclass
class Answer:
    """The `headline` answers the game's question. `file` is the solution to download, unless that is too large."""

    certified: bool
    headline: str
    verdict: str
    steps: str
    table: Table
    file: str | None


def verdict(solution: Solution) -> str:
    if solution.certified:
        return "Certified: the exact check proves these values and strategies."
    return f"Not certified. {solution.note}" if solution.note else "In floats, and not certified."


def answer_row(solution: Solution, names: Names, node: int, room: int = 40) -> list[str]:
    """The node, its type, its value as a fraction (if that fits) and as a decimal, and its move."""
    name = names.as_written(node)
    kind, move = solution.game.arena.kind[node], ""
    if is_player(kind):
        action = printable(solution.action(node), 30)
        move = f"→ {names(int(solution.choice[node]))}{f' [{action}]' if action else ''}"
    if not isinstance(solution.numbers, Values):
        return [name, KINDS[kind], "", f"≈{solution.numbers[node]:.12g}", move]
    value = solution.numbers[node]
    exact = str(value) if value.height_bits() < 4 * room else "…" * (room + 1)
    return [name, KINDS[kind], exact if len(exact) <= room else "(long)", rounded(value, 6), move]


def answer(framer: Framer[Any, Any], solution: Solution, steps: int) -> Answer:
    game = solution.game
    names = LinkedNames(game)
    nodes = list(dict.fromkeys([game.start_node, *range(min(len(game), _MOST_ROWS))]))
    note = f"{len(nodes)} of {len(game):,} nodes. The download has them all." if len(nodes) < len(game) else ""
    rows = [[names.linked(node, names.as_written(node)), *answer_row(solution, names, node)[1:]] for node in nodes]
    table = Table(
        ["node", "type", "at least" if solution.lower_bound else "value", "decimal", "strategy"],
        rows,
        [game.ids[v] for v in nodes],
        note=note,
    )
    taken = counted(steps, framer.move, "switches" if framer.move == "switch" else "")
    return Answer(
        solution.certified,
        _headline(solution, names),
        verdict(solution),
        " ".join(filter(None, [f"The run took {taken}.", beside_bland(framer.run), bounds_sentence(framer.run)])),
        table,
        json.dumps(solution.to_dict(), indent=1) if len(game) <= _LARGEST_DOWNLOAD else None,
    )


def _headline(solution: Solution, names: Names) -> str:
    if not solution.certified or not isinstance(solution.numbers, Values):
        return ""
    start = solution.game.start_node
    worth = f"Solved: from {names(start)}, MAX can be sure of {number(solution.numbers[start])} on average."
    return printable(answer_sentence(solution), 240) or worth
