"""The certificate accepts what is optimal, and nothing else."""

from fractions import Fraction

from hypothesis import given

import ssg_core as ssg

from ...support import brute
from ...support.games import games, signed_games
from ...support.machine import FIGURE_2, SAMPLES


@given(games() | signed_games)
def test_it_holds_for_exactly_the_optimal_pairs_of_strategies(document):
    game, values = ssg.from_dict(document), brute.values(document)
    taus = [(tau, brute.against_max(document, tau) == values) for tau in brute.strategies(document, "min")]
    for sigma in brute.strategies(document, "max"):
        sigma_is_optimal = brute.against_min(document, sigma) == values
        for tau, tau_is_optimal in taus:
            for claimed in (values, brute.payoffs(document, sigma | tau)):
                verdict = ssg.verify(game, {"values": claimed, "max_strategy": sigma, "min_strategy": tau})
                assert bool(verdict) == (sigma_is_optimal and tau_is_optimal and claimed == values)


@given(games() | signed_games)
def test_it_fails_once_any_value_is_changed(document):
    game = ssg.from_dict(document)
    claim = ssg.solve(game).to_dict()
    for name, value in claim["values"].items():
        assert not ssg.verify(game, claim | {"values": claim["values"] | {name: Fraction(value) + Fraction(1, 10**30)}})


def test_max_must_leave_a_cycle_of_equal_values():
    game = ssg.load(SAMPLES / "leave-the-cycle.json")
    claim = ssg.solve(game).to_dict()
    claim["max_strategy"]["a"] = "b"
    verdict = ssg.verify(game, claim)
    assert verdict.node == "a" and "endless" in verdict.reason


def test_a_move_along_no_arc_and_a_missing_value_are_named():
    game = ssg.load(FIGURE_2)
    claim = ssg.solve(game).to_dict()
    assert "not a successor" in ssg.verify(game, claim | {"max_strategy": {"M": "half"}}).reason
    assert "no move" in ssg.verify(game, claim | {"max_strategy": {}}).reason
    del claim["values"]["r2"]
    assert ssg.verify(game, claim).node == "r2"
