"""A server and a Chromium to look at it, for the benchmarks and for the manual's pictures."""

from __future__ import annotations

import os
import shutil
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, Page, sync_playwright

__all__ = ["chromium", "chromium_path", "new_page", "serving"]


@contextmanager
def serving(module: str, *arguments: object) -> Iterator[str]:
    """The address of `python -m module arguments PORT`, so the last argument is the option that takes the port."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-u", "-m", module, *map(str, arguments), str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            next(line for line in server.stdout or () if "URL" in line)
            yield f"http://localhost:{port}"
        finally:
            server.kill()


def chromium_path() -> str | None:
    return shutil.which(os.environ.get("SSG_CHROMIUM", "chromium"))


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium_path()) as browser:
        yield browser


def new_page(browser: Browser, patience_ms: int) -> Page:
    """A laptop's screen, of a user who has seen the tour."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(patience_ms)
    page.add_init_script("try { localStorage.setItem('ssg-toured', 'true') } catch {}")
    return page
