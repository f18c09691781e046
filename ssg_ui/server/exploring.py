"""What there is to say about a tab's game besides its run: what it is, and the map of its orders."""

from __future__ import annotations

from ssg_core.algorithms.pivot import Pivot
from ssg_core.base.errors import Declined, GameError
from ssg_core.games.arena import RANDOM
from ssg_core.orders.order_map import all_orders
from ssg_core.reductions.problem import problem_of
from ssg_core.solving.attractor import is_stopping

from ..pictures.names import Names
from ..pictures.order_map import LARGEST_K, draw_order_map, order_id
from ..pictures.scene import Scene
from ..player.setup import Setup
from .session import Session

__all__ = ["MAP_CAPTION", "about_game", "map_of_orders"]

MAP_CAPTION = (
    "Every pivot is an arc, and leads to the right. Red is this run, and ★ marks an optimal order. "
    "Click an order to open it."
)


def about_game(session: Session) -> list[str]:
    """Paragraphs of plain text."""
    game = session.game
    ends = (
        "It is stopping: every play ends."
        if is_stopping(game.arena)
        else "It is not stopping: a play can go on for ever."
    )
    made = problem.explanation if (problem := problem_of(game)) else ""
    changes = session.viewer.run.changes if session.viewer else ()
    texts = (game.description, made, f"{game.census()}. {ends}", *changes)
    return [text for text in texts if text]


def map_of_orders(setup: Setup) -> tuple[Scene, dict[str, Setup]]:
    """The picture, and for each of its nodes the run from that order. `Declined` says why there is none."""
    setup = setup.with_algorithm(Pivot.name)
    try:
        run = setup.begin() if setup.game.count(RANDOM) <= LARGEST_K else None
    except GameError as error:
        raise Declined(f"There is no map: {error}") from None
    if not isinstance(run, Pivot) or run.canonical.k > LARGEST_K:
        raise Declined(
            f"The map is for games with at most {LARGEST_K} random nodes, dummies included: 6! is 720 orders."
        )
    orders = all_orders(run.canonical)
    scene = draw_order_map(orders, Names(run.played), [step.solved.order for step in run.steps()])
    return scene, {order_id(order): setup.with_start(order=list(run.canonical.named(order))) for order in orders}
