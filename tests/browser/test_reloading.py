"""A reload loses nothing, nor does a restart of the server."""

import json

from playwright.sync_api import expect

from ssg_ui.samples import sample

from ..support.machine import ROOT, free_port, write_json
from ..support.server import serving


def at_step_3_of_an_upload(tab, folder):
    tab.at_step(0)
    tab.upload(write_json(folder / "mine.json", sample("long-run").game.to_dict() | {"name": "Mine"}))
    tab.shows("Mine")
    tab.press("Next", "Next", "Next")
    tab.at_step(3)
    return tab.rows()


def test_each_tab_keeps_its_own_game_and_step(home, address, tmp_path):
    rows = at_step_3_of_an_upload(home, tmp_path)
    other = type(home)(home.page.context.new_page())
    other.page.goto(address)
    other.open_sample("Seven coins")
    for tab, title, step in ((home, "Mine", 3), (other, "Seven coins", 0)) * 2:
        tab.page.reload()
        tab.shows(title)
        tab.at_step(step)
    assert home.rows() == rows


def test_a_tab_outlives_a_restart_of_the_server(visit, tmp_path):
    port = free_port()
    with serving(tmp_path, port=port) as address:
        tab = visit(address)
        rows = at_step_3_of_an_upload(tab, tmp_path)
        session = tab.page.evaluate("document.ssgKept.session")
    with serving(tmp_path, port=port):
        tab.page.wait_for_function(f"document.ssgKept.session !== {json.dumps(session)} && !document.ssgKept.owed")
        assert tab.page.evaluate("JSON.parse(sessionStorage['ssg-place']).place.step") == 3
        tab.idle()
        tab.shows("Mine")
        tab.at_step(3)
        tab.press("Next")
        tab.at_step(4)
    with serving(tmp_path, port=port):
        tab.page.reload()
        tab.shows("Mine")
        tab.at_step(4)
        tab.press("Back")
        tab.at_step(3)
        assert tab.rows() == rows


def test_a_reload_on_another_page_keeps_the_run(home, tmp_path):
    at_step_3_of_an_upload(home, tmp_path)
    home.go_to("Learn")
    home.sees("What is this game?")
    home.page.reload()
    home.sees("What is this game?")
    home.go_to("Step through")
    home.shows("Mine")
    home.at_step(3)


def test_a_link_wins_over_what_is_kept_and_a_reload_stays_where_the_user_went(home):
    home.open_sample("Seven coins")
    home.press("Next")
    link = home.tool("Link to this step", "Share").locator("code").inner_text()
    home.page.keyboard.press("Escape")
    home.open_sample("Three doors")
    home.page.goto(link)
    home.shows("Seven coins")
    home.at_step(1)
    home.press("Next")
    home.at_step(2)
    home.page.reload()
    home.at_step(2)


def test_the_course_remembers_its_lessons_in_a_new_tab(visit, address):
    tab = visit(f"{address}/learn")
    tab.page.get_by_test_id("stForm").get_by_text("MIN", exact=True).click()
    tab.press("Check my answer")
    tab.page.wait_for_function("localStorage.getItem('ssg-lessons')")
    other = type(tab)(tab.page.context.new_page())
    other.page.goto(f"{address}/learn")
    expect(other.page.get_by_role("link", name="✓ The game")).to_be_visible()
    expect(other.page.get_by_role("heading", name="What is this game?")).to_be_hidden()


def test_what_the_second_release_kept_in_a_browser_opens(visit, address):
    kept = json.loads((ROOT / "tests" / "stored" / "e1405b5" / "browser.json").read_text("utf-8"))
    tab = visit(f"{address}/_stcore/health")
    tab.page.evaluate(
        "kept => Object.entries(kept).forEach(([store, items]) => Object.assign(window[store], items))", kept
    )
    tab.page.goto(address)
    tab.shows("Seven coins")
    tab.at_step(3)
    tab.go_to("Learn")
    tab.sees("✓ The game")
    tab.go_to("Build")
    expect(tab.page.get_by_label("Title")).to_have_value("My doors")
    expect(tab.page.get_by_label("Value of win")).to_have_value("1")
