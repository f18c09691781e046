"""The user's own states at one step, while the run steps through the game that stands for them."""

from __future__ import annotations

from ssg_core.games.arena import is_player
from ssg_core.games.game import Game
from ssg_core.orders.canonical import CanonicalGame
from ssg_core.orders.g_t import Controlled
from ssg_core.reductions.answer import Answer, answer_of
from ssg_core.reductions.problem import Problem, problem_of
from ssg_core.solving.solution import Solution

from ..pictures.bands import Bands
from ..pictures.graph import Graph, Look, is_shown_whole, near, neighbourhood
from ..pictures.scene import Scene, Span
from ..pictures.states import StateGraph, States
from .own_game import OwnGame

__all__ = ["draw_states", "own_picture"]

# The answers to a larger game would keep its last step waiting for their certificate.
_MOST_SOLVED = 3_000


def own_picture(canonical: CanonicalGame) -> OwnGame:
    problem = problem_of(canonical.original)
    return OwnStates(canonical, problem) if problem else OwnGame(canonical)


class OwnStates(OwnGame):
    """The values of a step are the game's, so a state shows its action instead, and its answer at the end."""

    def __init__(self, canonical: CanonicalGame, problem: Problem) -> None:
        super().__init__(canonical)
        self.states = States(self.game, problem)

    def _answer(self, solved: Controlled) -> Answer | None:
        """That of an optimal order."""
        values, choice = self.canonical.back(solved.control_values(), solved.forcing.choice)
        return self.states.problem.answer(values, choice) if len(self.game) <= _MOST_SOLVED else None

    def _graph_around(self, centre: int | None) -> Graph:
        points = None if centre is None else neighbourhood(self.states.skeleton, centre)
        return StateGraph(self.states, list(points or range(len(self.states.model))), True, points)

    def graph(self, chosen: str | None, pivot: int | None) -> Graph:
        if is_shown_whole(self.states.skeleton):
            return self._around(None)
        usual = self._around(self._state("" if pivot is None else self.canonical.ids[pivot]))
        return usual if not chosen or self._state(chosen) in usual.shapes else self._around(self._state(chosen))

    def _state(self, name: str) -> int:
        return self.states.state_of(self.game.index.get(name, self.game.start_node))

    def draw(self, bands: Bands, graph: Graph, phases: Span) -> Scene:
        states, image = self.states, self.canonical.image
        players = [state for state in graph.nodes if is_player(self.game.arena.kind[state])]
        moves = {state: states.action_to(state, self._move(bands, state)) for state in players}
        sets = {state: int(bands.forcing.owner[image[state]]) for state in graph.nodes}
        colours = {state: bands.column_nodes.colours[r] for state, r in sets.items() if r >= 0}
        pivots = [] if bands.pivot is None else [self._state(self.canonical.ids[bands.pivot])]
        answer = self._answer(bands.solved) if bands.solved and not bands.solved.constrained else None
        looks = []
        for phase in range(phases[0], phases[1] + 1):
            forced, tested, chosen = (a <= phase <= b for a, b in (bands.sets, bands.intervals, bands.choosing))
            known = answer if tested else None
            taken = states.best_actions(graph.nodes, known) if known else moves if forced else {}
            lines = {state: states.second_line(state, taken.get(state, -1), known) for state in graph.nodes}
            marked = pivots if chosen else []
            looks.append(
                Look((phase, phase), lines.__getitem__, taken, halos=marked, colours=colours if forced else {})
            )
        return graph.draw(looks)

    def add_descriptions(self, scene: Scene, graph: Graph, main: Scene) -> None:
        """A state's own actions come first, wherever it is pointed at."""
        super().add_descriptions(scene, graph, main)
        for state in graph.nodes:
            name = self.game.ids[state]
            about = main.about if name in main.about else scene.about
            about[name] = [*self.states.described(state), "In the game behind it:", *about.get(name, ())]


def draw_states(game: Game, problem: Problem, solution: Solution | None, centre: int, marked: list[int]) -> Scene:
    """The states on their own, with their answers and best actions if there is a solution."""
    states, answer = States(game, problem), answer_of(solution) if solution else None
    nodes = near(states.skeleton, centre)
    moves = states.best_actions(nodes, answer) if answer else {}
    lines = {state: states.second_line(state, answer=answer) for state in nodes}
    scene = StateGraph(states, nodes).draw([Look(value=lines.__getitem__, moves=moves, halos=marked, colours={})])
    scene.about = {game.ids[state]: states.described(state) for state in nodes}
    return scene
