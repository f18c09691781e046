"""A scene as an SVG file."""

from __future__ import annotations

from xml.sax.saxutils import escape

from ssg_core.games.game import Game

from ..frames.still import draw_game
from ..pictures.scene import Mark, Scene
from ..pictures.styles import STYLES, paint
from ..pictures.words import resolved

__all__ = ["svg_of", "thumbnail"]

# An image follows the colour scheme of the page that holds it.
_DARK = "<style>@media (prefers-color-scheme: dark) { svg { filter: invert(0.93) hue-rotate(180deg) } }</style>"


def svg_of(scene: Scene, phase: int = 0, fractions: bool = False) -> str:
    width, height = round(scene.width), round(scene.height)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
            ' font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">',
            '<rect width="100%" height="100%" rx="8" fill="#ffffff"/>',
            *(_element(mark, fractions) for mark in scene.at(phase)),
            "</svg>\n",
        ]
    )


def _element(mark: Mark, fractions: bool) -> str:
    style, g = STYLES[mark.style], mark.geometry
    fill, stroke = (paint(wanted, mark.colour) if wanted else "none" for wanted in (style.fill, style.stroke))
    look = f'fill="{fill}" stroke="{stroke}" stroke-width="{style.width}"' + ' stroke-dasharray="6 4"' * style.dashed
    points = [f"{x},{y}" for x, y in zip(g[::2], g[1::2], strict=False)]
    if mark.form == "rect":
        return f'<rect x="{g[0]}" y="{g[1]}" width="{g[2]}" height="{g[3]}" rx="{g[4]}" {look}/>'
    if mark.form == "ellipse":
        return f'<ellipse cx="{g[0]}" cy="{g[1]}" rx="{g[2]}" ry="{g[3]}" {look}/>'
    if mark.form in ("polygon", "line"):
        return f'<{"polyline" if mark.form == "line" else "polygon"} points="{" ".join(points)}" {look}/>'
    if mark.form == "arrow":
        tip = f'<polygon points="{" ".join(points[4:])}" fill="{stroke}"/>'
        return f'<path d="M{points[0]} C{" ".join(points[1:4])}" {look}/>{tip}'
    font = f'font-size="{g[2]}" text-anchor="{mark.form}" paint-order="stroke"' + ' font-weight="bold"' * style.bold
    return f'<text x="{g[0]}" y="{g[1] + 0.35 * g[2]:g}" {font} {look}>{escape(resolved(mark.text, fractions))}</text>'


def thumbnail(game: Game) -> str:
    """The game's picture for a gallery, light or dark."""
    return svg_of(draw_game(game, roomy=True), fractions=True).replace("</svg>", f"{_DARK}</svg>")
