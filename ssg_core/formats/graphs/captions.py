"""The text of a drawing's label, and the number in it, in plain, HTML or LaTeX spelling."""

from __future__ import annotations

import html
import re
from functools import lru_cache

from ...base import rationals
from ...base.errors import GameError

__all__ = ["number_in", "without_markup"]

_ARGUMENT = r"\s*(?:\{\s*([\d.]+)\s*\}|(\d))"
_LATEX = [
    # DOT reads the \n of \nicefrac as a line break.
    (r"(?:\\[dtsc]?|(?:\\n|\n)ice)frac" + _ARGUMENT * 2, r" \1\2/\3\4 "),
    (r"(\d+)\s*\\over\s*(\d+)", r"\1/\2"),
    (r"\^\{?(\d+)\}?(?:\\!)?/(?:\\!)?_\{?(\d+)\}?", r"\1/\2"),
    (r"(?:\\[,;! ]|~)*\\%", "%"),
    (r"\{,\}", ","),
    (r"\\(?:text|math)[a-z]*|\\(?:displaystyle|tiny|small|scriptsize|footnotesize|approx|left|right)\b", " "),
    (r"(?<=[^\W\d])_\{(\w+)\}", r"_\1"),
    (r"\\[,;! ()\[\]]|\\l(?![a-z])|[${}]", " "),
]
_VULGAR = "¼-¾⅐-⅞"
_NUMBER = re.compile(
    rf"(?<![\w.])(?:[{_VULGAR}]|[¹²³⁰-⁹]+[/⁄][₀-₉]+|(?:\d+(?:[.,]\d+)*|\.\d+)(?:[eE][+-]?\d+)?+(?: *[/⁄∕] *\d+| *%)?+)"
    r"(?!\w|\.\d)"
)
# A dash or a slash between a whole word and the number only parts them.
_PUNCTUATION = re.compile(
    r"-+>|(?<=[^\W\d]{2})-(?=[^\W\d]{2})|(?<=[^\W\d]{3})(?: [-–—] | ?/ ?)|(?: [-–—] | / )(?=[^\W\d]{3})"
)
_ARITHMETIC = re.compile(r"[-+*/^<>\\−–×·÷√±≤≥⁄²³]|\b(?:sqrt|exp|log|ln|sin|cos|pow|not|minus|times|of|x)\b(?!\s*[=:])")


def without_markup(text: str) -> str:
    """What an HTML label shows."""
    text = re.sub(r"(?is)<!--.*?-->|<(head|style)\b.*?</\1>", "", text)
    text = re.sub(r"(?i)<sup>\s*(\d+)\s*</sup>(?!\s*(?:/|&frasl;|⁄|&#8260;))", r"^\1", text)
    text = re.sub(r"(?i)<(?:br|hr|/?t[dr]|/?p|/?div)\b[^<>]*>", " ", text)
    return " ".join(html.unescape(re.sub(r"<[^<>]*>", "", text)).split())


@lru_cache(4096)
def number_in(label: str) -> str | None:
    """The one number that a label states, with any words around it. None if there is none, or if it is in doubt."""
    if _is_number(label):
        return label.strip()
    if len(label) > 300:
        return None
    text = without_markup(label) if re.search(r"</?[a-zA-Z][^<>]*>|&#?\w+;", label) else label
    for pattern, plain in _LATEX:
        text = re.sub(pattern, plain, text)
    if _is_number(text):
        return text.strip()
    text = _PUNCTUATION.sub(" : ", text)
    found = list(_NUMBER.finditer(text))
    # In "roll 6: 1/6" the whole number names the outcome, but in "2 1/3" it is part of the number.
    fractional = [match for match in found if not match[0].isdecimal()]
    if len(fractional or found) != 1 or re.search(r"(?<![\w.,/])\d+\s+[\d.]", text):
        return None
    (match,) = fractional or found
    number = match[0].replace("∕", "/")
    rest = f"{text[: match.start()]} {text[match.end() :]}"
    return number if _is_number(number) and not _ARITHMETIC.search(rest) else None


def _is_number(text: str) -> bool:
    try:
        rationals.parse(text)
    except GameError:
        return False
    return True
