"""`ssg app`."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace

from .output import read

__all__ = ["OPEN", "app"]

OPEN = "SSG_OPEN"
"""The environment variable through which the command tells the app which file to open, and how."""


def app(arguments: Namespace) -> int:
    from streamlit.web import cli

    from ..samples import SITE

    if arguments.file:
        read(arguments.file, arguments)  # A bad file is best reported here, in the terminal.
        how = {"target": arguments.target, "max_players": arguments.max_players, "constants": ",".join(arguments.const)}
        os.environ[OPEN] = json.dumps({"path": str(arguments.file.resolve()), "encoding": arguments.encoding, **how})
    options = {
        "server.address": arguments.host,
        "server.headless": arguments.no_browser or (sys.platform == "linux" and not _has_screen()),
        "server.fileWatcherType": "none",
        "browser.gatherUsageStats": False,
        **({"server.port": arguments.port} if arguments.port else {}),
    }
    if arguments.host != "localhost":
        # Without a name to print, Streamlit would ask the internet for this machine's address.
        options["browser.serverAddress"] = "localhost" if arguments.host in ("0.0.0.0", "::") else arguments.host
    flags = [f"--{name}={str(value).lower()}" for name, value in options.items()]
    return cli.main(["run", str(SITE / "app.py"), *flags], prog_name="ssg app", standalone_mode=False) or 0


def _has_screen() -> bool:
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
