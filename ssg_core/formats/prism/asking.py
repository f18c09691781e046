"""What the user asks of a model: a property, or a target and the players who are MAX."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np

from ...base.errors import Fault, GameError, did_you_mean, listed, quoted
from ...games.game import Game
from ...games.query import Query
from ..question import NeedsChoice, ReadOptions
from . import properties
from .expressions import Definitions, Expression, Parser, without_comments
from .model import Model
from .problems import problem_game
from .properties import Entry, Property
from .reduction import Objective, reduced
from .scope import Scope

__all__ = ["answer"]


def answer(
    question: ReadOptions,
    players: Sequence[str],
    labels: Sequence[str],
    own: Definitions,
    build: Callable[[dict[str, str]], Model],
) -> Game:
    """The game for the question. All that can be settled is settled before `build` is given the model's constants."""
    if flags := [flag for flag in question.questions() if flag != "--target"]:
        raise GameError(f'{flags[0]} is asked of a table. Ask a model a property, such as Rmax=? [ F "goal" ].')
    definitions, target = deepcopy(own), (question.target or "").strip()
    try:
        entries = properties.entries_of(definitions.take_from(without_comments(question.companions.get(".props", ""))))
    except GameError as error:
        raise GameError(*(Fault(fault.cause, f"{fault.place} of the properties") for fault in error.faults)) from None
    labels = [*labels, *definitions.labels]
    given = _constants(question.constants, definitions)
    definitions.bodies |= given
    entry = _chosen(question, entries)
    try:
        asked = entry and properties.parse(entry.text)
    except GameError as error:
        raise _about(entry, error) from None
    needed = dict.fromkeys([*own.undefined, *definitions.needed_by(entry.text if entry else target)])
    asks = [] if entry or target else [_which_property(entries) if entries else _which_target(labels, question)]
    asks += [
        f"the constant {name} has no value. Give it one (--const {name}=…)." for name in needed if name not in given
    ]
    if asks:
        choice = NeedsChoice(*asks)
        choice.labels, choice.players, choice.constants = labels, players, definitions.undefined
        choice.properties = [str(entry) for entry in entries]
        choice.refusals = [properties.refusal(entry.text) for entry in entries]
        raise choice
    try:
        chosen = _coalition(asked, players) if asked else _max_players(question.max_players, players)
    except GameError as error:
        raise _about(entry, error) from None
    model = build({name: given[name] for name in own.undefined})
    scope = Scope(model, definitions)
    try:
        objective = (
            _of_property(asked, entry.text, chosen, scope)
            if asked and entry
            else _of_target(target, labels, chosen, scope)
        )
    except GameError as error:
        raise _about(entry, error) from None
    if question.progress:
        question.progress(f"making the game of {model.states:,} states")
    if asked and (asked.rewards or asked.filter or asked.operator == "X"):
        try:
            return problem_game(asked, objective, scope)
        except GameError as error:
            raise _about(entry, error) from None
    return reduced(model, replace(objective, warnings=[*objective.warnings, *scope.warnings]))


def _about(entry: Entry | None, error: GameError) -> GameError:
    if entry is None:
        return error
    place = f"line {entry.line} of the properties" if entry.line else "the property"
    return type(error)(*(Fault(fault.cause, f"{place}, {entry.text[:120]}") for fault in error.faults))


def _constants(text: str, definitions: Definitions) -> dict[str, str]:
    """The values that `--const` gives, checked against the constants that need one."""
    given: dict[str, str] = {}
    for pair in filter(str.strip, text.split(",")):
        name, _, value = map(str.strip, pair.partition("="))
        if name in definitions.bodies:
            raise GameError(
                f"the constant {quoted(name)} has its value in the file. Remove that to set it from outside."
            )
        if name not in definitions.undefined:
            raise GameError(f"there is no constant {quoted(name)}.{did_you_mean(name, definitions.undefined)}")
        if not re.fullmatch(r"(?i)true|false|-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?(/\d+)?", value):
            raise GameError(
                f"{quoted(pair)} must give one number, true or false, as in {name}=3. A range is not supported."
            )
        if given.setdefault(name, value.lower()) != value.lower():
            raise GameError(f"the constant {name} is given two values. Keep one.")
    return given


def _chosen(question: ReadOptions, entries: Sequence[Entry]) -> Entry | None:
    """The property that the user picked or typed, or the only one of the file."""
    wish = (question.property or "").strip()
    if wish and question.target:
        raise GameError("give either a property or a target (--target), not both.")
    if question.target or not (wish or (len(entries) == 1 and not question.hosted)):
        return None
    if question.max_players is not None:
        raise GameError("a property names its own players, as in <<1>>. Leave out --max-players.")
    named = {str(number): entry for number, entry in enumerate(entries, 1)} | {e.name: e for e in entries if e.name}
    if (name := wish.strip('"') or "1") in named:
        return named[name]
    if "[" not in wish:
        known = f"Use one of {listed(named, 20)}, or" if named else "Give its file (--props), or"
        raise GameError(f"there is no property {quoted(name)}. {known} write one like: Pmax=? [ F s=1 ]")
    first, *others = properties.entries_of(without_comments(wish)) or [Entry("", "", 0)]
    if others:
        raise GameError("give one property at a time, or put several in a file (--props).")
    return first._replace(line=0)


def _which_property(entries: Sequence[Entry]) -> str:
    lines = [f"\n  {number}. {str(entry)[:200]}" for number, entry in enumerate(entries[:100], 1)]
    return f"which property? Choose one by its number or name (--property).{''.join(lines)}"


def _which_target(labels: Sequence[str], question: ReadOptions) -> str:
    offer = f"The labels are {listed(labels, 50)}." if set(labels) - {"deadlock"} else "It has no labels (.lab)."
    if ".props" in question.companions:
        offer += " The file of properties has none."
    return f"which states are the goal? {offer} Give a label or an expression (--target), or a property (--property)."


def _max_players(chosen: str | None, players: Sequence[str]) -> set[int]:
    """By number from 0, by name, "all" or "none"."""
    numbers = {str(i): i for i in range(len(players))} | {name: i for i, name in enumerate(players)}
    words = ("0" if chosen is None else chosen).replace(",", " ").split()
    if len(words) == 1 and words[0].lower() in ("all", "none") and words[0] not in numbers:
        return set(numbers.values()) if words[0].lower() == "all" else set()
    for word in words:
        if word not in numbers:
            hint = did_you_mean(word, players)
            raise GameError(f"there is no player {quoted(word)}.{hint} Use {listed(numbers, 20)}, all or none.")
    return {numbers[word] for word in words}


def _coalition(asked: Property, players: Sequence[str]) -> set[int]:
    """By name, by number from 1, or *."""
    names = {name: i for i, name in enumerate(players) if not name.isdecimal()}
    numbers = names | {str(i + 1): i for i in range(len(players))}
    if asked.coalition is None or "*" in asked.coalition:
        return set(numbers.values())
    for word in asked.coalition:
        if word not in numbers:
            hint = did_you_mean(word, names)
            raise GameError(
                f"there is no player {quoted(word)}.{hint} A property counts from 1: use {listed(numbers, 20)}."
            )
    return {numbers[word] for word in asked.coalition}


def _of_property(asked: Property, text: str, coalition: set[int], scope: Scope) -> Objective:
    model, direction, warnings = scope.model, asked.direction, []
    letter, amount = ("R", "reward") if asked.rewards else ("P", "probability")
    if asked.relation and not direction:
        # A coalition tries to meet the threshold. Without one, it must hold whatever is chosen.
        direction = "max" if (asked.relation[0] == ">") == (asked.coalition is not None) else "min"
    if not direction and model.first_choice[-1] > model.states:
        raise GameError(
            f"the model has choices, so {letter}=? has no single value. Write {letter}max=? or {letter}min=?."
        )
    if asked.coalition is None and len(model.players) > 1:
        way = "maximise" if direction == "max" else "minimise"
        warnings.append(f"the property names no coalition such as <<1>>, so all players {way} the {amount} together.")
    others = set(range(len(model.players))) - coalition
    maxs = coalition if not direction or (direction == "max") != asked.complement else others
    bound = scope.number(asked.bound, "the threshold") if asked.bound else None
    if bound is not None and not asked.rewards and not 0 <= bound <= 1:
        raise GameError(f"the threshold {bound} is no probability. It must lie between 0 and 1.")
    steps = scope.number(asked.steps, "the bound on the steps") - asked.strict if asked.steps else None
    if steps is not None and (steps.q != 1 or steps < 0):
        raise GameError("the bound must allow a whole number of steps, 0 or more.")
    query = Query(text, *_sides(model, maxs), asked.complement, asked.relation, "" if bound is None else str(bound))
    query = replace(query, rewards=bool(asked.rewards))
    goal, stay = scope.holds(asked.goal), scope.holds(asked.stay)
    return Objective(query, maxs, goal, stay, None if steps is None else int(steps), warnings, is_property=True)


def _of_target(target: str, labels: Sequence[str], maxs: set[int], scope: Scope) -> Objective:
    model, name = scope.model, target.strip('"')
    numbers = name.replace(",", " ").split()
    if name not in labels and numbers and all(re.fullmatch(r"[0-9]{1,12}", number) for number in numbers):
        if (last := max(map(int, numbers))) >= model.states:
            raise GameError(f"there is no state {last}: they count from 0 to {model.states - 1}.")
        goal, target = np.isin(np.arange(model.states), [*map(int, numbers)]), f"state {' or '.join(numbers)}"
    elif name in labels or (name.isidentifier() and name not in (*model.variables, *scope.bodies, "true", "false")):
        target = f'"{name}"'
        goal = scope.holds(Expression(target))
    else:
        goal = scope.holds(Parser.whole(target))
    members = ",".join(str(i + 1) if name.isdecimal() else name for i, name in enumerate(model.players) if i in maxs)
    operator = {"game": f"<<{members}>> Pmax", "mdp": "Pmax" if maxs else "Pmin", "chain": "P"}[model.kind]
    query = Query(f"{operator}=? [ F {target} ]", *_sides(model, maxs))
    return Objective(query, maxs, goal, np.ones(model.states, np.bool_))


def _sides(model: Model, maxs: set[int]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The names of the players who are MAX, and of the others. An ordinal is clear whether one counts from 0 or 1."""
    names = [f"the {_ordinal(i + 1)} player" if name.isdecimal() else name for i, name in enumerate(model.players)]
    names = {"game": names, "mdp": ["the only player"], "chain": []}[model.kind]
    return tuple(n for i, n in enumerate(names) if i in maxs), tuple(n for i, n in enumerate(names) if i not in maxs)


def _ordinal(number: int) -> str:
    return f"{number}{'th' if number // 10 % 10 == 1 else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"
