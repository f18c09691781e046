"""What PRISM's operators mean, in exact arithmetic.

A value is a `bool`, an `int` or a `Fraction`. A `float` is either the infinity or NaN of a division by zero, or an
irrational power or logarithm, rounded.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpz

from ...games.query import RELATIONS

__all__ = ["DIVISION_BY_ZERO", "Undefined", "apply"]

_MOST_BITS = 100_000
_HIGHEST_ROOT = 64


class Undefined(NamedTuple):
    """In the place of a value. It does no harm where `&`, `|` or `?` passes it over."""

    cause: str


DIVISION_BY_ZERO = Undefined("divides by zero")
_TOO_LONG = Undefined(f"makes a number of more than the limit of {_MOST_BITS:,} bits")


def apply(head: str, *values: Any, as_prism: bool = False) -> Any:
    """The value of an operator, or `Undefined`. With `as_prism`, x/0 is an infinity or NaN, as it is in doubles."""
    first = values[0]
    if head in ("&", "|", "?") and type(first) is bool:
        if head == "?":
            return values[1] if first else values[2]
        return values[1] if first == (head == "&") else first
    for value in values:
        if type(value) is Undefined:
            return value
    if head == "/" and values[1] == 0:
        return first * math.inf if as_prism else DIVISION_BY_ZERO
    try:
        result = _OPERATIONS[head](*values)
    except (ValueError, OverflowError, ZeroDivisionError):
        return Undefined(f"gives {head} what it cannot take")
    if type(result) in (int, Fraction):
        return _TOO_LONG if _bits(result) > _MOST_BITS else result.numerator if result.denominator == 1 else result
    return result


def _bits(x: int | Fraction) -> int:
    return max(x.numerator.bit_length(), x.denominator.bit_length())


def _divide(x: Any, y: Any) -> Any:
    if type(x) is float or type(y) is float:
        return x / y or 0
    return Fraction(x, y)


def _modulo(x: Any, n: Any) -> Any:
    return x % n if n > 0 else Undefined("takes mod by a number that is not positive")


def _root(x: int | Fraction, degree: int) -> Fraction | None:
    """The root, if it is rational."""
    if x < 0 or degree > _HIGHEST_ROOT:
        return None
    root = Fraction(int(fmpz(x.numerator).root(degree)), int(fmpz(x.denominator).root(degree)))
    return root if root**degree == x else None


def _power(base: Any, exponent: Any) -> Any:
    if type(base) is not float and type(exponent) is not float:
        root = Fraction(base) if exponent.denominator == 1 else _root(base, exponent.denominator)
        if root is not None:
            return _TOO_LONG if (_bits(root) - 1) * abs(exponent.numerator) > _MOST_BITS else root**exponent.numerator
    return math.pow(base, exponent)


def _logarithm(x: Any, base: Any) -> Any:
    rounded = math.log(x) / math.log(base)  # 2.9999999999999996 for log(1000, 10).
    simple = Fraction(rounded).limit_denominator(_HIGHEST_ROOT)
    power = _power(base, simple)
    return simple if type(power) is Fraction and power == x else rounded


_OPERATIONS: dict[str, Callable[..., Any]] = {
    **RELATIONS,
    "!": operator.not_,
    "=": operator.eq,
    "!=": operator.ne,
    "+": operator.add,
    "-": operator.neg,
    "*": operator.mul,
    "/": _divide,
    "min": min,
    "max": max,
    "floor": math.floor,
    "ceil": math.ceil,
    "mod": _modulo,
    "pow": _power,
    "log": _logarithm,
}
