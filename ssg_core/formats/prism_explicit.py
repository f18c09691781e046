"""PRISM-games' explicit files: transitions (.tra), labels (.lab) and state variables (.sta)."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ..base import limits, rationals
from ..base.errors import Declined, Fault, GameError, did_you_mean, listed, quoted
from ..games.draft import Draft
from .text import lines_of

__all__ = ["NeedsChoice", "Reachability", "looks_like", "not_a_game", "read"]

_COUNTS = re.compile(r"(\d{1,12})(?::(\d{1,6}))?((?:\s+\d{1,12}){1,3})", re.ASCII)
_KIND = re.compile(r"#\s*Transitions \((\w+)\)")
_NOT_GAMES = {
    "has intervals for probabilities": ("imdp", "idtmc", "ipomdp"),
    "has rates (continuous time)": ("ctmc", "ctmdp", "ma", "stochastic"),
    "is a concurrent game": ("csg",),
    "has partial observation": ("pomdp", "posmg", "popta"),
    "has clocks": ("pta", "tptg"),
}


@dataclass(frozen=True)
class Reachability:
    """The question put to a model: can the `max_players` reach `target`? `companions` go by extension."""

    target: str | None = None
    max_players: str = "0"
    constants: str = ""
    companions: Mapping[str, str] = field(default_factory=dict)


class NeedsChoice(GameError):
    """A model is a game only once the user has chosen among these."""

    labels: Sequence[str] = ()
    players: Sequence[str] = ()
    constants: Sequence[str] = ()

    def offering(self, labels: Sequence[str], players: Sequence[str], constants: Sequence[str] = ()) -> NeedsChoice:
        self.labels, self.players, self.constants = labels, players, constants
        return self


def not_a_game(kind: str) -> None:
    """Refuse a kind of model that is not a simple stochastic game."""
    for what, kinds in _NOT_GAMES.items():
        if kind.lower() in kinds:
            raise Declined(f"this model {what}, so it is not a simple stochastic game.")


def looks_like(head: str) -> bool:
    return bool(_COUNTS.fullmatch(next(_lines(head), (0, ""))[1]))


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for place, line in enumerate(lines_of(text), 1):
        if line := line.partition("#")[0].strip():
            yield place, line


def read(text: str, question: Reachability, names: Sequence[str] = ()) -> Draft:
    """State n becomes the node "n", and its choice c with several targets the random node "rn_c"."""
    if kind := _KIND.search(text[:200]):
        not_a_game(kind[1])
    lines = _lines(text)
    place, header = next(lines, (1, ""))
    if not (counts := _COUNTS.fullmatch(header)):
        raise GameError(Fault('a .tra file begins with its counts, such as "5:2 9 11".', f"line {place}"))
    states, rest = int(counts[1]), [int(number) for number in counts[3].split()]
    if len(rest) == 3:
        not_a_game("pomdp")
    limits.check_counts(states, rest[-1])
    owners, choices = _transitions(lines, states, int(counts[2] or 0), has_choices=len(rest) == 2)
    if (found := sum(len(rows) for state in choices.values() for rows in state.values())) != rest[-1]:
        cause = f"it announces {rest[-1]:,} transitions, but the file has {found:,}. Is it cut short?"
        raise GameError(Fault(cause, f"line {place}"))
    if len(rest) == 1:
        _refuse_rates(choices)

    players = list(names) or [str(player) for player in range(int(counts[2] or 1))]
    labels = _labels(question.companions.get(".lab", ""), states)
    labels.setdefault("deadlock", [state for state in range(states) if state not in choices])
    goal = _goal(question.target, labels, players, states)
    maxs = max_players(question.max_players, players)
    draft = Draft()
    for state in range(states):
        if state in goal:
            draft.add_node(str(state), "sink", value="1")
        elif len(rest) == 1 and state in choices:
            draft.add_node(str(state), "random")
        else:
            draft.add_node(str(state), "max" if owners.get(state, 0) in maxs else "min")
    for state in range(states):
        if state not in goal:
            _add_choices(draft, state, choices.get(state, {"0": [(str(state), "1", "", 0)]}))
    if initial := labels.get("init"):
        draft.start = str(initial[0])
    draft.labels = _variables(question.companions.get(".sta", ""), states)
    return draft


_Row = tuple[str, str, str, int]
"""A transition's target, probability, action and line."""


def _transitions(
    lines: Iterator[tuple[int, str]], states: int, players: int, has_choices: bool
) -> tuple[dict[int, int], dict[int, dict[str, list[_Row]]]]:
    owners: dict[int, int] = {}
    choices: dict[int, dict[str, list[_Row]]] = {}
    shape = f"state{':player' * bool(players)}{' choice' * has_choices} target probability"
    for place, line in lines:
        fields = line.split()
        name, _, player = fields[0].partition(":")
        if players and not player:
            not_a_game("csg")
        try:
            state, owner = int(name), int(player or 0)
            choice = fields.pop(1) if has_choices else "0"
            target, probability = int(fields[1]), fields[2]
        except (ValueError, IndexError):
            raise GameError(Fault(f'{quoted(line)} is not of the form "{shape}".', f"line {place}")) from None
        if probability[0] == "[":
            not_a_game("imdp")
        if not (0 <= state < states and 0 <= target < states and 0 <= owner < (players or 1)):
            cause = f"{quoted(line)} names a state or player that the first line does not count."
            raise GameError(Fault(cause, f"line {place}"))
        if owners.setdefault(state, owner) != owner:
            raise GameError(Fault(f"state {state} has two players.", f"line {place}"))
        row = str(target), probability, fields[3] if len(fields) > 3 else "", place
        choices.setdefault(state, {}).setdefault(choice, []).append(row)
    return owners, choices


def _refuse_rates(choices: dict[int, dict[str, list[_Row]]]) -> None:
    for texts, state in {tuple(row[1] for row in rows["0"]): state for state, rows in choices.items()}.items():
        try:
            total = rationals.to_float(sum((rationals.parse(text).value for text in texts), rationals.ZERO))
        except GameError:
            continue  # Validation names its line.
        if total > 1.01:
            raise Declined(
                f"the numbers of state {state} sum to {total:g}, so they are rates (continuous time) and not "
                "probabilities. That is not a simple stochastic game."
            )


def _add_choices(draft: Draft, state: int, choices: dict[str, list[_Row]]) -> None:
    for choice, rows in choices.items():
        target, probability, action, place = rows[0]
        tail = state
        if draft.types[state] != "random":
            if len(rows) == 1 and probability in ("1", "1.0"):
                draft.add_arc(state, target, "", place, action)
                continue
            tail = draft.add_node(f"r{state}_{choice}", "random", place)
            draft.add_arc(state, draft.ids[tail], "", place, action)
        for target, probability, _, place in rows:
            draft.add_arc(tail, target, probability, place)


def _labels(text: str, states: int) -> dict[str, list[int]]:
    lines = _lines(text)
    names = dict(re.findall(r'(\d+)\s*=\s*"([^"]*)"', next(lines, (0, ""))[1]))
    labels: dict[str, list[int]] = {name: [] for name in names.values()}
    for place, line in lines:
        state, _, numbers = line.partition(":")
        if not re.fullmatch(r"[0-9]{1,12}\s*", state) or int(state) >= states or set(numbers.split()) - set(names):
            cause = f"{quoted(line)} is not a state followed by numbers of the labels on the first line."
            raise GameError(Fault(cause, f"line {place} of the .lab file"))
        for number in numbers.split():
            labels[names[number]].append(int(state))
    return labels


def _goal(target: str | None, labels: dict[str, list[int]], players: list[str], states: int) -> set[int]:
    name = (target or "").strip().strip('"')
    if name in labels:
        return set(labels[name])
    numbers = name.replace(",", " ").split()
    if numbers and all(re.fullmatch(r"[0-9]{1,12}", number) and int(number) < states for number in numbers):
        return set(map(int, numbers))
    problem = f"there is no label {quoted(name)}.{did_you_mean(name, labels)}" if name else "which states are the goal?"
    offer = f"The labels are {listed(labels, 50)}." if len(labels) > 1 else "No .lab file came with it."
    advice = "Choose a label, or give state numbers, as the target (--target)."
    raise NeedsChoice(f"{problem} {offer} {advice}").offering(list(labels), players)


def max_players(chosen: str, players: Sequence[str]) -> set[int]:
    """The players that `chosen` names: by number from 0, by name, "all" or "none"."""
    numbers = {str(i): i for i in range(len(players))} | {name: i for i, name in enumerate(players)}
    words = chosen.replace(",", " ").split()
    if chosen.strip().lower() in ("all", "none") and words[0] not in numbers:
        return set(numbers.values()) if words[0].lower() == "all" else set()
    for word in words:
        if word not in numbers:
            hint = did_you_mean(word, players)
            raise GameError(f"there is no player {quoted(word)}.{hint} Use {listed(numbers, 20)}, all or none.")
    return {numbers[word] for word in words}


def _variables(text: str, states: int) -> dict[int, str]:
    lines = _lines(text)
    names = next(lines, (0, ""))[1].strip("()").split(",")
    labels = {}
    for _, line in lines:
        state, _, values = line.partition(":")
        if state.isdecimal() and len(state) < 12 and int(state) < states:
            labels[int(state)] = ", ".join(map("=".join, zip(names, values.strip("()").split(","), strict=False)))
    return labels
