"""The project as pip installs it, away from the checkout."""

import nbclient
import nbformat

import ssg_core as ssg

from ..support.server import serving


def test_the_wheel_installs_two_packages_and_one_command(installed):
    assert {path.name for path in installed.iterdir() if path.suffix != ".dist-info"} == {"ssg_core", "ssg_ui", "bin"}
    assert [path.name for path in (installed / "bin").iterdir()] == ["ssg"]
    assert (installed / f"ssg_explorer-{ssg.__version__}.dist-info").is_dir()


def test_the_installed_app_runs_from_any_folder_with_its_own_pages_and_samples(installed, visit, tmp_path):
    sample = installed / "ssg_core" / "sample_games" / "figure-2.json"
    sample.write_text(sample.read_text("utf-8").replace("Figure 2 of the paper", "From the wheel"), "utf-8")
    command = [installed / "bin" / "ssg", "app", "--no-browser", "--port"]
    with serving(tmp_path, command=command, PYTHONPATH=str(installed)) as address:
        tab = visit(address)
        tab.shows("From the wheel")
        assert tab.answer()["r1"] == "23/50"
        tab.go_to("Learn")
        tab.sees("What is this game?")
        tab.go_to("Build")
        tab.sees("Edit the current game")


def test_the_tutorial_runs_from_the_wheel_and_gives_the_numbers_of_its_text(installed, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(installed))
    notebook = nbformat.read(installed / "ssg_core" / "examples" / "tutorial.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("print(ssg.__file__, len(ssg.sample('figure-2')))"))
    outputs = [output for cell in nbclient.execute(notebook, cwd=tmp_path).cells for output in cell.get("outputs", [])]
    printed = "".join(output.text for output in outputs if output.output_type == "stream")
    assert printed.splitlines() == [
        "['lurk', 'pounce', 'pantry'] constrained: ['lurk', 'pounce'] pivot: lurk",
        "['pounce', 'pantry', 'lurk'] constrained: ['pounce'] pivot: pounce",
        "['pantry', 'pounce', 'lurk'] constrained: [] pivot: None",
        "3/8 {'hole': 'table'} {'table': 'pounce'} True",
        "crumbs 3/10: go to the table, for 3/8",
        "crumbs 2/5: go to the table, for 3/8",
        "crumbs 1/2: go to the pantry, for 9/20",
        "crumbs 3/5: go to the pantry, for 27/50",
        f"{installed / 'ssg_core' / '__init__.py'} 8",
    ]
    drawn = [kind for output in outputs for kind in output.get("data", {}) if kind != "text/plain"]
    assert drawn == ["image/svg+xml", "text/html"] * 2
    assert ssg.load(tmp_path / "kitchen.json").name == "Cat and mouse"
