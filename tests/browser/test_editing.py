"""Editing a number in place, and all that must follow the edit."""

import json
import re

from playwright.sync_api import expect

from ssg_ui.player.links import PARAMETER, from_link

SENTENCE = "r3 falls from 0.54 to 0.315, and no optimal move changes."


def edit(tab, name, text):
    tab.press(f"Edit {name}")
    tab.page.keyboard.type(text)
    tab.page.keyboard.press("Enter")


def says(tab, text):
    expect(tab.page.get_by_role("region", name="Your edit")).to_contain_text(text)


def test_an_edit_keeps_the_step_leaves_ghosts_and_can_be_taken_back(home):
    home.press("Next")
    edit(home, "half", "1/4")
    says(home, SENTENCE)
    home.at_step(1)
    assert home.rows()[2][:3] == ["r2", "M", "0.25 was 0.5"]
    expect(home.picture("stairs")).to_contain_text("was 0.5")
    edit(home, "r3 → zero", "0.9")
    says(home, "MIN now goes from m to r3 instead of M")
    expect(home.picture("game").locator(".s-changed")).to_have_count(1)
    home.press("Undo")
    says(home, SENTENCE)
    home.press("Reset")
    expect(home.page.get_by_role("region", name="Your edit")).to_be_hidden()
    expect(home.page.get_by_role("combobox", name="Game")).to_have_value("Figure 2 of the paper")


def test_by_keyboard_a_wrong_number_stays_in_its_field_and_the_focus_comes_back(home):
    keyboard = home.page.keyboard
    home.button("Edit r1 → m").press("Enter")
    keyboard.type("3/2")
    keyboard.press("Enter")
    expect(home.player.get_by_role("alert")).to_contain_text("between 0 and 1")
    expect(home.page.get_by_label("Probability of r1 → m")).to_have_value("3/2")
    keyboard.type("1/2")
    keyboard.press("Enter")
    says(home, "r1 falls from 0.46 to 0.3")
    expect(home.button("Edit r1 → m")).to_be_focused()
    keyboard.press("ArrowRight")
    home.at_step(1)


def test_the_curve_marks_where_moves_change_and_a_drag_on_it_is_one_edit(home):
    home.press("Edit half")
    home.sees("Above 0.9, MIN goes from m to r3 instead of M.")
    curve, mouse = home.page.get_by_role("slider", name="What if"), home.page.mouse
    turn = curve.locator(".turn").first.bounding_box()
    mouse.move(turn["x"] + 150, turn["y"])
    mouse.down()
    mouse.move(turn["x"] + turn["width"] / 2, turn["y"], steps=8)
    mouse.up()
    says(home, "from 0.54 to 0.18")
    curve.press("PageUp")
    says(home, "from 0.54 to 0.27")
    expect(home.page.get_by_label("Value of half")).to_have_value("0.2")
    home.press("Undo")
    expect(home.page.get_by_role("region", name="Your edit")).to_be_hidden()


def test_the_edited_game_is_the_current_game_everywhere(home):
    edit(home, "half", "1/4")
    expect(home.page.get_by_role("combobox", name="Game")).to_have_value("Edited: Figure 2 of the paper")
    home.idle()
    home.page.reload()
    says(home, SENTENCE)
    link = home.tool("Link to this step", "Share").locator("code").inner_text()
    assert str(from_link(link.split(f"/?{PARAMETER}=")[1])[0].game.nodes["half"].value) == "1/4"
    home.page.keyboard.press("Escape")
    home.tool("Export a file", "Share").get_by_text("The game", exact=True).click()
    home.sees(re.compile(r"paper\.json"))
    assert {"id": "half", "value": "1/4"}.items() <= json.loads(home.download("Download"))["nodes"][6].items()
    home.page.keyboard.press("Escape")
    home.go_to("Build")
    expect(home.page.get_by_label("Value of half")).to_have_value("1/4")
    home.press("Run this game")
    home.has_order("r3", "r1", "r2")
    expect(home.player.locator(".counter")).to_have_text("step 0 of 2")


def test_a_link_and_a_reload_keep_the_panes(home, visit):
    home.pane("Values over the run", "Upper")
    home.pane("Pseudo-code")
    link = home.tool("Link to this step", "Share").locator("code").inner_text()
    home.page.reload()
    for tab in (home, visit(link)):
        expect(tab.player.get_by_label("Upper pane", exact=True)).to_have_value("chart")
        expect(tab.player.get_by_label("Lower pane", exact=True)).to_have_value("code")


def test_a_rule_is_chosen_under_tools_and_has_no_bound_of_the_paper(home):
    home.open_sample("Seven coins")
    home.tool("Pivot rule").get_by_text("Largest gap").click()
    home.idle()
    home.press("Run with this rule")
    expect(home.narration).to_contain_text("largest gap")
    home.press("Last")
    answer = home.player.get_by_label("Lower pane: content")
    expect(answer).to_contain_text("Bland's rule takes 12")
    expect(answer).not_to_contain_text("paper's bound")


def test_a_phone_has_the_field_and_the_curve_in_view(visit, address):
    tab = visit(address, viewport={"width": 390, "height": 844}, has_touch=True)
    tab.button("Edit half").tap()
    for part in (tab.page.get_by_label("Value of half"), tab.page.get_by_role("slider", name="What if")):
        expect(part).to_be_in_viewport(ratio=1)
    tab.page.keyboard.type("1/4\n")
    says(tab, SENTENCE)
