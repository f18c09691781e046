"""Where the probabilities of a random node are in a drawing: in an attribute, in a label, or in the weights."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from ...base import rationals
from ...base.errors import GameError, listed, quoted
from ...games.arena import SINK
from ...games.draft import ABOUT_CHANCE, FRACTIONAL, Draft, has_chance, has_number, kind_named
from .captions import GAIN, agree, number_in, plain

__all__ = ["Arc", "add_moves", "add_tosses"]

_PROBABILITY = ("probability", "prob", "p")
_WEIGHT = ("weight", "edge weight")
_RGB = {"r", "g", "b"}
_LABEL = re.compile(r"(?:x|head|tail|edge[ _]?)?label(?: \d+)?|texlbl|action")
# Graphviz's edge attributes, and those that dot2tex, Gephi, Cytoscape and networkx write on every edge.
_STYLING = re.compile(
    r"""(?:fill|font|pen|label_?font|edge[ _]?|line[ _]?)?colou?r(?:scheme)? | (?:label)?font(?:name|size)
    | arrow(?:head|tail|size|s) | label(?:angle|distance|float) | (?:head|tail)(?:clip|port|_lp)
    | (?:edge|head|tail|label)?(?:url|href|target) | (?:pen|line)?width | (?:lbl|ex)?style | (?:min)?len | x?lp | pos
    | _\w*draw_ | class | constraint | decorate | dir | layer | nojustify | showboxes | radius | topath | thickness
    | (?:l|same)(?:head|tail) | (?:edge[ _]?|su)?id | key | size | opacity | selected | directed""",
    re.VERBOSE,
)


class Arc(NamedTuple):
    """`given` are its own attributes and `defaults` those of all arcs, with their names in lower case."""

    tail: str
    head: str
    given: Mapping[str, str]
    defaults: Mapping[str, str]
    place: int

    def attributes(self) -> dict[str, str]:
        attributes = {**self.defaults, **self.given}
        colour = _RGB if attributes.keys() >= _RGB else ()
        return {key: text for key, text in attributes.items() if text.strip() and key not in colour}


def add_moves(draft: Draft, node: int, arcs: Sequence[Arc]) -> None:
    """The arcs of a node that is not random. A label names the move."""
    by_action: dict[str, list[Arc]] = {}
    for arc in arcs if any(arc.given for arc in arcs) else ():
        by_action.setdefault(arc.given.get("action") or arc.given.get("label", ""), []).append(arc)
    groups = [arcs, *by_action.values()] if by_action else []
    shares = any(len(group) > 1 and _sum_to_one(_weights(group)) for group in groups)
    for arc in arcs:
        if not arc.given and not arc.defaults:
            draft.add_arc(node, arc.head, "", arc.place)
            continue
        attributes = arc.attributes()
        labels = [text for key, text in attributes.items() if _LABEL.fullmatch(key) and key != "action"]
        for key, text in attributes.items() if kind_named(draft.types[node]) != SINK else ():
            if key == "action":
                draft.pass_over_on_move(node, key, text, "attribute", arc.place)
            elif _may_be_chance(key, key in arc.given, shares) and has_chance(GAIN.sub("", plain(text))):
                where = "in a label" if _LABEL.fullmatch(key) else f"in the attribute {quoted(key)}"
                draft.refuse_chance(node, text, where, arc.place)
        _ignore_unknown(draft, node, attributes)
        action = attributes.get("action") or next((text for text in labels if not number_in(text)), "")
        draft.add_arc(node, arc.head, arc.given.get("probability", "").strip(), arc.place, action)


def _may_be_chance(key: str, is_own: bool, weights_sum_to_one: bool) -> bool:
    """Whether a fraction there, on a player's arc, is meant as a probability. Validation sees to "probability"."""
    if key in _WEIGHT:
        return weights_sum_to_one
    is_about_chance = key != "probability" and (ABOUT_CHANCE.match(key) or re.search("prob|chance", key))
    return bool(_LABEL.fullmatch(key) or (is_own and is_about_chance))


def add_tosses(draft: Draft, node: int, arcs: Sequence[Arc], *, layout_weights: bool) -> None:
    """The arcs of a random node. With `layout_weights`, a weight is first of all a hint on how to draw."""
    texts = [_stated(draft, node, arc) for arc in arcs]
    if not all(texts):
        weights = _weights(arcs) if any(texts) else _from_weights(draft, node, arcs, layout_weights)
        rows = zip(texts, arcs, weights, strict=True)
        filled = [text or _unless_overruled(weight, draft, node, arc) for text, arc, weight in rows]
        texts = filled if not any(texts) or _sum_to_one(filled) else texts
    for arc, text in zip(arcs, texts, strict=True):
        draft.add_arc(node, arc.head, text, arc.place)
        attributes = arc.attributes()
        if text:
            _ignore_unknown(draft, node, attributes)
        else:
            for key, item in attributes.items():
                if key not in _WEIGHT and not _STYLING.fullmatch(key):
                    where = "in a label" if _LABEL.fullmatch(key) else f"in the attribute {quoted(key)}"
                    draft.remark(node, item, where, arc.place, arc=len(draft.heads) - 1)
        if text and not any(key in attributes for key in _PROBABILITY) and _value(text) == 0:
            cause = f"the label or weight of the arc from {draft.called(node)} to {quoted(arc.head)} is 0"
            draft.assume("impossible arc", f"{cause}. As its probability, that removes the arc.")


def _stated(draft: Draft, node: int, arc: Arc) -> str:
    """The probability that an attribute or a label gives. What the arc says itself overrules a default."""
    for attributes in (arc.given, {key: text for key, text in arc.defaults.items() if key not in arc.given}):
        named = [text for key in _PROBABILITY if (text := attributes.get(key, "").strip())]
        labels = [text for key, text in attributes.items() if _LABEL.fullmatch(key) and text.strip()]
        if len(named) == 1 and labels in ([], named):
            return number_in(named[0]) or named[0]
        numbers = [number for number in map(number_in, labels) if number]
        numbers = [number for number in numbers if not number.isdecimal()] or [n for n in numbers if n in ("0", "1")]
        stated = [number_in(text) or text for text in named] + [n for n in numbers if not (named and n.isdecimal())]
        if others := [text for text in stated[1:] if not agree(text, stated[0])]:
            cause = f"the arc from {draft.called(node)} to {quoted(arc.head)} says {listed([stated[0], *others])}."
            if named:
                draft.assume("two probabilities", f"{cause} The first is its probability.")
            else:
                draft.fault(f"{cause} Keep one probability.", arc.place, draft.ids[node])
        if stated:
            return stated[0]
        if any(map(has_number, labels)):
            break
    return ""


def _unless_overruled(weight: str, draft: Draft, node: int, arc: Arc) -> str:
    """A weight never overrules a fraction in a label or in an attribute such as "proba", even an unreadable one."""
    for key, text in arc.attributes().items() if weight else ():
        if _LABEL.fullmatch(key) or (ABOUT_CHANCE.match(key) and key not in _WEIGHT):
            if FRACTIONAL.search(GAIN.sub("", text)):
                return ""
            if len(re.findall(r"\b\d+\b", text)) > 1:
                cause = f"an arc of {draft.called(node)} says {quoted(text)}, which is not read"
                draft.assume("weight used", f"{cause}. Its weight is its probability.")
    return weight


def _weights(arcs: Sequence[Arc]) -> list[str]:
    return [next(filter(None, map(arc.attributes().get, _WEIGHT)), "").strip() for arc in arcs]


def _sum_to_one(texts: Sequence[str]) -> bool:
    values = [value for text in texts if text and (value := _value(text)) is not None]
    return len(values) == len(texts) and abs(sum(values, rationals.ZERO) - 1) * 100 <= 1


def _from_weights(draft: Draft, node: int, arcs: Sequence[Arc], layout: bool) -> list[str]:
    """Each arc's weight if they are a distribution, and else nothing, which is uniform."""
    uniform, texts = [""] * len(arcs), _weights(arcs)
    if _sum_to_one(texts):
        return texts
    values = [_value(text or "1") for text in texts]
    if all(value == 1 for value in values):
        return uniform
    said = f"the arcs of {draft.called(node)} have the weight {listed(filter(None, texts))}"
    whole = all(value is not None and value.q == 1 for value in values)
    if whole and (values.count(values[0]) == len(arcs) or (layout and not all(texts))):
        draft.assume("weights", f"{said}. Weights that do not sum to 1 are no probabilities, so it is uniform.")
    else:
        advice = "Make the weights sum to 1, or label each arc with its probability."
        draft.fault(f"{said}, which is no distribution. {advice}", arcs[0].place, draft.ids[node])
    return uniform


def _ignore_unknown(draft: Draft, node: int, attributes: Mapping[str, str]) -> None:
    for key, text in attributes.items():
        known = key in _PROBABILITY or key in _WEIGHT or _LABEL.fullmatch(key) or _STYLING.fullmatch(key)
        if _LABEL.fullmatch(key) and (gain := GAIN.search(text)):
            cause = f"{quoted(gain[0].strip())} on an arc of {draft.called(node)} is ignored"
            draft.assume("gain", f"{cause}: in a simple stochastic game only the sinks pay.")
        elif not known and _value(text):
            cause = f"the attribute {quoted(key)} on an arc of {draft.called(node)} means nothing here"
            draft.assume(f"attribute {key}", f"{cause}, and is ignored.")


def _value(text: str) -> fmpq | None:
    try:
        return rationals.parse(text).value
    except GameError:
        return None
