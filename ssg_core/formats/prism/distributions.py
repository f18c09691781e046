"""Checking that each choice's probabilities sum to 1, once for each distinct list of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ...base.errors import Fault
from ...games.arena import Array
from .model import Finding, Model, distinct, distinct_rows, spans

__all__ = ["Verdict", "checked", "uniformly_mixed"]


class Verdict(NamedTuple):
    """What becomes of a list of probabilities. With a `fault` they are never used."""

    probabilities: Sequence[fmpq]
    is_rescaled: bool = False
    fault: str = ""


def checked(
    model: Model, judge: Callable[[tuple[int, ...]], Verdict], describe: Callable[[Array, Verdict], Fault]
) -> Model:
    """The model with each list of weights replaced as `judge` says, and with findings for what was wrong.

    `describe` is given the choices at fault or rescaled, and the verdict on the first of them.
    """
    rows, which = distinct_rows(model.first_entry, model.weight)
    verdicts, numbers = [judge(row) for row in rows], dict[str, int]()
    flat = np.array([numbers.setdefault(str(p), len(numbers)) for v in verdicts for p in v.probabilities], np.int32)
    weight = flat[spans(np.cumsum([0, *map(len, rows)]), which)[0]]

    def finding(is_fault: bool) -> Finding:
        marked = np.array([bool(verdict.fault) if is_fault else verdict.is_rescaled for verdict in verdicts])
        choices = np.flatnonzero(marked[which])
        states = np.searchsorted(model.first_choice, choices, "right") - 1

        def fault(played: Array) -> Fault:
            found = choices[np.isin(states, played)]
            return describe(found, verdicts[which[found[0]]])

        return Finding(states, fault, is_fault)

    findings = [*model.findings, finding(is_fault=True), finding(is_fault=False)]
    return replace(model, weight=weight, numbers=[*map(fmpq, numbers)], findings=findings)


def uniformly_mixed(model: Model) -> Model:
    """The chain that picks among each state's choices with equal chances, as PRISM does in a dtmc."""
    counts = np.diff(model.first_choice)
    if counts.max() == 1:
        return model
    state = np.repeat(np.arange(model.states), np.diff(model.first_entry[model.first_choice]))
    pairs, pair = distinct(counts[state].astype(np.int64) * len(model.numbers) + model.weight)
    shares = [model.numbers[key % len(model.numbers)] / (key // len(model.numbers)) for key in pairs.tolist()]
    arc = state * model.states + model.target
    order = np.argsort(arc, kind="stable")
    arcs, starts = np.unique(arc[order], return_index=True)
    sums, weight = distinct_rows(np.append(starts, len(order)), pair[order])
    first = model.first_choice[:-1]
    return replace(
        model,
        first_choice=np.arange(model.states + 1, dtype=np.int32),
        first_entry=np.searchsorted(arcs // model.states, np.arange(model.states + 1)).astype(np.int32),
        target=(arcs % model.states).astype(np.int32),
        weight=weight,
        numbers=[sum((shares[share] for share in row), fmpq(0)) for row in sums],
        action=model.action[first],
        choice_name=model.choice_name[first],
        unmixed=model,
    )
