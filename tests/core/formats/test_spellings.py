"""Random games in the spellings of people and their tools. Each reads back equal, or is refused."""

import gzip
import io
import json
import random
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest
from hypothesis import given

import ssg_core as ssg
from ssg_core.formats import read_game

from ...support.games import random_game, seeds
from .graphs.drawings import graphml, yed_edge, yed_node

READABLE = ["{}/{}", "p={}/{}", "toss ({}/{})", r"$\frac{{{}}}{{{}}}$", r"\tfrac{{{}}}{{{}}}", "face 3: {} / {}"]
UNREADABLE = ["{} in {}", "{}:{}", "1 - {}/{}", "{}/{}p", r"\sqrt{{{}/{}}}"]


def arcs_of(document):
    for node in document["nodes"]:
        for head in node.get("to", ()):
            yield node, head, Fraction(node["to"][head]) if node["type"] == "random" else None


def spelt(p, rng, forms):
    return rng.choice(forms).format(p.numerator, p.denominator)


def as_dot(document, rng, forms):
    lines = [f'{n["id"]} [type={n["type"]}, value="{n.get("value", "")}", color=red]' for n in document["nodes"]]
    for node, head, p in arcs_of(document):
        text = "" if p is None else spelt(p, rng, forms)
        label = rng.choice(
            [f'"{text}"', f"<<b>{text}</b>>", f'"{text[:2]}" + "{text[2:]}"'.replace('\\" +', '\\\\" +')]
        )
        key = rng.choice(["label", "xlabel", "headlabel", "taillabel"])
        lines.append(f"{node['id']} -> {head} [{key}={label}, weight={rng.randint(0, 3)}, penwidth=2]")
    return f"{rng.choice(['', 'strict '])}digraph {{ start=random\n" + "\n".join(lines) + "}"


def as_yed(document, rng, forms):
    nodes = [yed_node(n["id"], n.get("value", "here"), type=n["type"]) for n in document["nodes"]]
    edges = [yed_edge(n["id"], head, *[spelt(p, rng, forms)] if p else []) for n, head, p in arcs_of(document)]
    cut = rng.randrange(len(nodes))
    return graphml(*nodes[:cut], f'<node id="group"><graph>{"".join(nodes[cut:])}</graph></node>', *edges)


def as_node_link(document, rng, forms):
    key = rng.choice(["label", "probability", "p"])
    nodes = [{k: item for k, item in node.items() if k != "to"} for node in document["nodes"]]
    edges = [
        {"source": n["id"], "target": head, "weight": 1.0} | ({key: spelt(p, rng, forms)} if p else {})
        for n, head, p in arcs_of(document)
    ]
    return json.dumps({"directed": True, "nodes": nodes, rng.choice(["edges", "links"]): edges})


def as_frame(document):
    rows = [[int(n["id"]), n["type"], int(head), p and float(p), None] for n, head, p in arcs_of(document)]
    rows += [[int(n["id"]), "sink", None, None, n["value"]] for n in document["nodes"] if n["type"] == "sink"]
    return pd.DataFrame(rows, columns=["node", "type", "to", "probability", "value"])


def as_workbook(document, *_):
    book, out = openpyxl.Workbook(), io.BytesIO()
    frame = as_frame(document)
    for row in [frame.columns, *frame.itertuples(index=False)]:
        book.active.append([None if pd.isna(cell) else cell for cell in row])
    book.save(out)
    return out.getvalue()


def rules(game):
    return {n.id: (n.type, n.value, dict(zip(n.to, n.probabilities or n.to, strict=True))) for n in game.nodes.values()}


def game_of(seed):
    document = random_game(seed, names=[str(number) for number in range(12)])
    return document, rules(ssg.from_dict(document))


@pytest.mark.parametrize("write", [as_dot, as_yed, as_node_link, as_workbook])
@given(seed=seeds)
def test_a_readable_spelling_reads_back_equal(write, seed):
    (document, expected), rng = game_of(seed), random.Random(seed)
    data = write(document, rng, READABLE)
    data = data if isinstance(data, bytes) else data.encode(rng.choice(["utf-8", "utf-8-sig"]))
    assert rules(read_game(rng.choice([data, gzip.compress(data)]))) == expected


@pytest.mark.parametrize("write", [as_dot, as_yed, as_node_link])
@given(seed=seeds)
def test_any_spelling_reads_back_equal_or_is_refused(write, seed):
    (document, expected), rng = game_of(seed), random.Random(seed)
    try:
        game = read_game(write(document, rng, rng.sample(READABLE + UNREADABLE, rng.randint(1, 3))))
    except ssg.GameError as error:
        assert "probability" in str(error) or "weight" in str(error)
    else:
        assert rules(game) == expected


@given(seeds)
def test_what_pandas_writes_reads_back_but_for_the_last_digit_of_a_float(seed):
    (document, expected), rng = game_of(seed), random.Random(seed)
    text = as_frame(document).to_csv(index=rng.random() < 0.5, na_rep=rng.choice(["", "NA", "NaN"]))
    for name, (kind, value, to) in rules(read_game(text)).items():
        assert (kind, value, to) == (*expected[name][:2], pytest.approx(expected[name][2], abs=1e-15))
