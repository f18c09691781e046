"""Models as PRISM takes them, where Storm's dialect is narrower."""

import importlib.util
import os
import pickle
import subprocess
import sys
import time
from contextlib import suppress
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
        (thirds("1/3", "s+5"), "line 3: an update gives s the out-of-bounds value 5"),
        (thirds("0.3333333") + "[] s=2 -> (s'=s+3);", "out-of-bounds value 5 in the state s=2"),
        ("[] s=0 -> 1-2*(1-s):(s'=1) + 2*(1-s):(s'=2);", "negative"),
        ("[] s=0 -> 1/s:(s'=1);", "line 3: an expression divides by zero in the state s=0"),
    ],
)
def test_wrong_sums_and_updates_out_of_range_are_still_refused(commands, cause):
    assert cause in refusal(model(commands))


@pytest.mark.parametrize("n", [7, 32749, 32771, 10**30])
def test_probabilities_are_exact_whether_or_not_a_double_can_tell_them(n):
    text = f"""dtmc module m s : [0..2]; [go] s=0 -> (s+1)/{n}:(s'=1) + 1-1/{n}:(s'=2); endmodule
    module n = m [s=t] endmodule"""
    solution = solved(text, target="s=1 & t=1")
    assert solution.result == Fraction(1, n**2) and not solution.game.warnings


def test_a_rational_root_is_exact():
    solution = solved(model("[] s=0 -> p:(s'=1) + 1-p:(s'=2);", "mdp const double p = pow(1/9, 0.5);"))
    assert solution.result == Fraction(1, 3) and not solution.game.warnings


@pytest.mark.parametrize(
    ("p", "value"),
    [
        ("pow(1/9, (s+1)/2)", Fraction(1, 3)),
        ("pow(0.5, 0.5)", pytest.approx(0.5**0.5, abs=1e-15)),
        ("log(s+2, 3)", pytest.approx(0.6309297535714574, abs=1e-15)),
    ],
)
def test_a_fractional_power_is_built_in_doubles_with_a_warning(p, value):
    solution = solved(model("[] s=0 -> p:(s'=1) + 1-p:(s'=2);", f"mdp formula p = {p};"))
    [warning] = solution.game.warnings
    assert solution.result == value and "doubles" in warning


@pytest.mark.slow
@pytest.mark.parametrize("head", ["", "nondeterministic", "probabilistic", "const N = 1; /* a */ dtmc // smg"])
def test_the_type_may_be_missing_or_old_or_come_late(head):
    assert solved(model(head=head)).result == Fraction(1, 5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("head", "guard"),
    [
        ("smg player p m endplayer", "!s+1=2"),
        ("mdp", "s=1 <=> s=2"),
        ("mdp", "s=1 => s=2 => s=3"),
        ("mdp", "-(s+2)^2 = 4"),
        ("mdp const K = floor(log(1000,10));", "s+3=K"),
        ("mdp const A = f; formula f = B+1; const B = 1;", "s+2=A"),
        ("mdp const ma = 1; formula smg = !s=ma;", "smg"),
        ("mdp", "func(max,s,1)=1 & floor((s+49)/49)=1 & pow(2,s-2)<0.3"),
        ("mdp const double third = 0.33333333333333333333;", "(s+3)*third<1"),
        ("mdp formula f0=s+1;" + "".join(f"formula f{i + 1}=f{i}+f{i};" for i in range(40)), "f40=pow(2,40)"),
        ("mdp", "+".join(["s+1"] * 3000) + "=3000"),
        ("mdp", "(" + "".join(f"s={i} ? false : " for i in range(1, 300)) + "true)"),
    ],
    ids=range(12),
)
def test_expressions_mean_what_they_mean_in_prism_in_exact_arithmetic(head, guard):
    solution = solved(model(TOSS.replace("s=0", f"s=0 & ({guard})"), head))
    assert solution.result == Fraction(1, 5) and not solution.game.warnings


def test_a_guard_that_divides_by_zero_is_read_as_in_prism_with_a_warning():
    solution = solved(model(TOSS.replace("s=0", "1/s>9 & !(s/s<=1)")))
    [warning] = solution.game.warnings
    assert solution.result == Fraction(1, 5) and "line 3: the guard divides by zero in the state s=0" in warning


def test_an_update_that_is_never_made_may_be_undefined():
    text = model(f"{TOSS} [never] true -> 1/s:(s'=mod(1,s));") + "module n [never] false -> true; endmodule"
    assert solved(text).result == Fraction(1, 5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (model("[] t=0 -> true;"), ["line 3", 'no variable, constant or formula "t"']),
        (model("\n" * 40 + "[] t=0 -> true;"), ["line 43", 'no variable, constant or formula "t"']),
        (model("[] s=0 -> (s'=s/2);"), ["line 3", "floor("]),
        (model("[] s=0 -> (s'=pow(2,s-1));"), ["line 3", "a fraction in the state s=0"]),
        (model("[] s -> true;"), ["line 3", "Compare it"]),
        (model("[] s=0 -> (s'=1)&(s'=2);"), ["line 3", "twice"]),
        (model("[] s=0 -> (s'=mod(1,s));"), ["line 3", "not positive in the state s=0"]),
        (model("t : int init 999999; [] t*t*t>0 -> true;"), ["line 3", "14 digits in the state s=0, t=999999"]),
        (model("t : int; [] log(t,2)>0 -> true;"), ["line 3", "narrow their ranges"]),
        (model("t : [0..1] init 2;"), ["line 3", "outside its range"]),
        (model(head="const int 5;"), ["line 1", '"const int 5;"']),
        (model(head="\nconst K = 5/2;"), ["line 2", "const double K"]),
        (model(head="const A = B; const B = A;"), ["line 1", "defined by itself"]),
        (model(head="formula f=1; formula g=2;") + "module n = m [s=t, f=g] endmodule", ["line 6", "formula"]),
        (model() + "module n = m [a=b] endmodule", ["line 6", "Rename it in the copy"]),
        (model() + "module n [] true -> (s'=0); endmodule", ["line 6", "belongs to the module m"]),
        (model() + "\nsystem m endsystem", ["system block", "remove it"]),
    ],
    ids=range(17),
)
def test_what_prism_rejects_gets_the_users_line_and_the_cure(text, parts):
    message = refusal(text)
    assert all(part in message for part in parts) and "Storm" not in message


def test_a_formula_is_expanded_before_its_module_is_renamed():
    text = """mdp formula fresh = a=0;
    module m a : [0..2]; [] fresh -> 1/3:(a'=1) + 2/3:(a'=2); endmodule module n = m [a=b] endmodule"""
    assert solved(text, target="a=1 & b=1", max_players="none").result == Fraction(1, 9)


def test_nodes_are_named_on_demand_and_keep_their_names_in_another_process():
    game = pickle.loads(pickle.dumps(solved(model(TOSS.replace("[]", "[toss]"))).game))
    assert [game.label(node) for node in range(len(game))] == ["s=0", "s=1", "s=2", "toss"]
    assert list(game.ids) == ["0", "1", "2", "r0_0"] and game == ssg.from_dict(game.to_dict())


def test_storm_ends_with_its_parent_and_leaves_no_file(tmp_path):
    text = "mdp module m s : [0..1000000000]; [] true -> (s'=min(s+1,1000000000)); endmodule"
    script = f"import ssg_core; ssg_core.loads({text!r}, target='s=1')"
    with subprocess.Popen([sys.executable, "-c", script], env=os.environ | {"TMPDIR": str(tmp_path)}) as parent:
        while not (children := psutil.Process(parent.pid).children()) or children[0].cpu_times().user < 0.5:
            assert parent.poll() is None
            time.sleep(0.05)
        parent.kill()
    deadline = time.monotonic() + 20
    with suppress(psutil.NoSuchProcess):
        while children[0].status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline or children[0].kill()
            time.sleep(0.05)
    assert not list(tmp_path.iterdir())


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
