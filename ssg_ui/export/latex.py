"""Any text as LaTeX that plain pdflatex compiles."""

from __future__ import annotations

import unicodedata

__all__ = ["latex_text"]

_SPECIAL = {
    **{c: f"\\{c}" for c in "#%&{}"},
    # In the typewriter font these have their own glyphs, whatever the font encoding.
    **{c: f"\\texttt{{\\char{ord(c)}}}" for c in '\\^~"_$'},
    **{c: f"{{{c}}}" for c in "[]-`'*"},
    **{c: f"${c}$" for c in "<>|"},
    **{"≈": "$\\approx$", "→": "$\\to$", "✂": "$\\times$", "★": "$\\star$", "≥": "$\\geq$", "×": "$\\times$"},
    **{"↑": "$\\uparrow$", "✓": "$\\surd$"},
    **{"…": "\\ldots{}", "–": "--", "−": "$-$", "ß": "\\ss{}", "ø": "\\o{}", "Ø": "\\O{}", "ł": "\\l{}", "æ": "\\ae{}"},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))
_SMALL_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξπρστφχψω", _SMALL_GREEK.split(), strict=True))
_GREEK |= {c.upper(): name.title() for c, name in _GREEK.items() if c in "γδθλξπσφψω"}


def latex_text(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def _character(c: str) -> str:
    if c in _SPECIAL:
        return _SPECIAL[c]
    if c in _GREEK:
        return f"$\\{_GREEK[c]}$"
    if " " <= c <= "~":
        return c
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"{{\\tiny U+{ord(c):04X}}}"  # pdflatex has no glyph for it, and names must stay distinct.
