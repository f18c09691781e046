import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from ..support.machine import ROOT, require
from ..support.server import serving
from .tab import Tab

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="module")
def chromium(playwright):
    names = [os.environ.get("SSG_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    paths = [*map(shutil.which, names), playwright.chromium.executable_path]
    path = next((path for path in paths if path and Path(path).exists()), None)
    return require(path, "Chromium: install it, or set SSG_CHROMIUM to its path")


@pytest.fixture(scope="module")
def browser(playwright, chromium):
    with playwright.chromium.launch(executable_path=chromium) as launched:
        yield launched


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server"), SSG_WORKERS="2") as url:
        yield url


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A folder that holds the wheel's files, and none of its dependencies."""
    dist, site = tmp_path_factory.mktemp("dist"), tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "--outdir", dist, ROOT], check=True)
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site]
    subprocess.run([*pip, *dist.glob("*.whl")], check=True)
    return site


@pytest.fixture
def visit(browser):
    """Open an address in a browser of its own. No script may fail there, and no request may leave localhost.

    With `only`, a request for anything that does not begin so is blocked, and fails the test.
    """
    contexts, faults = [], []

    def watch(url):
        if urlsplit(url).hostname not in (None, "localhost"):
            faults.append(f"a request to {url}")

    def block(route):
        faults.append(f"a request to {route.request.url}")
        route.abort()

    def open_tab(url, toured=True, only=None, **options):
        context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options})
        contexts.append(context)
        if toured:
            context.add_init_script("try { localStorage.setItem('ssg-toured', 'true') } catch {}")
        if only:
            context.route(lambda wanted: not wanted.startswith(only), block)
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
