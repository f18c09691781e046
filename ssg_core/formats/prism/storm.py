"""Running Storm, in a child process that is limited in time and memory."""

from __future__ import annotations

import importlib.util
import json
import math
import pickle
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...base import limits
from ...base.errors import Declined, GameError
from ..question import ReadOptions
from .dialect import explained

__all__ = ["build", "require"]

_EXPORT = "prism model.prism -exportmodel model.tra,lab,sta"
_HOSTED_SECONDS, _HOSTED_MEGABYTES = 120, 2048


def require() -> None:
    if importlib.util.find_spec("stormpy") is not None:
        return
    if sys.platform == "win32":
        raise Declined(
            "a .prism model is built by Storm, which does not run on Windows. Export the model from PRISM-games "
            f"({_EXPORT}) and open the .tra with the others: its properties work there too. Or run this program in WSL."
        )
    raise Declined(
        'reading a .prism model needs the extra [prism]: run pip install ".[prism]" in the project, or '
        f"pip install stormpy. Or export the model from PRISM-games ({_EXPORT})."
    )


def build(source: str, constants: str, original: str, question: ReadOptions) -> dict[str, Any]:
    """What `child` makes of `source`, which has the lines of the user's `original`."""
    with tempfile.TemporaryDirectory(prefix="ssg-prism-") as name:
        folder = Path(name)
        (folder / "model.prism").write_bytes(source.encode("utf-8", "replace"))
        job = json.dumps({"constants": constants, "nodes": limits.NODES, "arcs": limits.ARCS})
        code = _run([sys.executable, "-P", str(Path(__file__).with_name("child.py")), job], folder, question)
        if (folder / "error").exists():
            raise GameError(explained((folder / "error").read_text("utf-8", "replace"), original))
        if not (folder / "built").exists():
            cause = "An expression divides by zero." if code == -signal.SIGFPE else "Check it in PRISM-games."
            raise GameError(f"Storm stopped while it built the model. {cause}")
        return pickle.loads((folder / "built").read_bytes())


def _run(command: list[str], folder: Path, question: ReadOptions) -> int:
    import psutil

    # On the user's own machine the model may take the time it needs, and the memory that is free.
    free = psutil.virtual_memory().available * 0.9 // 2**20
    seconds = limits.setting("SSG_PRISM_SECONDS", _HOSTED_SECONDS if question.hosted else math.inf)
    megabytes = limits.setting(
        "SSG_PRISM_MEMORY_MB", _HOSTED_MEGABYTES if question.hosted else max(free, _HOSTED_MEGABYTES)
    )
    began = time.monotonic()
    quiet = subprocess.DEVNULL  # Storm logs to standard output, which may be carrying JSON.
    with subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet) as child:
        try:
            while (code := child.poll()) is None:
                if (spent := time.monotonic() - began) > seconds:
                    raise GameError(
                        f"building the model takes longer than the limit of {seconds:g} s (SSG_PRISM_SECONDS)."
                    )
                with suppress(psutil.Error):
                    if (used := psutil.Process(child.pid).memory_info().rss >> 20) > megabytes:
                        raise GameError(
                            f"building the model takes more than the limit of {megabytes:,g} MB (SSG_PRISM_MEMORY_MB)."
                        )
                    if question.progress:
                        question.progress(f"building the model: {spent:.0f} s, {used:,} MB")
                time.sleep(0.02)
        finally:
            child.kill()
    return code
