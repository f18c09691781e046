"""The child process that turns `model.prism` in its folder into explicit files. It imports only stormpy."""

from __future__ import annotations

import json
import re
import sys
from pathlib import Path
from typing import Any


def build(job: dict[str, Any]) -> Any:
    import stormpy

    program = stormpy.parse_prism_program("model.prism", simplify=False)
    if job["constants"]:
        program, _ = stormpy.instantiate_constants(program, job["constants"])
    options = stormpy.BuilderOptions()
    options.set_build_all_labels()
    options.set_build_state_valuations()
    options.set_build_choice_labels()
    options.set_exploration_checks()
    return stormpy.build_model[stormpy.numbers.Rational](program, options=options)


def write_transitions(model: Any) -> None:
    matrix = model.transition_matrix
    is_game = hasattr(model, "get_state_player_indications")
    has_choices = is_game or model.is_nondeterministic_model
    # A deadlock has no player, which Storm writes as a huge number.
    owners = [p if p < 2**20 else 0 for p in model.get_state_player_indications()] if is_game else []
    actions = [""] * matrix.nr_rows
    for action in sorted(model.choice_labeling.get_labels()) if model.has_choice_labeling() else ():
        for row in model.choice_labeling.get_choices(action):
            actions[row] = action
    with Path("model.tra").open("w", encoding="utf-8") as out:
        counts = f" {matrix.nr_rows}" * has_choices + f" {matrix.nr_entries}\n"
        out.write(f"{model.nr_states}:{max(owners) + 1}{counts}" if is_game else f"{model.nr_states}{counts}")
        for state in range(model.nr_states):
            name = f"{state}:{owners[state]}" if is_game else str(state)
            for choice, row in enumerate(range(matrix.get_row_group_start(state), matrix.get_row_group_end(state))):
                lead = f"{name} {choice}" if has_choices else name
                out.writelines(f"{lead} {e.column} {e.value} {actions[row]}\n" for e in matrix.get_row(row))


def write_labels(model: Any, goal: str) -> None:
    names = [name for name in ("init", "deadlock", goal) if model.labeling.contains_label(name)]
    lines = [" ".join(f'{number}="{name}"' for number, name in enumerate(names))]
    lines += [f"{state}: {i}" for i, name in enumerate(names) for state in model.labeling.get_states(name)]
    Path("model.lab").write_text("\n".join(lines), "utf-8")


def write_variables(model: Any) -> None:
    valuations = model.state_valuations
    variables = sorted(valuations.get_all_variables(), key=lambda variable: variable.name)
    columns = [[str(value).lower() for value in valuations.get_values_states(v)] for v in variables]
    lines = [f"({','.join(variable.name for variable in variables)})"]
    lines += [f"{state}:({','.join(row)})" for state, row in enumerate(zip(*columns, strict=True))]
    Path("model.sta").write_text("\n".join(lines), "utf-8")


def main(job: dict[str, Any]) -> None:
    try:
        model = build(job)
        if model.nr_states > job["nodes"] or model.nr_transitions > job["arcs"]:
            raise ValueError(f"it is past the limit of {job['nodes']:,} nodes or {job['arcs']:,} arcs")
        write_transitions(model)
        write_labels(model, job["goal"])
        write_variables(model)
        Path("done").touch()
    except Exception as error:  # Storm has an exception type for each kind of fault.
        cause = " ".join(re.sub(r"^\w+Exception: ", "", str(error)).replace(job["goal"], "target").split())
        Path("error").write_text(f"Storm cannot build the model: {cause[:600]}", "utf-8")


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
