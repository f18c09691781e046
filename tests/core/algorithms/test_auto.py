"""`auto` on games large enough for its float stage, and the compiled loops."""

import json
from fractions import Fraction

import pytest
from hypothesis import given, settings

import ssg_core as ssg
from ssg_core.solving.floats import estimate
from ssg_core.solving.settled import settle

from ...support import brute
from ...support.games import games, random_game
from ...support.machine import write_json


def assert_floats_agree(game):
    exact, floats = ssg.solve(game), ssg.solve(game, exact=False)
    assert ssg.verify(game, exact.to_dict())
    assert not floats.exact and not floats.certified
    assert max(abs(float(x) - floats.values[name]) for name, x in exact.values.items()) < 1e-12
    return exact


@given(games())
def test_the_float_stage_agrees_with_brute_force(document):
    game = ssg.from_dict(document)
    found, expected = estimate(settle(game.arena)), brute.values(document)
    assert found.reliable
    assert found.values.tolist() == pytest.approx([float(expected[name]) for name in game.ids], abs=1e-13)


@settings(max_examples=30)
@given(games(players=80, randoms=50, sinks=("-5", "0", "1", "2")) | games(players=80, randoms=50))
def test_auto_agrees_with_exact_strategy_iteration_on_larger_games(document):
    game = ssg.from_dict(document)
    assert assert_floats_agree(game).values == ssg.solve(game, "hoffman-karp").values


@pytest.mark.parametrize(
    ("family", "options"),
    [
        ("slow", {"length": 70}),
        ("slow", {"length": 260}),
        ("ruin", {"goal": 700}),
        ("dice-race", {"length": 14}),
        ("random", {"max": 3000, "min": 3000, "random": 300, "stopping": False}),
    ],
)
def test_floats_stay_accurate_where_iterates_creep(family, options):
    assert_floats_agree(ssg.generate(family, **options))


def test_a_difference_that_floats_cannot_see_is_settled_exactly():
    document = random_game(1, players=60, randoms=30)
    hair = Fraction(1, 10**40)
    document["nodes"] += [
        {"id": "up", "type": "max", "to": ["fair", "bent"]},
        {"id": "down", "type": "min", "to": ["bent", "fair"]},
        {"id": "fair", "type": "random", "to": ["yes", "no"]},
        {"id": "bent", "type": "random", "to": {"yes": Fraction(1, 2) + hair, "no": Fraction(1, 2) - hair}},
        {"id": "yes", "type": "sink", "value": 1},
        {"id": "no", "type": "sink", "value": 0},
    ]
    solution = ssg.solve(ssg.from_dict(document))
    assert solution.values["up"] - solution.values["down"] == hair
    assert "exact rounds" in solution.method


@pytest.mark.parametrize(
    ("options", "method"),
    [
        ({}, "small"),
        ({"max": 50, "random": 3}, "few random nodes"),
        ({"max": 50, "random": 30}, "component by component"),
    ],
)
def test_auto_says_which_method_it_picked(options, method):
    assert method in ssg.solve(ssg.generate("random", **options)).method


def test_a_value_of_more_than_4300_digits_prints_and_is_read_back(cli, tmp_path):
    p = Fraction(1, 10**900 + 1)
    nodes = [{"id": i, "type": "random", "to": {i + 1: str(p), "lose": str(1 - p)}} for i in range(6)]
    nodes += [{"id": 6, "type": "sink", "value": 1}, {"id": "lose", "type": "sink", "value": 0}]
    game = write_json(tmp_path / "game.json", {"nodes": nodes})
    assert ssg.solve(ssg.load(game)).values["0"] == p**6
    solution = json.loads(cli("solve", game, "--json").out)
    assert len(solution["values"]["0"]) > 5400 and solution["values"]["0"] in cli("solve", game).out
    assert cli("verify", game, write_json(tmp_path / "solution.json", solution)).code == 0
    trace = write_json(tmp_path / "trace.json", json.loads(cli("trace", game, "--json").out))
    assert cli("diff", trace).code == 0


@given(games(sinks=("0", "1", "1", "1/2")))
def test_graph_analysis_settles_exactly_the_zeros_and_the_sure_wins(document):
    game, values = ssg.from_dict(document), brute.values(document)
    rest, nodes, _ = settle(game.arena)
    for node, (name, about) in enumerate(game.nodes.items()):
        assert nodes[node] == (about.type == "sink" or values[name] in (0, max(values.values())))
        assert not nodes[node] or str(rest.sink_value(node)) == str(values[name])
