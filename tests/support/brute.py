"""Values by trying every pair of strategies. It works on the JSON form, and shares nothing with the solvers."""

from fractions import Fraction
from itertools import product


def strategies(document, player):
    nodes = [node for node in document["nodes"] if node["type"] == player]
    ids = [node["id"] for node in nodes]
    return [dict(zip(ids, moves, strict=True)) for moves in product(*(node["to"] for node in nodes))]


def payoffs(document, moves):
    """What each node pays on average when the players make these moves."""
    x = {node["id"]: Fraction(node["value"]) for node in document["nodes"] if node["type"] == "sink"}
    arcs = {
        node["id"]: {moves[node["id"]]: 1} if node["id"] in moves else node["to"]
        for node in document["nodes"]
        if node["id"] not in x
    }
    ending = set(x)
    for _ in arcs:
        ending |= {name for name, row in arcs.items() if ending & row.keys()}
    x |= dict.fromkeys(arcs.keys() - ending, Fraction(0))
    unknown = [name for name in arcs if name not in x]
    rows = [
        [(name == other) - Fraction(arcs[name].get(other, 0)) for other in unknown]
        + [sum(Fraction(p) * x[to] for to, p in arcs[name].items() if to in x)]
        for name in unknown
    ]
    for i in range(len(rows)):
        pivot = [entry / rows[i][i] for entry in rows[i]]
        rows = [[a - row[i] * b for a, b in zip(row, pivot, strict=True)] if row[i] else row for row in rows]
        rows[i] = pivot
    return x | {name: row[-1] for name, row in zip(unknown, rows, strict=True)}


def _best(choose, results):
    return {name: choose(result[name] for result in results) for name in results[0]}


def against_min(document, sigma):
    return _best(min, [payoffs(document, {**sigma, **tau}) for tau in strategies(document, "min")])


def against_max(document, tau):
    return _best(max, [payoffs(document, {**sigma, **tau}) for sigma in strategies(document, "max")])


def values(document):
    return _best(max, [against_min(document, sigma) for sigma in strategies(document, "max")])


def is_stopping(document):
    ones = {"nodes": [{**node, "value": 1} for node in document["nodes"]]}
    return all(set(against_min(ones, sigma).values()) == {1} for sigma in strategies(ones, "max"))


def controlled(document, order):
    """G[t] as a game of its own, in which the control node of r is called ("c", r)."""

    def guarded(name):
        return ("c", name) if name in order else name

    nodes = []
    for node in document["nodes"]:
        to = node.get("to", [])
        to = {guarded(name): p for name, p in to.items()} if isinstance(to, dict) else list(map(guarded, to))
        nodes.append({**node, "to": to})
    for place, r in enumerate(order):
        nodes.append({"id": ("c", r), "type": "min", "to": [r, *map(guarded, order[place + 1 :])]})
    return {"nodes": nodes}
