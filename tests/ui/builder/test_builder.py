"""The builder's Python half."""

import itertools
import json

import pytest

from ssg_core import SAMPLES
from ssg_core.formats import read_game
from ssg_core.games.arena import MAX, RANDOM
from ssg_core.games.draft import FaultyDraft
from ssg_ui import builder
from ssg_ui.builder.arc_bends import ArcBends
from ssg_ui.builder.sketch import sketch_to_mend
from ssg_ui.pictures.scene import Shape, outline
from ssg_ui.pictures.words import text_width
from ssg_ui.samples import sample

from ...core.formats.graphs.drawings import dot_die, yed_die

EMPTY = {"name": "", "description": "", "start": "", "nodes": []}
HEADER = "node,type,to,probability,value\n"


def ask(draft=EMPTY, current=None, text=None, **request):
    draft = draft if text is None else draft | {"typed": text}
    data, game = builder.reply({"id": "1", "draft": draft, **request}, current)
    return json.loads(json.dumps(data, allow_nan=False)), game


def texts(node):
    return {text for *_, text in node["drawing"]["marks"]}


def rules(game):
    return dict(game.nodes)


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_survives_the_table_and_the_text(name):
    original = sample(name).game
    data, game = ask(current=original, load=True)
    assert rules(game) == rules(original)
    assert ask(data["draft"], text=data["text"])[1] == game


@pytest.mark.parametrize(
    ("rows", "label"),
    [
        ("r,random,s,1/2\nr,random,r,1/4\ns,sink,,,1", "Make these sum to 1"),
        ("r,random,s,1/2\nr,random,r,\ns,sink,,,1", "Make these sum to 1"),
        ("r,max,s\nr,max,nowhere\ns,sink,,,1", "Remove the arc"),
        ("r,max", "Make it a sink"),
        ("r,sink", "Give it the value 0"),
    ],
)
def test_a_fault_is_marked_on_its_node_and_its_remedy_mends_it(rows, label):
    data, game = ask(text=HEADER + rows)
    [fault] = data["faults"]
    assert game is None and fault["remedy"]["label"] == label
    assert texts(data["network"]["nodes"][0]) >= {"!", "r"}
    data["draft"]["nodes"][0] = fault["remedy"]["node"]
    assert ask(data["draft"])[0]["valid"]


def test_text_that_cannot_be_read_leaves_the_draft_alone():
    draft = ask(current=sample("figure-2").game, load=True)[0]["draft"]
    data, _ = ask(draft, text='{"nodes": [')
    assert "draft" not in data and "not valid JSON" in data["unread"]


def brought(text):
    with pytest.raises(FaultyDraft) as caught:
        read_game(text)
    return builder.reply({"id": "1", "draft": EMPTY}, None, sketch_to_mend(caught.value))[0]


@pytest.mark.parametrize(
    "text",
    [
        dot_die('label="p"', 'label="1-p"'),
        dot_die('proba="1/3"', 'proba="2/3"'),
        dot_die("weight=1", "weight=2"),
        dot_die("dir=both", ""),
        dot_die("", "", 'die [probs="0.3,0.7"]'),
        dot_die("", "", "die [value=3]"),
        HEADER + "die,max,s,1/2\ns,sink,,,1",
        HEADER + "die,max,s\ndie,min,s\ns,sink,,,1",
        HEADER + "die,random,s,0,5,,1\ndie,random,s\ns,sink,,,1",
        HEADER + "die,mxa,s\ns,sink,,,1",
    ],
    ids=range(10),
)
def test_no_fault_of_a_file_is_lost_on_its_way_into_the_builder(text):
    data = brought(text)
    assert not data["valid"] and {fault["node"] for fault in data["faults"]} == {"die"}


def test_a_fault_that_the_draft_cannot_show_stays_until_it_is_accepted():
    data = brought(dot_die("weight=1", "weight=2"))
    [fault] = data["faults"]
    assert "weight" in fault["text"] and fault["remedy"]["label"] == "It is right as shown"
    data["draft"]["nodes"][fault["remedy"]["place"]] = fault["remedy"]["node"]
    assert ask(data["draft"])[0]["valid"]


def test_a_drawing_keeps_its_form_and_is_named_by_its_labels():
    nodes = ask(current=read_game(yed_die()), load=True)[0]["draft"]["nodes"]
    assert [(node["id"], node["x"], node["y"]) for node in nodes[:2]] == [("you", 30, 120), ("die", 180, 20)]


def test_nodes_have_the_players_outlines_and_styles():
    network = ask(current=sample("figure-2").game, load=True)[0]["network"]
    form, geometry, look, _ = network["nodes"][0]["drawing"]["marks"][0]
    expected = outline(Shape("M", MAX, "M", "1/2"))
    assert (form, geometry, look) == (expected[0], [*map(round, expected[1])], "s-node")
    assert {edge["look"] for edge in network["edges"]} == {"s-arc", "s-chosen"}


@pytest.mark.slow
@pytest.mark.parametrize("upright", [False, True])
@pytest.mark.parametrize("name", [name for name in SAMPLES if len(sample(name).game) <= 20])
def test_after_tidy_no_node_or_label_covers_another(name, upright):
    draft = ask(current=sample(name).game, load=True)[0]["draft"]
    network = ask(draft, tidy=True, upright=upright)[0]["network"]
    boxes = [(node["x"], node["y"], *node["drawing"]["radii"]) for node in network["nodes"]]
    for _, (x, y, size), _, text in (label["marks"][0] for label in network["labels"]):
        boxes.append((x, y, text_width(text, size) / 2, size / 2))
    for a, b in itertools.combinations(boxes, 2):
        assert abs(a[0] - b[0]) > a[2] + b[2] or abs(a[1] - b[1]) > a[3] + b[3]


def test_a_label_keeps_clear_of_an_arc_that_crosses_its_own():
    routes = ArcBends([Shape("", RANDOM, "", x=x, y=y) for x, y in [(0, 0), (300, 0), (110, -200), (110, 200)]])
    own, _ = routes.route(0, 1, both_ways=False), routes.route(2, 3, both_ways=False)
    spot = routes.beside(own, "9/100", 15).spot
    assert 7.5 < abs(spot.imag) < 16 and abs(spot.real - 110) > text_width("9/100", 15) / 2


def test_in_a_large_draft_opposite_arcs_still_bend_apart_and_a_label_is_beside_its_arc():
    routes = ArcBends([Shape("", RANDOM, "", x=x, y=0) for x in (0, 300)], careful=False)
    there, back = routes.route(0, 1, both_ways=True), routes.route(1, 0, both_ways=True)
    assert there.points[5].imag * back.points[5].imag < -25
    assert 7.5 < abs(there.points - routes.beside(there, "1/2", 15).spot).min() < 25


def test_text_that_cannot_be_read_is_no_game_although_the_draft_before_it_was():
    data, _ = ask(current=sample("figure-2").game, load=True)
    data, game = ask(data["draft"], text=data["text"] + "mine,max,r1,,\nmine,min,r2,,\n")
    assert game is None and not data["valid"] and not data["values"] and "mine" in data["unread"]


def test_making_a_sum_of_1_keeps_the_number_that_was_typed_last():
    rows = "r,random,a,{}\nr,random,b,1/2\nr,random,c,1/4\na,sink,,,1\nb,sink,,,0\nc,sink,,,0"
    data, _ = ask(ask(text=HEADER + rows.format("1/4"))[0]["draft"], text=HEADER + rows.format("0.4"))
    assert [arc["p"] for arc in data["faults"][0]["remedy"]["node"]["arcs"]] == ["0.4", "2/5", "1/5"]
