"""Why a node has its value, and why it lies in its forcing set."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from ssg_core.games.arena import MAX, RANDOM, SINK
from ssg_core.orders.forcing import Forcing
from ssg_core.orders.g_t import Controlled
from ssg_core.orders.theta import Pair, PairOrder

from ..pictures.names import Names
from ..pictures.words import apart, joined, number, printable

__all__ = ["constraint", "control_lines", "describe", "equation", "forced", "holding", "pair_text"]

_MOST_TERMS = 8
_KINDS = ("a MAX node", "a MIN node", "a random node", "a sink")


def describe(names: Names, node: int) -> str:
    game = names.game
    whole = [names.in_model(node)] if names.in_model(node) else [game.ids[node], game.labels.get(node)]
    other = [text for text in whole if text and printable(text) != names.as_written(node)]
    return f"{names(node)}{''.join(f' ({printable(text, 200)})' for text in other)} is {_KINDS[game.arena.kind[node]]}."


def equation(
    names: Names, node: int, own: fmpq, seen: Callable[[int], fmpq], called: Callable[[int], str] | None = None
) -> str:
    """The node's equation with the numbers filled in. `seen` and `called` give a successor's value and name."""
    arena, called = names.game.arena, called or names
    if arena.kind[node] == SINK:
        return f"The play ends here, and MAX is paid {number(own)}."
    row = arena.distribution(node)
    more = ["…"] if len(row) > _MOST_TERMS else []
    row = row[:_MOST_TERMS]
    if arena.kind[node] == RANDOM:
        symbols = " + ".join([f"{number(p)}·{called(to)}" for to, p in row] + more)
        numbers = " + ".join([f"{number(p)}×{number(seen(to))}" for to, p in row] + more)
    else:
        best = "max" if arena.kind[node] == MAX else "min"
        symbols = f"{best}({', '.join([called(to) for to, _ in row] + more)})"
        numbers = f"{best}({', '.join([number(seen(to)) for to, _ in row] + more)})"
    return f"{names(node)} = {symbols} = {numbers} = {number(own, 60)}".replace("= ≈", "≈ ")


def forced(names: Names, forcing: Forcing, node: int) -> str:
    """Why a player node lies in its forcing set."""
    arena, random = names.game.arena, forcing.canonical.random
    goal, to = names(int(random[forcing.owner[node]])), int(forcing.choice[node])
    reachable = {int(forcing.owner[successor]) for successor in arena.successors(node)}
    options = [names(int(random[r])) for r in forcing.order if r in reachable]
    player, end = ("MAX", "highest") if arena.kind[node] == MAX else ("MIN", "lowest")
    via = "" if arena.kind[to] == RANDOM else f" through {names(to)}"
    if len(options) == 1:
        return f"{names(node)} is in the forcing set of {goal}: every arc of {player} there leads to {goal}."
    return (
        f"{names(node)} is in the forcing set of {goal}: from there {player} can reach {joined(options)}, "
        f"and goes{via} for {goal}, the {end} of them in t."
    )


def constraint(names: Names, solved: Controlled, r: int) -> str:
    """Why the control node of r is constrained, or why not."""
    node, target = (int(solved.canonical.random[s]) for s in (r, solved.slide(r)))
    own, paid = apart(solved.random_value(r), solved.control_value(r))
    if target == node:
        return f"{names.control(node)} is not constrained: it is worth {paid}, just as {names(node)} is."
    return (
        f"{names.control(node)} is constrained: {names(node)} is worth {own}, but MIN can slide to "
        f"{names.control(target)} and pay only {paid}."
    )


def control_lines(names: Names, solved: Controlled, r: int) -> list[str]:
    order, node = solved.order, int(solved.canonical.random[r])
    later = order[order.index(r) + 1 :]
    shown, more = later[: _MOST_TERMS // 2], (["…"] if len(later) > _MOST_TERMS // 2 else [])
    symbols = [names(node), *(names.control(int(solved.canonical.random[s])) for s in shown), *more]
    numbers = [number(solved.random_value(r)), *(number(solved.control_value(s)) for s in shown), *more]
    result = f"min({', '.join(symbols)}) = min({', '.join(numbers)}) = {number(solved.control_value(r), 60)}"
    return [
        f"{names.control(node)} is the control node of {names(node)}. It belongs to MIN.",
        f"{names.control(node)} = {result}".replace("= ≈", "≈ "),
        constraint(names, solved, r),
    ]


def holding(theta: PairOrder, solved: Controlled, r: int) -> list[tuple[int, Pair]]:
    """The arcs from r to the rest of its interval, by their places in Θ."""
    interval = solved.interval_of[r]
    return sorted((theta.position[r][s], (r, s)) for s in interval[interval.index(r) + 1 :])


def pair_text(names: Names, solved: Controlled, pair: Pair, longest: int = 30) -> str:
    return f"{{{', '.join(names(int(solved.canonical.random[r]), longest) for r in pair)}}}"
