"""Explicit files: transitions (.tra), labels (.lab) and variables (.sta) of PRISM or Storm, or all in a .pexp."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from ...base import limits, rationals
from ...base.errors import Declined, Fault, GameError, quoted
from ...games.arena import Array
from ...games.game import Game
from ...games.validation import scaled
from ..question import ReadOptions
from ..text import lines_of
from .asking import answer
from .distributions import Verdict, checked
from .expressions import Definitions
from .model import Model, not_a_game

__all__ = ["looks_like", "read"]

_COUNTS = re.compile(r"(\d{1,12})(?::(\d{1,6}))?((?:\s+\d{1,12}){1,3})", re.ASCII)
_STORM_KIND = re.compile(r"(?i)dtmc|mdp|ctmc|ma")
_KIND = re.compile(r"#\s*Transitions \((\w+)\)")
_SECTION = re.compile(
    r'\n(?:(?P<sta>\()|(?P<lab>\d+=")|# (?:Reward structure|State rewards|Transition rewards|Observ))'
)
_Row = tuple[int, str, str, int]
"""A transition's target, probability, action and line."""
_Choices = dict[int, dict[str, list[_Row]]]
_Lines = Iterator[tuple[int, str]]


def looks_like(head: str) -> bool:
    lines = _lines(head)
    first, second = (next(lines, (0, ""))[1] for _ in range(2))
    if re.match(r"0|1\s+0|1\s+2\s+3", first):  # No counts, but the first row of a matrix.
        return False
    return bool(_COUNTS.fullmatch(first) or (_STORM_KIND.fullmatch(first) and re.match(r"\d+\s+\d", second)))


def read(text: str, question: ReadOptions) -> Game:
    if "explicit" not in question.built:
        question.built["explicit"] = _model(*_sections(text, question.companions))
    model: Model = question.built["explicit"]
    return answer(question, model.players, list(model.labels), Definitions(), lambda _: model)


def _lines(text: str) -> _Lines:
    for place, line in enumerate(lines_of(text), 1):
        if line := line.partition("#")[0].strip():
            yield place, line


def _sections(text: str, companions: Mapping[str, str]) -> tuple[str, str, str]:
    """The transitions, labels and variables. Those inside a combined file keep their line numbers."""
    marks = list(_SECTION.finditer(text))
    ends = [*(mark.start() for mark in marks), len(text)]
    inside = {
        f".{mark.lastgroup}": "\n" * text.count("\n", 0, mark.start()) + text[mark.start() : end]
        for mark, end in zip(marks, ends[1:], strict=True)
    }
    files = {**companions, **inside}
    return text[: ends[0]], files.get(".lab", ""), files.get(".sta", "")


def _model(text: str, lab: str, sta: str) -> Model:
    if declared := _KIND.search(text[:200]):
        not_a_game(declared[1])
    lines = _lines(text)
    place, header = next(lines, (1, ""))
    if _STORM_KIND.fullmatch(header):  # Storm names the kind, and counts nothing.
        not_a_game(header)
        players, has_choices = 0, header.lower() == "mdp"
        limits.check_counts(arcs=text.count("\n") - place - 1)
        owners, choices = _transitions(lines, limits.NODES, 0, has_choices)
        targets = (row[0] for state in choices.values() for rows in state.values() for row in rows)
        states = max(max(choices, default=0), max(targets, default=0)) + 1
    elif counts := _COUNTS.fullmatch(header):
        states, players, rest = int(counts[1]), int(counts[2] or 0), [int(number) for number in counts[3].split()]
        if len(rest) == 3:
            not_a_game("pomdp")
        limits.check_counts(states, rest[-1])
        has_choices = len(rest) == 2
        owners, choices = _transitions(lines, states, players, has_choices)
        if (found := sum(len(rows) for state in choices.values() for rows in state.values())) != rest[-1]:
            cause = f"it announces {rest[-1]:,} transitions, but the file has {found:,}. Is it cut short?"
            raise GameError(Fault(cause, f"line {place}"))
    else:
        raise GameError(
            Fault('a .tra file begins with its counts, such as "5:2 9 11", or with "mdp".', f"line {place}")
        )
    if not states:
        raise GameError("the model has no states.")
    if not has_choices:
        _refuse_rates(choices)
    labels = _storm_labels(lab, states) if re.match(r"\s*#DECLARATION", lab) else _labels(lab, states)
    labels.setdefault("deadlock", [state for state in range(states) if state not in choices])
    kind = "chain" if not has_choices else "game" if players else "mdp"
    return _in_arrays(kind, players or 1, states, owners, choices, labels, _variables(sta, states))


def _in_arrays(
    kind: str,
    players: int,
    states: int,
    owners: Mapping[int, int],
    choices: _Choices,
    labels: Mapping[str, list[int]],
    variables: Mapping[str, Array],
) -> Model:
    """A state without lines gets a loop."""
    first_choice, first_entry = array("i", [0]), array("i", [0])
    target, weight, action, choice_name, places = (array("i") for _ in range(5))
    texts, actions, names = dict[str, int](), {"": 0}, dict[str, int]()
    for state in range(states):
        for name, rows in (choices.get(state) or {"0": [(state, "1", "", 0)]}).items():
            for to, probability, _, _ in rows:
                target.append(to)
                weight.append(texts.setdefault(probability, len(texts)))
            first_entry.append(len(target))
            action.append(actions.setdefault(rows[0][2], len(actions)))
            choice_name.append(names.setdefault(name, len(names)))
            places.append(rows[0][3])
        first_choice.append(len(action))
    owner = np.zeros(states, np.int32)
    owner[list(owners)] = list(owners.values())
    model = Model(
        kind,
        [*map(str, range(players))],
        owner,
        first_choice=np.array(first_choice),
        first_entry=np.array(first_entry),
        target=np.array(target),
        weight=np.array(weight),
        numbers=(),
        action=np.array(action),
        actions=list(actions),
        choice_name=np.array(choice_name),
        choice_names=list(names),
        deadlocks=np.setdiff1d(np.arange(states), list(choices)),
        labels={name: np.array(members, np.int64) for name, members in labels.items()},
        variables=variables,
        is_explicit=True,
    )

    def describe(found: Array, verdict: Verdict) -> Fault:
        where = model.where(int(np.searchsorted(model.first_choice, found[0], "right")) - 1)
        if verdict.fault:
            return Fault(f"in {where}, {verdict.fault}", f"line {places[found[0]]}")
        others = f" and of {len(found) - 1:,} more choices" if len(found) > 1 else ""
        return Fault(f"the rounded probabilities of {where}{others} were rescaled to sum to 1.")

    return checked(model, partial(_judge, list(texts)), describe)


def _judge(texts: Sequence[str], weights: tuple[int, ...]) -> Verdict:
    try:
        row = [rationals.parse(texts[weight]) for weight in weights]
        if min(written.value for written in row) < 0:
            raise GameError("a probability is negative.")
        return Verdict(*scaled(row, "the probabilities"))
    except GameError as error:
        return Verdict([rationals.ZERO] * len(weights), fault=str(error))


def _transitions(lines: _Lines, states: int, players: int, has_choices: bool) -> tuple[dict[int, int], _Choices]:
    """Each state's player, and its choices with their rows."""
    owners: dict[int, int] = {}
    choices: _Choices = {}
    shape = f"{'state:player' if players else 'state'}{' choice' if has_choices else ''} target probability"
    for place, line in lines:
        fields = line.split()
        if len(fields) > 1 and ":" in fields[1]:
            raise GameError(
                "this is PRISM's export in rows. Export it again without -exportrows: "
                "prism model.prism -exportmodel model.tra,lab,sta"
            )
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
            limits.check_counts(nodes=max(state, target) + 1)
            cause = f"{quoted(line)} names a state or player that the first line does not count."
            raise GameError(Fault(cause, f"line {place}"))
        if owners.setdefault(state, owner) != owner:
            raise GameError(Fault(f"state {state} has two players.", f"line {place}"))
        row = target, probability, fields[3] if len(fields) > 3 else "", place
        choices.setdefault(state, {}).setdefault(choice, []).append(row)
    return owners, choices


def _refuse_rates(choices: _Choices) -> None:
    for texts, state in {tuple(row[1] for row in rows["0"]): state for state, rows in choices.items()}.items():
        try:
            total = rationals.to_float(sum((rationals.parse(text).value for text in texts), rationals.ZERO))
        except GameError:
            continue  # `_judge` names its line.
        if total > 1.01:
            raise Declined(
                f"the numbers of state {state} sum to {total:g}, so they are rates (continuous time) and not "
                "probabilities. That is not a simple stochastic game."
            )


def _labels(text: str, states: int) -> dict[str, list[int]]:
    lines = _lines(text)
    names = dict(re.findall(r'(\d+)\s*=\s*"([^"]*)"', next(lines, (0, ""))[1]))
    return _members(((place, line.replace(":", " ", 1)) for place, line in lines), names, states)


def _storm_labels(text: str, states: int) -> dict[str, list[int]]:
    declared, _, rest = text.partition("#END")
    names = {name: name for name in declared.split()[1:]}
    return _members(_lines("\n" * declared.count("\n") + rest), names, states)


def _members(lines: _Lines, names: Mapping[str, str], states: int) -> dict[str, list[int]]:
    labels: dict[str, list[int]] = {name: [] for name in names.values()}
    for place, line in lines:
        state, *keys = line.split() or [""]
        if not re.fullmatch(r"[0-9]{1,12}", state) or int(state) >= states or set(keys) - set(names):
            cause = f"{quoted(line)} is not a state of the model followed by labels that the first lines declare."
            raise GameError(Fault(cause, f"line {place} of the labels (.lab)"))
        for key in keys:
            labels[names[key]].append(int(state))
    return labels


def _variables(text: str, states: int) -> dict[str, Array]:
    """The columns of a .sta file."""
    lines = _lines(text)
    if not (header := next(lines, (0, ""))[1]):
        return {}
    names = [name.strip() for name in header.strip("()").split(",")]
    rows: dict[int, list[str]] = {}
    for place, line in lines:
        state, _, values = line.partition(":")
        row = values.strip(" ()").split(",")
        if not re.fullmatch(r"[0-9]{1,12}", state) or int(state) >= states or len(row) != len(names):
            cause = f"{quoted(line)} is not a state of the model with a value for each of {quoted(header)}."
            raise GameError(Fault(cause, f"line {place} of the variables (.sta)"))
        rows[int(state)] = row
    if len(rows) != states:
        raise GameError(f"the .sta file has {len(rows):,} states, and the model {states:,}. Export both together.")
    values_of = {text: _value(text.strip()) for text in {text for row in rows.values() for text in row}}
    return {name: _column([values_of[rows[state][i]] for state in range(states)]) for i, name in enumerate(names)}


def _column(values: list[int | bool | str]) -> Array:
    return np.array(values, None if {*map(type, values)} in ({int}, {bool}) else object)


def _value(text: str) -> int | bool | str:
    if text in ("true", "false"):
        return text == "true"
    return int(text) if re.fullmatch(r"-?[0-9]{1,18}", text) else text
