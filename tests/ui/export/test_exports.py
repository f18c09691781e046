"""Pictures and tables to take away."""

import csv
import html
import re
import shutil
import subprocess
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import ssg_core as ssg

from ...support.games import AWKWARD
from ...support.machine import FIGURE_2, require, write_json


@pytest.fixture
def awkward(tmp_path):
    names = ["a_b%&", *(name for name in AWKWARD if name != "a_b%&")][:40]
    coins, players = names[:8], names[8:-2]
    nodes = [{"id": name, "type": "random", "to": [players[i], names[-1 - i % 2]]} for i, name in enumerate(coins)]
    nodes += [{"id": name, "type": "max", "to": coins[i % 7 :][:2], "label": "~^#{"} for i, name in enumerate(players)]
    nodes += [{"id": name, "type": "sink", "value": f"{i}/3"} for i, name in enumerate(names[-2:])]
    return write_json(tmp_path / "awkward.json", {"name": "</title><b>", "nodes": nodes})


def compiles(path):
    command = [require(shutil.which("pdflatex"), "pdflatex"), "-halt-on-error", "-interaction=batchmode", path.name]
    code = subprocess.run(command, cwd=path.parent, capture_output=True).returncode
    return code == 0 and "(1 page," in path.with_suffix(".log").read_text("latin-1").replace("\n", "")


def texts_of(path):
    return [element.text for element in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_an_svg_has_the_numbers_of_its_step(cli, tmp_path):
    start = write_json(tmp_path / "start.json", {"order": ["r3", "r1", "r2"]})
    cli("export", FIGURE_2, tmp_path / "g.svg", "--start", start, "--step", 1, "--fractions")
    assert {"c3", "23/50", "27/50"} <= set(texts_of(tmp_path / "g.svg"))


def test_names_stay_text_in_svg_and_csv(cli, tmp_path, awkward):
    cli("export", awkward, tmp_path / "g.svg")
    assert {"<b>x</b>", "a_b%&", 'a"b'} <= set(texts_of(tmp_path / "g.svg"))
    cli("export", awkward, tmp_path / "g.csv")
    with (tmp_path / "g.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert "'=1+1" in header and not any(cell.startswith("=") for row in rows for cell in row)
    assert len(rows) == len(list(ssg.trace(ssg.load(awkward))))


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["pivot", "ludwig", "pivot-recursive"])
def test_tikz_compiles_with_awkward_names(cli, tmp_path, awkward, algorithm):
    assert cli("export", awkward, tmp_path / "g.tex", "--algorithm", algorithm).code == 0
    assert compiles(tmp_path / "g.tex")


@pytest.mark.parametrize("algorithm", ["pivot", "hoffman-karp"])
def test_the_latex_table_compiles_with_awkward_names(cli, tmp_path, awkward, algorithm):
    assert cli("export", awkward, tmp_path / "run.table.tex", "--algorithm", algorithm).code == 0
    (tmp_path / "g.tex").write_text(r"\documentclass{article}\begin{document}\input{run.table.tex}\end{document}")
    assert compiles(tmp_path / "g.tex")


def test_a_trace_shows_the_player_in_a_notebook_and_is_not_used_up():
    trace = ssg.trace(ssg.load(FIGURE_2))
    assert trace._repr_html_().startswith("<iframe") and "class Player" in html.unescape(trace._repr_html_())
    assert next(trace).number == 0


@pytest.mark.parametrize(
    ("picture", "has", "lacks"), [("stairs", "value", "M"), ("game", "M", "c3"), ("pairs", "3 of 3 settled", "M")]
)
def test_each_picture_is_written_as_svg(cli, tmp_path, picture, has, lacks):
    start = write_json(tmp_path / "start.json", {"order": ["r3", "r1", "r2"]})
    cli("export", FIGURE_2, tmp_path / "g.svg", "--start", start, "--step", 2, "--picture", picture)
    texts = texts_of(tmp_path / "g.svg")
    assert {has, "r1", "r2", "r3"} <= set(texts) and lacks not in texts


@pytest.mark.slow
@pytest.mark.parametrize("picture", ["stairs", "game", "pairs", "calls"])
def test_each_picture_compiles_as_tikz(cli, tmp_path, awkward, picture):
    assert cli("export", awkward, tmp_path / "g.tex", "--algorithm", "pivot-recursive", "--picture", picture).code == 0
    assert compiles(tmp_path / "g.tex")


def test_a_picture_that_the_algorithm_lacks_is_refused_by_name(cli, tmp_path):
    done = cli("export", FIGURE_2, tmp_path / "g.svg", "--algorithm", "hoffman-karp", "--picture", "stairs")
    assert done.code and 'no picture "stairs"' in done.err and not (tmp_path / "g.svg").exists()


def test_excel_reads_the_runs_csv_as_utf_8_and_takes_no_fraction_for_a_date(cli, tmp_path):
    cli("export", FIGURE_2, tmp_path / "run.csv")
    text = (tmp_path / "run.csv").read_text("utf-8")
    cells = [cell for row in csv.reader(text.splitlines()) for cell in row]
    assert text.startswith("\ufeff") and " 1/2" in cells and not any(re.fullmatch(r"\d+/\d+", cell) for cell in cells)


def test_the_latex_table_has_the_papers_fractions_the_right_way_up(cli, tmp_path):
    cli("export", FIGURE_2, tmp_path / "run.table.tex")
    rows = [
        re.findall(r"\\frac\{(\d+)\}\{(\d+)\}", line) for line in (tmp_path / "run.table.tex").read_text().splitlines()
    ]
    *_, last = ([Fraction(int(p), int(q)) for p, q in row] for row in rows if row)
    assert last == [Fraction("0.46"), Fraction("0.5"), Fraction("0.54")] * 2
