"""`ssg site`."""

from __future__ import annotations

import shlex
import sys
from argparse import Namespace
from pathlib import Path

from .options import Commands, add_command

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(commands, "site", site, "Write the explorer as a folder that any file server can host.")
    command.add_argument("out", type=Path, metavar="OUT", help="a new folder, or one that this command has written")
    command.add_argument("--lessons", type=Path, metavar="DIR", help="your own lessons, for the course")
    command.add_argument("--games", type=Path, metavar="DIR", help="your own games, for the gallery")


def site(arguments: Namespace) -> None:
    from ..web.site import write_site

    write_site(arguments.out, arguments.lessons, arguments.games, lambda text: print(text, file=sys.stderr))
    print(f"Wrote {arguments.out}. To try it: python -m http.server --directory {shlex.quote(str(arguments.out))}")
