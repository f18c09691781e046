"""A game, a solution and the result of a test, as a notebook shows them."""

from __future__ import annotations

from html import escape
from itertools import islice

import ssg_core as ssg
from ssg_core.base.display import is_drawn
from ssg_core.games.values import Values
from ssg_core.reductions.problem import Problem, problem_of

from ..frames.answer import answer_row, listed_nodes
from ..frames.differences import both_sides, why_ours
from ..frames.still import draw_game
from ..pictures.names import Names
from ..pictures.words import counted, printable, rounded
from .svg import svg_of

__all__ = ["game_markup", "result_html"]

_ROWS, _STATES = 5, 20


def game_markup(game: ssg.Game, solution: ssg.Solution | None = None) -> str:
    """The picture as SVG, or for a large game a summary as HTML."""
    if problem := problem_of(game):
        return _problem_html(game, problem, solution)
    if is_drawn(game):
        return svg_of(draw_game(game, solution, roomy=True), fractions=True)
    size = f"{game.census()} and {counted(len(game.arena.head), 'arc')}"
    about = f"<p><b>{_text(game.name or 'A game')}</b>: {size}. It is too large to draw.</p>"
    if solution is None:
        return about
    numbers = solution.numbers
    nodes = dict.fromkeys([game.start_node, *islice(range(len(game)), _ROWS)])
    texts = {v: rounded(numbers[v], 6) if isinstance(numbers, Values) else f"≈{numbers[v]:.6g}" for v in nodes}
    rows = "".join(f"<tr><td>{_text(game.ids[v])}</td><td>{text}</td></tr>" for v, text in texts.items())
    return (
        f"{about}<p>Solved by {solution.algorithm}: {solution.status}. <code>to_frame()</code> has every node.</p>"
        f"<table><tr><th>node</th><th>{'at least' if solution.lower_bound else 'value'}</th></tr>{rows}</table>"
    )


def _problem_html(game: ssg.Game, problem: Problem, solution: ssg.Solution | None) -> str:
    """The answers lead, and then come the user's own states."""
    picture = svg_of(draw_game(game, solution, roomy=True), fractions=True) if is_drawn(problem.played) else ""
    if not solution or not solution.answer:
        return f"<p><b>The game for {_text(problem.asked, 200)}.</b> {problem.explanation}</p>{picture}"
    names, (size, header) = Names(game), listed_nodes(solution)
    rows = [header, *(answer_row(solution, names, state) for state in range(min(size, _STATES)))]
    table = "".join(f"<tr>{''.join(f'<td>{_text(cell)}</td>' for cell in row)}</tr>" for row in rows)
    rest = f" <code>answers</code> has all {size:,} states." if size > _STATES else ""
    said = f"<b>{_text(solution.answer.sentence(), 400)}</b> This is {solution.status}.{rest}"
    return f"<p>{said}</p><table>{table}</table>{picture}"


def result_html(result: ssg.CheckResult) -> str:
    """The verdict, and after a failure what differs and why. The picture is not part of it."""
    parts = [f"<p><b>{_text(result.summary, 600)}</b></p>"]
    if (failure := result.failure) and failure.difference:
        theirs, ours = map(escape, both_sides(failure.difference, 300))
        parts.append(f"<p>Yours: <code>{theirs}</code><br>Ours: <code>{ours}</code></p>")
        parts.append(f"<p>{escape(why_ours(failure.case.run, failure.difference))}</p>")
    if failure and failure.stderr:
        parts.append(f"<pre>{escape(failure.stderr)}</pre>")
    return "".join(parts)


def _text(text: str, longest: int = 80) -> str:
    return escape(printable(text, longest))
