"""The syntax of a model in the PRISM language: variables, modules with their commands, and reward structures."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from ...base.errors import Declined, Fault, GameError, did_you_mean, quoted
from .expressions import Definitions, Expression, Parser, tokens_of
from .model import Reward, Rewards

__all__ = ["Command", "Module", "Program", "Update", "Variable", "on_line", "parse"]


class Variable(NamedTuple):
    """`type` is bool or int. An int without `bounds` has PRISM's 32 bits."""

    name: str
    type: str
    bounds: tuple[Expression, Expression] | None
    initial: Expression | None
    line: int


class Update(NamedTuple):
    """One outcome of a command: its probability, and the new values of some variables."""

    probability: Expression
    assignments: tuple[tuple[str, Expression], ...]


class Command(NamedTuple):
    """`[action] guard -> updates;`"""

    action: str
    guard: Expression
    updates: tuple[Update, ...]
    line: int


class Module(NamedTuple):
    """A copy has the variables and commands of its original, which are to be read through `renaming`."""

    name: str
    variables: tuple[Variable, ...]
    commands: tuple[Command, ...]
    renaming: Mapping[str, str]
    line: int


@dataclass
class Program:
    """`initial` is the condition of an init block, with its line."""

    globals: list[Variable] = field(default_factory=list)
    modules: list[Module] = field(default_factory=list)
    rewards: list[Rewards] = field(default_factory=list)
    initial: tuple[Expression, int] | None = None


@contextmanager
def on_line(line: int) -> Iterator[None]:
    """Give the faults that have no place this one."""
    try:
        yield
    except GameError as error:
        raise type(error)(*(Fault(fault.cause, fault.place or f"line {line}") for fault in error.faults)) from None


def parse(code: str, text: str, definitions: Definitions) -> Program:
    """`code` is the user's `text` with its comments, type, players and `definitions` blanked."""
    parser = _ProgramParser(code)
    try:
        program = parser.program()
    except GameError as error:
        line = parser.line
        shown = quoted(text.split("\n")[line - 1].strip(), 120)
        raise type(error)(Fault(f"{error} The line is {shown}.", f"line {line}")) from None
    if not program.modules:
        raise GameError("the model has no module.")
    originals: dict[str, Module] = {}
    for module in program.modules:
        if originals.setdefault(module.name, module) is not module:
            raise GameError(Fault(f"there are two modules called {quoted(module.name)}.", f"line {module.line}"))
    for at, module in enumerate(program.modules):
        if module.name in parser.bases:
            with on_line(module.line):
                program.modules[at] = _copy(module, parser.bases, originals, definitions)
    return program


def _copy(module: Module, bases: Mapping[str, str], modules: Mapping[str, Module], definitions: Definitions) -> Module:
    base = bases[module.name]
    if base not in modules:
        raise GameError(f"there is no module {quoted(base)} to copy.{did_you_mean(base, modules)}")
    if base in bases:
        raise GameError(f"{quoted(base)} is a copy itself. Copy its original.")
    for name in (*module.renaming, *module.renaming.values()):
        if name in definitions.bodies and name not in definitions.types:
            raise GameError(
                f"the formula {quoted(name)} cannot be renamed, as PRISM expands formulas first. "
                "Rename the variables in it."
            )
    variables = tuple(variable._replace(line=module.line) for variable in modules[base].variables)
    return module._replace(variables=variables, commands=modules[base].commands)


class _ProgramParser(Parser):
    """`bases` has the original of each copied module."""

    def __init__(self, code: str) -> None:
        self.tokens = tokens_of(code)
        super().__init__([token.text for token in self.tokens])
        self.line_ends = list(accumulate(len(line) + 1 for line in code.split("\n")))
        self.bases: dict[str, str] = {}

    @property
    def line(self) -> int:
        return bisect_right(self.line_ends, self.tokens[min(self.at, len(self.tokens) - 1)].start) + 1

    def name(self, what: str = "a name") -> str:
        if not self.next.isidentifier():
            self.refuse(what)
        return self.take(self.next)

    def program(self) -> Program:
        program = Program()
        while self.next:
            line = self.line
            if self.take("global"):
                program.globals.append(self.variable())
            elif self.take("module"):
                program.modules.append(self.module(line))
            elif self.take("rewards"):
                program.rewards.append(self.rewards())
            elif not program.initial and self.take("init"):
                program.initial = self.expression(), line
                self.expect("endinit")
            elif self.next == "system":
                raise Declined(
                    "a system block is not supported. If it only joins all modules by ||, remove it. "
                    "Else export the model from PRISM as .tra files."
                )
            elif self.next in ("const", "formula", "label"):
                raise GameError('a definition is written like: const int N = 3; formula f = s+1; label "goal" = s=2;')
            else:
                self.refuse("a declaration, such as a module,")
        return program

    def variable(self) -> Variable:
        line, name, bounds = self.line, self.name('a variable, a command or "endmodule"'), None
        self.expect(":")
        if not (kind := self.take("bool", "int")):
            if not self.take("["):
                self.refuse('"bool" or a range such as [0..9]')
            low = self.expression()
            self.expect("..")
            bounds = low, self.expression()
            self.expect("]")
        initial = self.expression() if self.take("init") else None
        self.expect(";")
        return Variable(name, kind or "int", bounds, initial, line)

    def module(self, line: int) -> Module:
        name, variables, commands, renaming = self.name(), [], [], dict[str, str]()
        if self.take("="):
            self.bases[name] = self.name()
            self.expect("[")
            while not renaming or self.take(","):
                if (old := self.name()) in renaming:
                    raise GameError(f"{quoted(old)} is renamed twice.")
                self.expect("=")
                renaming[old] = self.name()
            self.expect("]")
        while not renaming and self.next != "endmodule":
            if self.next == "[":
                commands.append(self.command())
            else:
                variables.append(self.variable())
        self.expect("endmodule")
        return Module(name, tuple(variables), tuple(commands), renaming, line)

    def action(self) -> str:
        self.expect("[")
        action = "" if self.next == "]" else self.name('an action or "]"')
        self.expect("]")
        return action

    def command(self) -> Command:
        line, action, guard = self.line, self.action(), self.expression()
        self.expect("->")
        updates = [self.update()]
        while self.take("+"):
            updates.append(self.update())
        self.expect(";")
        return Command(action, guard, tuple(updates), line)

    def update(self) -> Update:
        ahead, probability = self.words[self.at : self.at + 3], Expression("1")
        if ahead[::2] != ["(", "'"] and ahead[:2] not in (["true", ";"], ["true", "+"]):
            probability = self.expression()
            self.expect(":")
        if self.take("true"):
            return Update(probability, ())
        assignments: list[tuple[str, Expression]] = []
        while not assignments or self.take("&"):
            if not self.take("("):
                self.refuse("an assignment such as (s'=1)")
            name = self.name()
            self.expect("'")
            self.expect("=")
            assignments.append((name, self.expression()))
            self.expect(")")
        return Update(probability, tuple(assignments))

    def rewards(self) -> Rewards:
        name, items = self.take(self.next)[1:-1] if self.next.startswith('"') else "", []
        while not self.take("endrewards"):
            line, action, guard = self.line, self.action() if self.next == "[" else None, self.expression()
            self.expect(":")
            items.append(Reward(action, guard, self.expression(), line))
            self.expect(";")
        return Rewards(name, tuple(items))
