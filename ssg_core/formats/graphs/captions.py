"""The text of a drawing's label, and the number in it, in plain, HTML or LaTeX spelling."""

from __future__ import annotations

import html
import re
from functools import lru_cache

from ...base import rationals
from ...base.errors import GameError

__all__ = ["GAIN", "agree", "number_in", "payoff_in", "plain", "without_markup"]

_ARGUMENT = r"\s*(?:\{\s*([\d.]+)\s*\}|(\d))"
_LATEX = [
    # DOT reads the \n of \nicefrac as a line break.
    (r"(?:\\[dtsc]?|(?:\\n|\n)ice)frac" + _ARGUMENT * 2, r" \1\2/\3\4 "),
    (r"(\d+)\s*\\over\s*(\d+)", r"\1/\2"),
    (r"\^\{?(\d+)\}?(?:\\!)?/(?:\\!)?_\{?(\d+)\}?", r"\1/\2"),
    (r"(?:\\[,;! ]|~)*\\%", "%"),
    (r"\{,\}", ","),
    (r"\\(?:text|math)[a-z]*|\\(?:displaystyle|tiny|small|scriptsize|footnotesize|approx|left|right|rm|bf|it)\b", " "),
    (r"(?<=[^\W\d])_\{(\w+)\}", r"_\1"),
    (r"\\[,;! ()\[\]]|\\l(?![a-z])|[${}]", " "),
    (r"(?i) *per ?cent\b", "%"),
    (r"[\u2e80-\ud7af]+", " word "),  # These scripts put no space before a number.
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
_SIGN = r"[-+*/^\\−–×·÷√±⁄²³]|\b(?:minus|times|x)\b(?!\s*[=:])"
# What makes a number part of a formula: a sign next to it, brackets apart, or a function round it.
_BEFORE = re.compile(
    rf"(?i)(?:{_SIGN}|[<>≤≥]=?|\\\w+|\b(?:not|of))[\s(\[]*$|\d[(\[]$|\b(?:sqrt|exp|log|ln|sin|cos|pow|min|max)\s*\("
)
_AFTER = re.compile(rf"[\s)\]]*(?:{_SIGN}|[<>≤≥]|of +(?:\d|\w\b))|[)\]]?[(\[]\s*\d\s*-")
_CHANCE_IS = re.compile(r"(?i)(?:\b(?:p_?\d*|pr|prob\w*|chance|w\.p\.)|[)\]])\s*[=:]?\s*$")
GAIN = re.compile(
    r"(?i)\b(?:(?:reward|cost|payoff)s?\s*+[=:]?|r(?:ew)?\s*+=)\s*+[-+−]?\d+(?:[./]\d+)?|^\s*[-+−]\d[\d.]*\s*$"
)
"""A reward or a cost on an arc, which is no probability."""
_WORTH = re.compile(
    r"(?is)(?:.*\b(?:v|val|value|pay|pays|payoff|reward|worth|prize)\b\s*[=:]?\s*"
    r"|(?:win|won|lose|lost|loss|draw|goal|fail|target|sink)\s*[=:(\n]\s*|\()?(?P<number>[-+−]?[^()]+?)\)?"
)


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
    text = plain(label)
    if _is_number(text):
        return text.strip()
    text = _PUNCTUATION.sub(" : ", GAIN.sub(" ", text))
    found = list(_NUMBER.finditer(text))
    # In "roll 6: 1/6" the whole number names the outcome, as it does in "heads = 1". In "2 1/3" it is a part.
    found = [m for m in found if not m[0].isdecimal()] or [m for m in found if _CHANCE_IS.search(text[: m.start()])]
    if not found or re.search(r"(?<![\w.,/])\d+ +[\d.]", text):
        return None
    if any(_BEFORE.search(text[: m.start()]) or _AFTER.match(text, m.end()) for m in found):
        return None
    # "1/3 (33%)" says one thing twice, and the fraction is the exact one.
    best, *others = sorted((m[0].replace("∕", "/") for m in found), key=lambda number: "/" not in number)
    is_plain = _is_number(best) and all(other != best and agree(best, other) for other in others)
    return best if is_plain else None


def payoff_in(label: str) -> str | None:
    """The payoff that a sink's label states. In "sink 2" or "2 heads" the number is only part of a name."""
    text = plain(label[:300]).strip()
    if (found := _WORTH.fullmatch(text)) and _is_number(found["number"]) and not re.match(r"\(.*,", text):
        return found["number"].strip()
    return number if (number := number_in(label)) and re.search(r"[/%]|^0?\.", number) else None


def agree(first: str, second: str) -> bool:
    """Whether one number is the other, rounded."""
    try:
        a, b = rationals.parse(first), rationals.parse(second)
    except GameError:
        return False
    return bool(abs(a.value - b.value) <= min(a.slack + b.slack, rationals.ONE / 100))


def plain(label: str) -> str:
    """A label without its HTML and LaTeX."""
    text = without_markup(label) if re.search(r"</?[a-zA-Z][^<>]*>|&#?\w+;", label) else label
    for pattern, spelt in _LATEX:
        text = re.sub(pattern, spelt, text)
    return text


def _is_number(text: str) -> bool:
    try:
        rationals.parse(text)
    except GameError:
        return False
    return True
