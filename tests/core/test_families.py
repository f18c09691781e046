"""The generated families are the games that their names say."""

from fractions import Fraction

import pytest

import ssg_core as ssg
from ssg_core.algorithms import RUNS


def test_a_ruin_of_three_coins_has_the_gamblers_formula():
    # Only stakes of 1 are possible, so the chance from i coins is (1 − (q/p)^i) / (1 − (q/p)^3).
    values, odds = ssg.solve(ssg.generate("ruin", goal=3)).values, Fraction(3, 2)
    assert [values[f"${i}"] for i in (1, 2)] == [(1 - odds**i) / (1 - odds**3) for i in (1, 2)]


@pytest.mark.parametrize(("random", "players", "warns"), [(8, 1, False), (9, 1, True), (9, 0, False)])
def test_enumeration_warns_of_many_orders_unless_nobody_has_a_choice(random, players, warns):
    game = ssg.generate("random", max=players, min=0, random=random)
    assert bool(RUNS["gimbert-horn-enumerate"].warning(game)) == warns
