import re

from playwright.sync_api import expect


def test_a_stopped_search_keeps_its_best_game_and_opens_it_at_its_start(home):
    home.go_to("Games", "Find a hard game")
    home.page.get_by_label("Tries").fill("2000000")
    home.page.get_by_text("The search knows Θ").click()
    home.press("Search")
    home.sees(re.compile(r"\d,000 of 2,000,000 tries"))
    home.press("Stop")
    result = home.page.get_by_text("fresh Θ.")
    expect(result).to_be_visible()
    pivots = int(re.search(r"takes (\d+) pivots with the Θ", result.inner_text())[1])
    home.press("Step through this game")
    home.shows("hard-7-seed-0-theta-0")
    home.press("Last")
    home.at_step(pivots)
