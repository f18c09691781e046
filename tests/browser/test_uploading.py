"""From an upload to the right certified answer."""

import re

from playwright.sync_api import expect

from ..core.formats.graphs.drawings import yed_die
from ..core.formats.test_prism import MODEL
from ..support.machine import require_extra

PROPS = """const int k;
<<runner>> R{"time"}min=? [ F "home" ]
"safe": <<1>> Pmax=? [ G !out ];
<<1>> Pmax=? [ F<=k "home" ]
"""


def upload(tab, folder, files):
    for name, text in files.items():
        (folder / name).write_text(text)
    tab.upload(*(folder / name for name in files))


def stepped_to_the_answer(tab):
    tab.at_step(0)
    if tab.button("Next").is_disabled():
        tab.press("Start from a wrong guess")
    tab.press("Next")
    tab.at_step(1)
    if tab.button("Last").is_enabled():
        tab.press("Last")
    tab.sees("Certified")
    return {row[0]: row[2] for row in tab.rows("Solution")}


def test_a_yed_drawing_is_stepped_to_the_value_that_its_labels_give(home, tmp_path):
    upload(home, tmp_path, {"drawing.graphml": yed_die("p = 1/3", "p = 2/3")})
    home.shows("drawing")
    home.sees('Read 1 MAX, 0 MIN, 1 random, 2 sinks and 4 arcs. No start is named. MAX moves at "you".')
    assert stepped_to_the_answer(home)["you"] == "1/3"


def test_a_drawing_without_types_asks_which_shape_is_which(home, tmp_path):
    upload(home, tmp_path, {"shapes.graphml": yed_die(typed=False)})
    for shape, kind in {"triangle": "MAX", "ellipse": "Random", "rectangle": "Sink"}.items():
        home.choose(re.compile(shape), kind)
    home.press("Open the drawing")
    home.shows("shapes")
    assert home.answer()["you"] == "1/3"


def test_a_faulty_drawing_is_fixed_in_the_builder(home, tmp_path):
    upload(home, tmp_path, {"faulty.graphml": yed_die("1/3", "1-p")})
    home.sees('"1-p"')
    home.press("Fix it in the builder")
    chance = home.page.get_by_label("Probability from die to 0")
    expect(chance).to_have_value("1-p")
    expect(home.page.locator(".faulty input").first).to_have_value("die")
    chance.fill("2/3")
    chance.press("Enter")
    home.sees("This is a game")
    home.press("Run this game")
    home.at_step(0)
    assert home.answer()["you"] == "1/3"


def test_a_model_offers_the_properties_of_its_props_file(home, tmp_path):
    require_extra("stormpy", "prism")
    upload(home, tmp_path, {"race.prism": MODEL, "race.props": PROPS})
    home.choose("Property", '3. <<1>> Pmax=? [ F<=k "home" ]')
    for name, value in {"N": "2", "k": "3"}.items():
        home.page.get_by_label(re.compile(rf"^Constant\W+{name}\W*$")).fill(value)
    home.press("Open the model")
    home.shows("race")
    home.sees("MAX is runner; MIN is blocker.")
    # The runner steps, the blocker pushes, and the runner steps again: 2/3 × 1/2 × 2/3.
    values = stepped_to_the_answer(home)
    assert (values["(F,F,0)3"], values["no steps left"]) == ("2/9", "0")
    expect(home.narration).to_contain_text('[ F<=k "home" ] is 2/9')


def test_a_model_with_a_fraction_in_a_guard_is_stepped_to_its_exact_value(home, tmp_path):
    require_extra("stormpy", "prism")
    tank = """mdp const int N = 5;
    module tank x : [0..N] init 3;
      [pour] x/N <= 0.8 & x>0 -> 1/2:(x'=x+1) + 1/2:(x'=x-1);
      [dare] x*0.1 = 0.3 -> 1/2:(x'=N) + 1/2:(x'=0);
    endmodule
    label "full" = x=N;"""
    upload(home, tmp_path, {"tank.prism": tank})
    home.choose("Target", "full")
    home.press("Open the model")
    home.shows("tank")
    stepped_to_the_answer(home)
    expect(home.narration).to_contain_text('[ F "full" ] is 3/5')
