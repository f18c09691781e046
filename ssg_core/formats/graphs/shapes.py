"""Types for a drawing that tells its nodes apart by shape alone. Only the user knows which shape is which."""

from __future__ import annotations

from collections.abc import Container, Mapping

from ...base.errors import GameError, did_you_mean, listed, quoted
from ...games.arena import KINDS, SINK
from ...games.draft import Draft, kind_named
from ..question import NeedsShapes
from .captions import agree, number_in, payoff_in

__all__ = ["give_types", "read_payoffs"]

_ALIKE = ({"box", "rect", "rectangle", "square"}, {"ellipse", "oval", "circle"}, {"invtriangle", "triangle2"})


def give_types(draft: Draft, shapes: Mapping[int, str], chosen: str) -> None:
    """`shapes` has the nodes without a type. `chosen` is like "triangle=max,box=sink,star=1": a number is a sink."""
    drawn: dict[str, list[str]] = {}
    for node, shape in shapes.items():
        drawn.setdefault(shape, []).append(draft.labels.get(node, draft.ids[node]))
    if not chosen.strip() and (len(drawn) < 2 or any(draft.types)):
        return
    meanings = _meanings(chosen)
    for alike in _ALIKE:
        for shape in alike & drawn.keys() - meanings.keys():
            if spare := sorted(alike & meanings.keys() - drawn.keys()):
                meanings[shape] = meanings[spare[0]]
    if missing := [shape for shape in drawn if shape not in meanings]:
        seen = "; ".join(f"{shape} ({listed(drawn[shape], 3)})" for shape in missing[:12])
        example = ",".join(f"{shape}={meanings.get(shape, '…')}" for shape in list(drawn)[:12])
        error = NeedsShapes(
            f"the nodes have shapes but no types. Say which shape is max, min, random or sink: {seen}. "
            f"On the command line that is --shapes {example}"
        )
        error.shapes = drawn
        raise error
    for node, shape in shapes.items():
        draft.types[node] = meanings[shape] if kind_named(meanings[shape]) is not None else "sink"
        if kind_named(meanings[shape]) is None:
            draft.values.setdefault(node, meanings[shape])
    if drawn:
        draft.notes.append(f"Shapes gave the types: {', '.join(f'{shape} is {meanings[shape]}' for shape in drawn)}.")


def _meanings(chosen: str) -> dict[str, str]:
    meanings: dict[str, str] = {}
    for pair in filter(str.strip, chosen.lower().split(",")):
        shape, _, meaning = map(str.strip, pair.partition("="))
        if kind_named(meaning) is None and number_in(meaning) != meaning:
            hint = did_you_mean(meaning, KINDS) or " Write it like triangle=max,ellipse=random,box=sink."
            raise GameError(f"{quoted(pair.strip())} does not give a shape a type (--shapes).{hint}")
        if meanings.setdefault(shape, meaning) != meaning:
            raise GameError(f"the shape {quoted(shape)} is given two types (--shapes). Keep one.")
    return meanings


def read_payoffs(draft: Draft, shapes: Mapping[int, str], defaulted: Container[int]) -> None:
    """A sink without a value is worth the number that is written on it. Those `defaulted` have that of all nodes."""
    for node, word in enumerate(draft.types):
        if kind_named(word) != SINK or (node in draft.values and node not in defaulted):
            continue
        if number := payoff_in(draft.labels.get(node, draft.ids[node] * (node in shapes))):
            sink, value = f"the sink {quoted(draft.ids[node])}", draft.values.setdefault(node, number)
            if node not in defaulted:
                draft.assume("payoff", f"{sink} is taken to be worth {number}, the number written on it.")
            elif not agree(value, number):
                draft.assume("default", f"{sink} shows {number}, but is worth {value}, the default of all values.")
