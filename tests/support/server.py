"""The app, started as a user starts it."""

import os
import socket
import subprocess
from contextlib import contextmanager

from .machine import SSG, free_port, wait_until


@contextmanager
def serving(folder, *arguments, command=(*SSG, "app", "--no-browser", "--port"), port=None, ours=True, **settings):
    """The address of a new server. Whatever happens on one of `ours`, it must log no traceback."""
    port, log = port or free_port(), folder / "server.log"

    def listening():
        assert process.poll() is None, log.read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("localhost", port)) == 0

    with log.open("w") as file:
        line = [*command, str(port), *arguments]
        process = subprocess.Popen(line, cwd=folder, stdout=file, stderr=file, env=os.environ | settings)
    try:
        wait_until(listening)
        yield f"http://localhost:{port}"
    finally:
        process.kill()
        process.wait()
    assert not ours or "Traceback" not in log.read_text(), log.read_text()
