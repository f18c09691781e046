"""The app in WebKitGTK, which stands in for Safari: stepping and drawing."""

import os
import shutil
import subprocess

import pytest
from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

from ..support.machine import require

# Our components live in shadow roots, which selectors do not enter.
FIND = """
const [selector, text] = arguments;
const within = (root) => [...root.querySelectorAll(selector),
  ...[...root.querySelectorAll("*")].flatMap((each) => (each.shadowRoot ? within(each.shadowRoot) : []))];
return within(document).find((each) => each.textContent.includes(text) && each.getBoundingClientRect().width) ?? null;
"""


@pytest.fixture(scope="module")
def webkit():
    driver = require(shutil.which("WebKitWebDriver"), "WebKitGTK's driver: install webkit2gtk-driver")
    command = [require(shutil.which("Xvfb"), "Xvfb"), "-displayfd", "1", "-screen", "0", "1400x900x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        try:
            settings = os.environ | {"DISPLAY": f":{screen.stdout.readline().strip()}"}
            service = webdriver.WebKitGTKService(driver, env=settings)
            with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service) as browser:
                browser.set_window_size(1366, 850)
                yield browser
        finally:
            screen.terminate()


def find(browser, selector, text=""):
    return WebDriverWait(browser, 60).until(lambda _: browser.execute_script(FIND, selector, text))


def test_a_run_is_drawn_and_steps_to_its_certified_answer(webkit, address):
    webkit.get(address)
    for picture in ("main", "stairs", "game"):
        assert find(webkit, f'[data-picture="{picture}"] .world ellipse[data-node="r3"]').rect["width"] > 8
    for step in (1, 2):
        find(webkit, "button[aria-label=Next]").click()
        find(webkit, ".player .heading", f"Step {step}")
    assert "0.46" in find(webkit, ".player table[aria-label=Solution]").get_property("textContent")
    find(webkit, ".player", "Certified")
    webkit.refresh()
    find(webkit, ".player .heading", "Step 2")
