"""The exact value of an expression in every state of a model at once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from ...base.errors import GameError
from ...games.arena import Array
from ...games.values import Values
from .arithmetic import DIVISION_BY_ZERO, Undefined, apply
from .expressions import Definitions, Expression
from .model import Model, distinct
from .terms import Term, Terms

__all__ = ["ROUNDED", "Column", "Scope", "evaluate"]

ROUNDED = (
    "a pow or a log has no exact value, so it was computed in doubles (floating point). "
    "The answer is exact only for those rounded numbers."
)


class Column(NamedTuple):
    """Row i has the value `table[entry[i]]`. An operator is applied once for each distinct set of operands."""

    table: Sequence[Any]
    entry: Array

    def rows_with(self, wanted: Sequence[bool]) -> Array:
        return np.flatnonzero(np.array(wanted, np.bool_)[self.entry])


def evaluate(terms: Terms, term: Term, variables: Mapping[str, Array], rows: int, as_prism: bool = False) -> Column:
    """The term's value in each row of `variables`. See `apply` for `as_prism`."""
    columns = {name: distinct(variables[name]) for name in term.variables}
    # A label reads few variables, so the states fall into far fewer cases.
    cases, case = _combinations([index for _, index in columns.values()], rows)
    known = {name: Column(values.tolist(), index[cases]) for name, (values, index) in columns.items()}
    formulas: dict[Term, Column] = {}

    def operate(head: str, *operands: Column) -> Column:
        examples, index = _combinations([operand.entry for operand in operands], len(cases))
        arguments = zip(*([table[i] for i in entry[examples].tolist()] for table, entry in operands), strict=True)
        entries: dict[Any, int] = {}
        results = (terms.exact(apply(head, *values, as_prism=as_prism)) for values in arguments)
        numbers = np.array([entries.setdefault(result, len(entries)) for result in results])
        return Column(list(entries), numbers.astype(np.min_scalar_type(len(entries)))[index])

    def column(term: Term) -> Column:
        if not term.operands:
            return known[term.head] if term.head else Column([term.value], np.zeros(len(cases), np.uint8))
        if term in formulas:
            return formulas[term]
        if term.head == "?":
            result = column(term.operands[-1])
            for at in range(len(term.operands) - 3, -1, -2):
                result = operate("?", column(term.operands[at]), column(term.operands[at + 1]), result)
        else:
            result = operate(term.head, *[column(operand) for operand in term.operands])
        if term in terms.formulas:
            formulas[term] = result
        return result

    try:
        table, index = column(term)
    except RecursionError:
        raise GameError("an expression is nested too deep.") from None
    return Column(table, index[case])


def _combinations(indices: Sequence[Array], rows: int) -> tuple[Array, Array]:
    """One row for each distinct combination of the `indices`, and the number of each row's combination."""
    combined = np.zeros(rows, np.int64)
    for index in indices:
        combined = distinct(combined.astype(np.int64) * (int(index.max()) + 1) + index)[1]
    examples = np.empty(int(combined.max()) + 1, np.int64)
    examples[combined] = np.arange(rows)
    return examples, combined


class Scope:
    """Gives the names in an expression their meaning in one model. `warnings` grows with what was assumed."""

    def __init__(self, model: Model, definitions: Definitions) -> None:
        self.model, self.bodies = model, definitions.bodies
        types = {"b": "bool", "i": "int"}
        variables = {name: types.get(column.dtype.kind, "text") for name, column in model.variables.items()}
        self.terms = Terms(definitions, variables | {f'"{label}"': "bool" for label in model.labels})
        self._divisions: list[str] = []

    @property
    def warnings(self) -> list[str]:
        return [*self._divisions[:1], *([ROUNDED] if self.terms.is_rounded else [])]

    def holds(self, condition: Expression) -> Array:
        """Whether it is true, for each state."""
        return self.truth(self.terms.of(condition, "bool"), "a condition")

    def truth(self, term: Term, what: str) -> Array:
        """Like `holds`, for a term. A division by zero is an infinity or NaN as in PRISM, with a warning."""
        column = self._column(term)
        for state in column.rows_with([value == DIVISION_BY_ZERO for value in column.table])[:1]:
            self._divisions.append(
                f"{what} divides by zero in {self.model.where(state)}. "
                "As in PRISM, x/0 is infinite, and 0/0 is neither less than, equal to nor greater than any number."
            )
            column = self._column(term, as_prism=True)
        self._refuse_undefined(column, what)
        return np.array(column.table, np.bool_)[column.entry]

    def values(self, expression: Expression, what: str, where: Array | None = None) -> Values:
        """The number in each state. Outside the states that the mask `where` has, it is 0 and may be undefined."""
        table, index = self._column(self.terms.of(expression, "number"))
        if where is not None:
            table, index = [*table, 0], np.where(where, index.astype(np.int32), len(table))
        self._refuse_undefined(Column(table, index), what)
        exact = (0 if type(value) is Undefined else value for value in table)
        return Values([fmpq(value.numerator, value.denominator) for value in exact], index.astype(np.int32))

    def number(self, expression: Expression, what: str) -> fmpq:
        """The value of an expression that is the same in every state."""
        term = self.terms.of(expression)
        if term.variables or term.type == "bool":
            raise GameError(f"{what} must be a number or a constant.")
        return self.values(expression, what)[0]

    def _column(self, term: Term, as_prism: bool = False) -> Column:
        model, variables = self.model, dict(self.model.variables)
        for label in term.variables.difference(variables):
            variables[label] = np.zeros(model.states, np.bool_)
            variables[label][model.labels[label[1:-1]]] = True
        return evaluate(self.terms, term, variables, model.states, as_prism)

    def _refuse_undefined(self, column: Column, what: str) -> None:
        for state in column.rows_with([type(value) is Undefined for value in column.table])[:1]:
            raise GameError(f"{what} {column.table[column.entry[state]].cause} in {self.model.where(state)}.")
