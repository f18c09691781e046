"""From a model and an objective to the game in which MAX tries to reach the goal."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...games.draft import Draft
from ...games.query import Query
from .model import Model, state_name

__all__ = ["Objective", "reduced"]

_LATE = "late"
_STATES_A_REPORT = 10_000


@dataclass(frozen=True)
class Objective:
    """The players `maxs` want to reach a state of `goal` through states of `stay`, within `steps` if that is given."""

    query: Query
    maxs: set[int]
    goal: Sequence[bool]
    stay: Sequence[bool]
    steps: int | None = None
    warnings: Sequence[str] = ()
    is_property: bool = False


def reduced(model: Model, objective: Objective, progress: Callable[[str], None] | None) -> Draft:
    """State n becomes the node "n", or "n@k" with k steps left. Its choice c with several targets is "rn_c"."""
    reduction = _Reduction(model, objective, progress)
    draft, start = reduction.draft, reduction.start()
    if objective.steps is None:
        reduction.whole()
        draft.start = None if start is None else str(start)
    else:
        draft.start = reduction.unrolled(start or 0, objective.steps)
    draft.query = objective.query
    if objective.is_property:  # The other formats have no place for the query.
        draft.description = f"The game for {objective.query.property}. {objective.query.roles()}"
    if reduction.stuck:
        draft.notes.append(f"A state without a move stays where it is for ever ({len(reduction.stuck):,} in all).")
    draft.warnings += [*objective.warnings, *model.warnings.values()]
    return draft


class _Reduction:
    def __init__(self, model: Model, objective: Objective, progress: Callable[[str], None] | None) -> None:
        self.model, self.objective, self.progress = model, objective, progress
        self.draft = Draft()
        self.stuck: set[int] = set()

    def start(self) -> int | None:
        initial = self.model.labels.get("init", ())
        if len(initial) > 1:
            first = state_name(self.model.variables, initial[0]) or f"state {initial[0]}"
            cause = f"the model has {len(initial):,} initial states. The start, and so the result, is the first"
            self.draft.warnings.append(f"{cause}: {first}.")
        if not initial and self.objective.is_property:
            self.draft.warnings.append('no state has the label "init" (in the .lab file), so the start is state 0.')
            return 0
        return initial[0] if initial else None

    def ends(self, state: int) -> bool:
        return self.objective.goal[state] or not self.objective.stay[state]

    def add_state(self, state: int, name: str, remark: str = "") -> int:
        model, draft = self.model, self.draft
        if self.ends(state):
            node = draft.add_node(name, "sink", value="1" if self.objective.goal[state] else "0")
        elif model.kind == "chain" and model.choices(state):
            node = draft.add_node(name, "random")
        else:
            node = draft.add_node(name, "max" if model.owner(state) in self.objective.maxs else "min")
        if model.variables:
            draft.labels[node] = remark + state_name(model.variables, state)
        return node

    def add_choices(self, node: int, state: int, name_of: Callable[[int], str]) -> None:
        draft = self.draft
        if self.progress and node % _STATES_A_REPORT == 0:
            self.progress(f"making the game: {len(draft.heads):,} arcs")
        if not (choices := self.model.choices(state)):
            self.stuck.add(state)
            draft.add_arc(node, name_of(state))
        for choice, rows in choices.items():
            target, probability, action, place = rows[0]
            tail = node
            if draft.types[node] != "random":
                if len(rows) == 1 and probability in ("1", "1.0"):
                    draft.add_arc(node, name_of(target), "", place, action)
                    continue
                tail = draft.add_node(f"r{draft.ids[node]}_{choice}", "random", place)
                draft.add_arc(node, draft.ids[tail], "", place, action)
            for target, probability, _, place in rows:
                draft.add_arc(tail, name_of(target), probability, place)

    def whole(self) -> None:
        for state in range(self.model.states):
            self.add_state(state, str(state))
        for state in range(self.model.states):
            if not self.ends(state):
                self.add_choices(state, state, str)

    def unrolled(self, start: int, steps: int) -> str:
        """One copy of a state for each number of steps with which it is reached. Returns the start's id."""
        draft, waiting = self.draft, list[tuple[int, int, int]]()

        def reach(state: int, left: int) -> str:
            name = str(state) if self.ends(state) else f"{state}@{left}" if left else _LATE
            if name in draft.index:
                return name
            if name == _LATE:
                draft.labels[draft.add_node(name, "sink", value="0")] = "no steps left"
            elif self.ends(state):
                self.add_state(state, name)
            else:
                waiting.append((self.add_state(state, name, f"{left} left: "), state, left))
            return name

        first = reach(start, steps)
        for node, state, left in waiting:
            self.add_choices(node, state, lambda target, left=left: reach(target, left - 1))  # type: ignore[misc]
        return first
