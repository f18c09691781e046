"""Terms in a form that Storm cannot misread.

Storm computes guards and updates in doubles, and has its own precedence. So every operator is bracketed, and every
number is a quotient of two whole numbers that a double holds exactly: x/5 <= 0.8 becomes x <= 4. What has no such
form is computed here for all values of its variables, and handed over as a table.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz

from ...base.errors import GameError
from ...games.arena import Array
from .scope import evaluate
from .terms import COMPARISONS, Term, Terms, halves

__all__ = ["LARGEST", "Code", "Translator", "either", "only_if"]

LARGEST = 2**48
"""Doubles are exact up to 2^53. The rest is room for Storm's rounding in a quotient."""
_MOST_CASES = 250_000
_MOST_CASES_TO_AVOID_A_TRAP = 20_000
_MOST_CHARACTERS = 1_000_000
_HIGHEST_POWER = 48
_MOST_PROBABILITY = 100  # By the ranges of its variables alone, which know nothing of guards.


class Code(NamedTuple):
    """Storm's text for a value from `low` to `high`. It is right unless one of the conditions `traps` holds."""

    text: str
    low: int = 0
    high: int = 1
    traps: tuple[str, ...] = ()


class _Ratio(NamedTuple):
    """A quotient of whole numbers. The bottom is positive."""

    top: Code
    bottom: Code


class _NoForm(Exception):
    """The term cannot be written in whole numbers of a safe size."""


def either(conditions: Sequence[str]) -> str:
    return halves(conditions, "({}|{})".format)


def only_if(condition: str, traps: Sequence[str]) -> tuple[str, ...]:
    """The traps of something that is computed only if the condition holds."""
    return (f"({condition}&{either(traps)})",) if traps else ()


def _code(text: str, low: int, high: int, *parts: Code, traps: Sequence[str] = ()) -> Code:
    traps = [*(trap for part in parts for trap in part.traps), *traps]
    if max(-low, high) > LARGEST:
        traps.append(f"(({text}>{LARGEST})|({text}<(-{LARGEST})))")
        low, high = (max(min(bound, LARGEST), -LARGEST) for bound in (low, high))
    if len(text) + sum(map(len, traps)) > _MOST_CHARACTERS:
        raise _NoForm
    return Code(text, low, high, tuple(dict.fromkeys(traps)))


def _literal(value: int) -> Code:
    if type(value) is bool:
        return Code(str(value).lower(), value, value)
    if abs(value) > LARGEST:
        raise _NoForm
    return Code(f"({value})" if value < 0 else str(value), value, value)


_ONE = _literal(1)


def _is_literal(code: Code) -> bool:
    return code.low == code.high and not code.traps


def _plus(a: Code, b: Code) -> Code:
    if _is_literal(a) and _is_literal(b):
        return _literal(a.low + b.low)
    return _code(f"({a.text}+{b.text})", a.low + b.low, a.high + b.high, a, b)


def _times(a: Code, b: Code) -> Code:
    if _ONE in (a, b):
        return b if a == _ONE else a
    if _is_literal(a) and _is_literal(b):
        return _literal(a.low * b.low)
    corners = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
    return _code(f"({a.text}*{b.text})", min(corners), max(corners), a, b)


def _negated(a: Code) -> Code:
    return _literal(-a.low) if _is_literal(a) else _code(f"(0-{a.text})", -a.high, -a.low, a)


def _chosen(condition: Code, a: Code, b: Code) -> Code:
    traps = *only_if(condition.text, a.traps), *only_if(f"(!{condition.text})", b.traps)
    text = f"({condition.text}?{a.text}:{b.text})"
    return _code(text, min(a.low, b.low), max(a.high, b.high), condition, traps=traps)


def _floor(ratio: _Ratio) -> Code:
    top, bottom = ratio
    if bottom == _ONE:
        return top
    corners = [x // y for x in (top.low, top.high) for y in (bottom.low, bottom.high)]
    # Storm may multiply by a rounded 1/49 instead. The half keeps the quotient away from every whole number.
    return _code(f"floor(({top.text}+0.5)/{bottom.text})", min(corners), max(corners), top, bottom)


def _over_one_bottom(ratios: Sequence[_Ratio]) -> tuple[list[Code], Code]:
    bottoms = list(dict.fromkeys(ratio.bottom for ratio in ratios))
    multiple = math.lcm(*(bottom.low for bottom in bottoms if _is_literal(bottom)))
    varying = [bottom for bottom in bottoms if not _is_literal(bottom)]

    def others(own: Code) -> Code:
        literal = _literal(multiple // own.low if _is_literal(own) else multiple)
        return halves([literal, *(bottom for bottom in varying if bottom != own)], _times)

    return [_times(top, others(bottom)) for top, bottom in ratios], others(_ONE)


def _quotient(a: _Ratio, b: _Ratio) -> _Ratio:
    top, bottom = _times(a.top, b.bottom), _times(a.bottom, b.top)
    if bottom.high < 0:
        return _Ratio(_negated(top), _negated(bottom))
    if bottom.low > 0:
        return _Ratio(top, bottom)
    if bottom.low < 0:
        sign = Code(f"(({bottom.text}<0)?(-1):1)", -1, 1)
        top, bottom = _times(top, sign), _times(bottom, sign)
    top = _code(top.text, top.low, top.high, top, traps=[f"({b.top.text}=0)"])
    return _Ratio(top, Code(f"max({bottom.text},1)", 1, max(bottom.high, 1), bottom.traps))


def _decimal(value: Any) -> str:
    """A constant for Storm's exact arithmetic, in which whole numbers without a point may overflow."""
    text = f"({fmpz(abs(value.numerator))}.0/{fmpz(value.denominator)}.0)"
    return f"(0.0-{text})" if value < 0 else text


class Translator:
    """`variables` has Storm's name and the range of each. `needs_doubles` tells if some probability is irrational."""

    def __init__(self, terms: Terms, variables: Mapping[str, Code]) -> None:
        self.terms, self.variables = terms, variables
        self.needs_doubles = False
        self.tables: set[Term] = set()
        self._codes: dict[Term, Code | None] = {}
        self._ratios: dict[Term, _Ratio] = {}
        self._probabilities: dict[Term, Code] = {}

    def code(self, term: Term, is_probability: bool = False) -> Code:
        """A condition or a whole number, or a probability."""
        try:
            return self._probability(term) if is_probability else self._whole(term)
        except RecursionError:
            raise GameError("an expression is nested too deep.") from None
        except _NoForm:
            raise GameError(
                "an expression cannot be computed exactly: it has a log, a fractional power, numbers of more than 14 "
                f"digits or more than {_MOST_CHARACTERS:,} characters once its formulas are expanded, and its "
                f"variables have more than {_MOST_CASES:,} combinations of values. Simplify it, or narrow their ranges."
            ) from None

    def fraction(self, probability: Term) -> tuple[Code, int] | None:
        """A probability as a small whole number over a constant, if it is one, and that constant."""
        try:
            top, bottom = self._ratio(probability)
        except (_NoForm, RecursionError):
            return None
        if top.traps or not _is_literal(bottom) or max(-top.low, top.high) > _MOST_PROBABILITY * bottom.low:
            return None
        return Code(f"({top.text}/{bottom.low}.0)"), bottom.low

    def _whole(self, term: Term) -> Code:
        """Its direct form if it has one without traps, and else its table if that is small enough."""
        if term not in self._codes:
            try:
                code = self._direct(term)
            except _NoForm:
                code = None
            if term.operands and (code is None or (code.traps and term.head not in ("&", "|", "!"))):
                code = self._table(term, _MOST_CASES_TO_AVOID_A_TRAP if code else _MOST_CASES) or code
            self._codes[term] = code
        if (code := self._codes[term]) is None:
            raise _NoForm
        return code

    def _direct(self, term: Term) -> Code:
        """A condition or a whole number, operator by operator."""
        head, operands = term.head, term.operands
        if not operands:
            return self.variables[head] if head else _literal(term.value)
        if head == "?":
            return self._choice(term, [self._whole(value) for value in (*operands[1::2], operands[-1])])
        if term.type == "int":
            top, bottom = self._operation(term)
            if bottom != _ONE:  # A negative power, which PRISM does not take for a whole number.
                raise _NoForm
            return top
        if operands[0].type != "bool":
            (a, b), _ = _over_one_bottom([self._ratio(operand) for operand in operands])
            bottoms = [self._ratio(operand).bottom for operand in operands]
            return _code(f"({a.text}{head}{b.text})", 0, 1, a, b, *bottoms)
        a = self._whole(operands[0])
        if head == "!":
            return _code(f"(!{a.text})", 0, 1, a)
        b = self._whole(operands[1])
        if head in COMPARISONS:
            return _code(f"({a.text}{head}{b.text})", 0, 1, a, b)
        undecided = a.text if head == "&" else f"(!{a.text})"
        return _code(f"({a.text}{head}{b.text})", 0, 1, a, traps=only_if(undecided, b.traps))

    def _choice(self, term: Term, values: Sequence[Code]) -> Code:
        """The `values` in the places of those of a "?"."""
        result = values[-1]
        for condition, value in zip(term.operands[-3::-2], values[-2::-1], strict=True):
            result = _chosen(self._whole(condition), value, result)
        return result

    def _ratio(self, term: Term) -> _Ratio:
        if term.type == "int":
            return _Ratio(self._whole(term), _ONE)
        if not term.operands:
            return _Ratio(_literal(term.value.numerator), _literal(term.value.denominator))
        if term not in self._ratios:
            self._ratios[term] = self._operation(term)
        return self._ratios[term]

    def _operation(self, term: Term) -> _Ratio:
        """Arithmetic on quotients."""
        head, operands = term.head, term.operands
        if head == "?":
            tops, bottoms = zip(*map(self._ratio, (*operands[1::2], operands[-1])), strict=True)
            return _Ratio(self._choice(term, tops), bottoms[0] if len({*bottoms}) == 1 else self._choice(term, bottoms))
        a, b = self._ratio(operands[0]), self._ratio(operands[-1])
        if head == "-":
            return _Ratio(_negated(a.top), a.bottom)
        if head == "floor":
            return _Ratio(_floor(a), _ONE)
        if head == "ceil":
            return _Ratio(_negated(_floor(_Ratio(_negated(a.top), a.bottom))), _ONE)
        if head == "*":
            return _Ratio(_times(a.top, b.top), _times(a.bottom, b.bottom))
        if head == "/":
            return _quotient(a, b)
        if head == "pow" and type(power := operands[1].value) is int and 0 < abs(power) <= _HIGHEST_POWER:
            raised = _Ratio(*(halves([part] * abs(power), _times) for part in a))
            return raised if power > 0 else _quotient(_Ratio(_ONE, _ONE), raised)
        if head in ("pow", "log"):
            raise _NoForm
        (x, y), bottom = _over_one_bottom([a, b])
        if head == "+":
            return _Ratio(_plus(x, y), bottom)
        if head == "mod":
            traps = [] if y.low > 0 else [f"({y.text}<=0)"]
            n = y if y.low > 0 else Code(f"max({y.text},1)", 1, max(y.high, 1), y.traps)
            rest = _plus(x, _negated(_times(n, _floor(_Ratio(x, n)))))
            return _Ratio(_code(rest.text, 0, n.high - 1, rest, traps=traps), bottom)
        pick = min if head == "min" else max
        return _Ratio(_code(f"{head}({x.text},{y.text})", pick(x.low, y.low), pick(x.high, y.high), x, y), bottom)

    def _table(self, term: Term, most: int) -> Code | None:
        """The term as a tree of comparisons of its variables, if they have at most `most` combinations."""
        names = sorted(term.variables)
        variables = [self.variables[name] for name in names]
        shape = [variable.high - variable.low + 1 for variable in variables]
        if math.prod(shape) > most:
            return None
        is_bool = [self.terms.variables[name] == "bool" for name in names]
        grid = np.indices(shape).reshape(len(shape), math.prod(shape))
        columns = {
            name: grid[axis].astype(np.bool_) if is_bool[axis] else grid[axis] + variables[axis].low
            for axis, name in enumerate(names)
        }
        table, index = evaluate(self.terms, term, columns, math.prod(shape), as_prism=True)
        usable = [type(value) in (bool, int) and abs(value) <= LARGEST for value in table]

        def tree(cells: Array, corner: list[int], texts: Sequence[str]) -> str:
            for axis in range(cells.ndim):
                slices = np.moveaxis(cells, axis, 0).reshape(cells.shape[axis], -1)
                if len(cuts := np.flatnonzero((slices[1:] != slices[:-1]).any(axis=1))):
                    cut, name = int(cuts[len(cuts) // 2]) + 1, variables[axis].text
                    below, above = np.split(cells, [cut], axis)
                    moved = [*corner[:axis], corner[axis] + cut, *corner[axis + 1 :]]
                    test = f"(!{name})" if is_bool[axis] else f"({name}<{_literal(moved[axis]).text})"
                    return f"({test}?{tree(below, corner, texts)}:{tree(above, moved, texts)})"
            return texts[cells.item(0)]

        values = [
            value if fine else False if term.type == "bool" else 0 for fine, value in zip(usable, table, strict=True)
        ]
        corner, cells = [variable.low for variable in variables], index.reshape(shape)
        text = tree(cells, corner, [_literal(value).text for value in values])
        traps = () if all(usable) else (tree(np.array(usable)[cells], corner, ["true", "false"]),)
        self.tables.add(term)
        return Code(text, int(min(values)), int(max(values)), traps)

    def _probability(self, term: Term) -> Code:
        """Storm computes a probability in rationals, except for the conditions in it."""
        if term not in self._probabilities:
            self._probabilities[term] = self._rational(term)
        return self._probabilities[term]

    def _rational(self, term: Term) -> Code:
        head, operands, make = term.head, term.operands, self.terms.make
        if not operands:
            return Code(self.variables[head].text if head else _decimal(term.value))
        if head == "?":
            return self._choice(term, [self._probability(value) for value in (*operands[1::2], operands[-1])])
        if head in ("floor", "ceil") and _is_irrational(operands[0]):
            return self._whole(term)._replace(low=0, high=1)
        parts, zero = [self._probability(operand) for operand in operands], self.terms.constant(0)
        a, b, undefined = parts[0].text, parts[-1].text, None
        if head == "/":
            text, undefined = f"({a}/{b})", make("=", operands[1], zero)
        elif head == "mod":
            text, undefined = f"({a}-({b}*floor({a}/{b})))", make("<=", operands[1], zero)
        elif head == "pow":
            text, undefined = f"pow({a},{b})", make("&", make("=", operands[0], zero), make("<", operands[1], zero))
        elif head in ("+", "*", "-"):
            text = f"(0.0-{a})" if head == "-" else f"({a}{head}{b})"
        else:
            text = f"{head}({','.join(part.text for part in parts)})"
        self.needs_doubles |= _is_irrational(term)
        return _code(text, 0, 1, *parts, traps=self._trap(undefined) if undefined else ())

    def _trap(self, condition: Term) -> list[str]:
        """Without it Storm stops at a division by zero too, but does not say where."""
        try:
            return [] if condition.value is False else [self._whole(condition).text]
        except _NoForm:
            return []


def _is_irrational(term: Term) -> bool:
    return term.head == "log" or (term.head == "pow" and term.operands[1].type != "int")
