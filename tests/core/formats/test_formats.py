"""Writing and reading every format."""

import csv
import io
import random
from contextlib import suppress
from fractions import Fraction

import networkx as nx
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ssg_core as ssg
from ssg_core.formats import dumps, read_game

from ...support.games import AWKWARD, games, random_game, seeds
from ...support.machine import FIGURE_2, SAMPLES

GENERAL = [".json", ".csv", ".tsv", ".xlsx", ".graphml", ".dot"]
texts = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=6).filter(str.strip)
names = st.lists(texts, min_size=10, max_size=10, unique=True)


def decorated(document, seed, words):
    rng = random.Random(seed)
    for node in document["nodes"]:
        if rng.random() < 0.4:
            node |= {"label": rng.choice(words), "x": rng.randint(-99, 99) / 7, "y": 0}
    about = {"name": rng.choice(words), "description": rng.choice(words), "start": rng.choice(document["nodes"])["id"]}
    return ssg.from_dict(document | about)


@pytest.mark.slow
@pytest.mark.parametrize("suffix", GENERAL)
@given(seed=seeds, words=names)
def test_a_game_with_awkward_names_comes_back_unchanged(suffix, seed, words):
    game = decorated(random_game(seed, names=words, sinks=("0", "-7/3", "1e30")), seed, words)
    try:
        data = dumps(game, suffix)
    except ssg.Declined:
        assert suffix == ".graphml" and not "".join(words).isprintable()
    else:
        assert read_game(data, f"game{suffix}") == game
        assert read_game(data, "misleading.txt") == game


@given(seeds, names)
def test_a_game_of_fair_coins_comes_back_from_ssg(seed, words):
    document = random_game(seed, names=words, sinks=("0", "1"))
    for node in document["nodes"]:
        node["to"] = list(node.get("to", []))[:2]
    game = decorated(document, seed, words)
    assert ssg.loads(dumps(game, ".ssg")) == game


@given(games(names=AWKWARD))
def test_a_game_comes_back_from_networkx(document):
    game = ssg.from_dict(document)
    assert ssg.from_networkx(ssg.to_networkx(game)) == game


@pytest.mark.parametrize("wrong", [".json", ".csv", ".dot", ".ssg", ".xlsx", ".graphml", ".tra", ".prism"])
def test_content_wins_over_a_misleading_extension(wrong):
    game = ssg.load(FIGURE_2)
    for suffix in GENERAL:
        assert read_game(dumps(game, suffix), f"game{wrong}") == game


def test_networkx_reads_our_graphml_and_we_read_its():
    game = ssg.load(FIGURE_2)
    graph = nx.read_graphml(io.BytesIO(dumps(game, ".graphml")))
    assert graph.nodes["half"]["value"] == "1/2" and graph.edges["r1", "m"]["probability"] == "9/10"
    for *_, attributes in graph.out_edges(["r1", "r2", "r3"], data=True):
        attributes["probability"] = float(Fraction(attributes["probability"]))
    assert ssg.loads("\n".join(nx.generate_graphml(graph))) == game


@pytest.mark.parametrize(("sample", "suffix"), [("figure-2", ".ssg"), ("debts", ".prism")])
def test_a_format_that_cannot_hold_a_game_writes_nothing(tmp_path, sample, suffix):
    with pytest.raises(ssg.Declined, match="cannot hold this game"):
        ssg.save(ssg.load(SAMPLES / f"{sample}.json"), tmp_path / f"game{suffix}")
    assert not list(tmp_path.iterdir())


def test_no_spreadsheet_cell_is_a_formula():
    game = ssg.from_dict(random_game(0, names=["=1+1", "@a", "+b", "-c", *(f"=A{i}" for i in range(9))]))
    cells = [cell for row in csv.reader(io.StringIO(dumps(game, ".csv").decode())) for cell in row]
    assert not any(cell.startswith(("=", "@", "+", "-")) for cell in cells)
    sheet = openpyxl.load_workbook(io.BytesIO(dumps(game, ".xlsx"))).active
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}


PIECES = [
    *(c.encode() for c in "{}[]\",:;<>/\\\n\t=#-.%0 '"),
    b"\xff",
    b"\0",
    b"null",
    b"1e999999",
    b"1/0",
    b"[]",
    b"{}",
]
PIECES += [b"true", b"\\ud800", "²".encode(), "٣".encode(), b"9" * 5000]
TRA = b"3:2 3 4\n0:0 0 1 0.5 a\n0:0 0 2 1/2 a\n0:0 1 1 1 b\n1:1 0 0 1\n"


def mutated(data, rng):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        piece = rng.choice([b"", rng.choice(PIECES), data[rng.randrange(len(data) + 1) :][: rng.randint(1, 40)]])
        data = data[:at] + piece + data[at + rng.choice([0, 1, 1, 3, 8, 10**6]) :]
    return data


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("suffix", [*GENERAL, ".ssg", ".tra"])
@settings(max_examples=25)
@given(seed=seeds)
def test_a_mutated_file_gives_a_game_or_a_clear_error(suffix, seed):
    rng = random.Random(seed)
    game = ssg.load(SAMPLES / "g-t-not-stopping.json" if suffix == ".ssg" else FIGURE_2)
    data = TRA if suffix == ".tra" else dumps(game, suffix)
    for _ in range(20):
        with suppress(ssg.GameError):
            assert ssg.solve(ssg.loads(mutated(data, rng), target="2")).certified


json_values = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 2) | st.floats() | st.sampled_from(["M", "r1", "max", "1/2", ""]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["M", "zero", "id"]), inner),
    max_leaves=4,
)


@pytest.mark.slow
@settings(max_examples=300)
@given(
    st.integers(-1, 7), st.sampled_from(["id", "type", "to", "value", "x", "actions", "nodes", "start"]), json_values
)
def test_any_value_under_any_key_gives_a_game_or_a_clear_error(place, key, item):
    document = ssg.load(FIGURE_2).to_dict()
    (document["nodes"][place] if place >= 0 else document)[key] = item
    with suppress(ssg.GameError):
        assert ssg.solve(ssg.from_dict(document)).certified
