"""PRISM's expressions, evaluated exactly in each state of a model that is already built."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, NoReturn

from flint import fmpq

from ...base import rationals
from ...base.errors import GameError, did_you_mean, listed, quoted
from ...games.query import RELATIONS
from .model import Model

__all__ = ["Definitions", "Expression", "Parser", "Scope", "Token", "blanked", "tokens_of", "without_comments"]

_TOKEN = re.compile(r'"[^"\n]*"|(?:\d+\.\d+|\.\d+|\d+)(?:[eE][+-]?\d+)?|\w+|<=>|<<|>>|=>|[<>!]=|\S')
_DECLARATION = re.compile(
    r"""\b(?:const\s+(?:(?:int|double|bool)\s+)?(?P<constant>[^\W\d]\w*) | formula\s+(?P<formula>\w+)
    | label\s*"(?P<label>[^"\n]*)") \s*(?:=(?P<body>[^;]*))?;""",
    re.VERBOSE,
)
# From the weakest. The level of "!" is empty, and makes !s=1 mean !(s=1).
_LEVELS = [level.split() for level in ("=>", "<=>", "|", "&", "", "= !=", "< <= > >=", "+ -", "* / %", "^")]
_SUM = 7
_LARGEST_EXPONENT = 10_000


class Token(NamedTuple):
    text: str
    start: int


class Expression(NamedTuple):
    """`head` is an operator or a function. Without operands it is a number, a name or a label in quotes."""

    head: str
    operands: tuple[Expression, ...] = ()


def tokens_of(text: str) -> list[Token]:
    return [Token(match[0], match.start()) for match in _TOKEN.finditer(text)]


def blanked(match: re.Match[str]) -> str:
    """Spaces in the place of a match, so that all else keeps its line."""
    return re.sub(r"[^\n]", " ", match[0])


def without_comments(text: str) -> str:
    return re.sub(r'(?s)"[^"\n]*"|//[^\n]*|/\*.*?\*/', lambda m: m[0] if m[0][0] == '"' else blanked(m), text)


class Parser:
    def __init__(self, words: Sequence[str]) -> None:
        self.words, self.at = [*words, ""], 0

    @classmethod
    def whole(cls, text: str) -> Expression:
        parser = cls([token.text for token in tokens_of(text)])
        try:
            expression = parser.expression()
            parser.expect("")
        except GameError as error:
            raise GameError(f"in {quoted(text.strip())}, {error}") from None
        return expression

    @property
    def next(self) -> str:
        return self.words[self.at]

    def take(self, *words: str) -> str:
        if (word := self.next) not in words:
            return ""
        self.at += bool(word)
        return word

    def refuse(self, wanted: str) -> NoReturn:
        if self.next in ("=", "&", "|") and self.next == self.words[self.at - 1]:
            raise GameError(f"PRISM writes {self.next}, and not {self.next * 2}.")
        if self.next in ("'", "“", "”", "‘", "„"):
            raise GameError('a label is written in straight double quotes, as in "goal".')
        raise GameError(f"{wanted} must come {f'in the place of {quoted(self.next)}' if self.next else 'at the end'}.")

    def expect(self, word: str) -> None:
        if self.next != word:
            self.refuse(quoted(word) if word else "an operator or the end")
        self.take(word)

    def expression(self) -> Expression:
        try:
            condition = self.level(0)
        except RecursionError:
            raise GameError("the brackets are nested too deep.") from None
        if not self.take("?"):
            return condition
        then = self.expression()
        self.expect(":")
        return Expression("?", (condition, then, self.expression()))

    def sum(self) -> Expression:
        return self.level(_SUM)

    def level(self, level: int) -> Expression:
        if level == len(_LEVELS):
            return self.atom()
        if not _LEVELS[level] and self.take("!"):
            return Expression("!", (self.level(level),))
        left = self.level(level + 1)
        while sign := self.take(*_LEVELS[level]):
            right = self.level(level + (sign != "=>"))
            # A generated label may join thousands of states, which must not nest.
            left = Expression(sign, (*left.operands, right) if left.head == sign in "&|" else (left, right))
        return left

    def atom(self) -> Expression:
        if sign := self.take("-", "!"):
            return Expression("!", (self.atom(),)) if sign == "!" else Expression("-", (Expression("0"), self.atom()))
        if self.take("("):
            inner = self.expression()
            self.expect(")")
            return inner
        if not re.match(r'"..|\w|\.\d', self.next):
            self.refuse("a name or a number")
        word = self.take(self.next)
        if word not in (*_FUNCTIONS, "func") or not self.take("("):
            return Expression(word)
        operands = [self.expression()]
        while self.take(","):
            operands.append(self.expression())
        self.expect(")")
        if word == "func" and operands[0].head in _FUNCTIONS:
            word = operands.pop(0).head
        return Expression(word, tuple(operands))


@dataclass
class Definitions:
    """The constants, formulas and labels of some PRISM text, each as its own text. Labels keep their quotes."""

    bodies: dict[str, str] = field(default_factory=dict)
    undefined: list[str] = field(default_factory=list)

    def take_from(self, code: str) -> str:
        """Add those of `code`, and return the rest of it."""
        for match in _DECLARATION.finditer(code):
            name = match["constant"] or match["formula"] or f'"{match["label"]}"'
            if name in self.bodies or name in self.undefined:
                raise GameError(f"{quoted(name.strip(chr(34)))} is defined twice. Keep one definition.")
            if "[" in (match["body"] or ""):
                raise GameError(f"the definition of {quoted(name.strip(chr(34)))} runs on. End it with a semicolon.")
            if match["body"] is None:
                self.undefined.append(name)
            else:
                self.bodies[name] = match["body"]
        return _DECLARATION.sub(blanked, code)

    @property
    def labels(self) -> list[str]:
        return [name[1:-1] for name in self.bodies if name.startswith('"')]

    def needed_by(self, text: str) -> list[str]:
        """The constants without a value that `text` depends on."""
        names = list(dict.fromkeys(token.text for token in tokens_of(text)))
        for name in names:
            names += {token.text for token in tokens_of(self.bodies.get(name, ""))}.difference(names)
        return [name for name in self.undefined if name in names and name not in self.bodies]


_Value = Callable[[Sequence[Any]], Any]


class Scope:
    """Gives the names in an expression their meaning in one model."""

    def __init__(self, model: Model, definitions: Definitions) -> None:
        self.model, self.bodies = model, definitions.bodies
        self._columns: list[Sequence[Any]] = []
        self._known: dict[str, _Value | None] = {}

    def holds(self, condition: Expression) -> list[bool]:
        """Whether it is true, for each state."""
        values = self._values(condition)
        if not all(type(value) is bool for value in values):
            raise GameError("a condition must be true or false in each state, like s=1, and this one is a number.")
        return values * self.model.states if not self._columns else values

    def number(self, expression: Expression, what: str) -> fmpq:
        values = self._values(expression)
        if self._columns or type(values[0]) is bool:
            raise GameError(f"{what} must be a number or a constant.")
        return fmpq(values[0])

    def _values(self, expression: Expression) -> list[Any]:
        self._columns, self._known = [], {}
        try:
            value = self._compiled(expression)
            rows = list(zip(*self._columns, strict=True)) or [()]
            by_row = {row: value(row) for row in set(rows)}
        except ZeroDivisionError:
            raise GameError("an expression divides by zero.") from None
        except RecursionError:
            raise GameError("an expression is nested too deep.") from None
        except GameError:
            raise
        except (TypeError, ValueError, OverflowError):
            raise GameError("an expression gives a function or an operator what it cannot take.") from None
        return [by_row[row] for row in rows]

    def _compiled(self, expression: Expression) -> _Value:
        head = expression.head
        if not expression.operands:
            return self._leaf(head)
        parts = [self._compiled(operand) for operand in expression.operands]
        if head == "?":
            return lambda row: parts[1 if _truth(parts[0](row)) else 2](row)
        if head in ("&", "|"):
            return lambda row: (all if head == "&" else any)(_truth(part(row)) for part in parts)
        if head == "=>":
            return lambda row: not _truth(parts[0](row)) or _truth(parts[1](row))
        if head not in _OPERATIONS:
            raise GameError(f"there is no function {quoted(head)}.")
        operation, check = _OPERATIONS[head], _truth if head in ("!", "<=>") else _number
        if head in ("=", "!="):
            return lambda row: operation(*_alike(parts[0](row), parts[1](row)))
        return lambda row: operation(*[check(part(row)) for part in parts])

    def _leaf(self, word: str) -> _Value:
        if word in ("true", "false") or re.match(r"\.?\d", word):
            constant = word == "true" if word.isalpha() else rationals.parse(word).value
            return lambda _: constant
        if word not in self._known:
            self._known[word] = None
            self._known[word] = self._named(word)
        if (value := self._known[word]) is None:
            raise GameError(f"{quoted(word.strip(chr(34)))} is defined by itself.")
        return value

    def _named(self, word: str) -> _Value:
        model, name = self.model, word.strip('"')
        if word in self.bodies:
            return self._compiled(Parser.whole(self.bodies[word]))
        labels = [*(known[1:-1] for known in self.bodies if known[0] == '"'), *model.labels]
        if word in model.variables:
            self._columns.append(model.variables[word])
        elif word != name and name in model.labels:
            members = set(model.labels[name])
            self._columns.append([state in members for state in range(model.states)])
        elif word != name:
            raise GameError(
                f"there is no label {quoted(name)}.{did_you_mean(name, labels)} The labels are {listed(labels, 50)}."
            )
        else:
            hint = did_you_mean(name, [*model.variables, *(known for known in self.bodies if known[0] != '"')])
            hint = hint if model.variables else " The variables of a .tra file are in the .sta of the same name."
            hint = (
                f" A label is written in double quotes, which your shell must keep: {quoted(name)}."
                if name in labels
                else hint
            )
            raise GameError(f"there is no variable, constant or formula {quoted(name)}.{hint}")
        return operator.itemgetter(len(self._columns) - 1)


def _truth(value: Any) -> bool:
    if type(value) is not bool:
        raise GameError(f"the number {value} stands where true or false must. Compare it, as in s=1.")
    return value


def _number(value: Any) -> Any:
    if type(value) in (bool, str):
        raise GameError(f"{quoted(str(value).lower())} stands where a number must.")
    return value


def _alike(left: Any, right: Any) -> tuple[Any, Any]:
    check = _truth if type(left) is bool else _number
    return check(left), check(right)


def _from_float(x: float) -> fmpq:
    return fmpq(*x.as_integer_ratio())


def _power(base: Any, exponent: Any) -> fmpq:
    if fmpq(exponent).q == 1 and abs(exponent) <= _LARGEST_EXPONENT and fmpq(base).height_bits() < 1000:
        return fmpq(base) ** int(exponent)
    return _from_float(math.pow(float(base), float(exponent)))


def _modulo(x: Any, n: Any) -> fmpq:
    return x - n * (fmpq(x) / n).floor()


_FUNCTIONS: dict[str, Any] = {
    "min": lambda *operands: min(operands),
    "max": lambda *operands: max(operands),
    "floor": lambda x: int(fmpq(x).floor()),
    "ceil": lambda x: int(fmpq(x).ceil()),
    "round": lambda x: int((x + fmpq(1, 2)).floor()),
    "pow": _power,
    "mod": _modulo,
    "log": lambda x, base: _from_float(math.log(float(x)) / math.log(float(base))),
}
_OPERATIONS: dict[str, Callable[..., Any]] = {
    **_FUNCTIONS,
    "!": operator.not_,
    "<=>": operator.eq,
    "=": operator.eq,
    "!=": operator.ne,
    **RELATIONS,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda x, y: fmpq(x) / y,
    "%": _modulo,
    "^": _power,
}
