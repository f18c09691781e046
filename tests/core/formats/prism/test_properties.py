"""Properties, asked of explicit files so that they need no Storm."""

import gzip
import itertools
import json
import random
from fractions import Fraction

import pytest
from hypothesis import given

import ssg_core as ssg
from ssg_core.formats import ReadOptions, read_game
from ssg_core.formats.prism.expressions import tokens_of
from ssg_core.solving.solution import answer_sentence

from ....support.games import seeds
from ..test_prism import LAB, STA, TRA

PROPS = """// What the first player can do
const int k; const double p = 1/4; const far = k + 1;
formula right = x=1; label "home" = right & y=0;

"best": <<1>> Pmax=? [ F "home" ];
<<1,2>>
  Pmax=? [ F<=far
    "won" ]
<<1>> R{"time"}min=? [ F "won" ]
<<1>> P>p [ F "won" ] <<2>> Pmin=? [ G !"won" ]
"""


def ask(text, tra=TRA, lab=LAB):
    return ssg.solve(read_game(tra, question=ReadOptions(property=text, companions={".lab": lab, ".sta": STA})))


@pytest.fixture
def files(tmp_path):
    for suffix, text in {".tra": TRA, ".lab": LAB, ".sta": STA, ".props": PROPS}.items():
        (tmp_path / f"m{suffix}").write_text(text)
    return tmp_path / "m.tra", tmp_path / "m.props"


def random_model(rng):
    """States 0 to 3 with their owners and choices, and the states of the labels a and b."""
    owners = [rng.randrange(3) for _ in range(4)]
    weights = [[Fraction(1)], [Fraction(1, 3), Fraction(2, 3)], [Fraction(1, 2)] * 2]
    choices = [
        [dict(zip(rng.sample(range(4), 2), rng.choice(weights), strict=False)) for _ in range(rng.randint(1, 2))]
        for _ in range(4)
    ]
    return owners, choices, set(rng.sample(range(4), 3)), set(rng.sample(range(1, 4), rng.randint(0, 2)))


def by_definition(model, maximisers, path, steps):
    """The probability of the path from state 0, by recursion on the steps. 2,000 steps stand for no bound."""
    owners, choices, a, b = model
    values = [Fraction(s in a) if path == "G" else Fraction(s in b) for s in range(4)]
    if steps is None:
        choices = [[{to: float(p) for to, p in row.items()} for row in rows] for rows in choices]
    for _ in range(2000 if steps is None else steps):
        best = [
            (max if owners[s] in maximisers else min)(
                sum(p * values[to] for to, p in row.items()) for row in choices[s]
            )
            for s in range(4)
        ]
        if path == "G":
            values = [best[s] * (s in a) for s in range(4)]
        else:
            values = [1 if s in b else best[s] * (path == "F" or s in a) for s in range(4)]
    return values[0]


@pytest.mark.slow
@given(seeds)
def test_every_kind_of_property_agrees_with_its_definition(seed):
    rng = random.Random(seed)
    owners, choices, a, b = model = random_model(rng)
    rows = [
        f"{s}:{owners[s]} {c} {to} {p}" for s in range(4) for c, row in enumerate(choices[s]) for to, p in row.items()
    ]
    tra = "\n".join([f"4:3 {sum(map(len, choices))} {len(rows)}", *rows])
    lab = "\n".join(['0="init" 1="a" 2="b"', "0: 0", *(f"{s}: 1" for s in a), *(f"{s}: 2" for s in b)])
    coalition = set(rng.sample(range(3), rng.randint(0, 3)))
    names, others = ",".join(str(player + 1) for player in coalition), {0, 1, 2} - coalition
    for path, steps in itertools.product("FUG", [None, rng.randint(0, 4)]):
        bound = "" if steps is None else rng.choice([f"<={steps}", f"<{steps + 1}", f"<=({steps}+1-1)", f"[0,{steps}]"])
        formula = {"F": f'F{bound} "b"', "U": f'"a" U{bound} "b"', "G": f'G{bound} "a"'}[path]
        most, least = (by_definition(model, side, path, steps) for side in (coalition, others))
        found = [ask(f"<<{names}>> P{way}=? [ {formula} ]", tra, lab).result for way in ("max", "min")]
        assert found == (pytest.approx([most, least], abs=1e-6) if steps is None else [most, least])
        thresholds = {f">={found[0]}": True, f">{found[0]}": False, f"<={found[1]}": True, f"<{found[1]}": False}
        threshold = rng.choice(list(thresholds))
        assert ask(f"<<{names}>> P{threshold} [ {formula} ]", tra, lab).result is thresholds[threshold]


@pytest.mark.parametrize(
    ("text", "result"), [("P>=1/4", True), ("P>1/4", False), ("P<=0.6", True), ("P<0.5", False), ("Pmax>0.5", True)]
)
def test_without_a_coalition_a_threshold_must_hold_for_every_scheduler(text, result):
    mdp = "4 2 4\n0 0 2 1/4\n0 0 3 3/4\n0 1 2 0.6\n0 1 3 0.4"
    assert ask(f'{text} [ F "won" ]', mdp).result is result


def test_a_game_without_a_coalition_is_played_together_with_a_warning():
    solution = ask('Pmax=? [ F "won" ]')
    assert solution.result == Fraction(3, 5) and "no coalition" in solution.game.warnings[0]


@pytest.mark.parametrize(
    "goal",
    [
        *["x=1 & y=0", "!x=0 & !y=1", "x-y=1", "x/2=0.5 & y<1", "(x=1 <=> y=0) & x>0", "!(x=1 => y=1)", '"won"'],
        *[
            "(y=0 ? x : 0)=1",
            "max(x,0)+pow(2,y)=2 & x!=0",
            "mod(x+2*y-4,4)=1",
            "floor(log(2*x+1,2))-y=1",
            "-x^1<-y & y=0",
        ],
        pytest.param(" | ".join(["x=7"] * 3000 + ['"won"']), id="long"),
    ],
)
def test_conditions_follow_prisms_grammar(goal):
    assert ask(f"<<*>> Pmax=? [ (F {goal}) ]").result == Fraction(3, 5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<<1>> R{"r"}max=? [ F "won" ]', "reward"),
        ("Rmin=? [ C<=5 ]", "reward"),
        ('<<1>> Pmax=? [ G F "won" ]', "LTL"),
        ('<<1>> Pmax=? [ (F "won") & (F x=1) ]', "LTL"),
        ('<<1>> Pmax=? [ X X "won" ]', "LTL"),
        ('<<1>> Pmax=? [ !(F "won") ]', "LTL"),
        ('<<1>> Pmax=? [ F <<2>> P>0.5 [ F "won" ] ]', "nest"),
        ('1 - Pmax=? [ F "won" ]', "nest"),
        ('(1/2) * <<1>> Pmax=? [ F "won" ]', "nested in an expression"),
        ('<<1>> Rmax=? [ F0 "won" ]', "F0"),
        ('multi(Pmax=? [ F "won" ], P>=0.5 [ F x=1 ])', "multi-objective"),
        ('<<1>> (P>=0.5 [ F "won" ] & P>=0.5 [ F x=1 ])', "multi-objective"),
        ('<<1:2>>max=? (P[ F "won" ] + P[ F x=1 ])', "equilibria"),
        ('filter(print, Pmax=? [ F "won" ], x=0)', "filter"),
        ('S=? [ "won" ]', "steady-state"),
        ('<<1>> Pmax=? [ F>=2 "won" ]', "lower bounds"),
        ('<<0>> Pmax=? [ F "won" ]', "counts from 1"),
        ('<<1>> P=? [ F "won" ]', "Pmax=? or Pmin=?"),
        ('<<1>> Pmax=? [ F "wonn" ]', 'Did you mean "won"'),
        ("<<1>> Pmax=? [ F won ]", "double quotes"),
        ("<<1>> Pmax=? [ F x ]", "true or false"),
        ("<<1>> Pmax=? [ F mod(1,x)=1 ]", "not positive in the state x=0, y=0"),
        ("<<1>> Pmax=? [ F<=1/0 x=1 ]", "divides by zero"),
        ('T<=5 [ F "won" ]', "expected times"),
        ('<<1>> Pmax=? [ F<=x "won" ]', "constant"),
        ('<<1>> Pmax=? [ F<=1.5 "won" ]', "whole number"),
        ('<<1>> P>=50 [ F "won" ]', "between 0 and 1"),
        ('<<1>> Pmax=? [ F "won"', '"]" must come'),
        ('Pmax=? [ F{"r"}<=3 "won" ]', "reward"),
        ("<<1>> Pmax=? [ F x==1 ]", "writes =, and not =="),
        ("<<1>> Pmax=? [ F x=1 || y=1 ]", "writes |, and not ||"),
        ("<<1>> Pmax=? [ F “won” ]", "straight double quotes"),
        ("3", "no property"),
    ],
)
def test_what_one_game_cannot_answer_is_refused_by_name(text, cause):
    with pytest.raises(ssg.GameError) as caught:
        ask(text)
    assert cause in caught.value.faults[0].cause


def test_a_condition_that_divides_by_zero_is_read_as_in_prism_with_a_warning():
    solution = ask("<<*>> Pmax=? [ F y/x=0 ]")
    assert solution.result == Fraction(3, 5) and "divides by zero in the state x=0, y=0" in solution.game.warnings[0]
    assert not ask("<<*>> Pmax=? [ F x>0 & y/x=0 ]").game.warnings


def test_a_bound_is_counted_before_its_game_is_built():
    with pytest.raises(ssg.GameError, match="100,000,000 steps"):
        ask("Pmax=? [ F<=100000000 x=1 ]", "4 1 2\n0 0 0 1/2\n0 0 2 1/2")
    assert ask("<<*>> Pmax=? [ F<=100000000000000000000 x=1 ]").game.start == "0@100000000000000000000"


@pytest.mark.slow
@given(seeds)
def test_a_mutated_property_gives_an_answer_or_a_clear_error(seed):
    rng = random.Random(seed)
    text = '<<1,2>> P>=1/4 [ !(x=1) U<=3 min(x,y)>0 | "won" ]'
    words = [token.text for token in tokens_of(text)]
    for _ in range(20):
        changed = [rng.choice([*words, "", "?", "^", "true", ";", '"']) if rng.random() < 0.05 else w for w in words]
        try:
            assert ask(" ".join(changed)).certified
        except ssg.GameError as error:
            assert str(error)


def test_solve_answers_each_property_of_a_file_and_keeps_the_place_of_a_refused_one(cli, files):
    outcome = cli("solve", *files, "--const", "k=1", "--json")
    assert [answer["result"] for answer in json.loads(outcome.out)] == ["1/4", "3/5", None, False, "3/4"]
    assert outcome.code == 0 and "line 9 of the properties" in outcome.err and "reward" in outcome.err
    outcome = cli("solve", *files)
    assert [line[:2] for line in outcome.out.splitlines()] == ["1.", "4.", "5."] and "--const k=" in outcome.err


def test_a_definition_without_its_semicolon_does_not_swallow_a_property(cli, files):
    files[1].write_text('const int k = 2\nPmax=? [ F<=k "won" ];')
    assert "semicolon" in cli("solve", *files).err


def test_other_commands_ask_which_property_and_take_its_number_or_name(cli, files, tmp_path):
    model, props = files
    outcome = cli("convert", model, tmp_path / "g.json", "--props", props)
    assert outcome.code == 2 and "--property" in outcome.err and '1. "best": <<1>> Pmax' in outcome.err
    assert "MAX is the 1st player" in cli("convert", model, tmp_path / "g.json", "--props", props, "--property", 4).err
    assert ssg.solve(ssg.load(tmp_path / "g.json")).result is False
    assert ssg.solve(ssg.load(model, props=props, property="best")).result == Fraction(1, 4)
    assert cli("trace", model, "--props", props, "--property", 2, "--const", "k=2").code == 0


def test_the_answer_names_who_is_max_and_survives_the_games_dictionary():
    solution = ask('<<1>> Pmax=? [ G !"won" ]')
    again = ssg.solve(ssg.from_dict(json.loads(json.dumps(solution.game.to_dict()))))
    assert answer_sentence(again).startswith('<<1>> Pmax=? [ G !"won" ] is 3/4 (0.75). MAX is the 2nd player;')
    assert again.to_dict()["max_players"] == ["the 2nd player"] and again.values["0"] == Fraction(1, 4)


def test_the_1_of_a_coalition_typed_as_max_players_is_warned_of(cli, files):
    outcome = cli("solve", files[0], "--target", "won", "--max-players", "1")
    assert "counts from 0" in outcome.err and "MAX is the 2nd player" in outcome.out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--property", "1", "--target", "won"], "not both"),
        (["--property", "1", "--max-players", "1"], "names its own players"),
        (["--const", "k=0:5"], "range"),
        (["--const", "p=1"], "has its value"),
        (["--const", "kk=1"], 'Did you mean "k"'),
    ],
)
def test_options_that_contradict_the_file_or_each_other_are_refused(cli, files, options, cause):
    outcome = cli("solve", *files, *options)
    assert (outcome.code, outcome.out) == (2, "") and cause in outcome.err


def test_a_property_is_not_ignored_on_a_game_that_is_no_model():
    with pytest.raises(ssg.GameError, match="PRISM model"):
        ssg.loads("node,type,value\na,sink,1", property="Pmax=? [ F true ]")


def test_storms_files_a_combined_file_and_packed_files_are_read(tmp_path):
    (tmp_path / "m.tra.gz").write_bytes(gzip.compress(b"mdp\n0 0 1 0.2\n0 0 2 0.8\n0 1 2 1\n"))
    (tmp_path / "m.lab.gz").write_bytes(gzip.compress(b"#DECLARATION\ninit won\n#END\n0 init\n1 won\n"))
    assert ssg.solve(ssg.load(tmp_path / "m.tra.gz", target="won")).result == Fraction(1, 5)
    combined = f'# Transitions (SMG)\n{TRA}\n# States\n{STA}\n# Labels\n{LAB}\n# Reward structure "r"\n4 1\n0 1\n'
    assert ssg.solve(ssg.loads(combined, target='x=1 & "won"', max_players="all")).result == Fraction(3, 5)


def test_several_initial_states_and_none_are_warned_of():
    assert "2 initial states" in ask("<<1>> Pmax=? [ F x=1 ]", lab=LAB + "1: 0\n").game.warnings[0]
    assert "state 0" in ask("<<1>> Pmax=? [ F x=1 ]", lab="").game.warnings[0]
