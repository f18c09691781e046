"""`ssg solve`."""

from __future__ import annotations

import json
import math
import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from ssg_core.algorithms import algorithm_named
from ssg_core.algorithms.auto import Auto, in_floats, solve_in_floats
from ssg_core.base.errors import GameError, quoted
from ssg_core.formats import NeedsChoice, ReadOptions
from ssg_core.games.records import text_of
from ssg_core.reductions.answer import Answer
from ssg_core.solving.solution import Solution, answer_sentence

from ..pictures.words import printable
from .options import Commands, add_command
from .output import Progress, warn
from .reading import about, question_of, read_asking
from .report import print_answers, print_solution
from .running import add_run, begin_run

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(commands, "solve", solve, "Print the values and optimal strategies of a game.")
    add_run(command, "auto")
    command.add_argument("more", type=Path, nargs="*", metavar="PROPS", help="PRISM: a file of properties, as --props")
    command.add_argument("--float", action="store_true", help="skip the exact stage; the result is not certified")
    output = command.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print one JSON document")
    output.add_argument("--quiet", action="store_true", help="print only the answer, or the value of the start")


def solve(arguments: Namespace) -> None:
    algorithm_named(arguments.algorithm)  # A typing error must not wait for a model to be built.
    question = question_of(arguments)
    try:
        solution = _solution(arguments, question)
    except NeedsChoice as choice:
        if len(choice.properties) < 2 or question.property or question.target:
            raise
        return _answer_each(arguments, question, choice.properties)
    if arguments.quiet:
        return print(_bare_answer(solution))
    if arguments.json:
        return print(json.dumps(solution.to_dict(), indent=1))
    if isinstance(solution.answer, Answer):
        return print_answers(solution, solution.answer)
    answer, leads = printable(answer_sentence(solution)), sys.stdout.isatty()
    if answer and leads:
        print(answer, end="\n\n")
    print_solution(solution)
    if answer and not leads:
        print(f"Answer: {answer}")


def _solution(arguments: Namespace, question: ReadOptions) -> Solution:
    run = begin_run(arguments, read_asking(arguments.file, arguments, question))
    with about(arguments.file), Progress() as progress:
        if isinstance(run, Auto):
            solution = solve_in_floats(run.game) if arguments.float else run.solve()
        else:
            for step in run.steps():
                progress.show(f"step {step.number:,}")
            solution = in_floats(run.solution(step)) if arguments.float else run.solution(step)
    if solution.note:
        warn(solution.note)
    return solution


def _bare_answer(solution: Solution) -> str:
    """As the JSON spells it: a fraction, a float, true, false, or null if the run cannot tell."""
    game, result = solution.game, solution.result
    if result is None and not (game.query and game.start):
        if not game.start:
            warn(f"the game names no start, so this is the value of its first node, {quoted(game.ids[0])}.")
        return str(solution.numbers[game.start_node])
    if result == math.inf:
        return "inf"
    return text_of(result) if isinstance(result, Fraction | str) else json.dumps(result)


def _answer_each(arguments: Namespace, question: ReadOptions, properties: Sequence[str]) -> None:
    """A refused property keeps its place in the list, and stops the command only if all are refused."""
    answers: list[dict[str, Any]] = []
    refusals: list[str] = []
    for number, text in enumerate(properties, 1):
        try:
            solution = _solution(arguments, replace(question, property=str(number)))
        except GameError as error:
            refusals.append(str(error))
            answers.append({"property": text, "result": None, "error": str(error)})
            if arguments.quiet:
                print("null")
            continue
        if arguments.json:
            answers.append(solution.to_dict())
        elif arguments.quiet:
            print(_bare_answer(solution), flush=True)
        else:
            print(f"{number}. {printable(answer_sentence(solution))} This is {solution.status}.", flush=True)
    if len(refusals) == len(properties):
        raise GameError(*dict.fromkeys(refusals))
    for refusal in dict.fromkeys(refusals):
        warn(refusal)
    if arguments.json:
        print(json.dumps(answers, indent=1))
