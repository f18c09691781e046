"""A game on its own, with or without its solution."""

from __future__ import annotations

from collections.abc import Collection

from ssg_core.games.arena import is_player
from ssg_core.games.game import Game
from ssg_core.games.values import Values
from ssg_core.reductions.problem import problem_of
from ssg_core.solving.solution import Solution

from ..pictures.graph import Graph, Look, is_small, near
from ..pictures.names import Names
from ..pictures.scene import Scene
from ..pictures.words import number
from .explain import describe, equation
from .own_states import draw_states

__all__ = ["draw_game"]


def draw_game(
    game: Game,
    solution: Solution | None = None,
    centre: int | None = None,
    marked: Collection[int] = (),
    roomy: bool = False,
) -> Scene:
    """Of a game that stands for a problem it draws the states, unless some other node is to be shown.

    A small game is drawn so that a phone can show it, unless the picture may be `roomy`.
    """
    centre = game.start_node if centre is None else centre
    if (problem := problem_of(game)) and max([centre, *marked]) < len(problem.played):
        return draw_states(game, problem, solution, centre, list(marked))
    names, nodes = Names(game), near(game, centre)
    look, values = Look(halos=marked), solution.numbers if solution else None
    if solution is not None and values is not None:
        moves = {node: int(solution.choice[node]) for node in nodes if is_player(game.arena.kind[node])}
        texts = {v: number(values[v], 9) if isinstance(values, Values) else f"≈{values[v]:.3g}" for v in nodes}
        look = Look(value=texts.__getitem__, moves=moves, halos=marked)
    scene = Graph(game, nodes, "≈0.000" if solution else "", is_small(game) and not roomy).draw([look])
    for node in nodes:
        scene.about[game.ids[node]] = [describe(names, node)]
        if isinstance(values, Values):
            scene.about[game.ids[node]].append(equation(names, node, values[node], values.__getitem__))
    return scene
