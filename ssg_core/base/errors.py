"""What can go wrong, in words that let the user act."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

__all__ = ["Declined", "Fault", "GameError", "did_you_mean", "listed", "quoted"]

_MOST_FAULTS_SHOWN = 50


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong with an input. `code` names the kinds that an editor can mend."""

    cause: str
    place: str = ""
    node: str | None = None
    code: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class GameError(ValueError):
    """A bad file, game, name or option. Its text names the place and the cause.

    Args:
        faults: Everything that was found wrong, which the attribute `faults` keeps.

    >>> try:
    ...     ssg.from_dict({"nodes": [{"id": "a", "type": "max", "to": ["b"]}]})
    ... except ssg.GameError as error:
    ...     print(error)
    entry 1: "a" has an arc to "b", which is no node.
    """

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(Fault(fault) if isinstance(fault, str) else fault for fault in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:_MOST_FAULTS_SHOWN]]
        if len(self.faults) > _MOST_FAULTS_SHOWN:
            lines.append(f"… and {len(self.faults) - _MOST_FAULTS_SHOWN:,} more faults.")
        return "\n".join(lines)

    def within(self, source: str) -> GameError:
        """The same error, with each place preceded by the name of its file."""
        self.faults = self.args = tuple(
            Fault(f.cause, ", ".join(filter(None, [source, f.place])), f.node, f.code) for f in self.faults
        )
        return self


class Declined(GameError):
    """The game is valid, but this algorithm or format cannot take it.

    Args:
        faults: As for `GameError`.

    >>> ssg.save(ssg.sample("dice-or-safety"), "coins.ssg")
    Traceback (most recent call last):
    ssg_core.base.errors.Declined: coins.ssg: ...
    """


def quoted(text: object, width: int = 60) -> str:
    """A user's text inside a message: in quotes, on one line, and not too long."""
    whole = str(text)
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in whole[:width])
    return f'"{shown}{"…" if len(whole) > width else ""}"'


def listed(names: Iterable[object], most: int = 8) -> str:
    """Quoted names with commas between them, cut off after `most`."""
    shown = [quoted(name) for name in islice(names, most + 1)]
    return ", ".join(shown[:most]) + (", …" if len(shown) > most else "")


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence that suggests the closest known word, or nothing."""
    by_folded = {name[:60].casefold(): name for name in islice(known, 5_000)}
    close = difflib.get_close_matches(word[:60].casefold(), by_folded, n=1)
    return f" Did you mean {quoted(by_folded[close[0]])}?" if close else ""
