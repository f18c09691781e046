"""A game that stands for a problem, in the pictures, the links, the builder, the exports and a notebook."""

import json
import math
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import ssg_core as ssg
from ssg_core.formats import ReadOptions, read_game
from ssg_core.games.validation import validate
from ssg_ui.builder.sketch import draft_of, sketch_of
from ssg_ui.export import EXPORTS, export
from ssg_ui.export.svg import svg_of
from ssg_ui.frames.still import draw_game
from ssg_ui.pictures.states import States
from ssg_ui.player.links import from_link, to_link
from ssg_ui.player.setup import Position, Setup
from ssg_ui.player.viewer import Viewer
from ssg_ui.server.building import run_built
from ssg_ui.server.restoring import with_known_game
from ssg_ui.server.session import Session

from ..core.reductions.test_questions import QUESTIONS, case, game_for

GALLERY = ["grid-world", "ferry", "parity"]


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def at_the_end(setup):
    steps = sum(1 for _ in setup.begin().steps())
    viewer = Viewer(setup, Position(steps - 1, fractions=True))
    viewer.frame(steps - 1, viewer.position.view)
    return viewer


def test_the_gallery_has_the_answers_that_its_stories_give():
    robot, ferry, parity = (ssg.solve(ssg.sample(name)) for name in GALLERY)
    assert robot.result == 10 * Fraction(9, 10) ** 3 and robot.actions["ice"] == "N"
    assert set(ferry.answers.values()) == {Fraction(1 + 3 + 2, 3)}
    assert [state for state, winner in parity.answers.items() if winner == "odd"] == ["d", "e"]


@pytest.mark.parametrize("question", QUESTIONS)
def test_the_last_step_draws_the_states_with_their_answers(question):
    for seed in range(8):
        game = case(question, seed)[1]
        viewer, answers = at_the_end(Setup(game, seed=seed)), ssg.solve(game).answers
        shown = texts(export(viewer, ".svg", "game"))
        for state, answer in answers.items():
            line = shown[shown.index(state) + 1]
            if isinstance(answer, str):
                assert line.endswith(answer.capitalize())
            else:
                drawn = math.inf if line == "∞" else float(Fraction(line.lstrip("≈")))
                assert drawn == pytest.approx(float(answer), rel=0.01), (seed, state)


@pytest.mark.parametrize("algorithm", ssg.ALGORITHMS)
def test_every_algorithm_ends_on_the_answer(algorithm):
    states = [{"id": "a", "type": "max", "actions": [{"reward": "1", "to": "a"}, {"reward": "3", "to": "b"}]}]
    game = game_for([*states, {"id": "b", "type": "min"}], "discount", discount="1/2")
    viewer = at_the_end(Setup(game, algorithm))
    assert 'a discount of 0.5 is 3."' in export(viewer, ".html")
    assert all(export(viewer, suffix) for suffix in EXPORTS)


def test_a_reward_stands_on_the_arc_that_earns_it_and_only_if_it_is_asked_for():
    table = "state,action,next,p,reward\nice,go,dock,0.75,10\nice,go,pit,0.25,-2"
    paid, likely = (read_game(table, "", ReadOptions(**asked)) for asked in ({"discount": "0.5"}, {"target": "pit"}))
    for game in (paid, ssg.from_dict(paid.to_dict())):
        assert {"go 3/4 +10", "go 1/4 −2"} <= set(texts(svg_of(draw_game(game), fractions=True)))
    assert {"go 3/4", "target", "end"} <= set(texts(svg_of(draw_game(likely), fractions=True)))


@pytest.mark.parametrize("name", ["{2}", "({0}, {1})"])
def test_a_grid_world_is_drawn_as_its_grid(name):
    squares = {(row, column): name.format(row, column, 4 * row + column) for row in range(3) for column in range(4)}
    moves = [(a, b) for a in squares for b in squares if math.dist(a, b) == 1]
    table = "from;to\n" + "\n".join(f"{squares[a]};{squares[b]}" for a, b in moves)
    game = read_game(table, "", ReadOptions(squares[2, 3]))
    drawn = States(game, game.problem).skeleton.positions
    assert [(y / 100, x / 150) for x, y in drawn.values()] == list(squares)
    jumping = read_game(f"{table}\n{squares[0, 0]};{squares[2, 2]}", "", ReadOptions(squares[2, 3]))
    assert not States(jumping, jumping.problem).skeleton.positions


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_link_and_a_trace_keep_the_question(question, cli, tmp_path):
    game = case(question, 3)[1]
    answers = ssg.solve(game).answers
    assert from_link(to_link(Setup(game), Position()))[0].begin().solve().answers == answers
    trace = ssg.trace(game).to_dict()
    assert Setup.of_trace(trace).begin().solve().answers == answers
    (tmp_path / "trace.json").write_text(json.dumps(trace))
    assert cli("diff", tmp_path / "trace.json").code == 0


def test_a_restored_game_is_a_sample_only_if_it_asks_the_same():
    ferry = ssg.sample("ferry")
    assert with_known_game(Setup(ssg.from_dict(ferry.to_dict()))).game.problem.name == "mean-payoff"
    assert with_known_game(Setup(replace(ferry, problem=None))).game.problem is None


@pytest.mark.parametrize("name", GALLERY)
def test_the_builder_keeps_the_question_only_while_the_game_is_unchanged(name):
    session = Session(Setup(ssg.sample(name)))
    sketch = sketch_of(session.game)
    run_built(session, validate(draft_of(sketch)))
    assert session.viewer.run.solve().answers == ssg.solve(ssg.sample(name)).answers
    sketch["nodes"][-1]["value"] = "7"
    run_built(session, validate(draft_of(sketch)))
    assert not session.viewer.run.solve().answers and not session.game.description
    assert "now a plain game" in session.notices[-1].text


def test_a_trace_on_the_terminal_ends_with_the_answers(cli, tmp_path):
    ssg.save(ssg.sample("ferry"), tmp_path / "ferry.json")
    assert 'From "bay", the mean payoff is 2.\nResult: exact and certified' in cli("trace", tmp_path / "ferry.json").out


def test_converting_says_when_the_question_is_left_behind(cli, tmp_path):
    ssg.save(ssg.sample("ferry"), source := tmp_path / "ferry.json")
    assert "without its question" in cli("convert", source, tmp_path / "ferry.csv").err
    assert "without its question" not in cli("convert", source, tmp_path / "copy.json").err
    assert cli("solve", tmp_path / "copy.json", "--quiet").out == "2\n"


def test_a_notebook_leads_with_the_answers_and_keeps_names_text():
    game = read_game("state,action,next,reward\n<b>,<i>,<b>,1", "", ReadOptions(discount="0.9"))
    page = ssg.solve(game)._repr_html_()
    assert page.startswith("<p><b>From &quot;&lt;b&gt;&quot;, the total reward at a discount of 0.9 is 10.")
    assert "<td>&lt;i&gt;</td>" in page and "<i>" not in page and "<svg" in page
    assert "divided by 0.1" in game._repr_html_() and game._repr_svg_() is None
