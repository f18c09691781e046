"""From a parsed model to the source that Storm is given: an MDP with plain names and no constants or formulas."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from flint import fmpz

from ...base.errors import Fault, GameError, did_you_mean, quoted
from .arithmetic import Undefined
from .expressions import Definitions, Expression
from .program import Command, Module, Program, Variable, on_line
from .scope import evaluate
from .terms import Term, Terms
from .translation import LARGEST, Code, Translator, either, only_if

__all__ = ["Rule", "Source"]

_INT = 2**31
_LARGEST_DENOMINATOR = 2**30
_MOST_CHARACTERS = 50_000_000


class Rule(NamedTuple):
    """A command of the source. A trap is enabled only where the user's command cannot be computed."""

    module: str
    action: str
    guard: Term
    updates: tuple[tuple[Term, dict[str, Term]], ...]
    line: int
    is_trap: bool = False


class Source:
    """`text` is for Storm, whose commands are numbered as `rules`. `variables` has its name for each of ours.

    The guards of the rules in `tabulated` have parts that were computed here, for all values of their variables.
    """

    def __init__(self, program: Program, definitions: Definitions) -> None:
        self.definitions, self.program = definitions, program
        declared: list[tuple[Variable, str, Mapping[str, str]]] = [(variable, "", {}) for variable in program.globals]
        declared += [(v, module.name, module.renaming) for module in program.modules for v in module.variables]
        self.homes: dict[str, str] = {}
        types = {}
        for variable, home, renaming in declared:
            name = renaming.get(variable.name, variable.name)
            if name in self.homes or name in definitions.lines:
                advice = "Rename it in the copy." if renaming else "Rename one."
                raise GameError(Fault(f"the name {quoted(name)} is declared twice. {advice}", f"line {variable.line}"))
            self.homes[name], types[name] = home, variable.type
        self.terms = Terms(definitions, types)
        self._check_constants()
        self.variables: dict[str, Code] = {}
        self.translator = Translator(self.terms, self.variables)
        self.rules: list[Rule] = []
        self.tabulated: list[Rule] = []
        self.actions: dict[str, str] = {"": ""}
        self._writers: dict[tuple[str, str], str] = {}
        self._bottoms: dict[str, int] = {}
        self._size = 0
        declarations: dict[str, list[str]] = {"": [], **{module.name: [] for module in program.modules}}
        for variable, home, renaming in declared:
            with on_line(variable.line):
                declarations[home].append(self._declare(variable, renaming))
        lines = ["mdp", *(f"global {line}" for line in declarations[""])]
        for number, module in enumerate(program.modules):
            lines += [f"module m{number}", *declarations[module.name]]
            for command in module.commands:
                with on_line(command.line):
                    lines += self._command(command, module)
            lines.append("endmodule")
        self.text = "\n".join([*lines, *self._initial(), ""])

    @property
    def denominator(self) -> int:
        """If not 0, every probability is a multiple of 1 over this, and so can be told exactly from its double.

        A choice runs at most one command of each module, and multiplies their probabilities.
        """
        product = math.prod(self._bottoms.values())
        return product if product <= _LARGEST_DENOMINATOR else 0

    def _check_constants(self) -> None:
        for name, declared in self.definitions.types.items():
            with on_line(self.definitions.lines[name]):
                found = self.terms.constant(self._value(Expression(name), {}, f"the constant {name}")).type
                if found != declared and (found, declared) != ("int", "double"):
                    what = {"bool": "true or false", "int": "a number", "double": "not a whole number"}[found]
                    raise GameError(f"the {declared} constant {name} is {what}. Write const {found} {name}.")

    def _value(self, expression: Expression, renaming: Mapping[str, str], what: str) -> int:
        term = self.terms.of(expression, renaming=renaming)
        if term.variables:
            raise GameError(f"{what} must not depend on the variable {quoted(min(term.variables))}.")
        value = term.value if term.value is not None else evaluate(self.terms, term, {}, 1).table[0]
        if type(value) is Undefined:
            raise GameError(f"{what} {value.cause}.")
        return value

    def _declare(self, variable: Variable, renaming: Mapping[str, str]) -> str:
        """Give the variable its name for Storm, and return its declaration."""
        name, storms = renaming.get(variable.name, variable.name), f"v{len(self.variables)}"
        low, high = (False, True) if variable.type == "bool" else (-_INT, _INT - 1)
        if variable.bounds:
            low, high = (self._value(bound, renaming, f"the range of {name}") for bound in variable.bounds)
            if type(low) is not int or type(high) is not int or not -LARGEST <= low <= high <= LARGEST:
                raise GameError(
                    f"the range of {name} must go from one whole number up to another, of 14 digits at most."
                )
        initial = 0 if low == -_INT and not variable.bounds else low
        if variable.initial:
            if self.program.initial:
                raise GameError(f"{name} has its own init, and the model an init block. Keep one.")
            initial = self._value(variable.initial, renaming, f"the init of {name}")
            if type(initial) is not type(low) or not low <= initial <= high:
                raise GameError(f"the init of {name} is outside its range.")
        self.variables[name] = Code(storms, int(low), int(high))
        start = "" if self.program.initial else f" init {str(initial).lower()}"
        return f"{storms} : {'bool' if variable.type == 'bool' else f'[{low}..{high}]'}{start};"

    def _initial(self) -> list[str]:
        if not self.program.initial:
            return []
        condition, line = self.program.initial
        with on_line(line):
            code = self.translator.code(self.terms.of(condition, "bool"))
            if code.traps:
                raise GameError("the init block may divide by zero or overflow. Write it without that.")
        return [f"init {code.text} endinit"]

    def _command(self, command: Command, module: Module) -> list[str]:
        """Storm's line for the command, and one for its trap if it needs one."""
        terms, renaming, translate = self.terms, module.renaming, self.translator.code
        action = renaming.get(command.action, command.action)
        updates = tuple(
            (terms.of(probability, "number", renaming), self._assignments(assignments, module, action))
            for probability, assignments in command.updates
        )
        rule = Rule(module.name, action, terms.of(command.guard, "bool", renaming), updates, command.line)
        tables = len(self.translator.tables)
        guard, outcomes, traps = translate(rule.guard), [], list[str]()
        if len(self.translator.tables) > tables:
            self.tabulated.append(rule)
        for probability, assignments in updates:
            if probability.value is not None and probability.value <= 0:
                traps += ["true"] if probability.value else []
                continue
            chance, bottom = self.translator.fraction(probability) or (translate(probability, True), 0)
            self._bottoms[module.name] = math.lcm(self._bottoms.get(module.name, 1), bottom)
            values = {name: translate(term) for name, term in assignments.items()}
            traps += chance.traps
            if inner := [trap for value in values.values() for trap in value.traps]:
                traps += only_if(translate(terms.make("!=", probability, terms.constant(0))).text, inner)
            changes = "&".join(f"({self.variables[name].text}'={value.text})" for name, value in values.items())
            outcomes.append(f"{chance.text}:{changes or 'true'}")
        label = self.actions.setdefault(action, f"a{len(self.actions)}")
        body = " + ".join(outcomes) or "0.0:true"
        self.rules.append(rule)
        if traps := [*guard.traps, *only_if(guard.text, traps)]:
            self.rules.append(rule._replace(is_trap=True))
            lines = [f"[{label}] ((!{either(traps)})&{guard.text}) -> {body};", f"[{label}] {either(traps)} -> true;"]
        else:
            lines = [f"[{label}] {guard.text} -> {body};"]
        self._size += sum(map(len, lines))
        if self._size > _MOST_CHARACTERS:
            raise GameError(
                f"with its formulas expanded, the model is past the limit of {_MOST_CHARACTERS:,} characters."
            )
        return lines

    def _assignments(self, written: tuple[tuple[str, Expression], ...], module: Module, action: str) -> dict[str, Term]:
        """The new value of each variable, if PRISM would allow the update."""
        assignments: dict[str, Term] = {}
        for original, expression in written:
            name = module.renaming.get(original, original)
            if name not in self.homes:
                raise GameError(f"there is no variable {quoted(name)}.{did_you_mean(name, self.homes)}")
            if self.homes[name] not in ("", module.name):
                raise GameError(f"{name} belongs to the module {self.homes[name]}, so {module.name} cannot change it.")
            if action and (other := self._writers.setdefault((action, name), module.name)) != module.name:
                raise GameError(f"both {other} and {module.name} change {name} on [{action}]. Let one do it.")
            if name in assignments:
                raise GameError(f"an update changes {name} twice.")
            is_bool = self.terms.variables[name] == "bool"
            assignments[name] = self.terms.of(expression, "bool" if is_bool else "number", module.renaming)
            if assignments[name].type == "double":
                raise GameError(
                    f"{name} holds whole numbers, but an update gives it a quotient or a decimal. "
                    "PRISM's / never rounds: write floor(…) or ceil(…) around it."
                )
        return assignments

    def fault(self, rules: list[Rule], state: Mapping[str, int], where: str) -> Fault:
        """Why one of the `rules` has left a variable's range, or sprung its trap, in this state."""
        columns = {name: np.array([value]) for name, value in state.items()}
        traps = [rule for rule in rules if rule.is_trap]

        def value_of(term: Term) -> int:
            if type(value := evaluate(self.terms, term, columns, 1, as_prism=not traps).table[0]) is Undefined:
                raise GameError(f"an expression {value.cause} in {where}.")
            return value

        try:
            for rule in traps or rules:
                with on_line(rule.line):
                    for probability, assignments in rule.updates if value_of(rule.guard) else ():
                        if (chance := value_of(probability)) < 0:
                            raise GameError(f"a probability is negative in {where}.")
                        for name, term in assignments.items() if chance else ():
                            self._check_range(name, value_of(term), where)
        except GameError as error:
            return error.faults[0]
        line = (traps or rules)[0].line
        cause = f"an expression needs numbers of more than 14 digits in {where}, so it cannot be computed exactly."
        return Fault(f"{cause} Write it with shorter numbers, or narrow the ranges of its variables.", f"line {line}")

    def _check_range(self, name: str, value: int, where: str) -> None:
        _, low, high, _ = self.variables[name]
        if value.denominator != 1:
            raise GameError(f"an update gives {name} a fraction in {where}. Write floor(…) or ceil(…) around it.")
        if not low <= value <= high:
            raise GameError(
                f"an update gives {name} the out-of-bounds value {str(fmpz(int(value)))[:40]} in {where}. "
                f"Its range is {low}..{high}: widen that, or strengthen the guard."
            )
