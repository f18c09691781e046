"""Models in the PRISM language. They are parsed here, Storm finds their states, and what it built is checked here."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from flint import fmpq

from ...base import rationals
from ...base.errors import Fault, GameError, listed
from ...base.rationals import ZERO
from ...games.arena import Array
from ...games.game import Game
from ..question import ReadOptions
from . import program, storm
from .asking import answer
from .distributions import Verdict, checked, uniformly_mixed
from .expressions import Definitions, blanked, without_comments
from .model import Model, not_a_game, spans
from .players import BLOCK, Origin, Players
from .scope import ROUNDED, Scope
from .source import Source

__all__ = ["looks_like", "read"]

_KINDS = "smg|stpg|mdp|nondeterministic|dtmc|probabilistic|ctmc|ctmdp|ma|stochastic|csg|pomdp|posmg|pta|popta|tptg"
_BLOCK = re.compile(r"(?s)\bglobal\b[^;]*;|\b(module|rewards|init|system|observables)\b.*?\bend\1\b")
_PRISMS_TOLERANCE = fmpq(1, 10**5)


def looks_like(head: str) -> bool:
    return bool(re.search(rf"(?m)^\s*({_KINDS})\s*(//.*)?$|(^|[;\]])\s*endmodule\b", head))


def read(text: str, question: ReadOptions) -> Game:
    code, own = without_comments(text), Definitions()
    blocks = list(BLOCK.finditer(code))
    code = own.take_from(BLOCK.sub(blanked, code))
    declared = re.search(rf"\b(?:{_KINDS})\b", _BLOCK.sub(blanked, code))
    not_a_game(declared[0] if declared else "")
    if re.search(r"(->|\+)\s*\[[^\]\n]*,[^\]\n]*\]\s*:", code):
        not_a_game("imdp")
    storm.require()
    kind = "chain" if declared and declared[0] in ("dtmc", "probabilistic") else "game" if blocks else "mdp"
    if declared:
        code = code[: declared.start()] + blanked(declared) + code[declared.end() :]
    blocks = blocks if kind == "game" else []

    def build(constants: dict[str, str]) -> Model:
        key = tuple(constants.items())
        if key not in question.built:
            try:
                definitions = replace(own, bodies=own.bodies | constants)
                question.built[key] = _model(
                    Source(program.parse(code, text, own), definitions), kind, blocks, question
                )
            except GameError as error:
                question.built[key] = type(error), error.faults  # The next property must not wait for the same failure.
        if isinstance(model := question.built[key], tuple):
            raise model[0](*model[1])
        return model

    players = [block[1] for block in blocks] or ["0"]
    game = answer(question, players, ["init", "deadlock"] if question.target else [], own, build)
    if not declared:
        note = f"The model names no type, so it is read as {'a game' if blocks else 'an MDP'}."
        return replace(game, notes=(*game.notes, note))
    if declared[0] == "smg" and not blocks:
        warning = "the game declares no players, so one player makes every choice."
        return replace(game, warnings=(*game.warnings, warning))
    return game


def _model(source: Source, kind: str, blocks: Sequence[re.Match[str]], question: ReadOptions) -> Model:
    """Have Storm build the source, and check its updates, players and sums."""
    actions = {action: number for number, action in enumerate(source.actions)}
    players = Players(blocks, [*(module.name for module in source.program.modules), *map("[{}]".format, actions)])
    is_exact = not source.translator.needs_doubles
    built = storm.build(source.text, is_exact and not source.denominator, source.denominator, question)
    rules = [[source.rules[number] for number in commands] for commands in built.origins]
    origins = [Origin(run[0].action if run else "", [rule.module for rule in run]) for run in rules]
    states = np.arange(len(built.first_choice) - 1)
    choices, state = spans(built.first_choice, states)
    choice_name = choices - built.first_choice[state]
    variables = {name: built.variables[code.text] for name, code in sorted(source.variables.items())}
    model = Model(
        kind,
        players.names or ["0"],
        np.zeros(len(states), np.int8),
        *built[:5],
        action=np.array([actions[origin.action] for origin in origins], np.int32)[built.origin],
        actions=list(actions),
        choice_name=choice_name,
        choice_names=[*map(str, range(choice_name.max() + 1))],
        deadlocks=built.labels["deadlock"],
        labels={name: built.labels[name] for name in ("init", "deadlock")},
        variables={
            name: v.astype(np.bool_) if source.terms.variables[name] == "bool" else v for name, v in variables.items()
        },
        rewards=source.program.rewards,
        warnings=players.warnings,
    )

    wrong = np.array([any(rule.is_trap for rule in run) for run in rules])[built.origin]
    entries = np.isin(built.target, built.labels.get("out_of_bounds", ()))
    entries |= np.array([p < 0 for p in built.numbers])[built.weight]
    wrong[np.searchsorted(built.first_entry, np.flatnonzero(entries), "right") - 1] = True
    for choice in np.flatnonzero(wrong)[:1]:
        values = {name: column[state[choice]] for name, column in model.variables.items()}
        raise GameError(source.fault(rules[built.origin[choice]], values, model.where(state[choice])))

    _warn_of_arithmetic(model, source)
    if blocks:
        owner, findings = players.of_states(built.first_choice, built.origin, origins, model.where)
        model = replace(model, owner=owner, findings=findings)

    def describe(found: Array, verdict: Verdict) -> Fault:
        number, where = built.origin[found[0]], model.where(state[found[0]])
        command = f"the command [{origins[number].action}] of {listed(origins[number].modules)} in {where}"
        if verdict.fault:
            return Fault(f"the probabilities of {command} {verdict.fault}", f"line {rules[number][0].line}")
        return Fault(f"the rounded probabilities of {command} were rescaled to sum to 1.")

    model = checked(model, partial(_judge, built.numbers, is_exact and not source.terms.is_rounded), describe)
    return uniformly_mixed(model) if kind == "chain" else model


def _warn_of_arithmetic(model: Model, source: Source) -> None:
    """A table lets a guard divide by zero, as PRISM does. The user is told if that happens in a state."""
    scope = Scope(model, source.definitions)
    scope.terms = source.terms  # The guards are its terms.
    for rule in source.tabulated:
        with suppress(GameError):  # A guard that is undefined only where its partners are not enabled is harmless.
            scope.truth(rule.guard, f"line {rule.line}: the guard")
    model.warnings.extend(scope.warnings)
    if source.terms.is_rounded or source.translator.needs_doubles:
        model.warnings.append(ROUNDED)


def _judge(numbers: Sequence[fmpq], is_exact: bool, weights: tuple[int, ...]) -> Verdict:
    """The probabilities are scaled to sum to 1, if rounding can explain that they do not."""
    meant = row = [numbers[weight] for weight in weights]
    total = sum(row, ZERO)
    if is_exact and total == 1:
        return Verdict(row)
    if abs(total - 1) > max(_PRISMS_TOLERANCE, min(sum(map(_rounding, row), ZERO), fmpq(1, 100))):
        shown = total if total.height_bits() < 40 else rationals.decimal(total, 9)[0]
        return Verdict(row, fault=f"sum to {shown}, not 1.")
    if sum(simple := [*map(rationals.meant_by_float, row)], ZERO) == 1:
        meant = simple
    whole, is_noise = sum(meant, ZERO), not is_exact and abs(total - 1) < fmpq(1, 10**12)
    return Verdict([p / whole for p in meant], is_rescaled=not is_noise)


def _rounding(p: fmpq) -> fmpq:
    """How far rounding may have moved a decimal such as 0.333. A shorter one is taken as meant."""
    places = next((places for places in range(7) if 10**places % p.q == 0), 0)
    return fmpq(1, 2 * 10**places) if places > 2 else ZERO
