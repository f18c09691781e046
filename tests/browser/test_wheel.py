"""The project as pip installs it, away from the checkout."""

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
