"""Numbers and users' text as people read them.

A number is written both as a fraction and as a decimal, between control characters, so that the
player can switch at once. A name in prose likewise carries its node, so that the player can link it
to the pictures. `printable` keeps those characters out of users' text.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import pairwise

from flint import fmpq, fmpz

from ssg_core.base.rationals import decimal

__all__ = [
    "apart",
    "chance",
    "counted",
    "distinct",
    "joined",
    "number",
    "ordinal",
    "plain",
    "printable",
    "resolved",
    "rounded",
    "text_width",
]

_BOTH = re.compile("\x01(.*?)\x02(.*?)\x03")
_LINKED = re.compile("\x04[^\x05]*\x05[^\x05]*\x05([^\x06]*)\x06")


def rounded(x: fmpq, digits: int = 3) -> str:
    text, exact = decimal(x, digits)
    return text if exact else f"≈{text}"


def number(x: fmpq, room: int = 21, digits: int = 3) -> str:
    """`x` in both forms. A fraction longer than `room` is shown as a decimal too."""
    return _number(x, room, digits) if x.height_bits() > 256 else _recent(x.p, x.q, room, digits)


@lru_cache(4096)
def _recent(p: fmpz, q: fmpz, room: int, digits: int) -> str:
    """A frame shows each value many times. An `fmpq` is slow to hash, but its two parts are not."""
    return _number(fmpq(p, q), room, digits)


def _number(x: fmpq, room: int, digits: int) -> str:
    short = rounded(x, digits)
    if room <= 5:
        short = short.replace("0.", ".", 1) if -1 < x < 1 else short
    fraction = str(x) if x.height_bits() < 4 * room else short
    return short if len(fraction) > room or fraction == short else f"\x01{fraction}\x02{short}\x03"


def chance(p: fmpq, room: int = 9) -> str:
    """A probability on an arc, where 1/3 says more than ≈0.33 and in less room. A short decimal stays whole."""
    if p.q < 100 and not decimal(p, 2)[1]:
        return str(p)
    short, exact = decimal(p, 4)
    return number(p, room, 4 if exact and len(short) < room else 2)


def apart(a: fmpq, b: fmpq) -> tuple[str, str]:
    """Two numbers, with as many digits as it takes to tell them apart."""
    digits = _digits_to_differ([a, b], 200)
    return number(a, digits=digits), number(b, digits=digits)


def distinct(values: Mapping[int, fmpq], room: int) -> dict[int, str]:
    """Like `apart`, for labels: within the few digits that `room` allows."""
    digits = _digits_to_differ(sorted(values.values()), room - 3)
    return {key: number(value, room, digits) for key, value in values.items()}


def _digits_to_differ(values: list[fmpq], most: int) -> int:
    digits = 3
    for a, b in pairwise(values):
        while a != b and digits < most and decimal(a, digits)[0] == decimal(b, digits)[0]:
            digits += 1 + digits // 4
    return digits


def resolved(text: str, fractions: bool) -> str:
    """Plain text, with one form of each number."""
    return _BOTH.sub(r"\1" if fractions else r"\2", _LINKED.sub(r"\1", text))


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


def ordinal(place: int) -> str:
    return f"{place:,}{'th' if place % 100 in (11, 12, 13) else {1: 'st', 2: 'nd', 3: 'rd'}.get(place % 10, 'th')}"


def counted(count: int, thing: str, plural: str = "") -> str:
    return f"{count:,} {thing if count == 1 else plural or thing + 's'}"
