"""Tables of transitions, Gymnasium's P, arrays, drawings without types and parity games."""

import json
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import ssg_core as ssg
from ssg_core.base import limits
from ssg_core.formats import NeedsQuestion, ReadOptions, read_game

from .test_matrices import excel

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

COLUMNS = ["state", "action", "next_state", "probability", "reward"]
ROWS = [
    ["new", "use", "new", 0.75, 4],
    ["new", "use", "worn", 0.25, 2.5],
    ["worn", "use", "worn", 1, 1],
    ["worn", "mend", "new", 1, -0.5],
]
FRAME = pd.DataFrame(ROWS, columns=COLUMNS)
# Mending gives new = 29/8 + (3 new + worn)/8 and worn = (new − 1)/2.
ANSWERS = {"new": Fraction(19, 3), "worn": Fraction(8, 3)}


def solved(data, **options):
    game = read_game(data, "", ReadOptions(**options))
    return ssg.solve(game), " ".join(game.warnings)


def renamed(*names):
    return FRAME.set_axis(names, axis=1).to_csv(index=False)


PLAIN = {
    "pandas": FRAME.to_csv(),
    "tabs": FRAME.to_csv(sep="\t", index=False),
    "decimal commas": FRAME.to_csv(sep=";", decimal=",", index=False),
    "printed": FRAME.to_string(index=False),
    "another order": FRAME[COLUMNS[::-1]].iloc[[0, 3, 2, 1]].to_csv(index=False),
    "words": renamed("Current State", "Action", "Next State", "Transition Probability", "Reward"),
    "letters": renamed("s", "a", "s'", "p", "r"),
    "a game's words": renamed("from", "action", "to", "prob", "payoff"),
    "a graph's words": renamed("source", "move", "target", "P(s'|s,a)", "R(s,a,s')"),
    "units": renamed("state", "action", "next state (s')", "probability [0-1]", "Reward (EUR)"),
    "two files joined": FRAME[:2].to_csv(index=False) + FRAME[2:].to_csv(index=False),
    "a title": "A machine\n\n" + FRAME.to_csv(index=False),
    "utf-16": FRAME.to_csv().encode("utf-16"),
    "workbook": excel(FRAME, startrow=2, startcol=1),
    "records": FRAME.to_json(orient="records"),
    "markdown": "\n".join(f"| {' | '.join(map(str, row))} |" for row in (COLUMNS, ["---"] * 5, *ROWS)),
    "certain moves left blank": FRAME.to_csv(index=False).replace(",1.0,", ",,"),
}


@pytest.mark.parametrize("way", PLAIN)
def test_a_table_is_read_however_it_was_saved(way):
    solution, warnings = solved(PLAIN[way], discount="1/2")
    assert solution.answers == ANSWERS and solution.actions == {"new": "use", "worn": "mend"} and not warnings


WARNED = {
    "merged cells": (excel(FRAME.set_index(["state", "action"])), "row above"),
    "printed with its index": (FRAME.to_string(), "only numbers them"),
    "another column": (FRAME.assign(gamma=0.9).to_csv(), '"gamma" is ignored'),
}


@pytest.mark.parametrize("way", WARNED)
def test_what_is_assumed_about_a_table_is_said(way):
    solution, warnings = solved(WARNED[way][0], discount="1/2")
    assert solution.answers == ANSWERS and WARNED[way][1] in warnings


@pytest.mark.parametrize(
    ("text", "result", "warning"),
    [
        ("state,action,next,cost\na,x,a,3\na,y,a,1", 2, "costs"),
        ("state,action,next,reward\nhome,x,hoem,3", 3, 'Did you mean "home"'),
        ("state,action,next,reward\na,x,a,1\nA,y,A,3", 2, "two states"),
        ("state,action,next,prob,reward\na,x,a,.5,3\na,x,b,.5,\nb,x,b,1,0", 2, "repeat it"),
        ("state,player,next,weight\na,min,a,3\na,min,b,1\nb,max,b,0", 1, "read as the reward"),
        ("state,next,reward\na,a,1\na,b,3\nb,b,0", 3, "a player chooses"),
        ("state,player,next,prob,reward\na,max,b,.5,1\na,max,c,.5,3", 2, "its player has no choice"),
        ("state,action,next,reward\na,x,a,1\nａ.,y,a,3", 2, "two states"),
        ("state,action,next,reward\n#a,y,a,5\na,x,a,1", 2, "comment"),
        ("state,action,next,reward\na,x,a,1\nSource: a guess,,,", 2, "Is that a state"),
        ("from,to,reward\nEU,NA,1\nNA,NA,2", 3, ""),
        ('from,to,reward\n"(0, 0)","(0,1)",1\n"(0, 1)","(0, 1)",2', 3, ""),
        ("state,action,next,reward\na,x,a", 0, "fewer cells"),
        ("state,action,next,reward,done\n1,x,1.0,1,True", 1, ""),
        ("state,next,reward,start\na,a,1,\nb,b,2,yes", 4, ""),
    ],
)
def test_nothing_about_a_table_is_guessed_in_silence(text, result, warning):
    solution, warnings = solved(text, discount="0.5")
    assert solution.result == result and warning in warnings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("state,action,next,rewrad\na,x,a,1", 'Did you mean "reward"'),
        ("state,action,next,reward,cost\na,x,a,1,1", "both rewards and costs"),
        ("from,to,count\na,a,3\na,b,1", 'row 2: .* the column "count" has the number 3'),
        ("state,from,next,reward\na,a,a,1", "mean the same"),
        ("state,action,next,reward\na,x,a,1\na,x,b,1", "each is certain"),
        ("state,action,next,prob,reward\na,x,a,0.5,1", 'row 2: the probabilities of "a" by "x" sum to 0.5'),
        ("state,action,next,reward\na,x,a,1,5", "decimal comma"),
        ("state,action,next,reward\na,x,a,lots", "the reward from"),
        ("state,action,next,reward\na,x,,1", "no next state"),
        ("state,player,action,next,reward\na,max,x,a,1\na,min,y,a,1", "both"),
        ("state,player,action,next,reward\na,random,x,a,1\na,random,y,a,1", "nobody chooses"),
        ("state action next probability reward\na x a 1", "fewer cells"),
        ("state,player,next\na,max,b\nb,,a\nb,,b", 'row 3: "b" has a choice, but no player'),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause(text, cause):
    with pytest.raises(ssg.GameError, match=cause):
        ssg.loads(text, discount=0.5)


@pytest.mark.parametrize("discount", [1, -0.1, "1.5", "half"])
def test_a_discount_lies_between_0_and_1(discount):
    with pytest.raises(ssg.GameError, match="the discount"):
        ssg.loads(PLAIN["pandas"], discount=discount)


def test_a_table_asks_for_its_question_and_for_who_maximises():
    with pytest.raises(NeedsQuestion, match=r"--discount.*--mean-payoff.*--target"):
        ssg.loads(PLAIN["pandas"])
    duel = "state,player,action,next,reward\na,Ann,x,b,1\nb,Bob,x,a,1\nb,Bob,y,a,5"
    with pytest.raises(NeedsQuestion, match="--max-players"):
        ssg.loads(duel, mean_payoff=True)
    assert [ssg.solve(ssg.loads(duel, mean_payoff=True, max_players=name)).result for name in ("Ann", "Bob")] == [1, 3]
    with pytest.raises(ssg.GameError, match="one question"):
        ssg.loads(duel, mean_payoff=True, discount=0, max_players="Ann")


def test_a_game_takes_no_discount():
    with pytest.raises(ssg.GameError, match="a game already"):
        ssg.loads("node,type,to,value\nw,sink,,1", discount=0.5)


P = {
    0: {0: [(0.33333333333333337, 0, 0.0, False), (0.3333333333333333, 1, 6.0, True), (1 / 3, np.int64(2), 0, True)]},
    1: {0: [(1.0, 0, 100.0, False)]},
    2: {0: [(1.0, 2, 0, True)]},
}


@pytest.mark.parametrize(
    "read", [ssg.from_dict, lambda table, **asked: ssg.loads(json.dumps(table, default=int), **asked)]
)
def test_a_step_of_gymnasium_that_is_done_earns_its_reward_and_no_more(read):
    game = read(P, discount=0.5)
    assert ssg.solve(game).answers == {"0": Fraction(12, 5), "1": Fraction(506, 5), "2": 0} and not game.warnings
    assert ssg.solve(ssg.from_dict(game.to_dict())).answers == ssg.solve(game).answers
    assert ssg.solve(read(P, target=1)).result == Fraction(1, 2)
    assert ssg.solve(read(dict(reversed(P.items())), target=1)).result == Fraction(1, 2)
    assert ssg.solve(read({0: {0: [(1.0, 0, 3.0)]}}, discount=0.5)).result == 6
    with pytest.raises(ssg.GameError, match=r"P\[1\]\[0\]"):
        read(P | {1: {0: [(1.0, 0)]}}, target=1)


MOVES = np.array([[[0.75, 0.25], [0, 1]], [[0.75, 0.25], [1, 0]]])
BY_ARC = np.array([[[4, 2.5], [0, 1]], [[4, 2.5], [-0.5, 0]]])


@pytest.mark.parametrize(
    ("moves", "rewards"),
    [
        (MOVES, BY_ARC),
        (MOVES.astype(np.float32), [[3.625, 3.625], [1, -0.5]]),
        ([*map(sparse.csr_array, MOVES)], [*map(sparse.csr_array, BY_ARC)]),
        (MOVES.tolist(), BY_ARC.tolist()),
    ],
)
def test_arrays_go_in_as_the_toolboxes_hold_them(moves, rewards):
    solution = ssg.solve(ssg.from_arrays(moves, rewards, discount=0.5))
    assert list(solution.answers.values()) == list(ANSWERS.values()) and solution.actions["1"] == "1"


def test_arrays_of_the_wrong_shape_are_refused():
    assert ssg.solve(ssg.from_arrays(MOVES[1], [5, 0], mean_payoff=True)).result == 4
    for moves, rewards, cause in [
        (np.ones((3, 2, 3)) / 3, None, "transpose"),
        (MOVES, [1, 2, 3], "R must"),
        (7, None, "P must"),
    ]:
        with pytest.raises(ssg.GameError, match=cause):
            ssg.from_arrays(moves, rewards, target=0)


@pytest.mark.parametrize(
    "arcs",
    [
        'a -> w [label="0.6"]; a -> l [label="0.4"]',
        'w [shape=doublecircle]; a -> w [label="heads 3/5"]; a -> l [label="tails 2/5"]',
        "a -> w [probability=0.6]; a -> l [prob=0.4]",
        'a -> w [label="go / 0.6"]; a -> l [label="go / 0.4"]; a -> l [label="stop / 1"]',
        'a -> w [label="x: 0.3"]; a -> l [label="x: 0.7"]; a -> w [label="y (60%)"]; a -> l [label="y (40%)"]',
        'a -> w [label="a1, 0.3"]; a -> l [label="a1, 0.7"]; a -> w [label="a2, 0.6"]; a -> l [label="a2, 0.4"]',
        'a -> c [label="go"]; a -> l [label="stop"]; c -> w [label="0.6"]; c -> l [label="0.4"]',
    ],
)
def test_a_drawing_without_types_is_a_chain_or_a_decision_process(arcs):
    with pytest.raises(NeedsQuestion):
        ssg.loads(f"digraph {{ {arcs} }}")
    solution, warnings = solved(f"digraph {{ {arcs} }}", target="w")
    assert solution.answers["a"] == Fraction(3, 5) and ("MAX makes" in warnings) == bool(solution.actions)


def test_a_drawing_whose_shapes_may_be_players_still_asks_for_them():
    drawing = (
        'digraph { a [shape=box]; b [shape=diamond]; a -> {b c}; b -> {a c}; c -> a [label=".5"]; c -> w [label=".5"] }'
    )
    with pytest.raises(ssg.GameError, match="--shapes"):
        ssg.loads(drawing, target="w")


def test_a_networkx_chain_takes_a_target():
    graph = nx.DiGraph([(0, 1, {"weight": 0.25}), (0, 2, {"weight": 0.75})])
    assert ssg.solve(ssg.from_networkx(graph, target=1)).result == Fraction(1, 4)


PARITY = 'parity 9;\nstart 4;\n9 3 1 9;\n4 1 0 9, 7 "the start";\n7 2 1\n4;\n'


def test_a_parity_game_needs_no_question():
    game = ssg.loads(PARITY)
    solution = ssg.solve(game)
    assert solution.answers == {"9": "odd", "4": "even", "7": "even"} and solution.actions["4"] == "7"
    assert solution.result == "even" and game.nodes["4"].label == "the start"
    with pytest.raises(ssg.GameError, match="Leave out --target"):
        ssg.loads(PARITY, target=4)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("9, 7", "9, 8", "line 4: .* successor 8"),
        ("9, 7", "9, 10", "line 4: .* successor 10"),
        ("9 3 1", "9 3 2", "line 3"),
        ("7 2", "9 2", "line 5: .* twice"),
        ("\n4;", " 4", "line 5"),
    ],
)
def test_a_faulty_parity_game_names_its_line(old, new, cause):
    with pytest.raises(ssg.GameError, match=cause):
        ssg.loads(PARITY.replace(old, new))


def test_too_many_priorities_are_refused_before_their_coins_are_made():
    loops = "".join(f"{node} {node} 0 {node};\n" for node in range(7_000))
    with pytest.raises(ssg.GameError, match="7,000 priorities"):
        ssg.loads(loops)


def test_a_table_past_the_limit_is_refused_before_its_rows_are_read(monkeypatch):
    monkeypatch.setattr(limits, "ARCS", 100)
    with pytest.raises(ssg.GameError, match="more arcs"):
        ssg.loads("state,next\n" + "too,many,cells\n" * 1_000, target="a")


def test_small_problems_need_neither_scipy_nor_pandas():
    code = f"""
import sys
sys.modules.update(scipy=None, pandas=None, numba=None)
import ssg_core as ssg
for game in ssg.loads({PARITY!r}), ssg.loads({PLAIN["pandas"]!r}, mean_payoff=True):
    assert ssg.solve(game).certified
"""
    subprocess.run([sys.executable, "-c", code], check=True)
