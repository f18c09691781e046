"""Input past a limit is refused by name."""

import gzip
import io
import json
import os
import threading
import zipfile

import pytest

import ssg_core as ssg
from ssg_core.base import limits
from ssg_core.formats import dumps

from ...support.machine import SAMPLES


def sink(value):
    return f'{{"nodes": [{{"id": "s", "type": "sink", "value": {value}}}]}}'


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx", ".graphml", ".dot", ".ssg"])
@pytest.mark.parametrize(("limit", "word"), [("NODES", "nodes"), ("ARCS", "arcs")])
def test_every_format_refuses_too_many_nodes_or_arcs(monkeypatch, suffix, limit, word):
    data = dumps(ssg.load(SAMPLES / "g-t-not-stopping.json"), suffix)
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(ssg.GameError, match=f"more {word} than the limit of 2"):
        ssg.loads(data)
    monkeypatch.setattr(limits, limit, 4)
    assert len(ssg.loads(data)) == 4


def test_a_file_past_200_mb_is_refused_unread(tmp_path):
    with (tmp_path / "huge.json").open("wb") as file:
        file.truncate(200 * 2**20 + 1)
    with pytest.raises(ssg.GameError, match="200 MB"):
        ssg.load(tmp_path / "huge.json")


def test_the_unpacked_size_of_a_workbook_counts(monkeypatch):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 2**21)
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    with pytest.raises(ssg.GameError, match="unpacked workbook"):
        ssg.loads(data.getvalue())


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("[" * 100_000, "64 levels"),
        ("digraph {" + "{" * 5_000, "64 levels"),
        ("<graphml>" + "<a>" * 5_000, "64 levels"),
        (sink("9" * 1_001), "1,000"),
        (sink("1e1001"), "±1,000"),
        (sink("1e-" + "9" * 30), "±1,000"),
        ("999999999999 1\n0 0 1\n", "2,000,000"),
    ],
    ids=range(7),
)
def test_depth_digits_and_counts_are_limited(text, limit):
    with pytest.raises(ssg.GameError, match=limit):
        ssg.loads(text)


def test_what_is_just_within_the_limits_is_read():
    assert ssg.loads(sink("9" * 1_000)).nodes["s"].value == 10**1000 - 1
    assert ssg.loads(sink("1e-1000")).nodes["s"].value * 10**1000 == 1
    assert len(ssg.loads(sink(1).replace('"s"', json.dumps("[" * 99)))) == 1


def test_graphml_may_not_declare_entities():
    with pytest.raises(ssg.GameError, match="entity"):
        ssg.loads('<!DOCTYPE graphml [<!ENTITY a "aaaa">]><graphml>&a;</graphml>')


def test_the_unpacked_size_of_a_gz_counts(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    with pytest.raises(ssg.GameError, match="unpacked file"):
        ssg.loads(gzip.compress(b" " * 2**21))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_a_pipe_past_the_limit_is_refused_and_not_cut_short(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**10)
    os.mkfifo(path := tmp_path / "game.csv")
    text = "node,type,value\nwin,sink,1".ljust(2**10, "\n") + "lose,sink,0"
    threading.Thread(target=path.write_text, args=(text,), daemon=True).start()
    with pytest.raises(ssg.GameError, match="limit"):
        ssg.load(path)
