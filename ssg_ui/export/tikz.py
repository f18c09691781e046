"""A scene as a LaTeX document with one TikZ picture."""

from __future__ import annotations

from ..pictures.scene import Mark, Scene
from ..pictures.styles import STYLES, Paint, paint
from ..pictures.words import resolved
from .latex import latex_text

__all__ = ["tikz_of"]

_ANCHORS = {"start": ", anchor=west", "middle": "", "end": ", anchor=east"}
_WIDEST = 12_000  # TeX holds no length past 16,383 pt.


def tikz_of(scene: Scene, phase: int = 0, fractions: bool = False) -> str:
    unit = min(0.5, _WIDEST / scene.width)
    picture = _Picture(unit, fractions)
    commands = [picture.command(mark) for mark in scene.at(phase)]
    paper = f"paperwidth={scene.width * unit + 14:.0f}pt,paperheight={scene.height * unit + 14:.0f}pt,margin=6pt"
    return "\n".join(
        [
            "% To use the picture in your own document, load tikz and copy the tikzpicture.",
            "\\RequirePackage{fix-cm}",
            "\\documentclass{article}",
            f"\\usepackage[{paper}]{{geometry}}",
            "\\usepackage{tikz}",
            "\\pagestyle{empty}",
            "\\begin{document}\\noindent",
            f"\\begin{{tikzpicture}}[x={unit:.4f}pt, y=-{unit:.4f}pt, line join=round, inner sep=0.6pt]",
            *(f"\\definecolor{{ssg{code}}}{{HTML}}{{{code}}}" for code in sorted(picture.colours)),
            f"\\useasboundingbox (0,0) rectangle ({scene.width:.0f},{scene.height:.0f});",
            *commands,
            "\\end{tikzpicture}",
            "\\end{document}\n",
        ]
    )


class _Picture:
    """Writes marks as TikZ commands, and collects the colours that they use."""

    def __init__(self, unit: float, fractions: bool) -> None:
        self.unit, self.fractions = unit, fractions
        self.colours: set[str] = set()

    def colour(self, wanted: Paint | None, own: int) -> str:
        if wanted is None:
            return "none"
        code = paint(wanted, own)[1:].upper()
        self.colours.add(code)
        return f"ssg{code}"

    def command(self, mark: Mark) -> str:
        style, g, unit = STYLES[mark.style], mark.geometry, self.unit
        fill, stroke = self.colour(style.fill, mark.colour), self.colour(style.stroke, mark.colour)
        look = f"fill={fill}, draw={stroke}, line width={style.width * unit:.2f}pt" + ", dashed" * style.dashed
        points = [f"({x},{y})" for x, y in zip(g[::2], g[1::2], strict=False)]
        if mark.form == "rect":
            return f"\\path[{look}, rounded corners={g[4] * unit:.1f}pt] {points[0]} rectangle +{points[1]};"
        if mark.form == "ellipse":
            return f"\\path[{look}] {points[0]} ellipse [x radius={g[2]}, y radius={g[3]}];"
        if mark.form in ("polygon", "line"):
            return f"\\path[{look}] {' -- '.join(points + ['cycle'] * (mark.form == 'polygon'))};"
        if mark.form == "arrow":
            curve = f"\\path[{look}] {points[0]} .. controls {points[1]} and {points[2]} .. {points[3]};"
            return f"{curve} \\fill[{stroke}] {' -- '.join(points[4:])} -- cycle;"
        font = f"\\sffamily\\fontsize{{{g[2] * unit:.1f}}}{{{g[2] * unit:.1f}}}\\selectfont" + "\\bfseries" * style.bold
        options = f"text={fill}, fill={stroke}, font={font}" + _ANCHORS[mark.form]
        return f"\\node[{options}] at {points[0]} {{{latex_text(resolved(mark.text, self.fractions))}}};"
