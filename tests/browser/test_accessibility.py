"""Our own components, for those without a mouse, with a small screen, or who want no motion."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def assert_accessible(tab):
    tab.page.mouse.move(0, 0)
    found = Axe().run(tab.page, context={"include": [{"fromShadowDom": ["[data-testid=stMain] div", ".ssg"]}]}).response
    assert found["passes"], "axe saw none of our components"
    serious = [fault for fault in found["violations"] if fault["impact"] in ("serious", "critical")]
    assert not [(fault["id"], node["html"], node["failureSummary"]) for fault in serious for node in fault["nodes"]]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(visit, address, theme):
    tab = visit(address, toured=False, color_scheme=theme)
    tab.at_step(0)
    assert_accessible(tab)
    tab.page.get_by_text("View", exact=True).click()
    assert_accessible(tab)
    tab.view()
    tab.answer()
    assert_accessible(tab)
    tab.press("First")
    tab.view("Predict")
    tab.sees("Click every player node")
    assert_accessible(tab)
    tab.go_to("Build")
    tab.press("Edit the current game")
    tab.sees("This is a game")
    assert_accessible(tab)
    tab.go_to("Learn")
    expect(tab.node("guest")).to_be_visible()
    assert_accessible(tab)


def test_the_tab_key_reaches_next(home):
    for _ in range(40):
        home.page.keyboard.press("Tab")
        if home.button("Next").evaluate("button => button.matches(':focus')"):
            break
    home.page.keyboard.press("Enter")
    home.at_step(1)


@pytest.mark.parametrize(("motion", "at_once"), [("reduce", True), ("no-preference", False)])
def test_a_column_glides_unless_motion_is_reduced(visit, address, motion, at_once):
    tab = visit(address, reduced_motion=motion)
    tab.at_step(0)
    resting = tab.node("r3").get_attribute("cx")
    for button, step in (("Next", 1), ("Back", 0)):  # A busy server may not have sent the next frame yet.
        tab.press(button)
        tab.at_step(step)
    expect(tab.node("r3")).to_have_attribute("cx", resting)
    before, after = tab.node("r3").evaluate(
        """node => {
            const before = node.getAttribute("cx");
            node.getRootNode().querySelector("[aria-label=Next]").click();
            return [before, node.getAttribute("cx")].map(Number);
        }"""
    )
    assert (after - before > 100) == at_once


def test_the_main_screen_fits_a_tablets_width(visit, address):
    tab = visit(address, viewport={"width": 768, "height": 1024}, has_touch=True)
    tab.button("Next").tap()
    tab.at_step(1)
    for part in (tab.narration, tab.node("r2"), tab.button("Last")):
        expect(part).to_be_in_viewport(ratio=1)
    assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
