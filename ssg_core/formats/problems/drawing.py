"""A drawing whose nodes have no types, and whose arcs carry probabilities, or actions and probabilities."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ...base import rationals
from ...base.errors import GameError, quoted
from ...games.draft import Draft, has_number
from ...games.game import Game
from ...reductions.draft import Action, ModelDraft, Outcome, distribution
from ..graphs.captions import GAIN, number_in, without_markup
from ..graphs.chances import Arc
from ..question import ReadOptions
from .asking import game_of

__all__ = ["is_model", "read"]

_LABELS = ("label", "xlabel", "edge label", "edgelabel", "taillabel", "headlabel", "texlbl")


def is_model(drawn: Draft, arcs: Mapping[str, Sequence[Arc]], shapes: Mapping[int, str], options: ReadOptions) -> bool:
    """Where shapes may tell the players apart, it is a game that lacks its types, and not a model."""
    if drawn.values or options.shapes.strip():
        return False
    tossing = {tail for tail, out in arcs.items() if any(_said(arc)[1] for arc in out)}
    choosing = [tail for tail, out in arcs.items() if len(out) > 1 and tail not in tossing]
    if not tossing or not choosing:
        return bool(tossing)
    return len(set(shapes.values())) < 2 or (
        bool(options.target) and len({shapes.get(drawn.index.get(tail, -1)) for tail in choosing}) < 2
    )


def read(drawn: Draft, arcs: Mapping[str, Sequence[Arc]], options: ReadOptions) -> Game:
    draft = ModelDraft(drawn.unit)
    draft.faults, draft.warnings, draft.start = drawn.faults, list(drawn.all_warnings()), drawn.start
    for node, name in enumerate(drawn.ids):
        draft.add_state(name)
        if drawn.labels.get(node, name) != name:
            draft.labels[name] = drawn.labels[node]
        if node in drawn.positions:
            draft.positions[name] = drawn.positions[node]
    for tail, out in arcs.items():
        draft.add_state(tail).extend(_actions(draft, out))
    if gains := [found[0] for out in arcs.values() for arc in out if (found := GAIN.search(_label(arc)))]:
        draft.warnings.append(f"{quoted(gains[0].strip())} is ignored. For rewards, write the model as a table.")
    choice = next((name for name, actions in draft.actions.items() if len(actions) > 1), None)
    if choice and options.max_players is None:
        draft.warnings.append(f"the nodes have no types, so MAX makes every choice, as in {quoted(choice)}.")
    return game_of(draft, options, "a drawing of states without types", drawn.name)


def _label(arc: Arc) -> str:
    attributes = arc.attributes()
    return " ".join(attributes[key] for key in _LABELS if key in attributes).strip()


def _said(arc: Arc) -> tuple[str, str]:
    """The action and the probability of an arc. Either may be empty."""
    attributes, label = arc.attributes(), GAIN.sub(" ", _label(arc)).strip()
    number = number_in(label)
    if not number and (pair := re.fullmatch(r"(\w+)\s*[/:,;|\s]\s*([\d.]+(?:/\d+)?)", label)):  # As in "a / 1".
        label, number = pair[1], pair[2]
    elif number:
        label = without_markup(label).replace(number, " ") if number in label else ""
    name = re.sub(r"(?i)\b(?:p|pr|prob\w*)\s*[=:]|[\s/:,;|()\[\]$]+", " ", label)
    stated = next((attributes[key].strip() for key in ("probability", "prob", "p") if key in attributes), "")
    weight = "" if has_number(label) else attributes.get("weight", "").strip()
    action = attributes.get("action") or " ".join(name.split())
    return action, stated or number or (weight if re.fullmatch(r"0?\.\d+(e-\d+)?|\d+/\d+|1\.0", weight) else "")


def _actions(draft: ModelDraft, arcs: Sequence[Arc]) -> list[Action]:
    """Arcs with one name are one action. If all of a state's arcs sum to 1, their names are those of outcomes."""
    said = [_said(arc) for arc in arcs]
    outcomes = [Outcome(arc.head, number, "", arc.place) for arc, (_, number) in zip(arcs, said, strict=True)]
    for arc, (name, number) in zip(arcs, said, strict=True):
        if not number and re.search(r"\d ?[./%]|\.\d", name + _label(arc)):
            cause = f"the arc from {quoted(arc.tail)} to {quoted(arc.head)} says {quoted(_label(arc))}"
            draft.fault(f'{cause}, which is no probability. Write it like "0.3" or "go / 0.3".', arc.place)
    if len({name for name, _ in said}) > 1 and _sum_to_one(outcomes):
        return [Action("", outcomes)]
    if not any(number for _, number in said) and not any(name for name, _ in said):
        return [Action("", [outcome._replace(probability="1")]) for outcome in outcomes]
    named: dict[str, list[Outcome]] = {}
    for (name, _), outcome in zip(said, outcomes, strict=True):
        named.setdefault(name, []).append(outcome)
    return [
        Action(name, each if len(each) > 1 else [each[0]._replace(probability=each[0].probability or "1")])
        for name, each in named.items()
    ]


def _sum_to_one(outcomes: Sequence[Outcome]) -> bool:
    try:
        return distribution([rationals.parse(outcome.probability) for outcome in outcomes]) is not None
    except GameError:
        return False
