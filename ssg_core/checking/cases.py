"""The cases of a test: from tiny to medium, each aimed at something that people get wrong.

An aim is a question about our own run. Games are drawn until one says yes, which is cheap beside running a program.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import combinations, cycle
from typing import Any, NamedTuple

from ..base.chance import Chance
from ..base.rationals import to_fraction
from ..solving.attractor import is_stopping
from .case import Case, Node, Nodes, form_for

__all__ = ["AIMS", "drawn_cases"]

_LARGEST, _MOST_RANDOM = 16, 7
_TRIES_FOR_AN_AIM = 30
_HAIR = Fraction(1, 10**20)
_PAYOFFS = [Fraction(text) for text in ("0", "1", "1/2", "1/3", "3/4", "1/10", "2", "7/2", "10")]


def _values(step: Any, case: Case) -> list[Fraction]:
    return [to_fraction(step.value(node)) for node in range(len(case.nodes))]


def _moves(case: Case) -> bool:
    return len(case.steps) > 1


def _long_run(case: Case) -> bool:
    return len(case.steps) > 3


def _hair_apart(case: Case) -> bool:
    """Two values that are one float, but not one number."""
    pivoting = hasattr(case.steps[0], "random_values")
    levels = (set(step.random_values.values() if pivoting else _values(step, case)) for step in case.steps)
    return any(len(set(map(float, level))) < len(level) for level in levels)


def _tie_in_the_pivots_interval(case: Case) -> bool:
    """MIN's slide from the pivot may then end before the interval does."""
    return any(
        len(set(interval[interval.index(step.pivot) :]) - set(step.constrained)) > 1
        for step in case.steps
        for interval in step.intervals
        if step.pivot in interval
    )


def _theta_matters(case: Case) -> bool:
    """The pivot is not the leftmost of several nodes, and has more than one arc to lose."""
    return any(
        step.pivot != step.constrained[0] and step.pivot in interval[:-2]
        for step in case.steps[:-1]
        for interval in step.intervals
    )


def _constrained_in_two_intervals(case: Case) -> bool:
    return any(sum(interval[0] in step.constrained for interval in step.intervals) > 1 for step in case.steps)


def _min_with_mixed_successors(case: Case) -> bool:
    first = case.steps[0]
    return any(len(set(map(first.value, case.nodes[name].to))) > 1 for name in case.of_type("min"))


def _min_stays_in_g_t(case: Case) -> bool:
    """A random node that touches no sink is worth the least that it could be at first, and more in the end."""
    sinks, first, last = set(case.of_type("sink")), case.steps[0], case.steps[-1]
    floor = to_fraction(first.solved.canonical.floor)
    return any(first.value(r) == floor < last.value(r) for r in first.order if not sinks & set(case.nodes[r].to))


def _max_must_leave_a_cycle(case: Case) -> bool:
    """MAX has an arc to a player of his own positive value, which points straight back."""
    nodes, last = case.nodes, case.steps[-1]
    arcs = ((name, to) for name in case.of_type("max") for to in nodes[name].to if nodes[to].type != "random")
    return any(name in nodes[to].to and last.value(name) == last.value(to) > 0 for name, to in arcs)


def _tied_choice(case: Case) -> bool:
    choices = [list(case.nodes[name].to) for name in case.of_type("max")]
    return any(step.value(a) == step.value(b) for step in case.steps for to in choices for a, b in combinations(to, 2))


def _several_switchable(case: Case) -> bool:
    return any(len(step.switchable) > 1 for step in case.steps)


def _min_plays_for_ever(case: Case) -> bool:
    last = case.steps[-1]
    stays = (name for name in case.of_type("min") if last.value(name) == 0)
    return not is_stopping(case.game.arena) and any(any(map(last.value, case.nodes[name].to)) for name in stays)


class Aim(NamedTuple):
    """`is_met` can hold from `least` nodes on, not counting the sinks. The rest says how to draw such games.

    Fair coins and few sinks make ties, and a `hair` added to one sink then makes near ties.
    """

    is_met: Callable[[Case], bool]
    least: int = 1
    fair: bool = False
    hair: bool = False
    chance: int = 5
    """Of ten nodes, how many are random."""


_FOR_ALL = {
    "unfair coins and unusual sinks": Aim(_moves, 2),
    "values a hair apart": Aim(_hair_apart, 2, fair=True, hair=True),
    "a MIN node with mixed successors": Aim(_min_with_mixed_successors, 3, chance=4),
    "a long run": Aim(_long_run, 4),
}
_CYCLE = {"a cycle that MAX must leave": Aim(_max_must_leave_a_cycle, 3, chance=3)}
_TIE = {"a choice between equals": Aim(_tied_choice, 2, fair=True, chance=3)}
AIMS: dict[str, dict[str, Aim]] = {
    "pivot": {
        **_FOR_ALL,
        **_CYCLE,
        "a tie in the pivot's interval": Aim(_tie_in_the_pivots_interval, 3, fair=True, chance=9),
        "several constrained nodes in a long interval": Aim(_theta_matters, 4, chance=9),
        "constrained nodes in two intervals": Aim(_constrained_in_two_intervals, 4, chance=9),
        "a G[t] in which MIN can stay for ever": Aim(_min_stays_in_g_t, 2, fair=True, chance=7),
        "chains of players": Aim(_min_with_mixed_successors, 5, chance=2),
    },
    "ludwig": {**_FOR_ALL, **_TIE, "several switchable nodes": Aim(_several_switchable, 3, chance=3)},
    "auto": {
        **_FOR_ALL,
        **_CYCLE,
        **_TIE,
        "endless play that suits MIN": Aim(_min_plays_for_ever, chance=3),
        "no random node": Aim(_moves, chance=0),
    },
}


def drawn_cases(
    algorithm: str, count: int, seed: int, negative: bool, start: Mapping[str, Any], largest: int = _LARGEST
) -> Iterator[Case]:
    """`count` cases, which grow to `largest` nodes beside their sinks. Each has the given part of a `start`."""
    family = next((name for name in AIMS if algorithm.startswith(name)), "auto")
    aims = cycle(AIMS[family].values() if algorithm.startswith(family) else _FOR_ALL.values())
    for number, aim in zip(range(count), aims, strict=False):
        chance = Chance(seed, f"case {number}")
        # Half of the cases have at most a third of the largest size: a small failure is the quickest to shrink.
        size = max(1 + (largest - 1) * number**2 // max(count - 1, 1) ** 2, aim.least + chance.below(2))
        tries = 0
        while True:
            case = Case(algorithm, _drawn(chance, size, aim, algorithm, negative), start, chance.bits(30))
            if case.is_fair and ((tries := tries + 1) == _TRIES_FOR_AN_AIM or aim.is_met(case)):
                yield case
                break


def _drawn(chance: Chance, size: int, aim: Aim, algorithm: str, negative: bool) -> Nodes:
    """Each node has an arc to one made before it. In most games that is what leads a play to the sinks."""
    form, nodes = form_for(algorithm), _sinks(chance, aim, negative)
    sinks, types = list(nodes), _types(chance, size, aim, form)
    letters = {"random": "r", "max": "M", "min": "m"}
    names = [f"{letters[kind]}{types[: i + 1].count(kind)}" for i, kind in enumerate(types)]
    for i, (name, kind) in enumerate(zip(names, types, strict=True)):
        if kind == "random":
            anywhere = names + sinks * max(size // 3, 1)
            to = [chance.pick(sinks + names[:i] * (not chance.below(2)))]
            to += [chance.pick(anywhere) for _ in range(chance.pick([0, 1, 1, 1, 2, 2, 3]))]
        else:
            earlier = names[:i] if form == "canonical" else sinks + names[:i]
            # MIN with an arc back could keep from every random node, and so could anyone in a stopping game.
            may_return = form == "any" or (form == "canonical" and kind == "max")
            others = earlier + names if may_return else earlier
            to = [chance.pick(earlier)]
            arcs = 2 if form == "binary" and kind == "max" else chance.pick([1, 2, 2, 2, 2, 3])
            to += chance.shuffled(sorted(set(others) - set(to)))[: arcs - 1]
        weights = {head: Fraction(1 if aim.fair else 1 + chance.below(6)) for head in chance.shuffled(to)}
        nodes[name] = Node(kind, weights)
    # A program may wrongly count on the order of the file.
    return {name: nodes[name] for name in chance.shuffled(nodes)}


def _types(chance: Chance, size: int, aim: Aim, form: str) -> list[str]:
    types: list[str] = ["random"] if form == "canonical" else []
    while len(types) < size:
        is_random = chance.below(10) < aim.chance and types.count("random") < _MOST_RANDOM
        types.append("random" if is_random else chance.pick(["max", "min"]))
    return types


def _sinks(chance: Chance, aim: Aim, negative: bool) -> Nodes:
    values = [Fraction(0), Fraction(1)] if aim.fair else chance.shuffled(_PAYOFFS)[: 2 + chance.below(2)]
    if aim.hair:
        values.append(1 - _HAIR)
    if negative:
        shift = chance.pick([Fraction(1, 2), Fraction(1), Fraction(2)])
        values = [value - shift for value in values]
    return {f"s{number}": Node("sink", {}, value) for number, value in enumerate(sorted(values), 1)}
