"""The course, the modes in which a student acts, and the Compare page."""

import csv
import io
import re

from playwright.sync_api import expect

import ssg_core as ssg
from ssg_ui.lessons import all_lessons
from ssg_ui.lessons.quiz import quiz_for

from ..support.machine import free_port
from ..support.server import serving

RIGHT = re.compile(r"^Right\.")
ANSWERS = {
    "10-the-game": "MIN",
    "20-values": "1/3",
    "30-strategies": "M",
    "35-what-if": lambda tab: (tab.press("Edit r3 → zero"), tab.page.keyboard.type("1/2\n"), tab.sees("falls from")),
    "40-order": "left",
    "50-forcing-sets": "r3",
    "60-g-t": "0.1",
    "70-pivot": "2",
    "80-bland": "silver",
    "81-long-way": lambda tab: reorder(tab, "bronze", "bronze", "silver"),
    "83-settled-pairs": "r6 before r3",
}


def reorder(tab, *moved_right):
    for name in moved_right:
        before = tab.player.locator(".task").inner_text()
        tab.press(f"Move {name} right")
        expect(tab.player.locator(".task")).not_to_have_text(before, use_inner_text=True)


def test_the_course_can_be_finished(visit, address):
    tab, lessons = visit(f"{address}/learn"), all_lessons()[0]
    for lesson in lessons:
        answer = ANSWERS.get(lesson.name, lesson.answer)
        expect(tab.page.get_by_role("heading", name=lesson.title, exact=True)).to_be_visible()
        picture = ".mark-symbol.role-mark path" if lesson.picture == "adversary" else ".world [data-node]"
        expect(tab.page.locator(picture).first).to_be_visible()
        tab.idle()
        form = tab.page.get_by_test_id("stForm")
        if callable(answer):
            tab.press("Check my answer")
            tab.sees("Not yet.")
            tab.idle()
            answer(tab)
        elif quiz_for(lesson).takes_text:
            form.get_by_role("textbox").fill("7")
            tab.press("Check my answer")
            tab.sees("Not yet.")
            form.get_by_role("textbox").fill(answer)
        else:
            form.get_by_text(answer, exact=True).click()
        tab.idle()
        tab.press("Check my answer")
        tab.sees(RIGHT)
        if lesson is not lessons[-1]:
            tab.press("Go on to the next lesson")
            expect(tab.page.get_by_text(RIGHT)).to_have_count(0)
    tab.sees("You have finished the course")


def test_a_lesson_stays_open_for_another_one_and_the_first_click_after_a_restart_counts(visit, tmp_path):
    port = free_port()
    with serving(tmp_path, port=port) as address:
        tab = visit(f"{address}/learn")
        tab.press("Check my answer")
        tab.sees("Give an answer first")
        tab.go_to("Values")
        tab.sees("the node called you")
        tab.press("Another one")
        tab.sees("What is the value of A?")
    with serving(tmp_path, port=port):
        expect(tab.page.get_by_test_id("stApp")).to_have_attribute("data-test-connection-state", "CONNECTED")
        tab.go_to("Forcing")
        tab.sees("whose forcing set holds m?")


def test_a_wrong_prediction_is_explained_and_a_right_one_counted(home):
    home.view("Predict")
    home.sees("Click every player node in the forcing set of r2")
    home.node("M").click()
    home.press("Check")
    home.sees("✓ Right.")
    home.press("Next", "Next")
    home.node("r1").click()
    home.press("Check")
    home.sees("Not quite. The answer is r3.")
    home.sees("c1 is not constrained: it is worth 0.1")
    home.sees("1 of 2 right")


def test_pivots_by_hand_reach_the_optimum_and_a_column_can_be_dragged(home):
    home.view("Free")
    home.node("r3").click()
    home.has_order("r1", "r3", "r2")
    home.node("r3").click()
    expect(home.narration).to_contain_text("2 pivots, all by hand. From the same start, Bland's rule takes 2.")
    expect(home.player.locator(".counter")).to_have_text("step 2 of 2")
    home.press("Back")
    home.has_order("r1", "r3", "r2")
    home.press("Next")
    home.has_order("r1", "r2", "r3")
    home.node("r1").hover()
    home.page.mouse.down()
    home.page.mouse.move(home.node("one").bounding_box()["x"] + 90, 330, steps=5)
    home.page.mouse.up()
    home.has_order("r2", "r3", "r1")
    assert home.answer()["r1"] == "23/50"


def test_a_pinned_node_keeps_its_arc(home):
    home.open_sample("Switchboard")
    home.view("Pin nodes")
    home.node("D").click()
    expect(home.player.locator(".strip")).to_contain_text("D F")
    home.press("Last")
    expect(home.narration).to_contain_text("only D could gain")


def test_a_click_on_the_map_opens_that_order(home):
    home.tool("Map of orders").locator('[data-node="1 2 0"]').click()
    home.has_order("r2", "r3", "r1")


def test_a_stopping_version_opens_in_the_player(home):
    dialog = home.tool("Stopping versions")
    dialog.get_by_text("Condon's transformation").click()
    home.sees("chain of 2 fair coins")
    home.idle()
    home.press("Step through this version")
    home.shows("ε = 1/4")


def test_a_move_of_the_pebble_has_its_cost_and_plays_are_simulated(home):
    home.open_sample("Dice or safety")
    home.go_to("Learn", "Play the current game")
    home.node("safe").click()
    home.sees("That cost you 1/30")
    home.press("Simulate")
    home.sees("The mean of 10,000 plays is 0.3")


def test_two_players_step_on_their_own_and_a_table_has_every_algorithm(visit, address):
    tab = visit(f"{address}/compare")
    expect(tab.player).to_have_count(2)
    tab.button("Next").first.click()
    expect(tab.player.locator(".heading")).to_have_text(["Step 1", "Step 0"])
    tab.page.get_by_role("tab", name="All algorithms").click()
    tab.press("Run all algorithms")
    runs = len(ssg.ALGORITHMS) + len(ssg.RULES) - 1  # The pivot algorithm has a row for each rule.
    expect(tab.page.get_by_role("gridcell", name="exact and certified", include_hidden=True)).to_have_count(runs)


def test_an_experiment_gives_a_csv_and_a_dot_opens_its_run(visit, address):
    tab = visit(f"{address}/compare")
    tab.page.get_by_role("tab", name="Experiments").click()
    tab.page.get_by_label("Sizes").fill("3, 5")
    tab.press("Run the experiment")
    tab.sees("120 of 120 runs, 0 without")
    tab.idle()
    assert len(list(csv.DictReader(io.StringIO(tab.download("Download CSV").decode())))) == 120
    tab.page.locator('.mark-symbol.role-mark path[aria-label*="algorithm: pivot"]').last.click(force=True)
    tab.shows("ladder-5")
