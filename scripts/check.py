"""Runs every linter, and fails if any of them does. Those for JavaScript need Node."""

from __future__ import annotations

import shutil
import subprocess
import sys
from pathlib import Path

from environment import ROOT, prepare, program


def passes(path: str, *arguments: str) -> bool:
    print(">", Path(path).stem, *arguments, flush=True)
    return subprocess.run([path, *arguments], cwd=ROOT).returncode == 0


def javascript_passes() -> bool:
    npm = shutil.which("npm")
    if npm is None:
        print("The JavaScript was not checked: that needs Node.js, and npm is not on the path.", file=sys.stderr)
        return False
    locked, installed = ROOT / "package-lock.json", ROOT / "node_modules" / ".package-lock.json"
    current = installed.exists() and installed.stat().st_mtime >= locked.stat().st_mtime
    return (current or passes(npm, "ci", "--no-audit", "--no-fund")) and passes(npm, "run", "--silent", "check")


if __name__ == "__main__":
    prepare("lint")
    results = {
        "ruff check": passes(program("ruff"), "check", "."),
        "ruff format": passes(program("ruff"), "format", "--check", "."),
        "mypy": passes(program("mypy")),
        "lint-imports": passes(program("lint-imports")),
        "JavaScript": javascript_passes(),
    }
    if failed := [name for name, passed in results.items() if not passed]:
        sys.exit(f"Failed: {', '.join(failed)}.")
    print("All checks passed.")
