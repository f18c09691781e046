"""The Python API, used as a newcomer would use it in a notebook."""

import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import ssg_core as ssg

from ..support.machine import FIGURE_2, ROOT, write_json


def pivots(game, **options):
    return [step.pivot for step in ssg.trace(game, **options)]


def test_figure_2_gives_the_papers_two_pivots_unless_a_seed_or_a_start_is_given(cli):
    game = ssg.load(FIGURE_2)
    plain = ssg.from_dict(game.to_dict() | {"run": None})
    assert pivots(game) == pivots(game, algorithm="pivot-recursive") == ["r3", "r3", None] != pivots(plain)
    assert pivots(game, seed=0) == pivots(game, start={}) == pivots(plain)
    assert [step["pivot"] for step in json.loads(cli("trace", FIGURE_2, "--json").out)["steps"]] == pivots(game)
    assert json.loads(cli("trace", FIGURE_2, "--json", "--seed", 0).out)["start"] == ssg.trace(plain).start


@pytest.mark.parametrize("algorithm", ssg.ALGORITHMS)
@pytest.mark.parametrize("name", ["figure-2", "switchboard"])
def test_every_algorithm_takes_what_it_can_of_a_games_start(name, algorithm):
    trace = ssg.trace(ssg.sample(name), algorithm)
    assert trace.solution().certified and not any("ignored" in note for note in trace.run.changes)


@pytest.mark.parametrize("run", [{"start": {"order": ["r1", "r9"]}}, {"algorithm": "none"}, {"start": 3}])
def test_a_run_that_does_not_fit_its_game_is_ignored_with_a_note(cli, tmp_path, run):
    path = write_json(tmp_path / "edited.json", ssg.sample("figure-2").to_dict() | {"run": run})
    outcome = cli("trace", path)
    assert outcome.code == 0 and 'The "run" that the game names is ignored.' in outcome.out


def test_json_keeps_the_run_and_other_formats_give_an_equal_game(tmp_path):
    game = ssg.sample("switchboard")
    for suffix in ("json", "graphml"):
        ssg.save(game, tmp_path / f"game.{suffix}")
    assert ssg.load(tmp_path / "game.json").run == game.run != {}
    assert ssg.load(tmp_path / "game.graphml") == game


def test_nodes_are_counted_and_found_by_their_names():
    game = ssg.sample("figure-2")
    assert [game.count(kind) for kind in ("max", "MIN", "random", "sink")] == [1, 1, 3, 3]
    assert "r1" in game and "r4" not in game
    with pytest.raises(ssg.GameError, match="no type of node"):
        game.count("maxes")


@pytest.mark.parametrize("algorithm", ["pivot", "gimbert-horn", "ludwig", "hoffman-karp", "dai-ge", "auto"])
def test_the_last_step_gives_each_node_its_value_by_id_even_a_removed_one(algorithm):
    game = ssg.sample("needs-canonical-form")
    *_, last = ssg.trace(game, algorithm)
    assert {name: last.value(name) for name in game.nodes} == dict(ssg.solve(game).values)
    assert type(last.value(next(iter(game.nodes)))) is Fraction
    with pytest.raises(ssg.GameError, match='no node "nowhere"'):
        last.value("nowhere")


@pytest.mark.parametrize(
    "call", [ssg.solve, ssg.trace, ssg.to_networkx, lambda g: ssg.verify(g, {}), lambda g: ssg.save(g, "x.json")]
)
@pytest.mark.parametrize(("given", "advice"), [("x.json", "ssg.load"), (FIGURE_2, "ssg.load"), ({}, "ssg.from_dict")])
def test_what_is_not_a_game_gets_the_function_that_makes_one(call, given, advice):
    with pytest.raises(ssg.GameError, match=advice):
        call(given)


def test_a_mistyped_sample_gets_the_nearest_name():
    with pytest.raises(ssg.GameError, match='Did you mean "figure-2"'):
        ssg.sample("figure2")


def texts_of(svg):
    return {element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")}


def test_a_game_and_its_solution_draw_themselves():
    game = ssg.sample("figure-2")
    assert {"r1", "M"} <= texts_of(game._repr_svg_()) and "23/50" not in texts_of(game._repr_svg_())
    assert {"r1", "23/50"} <= texts_of(ssg.solve(game)._repr_svg_())
    assert game._repr_html_() is None  # A notebook would prefer it to the picture.


def test_a_large_game_and_its_solution_give_a_summary():
    game = replace(ssg.generate("ruin", goal=40), name="<b>")
    solution = ssg.solve(game)
    assert game._repr_svg_() is None and solution._repr_svg_() is None
    assert "&lt;b&gt;" in game._repr_html_() and game.census() in game._repr_html_()
    assert "exact and certified" in solution._repr_html_() and len(solution._repr_html_()) < 1_000
    assert "not certified" in ssg.solve(game, exact=False)._repr_html_()


def test_a_solution_is_a_table_of_its_nodes():
    solution = ssg.solve(ssg.sample("figure-2"))
    frame = solution.to_frame()
    assert frame["value"].to_dict() == dict(solution.values) and frame.loc["r1", "float"] == 0.46
    assert frame["move"].dropna().to_dict() == {**solution.max_strategy, **solution.min_strategy}
    bounds = ssg.solve(ssg.sample("fools-value-iteration"), "value-iteration", start={"budget": 2}).to_frame()
    assert "lower_bound" in bounds and "value" not in bounds


@pytest.mark.parametrize("algorithm", ssg.ALGORITHMS)
def test_a_trace_is_a_table_of_its_steps_and_is_not_used_up(algorithm):
    trace = ssg.trace(ssg.sample("figure-2"), algorithm)
    frame, steps = trace.to_frame(), list(trace)
    column = next(name for name in frame if name.endswith("[r1]"))
    assert frame[column].tolist() == [step.value("r1") for step in steps]


def test_importing_the_package_loads_no_ui_and_no_pandas():
    script = "import sys, ssg_core; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split())
    assert "ssg_core" in loaded and not loaded & {"ssg_ui", "pandas", "streamlit", "scipy"}
