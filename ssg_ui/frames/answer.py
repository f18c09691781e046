"""The last word of a run: the answer on the user's own game."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass
from typing import Any

from ssg_core.games.arena import KINDS, is_player
from ssg_core.games.game import Game
from ssg_core.games.values import Values
from ssg_core.reductions.answer import Answer as ProblemAnswer
from ssg_core.reductions.answer import answer_of
from ssg_core.reductions.problem import problem_of
from ssg_core.solving.solution import Solution, answer_sentence

from ..pictures.names import LinkedNames, Names
from ..pictures.states import answer_text
from ..pictures.words import counted, number, printable, rounded
from .bounds import bounds_sentence
from .frame import Framer, Table
from .pivot import beside_bland

__all__ = ["Answer", "answer", "answer_row", "listed_nodes", "question_of", "verdict"]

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


def question_of(game: Game, names: Names) -> str:
    """What a run is to find out, in a few words."""
    start, problem = names(game.start_node), problem_of(game)
    if not problem:
        return f"What can MAX be sure of from {start}?"
    return printable(problem.query.property, 50) if problem.query else f"{problem.question} from {start}?"


def verdict(solution: Solution) -> str:
    if solution.certified:
        proven = "answers and actions" if solution.answer else "values and strategies"
        return f"Certified: the exact check proves these {proven}. {solution.note}".strip()
    return f"Not certified. {solution.note}" if solution.note else "In floats, and not certified."


def answer_row(solution: Solution, names: Names, node: int, room: int = 40) -> list[str]:
    """The node, its type, its value as a fraction (if that fits) and as a decimal, and its move."""
    name = names.as_written(node)
    if (found := answer_of(solution)) and node < len(found.values):
        return [name, *_state_row(found, node, room)]
    kind, move = solution.game.arena.kind[node], ""
    if is_player(kind):
        action = printable(solution.action(node), 30)
        move = f"→ {names(int(solution.choice[node]))}{f' [{action}]' if action else ''}"
    if not isinstance(solution.numbers, Values):
        return [name, KINDS[kind], "", f"≈{solution.numbers[node]:.12g}", move]
    value = solution.numbers[node]
    exact = str(value) if value.height_bits() < 4 * room else "…" * (room + 1)
    return [name, KINDS[kind], exact if len(exact) <= room else "(long)", rounded(value, 6), move]


def _state_row(found: ProblemAnswer, state: int, room: int) -> list[str]:
    value, action = found.value(state), printable(found.action(state), 30)
    player = found.problem.players[found.problem.played.owner[state]] if action else ""
    if isinstance(value, str):
        texts = [value, ""]
    elif isinstance(value, float):
        texts = ["∞" if math.isinf(value) else "", answer_text(value, digits=12)]
    else:
        fits = value.height_bits() < 4 * room and len(str(value)) <= room
        texts = [str(value) if fits else "(long)", rounded(value, 6)]
    return [player, *texts, action]


def listed_nodes(solution: Solution) -> tuple[int, list[str]]:
    """How many nodes a table of the solution has, and its header. Of a problem it has the user's states alone."""
    if found := answer_of(solution):
        return len(found.problem.model.own_names), ["state", "player", "answer", "decimal", "action"]
    return len(solution.game), ["node", "type", "at least" if solution.lower_bound else "value", "decimal", "strategy"]


def answer(framer: Framer[Any, Any], solution: Solution, steps: int) -> Answer:
    game = solution.game
    names = LinkedNames(game)
    size, header = listed_nodes(solution)
    nodes = list(dict.fromkeys([game.start_node, *range(min(size, _MOST_ROWS))]))
    note = f"{len(nodes)} of {size:,} {header[0]}s. The download has them all." if len(nodes) < size else ""
    rows = [[names.linked(node, names.as_written(node)), *answer_row(solution, names, node)[1:]] for node in nodes]
    if not any(row[3] for row in rows):  # A winner has no decimal.
        header, *rows = (row[:3] + row[4:] for row in (header, *rows))
    table = Table(header, rows, [game.ids[v] for v in nodes], note=note)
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
