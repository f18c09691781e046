"""The program in which Storm builds a model. It imports only stormpy, and ends when its standard input does.

Its files have no names, so that none is left behind however it ends. Storm reaches them through /dev/fd.
"""

from __future__ import annotations

import json
import os
import pickle
import sys
import tarfile
import threading
from array import array
from typing import Any


def build(job: dict[str, Any]) -> dict[str, Any]:
    """Write the structure as UMB and the probabilities as DRN, as stormpy's UMB holds no rationals. Return the rest."""
    import stormpy

    options = stormpy.BuilderOptions()
    options.set_build_all_labels()
    options.set_build_state_valuations()
    options.set_build_choice_origins()
    options.set_add_out_of_bounds_state(True)  # Without it, a value past its range may wrap around in silence.
    program = stormpy.parse_prism_program(f"/dev/fd/{job['source']}", simplify=False)
    model = stormpy.build_model[stormpy.numbers.Rational if job["exact"] else float](program, options=options)
    if model.nr_states > job["nodes"] or model.nr_transitions > job["arcs"]:
        size = f"{model.nr_states:,} states and {model.nr_transitions:,} transitions"
        raise ValueError(f"with {size} it is past the limit of {job['nodes']:,} nodes or {job['arcs']:,} arcs.")
    if not model.nr_transitions:
        raise ValueError("the probabilities in the initial state sum to 0, not 1.")
    export = stormpy.io.UmbExportOptions()
    export.compression = stormpy.io.CompressionMode.NO_COMPRESSION
    export.value_type = stormpy.io.UmbExportValueType.DOUBLE
    export.allow_choice_origins_as_actions = True
    stormpy.io.export_to_umb(model, f"/dev/fd/{job['umb']}", options=export)
    if job["exact"]:
        stormpy.io.export_to_drn(model, f"/dev/fd/{job['drn']}")
    valuations, labels = model.state_valuations, model.labeling
    return {
        "variables": {v.name: array("q", valuations.get_values_states(v)) for v in valuations.get_all_variables()},
        "labels": {name: array("q", labels.get_states(name)) for name in labels.get_labels()},
        "origins": origins_of(model, job["umb"]),
    }


def origins_of(model: Any, umb: int) -> dict[int, list[int]]:
    """The commands behind each of the export's actions. Storm is asked about one choice of each."""
    with open(umb, "rb", closefd=False) as file:
        file.seek(0)
        member = tarfile.TarFile(fileobj=file).extractfile("actions/choices/values.bin")
        actions = array("I", member.read() if member else b"")
    examples = dict(zip(actions, range(len(actions)), strict=True))
    return {action: list(model.choice_origins.get_command_set(choice)) for action, choice in examples.items()}


def end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


def main(job: dict[str, Any]) -> None:
    threading.Thread(target=end_with_parent, daemon=True).start()
    try:
        result: object = build(job)
    except Exception as error:  # Storm has an exception type for each kind of fault.
        result = str(error)
    with open(job["result"], "wb") as file:
        pickle.dump(result, file)
    os._exit(0)  # Freeing a large model takes time.


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
