"""Makes .venv hold the project with the extras given, such as "test,lint". It does nothing if it does already.

The scripts need only the standard library, and start on an older Python too, so that they can look for a newer one.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
WINDOWS = sys.platform == "win32"
_OLDEST = (3, 11)


def program(name: str) -> str:
    """The path of one of the environment's programs."""
    return str(VENV / "Scripts" / f"{name}.exe" if WINDOWS else VENV / "bin" / name)


def prepare(*extras: str, optional: tuple[str, ...] = ()) -> None:
    """Make the environment if need be. An `optional` extra that cannot be installed is left out, with a word."""
    if not _is_recent([program("python")]):
        _create()
    if not _install(set(extras)):
        sys.exit("The packages could not be installed, for the reason that pip gives above.")
    for extra in optional:
        if not _install({extra}):
            print(f"Going on without the extra [{extra}].", file=sys.stderr)


def become(*arguments: str) -> NoReturn:
    """End this script with the environment's Python, run with these arguments."""
    command = [program("python"), *arguments]
    if not WINDOWS:
        os.execv(command[0], command)
    # Windows has no exec. Ctrl+C reaches the child too, which decides when to end.
    child = subprocess.Popen(command)
    while True:
        try:
            sys.exit(child.wait())
        except KeyboardInterrupt:
            continue


def _is_recent(python: list[str]) -> bool:
    try:
        check = f"import sys; sys.exit(sys.version_info < {_OLDEST})"
        return subprocess.run([*python, "-c", check], capture_output=True).returncode == 0
    except OSError:
        return False


def _create() -> None:
    names = [os.environ.get("PYTHON"), sys.executable, "python3", *(f"python3.{minor}" for minor in range(14, 10, -1))]
    python = next(filter(_is_recent, [*([name] for name in names if name), ["py", "-3"]]), None)
    if python is None:
        sys.exit("SSG Explorer needs Python 3.11 or later. Install one, or set PYTHON to its path.")
    if subprocess.run([*python, "-m", "venv", "--clear", str(VENV)]).returncode:
        shutil.rmtree(VENV, ignore_errors=True)
        sys.exit("Python could not make an environment. On Debian and Ubuntu, install python3-venv.")


def _install(extras: set[str]) -> bool:
    """The stamp holds a digest of what the install depends on, and then the extras that are in."""
    sources = [os.fsencode(ROOT), *((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))]
    wanted = {hashlib.sha256(b"\0".join(sources)).hexdigest(), *extras}
    stamp = VENV / "installed"
    held = set(stamp.read_text().split()) if stamp.exists() else set()
    if wanted <= held:
        return True
    print("Installing the packages into .venv. This takes a minute or two, once.", file=sys.stderr)
    project = f".[{','.join(sorted(extras))}]" if extras else "."
    # An older wheel is better than a newer source, which needs compilers that a laptop lacks.
    pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary", "--editable", project]
    if subprocess.run([program("python"), *pip], cwd=ROOT).returncode:
        return False
    stamp.write_text("\n".join(sorted(wanted | held if wanted - extras <= held else wanted)))
    return True


if __name__ == "__main__":
    prepare(*",".join(sys.argv[1:]).replace(",", " ").split())
