"""A chain, a decision process and a parity game, from their files to their answers in their own terms."""

import json

from playwright.sync_api import expect

from .test_uploading import stepped_to_the_answer, upload

MATRIX = ",trial,active,loyal,gone\ntrial,0.2,0.5,0,0.3\nactive,0.1,0.3,0.4,0.2\nloyal,0,0,1,0\ngone,0,0,0,1\n"
PARITY = "parity 4;\n0 1 0 1,3;\n1 2 1 0,2;\n2 4 0 1,2;\n3 5 1 0,4;\n4 3 0 3;\n"


def frozen_lake():
    """The table P of the slippery lake of 4 × 4 squares, as its rules give it."""
    lake, ways = "SFFFFHFHFFFHHFFG", [(0, -1), (1, 0), (0, 1), (-1, 0)]

    def outcome(state, way):
        row, column = (min(max(at + step, 0), 3) for at, step in zip(divmod(state, 4), ways[way % 4], strict=True))
        return 1 / 3, (to := 4 * row + column), float(lake[to] == "G"), lake[to] in "GH"

    return {
        state: {
            way: [(1.0, state, 0, True)] if square in "GH" else [outcome(state, way + slip) for slip in (-1, 0, 1)]
            for way in range(4)
        }
        for state, square in enumerate(lake)
    }


def own_states(tab):
    tab.pane("Your game")
    return tab.picture("game")


def test_a_matrix_asks_for_its_target_and_keeps_it_through_a_reload(home, tmp_path):
    upload(home, tmp_path, {"customers.csv": MATRIX})
    home.sees("customers.csv is a transition matrix with 4 states")
    home.press("Open the model")
    home.sees("Choose at least one state")
    home.choose("Target", "loyal")
    home.page.keyboard.press("Escape")
    home.idle()
    home.press("Open the model")
    home.shows("customers")
    home.sees("The target became a sink worth 1")
    answers = {"trial": "20/51", "active": "32/51", "loyal": "1", "gone": "0"}
    assert stepped_to_the_answer(home) == answers
    home.idle()
    home.page.reload()
    expect(home.narration).to_contain_text('the probability of reaching "loyal" is 20/51')


def test_frozen_lake_is_stepped_to_its_probability(home, tmp_path):
    upload(home, tmp_path, {"lake.json": json.dumps(frozen_lake())})
    home.choose("Target", "15")
    home.page.keyboard.press("Escape")
    home.idle()
    home.press("Open the model")
    home.shows("lake")
    expect(own_states(home).locator(".world [data-node]:not(.s-target)")).to_have_count(16)
    answers = stepped_to_the_answer(home)
    assert len(answers) == 16 and answers["0"] == "14/17"


def test_a_table_with_rewards_takes_a_discount(home, tmp_path):
    upload(home, tmp_path, {"mill.csv": "state,action,next,reward\nhome,stay,home,1\nhome,go,mill,-5\nmill,run,mill,2"})
    home.choose("Question", "Discounted reward")
    expect(home.page.get_by_label("Discount, from 0")).to_have_value("0.9")
    home.idle()
    home.press("Open the model")
    home.shows("mill")
    expect(own_states(home)).to_contain_text("go −5")
    assert stepped_to_the_answer(home) == {"home": "13", "mill": "20"}


def test_a_parity_game_opens_at_once_with_its_priorities(home, tmp_path):
    upload(home, tmp_path, {"duel.pg": PARITY})
    home.shows("duel")
    expect(own_states(home)).to_contain_text("p5")
    assert stepped_to_the_answer(home) == {"0": "even", "1": "even", "2": "even", "3": "odd", "4": "odd"}
    expect(home.narration).to_contain_text("the winner is Even")
