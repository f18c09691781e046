"""Writing the site's folder. All but `index.html` is named after its content, so a browser may keep it for good."""

from __future__ import annotations

import hashlib
import io
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from string import Template
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import ssg_core as ssg
from ssg_core.algorithms import RUNS
from ssg_core.base.errors import Declined, GameError
from ssg_core.checking import starter
from ssg_core.formats import NeedsChoice, NeedsQuestion, NeedsShapes, companion_kind
from ssg_core.formats.text import read_bytes

from .. import builder, player
from ..export.page import whole_run
from ..export.svg import thumbnail
from ..lessons import Lesson, all_lessons, with_definitions
from ..lessons.thetas import pivots_by_theta
from ..player.protocol import encode
from ..player.setup import Setup
from ..samples import SITE, sample
from ..server.session import Session
from ..server.uploads import setup_from
from .browser import lab
from .browser.content import FULL_APP, packed, packed_lesson, require_small
from .browser.course import LessonPage
from .browser.dialogs import tools_for
from .libraries import AT_ONCE, ON_DEMAND, libraries

__all__ = ["write_site"]

_HERE = Path(__file__).parent
_LIST = ".ssg-site"
"""Lists what was written, which is all that a later build may replace."""
_LARGEST_RUN = 2**22
_NOT_IN_A_BROWSER = ("ssg_ui/screens/", "ssg_ui/cli/", "ssg_ui/site/", "ssg_ui/web/scripts/", "ssg_core/examples/")


def write_site(
    out: Path, lessons: Path | None = None, games: Path | None = None, say: Callable[[str], object] = print
) -> None:
    """Write the site to `out`, with a lecturer's own `lessons` and `games`. If that fails, `out` stays as it was."""
    try:
        old = _written_before(out)
        gallery, course = _gallery(games, say), _course(lessons)
        fetched = libraries(say)
        say("Drawing the gallery's runs and the lessons.")
        files, catalog = _content(gallery, course)
        (out := out.resolve()).parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".ssg-", dir=out if out.is_dir() else out.parent) as temporary:
            new = Path(temporary)
            _assemble(new, files, catalog, fetched)
            names = sorted(path.name for path in new.iterdir())
            if foreign := [name for name in names if (out / name).exists() and name not in old]:
                raise GameError(f"{out / foreign[0]} was not written by ssg site, and is in its way. Move it.")
            out.mkdir(exist_ok=True)
            (out / _LIST).write_text("\n".join(names), "utf-8")
            (new / "old").mkdir()
            for name in old:
                (out / name).rename(new / "old" / name)
            for name in names:
                (new / name).rename(out / name)
    except OSError as error:
        raise GameError(f"{error.filename or out}: {(error.strerror or str(error)).lower()}.") from None


def _written_before(out: Path) -> list[str]:
    if (out / _LIST).is_file():
        return [path.name for path in out.iterdir() if path.name in (out / _LIST).read_text("utf-8").splitlines()]
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise GameError(f"{out} exists and was not made by ssg site, so it is left alone. Name a new or empty folder.")
    return []


def _gallery(folder: Path | None, say: Callable[[str], object]) -> dict[str, Setup]:
    """The lecturer's games come first."""
    own: dict[str, Setup] = {}
    paths = sorted(path for path in (folder.iterdir() if folder else ()) if path.is_file())
    for path in paths:
        if path.name[0] in ".~#" or path.suffix.lower() in (".md", ".pdf") or companion_kind(path.name):
            continue
        files = [path, *(other for other in paths if other.stem == path.stem and companion_kind(other.name))]
        try:
            own[f"own/{path.name}"] = setup = setup_from({file.name: read_bytes(file) for file in files})
        except (NeedsChoice, NeedsQuestion, NeedsShapes) as error:
            raise GameError(f"{error}\nGive that to ssg convert, and put the JSON in this file's place.") from None
        require_small(setup.game, path.name)
        for warning in setup.game.warnings:
            say(f"{path.name}: {warning}")
    if folder and not own:
        raise GameError(f"{folder} holds no game.")
    return own | {name: sample(name) for name in ssg.SAMPLES}


def _course(folder: Path | None) -> list[Lesson]:
    lessons, faults = all_lessons(folder)
    if faults:
        raise GameError("\n".join(faults))
    for lesson in lessons:
        require_small(lesson.setup.game, f"{lesson.name}.md")
    return lessons


def _content(gallery: dict[str, Setup], lessons: list[Lesson]) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The site's own files, and what the page knows from the start."""
    files: dict[str, bytes] = {}
    cards = []
    for number, (name, setup) in enumerate(gallery.items()):
        files[f"{number}.svg"] = thumbnail(setup.game).encode()
        session = Session(setup)
        card: dict[str, Any] = {"name": name, "title": setup.game.name, "text": setup.game.description}
        card |= {"algorithm": session.setup.algorithm, "tools": tools_for(session)}
        if session.viewer:
            with suppress(Declined):  # A long run waits for Python.
                runs = [encode(whole_run(session.viewer, narrow, _LARGEST_RUN)) for narrow in (False, True)]
                files |= dict(zip((f"{number}.json", f"{number}-narrow.json"), runs, strict=True))
        cards.append(card | {"number": number, "premade": f"{number}.json" in files})
    pages = []
    for lesson in lessons:
        page = {"name": lesson.name, "title": lesson.title, "short": lesson.short}
        page["text"] = with_definitions(lesson.text)
        thetas = pivots_by_theta(lesson) if "adversary" in (lesson.picture, lesson.before) else None
        pages.append(page | {"thetas": thetas, "states": [LessonPage(lesson, done).state() for done in (False, True)]})
    stored = {"games": {name: packed(gallery[name]) for name in gallery}, "lessons": [*map(packed_lesson, lessons)]}
    scripts = {name: player.script(f"web/scripts/{name}") for name in ("site.js", "worker.js")}
    scripts |= {"builder.js": builder.script(), "vis.js": builder.vis_script()}
    scripts |= {"still.js": player.script("player/still_host.js")}
    files |= {name: text.encode() for name, text in scripts.items()}
    files |= {"lessons.json": encode(pages), "lab.json": encode(lab.starters(starter()))}
    files["ssg.zip"] = _sources(encode(stored))
    styles = {"player": player.styles(*player.PLAYER_STYLES), "builder": builder.styles()}
    algorithms = {name: run.title for name, run in RUNS.items()}
    catalog = {"games": cards, "first": ssg.SAMPLES[0], "algorithms": algorithms, "styles": styles}
    return files, catalog | {"full_app": FULL_APP}


def _sources(content: bytes) -> bytes:
    """Our two packages as a wheel lays them out, less what needs Streamlit or a terminal."""
    core, ui = Path(ssg.__file__).parent, _HERE.parent
    games = next(folder for folder in (core / "sample_games", core.parent / "sample_games") if folder.is_dir())
    paths = {f"ssg_core/sample_games/{path.name}": path for path in games.glob("*.json")}
    for package in (core, ui):
        for path in package.rglob("*"):
            name = path.relative_to(package.parent).as_posix()
            if path.suffix in (".py", ".toml", ".js", ".css") and not name.startswith(_NOT_IN_A_BROWSER):
                paths[name] = path
    with ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name in sorted(paths):
            archive.writestr(ZipInfo(name), paths[name].read_bytes(), ZIP_DEFLATED)
        archive.writestr(ZipInfo("content.json"), content, ZIP_DEFLATED)
    return buffer.getvalue()


def _assemble(folder: Path, files: dict[str, bytes], catalog: dict[str, Any], fetched: Path) -> None:
    own = f"site-{hashlib.sha256(b''.join(files.values())).hexdigest()[:10]}"
    (folder / own).mkdir()
    for name, data in files.items():
        (folder / own / name).write_bytes(data)
    shutil.copytree(fetched, folder / fetched.name)
    (folder / fetched.name / "licences").rename(folder / "licences")
    (folder / "licences" / "ssg-explorer.txt").write_text(_own_licence(), "utf-8")
    first = [fetched / name for name in ("pyodide.asm.wasm", "python_stdlib.zip", *(f"{m}.zip" for m in AT_ONCE))]
    size = len(files["ssg.zip"]) + sum(path.stat().st_size for path in first)
    python = {"libraries": fetched.name, "at_once": [*AT_ONCE], "on_demand": [*ON_DEMAND], "bytes": size}
    page = Template((_HERE / "index.html").read_text("utf-8")).substitute(
        own=own,
        styles=player.styles("stage") + (_HERE / "site.css").read_text("utf-8"),
        # No name may close the script element around it.
        catalog=encode(catalog | {"python": python}).decode().replace("<", "\\u003c"),
    )
    (folder / "index.html").write_text(page, "utf-8")
    shutil.copy(_HERE.parent / "screens" / "icon.svg", folder)


def _own_licence() -> str:
    if (in_checkout := SITE / "LICENSE").is_file():
        return in_checkout.read_text("utf-8")
    return metadata.distribution("ssg-explorer").read_text("licenses/LICENSE") or ""
