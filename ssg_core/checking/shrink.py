"""Making a failing case small: try simpler games, numbers and starts, and keep each that still fails."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import combinations
from typing import Any

from ..base.errors import GameError
from .case import Case, Node, Nodes

__all__ = ["shrink"]

_PLAIN_VALUES = [Fraction(0), Fraction(1), Fraction(1, 2), Fraction(-1), Fraction(2)]
_UNITS = (3, 4, 5, 10, 100)
_LETTERS = {"max": "M", "min": "m", "random": "r", "sink": "s"}


def shrink(case: Case, fails: Callable[[Case], bool], go_on: Callable[[], bool]) -> Case:
    """The simplest failing case that is found while `go_on` holds. Each one kept costs less, so this ends."""
    tried: set[str] = set()

    def is_better(other: Case) -> bool:
        try:
            if not other.is_fair or _cost(other) >= _cost(case):
                return False
        except GameError:  # The change has left no game, or a start that does not fit it.
            return False
        text = json.dumps(other.to_dict())
        is_new = text not in tried
        tried.add(text)
        return is_new and fails(other)

    before = None
    while case is not before:
        before = case
        for changes in (_later_starts, _parts, _fewer_nodes, _fewer_arcs, _plainer_numbers, _plainer_starts):
            while better := next((other for other in changes(case) if go_on() and is_better(other)), None):
                case = better
    return next((other for other in [_renamed(case)] if fails(other)), case)


def _cost(case: Case) -> tuple[int, ...]:
    """The nodes, the arcs, the steps, the length of the numbers, and how far Θ is from sorted."""
    nodes = case.nodes.values()
    numbers = [node.value for node in nodes if node.type == "sink"]
    numbers += [p for node in nodes if node.type == "random" for p in node.chances().values()]
    theta = case.run.start().get("theta", [])
    disorder = sum(a > b for a, b in combinations(theta, 2))
    disorder += sum(isinstance(pair, list) and pair != sorted(pair) for pair in theta)
    length = sum(abs(x.numerator) + x.denominator for x in numbers)
    return len(nodes), sum(len(node.to) for node in nodes), len(case.steps), length, disorder


def _with(case: Case, nodes: Nodes | None = None, **start: Any) -> Case:
    """The case with other nodes or another start. Of its own start it keeps what still has a meaning."""
    nodes = case.nodes if nodes is None else nodes
    kept = case.run.start() | start
    types = {name: node.type for name, node in nodes.items()}
    if "order" in kept:
        kept["order"] = [r for r in kept["order"] if types.get(r) == "random"]
        kept["theta"] = [pair for pair in kept["theta"] if set(pair) <= set(kept["order"])] if "theta" in kept else None
    if "strategy" in kept:
        kept["strategy"] = {v: to for v, to in kept["strategy"].items() if v in nodes and to in nodes[v].to}
        kept["theta"] = [v for v in kept["theta"] if types.get(v) == "max"] if "theta" in kept else None
    return Case(case.algorithm, nodes, kept)


def _later_starts(case: Case) -> Iterator[Case]:
    """Begin where our run is at a later step, the latest first."""
    for key in {"order", "strategy"} & set(case.run.start_keys):
        for step in case.steps[:0:-1][:8]:
            yield _with(case, **{key: getattr(step, key)})


def _parts(case: Case) -> Iterator[Case]:
    """What can be reached from one node, the smallest first."""
    for part in sorted((_reached(case.nodes, name) for name in case.nodes), key=len):
        yield _with(case, {name: node for name, node in case.nodes.items() if name in part})


def _reached(nodes: Nodes, source: str) -> set[str]:
    reached, waiting = {source}, [source]
    while waiting:
        waiting += (new := set(nodes[waiting.pop()].to) - reached)
        reached |= new
    return reached


def _fewer_nodes(case: Case) -> Iterator[Case]:
    """Remove a node. The arcs into it vanish, or go on to where it led, or go to any other node."""
    nodes, one = case.nodes, Fraction(1)
    ways: list[Callable[[str], Iterable[Mapping[str, Fraction]]]] = [
        lambda name: [{}, _in_its_place(case, name)],
        lambda name: ({to: one} for to in nodes[name].to),
        lambda name: ({other: one} for other in nodes),
    ]
    for way in ways:
        for name in nodes:
            for instead in way(name):
                if name not in instead:
                    yield _without(case, name, instead)


def _in_its_place(case: Case, name: str) -> dict[str, Fraction]:
    """Arcs that are worth as much as an arc to this node: its own, or for a sink a coin between two others."""
    node = case.nodes[name]
    if node.type != "sink":
        return node._replace(to={to: weight for to, weight in node.to.items() if to != name}).chances()
    sinks = sorted((case.nodes[sink].value, sink) for sink in case.of_type("sink"))
    (low, lowest), (high, highest) = sinks[0], sinks[-1]
    # A node fewer is not worth a coin with twenty digits.
    if not low < node.value < high or (share := (node.value - low) / (high - low)).denominator > 100:
        return {}
    return {lowest: 1 - share, highest: share}


def _without(case: Case, gone: str, instead: Mapping[str, Fraction]) -> Case:
    nodes: Nodes = {}
    for name, node in case.nodes.items():
        if name != gone:
            to: dict[str, Fraction] = {}
            for head, weight in node.to.items():
                for target, share in (instead if head == gone else {head: Fraction(1)}).items():
                    to[target] = to.get(target, 0) + weight * share
            nodes[name] = node._replace(to=to)
    strategy = case.run.start().get("strategy")
    if strategy and instead:
        return _with(case, nodes, strategy={v: next(iter(instead)) if to == gone else to for v, to in strategy.items()})
    return _with(case, nodes)


def _fewer_arcs(case: Case) -> Iterator[Case]:
    """Make a node the sink of its value, or remove one of its arcs."""
    for name in case.of_type("max", "min", "random"):
        node = case.nodes[name]
        yield _with(case, case.nodes | {name: Node("sink", {}, case.steps[-1].value(name))})
        for gone in node.to:
            yield _with(case, case.nodes | {name: node._replace(to={v: w for v, w in node.to.items() if v != gone})})


def _plainer_numbers(case: Case) -> Iterator[Case]:
    """Sinks of 0 and 1 and fair coins, or else rounder numbers. A negative sink comes only where there is one."""
    for name, node in case.nodes.items():
        if node.type == "sink":
            values = [value for value in _PLAIN_VALUES if value >= 0 or node.value < 0]
            values += [Fraction(round(node.value * unit), unit) for unit in _UNITS]
            yield from (_with(case, case.nodes | {name: node._replace(value=value)}) for value in values)
        elif node.type == "random":
            fair = dict.fromkeys(node.to, Fraction(1))
            rounded = ({to: Fraction(round(p * unit) or 1) for to, p in node.chances().items()} for unit in _UNITS)
            for to in [fair, *rounded]:
                yield _with(case, case.nodes | {name: node._replace(to=to)})


def _plainer_starts(case: Case) -> Iterator[Case]:
    if theta := case.run.start().get("theta"):
        ascending = [sorted(entry) if isinstance(entry, list) else entry for entry in theta]
        yield from (_with(case, theta=plainer) for plainer in (sorted(ascending), ascending))


def _renamed(case: Case) -> Case:
    """Nodes listed by type, and numbered without gaps in the order of their old numbers."""
    new: dict[str, str] = {}
    for kind, letter in _LETTERS.items():
        names = sorted(case.of_type(kind), key=lambda name: (name[0] != letter, len(name), name))
        new |= {name: f"{letter}{number}" for number, name in enumerate(names, 1)}

    def renamed(item: Any) -> Any:
        if isinstance(item, Mapping):
            return {new.get(key, key): renamed(entry) for key, entry in item.items()}
        return [*map(renamed, item)] if isinstance(item, list) else new.get(item, item)

    nodes = {new[name]: case.nodes[name]._replace(to=renamed(case.nodes[name].to)) for name in new}
    return Case(case.algorithm, nodes, renamed(case.run.start()))
