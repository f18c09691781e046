"""Exact numbers: read from text as people write them, and handed out as `Fraction`.

Inside the package a rational is flint's `fmpq`. It is many times faster than `Fraction`, and its
text is not bound by Python's limit of 4,300 digits.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpz

from . import limits
from .errors import GameError, quoted

__all__ = [
    "ONE",
    "ZERO",
    "Written",
    "ascending",
    "decimal",
    "meant_by_float",
    "parse",
    "simplest_between",
    "spelt",
    "to_float",
    "to_fraction",
]

ZERO, ONE = fmpq(0), fmpq(1)

_FRACTION = re.compile(r"([+-]?)(?:(\d+) +)?(\d+) */ *(\d+)", re.ASCII)
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))? *(%?)", re.ASCII | re.IGNORECASE)
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T].*)?|\d{1,2}[-. /]+[^\W\d]{3,9}\.?([- /]\d+)?|[^\W\d]{3,9}[-. /]+\d+"
)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,. '’])\d{3}(?:\1\d{3})*(?!\1)([.,]\d+)?")
_VULGAR = re.compile("[¼-¾⅐-⅞]")


class Written(NamedTuple):
    """A number, and how far rounding its last digit may have moved it."""

    value: fmpq
    slack: fmpq


def parse(text: str, *, decimal_comma: bool = False, limited: bool = True) -> Written:
    """The number that `text` spells. `decimal_comma` says that its file writes 0,5 for a half."""
    plain = text.strip()
    if not plain.isascii():
        plain = unicodedata.normalize("NFKC", _VULGAR.sub(r" \g<0>", plain)).strip()
        plain = plain.replace("−", "-").replace("⁄", "/").replace("- ", "-")
    if limited and len(plain) > limits.DIGITS and _most_digits(plain) > limits.DIGITS:
        raise GameError(f"{quoted(text, 20)} has more digits than the limit of {limits.DIGITS:,}.")
    if match := _FRACTION.fullmatch(plain):
        sign, whole, top, bottom = match.groups()
        if fmpz(bottom) == 0:
            raise GameError(f"{quoted(text)} divides by zero.")
        value = fmpz(whole or "0") + fmpq(fmpz(top), fmpz(bottom))
        return Written(-value if sign == "-" else value, ZERO)
    if match := _DECIMAL.fullmatch(_with_point(plain, decimal_comma)):
        return _decimal(text, *match.groups(""))
    if plain.startswith("="):
        raise GameError(f"{quoted(text)} is a formula that was not computed. Write its result, like 1/3 or 0.25.")
    if _DATE.fullmatch(plain):
        raise GameError(
            f"{quoted(text)} is a date. A spreadsheet turns a fraction such as 1/2 into a date: "
            "format the column as text and type the fraction again."
        )
    raise GameError(f"{quoted(text)} is not a number. Write it like 1/3, 0.25 or 25%.")


def _most_digits(text: str) -> int:
    mantissa = text.lower().partition("e")[0]
    return max(sum(map(part.count, "0123456789")) for part in mantissa.split("/", 1))


def _with_point(text: str, decimal_comma: bool) -> str:
    """`text` without thousands marks, and with a point for its decimal mark."""
    if match := _GROUPED.fullmatch(text):
        mark, decimals = match.groups()
        if decimals or text.count(mark) > 1 or mark not in ",.":
            text = text.replace(mark, "")
        elif (mark == ",") != decimal_comma:
            whole, rest = text.split(mark)
            raise GameError(f"{quoted(text)} is ambiguous here: write {whole}{rest} or {whole}{rest}/1000 instead.")
    return text.replace(",", ".")


def _decimal(text: str, sign: str, whole: str, decimals: str, exponent: str, percent: str) -> Written:
    power = fmpz(exponent.lstrip("+") or "0")
    if abs(power) > limits.EXPONENT:
        raise GameError(f"the exponent of {quoted(text)} is past the limit of ±{limits.EXPONENT:,}.")
    unit = fmpq(10) ** (int(power) - len(decimals) - (2 if percent else 0))
    value = fmpz(whole + decimals) * unit
    slack = unit / 2 if unit < 1 else ZERO
    if len(decimals) >= 15:
        slack = max(slack, fmpq(1, 2**51))  # A float export prints more digits than it has.
    return Written(-value if sign == "-" else value, slack)


def to_fraction(x: fmpq) -> Fraction:
    return Fraction(int(x.p), int(x.q))


def to_float(x: fmpq) -> float:
    """The nearest float, or an infinity."""
    try:
        return int(x.p) / int(x.q)
    except OverflowError:
        return math.inf if x > 0 else -math.inf


def ascending(values: Sequence[fmpq]) -> list[int]:
    """The indices of `values`, from the least. Rounding keeps order, so floats settle all but the closest pairs."""
    keys = [(to_float(x), x) for x in values]
    return sorted(range(len(keys)), key=keys.__getitem__)


def decimal(x: fmpq, digits: int = 3) -> tuple[str, bool]:
    """`x` rounded to about `digits` digits, and whether that text is exactly `x`."""
    if x == 0:
        return "0", True
    size, sign = abs(x), "-" if x < 0 else ""
    power = len(str(size.p)) - len(str(size.q))
    if size < fmpq(10) ** power:
        power -= 1
    scientific = not -4 <= power < 9
    places = digits - 1 - power if scientific or power < -1 else max(digits - max(power, 0), 0)
    scaled = size * fmpq(10) ** places
    text = str((scaled + fmpq(1, 2)).floor())
    if scientific:
        mantissa = f"{text[0]}.{text[1:]}".rstrip("0").rstrip(".")
        return f"{sign}{mantissa}e{len(text) - 1 - places}", scaled.q == 1
    if places:
        text = text.rjust(places + 1, "0")
        text = f"{text[:-places]}.{text[-places:]}".rstrip("0").rstrip(".")
    return sign + text, scaled.q == 1


def spelt(x: fmpq | float) -> str:
    """A number in a sentence: its fraction, unless that is long, and its decimal."""
    if isinstance(x, float):
        return f"about {x:.9g}"
    short, exact = decimal(x, 6)
    if x.height_bits() > 100:
        return f"about {short}"
    return str(x) if x.q == 1 else f"{x} ({'about ' * (not exact)}{short})"


def meant_by_float(x: fmpq) -> fmpq:
    """The simple fraction that agrees with `x` in the 15 digits that a float can hold, or else `x`."""
    if decimal(x, 12)[1]:
        return x
    noise = abs(x) / (2 * 10**14)
    simple = simplest_between(x - noise, x + noise)
    return simple if abs(simple.p) * simple.q <= 10**12 else x


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The fraction of least denominator in [low, high], by continued fractions."""
    p, q, p_before, q_before = fmpz(1), fmpz(0), fmpz(0), fmpz(1)
    while low.ceil() > high:
        term = low.floor()
        p, q, p_before, q_before = term * p + p_before, term * q + q_before, p, q
        low, high = 1 / (high - term), 1 / (low - term)
    return fmpq(low.ceil() * p + p_before, low.ceil() * q + q_before)
