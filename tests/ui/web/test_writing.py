"""What `ssg site` does to a folder, and what it says when it cannot go on. The site itself is tested in a browser."""

import sys
from pathlib import Path

import pytest

import ssg_core as ssg
from ssg_ui.web import libraries, site

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(ssg, "SAMPLES", ssg.SAMPLES[:1])


@pytest.fixture
def fetched(tmp_path, monkeypatch):
    """Empty files stand for the libraries."""
    (tmp_path / "libraries-0" / "licences").mkdir(parents=True)
    for name in ("pyodide.asm.wasm", "python_stdlib.zip", *(f"{module}.zip" for module in libraries.AT_ONCE)):
        (tmp_path / "libraries-0" / name).touch()
    monkeypatch.setattr(site, "libraries", lambda _: tmp_path / "libraries-0")


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_second_build_replaces_its_own_files_and_no_others(cli, tmp_path, fetched):
    (tmp_path / "games").mkdir()
    ssg.save(ssg.sample("three-doors"), tmp_path / "games" / "doors.csv")
    assert cli("site", "out", "--games", "games").code == 0
    (tmp_path / "out" / "CNAME").write_text("mine")
    before = files(tmp_path / "out")
    assert cli("site", "out").code == 0
    after, page = files(tmp_path / "out"), Path("index.html")
    assert b"doors.csv" in before[page] and b"doors.csv" not in after[page]
    assert after[Path("CNAME")] == b"mine" and len(list((tmp_path / "out").glob("site-*"))) == 1


def test_a_build_that_fails_late_leaves_the_last_site_as_it_was(cli, tmp_path, fetched):
    cli("site", "out")
    before = files(tmp_path / "out")
    (tmp_path / "libraries-0" / "numpy.zip").unlink()
    assert cli("site", "out").code == cli("site", "new").code == 2
    assert files(tmp_path / "out") == before and not (tmp_path / "new").exists()


@pytest.mark.parametrize("out", ["notes", "notes/index.html"])
def test_what_it_did_not_make_is_left_alone(cli, tmp_path, out):
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes" / "index.html").write_text("mine")
    outcome = cli("site", out)
    assert outcome.code == 2 and "was not made by ssg site" in outcome.err
    assert list(files(tmp_path).values()) == [b"mine"]


def test_without_npm_it_says_what_to_install(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    outcome = cli("site", "out")
    assert outcome.code == 2 and "Install Node.js" in outcome.err
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for npm is a shell script")
@pytest.mark.parametrize(("tool", "code"), [("npm", 1), ("pip", 0)])
def test_a_failed_download_leaves_neither_a_site_nor_a_cache(cli, tmp_path, monkeypatch, tool, code):
    (npm := tmp_path / "npm").write_text(f"#!/bin/sh\necho half > pyodide.tgz; echo no network >&2; exit {code}")
    npm.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    outcome = cli("site", "out")
    assert outcome.code == 2 and f"{tool} could not fetch" in outcome.err and "try again" in outcome.err
    assert [path.name for path in files(tmp_path)] == ["npm"] and not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("flag", "name", "text", "said"),
    [
        ("--games", "dice.csv", "node,type,to\nyou,max,nowhere", "dice.csv"),
        ("--games", "chain.csv", ",a,b\na,0.5,0.5\nb,0,1", "ssg convert"),
        ("--games", "README.md", "Games to come.", "holds no game"),
        ("--lessons", "90-mine.md", "No settings.", "90-mine.md: a lesson begins"),
    ],
)
def test_a_lecturers_faulty_file_is_named_before_anything_is_fetched(cli, tmp_path, flag, name, text, said):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / name).write_text(text)
    outcome = cli("site", "out", flag, "own")
    assert outcome.code == 2 and said in outcome.err
    assert [path.name for path in tmp_path.iterdir()] == ["own"]
