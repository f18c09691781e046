"""Problems that become a game, against what people solve them with: policy iteration, and Zielonka's algorithm."""

from __future__ import annotations

import gc
import random
import tempfile
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from math import log10
from pathlib import Path

import ssg_core as ssg

from . import policy_script
from .command import installed, python
from .measure import Row, corpus, duration, lead, race

__all__ = ["grids", "parity_games", "prism_rewards"]

_DISCOUNT = "0.95"
_WAYS = {"east": (1, 0), "north": (0, 1), "west": (-1, 0), "south": (0, -1)}
_PROPERTIES = [
    ("two_investors", "", '<<investor1>> R{"profit1"}max=? [ Fc "done1" ]', '<<investor1>> Pmax=? [ F "done1" & v>5 ]'),
    ("dice", "N=50", '<<P1>> Rmin=? [ F "done" ]', '<<P1>> Pmax=? [ F "p1win" ]'),
]


def grid_table(side: int) -> str:
    """A step costs 0.04 and slips to each side one time in ten. Of the squares 3% cost 1 to enter, and 0.5% pay 1."""
    draw, squares = random.Random(side), list(product(range(side), repeat=2))
    earns = dict(zip(squares, draw.choices(["-0.04", "-1", "1"], [965, 30, 5], k=len(squares)), strict=True))
    rows = ["state,action,next_state,probability,reward"]
    for (x, y), (action, (dx, dy)) in product(squares, _WAYS.items()):
        for p, to in (("0.8", (x + dx, y + dy)), ("0.1", (x - dy, y + dx)), ("0.1", (x + dy, y - dx))):
            to = to if to in earns else (x, y)
            rows.append(f"{x}_{y},{action},{to[0]}_{to[1]},{p},{earns[to]}")
    return "\n".join(rows)


def grids() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        table, copy = Path(folder) / "grid.csv", installed(Path(folder))
        table.write_text(grid_table(100))
        game, (names, moves, rewards) = ssg.load(table, discount=_DISCOUNT), policy_script.read(str(table))
        baseline = partial(policy_script.policy_iteration, moves, rewards, float(_DISCOUNT))
        answers = ssg.solve(game, exact=False).answers
        assert all(abs(answers[name] - x) < 1e-9 for name, x in zip(names, baseline(), strict=True))
        ours, theirs = race(lambda: ssg.solve(game, exact=False).answers, baseline, rounds=5)
        yield _row("Grid of 10,000 states, `--float`, solving", ours, "policy iteration", theirs, 1)
        ours, theirs = race(
            partial(python, copy, "-m", "ssg_ui", "solve", table, "--discount", _DISCOUNT, "--float"),
            partial(python, copy, policy_script.__file__, table, _DISCOUNT),
            rounds=5,
        )
        yield _row("The same, the whole command", ours, "the script", theirs, 1)
    for side in (20, 30, 50):
        game = ssg.loads(grid_table(side), discount=_DISCOUNT)
        exact, floats = race(partial(ssg.solve, game), partial(ssg.solve, game, exact=False), rounds=1)
        digits = max(log10(Fraction(x).denominator) for x in ssg.solve(game).answers.values())
        work = f"Grid of {side**2:,} states, exact ({digits:,.0f} digits)"
        yield Row(work, duration(exact), f"`--float` {duration(floats)}", lead(exact, floats), "", None)


def _row(work: str, ours: float, rival: str, theirs: float, most: int) -> Row:
    baseline, target = f"{rival} {duration(theirs)}", f"at most {most}×"
    return Row(work, duration(ours), baseline, lead(ours, theirs), target, ours <= most * theirs)


def parity_text(size: int, priorities: int, seed: int) -> str:
    """As PGSolver's randomgame makes them, with 2 to 5 successors for each node."""
    draw = random.Random(seed)
    successors = (",".join(map(str, draw.sample(range(size), draw.randint(2, 5)))) for _ in range(size))
    nodes = (f"{node} {draw.randrange(priorities)} {draw.randrange(2)} {to};" for node, to in enumerate(successors))
    return "\n".join([f"parity {size - 1};", *nodes])


def zielonka(text: str) -> set[int]:
    """Where Even wins, by the recursive algorithm on sets. It gives no strategy, and checks nothing."""
    rows = [line.rstrip(";").split() for line in text.splitlines()[1:]]
    priority, owner = ([int(row[column]) for row in rows] for column in (1, 2))
    successors = [[*map(int, row[3].split(","))] for row in rows]
    predecessors: list[list[int]] = [[] for _ in rows]
    for node, heads in enumerate(successors):
        for head in heads:
            predecessors[head].append(node)

    def attractor(nodes: set[int], target: set[int], player: int) -> set[int]:
        found, queue, escapes = set(target), list(target), dict[int, int]()
        for head in queue:
            for node in predecessors[head]:
                if node in nodes and node not in found:
                    if owner[node] != player:
                        escapes[node] = (escapes.get(node) or sum(to in nodes for to in successors[node])) - 1
                    if not escapes.get(node):
                        found.add(node)
                        queue.append(node)
        return found

    def solve(nodes: set[int]) -> list[set[int]]:
        wins: list[set[int]] = [set(), set()]
        while nodes:
            top = max(priority[node] for node in nodes)
            player, tops = top % 2, {node for node in nodes if priority[node] == top}
            if not (lost := solve(nodes - attractor(nodes, tops, player))[1 - player]):
                wins[player] |= nodes
                break
            lost = attractor(nodes, lost, 1 - player)
            wins[1 - player] |= lost
            nodes = nodes - lost
        return wins

    return solve(set(range(len(rows))))[0]


def _even_wins(text: str) -> set[int]:
    return {int(node) for node, winner in ssg.solve(ssg.loads(text)).answers.items() if winner == "even"}


def parity_games() -> Iterator[Row]:
    """Both go from the text of five games to their winners."""
    for priorities in (3, 6, 10):
        texts = [parity_text(3_000, priorities, seed) for seed in range(5)]
        assert [*map(_even_wins, texts)] == [*map(zielonka, texts)]
        gc.freeze()  # Or else collecting among all that was imported falls to one rival, and doubles its time.
        rivals = (partial(_each, solver, texts) for solver in (_even_wins, zielonka))
        ours, theirs = (seconds / len(texts) for seconds in race(*rivals))
        yield _row(f"Parity, 3,000 nodes, {priorities} priorities", ours, "Zielonka", theirs, 3)


def _each(solver: Callable[[str], object], texts: list[str]) -> None:
    for text in texts:
        solver(text)


def prism_rewards() -> Iterator[Row]:
    """Each is a whole command. A model without rewards earns 1 in each step."""
    with tempfile.TemporaryDirectory() as folder:
        copy = installed(Path(folder))
        for name, constants, *properties in _PROPERTIES:
            model, text = Path(folder) / f"{name}.prism", (corpus() / "prism" / f"{name}.prism").read_text()
            model.write_text(text if "endrewards" in text else f"{text}\nrewards true : 1; endrewards\n")
            command = partial(python, copy, "-m", "ssg_ui", "solve", model, "--const", constants, "--property")
            reward, reach = race(*(partial(command, asked) for asked in properties), rounds=1)
            yield _row(f"`{name}`, `{properties[0].split('>> ')[1]}`", reward, "`Pmax`", reach, 3)
