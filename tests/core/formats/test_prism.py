"""Models of PRISM-games, in explicit files and in the PRISM language."""

import importlib.util
import json
from fractions import Fraction

import pytest

import ssg_core as ssg

from ...support import brute
from ...support.games import random_game
from ...support.machine import require_extra

TRA = """4:2 4 6
0:0 0 1 1 wait
0:0 1 2 0.25 try
0:0 1 3 3/4 try
1:1 0 2 0.6 block
1:1 0 3 0.4 block
1:1 1 3 1 quit
"""
LAB = '0="init" 1="deadlock" 2="won"\n0: 0\n2: 1 2\n3: 1\n'
STA = "(x,y)\n0:(0,0)\n1:(0,1)\n2:(1,0)\n3:(1,1)\n"
MODEL = """smg
const int N;
player runner [step] endplayer
player blocker [push], [rest] endplayer
module race
  x : [0..N]; turn : bool; out : bool;
  [step] !turn & x<N & !out -> 2/3:(x'=x+1)&(turn'=true) + 1/3:(out'=true);
  [push] turn -> 1/2:(turn'=false) + 1/2:(out'=true)&(turn'=false);
  [rest] turn -> (turn'=false);
endmodule
label "home" = x=N;
"""


@pytest.fixture
def explicit(tmp_path):
    for suffix, text in {".tra": TRA, ".lab": LAB, ".sta": STA}.items():
        (tmp_path / f"m{suffix}").write_text(text)
    return tmp_path / "m.tra"


@pytest.fixture
def storm():
    require_extra("stormpy", "prism")


@pytest.mark.parametrize(
    ("players", "value"), [("0", "1/4"), ("1", "1/4"), ("0,1", "3/5"), ("all", "3/5"), ("none", "0")]
)
def test_the_user_picks_who_is_max(cli, explicit, players, value):
    solution = json.loads(cli("solve", explicit, "--target", "won", "--max-players", players, "--json").out)
    assert solution["values"][solution["start"]] == value and solution["values"]["2"] == "1"


def test_strategies_show_action_names_and_state_variables(cli, explicit):
    row = cli("solve", explicit, "--target", "won").out.splitlines()[1]
    assert "try" in row and "x=0, y=0" in row


def test_without_a_target_the_labels_are_offered(cli, explicit):
    outcome = cli("solve", explicit)
    assert outcome.code == 2 and '"won"' in outcome.err and "--target" in outcome.err
    assert 'Did you mean "won"' in cli("solve", explicit, "--target", "wonn").err


@pytest.mark.parametrize("text", ["3 2\n0 1 1/3\n0 2 2/3\n", "3 2 3\n0 0 1 1/3\n0 0 2 2/3\n0 1 2 1\n"])
def test_chains_and_mdps_are_games_and_a_state_without_lines_loops(text):
    values = ssg.solve(ssg.loads(text, target="1")).values
    assert (values["0"], values["2"]) == (Fraction(1, 3), 0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2 1 1\n0 0 1 [0.5,1]\n", "intervals"),
        ("2 1\n0 1 200\n", "rates"),
        ("2:2 1 1\n0 0 1 1 [a,b]\n", "concurrent"),
        ("2 1 1 2\n0 0 1 1 0\n", "partial observation"),
        ("csg\nmodule m endmodule", "concurrent"),
        (TRA[:-15], "cut short"),
    ],
)
def test_what_is_no_simple_stochastic_game_is_refused_by_name(text, cause):
    with pytest.raises(ssg.GameError, match=cause):
        ssg.loads(text, target="1")


@pytest.mark.parametrize(("target", "players", "value"), [("home", "runner", "2/27"), ("x>=2", "all", "4/9")])
def test_a_model_is_built_with_its_constants(storm, target, players, value):
    game = ssg.loads(MODEL, target=target, max_players=players, constants={"N": 3})
    assert ssg.solve(game).values[game.start] == Fraction(value)


def test_a_missing_constant_and_a_broken_model_are_explained(storm):
    with pytest.raises(ssg.GameError, match="--const N="):
        ssg.loads(MODEL, target="home")
    with pytest.raises(ssg.GameError, match='line 7: "->" must come'):
        ssg.loads(MODEL.replace("->", "=>", 1), target="home", constants="N=3")


@pytest.mark.parametrize(("setting", "amount"), [("SSG_PRISM_SECONDS", "1"), ("SSG_PRISM_MEMORY_MB", "60")])
def test_a_huge_model_is_stopped_at_the_limit(storm, monkeypatch, setting, amount):
    monkeypatch.setenv(setting, amount)
    with pytest.raises(ssg.GameError, match=setting):
        ssg.loads(MODEL, target="home", constants="N=100000000")


def test_without_the_extra_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(ssg.Declined, match=r"pip install .*\[prism\]"):
        ssg.loads(MODEL, target="home", constants="N=3")


@pytest.mark.parametrize("seed", range(6))
def test_a_written_model_has_the_value_of_its_game(storm, tmp_path, seed):
    document = random_game(seed, sinks=("1/3", "1", f"1/{3**40}"))
    document["start"] = next(node["id"] for node in document["nodes"] if node["type"] != "sink")
    ssg.save(ssg.from_dict(document), tmp_path / "game.prism")
    assert 'Pmax=? [ F "goal" ]' in (tmp_path / "game.prism").read_text()
    model = ssg.load(tmp_path / "game.prism", target="goal")
    assert ssg.solve(model).values[model.start] == brute.values(document)[document["start"]]
