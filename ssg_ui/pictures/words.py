"""Names and numbers as people read them.

A number is written both as a fraction and as a decimal, between control characters, so that the
player can switch at once. `printable` keeps those characters out of users' text.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cached_property, lru_cache

from flint import fmpq

from ssg_core.base.rationals import decimal
from ssg_core.games.game import Game

__all__ = [
    "Names",
    "apart",
    "chance",
    "counted",
    "joined",
    "number",
    "plain",
    "printable",
    "resolved",
    "rounded",
    "text_width",
]

_BOTH = re.compile("\x01(.*?)\x02(.*?)\x03")
_LONGEST_LABEL = 14


def rounded(x: fmpq, digits: int = 3) -> str:
    text, exact = decimal(x, digits)
    return text if exact else f"≈{text}"


def number(x: fmpq, room: int = 21, digits: int = 3) -> str:
    """`x` in both forms. A fraction longer than `room` is shown as a decimal too."""
    return _number(x, room, digits) if x.height_bits() > 256 else _recent(str(x), room, digits)


@lru_cache(4096)
def _recent(x: str, room: int, digits: int) -> str:
    """A frame shows each value many times. The key is its text, as an `fmpq` is slow to hash."""
    return _number(fmpq(x), room, digits)


def _number(x: fmpq, room: int, digits: int) -> str:
    short = rounded(x, digits)
    if room <= 5:
        short = short.replace("0.", ".", 1) if -1 < x < 1 else short
    fraction = str(x) if x.height_bits() < 4 * room else short
    return short if len(fraction) > room or fraction == short else f"\x01{fraction}\x02{short}\x03"


def chance(p: fmpq, room: int = 9) -> str:
    """A probability on an arc, where 1/3 says more than ≈0.33 and in less room."""
    return str(p) if p.q < 100 and not decimal(p, 2)[1] else number(p, room, 2)


def apart(a: fmpq, b: fmpq) -> tuple[str, str]:
    """Two numbers, with as many digits as it takes to tell them apart."""
    digits = 3
    while a != b and digits < 200 and decimal(a, digits)[0] == decimal(b, digits)[0]:
        digits += 1 + digits // 4
    return number(a, digits=digits), number(b, digits=digits)


def resolved(text: str, fractions: bool) -> str:
    return _BOTH.sub(r"\1" if fractions else r"\2", text)


def printable(text: str, longest: int | None = None) -> str:
    """A user's text on one line, with control characters spelt out."""
    if longest and len(text) > longest:
        text = text[: longest - 1] + "…"
    if text.isprintable():
        return text
    return "".join(repr(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in text)


@lru_cache(4096)
def text_width(text: str, size: float) -> float:
    """About how wide `text` is drawn, in the wider of its two forms."""
    if "\x01" in text:
        return max(text_width(resolved(text, fractions), size) for fractions in (True, False))
    return size * sum(1.0 if c >= "\u2190" or c in "MWm@%" else 0.32 if c in " ./:()il'" else 0.58 for c in text)


def joined(items: Iterable[str], most: int = 5) -> str:
    """ "a, b and c", or "a, b and 7 more"."""
    names = list(items)
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1:,} more"]
    return " and ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else "".join(names)


def plain(field: object) -> str:
    """A field of a trace, on one line."""
    if isinstance(field, dict):
        return ", ".join(f"{key}: {plain(item) or '–'}" for key, item in field.items())
    if isinstance(field, list):
        return ", ".join(f"[{plain(item)}]" if isinstance(item, list) else plain(item) for item in field)
    return "" if field is None else ("yes" if field else "no") if isinstance(field, bool) else str(field)


def counted(count: int, thing: str, plural: str = "") -> str:
    return f"{count:,} {thing if count == 1 else plural or thing + 's'}"


class Names:
    """What the nodes of a game are called on screen: by a short label that is theirs alone, or else by id."""

    def __init__(self, game: Game) -> None:
        self.game = game
        # A frame names each node many times.
        self._name, self.control = lru_cache(2048)(self._find_name), lru_cache(2048)(self._find_control)

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(self.game.labels.values())

    def __call__(self, node: int, longest: int = 30) -> str:
        return self._name(node, longest)

    def _find_name(self, node: int, longest: int) -> str:
        label = self.game.labels.get(node, "")
        own = 0 < len(label) <= _LONGEST_LABEL and self._uses[label] == 1 and label not in self.game.index
        return printable(label if own else self.game.ids[node], longest)

    def _find_control(self, node: int, longest: int = 30) -> str:
        """The control node of r3 is c3, unless that would be ambiguous."""
        name, taken = self(node, longest), self.game.index
        digits = name.removeprefix("r")
        twins = digits in taken and f"r{digits}" in taken
        return f"c{digits}" if digits.isdecimal() and f"c{digits}" not in taken and not twins else f"c({name})"
