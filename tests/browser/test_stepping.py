"""The main screen."""

import json
import re
import sys

import pytest
from playwright.sync_api import expect

import ssg_core as ssg
from ssg_core.algorithms import RUNS

from ..core.formats.test_prism import LAB, STA, TRA
from ..support.machine import FIGURE_2, ROOT, SAMPLES, write_json
from ..support.server import serving
from .tab import Tab

COINS = "NMAX: 1\nNMIN: 1\nNAVG: 3\n1 3 4 max\n2 1 5 min\n3 6 2 avg\n4 7 3 avg\n5 4 7 avg\n6 0 0 t0\n7 0 0 t1\n"


def test_figure_2_steps_through_the_table_of_the_paper(home):
    home.view("Fractions")
    assert home.rows() == [
        ["r3", "m", "9/50", "1/10", "yes"],
        ["r1", "–", "1/10", "1/10", ""],
        ["r2", "M", "1/2", "1/2", ""],
    ]
    home.press("Next")
    assert home.rows() == [
        ["r1", "–", "23/50", "23/50", ""],
        ["r3", "m", "27/50", "1/2", "yes"],
        ["r2", "M", "1/2", "1/2", ""],
    ]
    home.press("Next")
    assert home.rows() == [
        ["r1", "–", "23/50", "23/50", ""],
        ["r2", "M and m", "1/2", "1/2", ""],
        ["r3", "–", "27/50", "27/50", ""],
    ]
    expect(home.narration).to_contain_text("is optimal: no control node is constrained")
    home.pane("Answer")
    home.sees("k! = 6")
    assert ssg.verify(ssg.load(FIGURE_2), json.loads(home.download("Download the solution")))
    assert home.page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")


def test_an_uploaded_benchmark_game_reaches_its_solution(home, tmp_path):
    (tmp_path / "coins.ssg").write_text(COINS)
    home.upload(tmp_path / "coins.ssg")
    home.shows("coins")
    assert home.answer() == {"1": "2/3", "2": "2/3", "3": "1/3", "4": "2/3", "5": "5/6", "6": "0", "7": "1"}


def test_a_bad_file_is_explained_and_the_open_game_stays(home, tmp_path):
    (tmp_path / "bad.ssg").write_text(COINS.replace("3 6 2", "3 6 9"))
    home.press("Next")
    home.upload(tmp_path / "bad.ssg")
    home.sees('bad.ssg, line 6: "3" has an arc to "9"')
    home.shows("Figure 2")
    home.at_step(1)


def test_keys_step_and_play_and_the_zoom_survives(home):
    home.picture("main").hover()
    home.press("Zoom in")
    world = home.picture("main").locator(".world")
    zoom = world.get_attribute("transform")
    home.narration.click()
    for key, step in [("ArrowRight", 1), ("End", 2), ("ArrowLeft", 1), ("Home", 0), (" ", 2)]:
        home.page.keyboard.press(key)
        home.at_step(step)
    home.tool("Set the start")
    home.sees("Starting order")
    expect(world).to_have_attribute("transform", zoom)


def test_a_step_has_six_phases(home):
    home.view("Phases")
    for name in ("build G[t]", "forcing sets", "values", "intervals", "cut along Θ", "pivot"):
        expect(home.player.locator(".heading")).to_have_text(f"Step 0 · {name}")
        home.press("Next")
    home.at_step(1)


def test_the_starting_order_can_be_set(home):
    home.tool("Set the start")
    home.page.get_by_label("Starting order").fill("r2, r3, r1")
    home.press("Restart")
    home.has_order("r2", "r3", "r1")


def test_each_algorithm_steps_to_its_end(home):
    home.open_sample("Not yet in canonical form")
    home.sees("MIN can avoid every random node")
    expected = {name: str(x) for name, x in ssg.solve(ssg.load(SAMPLES / "needs-canonical-form.json")).values.items()}
    for run in reversed(RUNS.values()):
        home.choose("Algorithm", run.title)
        home.shows(run.title)
        home.button("Next").click(force=True)  # A run may end where it starts.
        assert home.answer() == expected


def test_a_run_of_hours_warns_starts_at_once_and_stops(home):
    home.open_sample("A long run")
    home.choose("Algorithm", "Gimbert–Horn, enumeration")
    home.sees("may take hours")
    home.press("Step through anyway", "Last")
    home.sees("computing step")
    home.press("Stop")
    expect(home.player.locator(".counter")).to_have_text(re.compile(r"step [1-9].* of .*\+"))


def test_two_tabs_share_neither_game_nor_position(home, address):
    other = Tab(home.page.context.new_page())
    other.page.goto(address)
    other.open_sample("Seven coins")
    other.press("Last")
    other.at_step(12)
    home.press("Next")
    home.at_step(1)
    home.shows("Figure 2")


def test_the_player_works_and_does_not_fade_while_the_server_is_busy(home):
    withheld = []

    def relay(socket):
        """Let the player's first request begin a rerun, whose reply never comes."""

        def from_server(message):
            is_reply = re.search(rb'"handled": ?"', message)
            (withheld.append if withheld or is_reply else socket.send)(message)

        socket.connect_to_server().on_message(from_server)

    home.page.route_web_socket("**/stream", relay)
    home.page.evaluate("sessionStorage.clear()")
    home.page.reload()
    home.at_step(0)
    home.view("Fractions")
    home.page.get_by_text("SSG Explorer").click()  # Leaving the player reports its position.
    expect(home.narration).to_contain_text("9/50")
    holder = home.page.locator(".st-key-player")
    expect(holder).to_have_attribute("data-stale", "true")
    assert holder.evaluate("node => [getComputedStyle(node).opacity, node.getAnimations().length]") == ["1", 0]


def test_a_large_picture_gets_its_phases_once_the_user_moves_by_them(home):
    home.open_sample("A long run")
    home.press("Next")
    home.at_step(1)
    shown = home.picture("main").locator(".world [data-node]").count()
    home.view("Phases")
    for phase in ("build G[t]", "forcing sets", "values", "intervals", "cut along Θ", "pivot"):
        expect(home.player.locator(".heading")).to_have_text(f"Step 1 · {phase}")
        assert home.picture("main").locator(".world [data-node]").count() == shown
        home.press("Next")


def test_a_link_opens_the_same_picture_on_a_server_that_has_just_started(home, visit, address, tmp_path):
    home.open_sample("Seven coins")
    home.view("Fractions")
    home.press("Next", "Next", "Next")
    home.at_step(3)
    home.tool("Link to this step", "Share")
    link = home.page.get_by_role("dialog").locator("code").inner_text()
    home.page.keyboard.press("Escape")
    with serving(tmp_path) as fresh:
        other = visit(link.replace(address, fresh))
        other.at_step(3)
        assert other.rows() == home.rows()


def test_streamlit_run_serves_a_first_visitor_who_links_to_a_page(visit, tmp_path):
    command = [sys.executable, "-m", "streamlit", "run", ROOT / "app.py", "--server.headless=true", "--server.port"]
    with serving(tmp_path, command=command) as fresh:
        tab = visit(f"{fresh}/learn")
        tab.sees("What is this game?")
        tab.go_to("Step through")
        tab.at_step(0)


@pytest.mark.parametrize("name", ["<b>x</b>", "**x** $y$ :smile: [a](b)"])
def test_a_name_stays_text_on_every_page(home, tmp_path, name):
    document = json.loads(FIGURE_2.read_text().replace('"M"', json.dumps(name))) | {"name": name, "start": name}
    home.upload(write_json(tmp_path / "g.json", document))
    home.shows(name)
    assert home.answer()[name] == "1/2"
    home.upload(write_json(tmp_path / "bad.json", {"nodes": [{"id": name, "type": "max"}]}))
    home.sees(f'"{name}" has no arc')
    home.go_to("Learn", "Play the current game")
    home.sees(f"The pebble is at {name}.")
    home.go_to("Compare")
    home.sees(f"{name}: 1 MAX")
    home.go_to("Build")
    home.press("Edit the current game")
    expect(home.page.get_by_label("Name of node 1")).to_have_value(name)


def test_a_prism_model_asks_for_its_target(home, tmp_path):
    for suffix, text in {".tra": TRA, ".lab": LAB, ".sta": STA}.items():
        (tmp_path / f"model{suffix}").write_text(text)
    home.upload(*tmp_path.iterdir())
    home.choose("Target", "won")
    home.press("Open the model")
    home.shows("model")
    assert home.answer()["x=0,y=0"] == "1/4"
    home.sees("[try]")


def test_a_large_game_gets_a_summary_and_a_neighbourhood(home, tmp_path):
    ssg.save(ssg.generate("random", max=2500, min=2500, random=200), tmp_path / "large.json")
    home.upload(tmp_path / "large.json")
    home.sees("Certified")
    expect(home.page.locator(".world [data-node]")).to_have_count(18)
    home.page.get_by_label("Search ids and labels").fill("M2499")
    home.page.keyboard.press("Enter")
    home.sees("Matches: 2.")


def test_a_large_file_is_read_apart_and_its_fault_is_named(home, tmp_path):
    padding = "\n" * 2**20
    (tmp_path / "bad.csv").write_text(f"node,type,to\nyou,max,nowhere{padding}")
    home.upload(tmp_path / "bad.csv")
    home.sees("bad.csv, row 2")
    home.shows("Figure 2")
    (tmp_path / "good.csv").write_text(f"node,type,to,value\nyou,max,win\nwin,sink,,1/4{padding}")
    home.upload(tmp_path / "good.csv")
    home.shows("good")
    assert home.answer()["you"] == "1/4"


def test_an_upload_past_the_hosts_limit_says_why_and_can_be_removed(visit, tmp_path):
    (tmp_path / "big.json").write_text(" " * 2**21)
    with serving(tmp_path, STREAMLIT_SERVER_MAX_UPLOAD_SIZE="1") as address:
        tab = visit(address)
        tab.at_step(0)
        tab.upload(tmp_path / "big.json")
        reason = tab.page.get_by_role("alert").filter(has_text="1.0MB or smaller")
        expect(reason).to_be_in_viewport(ratio=1)
        assert reason.bounding_box()["width"] > 100
        tab.press("Remove big.json")
        tab.upload(SAMPLES / "dice-or-safety.json")
        tab.shows("Dice or safety")


def test_games_come_from_the_gallery_a_paste_and_a_generator(home):
    home.go_to("Games")
    home.page.locator(".st-key-sample-dice-or-safety").get_by_role("button", name="Step through").click()
    home.shows("Dice or safety")
    home.go_to("Games", "Upload or paste")
    home.page.get_by_label("Or paste one").fill("node\ttype\tto\tvalue\nyou\tmax\twin\nwin\tsink\t\t0,5")
    home.press("Open the pasted game")
    assert home.answer()["you"] == "1/2"
    home.go_to("Games", "Generate")
    home.press("Generate and step through")
    home.shows("random-4-4-5")
    home.command("Undo load")
    home.shows("Pasted text")
