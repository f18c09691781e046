"""The static site in Chromium: how soon it shows a picture and has Python, and how much it sends."""

from __future__ import annotations

import gzip
import statistics
import tempfile
import threading
from collections.abc import Iterator
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from playwright.sync_api import BrowserType, sync_playwright

from ssg_ui.web.site import write_site

from .browser import chromium_path
from .measure import Row, duration

__all__ = ["visits"]

_ROUNDS = 5
# The time since the navigation began. A task queued from an animation frame runs just after its paint.
_WATCH = """const when = (seen) => new Promise(function look(resolve) {
  requestAnimationFrame(() => (seen() ? setTimeout(() => resolve(performance.now() / 1000)) : look(resolve)));
});
window.times = Promise.all([
  when(() => document.querySelector(".mount")?.shadowRoot.querySelector(".world [data-node]")),
  when(() => document.body?.dataset.python === "idle"),
]);"""


class _Counting(SimpleHTTPRequestHandler):
    """What `python -m http.server` does, with a list of the files sent in place of its log."""

    sent: list[Path] = []  # noqa: RUF012

    def copyfile(self, source: Any, outputfile: Any) -> None:
        self.sent.append(Path(source.name))
        super().copyfile(source, outputfile)

    def log_message(self, *_: Any) -> None:
        pass


def _visit(chromium: BrowserType, profile: Path, address: str) -> tuple[float, float, float]:
    """The seconds to the picture and to Python, and the compressed megabytes, in a browser that has just started."""
    with chromium.launch_persistent_context(profile, executable_path=chromium_path()) as context:
        page = context.pages[0]
        page.set_viewport_size({"width": 1366, "height": 768})
        page.add_init_script(_WATCH)
        page.wait_for_timeout(2_000)  # The browser's own start is not the site's.
        _Counting.sent.clear()
        page.goto(address)
        picture, python = page.evaluate("times")
    return picture, python, _megabytes(_Counting.sent)


def _megabytes(files: list[Path]) -> float:
    return sum(len(gzip.compress(path.read_bytes(), 6)) for path in files) / 1e6


def visits() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        folder = Path(temporary)
        write_site(folder / "site", say=lambda _: None)
        with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Counting, directory=temporary)) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            address = f"http://localhost:{server.server_port}/site/"
            found = [_visit(playwright.chromium, folder / f"{i // 2}", address) for i in range(2 * _ROUNDS)]
            server.shutdown()
        whole = _megabytes([path for path in (folder / "site").rglob("*") if path.is_file()])
    for name, each in (("first", found[::2]), ("second", found[1::2])):
        picture, python, sent = map(statistics.median, zip(*each, strict=True))
        waiting = f"Python: {duration(python)}", f"{python / picture:.0f}× sooner"
        yield Row(f"Site, {name} visit: the picture", duration(picture), *waiting, "1 s", picture <= 1)
        cached = ("from the cache", sent == 0) if name == "second" else ("", None)
        yield Row(f"Site, {name} visit: sent, compressed", f"{sent:.1f} MB", "", "", *cached)
    yield Row("Site: every file, compressed", f"{whole:.1f} MB", "", "", "25 MB", whole <= 25)
