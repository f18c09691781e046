"""Expressions with their names resolved, their types checked and their constant parts computed."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...base import rationals
from ...base.errors import GameError, did_you_mean, listed, quoted
from .arithmetic import Undefined, apply
from .expressions import Definitions, Expression, Parser

__all__ = ["COMPARISONS", "Term", "Terms", "halves"]

COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")
_SYNONYMS = {"^": "pow", "%": "mod"}
_OPERANDS = {"floor": 1, "ceil": 1, "round": 1, "pow": 2, "mod": 2, "log": 2}
_NUMBER = re.compile(r"\.?\d")


@dataclass(frozen=True, eq=False)
class Term:
    """A constant with its `value`, a variable called `head`, or an operator of `arithmetic` with its operands.

    `type` is bool, int or double, as in PRISM, but a constant that is whole is an int however it was written.
    """

    head: str
    type: str
    operands: tuple[Term, ...] = ()
    variables: frozenset[str] = frozenset()
    value: Any = None


def halves(items: Sequence[Any], join: Callable[[Any, Any], Any]) -> Any:
    """`items` joined in pairs, in a tree that is as shallow as can be."""
    if len(items) == 1:
        return items[0]
    middle = (len(items) + 1) // 2
    return join(halves(items[:middle], join), halves(items[middle:], join))


class Terms:
    """Makes the terms of one model. Equal terms are one object, so a formula costs once however often it is used.

    `variables` gives the type of each variable, and of each label that is not defined, in its quotes.
    """

    def __init__(self, definitions: Definitions, variables: Mapping[str, str]) -> None:
        self.definitions, self.variables = definitions, variables
        self.is_rounded = False
        self.formulas: set[Term] = set()
        self._made: dict[tuple[Any, ...], Term] = {}
        self._named: dict[tuple[str, int], Term | None] = {}
        self._renamings: list[Mapping[str, str]] = [{}]

    def of(self, expression: Expression, wanted: str = "", renaming: Mapping[str, str] | None = None) -> Term:
        """`wanted` is bool or number. As in PRISM, formulas are expanded before the `renaming` of a module applies."""
        if renaming and renaming not in self._renamings:
            self._renamings.append(renaming)
        try:
            term = self._resolve(expression, self._renamings.index(renaming or {}))
        except RecursionError:
            raise GameError("an expression is nested too deep.") from None
        if wanted:
            _expect([term], is_bool=wanted == "bool")
        return term

    def constant(self, value: Any) -> Term:
        kind = "bool" if type(value) is bool else "int" if value.denominator == 1 else "double"
        value = value.numerator if kind == "int" else value
        return self._made.setdefault((kind, value), Term("", kind, value=value))

    def exact(self, value: Any) -> Any:
        """The fraction that a rounded result stands for from here on."""
        if type(value) is float and math.isfinite(value):
            self.is_rounded = True
            return int(value) if value.is_integer() else Fraction(value)
        return value

    def make(self, head: str, *operands: Term) -> Term:
        """The term for any operator or function of the syntax."""
        head = _SYNONYMS.get(head, head)
        if len(operands) != _OPERANDS.get(head, len(operands)):
            raise GameError(f"{head} takes {'one number' if _OPERANDS[head] == 1 else 'two numbers'}.")
        if head == "=>":
            return self.make("|", self.make("!", operands[0]), operands[1])
        if head == "<=>":
            _expect(operands, is_bool=True)
            head = "="
        if head == "round":
            return self.make("floor", self.make("+", operands[0], self.constant(Fraction(1, 2))))
        if head in ("&", "|", "+", "min", "max") and len(operands) != 2:
            return halves(operands, lambda left, right: self.make(head, left, right))
        key = head, *operands
        if key not in self._made:
            self._made[key] = self._new(head, operands)
        return self._made[key]

    def _new(self, head: str, operands: tuple[Term, ...]) -> Term:
        kind = _type_of(head, operands)
        while head == "?" and len(operands) > 1 and operands[0].value is not None:
            operands = operands[1:2] if operands[0].value else operands[2:]
        if head == "?" and len(operands) == 1:
            return operands[0]
        values = [operand.value for operand in operands]
        if None not in values and type(value := self.exact(apply(head, *values))) not in (Undefined, float):
            return self.constant(value)
        return Term(head, kind, operands, frozenset().union(*(operand.variables for operand in operands)))

    def _resolve(self, expression: Expression, renaming: int) -> Term:
        word = expression.head
        if word == "func":
            raise GameError(
                f"there is no function {quoted(expression.operands[0].head if expression.operands else '')}."
            )
        if expression.operands:
            return self.make(word, *[self._resolve(operand, renaming) for operand in expression.operands])
        if (word, renaming) not in self._named:
            self._named[word, renaming] = None
            try:
                self._named[word, renaming] = self._leaf(word, renaming)
            except BaseException:
                del self._named[word, renaming]
                raise
        if (term := self._named[word, renaming]) is None:
            raise GameError(f"{quoted(word.strip(chr(34)))} is defined by itself.")
        return term

    def _leaf(self, word: str, renaming: int) -> Term:
        """A literal, a variable, or the body of a constant, a formula or a label."""
        if word in ("true", "false"):
            return self.constant(word == "true")
        if _NUMBER.match(word):
            return self.constant(rationals.to_fraction(rationals.parse(word).value))
        bodies = self.definitions.bodies
        if renaming and (word not in bodies or word in self.definitions.types):
            return self._resolve(Expression(self._renamings[renaming].get(word, word)), 0)
        if word in bodies:
            self.formulas.add(term := self._resolve(Parser.whole(bodies[word]), renaming))
            return term
        if word not in self.variables:
            raise GameError(self._unknown(word))
        if self.variables[word] == "text":
            raise GameError(f"the variable {quoted(word)} has values that are neither whole numbers nor true or false.")
        return Term(word, self.variables[word], variables=frozenset([word]))

    def _unknown(self, word: str) -> str:
        name, known = word.strip('"'), [*self.definitions.bodies, *self.variables]
        labels = [label[1:-1] for label in known if label[0] == '"']
        if word != name:
            return f"there is no label {quoted(name)}.{did_you_mean(name, labels)} The labels are {listed(labels, 50)}."
        if name in labels:
            hint = f" A label is written in double quotes, which your shell must keep: {quoted(name)}."
        elif all(variable[0] == '"' for variable in self.variables):
            hint = " The variables of a .tra file are in the .sta of the same name."
        else:
            hint = did_you_mean(name, [other for other in known if other[0] != '"'])
        return f"there is no variable, constant or formula {quoted(name)}.{hint}"


def _type_of(head: str, operands: Sequence[Term]) -> str:
    if head == "?":
        _expect(operands[:-1:2], is_bool=True)
        operands = [*operands[1::2], operands[-1]]
    on_bools = head in ("&", "|", "!") or (head in ("=", "!=", "?") and operands[0].type == "bool")
    _expect(operands, on_bools)
    if on_bools or head in COMPARISONS:
        return "bool"
    is_whole = head in ("floor", "ceil") or (head not in ("/", "log") and all(term.type == "int" for term in operands))
    return "int" if is_whole else "double"


def _expect(terms: Iterable[Term], is_bool: bool) -> None:
    for term in terms:
        if is_bool and term.type != "bool":
            raise GameError("a number stands where true or false must. Compare it, as in s=1.")
        if not is_bool and term.type == "bool":
            raise GameError("a condition stands where a number must. Write it like (s=1 ? 1 : 0).")
