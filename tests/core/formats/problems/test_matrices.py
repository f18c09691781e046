"""One chain, saved in the ways that people save a matrix."""

import io
import json
from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
import pytest

import ssg_core as ssg
from ssg_core.formats import NeedsQuestion, ReadOptions, read_game

ROWS = [[0.5, 0.125, 0.375], [0, 1, 0], [0, 0, 1]]
NAMES = ["trial", "paying", "gone"]
FRAME = pd.DataFrame(ROWS, index=NAMES, columns=NAMES)


def solved(data, target, name=""):
    game = read_game(data, name, ReadOptions(target))
    return ssg.solve(game).answers, " ".join(game.warnings)


def workbook(rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


def excel(frame, **options):
    frame.to_excel(out := io.BytesIO(), **options)
    return out.getvalue()


def savetxt(**options):
    np.savetxt(out := io.StringIO(), ROWS, **options)
    return out.getvalue()


NAMED = {
    "pandas": FRAME.to_csv(),
    "no index": FRAME.to_csv(index=False),
    "no header": FRAME.to_csv(header=False),
    "tabs": FRAME.to_csv(sep="\t"),
    "decimal commas": FRAME.to_csv(sep=";", decimal=","),
    "quoted decimal commas": FRAME.to_csv(decimal=","),
    "printed": FRAME.to_string(),
    "utf-16": FRAME.to_csv().encode("utf-16"),
    "columns in another order": FRAME[NAMES[::-1]].to_csv(),
    "names in the last column": FRAME.assign(state=NAMES).to_csv(index=False),
    "a corner": FRAME.to_csv(index_label="from\\to"),
    "a title": "Customers by month\n\n" + FRAME.to_csv(),
    "a padded title": "Customers,,,\n,,,\n" + FRAME.to_csv(),
    "a comment": "# 3 states, by month\n" + FRAME.to_csv(),
    "trailing commas": FRAME.to_csv().replace("\n", ",\n"),
    "blanks": ",trial,paying,gone\ntrial,1/2,1/8,3/8\npaying,,1,\ngone,,,1\n",
    "per cent": ",trial,paying,gone\ntrial,50%,12.5%,37.5%\npaying,-,100%,-\ngone,0%,0%,100%\n",
    "R": '"trial" "paying" "gone"\n"trial" 0.5 0.125 0.375\n"paying" 0 1 0\n"gone" 0 0 1\n',
    "from and to": ",to trial,to paying,to gone\ntrial,0.5,0.125,0.375\npaying,0,1,0\ngone,0,0,1\n",
    "markdown": "| | trial | paying | gone |\n|---|---|---|---|\n| trial | .5 | .125 | .375 |\n"
    "| paying | 0 | 1 | 0 |\n| gone | 0 | 0 | 1 |\n",
    "workbook": excel(FRAME),
    "workbook with margins": excel(FRAME, startrow=3, startcol=2),
    "json": FRAME.to_json(orient="index"),
    "split json": FRAME.to_json(orient="split"),
    "an empty column": FRAME.to_csv()
    .replace(",paying,gone", ",paying,,gone")
    .replace(",0.375", ",,0.375")
    .replace("1.0,0.0", "1.0,,0.0")
    .replace("0.0,1.0\n", "0.0,,1.0\n"),
    "sparse json": '{"trial": {"trial": 0.5, "paying": 0.125, "gone": 0.375}, '
    '"paying": {"paying": 1}, "gone": {"gone": 1}}',
}


@pytest.mark.parametrize("way", NAMED)
def test_a_matrix_with_names_is_read_without_a_warning(way):
    assert solved(NAMED[way], "paying") == ({"trial": Fraction(1, 4), "paying": 1, "gone": 0}, "")


WARNED = {
    "columns": (FRAME.T.to_csv(), "columns sum to 1"),
    "json by columns": (FRAME.to_json(), "columns sum to 1"),
    "totals": (FRAME.assign(Total=1).to_csv(), "total"),
    "remarks": (FRAME.assign(notes=["new", "", "lost"]).to_csv(), '"notes" is ignored'),
    "numbered rows": (FRAME.reset_index(drop=True).to_csv(), "different names"),
    "R's column names": (FRAME.set_axis(["V1", "V2", "V3"], axis=1).to_csv(), "different names"),
}


@pytest.mark.parametrize("way", WARNED)
def test_what_is_assumed_about_a_matrix_is_said(way):
    answers, warnings = solved(WARNED[way][0], "paying")
    assert answers == {"trial": Fraction(1, 4), "paying": 1, "gone": 0} and WARNED[way][1] in warnings


BARE = {
    "savetxt": savetxt(),
    "commas": savetxt(delimiter=",", fmt="%g"),
    "a comment": savetxt(header="P by month"),
    "decimal commas and spaces": "0,5 0,125 0,375\n0 1 0\n0 0 1\n",
    "print": str(np.array(ROWS)),
    "repr": repr(np.array(ROWS)),
    "json": json.dumps(ROWS),
    "matlab": "P = [1/2 1/8 3/8; 0 1 0; 0 0 1];",
    "matlab printed": "P =\n\n 0.5000 0.1250 0.3750\n 0 1.0000 0\n 0 0 1.0000\n",
    "julia": "3×3 Matrix{Float64}:\n 0.5 0.125 0.375\n 0.0 1.0 0.0\n 0.0 0.0 1.0",
    "workbook": workbook(ROWS),
    "pandas": pd.DataFrame(ROWS).to_csv(),
    "pandas without index": pd.DataFrame(ROWS).to_csv(index=False),
    "pandas without header": pd.DataFrame(ROWS).to_csv(header=False),
    "pandas workbook": excel(pd.DataFrame(ROWS)),
    "pandas printed": pd.DataFrame(ROWS).to_string(),
}


@pytest.mark.parametrize("way", BARE)
def test_states_without_names_count_from_0(way):
    answers, warnings = solved(BARE[way], "1")
    assert answers == {"0": Fraction(1, 4), "1": 1, "2": 0}
    assert ("numbered from 0" in warnings) != way.startswith("pandas")


@pytest.mark.parametrize(
    ("text", "target", "answers"),
    [
        ("1 0 0\n0.5 0 0.5\n0 0 1", "2", {"0": 0, "1": 0.5, "2": 1}),
        ("0 1 0\n0 0 1\n0 0 1", "1", {"0": 1, "1": 1, "2": 0}),
        ("0,1\n0,1", "1", {"0": 1, "1": 1}),
        (",0.5,0.5\n,1,\n,,1", "1", {"0": 0.5, "1": 1, "2": 0}),
        (",0,1\n0,1,0\n1,1,0", "1", {"0": 0, "1": 1}),
        ("     [,1] [,2] [,3]\n[1,]  0 0.5 0.5\n[2,]  0 1 0\n[3,]  0 0 1", "2", {"1": 0.5, "2": 1, "3": 0}),
        (",a,b,check\na,0,0.5,0.5\nb,0,1,0\ncheck,0,0,1", "b", {"a": 0.5, "b": 1, "check": 0}),
        (",10,20\n10,0.5,0.5\n20,0,1", "10", {"10": 1, "20": 0}),
        (',"a, b",c\n"a, b",1,0\nc,0.1,0.9', "a, b", {"a, b": 1, "c": 1}),
    ],
)
def test_numbers_are_told_from_names(text, target, answers):
    assert solved(text, target)[0] == answers


@pytest.mark.parametrize("form", ["%.18e", "%.17g"])
def test_the_binary_digits_that_a_program_prints_are_not_part_of_a_probability(form):
    np.savetxt(out := io.StringIO(), [[0.2, 0.5, 0.3], [0, 1, 0], [0, 0, 1]], form)
    assert solved(out.getvalue(), "2")[0]["0"] == Fraction(3, 8)


def test_a_pandas_table_keeps_its_names():
    assert ssg.solve(ssg.from_arrays(FRAME, target="paying")).answers["trial"] == Fraction(1, 4)


def test_a_matrix_that_could_be_read_both_ways_says_which_was_taken():
    cycle = ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0"
    assert "Each row is read" in solved(cycle, "a")[1]
    game = read_game("to / from" + cycle, "", ReadOptions("a"))
    assert game.nodes["b"].to == ("a",) and "corner" in game.warnings[0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (",up,down\nup,-2,2\ndown,3,-3", "rates"),
        (",a,b,c\na,0.5,0.5,0\nb,0.5,0.5\nc,0,0,1", "row 3: it has 2 numbers, but the matrix has 3 rows"),
        ("0.5,0.5,0\n0,0.5,0.5", "square"),
        (",a,b,c\na,0,0.5,0.5\nb,0,0,1", 'no row for "c"'),
        (",a,b\na,3,7\nb,0,9", "counts"),
        ("state,action,a,b,c\na,x,0.5,0.5,0\na,y,0,1,0\nb,x,0,1,0", "For actions, write a table"),
        (",a,b\na,30,70\nb,0,100", "% sign"),
        (",a,b\na,0.5,0.4\nb,0,1", 'row 2: the probabilities of "a" sum to 0.9'),
        (",a,b\na,0.5,0.5\nb,0,0", "diagonal"),
        (",a,b\na,1.5,-0.5\nb,0,1", "negative"),
        (",a,b\na,1,0\nc,0,1", 'no column is called "c"'),
        (",a,a\na,1,0\na,0,1", "two states"),
        (",a,b,c\na,02-Jan,0.5,0\nb,0,1,0\nc,0,0,1", "date"),
        (workbook([[None, "a", "b", "c"], ["a", "=1/2", 0.5, 0], ["b", 0, 1, 0], ["c", 0, 0, 1]]), "formula"),
    ],
)
def test_what_is_no_transition_matrix_is_refused_with_its_cause(data, cause):
    with pytest.raises(ssg.GameError, match=cause):
        solved(data, "a")


def test_a_matrix_asks_only_for_the_question_that_fits_it():
    with pytest.raises(NeedsQuestion) as asked:
        ssg.loads(FRAME.to_csv())
    assert "--target" in str(asked.value) and "--discount" not in str(asked.value) and asked.value.states == NAMES
    with pytest.raises(ssg.GameError, match="needs rewards"):
        ssg.loads(FRAME.to_csv(), discount=0.5)
    with pytest.raises(ssg.GameError, match='Did you mean "paying"'):
        ssg.loads(FRAME.to_csv(), target="payng")
    assert ssg.solve(ssg.loads(FRAME.to_csv(), target=["paying", "gone"])).result == 1
