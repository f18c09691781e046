"""What we assume of Streamlit beyond its documented interface, in `screens/internals.py` and `player/streamlit.js`."""

import inspect
import re
from pathlib import Path

import pytest
import streamlit
from playwright.sync_api import expect
from streamlit import config
from streamlit.runtime.scriptrunner import script_runner

from ssg_ui.player.links import from_link
from ssg_ui.screens import internals

from ..support.machine import ROOT

SOURCES = [
    path
    for suffix in ("py", "js", "css")
    for folder in ("ssg_ui", "pages")
    for path in (ROOT / folder).rglob(f"*.{suffix}")
]


@pytest.fixture(scope="module")
def frontend():
    return "".join(path.read_text("utf-8") for path in (Path(streamlit.__file__).parent / "static").rglob("*.js"))


@pytest.mark.parametrize("name", sorted(set(re.findall(r'(?:testid="|\.)(st[A-Z]\w+)', internals.STYLE))))
def test_each_element_that_we_restyle_is_in_streamlits_page(frontend, name):
    assert re.search(rf"[`\"']{name}[`\"' ]", frontend)


def test_the_hidden_option_still_turns_the_collection_off():
    internals.spare_the_collection()
    assert config.get_option("runner.postScriptGC") is False
    assert "runner.postScriptGC" in inspect.getsource(script_runner)


def test_no_other_file_leans_on_streamlits_internals():
    leaning = re.compile(r"data-testid|streamlit\.runtime|import config|window\.setTimeout")
    assert {path.name for path in SOURCES if leaning.search(path.read_text("utf-8"))} == {
        "internals.py",
        "streamlit.js",
    }


@pytest.mark.parametrize("ms", [0, 5, 15])
def test_a_change_of_page_is_not_undone_by_a_request_of_the_player(home, ms):
    """Links to pages are known by their test id. Another view makes the player ask for frames."""
    home.idle()
    home.page.get_by_text("View", exact=True).click()
    link = home.page.get_by_role("link", name="Build").element_handle()
    home.button("G").evaluate("(g, [link, ms]) => (link.click(), setTimeout(() => g.click(), ms))", [link, ms])
    home.sees("Edit the current game")


def test_a_click_is_not_lost_in_the_players_request(home):
    """Streamlit batches changes on a timer without delay. This click comes in the same task as our request."""
    home.idle()
    home.menu("Share")
    home.button("Next").evaluate(
        "(next, item) => (next.click(), item.click())",
        home.page.get_by_role("menuitem", name="Link to this step").element_handle(),
    )
    link = home.page.get_by_role("dialog").locator("code")
    expect(link).to_be_visible()
    assert from_link(link.inner_text().partition("=")[2])[1].step == 1
