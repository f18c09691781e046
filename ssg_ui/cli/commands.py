"""The commands that work on one game."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import ssg_core as ssg
from ssg_core.algorithms import Run, algorithm_named, begin
from ssg_core.algorithms.auto import Auto, in_floats, solve_in_floats
from ssg_core.base.errors import GameError
from ssg_core.diff import compare
from ssg_core.formats import dumps, write_file
from ssg_core.formats.json_text import load_json
from ssg_core.games.arena import KINDS, MIN
from ssg_core.games.generators import FAMILIES
from ssg_core.games.values import Values

from ..pictures.words import plain, printable, rounded
from .output import Progress, print_table, read, warn

__all__ = ["convert", "diff", "export", "generate", "solve", "trace", "verify"]


@contextmanager
def _about(path: object) -> Iterator[None]:
    try:
        yield
    except GameError as error:
        raise error.within(str(path)) from None


def _begin(arguments: Namespace) -> Run[Any]:
    algorithm = algorithm_named(arguments.algorithm)
    game = read(arguments.file, arguments)
    start = load_json(arguments.start) if arguments.start else {}
    if isinstance(start, dict):
        start = start["start"] if isinstance(start.get("start"), dict) else start  # A trace has one.
        start |= {key: getattr(arguments, key) for key in ("samples", "budget") if getattr(arguments, key)}
    try:
        run = begin(game, algorithm.name, start, arguments.seed)
    except GameError as error:
        blamed = arguments.file if isinstance(error, ssg.Declined) else arguments.start or ""
        raise error.within(str(blamed)) from None
    if warning := run.warning(run.played):
        warn(f"{warning} Press Ctrl-C to stop.")
    return run


def solve(arguments: Namespace) -> None:
    run = _begin(arguments)
    with _about(arguments.file), Progress() as progress:
        if isinstance(run, Auto):
            solution = solve_in_floats(run.game) if arguments.float else run.solve()
        else:
            for step in run.steps():
                progress.show(f"step {step.number:,}")
            solution = in_floats(run.solution(step)) if arguments.float else run.solution(step)
    if arguments.json:
        print(json.dumps(solution.to_dict(), indent=1))
    else:
        _print_solution(solution)
    if solution.note:
        warn(solution.note)


def _print_solution(solution: ssg.Solution) -> None:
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


def trace(arguments: Namespace) -> None:
    run = _begin(arguments)
    if arguments.json:
        sys.stdout.writelines(ssg.Trace(run).json_pieces())
        return
    for change in run.changes:
        print(f"Note: {change}\n")
    for step in run.steps():
        print(f"Step {step.number}")
        fields = step.to_dict()
        by_node = {key: fields.pop(key) for key in list(fields) if isinstance(fields[key], dict) and key != "calls"}
        for key, field in fields.items():
            print(f"  {key.replace('_', ' ')}: {printable(plain(field)) or 'none'}")
        nodes = dict.fromkeys(name for column in by_node.values() for name in column)
        header = ["  node", *(key.replace("_", " ") for key in by_node)]
        print_table([header, *([f"  {name}", *(plain(c.get(name)) for c in by_node.values())] for name in nodes)])
        print()
    _print_solution(run.solution(step))


def verify(arguments: Namespace) -> int:
    game, claim = read(arguments.file, arguments), load_json(arguments.solution)
    with _about(arguments.solution):
        verdict = ssg.verify(game, claim)
    print(verdict.reason if verdict else f"The certificate fails: {verdict.reason}")
    return 0 if verdict else 1


def diff(arguments: Namespace) -> int:
    document = load_json(arguments.trace)
    with _about(arguments.trace):
        comparison = compare(document)
    if comparison.ignored:
        warn(f"these fields are unknown, and were not compared: {printable(', '.join(sorted(comparison.ignored)))}")
    if (found := comparison.difference) is None:
        print(f"No difference in {comparison.steps:,} step{'s' * (comparison.steps != 1)}.")
        return 0
    print(f"The traces differ at {printable(found.place)}.")
    for side, field in (("yours:", found.theirs), ("ours: ", found.ours)):
        print(f"  {side} {printable(plain(field)) or 'none'}")
    return 1


def convert(arguments: Namespace) -> None:
    ssg.save(read(arguments.file, arguments), arguments.out)


def export(arguments: Namespace) -> None:
    from .. import export as exports  # It brings in networkx, which no other command needs.
    from ..player.viewer import Position, Setup, Viewer

    run, name = _begin(arguments), arguments.out.name.lower()
    viewer = Viewer(Setup(run.game), run=run)
    if (last := viewer.timeline[arguments.step].number) < arguments.step:
        raise GameError(f"there is no step {arguments.step}: this run has the steps 0 to {last}.")
    viewer.go(Position(arguments.step, arguments.phase, arguments.fractions))
    with _about(arguments.out):
        text = exports.export(viewer, ".table.tex" if name.endswith(".table.tex") else arguments.out.suffix.lower())
    write_file(arguments.out, text.encode())


def generate(arguments: Namespace) -> None:
    options = {key: getattr(arguments, key) for key in FAMILIES[arguments.family].options}
    game = ssg.generate(arguments.family, seed=arguments.seed, **options)
    if arguments.out:
        ssg.save(game, arguments.out)
    else:
        print(dumps(game, ".json").decode(), end="")
