"""The draft as the browser keeps it, with everything still text and possibly wrong.

It is `{name, description, start, nodes}`. A node is `{id, type, value, label, x, y, arcs}`, and an arc `{to, p}`.
A node from a faulty file may have `doubts`: the faults that the draft cannot show, until its user accepts it.
Text that has not been read yet, or cannot be, is the draft's `typed`. A node's `latest` is where the arc leads whose
probability was typed last.
"""

from __future__ import annotations

import re
from copy import deepcopy
from typing import Any

from flint import fmpq

from ssg_core.base import rationals
from ssg_core.base.errors import Fault, GameError
from ssg_core.formats import draft_from
from ssg_core.formats.delimited import joined
from ssg_core.formats.table import protect
from ssg_core.games.arena import KINDS
from ssg_core.games.draft import Draft, FaultyDraft, kind_named
from ssg_core.games.game import Game
from ssg_core.games.records import draft_of as draft_of_document
from ssg_core.games.validation import validate

from .placing import arrange, place_new

__all__ = ["MOST_NODES", "Sketch", "draft_of", "remedy", "sketch_from_text", "sketch_of", "sketch_to_mend", "text_of"]

Sketch = dict[str, Any]
MOST_NODES = 300


def draft_of(sketch: Sketch) -> Draft:
    draft = Draft()
    draft.name, draft.description, draft.start = (sketch["name"], sketch["description"], sketch["start"] or None)
    for node in sketch["nodes"]:
        number = draft.add_node(
            node["id"], node["type"], value=(node["value"].strip() if node["type"] == "sink" else "")
        )
        draft.annotate(number, node["label"], str(node["x"]), str(node["y"]))
        for arc in node["arcs"]:
            draft.add_arc(
                number, arc["to"], (arc["p"].strip() if node["type"] == "random" else ""), action=arc.get("action", "")
            )
        for doubt in node.get("doubts", ()):
            draft.node_fault(number, doubt, "doubt")
    return draft


def _sketch(draft: Draft) -> Sketch:
    if len(draft.ids) > MOST_NODES:
        raise GameError(f"The builder holds up to {MOST_NODES} nodes, and this game has {len(draft.ids):,}.")
    nodes: list[dict[str, Any]] = []
    for number, (name, word) in enumerate(zip(draft.ids, draft.types, strict=True)):
        kind, (x, y) = kind_named(word), draft.positions.get(number, (None, None))
        about = {"value": draft.values.get(number, ""), "label": draft.labels.get(number, ""), "x": x, "y": y}
        nodes.append({"id": name, "type": word if kind is None else KINDS[kind], **about, "arcs": []})
    texts = list(draft.texts)
    # A number that was not read stands in its arc's field, where it is a fault again until it is rewritten.
    unread = {r.arc: r.text for remarks in draft.remarks.values() for r in remarks if r.is_number}
    for arc, (tail, head, weight) in enumerate(zip(draft.tails, draft.heads, draft.weights, strict=True)):
        p = texts[weight] or unread.get(arc, "")
        nodes[tail]["arcs"].append({"to": head, "p": p, "action": draft.actions.get(arc, "")})
    return {"name": draft.name, "description": draft.description, "start": draft.start or "", "nodes": nodes}


def sketch_of(game: Game, upright: bool = False) -> Sketch:
    if len(game) > MOST_NODES:
        raise GameError(f"The builder holds up to {MOST_NODES} nodes, and the current game has {len(game):,}.")
    sketch = _sketch(draft_of_document(game.to_dict()))
    if game.problem or game.query:  # Once edited, it is no longer the game that the description speaks of.
        sketch["description"] = ""
    arrange(sketch["nodes"], upright)
    _name_by_labels(sketch)
    return sketch


def sketch_to_mend(error: FaultyDraft) -> Sketch:
    """A faulty file's draft, with none of its faults lost on the way."""
    sketch = _sketch(error.draft)
    nodes = sketch["nodes"]
    if not nodes:
        raise error
    arrange(nodes)
    found = {fault.node for fault in _faults_of(sketch)}
    by_id = {node["id"]: node for node in reversed(nodes)}
    for fault in error.faults:
        if fault.node not in found and (fault.node in by_id or not re.match("the start ", fault.cause)):
            by_id.get(fault.node, nodes[0]).setdefault("doubts", []).append(f"The file had a fault: {fault}")
    _name_by_labels(sketch)
    return sketch


def _faults_of(sketch: Sketch) -> tuple[Fault, ...]:
    try:
        validate(draft_of(sketch))
    except GameError as error:
        return error.faults
    return ()


def _name_by_labels(sketch: Sketch) -> None:
    """A drawing tool's ids, such as n0, mean nothing to its user."""
    nodes = sketch["nodes"]
    if not all(re.fullmatch(r"n?\d+(::n\d+)*", node["id"]) for node in nodes):
        return
    names = {node["id"]: node["label"].strip() or node["id"] for node in nodes}
    strangers = {arc["to"] for node in nodes for arc in node["arcs"]} - names.keys()
    if len(set(names.values()) - strangers) == len(nodes) and all(len(name) <= 20 for name in names.values()):
        sketch["start"] = names.get(sketch["start"], sketch["start"])
        for node in nodes:
            node |= {"id": names[node["id"]], "label": ""}
            for arc in node["arcs"]:
                arc["to"] = names.get(arc["to"], arc["to"])


def sketch_from_text(text: str, old: Sketch) -> Sketch:
    """The draft that `text` spells, in any format. What it leaves out is kept from `old`."""
    draft = draft_from(text) if text.strip() else Draft()
    if draft.faults:
        raise GameError(*draft.faults)
    sketch, known = _sketch(draft), {node["id"]: node for node in old["nodes"]}
    for node in sketch["nodes"]:
        if before := known.get(node["id"]):
            node["label"] = node["label"] or before["label"]
            node |= {key: before[key] for key in "xy" if node[key] is None}
            was = {arc["to"]: arc["p"] for arc in before["arcs"]}
            retyped = [arc["to"] for arc in node["arcs"] if arc["p"] != was.get(arc["to"])]
            if len(retyped) == 1 or (not retyped and "latest" in before):
                node["latest"] = retyped[0] if retyped else before["latest"]
            actions = {arc["to"]: arc.get("action", "") for arc in before["arcs"]}
            for arc in node["arcs"]:
                arc["action"] = arc["action"] or actions.get(arc["to"], "")
    place_new(sketch["nodes"])
    kept = {
        "name": old["name"],
        "description": old["description"],
        "start": (old["start"] if old["start"] in draft.index else ""),
    }
    return sketch | {key: text for key, text in kept.items() if not sketch[key]}


def text_of(sketch: Sketch) -> str:
    rows = [["node", "type", "to", "probability", "value"]]
    for node in sketch["nodes"]:
        for arc in node["arcs"] or [{"to": "", "p": ""}]:
            numbers = (arc["p"] if node["type"] == "random" else ""), (node["value"] if node["type"] == "sink" else "")
            rows.append(
                [protect(node["id"], formulas=False), node["type"], protect(arc["to"], formulas=False), *numbers]
            )
    return joined(rows)


def remedy(sketch: Sketch, fault: Fault) -> dict[str, Any] | None:
    """What one click can do about a fault: a label, and the node to put in the place of the faulty one."""
    place = next((i for i, node in enumerate(sketch["nodes"]) if node["id"] == fault.node), None)
    if place is None or not fault.code:
        return None
    node = deepcopy(sketch["nodes"][place])
    if fault.code == "sum":
        latest = next((i for i, arc in enumerate(node["arcs"]) if arc["to"] == node.get("latest")), None)
        if not (shares := _summing_to_one([arc["p"].strip() for arc in node["arcs"]], latest)):
            return None
        label = "Make these sum to 1"
        node["arcs"] = [arc | {"p": share} for arc, share in zip(node["arcs"], shares, strict=True)]
    elif fault.code == "unknown-target":
        ids = {other["id"] for other in sketch["nodes"]}
        label, node["arcs"] = "Remove the arc", [arc for arc in node["arcs"] if arc["to"] in ids]
    elif fault.code == "doubt":
        label, node["doubts"] = "It is right as shown", []
    elif fault.code == "sink-arc":
        label, node["arcs"] = "Remove its arcs", []
    else:
        label = "Make it a sink" if fault.code == "no-arc" else "Give it the value 0"
        node |= {"type": "sink", "value": node["value"].strip() or "0"}
    return {"label": label, "place": place, "node": node}


def _summing_to_one(texts: list[str], latest: int | None) -> list[str] | None:
    """Blanks share what is left, and otherwise all are scaled. The `latest` stays as it was typed, if it can."""
    try:
        given = [rationals.parse(text).value if text else None for text in texts]
    except GameError:
        return None
    total = sum((p for p in given if p is not None), fmpq(0))
    blanks = sum(p is None for p in given)
    filler = (1 - total) / blanks if blanks and total < 1 else total / max(len(given) - blanks, 1)
    shares = {i: filler if p is None else p for i, p in enumerate(given)}
    kept = given[latest] if latest is not None and len(given) > 1 else None
    room = fmpq(1)
    if latest is not None and kept is not None and 0 <= kept <= 1:
        room -= shares.pop(latest)
    whole = sum(shares.values(), fmpq(0))
    scaled = {i: room * (share / whole if whole > 0 else fmpq(1, len(shares))) for i, share in shares.items()}
    return [str(scaled[i]) if i in scaled else text for i, text in enumerate(texts)]
