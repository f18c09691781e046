"""Lessons are Markdown files that begin with TOML. Those in the folder `SSG_LESSONS` join the built-in ones."""

from __future__ import annotations

import html
import os
import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

import ssg_core as ssg
from ssg_core import SAMPLES
from ssg_core.base.errors import GameError, listed, quoted
from ssg_core.formats.text import decode, read_bytes

from ..frames.glossary import glossary
from ..player.setup import Setup
from ..samples import sample
from .lesson import PICTURES, STILLS, Lesson
from .quiz import quiz_for

__all__ = ["Lesson", "all_lessons", "with_definitions"]

_HERE = Path(__file__).parent
_TERM = re.compile(r"\{\{([^{}|]+)(?:\|([^{}]+))?\}\}")


def all_lessons(own: str | Path | None = None) -> tuple[list[Lesson], list[str]]:
    """The lessons in the order of their file names, and why any file could not be used.

    `own` is the lecturer's folder, by default `SSG_LESSONS`. Editors' hidden files and lock files are no lessons.
    """
    folders = [_HERE, *(Path(name) for name in [own or os.environ.get("SSG_LESSONS")] if name)]
    paths = {path.name: path for folder in folders for path in folder.glob("*.md") if path.name[0] not in ".~#"}
    lessons = []
    faults = [
        f"There is no folder of lessons called {quoted(folder.name)}." for folder in folders if not folder.is_dir()
    ]
    for _, path in sorted(paths.items()):
        try:
            lessons.append(_read(path, path.stat().st_mtime))
        except GameError as error:
            faults.append(str(error.within(path.name)))
        except OSError as error:
            faults.append(f"{path.name}: it cannot be read ({error.strerror}).")
    return lessons, faults


@cache
def _read(path: Path, modified: float) -> Lesson:
    parts = re.split(r"(?m)^\+\+\+ *$", decode(read_bytes(path))[0], maxsplit=2)
    if len(parts) < 3:
        raise GameError("a lesson begins with its settings, between two lines of +++.")
    try:
        given = tomllib.loads(parts[1])
        name = given["game"]
        setup = sample(name) if name in SAMPLES else Setup.of(ssg.load(path.parent / name))
        setup = setup.with_algorithm(given.get("algorithm", setup.algorithm))
        lesson = Lesson(
            name=path.stem,
            title=str(given["title"]),
            short=str(given.get("short", given["title"])),
            text=parts[2].strip(),
            setup=Setup(setup.game, setup.algorithm, int(given.get("seed", 0)), given.get("start", setup.start)),
            picture=str(given.get("picture", "player")),
            step=_count(given, "step"),
            phase=_count(given, "phase") if "phase" in given else None,
            task=str(given["try"]),
            question=str(given["question"]),
            answer=str(given["answer"]),
            hint=str(given.get("hint", "")),
            choices=tuple(map(str, _listed(given, "choices"))),
            before=str(given.get("before", "")),
            then=str(given.get("then", "")),
        )
    except KeyError as error:
        raise GameError(f"the setting {error} is missing.") from None
    except (ValueError, TypeError, OverflowError) as error:
        raise GameError(f"its settings cannot be read: {error}") from None
    for picture in (lesson.picture, lesson.before or lesson.picture):
        if picture not in PICTURES:
            raise GameError(f"there is no picture {quoted(picture)}. Use one of {listed(PICTURES, len(PICTURES))}.")
        if picture in ("graph", "chances", "edit", "game", "solved", "pebble", "play"):
            ssg.solve(lesson.setup.game)
        else:
            (lesson.setup.with_algorithm("pivot") if picture in STILLS else lesson.setup).begin()
    quiz_for(lesson)
    return lesson


def _count(given: dict[str, Any], key: str) -> int:
    if (count := int(given.get(key, 0))) < 0:
        raise GameError(f'"{key}" counts from 0, so it cannot be {count}.')
    return count


def _listed(given: dict[str, Any], key: str) -> list[Any]:
    if not isinstance(items := given.get(key, []), list):
        raise GameError(f'"{key}" is a list, such as ["yes", "no"].')
    return items


def with_definitions(text: str) -> str:
    """Markdown in which each {{term}} or {{shown text|term}} has its definition on hover and on focus."""

    def defined(match: re.Match[str]) -> str:
        definition = html.escape(glossary().get((match[2] or match[1]).lower(), match[2] or ""))
        if not definition:
            return match[1]
        return f'<span class="ssg-term" tabindex="0" data-definition="{definition}">{match[1]}</span>'

    return _TERM.sub(defined, text)
