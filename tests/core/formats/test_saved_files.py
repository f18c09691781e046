"""Files as people save and type them: the same game, or a message that names the cause."""

import datetime
import gzip
import io
import json
import re
import zipfile
from fractions import Fraction
from itertools import zip_longest

import openpyxl
import pandas as pd
import pytest

import ssg_core as ssg
from ssg_core.formats import read_game

TABLE = """node,type,to,probability,value
Zoë,max,dice,,
Zoë,max,safe,,
dice,random,win,0.25,
dice,random,lose,0.75,
safe,sink,,,0.3
win,sink,,,1
lose,sink,,,0
"""
NODES = [
    {"id": "Zoë", "type": "max", "to": ["dice", "safe"]},
    {"id": "dice", "type": "random", "to": {"win": "1/4", "lose": "3/4"}},
    {"id": "safe", "type": "sink", "value": "3/10"},
    {"id": "win", "type": "sink", "value": "1"},
    {"id": "lose", "type": "sink", "value": "0"},
]
GAME = ssg.from_dict({"nodes": NODES})
JSON = json.dumps({"nodes": NODES}, ensure_ascii=False, indent=1)
SSG = "# Zoë's\nNMAX: 1\nNMIN: 0\nNAVG: 1\n\n1 2 3 maximizer\n2 3 4 average\n3 0 0 terminal0\n4 0 0 terminal1\n"


def workbook(rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes on another sheet"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(out)
    return out.getvalue()


def faults(data, name="game.csv"):
    with pytest.raises(ssg.GameError) as caught:
        read_game(data, name)
    return str(caught.value)


def coin(*probabilities):
    sinks = [{"id": i, "type": "sink", "value": i} for i in range(len(probabilities))]
    return json.dumps({"nodes": [{"id": "r", "type": "random", "to": dict(enumerate(probabilities))}, *sinks]})


@pytest.mark.parametrize("text", [TABLE, JSON, SSG], ids=["csv", "json", "ssg"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end_gives_the_same_game(text, encoding, end):
    assert read_game(text.replace("\n", end).encode(encoding)) == read_game(text)


def test_a_cyrillic_code_page_is_recognised_with_a_warning():
    game = read_game(TABLE.replace("Zoë", "игрок").replace("dice", "кубик").encode("cp1251"))
    assert "игрок" in game.nodes and "cp1251" in game.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace(",", "\t"),
        "My game,,,,\n\n" + TABLE.replace("\n", "\n,,,,\n\n"),
        "sep=;\n" + TABLE.replace(",", ";"),
        TABLE.replace(",", " , "),
        TABLE.replace("node,type,to,probability,value", "Node,TYPE,To,Probability,Value").replace("max", "MAX"),
        TABLE.replace("random", "Average", 1).replace("random", "chance").replace("sink", "terminal"),
        TABLE.replace("0.25", "25%").replace("0.75", "75 %"),
        TABLE.replace("0.25", "¼").replace("0.75", '"0,75"'),
        TABLE.replace("Zoë,max,safe", "Zoë,,safe").replace(",,\n", "\n"),
        TABLE.replace("dice,random,win,0.25,", "dice,random,win,1/8,\ndice,,safe,0,\ndice,,win,1.25e-1,"),
        JSON.replace('"id"', '"ID"').replace('"nodes"', '"Nodes"').replace('"max"', '" Max "'),
        JSON.replace('"3/10"', "0.3").replace('"1/4"', "2.5e-1"),
        f"```json\n{JSON}\n```",
    ],
)
def test_ordinary_ways_to_write_a_game_give_the_same_game(text):
    assert read_game(text) == GAME


def test_a_workbook_with_numbers_a_title_and_a_second_sheet_gives_the_same_game():
    rows = [line.split(",") for line in TABLE.splitlines()]
    rows[3][3], rows[4][3], rows[5][4], rows[6][4], rows[7][4] = 0.25, 0.75, 1 - 0.7, 1, 0
    assert read_game(workbook([["A title"], [], *rows])) == GAME


def test_the_benchmark_format_takes_short_types_in_any_case():
    assert read_game(SSG.lower().replace("maximizer", "MAX").replace("terminal", "T")) == read_game(SSG)


@pytest.mark.parametrize("date", ["2-Jan", "01.Feb", "1/2/2026", "2026-01-02"])
def test_the_date_that_a_spreadsheet_makes_of_a_fraction_is_named(date):
    assert all(part in faults(TABLE.replace("0.25", date)) for part in ("row 4", "is a date", "as text"))


def test_a_date_cell_in_a_workbook_is_named():
    rows = [line.split(",") for line in TABLE.splitlines()]
    rows[3][3] = datetime.datetime(2026, 1, 2)
    assert "is a date" in faults(workbook(rows))


def test_all_faults_are_listed_at_once_with_their_places():
    lines = faults(TABLE.replace("max,safe", "max,save").replace("0.75", "7/12").replace("win,sink", "win,snik"))
    assert lines.splitlines() == [
        'game.csv, row 3: "Zoë" has an arc to "save", which is no node. Did you mean "safe"?',
        'game.csv, row 4: the probabilities of "dice" sum to 5/6, not 1. Is an arc missing?',
        'game.csv, row 7: "win" has the unknown type "snik". Did you mean "sink"?',
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TABLE.replace("0.3", '"1,234"'), "ambiguous"),
        (TABLE.replace("probability", "probabilty"), 'Did you mean "probability"'),
        (TABLE.replace("0.25", "-0.25"), "negative"),
        (JSON.replace('"win",', '"safe",'), 'two nodes called "safe"'),
        (JSON[:-2], "ends too early"),
        (JSON.replace('"1/4"', "1/4"), "put a fraction in quotes"),
        (SSG.replace("2 3 4", "2 3"), "line 7"),
        ("", "empty"),
        ("Dear reader", "header"),
    ],
)
def test_a_bad_file_names_its_cause(text, cause):
    assert cause in faults(text)


@pytest.mark.parametrize("third", [0.333, 1 / 3, "33.3%"])
def test_rounded_probabilities_are_rescaled_with_a_warning(third):
    with pytest.warns(UserWarning, match="rescaled"):
        assert ssg.loads(coin(third, third, third)).nodes["r"].probabilities == (Fraction(1, 3),) * 3


@pytest.mark.parametrize("row", [(0.3, 0.3, 0.3), (0.497, 0.497), ("1/2", "499/1000"), (0.5, 0.52)])
def test_a_sum_that_rounding_does_not_explain_is_an_error(row):
    assert "sum to" in faults(coin(*row))


def cells(**changes):
    rows = [line.split(",") for line in TABLE.splitlines()]
    for place, cell in changes.items():
        rows[int(place[1:]) - 1]["ABCDE".index(place[0])] = cell
    return rows


def rewritten(data, old, new):
    """A workbook with its XML changed as another program would have written it."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, re.sub(old, new, source.read(name)))
    return out.getvalue()


@pytest.mark.parametrize(("win", "lose"), [(1 / 3, 2 / 3), (1 / 3, 1 - 1 / 3), (0.333333333333333, 0.666666666666667)])
def test_in_a_workbook_the_float_nearest_to_a_simple_fraction_is_that_fraction(win, lose):
    game = read_game(workbook(cells(D4=win, D5=lose, E6=1000 / 7, E7=0.3333)))
    assert game.nodes["dice"].probabilities == (Fraction(1, 3), Fraction(2, 3)) and not game.warnings
    assert [game.nodes[name].value for name in ("safe", "win")] == [Fraction(1000, 7), Fraction(3333, 10000)]


def test_a_formula_counts_only_once_it_is_computed():
    data = workbook(cells(E6="=3/10"))
    assert 'cell E6: the formula "=3/10"' in faults(data)
    assert "never computed" in faults(rewritten(data, rb"<v ?/>|<v></v>", b"<v>0</v>"))
    assert read_game(rewritten(data, rb"<v ?/>|<v></v>", b"<v>0.3</v>")) == GAME
    assert read_game(workbook([[*row, "=A1"] for row in cells()])) == GAME
    assert '"=1/4" is a formula' in faults(TABLE.replace("0.25", "=1/4"))


def test_an_error_in_a_cell_does_not_make_a_die_fair():
    assert 'cell D4: it shows the error "#DIV/0!"' in faults(workbook(cells(D4="#DIV/0!", D5="#REF!")))


def test_a_cell_in_the_far_corner_is_named_and_takes_no_memory():
    assert "XFD1048576" in faults(rewritten(workbook(cells()), rb'r="E8"', b'r="XFD1048576"'))


def test_a_second_sheet_with_a_game_is_not_passed_over_in_silence():
    book, out = openpyxl.load_workbook(io.BytesIO(workbook(cells()))), io.BytesIO()
    book.copy_worksheet(book.worksheets[1]).title = "Second try"
    book.save(out)
    assert '"Second try"' in read_game(out.getvalue()).warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TABLE.replace("probability", "odds"), '"0.25" in the column "odds"'),
        (TABLE.replace("probability", "label"), '"0.75"'),
        (TABLE.replace("probability", "action"), '"0.25"'),
        ("node,type,value,start\na,sink,1,yes\nb,sink,0,x", "both"),
        (
            '[{"id": 0, "type": "random", "to": [0, 1], "probs": [0.3, 0.7]}, {"id": 1, "type": "max", "to": 1}]',
            "probs",
        ),
        ('[{"id": 0, "type": "random", "to": [{"id": 0, "p": 1}]}]', '"to": {"a": "1/3"'),
        ('[{"id": 0, "type": "random", "to": 0, "probability": 0.3}]', "sum to 3/10"),
    ],
)
def test_numbers_in_a_place_that_is_not_read_are_not_passed_over(text, cause):
    assert cause in faults(text)


def test_an_uncomputed_formula_in_another_column_does_not_make_a_die_fair():
    rows = [
        [*row, cell] for row, cell in zip(cells(D4="", D5=""), ["odds", "", "", "=1/4", "=3/4", *[""] * 3], strict=True)
    ]
    assert '"=1/4" in the column "odds"' in faults(workbook(rows))


def with_column(name, *column):
    return "\n".join(f"{line},{cell}" for line, cell in zip_longest(TABLE.splitlines(), [name, *column], fillvalue=""))


def with_keys(place, **keys):
    return json.dumps([node | keys if i == place else node for i, node in enumerate(NODES)])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (with_column("to2", "win"), '"win" in the column "to2"'),
        (with_column("", "win"), "a column without a name"),
        (with_column("Reward", "0", "5"), '"5" in the column "reward"'),
        (with_column("p", "", "", "1/2", "1/2"), 'the column "p"'),
        (TABLE.replace("0.25", "").replace("0.75", "") + "dice,,win", "twice"),
        (with_keys(0, cost=2), 'the key "cost"'),
        (with_keys(0, successors=["win"]), 'the key "successors"'),
        (with_keys(1, probabilities=[0.5, 0.5]), 'the key "probabilities"'),
        (with_keys(1, to=["win", "lose"], heads="1/4"), "uniform"),
        (with_keys(1, to=["win", "lose"], actions={"win": "1/4", "lose": "3/4"}), "uniform"),
    ],
    ids=range(10),
)
def test_what_seems_to_be_about_the_game_and_is_not_read_is_warned_of(text, said):
    [warning] = read_game(text).warnings
    assert said in warning


@pytest.mark.parametrize(
    "text",
    [
        with_column("note", "to check", "12"),
        with_column("weight", *["1.0"] * 7).replace("probability", "prob"),
        with_column("id", *"1234567").replace("node", "from"),
        with_keys(1, layer=2, colour="#001122"),
        "\n".join(f"| {line.replace(',', ' | ')} |" for line in TABLE.replace("\n", "\n---,:---\n", 1).splitlines()),
        pd.read_csv(io.StringIO(TABLE)).to_json(orient="records"),
    ],
    ids=["note", "gephi", "numbered", "styling", "markdown", "records"],
)
def test_a_table_with_more_than_the_game_gives_the_same_game_in_silence(text):
    assert read_game(text) == GAME and not read_game(text).warnings


@pytest.mark.parametrize(("column", "start"), [(["dice"], "dice"), (["", "", "✓"], "dice"), (["x"], "Zoë")])
def test_the_start_is_ticked_or_named(column, start):
    assert read_game(with_column("start", *column)).start == start


def test_an_id_that_is_written_as_a_float_stays_itself_if_there_is_such_a_node():
    assert read_game("node,type,to,value\na,max,2.0\n2,sink,,0\n2.0,sink,,1").nodes["a"].to == ("2.0",)


def test_a_damaged_gz_is_named():
    assert "cut short" in faults(gzip.compress(TABLE.encode())[:-12])


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ('{"jani-version": 1, "name": "m", "type": "mdp", "automata": []}', "JANI"),
        ("// Exported by storm\n// Original model type: MDP\n@type: MDP\n@parameters", "Storm's .drn"),
        ("2 3\n0 0.5:0 0.5:1\n1 1:1", "-exportrows"),
        ("2 2 3\n0 0.5:0 0.5:1 a\n1 1:1", "-exportrows"),
        ('digraph MDP {\n0 [shape=box];\n0 -> n0_0 [label="0"];\nn0_0 [shape=point]; n0_0 -> 0 [label="1"]}', "PRISM"),
        ('digraph model {\n0 [label="0: {init}"];\n"0c0" [shape="point"];\n0 -> "0c0";\n"0c0" -> 0}', "Storm"),
        ('<?xml version="1.0"?>\n<gexf version="1.3"></gexf>', "GEXF"),
        ('<mxfile host="x"><diagram/></mxfile>', "draw.io"),
        ('Creator "yFiles"\ngraph\n[\n directed 1 ]', "GML"),
        ('{"directed": true, "nodes": [{"id": 0}], "adjacency": [[]]}', "adjacency"),
        ("flowchart LR\n a --> b", "Mermaid"),
        (b"\x89PNG\r\n", "picture"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls"),
    ],
)
def test_a_neighbouring_format_is_refused_by_its_name(data, name):
    assert name in faults(data, "")


def test_a_mistyped_type_is_one_fault_and_makes_no_player_of_its_node():
    with pytest.raises(ssg.GameError) as raised:
        ssg.loads("node,type,to,probability,value\ncoin,rnadom,win,1/2,\ncoin,rnadom,coin,1/2,\nwin,sink,,,1")
    assert str(raised.value) == 'row 2: "coin" has the unknown type "rnadom". Did you mean "random"?'
