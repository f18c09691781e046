"""A game as someone wrote it, which may be invalid. Every reader fills one, and `validate` checks it."""

from __future__ import annotations

import math
import re
import unicodedata
from array import array
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from ..base import limits, rationals
from ..base.errors import Fault, GameError, quoted
from .arena import MAX, MIN, RANDOM, SINK
from .query import Query

__all__ = [
    "ABOUT_CHANCE",
    "ABOUT_GAIN",
    "ABOUT_PLAY",
    "BLANK",
    "FRACTIONAL",
    "Draft",
    "FaultyDraft",
    "has_chance",
    "has_number",
    "kind_named",
    "plain_id",
]

BLANK = 0
ABOUT_CHANCE = re.compile(r"p[rs]?$|p[ _\d]|pro?b|chance|odds|weight|dist|likel|bias|percent")
"""The names under which people put probabilities."""
ABOUT_PLAY = re.compile(
    r"(?:to|targets?|succ[a-z]*|next|arcs?|edges?|moves|children|neighbou?rs)[\W_]*\d*$|rew|cost|pay|discount|$"
)
"""Those of arcs and rewards, and no name at all."""
FRACTIONAL = re.compile(r"\d ?[/⁄%]|(?<![\w.])0?\.\d|\b0,\d|frac|[¼-¾⅐-⅞]")
_SPELT = re.compile(r"(?i)\b(?:a|one|two|three|four|five)[ -](?:third|quarter|fourth|fifth|sixth|tenth)|per ?cent")
_SHARE = re.compile(r"(?<![\d.])(?:\d+ ?[/⁄] ?\d+(?![.,]?\d)|(?:\d*[.,])?\d+(?:[eE]-\d+| ?%)?|[¼-¾⅐-⅞])")
ABOUT_GAIN = re.compile(r"rew|cost|pay|discount|gamma$")
_MOST_FAULTS = 1_000
_SYNONYMS = {
    MAX: "max maximizer maximiser maximum",
    MIN: "min minimizer minimiser minimum",
    RANDOM: "random ran rand average avg chance probabilistic stochastic nature",
    SINK: "sink terminal",
}
_KIND_NAMED = {word: kind for kind, words in _SYNONYMS.items() for word in words.split()}


@lru_cache(256)
def kind_named(word: str) -> int | None:
    return _KIND_NAMED.get(unicodedata.normalize("NFKC", word).strip().lower())


def plain_id(name: str) -> str:
    """An id without outer spaces, in one Unicode form, and as 2 where pandas wrote 2.0."""
    return re.sub(r"^(-?\d+)\.0$", r"\1", unicodedata.normalize("NFC", name.strip()))


def has_number(text: str) -> bool:
    return any(c.isdigit() or unicodedata.category(c) == "No" for c in text) or bool(_SPELT.search(text))


@lru_cache(4096)
def has_chance(text: str) -> bool:
    """Whether a number strictly between 0 and 1 stands anywhere in the text, as in "go / 0.3"."""
    for number in _SHARE.findall(text[:1000]):
        with suppress(GameError):
            if 0 < rationals.parse(number, decimal_comma=True).value < 1 and (number[:2] == "0," or "," not in number):
                return True
    return bool(re.search(r"(?<![\d.])0?\.\d*[1-9]", text[:1000]))


@lru_cache(256)
def _may_matter(key: str) -> bool:
    return bool(ABOUT_PLAY.match(key) or ABOUT_CHANCE.match(key))


class Remark(NamedTuple):
    """Text at a random node that was not read, and that may be what its author meant for a probability.

    `where` is like "in a label". With `is_number` the node cannot be taken for uniform.
    """

    text: str
    where: str
    place: int
    arc: int | None
    is_number: bool


class FaultyDraft(GameError):
    """The faults of a file that could be read to its end. An editor can open its `draft`."""

    draft: Draft


class Draft:
    """Nodes and arcs in columns, with numbers still as text. `unit` is what its file's places are called."""

    def __init__(self, unit: str = "line") -> None:
        self.unit = unit
        self.name = self.description = ""
        self.start: str | None = None
        self.query: Query | None = None
        self.run: dict[str, Any] = {}
        self.decimal_comma = False
        self.ids: list[str] = []
        self.index: dict[str, int] = {}
        self.types: list[str] = []
        self.values: dict[int, str] = {}
        self.labels: dict[int, str] = {}
        self.positions: dict[int, tuple[float, float]] = {}
        self.actions: dict[int, str] = {}
        self.heads: list[str] = []
        self.tails, self.weights = array("i"), array("i")
        self.node_places, self.arc_places = array("i"), array("i")
        self.texts: dict[str, int] = {"": BLANK}
        self.faults: list[Fault] = []
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.remarks: dict[int, list[Remark]] = {}
        self._assumed: dict[str, tuple[str, int]] = {}
        self._shared: dict[str, str] = {}

    def add_node(self, name: str, type: str = "", place: int = 0, value: str = "") -> int:
        if name in self.index:
            self.fault(f"there are two nodes called {quoted(name)}. Rename one.", place, name)
        elif not name.strip():
            self.fault("a node has no id.", place, name)
        node = len(self.ids)
        if node >= limits.NODES:
            limits.check_counts(nodes=node + 1)
        self.index.setdefault(name, node)
        self.ids.append(name)
        self.types.append(self._shared.setdefault(type, type))
        self.node_places.append(place)
        if value:
            self.values[node] = value
        return node

    def add_arc(self, tail: int, head: str, probability: str = "", place: int = 0, action: str = "") -> None:
        if len(self.heads) >= limits.ARCS:
            limits.check_counts(arcs=len(self.heads) + 1)
        if action:
            self.actions[len(self.heads)] = self._shared.setdefault(action, action)
        self.tails.append(tail)
        self.heads.append(self._shared.setdefault(head, head))
        self.weights.append(self.texts.setdefault(probability, len(self.texts)))
        self.arc_places.append(place)

    def annotate(self, node: int, label: str = "", x: str = "", y: str = "") -> None:
        if label:
            self.labels[node] = label
        if x and y:
            try:
                position = float(x.replace(",", ".")), float(y.replace(",", "."))
            except ValueError:
                position = math.nan, math.nan
            if all(abs(coordinate) < 1e9 for coordinate in position):
                self.positions[node] = position
            else:
                self.node_fault(node, f"the position of {quoted(self.ids[node])} is not a pair of numbers.")

    def set_start(self, name: str, place: int) -> None:
        if self.start not in (None, name):
            self.fault(f"both {quoted(self.start)} and {quoted(name)} are marked as the start. Keep one.", place)
        self.start = name

    def called(self, node: int) -> str:
        """A node in a message. A drawing tool makes up the ids, so its user knows only the label."""
        name, label = self.ids[node], self.labels.get(node)
        return f"{quoted(name)} ({quoted(label, 30)[1:-1]})" if label and label != name else quoted(name)

    def remark(self, node: int, text: str, where: str, place: int, arc: int | None = None) -> None:
        self.remarks.setdefault(node, []).append(Remark(text, where, place, arc, has_number(text)))

    def pass_over(self, node: int, key: str, text: str, noun: str) -> None:
        """An attribute, key or column (the `noun`) that is not read. It is named if it seems to be about the game."""
        if _may_matter(key) and text not in ("", "0", "0.0") and not (key == "weight" and text in ("1", "1.0")):
            where = f"the {noun} {quoted(key)}" if key else f"a {noun} without a name"
            self.assume(f"unread {key}", f"{self.called(node)} has {quoted(text)} in {where}, which is ignored.")
        elif kind_named(self.types[node]) == RANDOM and FRACTIONAL.search(text):
            # On the node itself a fraction may as well be its value, so this is only a warning.
            self.remarks.setdefault(node, []).append(Remark(text, "", 0, None, is_number=False))

    def pass_over_on_move(self, node: int, key: str, text: str, noun: str, place: int) -> None:
        """Like `pass_over`, for what stands on a player's arcs. A probability there would make it another game."""
        if not has_chance(text) or ABOUT_GAIN.match(key):
            self.pass_over(node, key, text, noun)
        elif key in ("action", "actions"):  # Here a name is a name, whatever it looks like.
            cause = f"a move of {self.called(node)} is called {quoted(text)}. That number is not read as a probability."
            self.assume("chance in a name", cause)
        else:
            self.refuse_chance(node, text, f"in the {noun} {quoted(key)}" if key else f"in a {noun}", place)

    def refuse_chance(self, node: int, text: str, where: str, place: int) -> None:
        """The fault of a probability on a player's arc."""
        cause = f"an arc of {self.called(node)} has {quoted(text)} {where}, but that node is not random: a player "
        advice = "Let each action lead to a random node with these probabilities, or remove the number."
        self.fault(f"{cause}chooses there. {advice}", place, self.ids[node])

    def pass_over_setting(self, key: str, text: str, noun: str) -> None:
        """A key or attribute of the whole game that is not read."""
        hint = " A simple stochastic game has no discount, and only its sinks pay." if ABOUT_GAIN.match(key) else ""
        self.warnings.append(f"the game has {quoted(text)} in the {noun} {quoted(key)}, which is ignored.{hint}")

    def assume(self, kind: str, warning: str) -> None:
        """A warning, of which only the first of each kind is spelt out."""
        first, count = self._assumed.get(kind, (warning, 0))
        self._assumed[kind] = first, count + 1

    def all_warnings(self) -> tuple[str, ...]:
        assumed = (f"{text} Likewise for {n - 1:,} more." if n > 1 else text for text, n in self._assumed.values())
        return *self.warnings, *assumed

    def fault(self, cause: str, place: int = 0, node: str | None = None, code: str = "") -> None:
        self.faults.append(Fault(cause, f"{self.unit} {place}" if place else "", node, code))
        if len(self.faults) >= _MOST_FAULTS:
            raise GameError(*self.faults)

    def node_fault(self, node: int, cause: str, code: str = "") -> None:
        self.fault(cause, self.node_places[node], self.ids[node], code)

    def arc_fault(self, arc: int, cause: str, code: str = "") -> None:
        self.fault(cause, self.arc_places[arc], self.ids[self.tails[arc]], code)
