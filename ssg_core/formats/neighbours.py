"""Formats that users bring and that we do not read: how each begins, and the way from it to one that we do."""

from __future__ import annotations

import re

from ..base.errors import GameError

__all__ = ["refuse_binary", "refuse_text"]

_REDRAW = "Draw the game in the builder, or in yEd and save it as GraphML."
_BY_NETWORKX = "Convert it with networkx: nx.write_graphml(nx.{}(path), 'game.graphml')."
_BINARY = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password. Save it as .xlsx or .csv.",
    rb"(?s)PK\x03\x04.{26}mimetype.{0,40}opendocument": "an OpenDocument file. Save it as .xlsx or .csv.",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "an archive. Unpack it: only .gz is read packed.",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|%PDF-": f"a picture or a PDF, which has no nodes to read. {_REDRAW}",
    rb"\x80[\x02-\x05]\x95": "a Python pickle. Load it yourself, and give the graph to ssg_core.from_networkx.",
}
_XML = r"(?s)(?:<[?!][^>]*+>\s*+)*+<"
_TEXT = {
    r'(?s)\{.*?"jani-version"\s*:': (
        "a JANI model. Open the PRISM model that it was made from: there is no converter from JANI."
    ),
    r"(?://[^\n]*+\s*+)*+@type:": (
        "Storm's .drn format. Open the PRISM model that it was built from, or the model as .tra and .lab files."
    ),
    r"STATES \d+\s+TRANSITIONS \d+": "a chain in MRMC's format. Export it from PRISM as plain .tra and .lab files.",
    r"[EN]FG \d [RD] ": "a game in Gambit's format, which is not a simple stochastic game.",
    _XML + r"gexf\b": "a GEXF file. In Gephi, export the graph as GraphML.",
    _XML + r"(?:mxfile|mxGraphModel)\b": f"a draw.io diagram. {_REDRAW}",
    _XML + r"svg\b": f"an SVG picture, which has no nodes to read. Open the DOT or GraphML file behind it. {_REDRAW}",
    r"(?:(?:Creator|Version)\b[^\n]*+\s*+)*+graph\s*\[": (
        f"a GML file. Save it from yEd or Gephi as GraphML. Or: {_BY_NETWORKX.format('read_gml')}"
    ),
    r"(?i:\*vertices)\s+\d": f"a Pajek file. {_BY_NETWORKX.format('read_pajek')}",
    r"(?:flowchart|graph) +(?:TB|TD|BT|LR|RL)\b(?!\s*\{)|stateDiagram": f"a Mermaid diagram. {_REDRAW}",
    r"(?:%[^\n]*+\s*+)*+\\(?:documentclass|begin\{tikzpicture)": f"LaTeX or TikZ. {_REDRAW}",
}


def refuse_binary(data: bytes) -> None:
    for opening, what in _BINARY.items():
        if re.match(opening, data[:200]):
            raise GameError(f"this is {what}")


def refuse_text(text: str) -> None:
    head = text[:100_000].lstrip()
    for opening, what in _TEXT.items():
        if re.match(opening, head):
            raise GameError(f"this is {what}")
