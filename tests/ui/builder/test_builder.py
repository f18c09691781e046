"""The builder's Python half."""

import json

import pytest

from ssg_ui import builder
from ssg_ui.samples import SAMPLES, sample

EMPTY = {"name": "", "description": "", "start": "", "nodes": []}
HEADER = "node,type,to,probability,value\n"


def ask(draft=EMPTY, current=None, **request):
    data, game = builder.reply({"id": "1", "draft": draft, **request}, current)
    return json.loads(json.dumps(data, allow_nan=False)), game


def rules(game):
    return dict(game.nodes)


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
    assert data["network"]["nodes"][0]["label"].startswith("! r")
    data["draft"]["nodes"][0] = fault["remedy"]["node"]
    assert ask(data["draft"])[0]["valid"]


def test_text_that_cannot_be_read_leaves_the_draft_alone():
    draft = ask(current=sample("figure-2").game, load=True)[0]["draft"]
    data, _ = ask(draft, text='{"nodes": [')
    assert "draft" not in data and "not valid JSON" in data["refusal"]
