"""Algorithm 4 of the paper, with six functions left for you to write. Test it with:

    ssg test -- python starter.py

It names the first function that is missing, and then the first number that is wrong, on a small game.
Use `Fraction`, never floats: ties decide the run. A control node goes by the name of its random node.
"""

import json
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

# The record of each node, by its id. Players point only to players and random nodes.
#   {"id": "M1", "type": "max", "to": ["r1", "m1"]}, and likewise "min"
#   {"id": "r1", "type": "random", "to": {"M1": "1/3", "s1": "2/3"}}
#   {"id": "s1", "type": "sink", "value": "1/2"}
Game = dict[str, Any]
Order = list[str]  # The random nodes, lowest first.
Values = dict[str, Fraction]


def forcing_sets(game: Game, order: Order) -> dict[str, list[str]]:
    """For each random node, the players from which MAX can force the play to it or higher, but not to higher alone."""
    raise NotImplementedError("write forcing_sets")


def solve_g_t(game: Game, order: Order) -> Values:
    """The value of each random node in G[t].

    An arc to a random node r, or to a player of its forcing set, leads to the control node c(r). There MIN takes r or
    any later random node. If she can keep the play from ever ending, it pays 0.
    """
    raise NotImplementedError("write solve_g_t")


def control_values(order: Order, value: Values) -> Values:
    """The value of each control node, from those of the random nodes."""
    raise NotImplementedError("write control_values")


def intervals(order: Order, control: Values) -> list[Order]:
    """The order, cut into the longest runs whose control nodes have one value."""
    raise NotImplementedError("write intervals")


def choose_pivot(theta: list[list[str]], parts: list[Order], constrained: list[str]) -> str | None:
    """Bland's rule, or None if no node is constrained.

    Each node has an arc to every later one of its interval. Cut them in the order in which Θ lists their pairs, either
    way round. The pivot is the first constrained node to have none left.
    """
    raise NotImplementedError("write choose_pivot")


def pivot(parts: list[Order], r: str) -> Order:
    """The next order: r moves to just after the end of its interval."""
    raise NotImplementedError("write pivot")


def steps(case: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """The run, as `ssg test` compares it. You need not change this."""
    game = {node["id"]: node for node in case["game"]["nodes"]}
    order, theta = case["start"]["order"], case["start"]["theta"]
    while True:
        step = {"order": order, "forcing_sets": forcing_sets(game, order)}
        value = solve_g_t(game, order)
        control = control_values(order, value)
        parts, constrained = intervals(order, control), [r for r in order if control[r] < value[r]]
        chosen = choose_pivot(theta, parts, constrained)
        step |= {"random_values": value, "control_values": control, "intervals": parts, "constrained": constrained}
        yield step | {"pivot": chosen}
        if chosen is None:
            return
        order = pivot(parts, chosen)


def solve_linear(arcs: dict[str, list[tuple[str, Fraction]]], gain: Values) -> Values:
    """A tool for `solve_g_t`: the x with x[r] = gain[r] + the sum of p · x[s] over the pairs (s, p) of arcs[r].

    It divides by zero if the play can go round for ever among the unknowns.
    """
    rows = {r: [Fraction(r == s) - sum(p for v, p in arcs[r] if v == s) for s in arcs] + [gain[r]] for r in arcs}
    for i, r in enumerate(arcs):
        unit = [x / rows[r][i] for x in rows[r]]
        rows = {s: [x - row[i] * y for x, y in zip(row, unit, strict=True)] for s, row in rows.items()} | {r: unit}
    return {r: row[-1] for r, row in rows.items()}


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(json.dumps({"steps": list(steps(json.loads(Path(sys.argv[1]).read_bytes())))}, default=str))
