"""Models as PRISM takes them, where Storm's dialect is narrower."""

import importlib.util
import sys
from fractions import Fraction
from types import SimpleNamespace

import psutil
import pytest

import ssg_core as ssg
from ssg_core.formats import ReadOptions, read_game
from ssg_core.formats.prism import storm as runner

pytestmark = pytest.mark.usefixtures("storm")
TOSS = "[] s=0 -> 1/5:(s'=1) + 4/5:(s'=2);"


def model(commands=TOSS, head="mdp"):
    """`head` is line 1, and the commands begin on line 3."""
    return f'{head}\nmodule m s : [0..3];\n{commands}\nendmodule\nlabel "won" = !s!=1;\n'


def solved(text, **question):
    return ssg.solve(read_game(text, question=ReadOptions(**({"target": "won"} | question))))


def refusal(text):
    with pytest.raises(ssg.GameError) as caught:
        solved(text)
    return str(caught.value)


def test_players_may_be_empty_or_own_the_actions_of_a_renamed_module():
    text = """smg global turn : [1..3];
    player idle endplayer player one [a1], [b1] endplayer player two [ a2 ], [b2] endplayer
    const me = 1; const other = 2; const end = 3;
    module first w1 : bool;
      [a1] turn=me -> 1/(me+2):(w1'=true)&(turn'=3) + 1-1/(me+2):(turn'=3);
      [b1] turn=me -> (turn'=other);
    endmodule
    module second = first [w1=w2, a1=a2, b1=b2, me=other, other=end] endmodule
    rewards "r" !turn=1 : 1; endrewards"""
    results = [solved(text, target=None, property=f"<<{who}>> Pmax=? [ F w2 ]").result for who in ("two", "2,3", "1")]
    assert results == [0, Fraction(1, 4), 0]


@pytest.mark.parametrize(
    "players", ["player p m endplayer player q [x] endplayer", "player p endplayer player q m endplayer"]
)
def test_an_unowned_command_goes_to_the_player_of_its_state_or_module(players):
    solution = solved(model(f"[x] s=0 -> (s'=1); {TOSS.replace('[]', '[y]')}", f"smg {players}"))
    assert solution.result == Fraction(1, 5) and '"q"' in solution.game.warnings[0]


@pytest.mark.parametrize(
    ("players", "cause"),
    [
        ("player p [x] endplayer player q m endplayer", "one player moves at a time"),
        ("player p endplayer", "nobody chooses in the state s=0"),
        ("player p [x], mm endplayer", 'Did you mean "m"'),
        ("player p m endplayer player q m endplayer", "two players"),
    ],
)
def test_a_state_must_have_one_player(players, cause):
    assert cause in refusal(model(f"[x] s=0 -> (s'=1); {TOSS}", f"smg {players}"))


def thirds(p, last="3"):
    return f"[] s=0 -> {p}:(s'=1) + {p}:(s'=2) + {p}:(s'={last});"


@pytest.mark.parametrize("p", ["0.333", "0.3333333", "0.3333333333333333"])
def test_decimals_that_miss_1_by_rounding_are_rescaled(p):
    solution = solved(model(thirds(p)))
    assert solution.result == Fraction(1, 3) and "rescaled" in solution.game.warnings[0]
    assert solution.game.nodes["0"].label == "s=0"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("commands", "cause"),
    [
        (thirds("0.33"), "sum to 99/100"),
        (thirds("0"), "sum to 0"),
        (thirds("1/3", "s+5"), "line 3: Storm cannot build the model: an update gives s the out-of-bounds value 5"),
        (thirds("0.3333333") + "[] s=2 -> (s'=s+3);", "in the state s=2 leads to an out-of-bounds"),
        ("[] s=0 -> 1-2*(1-s):(s'=1) + 2*(1-s):(s'=2);", "negative"),
        ("[] s=0 -> 1/s:(s'=1);", "Storm stopped"),
    ],
)
def test_wrong_sums_and_updates_out_of_range_are_still_refused(commands, cause):
    assert cause in refusal(model(commands))


@pytest.mark.parametrize(("base", "value"), [("1/9", Fraction(1, 3)), ("0.5", pytest.approx(0.5**0.5, abs=1e-15))])
def test_a_fractional_power_is_built_in_doubles_with_a_warning(base, value):
    solution = solved(model("[] s=0 -> p:(s'=1) + 1-p:(s'=2);", f"mdp const double p = pow({base}, 0.5);"))
    [warning] = solution.game.warnings
    assert solution.result == value and "doubles" in warning


@pytest.mark.slow
@pytest.mark.parametrize("head", ["", "nondeterministic", "probabilistic", "const N = 1; /* a */ dtmc // smg"])
def test_the_type_may_be_missing_or_old_or_come_late(head):
    assert solved(model(head=head)).result == Fraction(1, 5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (model("[] !s+1=2 -> true;", "smg player p m endplayer"), ["line 3", "write !(s+1=2)"]),
        (model("[] s=1 <=> s=2 -> true;"), ["line 3", "(a) = (b)"]),
        (model("t : [0..K];", "const K = ceil(log(4,2));"), ["line 1", "write its value"]),
        (model(head="const A = B;\nconst B = 1;"), ["line 1", "move B from line 2"]),
        (model(head="\nformula f = !s=1;"), ["line 2", "write !(s=1)"]),
        (model("[] t=0 -> true;"), ["line 3", '"t" misspelt']),
        (model(head="const int 5;"), ["line 1", '"const int 5;"']),
        (model(head="const A = B; const B = 1;"), ["line 1", "move B to the front"]),
        (model() + "\nsystem m endsystem", ["system block", "remove it"]),
    ],
    ids=range(9),
)
def test_what_storm_cannot_parse_gets_the_users_line_and_the_cure(text, parts):
    message = refusal(text)
    assert all(part in message for part in parts) and "mdp" not in message and "model.prism" not in message


def test_a_model_is_built_once_for_all_its_properties(cli, tmp_path, monkeypatch):
    builds, build = [], runner.build
    monkeypatch.setattr(runner, "build", lambda *arguments: builds.append(1) or build(*arguments))
    (tmp_path / "m.nm").write_text(model(head="mdp const N; formula lost = s=N;"))
    (tmp_path / "m.pctl").write_text('const k;\nPmax=? [ F "won" ]\nPmin=? [ F<=k lost ]')
    out = cli("solve", tmp_path / "m.nm", tmp_path / "m.pctl", "--const", "N=2,k=1").out
    assert "is 1/5" in out and "is 4/5" in out and builds == [1]


def test_only_a_server_has_fixed_limits_and_progress_is_reported(monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=16 * 2**30))
    monkeypatch.setattr(psutil.Process, "memory_info", lambda _: SimpleNamespace(rss=5 * 2**30))
    shown = []
    assert solved(model(), progress=shown.append).certified and "5,120 MB" in shown[0]
    with pytest.raises(ssg.GameError, match="2,048 MB"):
        solved(model(), hosted=True)


def test_on_windows_the_message_says_what_works_there(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    monkeypatch.setattr(sys, "platform", "win32")
    message = refusal(model())
    assert "-exportmodel" in message and "WSL" in message and "pip install" not in message
