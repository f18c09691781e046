"""Starting the server."""

from __future__ import annotations

import os
import sys

from streamlit.web import cli

from ..samples import SITE
from . import internals

__all__ = ["launch"]


def launch(host: str, port: int | None, browser: bool) -> int:
    """Serve the app until it is stopped, and return the exit code."""
    internals.stay_offline()
    options = {
        "server.address": host,
        "server.headless": not browser or (sys.platform == "linux" and not _has_screen()),
        "server.fileWatcherType": "none",
        "browser.gatherUsageStats": False,
        **({"server.port": port} if port else {}),
    }
    if host != "localhost":
        # Without a name to print, Streamlit would ask the internet for this machine's address.
        options["browser.serverAddress"] = "localhost" if host in ("0.0.0.0", "::") else host
    flags = [f"--{name}={str(value).lower()}" for name, value in options.items()]
    return cli.main(["run", str(SITE / "app.py"), *flags], prog_name="ssg app", standalone_mode=False) or 0


def _has_screen() -> bool:
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
