"""From a draft to a game: every rule that a game must meet, whatever format it came in."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from flint import fmpq

from ..base import rationals
from ..base.errors import GameError, did_you_mean, listed, quoted
from ..base.rationals import ONE, ZERO, Written
from .arena import KINDS, MAX, MIN, RANDOM, SINK, Arena, Array, is_player
from .draft import BLANK, Draft, kind_named, plain_id
from .game import Game

__all__ = ["scaled", "validate"]

_UNKNOWN = -1
_DOUBLES_SLACK = fmpq(1, 2**51)
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


def validate(draft: Draft) -> Game:
    """The game, or a `GameError` that lists every fault."""
    return _Check(draft).game()


class _Check:
    """One validation of a draft."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.numbers: dict[str, int] = {}
        self.table: list[fmpq] = []
        self.number(ZERO)
        self.texts = list(draft.texts)
        self.parsed: dict[str, Written | str] = {}
        self.tail = np.array(draft.tails, np.int32)

    def game(self) -> Game:
        draft = self.draft
        if not draft.ids and not draft.faults:
            draft.fault("the game has no nodes.")
        self.check_text()
        kind, head = self.kinds(), self.heads()
        self.check_degrees(kind)
        payoff, weight = self.payoffs(kind), self.weights(kind)
        start = self.start()
        if draft.faults:
            raise GameError(*sorted(draft.faults, key=lambda f: (len(f.place), f.place)))
        kept = is_player(kind[self.tail]) | (weight != 0)
        actions: dict[tuple[int, int], str] = {}
        for arc, action in draft.actions.items():
            if is_player(kind[draft.tails[arc]]):
                actions.setdefault((draft.tails[arc], int(head[arc])), action)
        arena = Arena.from_arcs(kind, self.tail[kept], head[kept], weight[kept], payoff, self.table)
        self.check_ends(arena)
        about = draft.name, draft.description, start
        said = draft.all_warnings(), tuple(draft.notes), draft.query
        return Game(tuple(draft.ids), arena, *about, draft.labels, draft.positions, actions, *said, run=draft.run)

    def check_ends(self, arena: Arena) -> None:
        """People draw an end as a loop, but endless play pays 0."""
        single = np.flatnonzero(arena.degree == 1)
        loops, has_sink = single[arena.head[arena.first[single]] == single].tolist(), (arena.kind == SINK).any()
        names = ", ".join([*map(self.draft.called, loops[:3]), *(["…"] if loops[3:] else [])])
        advice = f"A loop is no end, and pays 0. If play ends at {names}, give it the type sink and a value."
        if not has_sink:
            advice = advice if loops else "Give each node where play ends the type sink and a value."
            self.draft.warnings.append(f"the game has no sink, so no play ends and every node is worth 0. {advice}")
        elif loops and arena.sink_range == (0, 0):
            self.draft.warnings.append(f"every sink, and so every node, is worth 0. {advice}")
        elif loops:
            self.draft.notes.append(advice)

    def check_text(self) -> None:
        draft = self.draft
        texts = [draft.name, draft.description, *draft.ids, *draft.labels.values(), *draft.actions.values()]
        if _LONE_SURROGATE.search("".join(texts)):
            broken = next(filter(_LONE_SURROGATE.search, texts))
            draft.fault(f"{quoted(broken)} holds half of a Unicode character. Type it again.")

    def kinds(self) -> Array:
        draft = self.draft
        named = {word: kind_named(word) for word in set(draft.types)}
        kind = np.array([_UNKNOWN if named[word] is None else named[word] for word in draft.types], np.int8)
        for node in np.flatnonzero(kind == _UNKNOWN).tolist():
            word, name = draft.types[node], draft.called(node)
            cause = f"{name} has the unknown type {quoted(word)}." if word else f"{name} has no type."
            draft.node_fault(node, cause + (did_you_mean(word, KINDS) or " Use max, min, random or sink."))
        return kind

    @cached_property
    def lookalikes(self) -> dict[str, int]:
        """Nodes by their plain id, where that leaves no doubt."""
        found: dict[str, int] = {}
        for name, node in self.draft.index.items():
            found[plain_id(name)] = _UNKNOWN if plain_id(name) in found else node
        return found

    def suggestion(self, name: str) -> str:
        return did_you_mean(name, self.draft.ids) if len(self.draft.faults) < 20 else ""

    def heads(self) -> Array:
        draft = self.draft
        head = np.fromiter((draft.index.get(name, _UNKNOWN) for name in draft.heads), np.int32)
        for arc in map(int, np.flatnonzero(head == _UNKNOWN)):
            name = draft.heads[arc]
            head[arc] = self.lookalikes.get(plain_id(name), _UNKNOWN)
            if head[arc] == _UNKNOWN:
                cause = f"{draft.called(draft.tails[arc])} has an arc to {quoted(name)}, which is no node."
                draft.arc_fault(arc, cause + self.suggestion(name), "unknown-target")
        return head

    def start(self) -> str | None:
        name = self.draft.start
        if name is None or name in self.draft.index:
            return name
        if (node := self.lookalikes.get(plain_id(name), _UNKNOWN)) != _UNKNOWN:
            return self.draft.ids[node]
        self.draft.fault(f"the start {quoted(name)} is no node.{self.suggestion(name)}")
        return None

    def check_degrees(self, kind: Array) -> None:
        draft = self.draft
        stuck = (np.bincount(self.tail, minlength=len(kind)) == 0) & (kind != SINK) & (kind != _UNKNOWN)
        for node in np.flatnonzero(stuck).tolist():
            cause = f"{draft.called(node)} has no arc. Give it one, or make it a sink."
            draft.node_fault(node, cause, "no-arc")
        for arc in np.flatnonzero(kind[self.tail] == SINK).tolist():
            name = draft.ids[draft.tails[arc]]
            if draft.heads[arc] != name:  # The paper gives every sink a loop.
                cause = (
                    f"the sink {draft.called(draft.tails[arc])} has an arc to {quoted(draft.heads[arc])}. Remove it."
                )
                draft.arc_fault(arc, cause, "sink-arc")

    def number(self, value: fmpq) -> int:
        index = self.numbers.setdefault(str(value), len(self.table))
        if index == len(self.table):
            self.table.append(value)
        return index

    def parse(self, text: str) -> Written | str:
        """The number, or why it is none."""
        if text not in self.parsed:
            try:
                self.parsed[text] = rationals.parse(text, decimal_comma=self.draft.decimal_comma)
            except GameError as error:
                self.parsed[text] = str(error)
        return self.parsed[text]

    def payoffs(self, kind: Array) -> Array:
        draft, payoff = self.draft, np.zeros(len(kind), np.int32)
        for node in np.flatnonzero(kind == SINK).tolist():
            if node not in draft.values:
                draft.node_fault(node, f"the sink {draft.called(node)} has no value.", "no-value")
            elif isinstance(written := self.parse(draft.values[node]), str):
                draft.node_fault(node, f"the value of {draft.called(node)}: {written}")
            else:
                payoff[node] = self.number(written.value)
        for node in draft.values:
            if kind[node] not in (SINK, _UNKNOWN):
                cause = f"{draft.called(node)} has a value, but only a sink has one. Remove it."
                draft.node_fault(node, cause)
        return payoff

    def random_rows(self, kind: Array) -> Iterator[tuple[int, list[int]]]:
        arcs = np.flatnonzero(kind[self.tail] == RANDOM)
        arcs = arcs[np.argsort(self.tail[arcs], kind="stable")]
        nodes, starts = np.unique(self.tail[arcs], return_index=True)
        bounds = [*starts.tolist(), len(arcs)]
        for i, node in enumerate(nodes.tolist()):
            yield node, arcs[bounds[i] : bounds[i + 1]].tolist()

    def weights(self, kind: Array) -> Array:
        """For each arc, its probability's place in the table of numbers."""
        draft = self.draft
        by_player = np.isin(kind[self.tail], (MAX, MIN))  # A node of unknown type has its own fault.
        for arc in np.flatnonzero(by_player & (np.array(draft.weights) != BLANK)).tolist():
            written = self.parse(self.texts[draft.weights[arc]])
            if isinstance(written, str) or written.value != 1:
                shown = quoted(self.texts[draft.weights[arc]])
                cause = f"an arc of {draft.called(draft.tails[arc])} has a probability, {shown}, but a player chooses "
                advice = "Remove it, make the node random, or let each action lead to a random node."
                draft.arc_fault(arc, f"{cause}there. {advice}")
        weight = array("i", bytes(4 * len(self.tail)))
        known: dict[tuple[int, ...], tuple[list[int], bool]] = {}
        rescaled, uniform = [], []
        for node, arcs in self.random_rows(kind):
            row = tuple([draft.weights[arc] for arc in arcs])
            if not any(row) and self.may_be_uniform(node, arcs):
                uniform.append(node)
            if found := known.get(row) or self.distribution(node, arcs):
                known[row] = found
                for arc, number in zip(arcs, found[0], strict=True):
                    weight[arc] = number
                if found[1]:
                    rescaled.append(node)
        if uniform:
            names = f"{len(uniform):,} random nodes" if len(uniform) > 3 else ", ".join(map(draft.called, uniform))
            draft.notes.append(f"With no probabilities given, the arcs of {names} are equally likely.")
        if rescaled:
            others = f" and of {len(rescaled) - 1:,} more" if len(rescaled) > 1 else ""
            name = draft.called(rescaled[0])
            draft.warnings.append(f"the rounded probabilities of {name}{others} were rescaled to sum to 1.")
        return np.array(weight, np.int32)

    def may_be_uniform(self, node: int, arcs: list[int]) -> bool:
        """Whether a node without probabilities is uniform and nothing else was said. A stray number is a fault."""
        draft, remarks = self.draft, self.draft.remarks.get(node, [])
        if len(arcs) > 1 and remarks and not self.stray_numbers(node):
            said = f"{draft.called(node)} has {listed(dict.fromkeys(r.text for r in remarks))} but no probabilities"
            draft.assume("words", f"{said}, so it is read as uniform: its arcs are equally likely.")
        if len(arcs) > 2 and 1 < len({draft.heads[arc] for arc in arcs}) < len(arcs):
            draft.assume("double arc", f"{draft.called(node)} has an arc twice, which doubles its probability.")
        return len(arcs) > 1 and not remarks

    def stray_numbers(self, node: int) -> bool:
        numbers = [remark for remark in self.draft.remarks.get(node, []) if remark.is_number]
        for text, where, place, *_ in numbers:
            cause = f"{self.draft.called(node)} has {quoted(text)} {where}, which cannot be read as a probability."
            advice = 'Give each arc a "probability" such as 1/3, 0.25 or 25%, or remove the number.'
            self.draft.fault(f"{cause} {advice}", place, self.draft.ids[node])
        return bool(numbers)

    def distribution(self, node: int, arcs: list[int]) -> tuple[list[int], bool] | None:
        """The probabilities of a random node and whether they were rescaled, or None after a fault."""
        draft, name = self.draft, self.draft.called(node)
        texts = [self.texts[draft.weights[arc]] for arc in arcs]
        if not any(texts):
            return [self.number(fmpq(1, len(arcs)))] * len(arcs), False
        if not all(texts) and self.stray_numbers(node):
            return None
        row = []
        for arc, text in zip(arcs, texts, strict=True):
            written = self.parse(text) if text else "it is missing."
            if not isinstance(written, str) and written.value < 0:
                written = f"{quoted(text)} is negative."
            if isinstance(written, str):
                cause = f"the probability from {name} to {quoted(draft.heads[arc])}: {written}"
                draft.arc_fault(arc, cause, "" if text else "sum")
            else:
                row.append(written)
        if len(row) < len(arcs):
            return None
        try:
            probabilities, is_rescaled = scaled(row, f"the probabilities of {name}")
        except GameError as error:
            draft.arc_fault(arcs[0], str(error), "sum")
            return None
        return [*map(self.number, probabilities)], is_rescaled


def scaled(row: Sequence[Written], what: str) -> tuple[list[fmpq], bool]:
    """Probabilities that sum to 1, and whether they had to be rescaled. Only rounding may keep them from it."""
    total = sum((written.value for written in row), ZERO)
    has_decimal = any(written.slack for written in row)
    # Next to 1e-30, a 1 is what a double makes of 1 − 1e-30.
    slack = max(sum((written.slack for written in row), ZERO), _DOUBLES_SLACK if has_decimal else ZERO)
    if abs(total - ONE) > min(fmpq(1, 100), slack):
        hint = "Is an arc missing?" if total < 1 else "Is one too large?"
        hint = "Add a % sign to each." if total == 100 else hint
        shown = str(total) if len(str(total)) < 70 else f"about {rationals.decimal(total, 12)[0]}"
        raise GameError(f"{what} sum to {shown}, not 1. {hint}")
    if total != 1:
        simple = [rationals.meant_by_float(written.value) for written in row]
        if sum(simple, ZERO) == 1:
            return simple, True
    return [written.value / total for written in row], total != 1
