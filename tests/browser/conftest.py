import os
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from ..support.machine import require
from ..support.server import serving
from .tab import Tab

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        names = [os.environ.get("SSG_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
        paths = [*map(shutil.which, names), playwright.chromium.executable_path]
        path = next((path for path in paths if path and Path(path).exists()), None)
        require(path, "Chromium: install it, or set SSG_CHROMIUM to its path")
        with playwright.chromium.launch(executable_path=path) as launched:
            yield launched


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server"), SSG_WORKERS="2") as url:
        yield url


@pytest.fixture
def visit(browser):
    """Open an address in a browser of its own. No script may fail there, and no request may leave localhost."""
    contexts, faults = [], []

    def watch(url):
        if urlsplit(url).hostname not in (None, "localhost"):
            faults.append(f"a request to {url}")

    def open_tab(url, toured=True, **options):
        context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options})
        contexts.append(context)
        if toured:
            context.add_init_script("try { localStorage.setItem('ssg-toured', 'true') } catch {}")
        context.set_default_timeout(PATIENCE_MS)
        context.on("request", lambda request: watch(request.url))
        context.on("weberror", lambda error: faults.append(error.error.stack))
        context.on("console", lambda line: "Component Error" in line.text and faults.append(line.text))
        page = context.new_page()
        page.on("websocket", lambda socket: watch(socket.url))
        page.goto(url)
        return Tab(page)

    yield open_tab
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def home(visit, address):
    tab = visit(address)
    tab.at_step(0)
    return tab
