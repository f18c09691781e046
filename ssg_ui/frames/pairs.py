"""The triangle of pairs at one step, and why each pair is settled or open."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

from ssg_core.orders.g_t import Controlled
from ssg_core.orders.settled_pairs import SettledPairs
from ssg_core.orders.theta import Pair, PairOrder

from ..pictures.bands import Bands
from ..pictures.ids import pair_id
from ..pictures.names import Names
from ..pictures.scene import Scene, Span
from ..pictures.triangle import Pairs, draw_triangle
from ..pictures.words import apart, ordinal

__all__ = ["explain_pairs", "pair_lines", "triangle"]


def triangle(
    bands: Bands,
    before: Controlled | None,
    theta: PairOrder,
    known: SettledPairs | None,
    fixed: Callable[[Pair], Span] | None,
) -> Scene:
    solved, pivot = bands.solved, bands.pivot
    assert solved
    settled = set(known.at(solved)) if known else None
    fresh = settled.difference(known.at(before)) if settled and known and before else set()
    interval = () if pivot is None else solved.interval_of[pivot]
    passed = [(r, s) for r, s in combinations(interval, 2) if r == pivot]
    return draw_triangle(bands.column_nodes, solved.order, Pairs(theta, settled, fresh, passed, bands.choosing, fixed))


def explain_pairs(names: Names, solved: Controlled, theta: PairOrder, known: SettledPairs) -> dict[str, list[str]]:
    return {
        pair_id(*solved.canonical.named(pair)): pair_lines(names, solved, theta, known, pair)
        for pair in combinations(solved.order, 2)
    }


def pair_lines(names: Names, solved: Controlled, theta: PairOrder, known: SettledPairs, pair: Pair) -> list[str]:
    random = solved.canonical.random.tolist()
    first, second = (names(random[r]) for r in pair)
    place = f"It is the {ordinal(theta.position[pair[0]][pair[1]] + 1)} pair of Θ."
    witness = known.witness(solved, *pair)
    if witness is None:
        why = "The two end with the same value, and either order of them costs MAX nothing."
        return [f"The pair of {first} and {second} is open, and never settles. {place}", why]
    earlier, later, node = (
        names(random[witness.earlier]),
        names(random[witness.later]),
        names.control(random[witness.node]),
    )
    value, ceiling = apart(witness.value, witness.ceiling)
    bound = f"With {later} before {earlier}, {node} is never worth more than {ceiling}, as in G[{later}→{earlier}]."
    if witness.settled:
        verdict = f"{earlier} stays before {later} for good: the pair is settled. {place}"
        return [verdict, f"{bound} But it is worth {value} already, and values never fall."]
    verdict = f"The pair of {first} and {second} is still open. {place}"
    return [verdict, f"{bound} It is worth {value} now. Once it is worth more, {earlier} stays before {later}."]
