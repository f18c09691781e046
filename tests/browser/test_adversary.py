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


def test_a_reload_keeps_the_game_found_against_a_rule_and_an_experiment_on_two_rules(home):
    home.go_to("Games", "Find a hard game")
    home.choose("Pivot rule", "Leftmost node")
    home.page.get_by_label("Random nodes k").fill("4")
    home.page.get_by_label("Tries").fill("1000")
    home.press("Search")
    found = home.page.get_by_text(re.compile(r"it takes \d+ pivots\."))
    pivots = int(re.search(r"it takes (\d+)", found.inner_text())[1])

    home.go_to("Compare", "Experiments")
    home.page.get_by_label("Sizes").fill("3, 4")
    home.page.get_by_label("Seeds").fill("2")
    home.choose("Pivot rules", "largest")
    home.page.keyboard.press("Escape")
    home.press("Run the experiment")
    home.sees("16 of 16 runs, 0 without")
    expect(home.button("Stop")).to_have_count(0)
    home.idle()
    table = home.download("Download CSV")
    assert table.count(b",largest") == 4

    home.page.reload()
    home.page.get_by_role("tab", name="Experiments").click()
    home.sees("16 of 16 runs, 0 without")
    assert home.download("Download CSV") == table
    home.go_to("Games", "Find a hard game")
    home.press("Step through this game")
    home.shows("hard-4-seed-0-first")
    home.press("Last")
    home.at_step(pivots)
