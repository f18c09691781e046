"""The first visit: a calm page, a tour, linked pictures, and a phone."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from ssg_ui.player.links import PARAMETER, to_link
from ssg_ui.player.setup import Position
from ssg_ui.samples import sample

LIT = re.compile(r"\blit\b")
CONTROLS = "button, select, summary, input:not([type=file]), [role=combobox]:not(input)"


def test_the_page_has_its_name_and_few_controls(visit, address):
    tab = visit(address, toured=False)
    tab.at_step(0)
    tab.idle()
    expect(tab.page.get_by_role("heading", name="SSG Explorer")).to_be_in_viewport()
    main = tab.page.get_by_test_id("stMain")
    shown = main.locator(CONTROLS).evaluate_all(
        """all => all.filter((each) => each.checkVisibility({ opacityProperty: true, visibilityProperty: true })
            && !each.closest(".stage")
            && !each.parentElement.querySelector(":scope > input[role=combobox] ~ button")?.isSameNode(each)).length"""
    )
    assert 10 < shown <= 18
    assert main.evaluate("main => main.scrollHeight <= main.clientHeight")


def test_the_tour_runs_on_the_live_picture_and_is_offered_once(visit, address):
    tab = visit(address, toured=False)
    tour = tab.page.get_by_role("region", name="Tour")
    tab.press("Take the tour")
    for title, step in (("The game", 0), ("The guess", 0), ("The test", 0), ("A wrong guess", 0), ("One pivot", 1)):
        expect(tour).to_contain_text(title)
        tab.at_step(step)
        tab.press("Continue")
    tab.at_step(2)
    tab.press("Finish")
    tab.at_step(0)
    tab.page.reload()
    tab.at_step(0)
    expect(tour).to_be_hidden()
    tab.view("Tour")
    expect(tour).to_contain_text("The game")


def test_the_offer_of_the_tour_blocks_nothing_and_goes_with_the_first_step_or_one_click(visit, address):
    tab = visit(address, toured=False)
    expect(tab.button("Take the tour")).to_be_visible()
    tab.press("Next")
    tab.at_step(1)
    expect(tab.button("Take the tour")).to_be_hidden()
    tab.page.reload()
    tab.at_step(1)
    tab.press("No thanks")
    tab.page.reload()
    tab.at_step(1)
    expect(tab.button("Take the tour")).to_be_hidden()


def test_a_node_is_marked_in_all_pictures_the_table_and_the_narration(home):
    places = [home.node("r3", picture) for picture in ("main", "stairs", "game")]
    places += [part.locator('[data-node="r3"]').first for part in (home.narration, home.player.get_by_role("table"))]
    for pointed in places[::2]:
        pointed.hover()
        for place in places:
            expect(place).to_have_class(LIT)
        expect(home.node("r2")).not_to_have_class(LIT)
        home.page.mouse.move(0, 0)
        expect(places[1]).not_to_have_class(LIT)


@pytest.mark.parametrize("action", ["hover", "focus"])
def test_a_term_of_the_narration_shows_its_meaning(home, action):
    getattr(home.narration.get_by_text("constrained", exact=True), action)()
    expect(home.page.get_by_role("tooltip")).to_contain_text("worth less than its own random node")


def test_a_run_that_starts_at_its_end_offers_a_start_that_needs_pivots(visit, address):
    link = to_link(replace(sample("figure-2"), start={"order": ["r1", "r2", "r3"]}), Position())
    tab = visit(f"{address}/?{PARAMETER}={link}")
    expect(tab.narration).to_contain_text("optimal")
    expect(tab.button("Next")).to_be_disabled()
    tab.press("Start from a wrong guess")
    tab.has_order("r3", "r2", "r1")
    expect(tab.button("Next")).to_be_enabled()


def test_a_click_on_a_pair_explains_it(home):
    home.open_sample("Seven coins")
    home.pane("Settled pairs", "Upper")
    home.press("Last")
    home.sees(re.compile(r"21 of 21 settled"))
    home.picture("pairs").locator(".s-settled[data-node]").first.click()
    home.sees("for good: the pair is settled")


def test_the_answer_opens_at_its_top_after_the_table_has_scrolled(home):
    home.open_sample("Seven coins")
    for step in range(1, 13):
        home.press("Next")
        home.at_step(step)
    expect(home.player.get_by_text("Certified")).to_be_in_viewport(ratio=0.9)


def test_a_phone_has_the_picture_next_and_the_narration_in_view(visit, address):
    tab = visit(address, viewport={"width": 390, "height": 844}, has_touch=True)
    tab.at_step(0)
    box = tab.picture("main").bounding_box()
    assert box["height"] >= 260 >= box["y"]
    for part in (tab.button("Next"), tab.narration, tab.node("r2")):
        expect(part).to_be_in_viewport(ratio=1)
    assert tab.picture("main").locator("text", has_text="r3").first.bounding_box()["height"] >= 13


def test_the_pivots_row_stays_in_view_when_the_window_is_resized(visit, address, cli, tmp_path):
    cli("generate", "random", "--random", "100", "-o", tmp_path / "tall.json")
    tab = visit(address, viewport={"width": 1920, "height": 1080})
    tab.at_step(0)
    tab.upload(tmp_path / "tall.json")
    tab.pane("Table")
    expect(tab.player.locator("tbody tr")).to_have_count(100)
    row = tab.player.locator("tr.focus")
    expect(row).to_be_in_viewport(ratio=0.9)
    for width, height in ((1366, 640), (2560, 1440), (1366, 640)):
        tab.idle()  # A reply from the server would scroll to the row too.
        tab.page.set_viewport_size({"width": width, "height": height})
        tab.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        expect(row).to_be_in_viewport(ratio=0.9, timeout=5_000)
