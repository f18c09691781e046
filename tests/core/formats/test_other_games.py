"""Files that mean another game than the one that their nodes and arcs spell."""

import io
import json

import openpyxl
import pytest

import ssg_core as ssg
from ssg_core.formats import read_game

ENDS = "win [type=sink, value=1]; lose [type=sink, value=0]"
SINKS = [{"id": "win", "type": "sink", "value": 1}, {"id": "lose", "type": "sink", "value": 0}]


def drawing(first, second=""):
    return f"digraph {{ you [type=max]; {ENDS}; you -> win [{first}]; you -> lose [{second}] }}"


def table(column, first, second=""):
    return f"node,type,to,value,{column}\nyou,max,win,,{first}\nyou,max,lose,,{second}\nwin,sink,,1\nlose,sink,,0"


@pytest.mark.parametrize(
    "label", ["go / 0.3", "a/0.3", "0.3/a", "a,0.3", "go (30%)", "a: 3/10", "a/.3", "a;0,3", r"$a,\frac{3}{10}$"]
)
def test_a_probability_in_the_label_of_a_players_arc_is_refused_and_quoted(label):
    with pytest.raises(ssg.GameError, match="player chooses") as caught:
        read_game(drawing(f'label="{label}"'))
    assert label in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        *(drawing(f"{key}=0.3") for key in ("p", "prob", "probability", "proba", "transition_prob", "chance")),
        drawing("label=go, weight=0.3", "label=go, weight=0.7"),
        *(table(column, "0.3", "0.7") for column in ("probability", "chance", "success rate", "P(next)", "")),
        json.dumps({"nodes": [{"id": "you", "type": "max", "to": ["win", "lose"], "probs": [0.3, 0.7]}, *SINKS]}),
    ],
)
def test_so_is_one_in_any_attribute_column_or_key(text):
    with pytest.raises(ssg.GameError, match=r'"0\.3.*player chooses'):
        read_game(text)


@pytest.mark.parametrize("label", ["bet 2", "go 1,2", "a/1.0", "v1.5", "100%", "to 3/2"])
def test_other_numbers_are_part_of_a_moves_name(label):
    assert not read_game(drawing(f'label="{label}"')).warnings


@pytest.mark.parametrize("text", [drawing('action="bet 0.5"'), table("action", "bet 0.5")])
def test_an_action_keeps_its_name_with_a_warning(text):
    game = read_game(text)
    assert list(game.actions.values()) == ["bet 0.5"] and "not read as a probability" in game.warnings[0]


def test_an_end_drawn_as_a_loop_is_named():
    looping = "node,type,to,value\nyou,max,win\nyou,max,lose\nwin,max,win\n"
    [warning] = read_game(looping + "lose,min,lose").warnings
    assert "no sink" in warning and '"win", "lose"' in warning
    assert 'ends at "win"' in read_game(looping + "lose,sink,,0").warnings[0]
    assert 'ends at "win"' in read_game(looping + "lose,sink,,1").notes[0]


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (json.dumps({"Discount": 0.9, "$schema": "x", "comment": "x", "nodes": SINKS}), "discount"),
        (json.dumps({"strat": "win", "nodes": SINKS}), "strat"),
        (f"digraph {{ discount=0.9; rankdir=LR; {ENDS} }}", "discount"),
    ],
)
def test_a_setting_that_is_not_read_is_named(text, key):
    [warning] = read_game(text).warnings
    assert f'"{key}", which is ignored' in warning


@pytest.mark.parametrize("number", [10**15, -1e300])
def test_a_huge_number_in_the_format_of_a_date_stays_a_number(number):
    book = openpyxl.Workbook()
    book.active.append(["node", "type", "value"])
    book.active.append(["win", "sink", number])
    book.active["C2"].number_format = "yyyy-mm-dd"
    book.save(out := io.BytesIO())
    assert float(read_game(out.getvalue()).nodes["win"].value) == number


@pytest.mark.parametrize(("written", "place"), [('label="go / 0.3"', "a label"), ("prob=0.3", 'the attribute "prob"')])
def test_the_error_says_where_on_the_arc_the_number_stands(written, place):
    with pytest.raises(ssg.GameError, match=f'0.3" in {place}, '):
        ssg.loads(drawing(written))
