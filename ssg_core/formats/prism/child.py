"""The child process that builds `model.prism` in its folder, and leaves `built` or `error`. It imports only stormpy."""

from __future__ import annotations

import json
import pickle
import re
import sys
from array import array
from pathlib import Path
from typing import Any

_OUT_OF_BOUNDS = "out_of_bounds"


def explore(program: Any, exact: bool) -> Any:
    """Storm's checks name an update that is out of range, but refuse rounded probabilities too.

    Without them such an update may wrap around in silence, so the second try sends it to a state of its own.
    """
    import stormpy

    def build(checked: bool) -> Any:
        options = stormpy.BuilderOptions()
        options.set_build_all_labels()
        options.set_build_state_valuations()
        options.set_build_choice_labels()
        options.set_build_choice_origins()
        options.set_exploration_checks(checked)
        options.set_add_out_of_bounds_state(not checked)
        return stormpy.build_model[stormpy.numbers.Rational if exact else float](program, options=options)

    try:
        return build(checked=True)
    except RuntimeError as error:
        if "sum to one" not in str(error):
            raise
    model = build(checked=False)
    if model.labeling.contains_label(_OUT_OF_BOUNDS):
        refuse_out_of_bounds(model, set(model.labeling.get_states(_OUT_OF_BOUNDS)))
    return model


def refuse_out_of_bounds(model: Any, outside: set[int]) -> None:
    matrix = model.transition_matrix
    for state in range(model.nr_states if outside else 0):
        rows = range(matrix.get_row_group_start(state), matrix.get_row_group_end(state))
        if any(entry.column in outside for row in rows for entry in matrix.get_row(row)):
            where = ", ".join(f"{name}={str(column[state]).lower()}" for name, column in variables_of(model).items())
            raise ValueError(
                f"an update in the state {where} leads to an out-of-bounds value, past its variable's range."
            )


def variables_of(model: Any) -> dict[str, list[Any]]:
    valuations = model.state_valuations
    variables = sorted(valuations.get_all_variables(), key=lambda variable: variable.name)
    return {v.name: list(valuations.get_values_states(v)) for v in variables if v.name != "_OutOfBoundsBit"}


def origins_of(model: Any) -> dict[str, Any]:
    """Each choice's action and modules. A deadlock's loop has neither."""
    program, origins = model.choice_origins.program, model.choice_origins
    commands = {
        command.global_index: (command.action_name if command.is_labeled else "", module.name)
        for module in program.modules
        for command in module.commands
    }
    numbers: dict[tuple[int, ...], int] = {}
    rows = range(model.transition_matrix.nr_rows)
    origin = array("i", (numbers.setdefault(tuple(origins.get_command_set(row)), len(numbers)) for row in rows))
    return {
        "origin": origin,
        "origins": [(commands[run[0]][0] if run else "", [commands[i][1] for i in run]) for run in numbers],
        "modules": [module.name for module in program.modules],
        "actions": sorted({action for action, _ in commands.values()}),
    }


def transitions_of(model: Any) -> dict[str, Any]:
    matrix, numbers = model.transition_matrix, dict[str, int]()
    first_entry, target, weight = array("i", [0]), array("i"), array("i")
    for row in range(matrix.nr_rows):
        for entry in matrix.get_row(row):
            target.append(entry.column)
            weight.append(numbers.setdefault(str(entry.value), len(numbers)))
        first_entry.append(len(target))
    first_choice = array("i", [*map(matrix.get_row_group_start, range(model.nr_states)), matrix.nr_rows])
    return {
        "first_choice": first_choice,
        "first_entry": first_entry,
        "target": target,
        "weight": weight,
        "numbers": [*numbers],
    }


def build(job: dict[str, Any]) -> dict[str, Any]:
    import stormpy

    program = stormpy.parse_prism_program("model.prism", simplify=False)
    if job["constants"]:
        program, _ = stormpy.instantiate_constants(program, job["constants"])
    try:
        model, exact = explore(program, exact=True), True
    except RuntimeError:
        if not re.search(r"\b(pow|log)\s*\(|\^", Path("model.prism").read_text("utf-8")):
            raise
        model, exact = explore(program, exact=False), False
    if model.nr_states > job["nodes"] or model.nr_transitions > job["arcs"]:
        size = f"{model.nr_states:,} states and {model.nr_transitions:,} transitions"
        raise ValueError(f"with {size} it is past the limit of {job['nodes']:,} nodes or {job['arcs']:,} arcs.")
    if not model.transition_matrix.nr_rows:
        raise ValueError("the probabilities in the initial state sum to 0, not 1.")
    labels = {name: list(model.labeling.get_states(name)) for name in ("init", "deadlock")}
    return {
        "exact": exact,
        "labels": labels,
        "variables": variables_of(model),
        **origins_of(model),
        **transitions_of(model),
    }


def main(job: dict[str, Any]) -> None:
    try:
        Path("part").write_bytes(pickle.dumps(build(job)))
        Path("part").rename("built")
    except Exception as error:  # Storm has an exception type for each kind of fault.
        Path("error").write_text(str(error), "utf-8", "replace")


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
