"""The staircase, the user's own game, the triangle and the call tree, held to the numbers of the public trace."""

import json
from itertools import combinations, islice, pairwise

import pytest
from hypothesis import given, settings

import ssg_core as ssg
from ssg_ui.frames import View
from ssg_ui.frames.still import draw_game
from ssg_ui.pictures.names import Names
from ssg_ui.pictures.words import resolved
from ssg_ui.player.setup import Setup
from ssg_ui.player.viewer import Viewer
from ssg_ui.samples import sample

from ...support.games import games
from ...support.machine import cases, needs_corpus


def pictured(setup, name, steps=6):
    """Each step, with the marks of one of its pictures by their ids."""
    viewer = Viewer(setup)
    if name == "pairs":
        viewer.settle(60)
    for step in islice(setup.begin().steps(), steps):
        frame = viewer.frame(step.number, View(settled=name == "pairs"))
        yield step, {mark.id: mark for mark in (frame.beside.get(name) or frame.scene).at(frame.whole)}


def assert_stairs_are_true(setup):
    for step, marks in pictured(setup, "stairs"):
        dots = [marks[f"node {r}"].geometry for r in step.order]
        assert all(left[0] < right[0] for left, right in pairwise(dots))
        treads = sorted(mark.geometry[:2] for mark in marks.values() if mark.style == "tread")
        assert len(treads) == len(set(step.control_values.values()))
        assert all(right[1] <= left[1] - 4 for left, right in pairwise(treads)), "two treads look like one"
        for r, (x, y, *_) in zip(step.order, dots, strict=True):
            level = [top + 2 for left, top in treads if left < x][-1]
            assert (y < level - 8) if r in step.constrained else (y == level)
            assert (f"stalk {r}" in marks) == (r in step.constrained)


@pytest.mark.slow
@settings(max_examples=25)
@given(games(players=5, randoms=6, canonical=True))
def test_each_interval_is_a_tread_and_just_the_constrained_dots_float(document):
    assert_stairs_are_true(Setup(ssg.from_dict(document)))


def test_values_that_differ_by_a_hair_are_two_treads():
    assert_stairs_are_true(sample("hair-apart"))


def test_the_stairs_stand_on_the_columns_of_g_t():
    both = (pictured(sample("seven-coins"), name) for name in ("main", "stairs"))
    for (step, above), (_, below) in zip(*both, strict=True):
        assert all(abs(above[f"node {r}"].geometry[0] - below[f"node {r}"].geometry[0]) <= 1 for r in step.order)


def test_the_stairs_show_every_column_of_a_large_game():
    setup = Setup(ssg.generate("random", max=64, min=64, random=128, seed=1))
    for step, marks in pictured(setup, "stairs", 2):
        assert len({marks[f"node {r}"].geometry[0] for r in step.order}) == len(step.order) >= 128


def test_your_game_never_moves_and_shows_the_sets_and_moves_of_each_step():
    setup, places = sample("seven-coins"), set()
    for step, marks in pictured(setup, "game", 20):
        nodes = {name: marks[f"node {name}"] for name in setup.game.nodes}
        places.add(tuple(mark.geometry for mark in nodes.values()))
        for r, members in step.forcing_sets.items():
            assert {nodes[name].colour for name in members} <= {nodes[r].colour}
        thick = dict(mark.nodes for mark in marks.values() if mark.style == "chosen" and len(mark.nodes) == 2)
        players = [name for members in step.forcing_sets.values() for name in members]
        assert sorted(thick) == sorted(players)
        for r, members in step.forcing_sets.items():
            assert all(thick[name] in (r, *members) for name in members)
    assert len(places) == 1 and step.last


def test_your_game_keeps_the_authors_positions():
    document = sample("figure-2").game.to_dict()
    for i, node in enumerate(document["nodes"]):
        node |= {"x": 100 * (i * 3 % 8), "y": 90 * (i % 3)}
    _, marks = next(pictured(Setup(ssg.from_dict(document)), "game"))

    def centre(node):
        mark = marks[f"node {node['id']}"]
        x, *rest = mark.geometry
        corners = mark.geometry[::2]
        return {"ellipse": x, "rect": x + rest[1] / 2, "polygon": (min(corners) + max(corners)) / 2}[mark.form]

    assert sorted(document["nodes"], key=centre) == sorted(document["nodes"], key=lambda node: node["x"])


@pytest.mark.slow
@needs_corpus
def test_the_triangle_fills_as_the_shared_cases_say():
    runs = {case["name"]: case for case in cases("cases/pivot_runs.jsonl")}
    for case in cases("cases/settled_pairs.jsonl"):
        run, before = runs[case["name"]], None
        setup = Setup(ssg.from_dict(run["game"]), start=run["start"])
        for (step, marks), settled in zip(pictured(setup, "pairs", 999), case["settled"], strict=True):
            cells = {
                frozenset(json.loads(mark.nodes[0].partition(" ")[2])): mark.style
                for mark in marks.values()
                if mark.id.startswith("cell ")
            }
            now = set(map(frozenset, settled))
            expected = dict.fromkeys(map(frozenset, combinations(step.order, 2)), "open")
            expected |= {pair: "settled" if before is None or pair in before else "fresh" for pair in now}
            assert cells == expected
            before = now


@pytest.mark.parametrize(
    ("name", "algorithm"), [("seven-coins", "pivot-recursive"), ("switchboard", "ludwig-recursive")]
)
def test_the_call_tree_crosses_one_failed_call_for_each_move(name, algorithm):
    for step, marks in pictured(sample(name).with_algorithm(algorithm), "calls", 4):
        assert sum(id.startswith("failed ") for id in marks) == step.number + (not step.last)
        assert "current" in marks and f"row step {step.number}" in marks


def test_a_numeric_name_does_not_look_like_a_number():
    nodes = [
        {"id": "61", "type": "max", "to": ["62", "63"]},
        {"id": "62", "type": "random", "to": ["0", "1"]},
        {"id": "63", "type": "random", "to": {"0": "3/4", "1": "1/4"}},
        *({"id": value, "type": "sink", "value": value} for value in "01"),
    ]
    frame = Viewer(Setup(ssg.from_dict({"nodes": nodes}), start={"order": ["62", "63"]})).frame(0, View())
    assert "#62 is worth" in resolved(frame.summary, False)
    assert [resolved(cell, False) for cell in frame.table.rows[1][:2]] == ["#63", "#61"]


def test_an_arc_that_was_drawn_between_two_nodes_passes_between_them():
    places = {"r1": (120, 280), "r2": (380, 260), "zero": (120, 100), "one": (660, 100), "half": (380, 110)}
    places |= {"r3": (660, 280), "m": (520, 520)}
    nodes = {name: {"type": "sink", "value": value} for name, value in (("zero", 0), ("half", "1/2"), ("one", 1))}
    nodes |= {r: {"type": "random", "to": {"zero": "1/4", "one": "1/4", "m": "1/2"}} for r in ("r1", "r3")}
    nodes |= {"r2": {"type": "random", "to": {"half": 1}}, "m": {"type": "min", "to": ["r2", "r3"]}}
    game = ssg.from_dict({"nodes": [nodes[id] | {"id": id, "x": x, "y": y} for id, (x, y) in places.items()]})
    _, marks = next(pictured(Setup(game), "game"))
    _, y0, _, y1, _, y2, _, y3, *_ = marks["arc r1\0one"].geometry
    assert marks["name half"].geometry[1] < (y0 + 3 * y1 + 3 * y2 + y3) / 8 < marks["name r2"].geometry[1]


def test_a_colour_means_the_same_random_node_in_every_picture_and_no_player():
    game = ssg.sample("dice-race")
    frame = Viewer(Setup(game)).frame(0, View())

    def colours(scene, phase):
        return {mark.nodes[0]: mark.colour for mark in scene.at(phase) if mark.id.startswith("node ")}

    alone, random = colours(draw_game(game), 0), [name for name, node in game.nodes.items() if node.type == "random"]
    assert len({alone[name] for name in random}) == len(random) == 12
    assert {colour for name, colour in alone.items() if name not in random} == {-1}
    for scene in (frame.scene, frame.beside["stairs"], frame.beside["game"]):
        assert all(colours(scene, frame.whole)[name] == alone[name] for name in random)
    own = colours(frame.beside["game"], frame.whole)
    assert all(own[player] == alone[home] for player, home in frame.homes.items())


@pytest.mark.parametrize("longest", [4, 5, 6, 7, 9])
def test_shortened_names_stay_apart(longest):
    game = ssg.sample("dice-race")
    names = [Names(game)(node, longest) for node in range(len(game))]
    assert len(set(names)) == len(game) and max(map(len, names)) <= longest


def test_of_a_large_game_the_pivot_and_its_neighbours_are_shown():
    game = ssg.generate("random", max=100, min=100, random=128, seed=1)
    viewer = Viewer(Setup(game))
    for number in range(5):
        pivot, frame = viewer.timeline[number].pivot, viewer.frame(number, View(brief=True))
        shown = {mark.nodes[0] for mark in frame.beside["game"].marks if mark.id.startswith("node ")}
        assert {pivot, *game.nodes[pivot].to} <= shown


def test_the_strip_accounts_for_every_constrained_node():
    viewer = Viewer(Setup(ssg.sample("dice-race")))
    for number in range(viewer.timeline.known - 1):
        texts = [text for text, _, _ in viewer.frame(number, View()).strip.chips]
        more = int(texts.pop().split()[1]) if texts[-1].endswith("more") else 0
        assert len(texts) + more == len(viewer.timeline[number].constrained)
