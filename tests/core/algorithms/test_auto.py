"""`auto` on games large enough for its float stage."""

import json
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import ssg_core as ssg
from ssg_core.algorithms import auto
from ssg_core.solving import near_ties
from ssg_core.solving.attractor import is_stopping
from ssg_core.solving.chain import evaluate, first_choice
from ssg_core.solving.floats import estimate, refinement
from ssg_core.solving.graph_analysis import analyse_graph
from ssg_core.solving.near_ties import decide

from ...support import brute
from ...support.games import games, random_game
from ...support.machine import ROOT, write_json


def assert_floats_agree(game):
    exact, floats = ssg.solve(game), ssg.solve(game, exact=False)
    assert ssg.verify(game, exact.to_dict())
    assert not floats.exact and not floats.certified
    assert max(abs(float(x) - floats.values[name]) for name, x in exact.values.items()) < 1e-12
    return exact


@given(games())
def test_the_float_stage_agrees_with_brute_force(document):
    game = ssg.from_dict(document)
    found, expected = estimate(analyse_graph(game.arena)), brute.values(document)
    assert found.reliable
    assert found.values.tolist() == pytest.approx([float(expected[name]) for name in game.ids], abs=1e-13)


@settings(max_examples=30)
@given(games(players=80, randoms=50, sinks=("-5", "0", "1", "2")) | games(players=80, randoms=50))
def test_auto_agrees_with_exact_strategy_iteration_on_larger_games(document):
    game = ssg.from_dict(document)
    assert assert_floats_agree(game).values == ssg.solve(game, "hoffman-karp").values


@pytest.mark.slow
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
    rest, nodes, _ = analyse_graph(game.arena)
    for node, (name, about) in enumerate(game.nodes.items()):
        assert nodes[node] == (about.type == "sink" or values[name] in (0, max(values.values())))
        assert not nodes[node] or str(rest.sink_value(node)) == str(values[name])


def slippery_grid(size):
    """A robot among holes, which slips sideways one time in five. Far from the holes all moves look alike."""

    def cell(x, y):
        if not (0 <= x < size and 0 <= y < size) or (5 * x + y * y) % 37 == 3:
            return "fall"
        return "goal" if x == y == size - 3 else f"{x},{y}"

    nodes = [{"id": "fall", "type": "sink", "value": 0}]
    nodes.append({"id": "goal", "type": "sink", "value": 1})
    for x, y in product(range(size), repeat=2):
        if (name := cell(x, y)) not in ("fall", "goal"):
            moves = {f"{name} {dx},{dy}": (dx, dy) for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1))}
            nodes.append({"id": name, "type": "max", "to": list(moves)})
            for move, (dx, dy) in moves.items():
                to = Counter({cell(x + dx, y + dy): Fraction(4, 5)})
                for side in (1, -1):
                    to[cell(x + side * dy, y + side * dx)] += Fraction(1, 10)
                nodes.append({"id": move, "type": "random", "to": dict(to)})
    return ssg.from_dict({"nodes": nodes})


def faint(document, digits):
    """The same game, in which all the sinks differ from 1 only after so many digits."""
    for node in document["nodes"]:
        if node["type"] == "sink":
            node["value"] = 1 + Fraction(node["value"]) / 10**digits
    return document


@given(games(sinks=("-1", "0", "1", "1/2")) | games())
def test_deciding_every_arc_gives_the_values_of_a_stopping_game(document):
    game = ssg.from_dict(document)
    assume(is_stopping(game.arena))
    values, _ = decide(game.arena, first_choice(game.arena), np.ones(len(game.arena.head), bool))
    assert {name: Fraction(str(values[node])) for node, name in enumerate(game.ids)} == brute.values(document)


@settings(max_examples=25)
@given(games(players=120, randoms=60), st.sampled_from([12, 30, 400]))
def test_auto_is_exact_where_floats_see_no_difference(document, digits):
    game = ssg.from_dict(faint(document, digits))
    assert ssg.solve(game).values == ssg.solve(game, "hoffman-karp").values


@pytest.mark.parametrize(
    "game",
    [
        slippery_grid(16),
        ssg.from_dict(faint(ssg.generate("random", max=150, min=150, random=150).to_dict(), 60)),
    ],
    ids=["grid", "two players"],
)
def test_near_ties_in_a_large_component_cost_one_exact_evaluation(game, monkeypatch):
    evaluated = []
    monkeypatch.setattr(near_ties, "evaluate", lambda *given: evaluated.append(given) or evaluate(*given))
    solution = ssg.solve(game)
    assert "exact rounds" in solution.method and ssg.verify(game, solution.to_dict())
    assert sum(len(arena) > len(game) / 4 for arena, _ in evaluated) == 1


def test_true_ties_are_not_refined_to_the_last_bit(monkeypatch):
    nodes = [{"id": "win", "type": "sink", "value": 1}, {"id": "lose", "type": "sink", "value": 0}]
    for i in range(40):
        to = {f"p{(i + 1) % 40}": "4/7", "win": "1/7", "lose": "2/7"}
        nodes.append({"id": f"p{i}", "type": "max", "to": [f"a{i}", f"b{i}"]})
        nodes += [{"id": f"{twin}{i}", "type": "random", "to": to} for twin in "ab"]
    passes, solve = [], refinement._Corrections.solve
    monkeypatch.setattr(refinement._Corrections, "solve", lambda *given: passes.append(1) or solve(*given))
    assert ssg.solve(ssg.from_dict({"nodes": nodes})).values["p0"] == Fraction(1, 3)
    assert len(passes) == 2


@pytest.mark.slow
def test_refining_strategies_that_play_for_ever_prints_nothing():
    script = """
import warnings

import ssg_core as ssg
from ssg_core.solving.chain import first_choice
from ssg_core.solving.floats.refinement import refined
from tests.support.games import random_game

for seed in range(300):
    with warnings.catch_warnings(action="ignore"):  # The reader may remark on a game that pays nothing.
        arena = ssg.from_dict(random_game(seed, players=40, randoms=40)).arena
    refined(arena, first_choice(arena))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("", "")


def test_near_ties_in_small_components_need_no_round_on_the_whole_game(monkeypatch):
    game = ssg.from_dict(faint(ssg.generate("dice-race", length=8).to_dict(), 30))
    expected = ssg.solve(game, "hoffman-karp").values
    monkeypatch.setattr(near_ties, "evaluate", None)
    monkeypatch.setattr(auto, "best_reply", None)
    assert ssg.solve(game).values == expected
