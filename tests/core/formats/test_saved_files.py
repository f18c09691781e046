"""Files as people save and type them: the same game, or a message that names the cause."""

import datetime
import io
import json
from fractions import Fraction

import openpyxl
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
