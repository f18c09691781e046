"""A solution, printed for a reader: whole into a pipe or a file, and in brief on a terminal."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import cache

from flint import fmpq

import ssg_core as ssg
from ssg_core.games.arena import KINDS, is_player
from ssg_core.games.values import Values
from ssg_core.reductions.answer import Answer

from ..pictures.words import printable, rounded
from .output import print_table

__all__ = ["print_answers", "print_solution"]

# A longer table is cut to so few rows that the answer stays on the screen.
_MOST_ROWS, _FIRST_ROWS = 60, 12
_LONGEST_FRACTION, _FIRST_DIGITS = 40, 6


def print_solution(solution: ssg.Solution) -> None:
    if sys.stdout.isatty():
        return _print_briefly(solution)
    game, texts = solution.game, _texts(solution)
    print_table(_rows(solution, len(game), texts))
    print(f"\n{_algorithm(solution)}\nResult: {solution.status}")
    if game.start:
        value, short = texts(game.start_node)
        print(_start(solution, value if len(value) < 60 else short))


def print_answers(solution: ssg.Solution, answer: Answer) -> None:
    """For a problem: its own states and actions, and not the nodes of its game."""
    model, names, brief = answer.problem.played, answer.problem.model.own_names, sys.stdout.isatty()
    count = _FIRST_ROWS if brief and len(names) > _MOST_ROWS else len(names)
    print(f"{printable(answer.sentence())}\nResult: {solution.status}\n{_algorithm(solution)}\n")
    rows, cuts = [["state", "player", "action", "decimal", "answer", "label"]], []
    for state in range(count):
        value = answer.value(state)
        whole, short = str(value), rounded(value, 6) if isinstance(value, fmpq) else ""
        if brief and len(whole) > _LONGEST_FRACTION:
            whole, cuts = _shortened(whole), ["Long fractions are shortened."]
        player = answer.problem.players[model.owner[state]] if answer.action(state) else ""
        rows.append([names[state], player, answer.action(state), short, whole, model.labels.get(state, "")])
    print_table(rows)
    if count < len(names):
        cuts.insert(0, f"These are the first {count} of {len(names):,} states.")
    if cuts:
        print(f"\n{' '.join(cuts)}\nFor all of it, add --json, or end the command with > values.txt")


def _print_briefly(solution: ssg.Solution) -> None:
    game, texts = solution.game, _texts(solution)
    count = len(game) if len(game) <= _MOST_ROWS else _FIRST_ROWS
    if game.start:
        value, short = texts(game.start_node)
        both = f"{value} ({short})" if "/" in value else value
        print(_start(solution, both if len(value) <= _LONGEST_FRACTION else short))
    print(f"Result: {solution.status}\n{_algorithm(solution)}\n")
    print_table(_rows(solution, count, lambda node: (_shortened(texts(node)[0]), texts(node)[1])))
    cuts = [f"These are the first {count} of {len(game):,} nodes."] if count < len(game) else []
    if any(len(texts(node)[0]) > _LONGEST_FRACTION for node in range(count)):
        cuts.append("Long fractions are shortened.")
    if cuts:
        print(f"\n{' '.join(cuts)}\nFor all of it, add --json, or end the command with > values.txt")


def _texts(solution: ssg.Solution) -> Callable[[int], tuple[str, str]]:
    """A node's value in full, and rounded. Most nodes share their value with others."""
    numbers = solution.numbers
    if not isinstance(numbers, Values):
        return lambda node: (repr(float(numbers[node])), "")
    of_entry = cache(lambda entry: (str(numbers.table[entry]), rounded(numbers.table[entry], 6)))
    return lambda node: of_entry(int(numbers.index[node]))


def _shortened(fraction: str) -> str:
    if len(fraction) <= _LONGEST_FRACTION:
        return fraction
    parts = fraction.split("/")
    starts = (part[:_FIRST_DIGITS] + "…" * (len(part) > _FIRST_DIGITS) for part in parts)
    return f"{'/'.join(starts)} ({max(len(part.lstrip('-')) for part in parts):,} digits)"


def _rows(solution: ssg.Solution, count: int, texts: Callable[[int], tuple[str, str]]) -> list[list[str]]:
    game = solution.game
    rows = [["node", "type", "move", "action", "decimal", "at least" if solution.lower_bound else "value", "label"]]
    for node, kind in enumerate(game.arena.kind[:count].tolist()):
        move, action = (game.ids[solution.choice[node]], solution.action(node)) if is_player(kind) else ("", "")
        rows.append([game.ids[node], KINDS[kind], move, action, *texts(node)[::-1], game.labels.get(node, "")])
    return rows


def _algorithm(solution: ssg.Solution) -> str:
    return f"Algorithm: {solution.algorithm}{f' ({solution.method})' if solution.method else ''}"


def _start(solution: ssg.Solution, value: str) -> str:
    return f"Start: {printable(solution.game.start or '')} is worth {'at least ' * solution.lower_bound}{value}"
