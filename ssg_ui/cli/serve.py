"""`ssg app`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from ssg_core.formats.text import read_bytes

from .options import Commands, add_command, at_least, keep_abbreviation
from .reading import add_reading, read

__all__ = ["register"]


def register(commands: Commands) -> None:
    command = add_command(commands, "app", app, "Start the app in the browser.")
    command.add_argument(
        "file", type=Path, nargs="?", metavar="FILE", help="the game or trace to open (default: Figure 2 of the paper)"
    )
    port = command.add_argument(
        "--port", type=at_least(1, 65535), metavar="N", help="default: 8501, or the next free one"
    )
    keep_abbreviation(command, "--p", port)
    command.add_argument("--host", default="localhost", help="the address to listen on (default: localhost)")
    command.add_argument("--no-browser", action="store_true", help="do not open a browser")
    add_reading(command)


def app(arguments: Namespace) -> int:
    from ..screens.launch import launch
    from ..server.first_game import open_first
    from ..server.uploads import setup_of_trace

    if arguments.file:
        read(arguments.file, arguments)  # A bad file is best reported here, in the terminal.
        how = {key: getattr(arguments, key) for key in ("target", "max_players", "property", "shapes", "encoding")}
        props = arguments.props and str(arguments.props.resolve())
        open_first(path=str(arguments.file.resolve()), constants=",".join(arguments.const), props=props, **how)
        setup_of_trace(read_bytes(arguments.file), str(arguments.file))  # And so is a trace with a bad start.
    return launch(arguments.host, arguments.port, not arguments.no_browser)
