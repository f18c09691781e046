"""Algorithm 4 of the paper, with one function for each definition, and no tuning.

    python examples/plain_pivot.py GAME.json [SEED] > trace.json
    ssg test -- python examples/plain_pivot.py

It starts from the order in which the file lists the random nodes, and draws Θ from the seed.
A case of `ssg test` brings its own order and Θ.
A control node goes by the name of its random node.
"""

import json
import random
import sys
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, groupby
from pathlib import Path
from typing import Any

Game = dict[str, Any]  # The record of each node, by its id.
Order = list[str]  # The random nodes, lowest first.
Values = dict[str, Fraction]


def forcing_sets(game: Game, order: Order) -> dict[str, list[str]]:
    """From the highest random node down, each takes the players from which MAX can force the play to it or higher."""
    sets: dict[str, list[str]] = {r: [] for r in order}
    taken: set[str] = set()
    tests = {v: any if node["type"] == "max" else all for v, node in game.items() if node["type"] in ("max", "min")}
    for r in reversed(order):
        taken.add(r)
        while more := [v for v, test in tests.items() if v not in taken and test(w in taken for w in game[v]["to"])]:
            sets[r] += more
            taken.update(more)
    return sets


def control_values(order: Order, value: Values) -> Values:
    """At c(r), MIN takes the cheapest of r and all that follow it in the order."""
    return {r: min(value[s] for s in order[i:]) for i, r in enumerate(order)}


def solve_g_t(game: Game, order: Order) -> Values:
    """The random nodes' values in G[t]. The players follow their forcing sets, so only MIN's slides are to be found."""
    meets = {v: r for r, players in forcing_sets(game, order).items() for v in [r, *players]}
    gain = {r: sum(p * Fraction(game[v]["value"]) for v, p in chances(game, r) if v not in meets) for r in order}
    arcs = {r: [(meets[v], p) for v, p in chances(game, r) if v in meets] for r in order}
    # G[t] may not be stopping even if G is. So first find where MIN cannot avoid all gain; the rest is worth 0.
    free: Order = []
    for r in reversed(order):
        if not gain[r] and not any(c in free for c, _ in arcs[r]):
            break
        free.append(r)
    slide = {c: c for c in free}  # The random node that MIN picks at each control node.
    while True:
        value = solve_linear({r: [(slide[c], p) for c, p in arcs[r] if c in free] for r in order}, gain)
        control = control_values(order, value)
        if not (dear := [c for c in free if value[slide[c]] > control[c]]):
            return value
        slide |= {c: min(order[order.index(c) :], key=lambda s: value[s]) for c in dear}


def intervals(order: Order, control: Values) -> list[Order]:
    """The longest runs of the order whose control nodes have one value."""
    return [list(run) for _, run in groupby(order, key=lambda r: control[r])]


def constrained(order: Order, value: Values, control: Values) -> list[str]:
    """The control nodes that are worth less than their random nodes. If there is none, the order is optimal."""
    return [r for r in order if control[r] < value[r]]


def choose_pivot(theta: list[list[str]], parts: list[Order], candidates: list[str]) -> str | None:
    """Cut the control arcs along Θ. The pivot is the first constrained node to lose all those within its interval."""
    ahead = {r: set(part[i + 1 :]) for part in parts for i, r in enumerate(part) if r in candidates}
    for pair in theta:
        for r in ahead.keys() & pair:
            ahead[r] -= set(pair)
            if not ahead[r]:
                return r
    return None


def pivot(parts: list[Order], r: str) -> Order:
    """Move r to just after the end of its value interval."""
    return [s for part in parts for s in sorted(part, key=lambda s: s == r)]


def run(game: Game, order: Order, theta: list[list[str]]) -> Iterator[dict[str, Any]]:
    """Algorithm 4: pivot until no control node is constrained."""
    while True:
        value = solve_g_t(game, order)
        control = control_values(order, value)
        parts, candidates = intervals(order, control), constrained(order, value, control)
        chosen = choose_pivot(theta, parts, candidates)
        step = {"order": order, "forcing_sets": forcing_sets(game, order), "random_values": value}
        yield step | {"control_values": control, "intervals": parts, "constrained": candidates, "pivot": chosen}
        if chosen is None:
            return
        order = pivot(parts, chosen)


def chances(game: Game, r: str) -> list[tuple[str, Fraction]]:
    """The arcs that a random node may take. In a plain list, all are equally likely."""
    to = game[r]["to"]
    return [(v, p) for v in to if (p := Fraction(to[v]) if isinstance(to, dict) else Fraction(1, len(to)))]


def solve_linear(arcs: dict[str, list[tuple[str, Fraction]]], gain: dict[str, Any]) -> Values:
    """The x with x[r] = gain[r] + the sum of p · x[s] over arcs[r], by Gauss–Jordan elimination."""
    rows = {r: [Fraction(r == s) - sum(p for v, p in arcs[r] if v == s) for s in arcs] + [gain[r]] for r in arcs}
    for i, r in enumerate(arcs):
        unit = [x / rows[r][i] for x in rows[r]]
        rows = {s: [x - row[i] * y for x, y in zip(row, unit, strict=True)] for s, row in rows.items()} | {r: unit}
    return {r: row[-1] for r, row in rows.items()}


def faults(game: Game, order: Order) -> Iterator[str]:
    """Why this program cannot take the game: it is not in canonical form, or has a sink below endless play's 0."""
    forced = {v for players in forcing_sets(game, order).values() for v in players}
    for v, node in game.items():
        if node["type"] == "sink" and Fraction(node["value"]) < 0:
            yield f'The sink "{v}" is negative. If the game is stopping, add a constant to all its sinks.'
        elif node["type"] in ("max", "min") and any(game[w]["type"] == "sink" for w in node["to"]):
            yield f'Not in canonical form: the player "{v}" has an arc to a sink. Put a random node between them.'
        elif node["type"] in ("max", "min") and v not in forced:
            yield f'Not in canonical form: from "{v}", MIN can keep the play from every random node.'


def steps(case: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """The run of a case, which has a `game` and a `start`. `ssg_core.check` takes this function."""
    game, start = {node["id"]: node for node in case["game"]["nodes"]}, case["start"]
    if found := list(faults(game, start["order"])):
        sys.exit("\n".join(found))
    return run(game, start["order"], start["theta"])


def main(path: str, seed: str = "0") -> None:
    case = json.loads(Path(path).read_bytes(), parse_float=str)
    if "nodes" in case:  # A game alone.
        order = [node["id"] for node in case["nodes"] if node["type"] == "random"]
        theta = [list(pair) for pair in combinations(order, 2)]
        random.Random(seed).shuffle(theta)
        case = {"algorithm": "pivot", "game": case, "start": {"order": order, "theta": theta}}
    print(json.dumps(case | {"steps": list(steps(case))}, default=str, indent=1))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except (OSError, ValueError, LookupError, TypeError) as error:
        sys.exit(f"{sys.argv[1]} is not a game in JSON as `ssg convert` writes it: {error!r}")
