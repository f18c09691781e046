"""GraphML. networkx's reader would turn numbers into floats and name no lines, so this one uses expat."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from ...base import limits
from ...base.errors import Declined, Fault, GameError, quoted
from ...games.draft import ABOUT_CHANCE, Draft
from ...games.game import Game
from ..question import ReadOptions
from . import attributed
from .captions import without_markup

__all__ = ["looks_like", "read", "write"]

_KEYS = {
    "graph": ("name", "description", "start"),
    "node": ("type", "value", "label", "x", "y"),
    "edge": ("probability", "action"),
}
_SHAPE_IN = {"Shape": "type", "GenericNode": "configuration", "ShapeNodeStyle": "shape"}
_IN_CHILDREN = re.compile(f"usertags|{ABOUT_CHANCE.pattern}")
_STRUCTURE = {"id", "source", "target", "directed", "sourceport", "targetport"}
_NO_ARROW = ("none", "circle", "transparent_circle", "dash", "skewed_dash")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def looks_like(head: str) -> bool:
    return head.lstrip().startswith("<") and "graphml" in head


def read(text: str, question: ReadOptions) -> Draft | Game:
    limits.check_counts(text.count("<node "), text.count("<edge "))
    return _Reader().read(text, question)


@dataclass(slots=True)
class _Element:
    """An open element. A graph, node or edge collects its `data`, and in `drawn` what yEd's graphics say."""

    tag: str
    attributes: dict[str, str]
    line: int
    text: list[str] = field(default_factory=list)
    data: dict[str, str] = field(default_factory=dict)
    drawn: dict[str, str] = field(default_factory=dict)
    has_children: bool = False


class _Reader:
    """Takes the elements of a GraphML file as they begin and end, so that no tree is built."""

    def __init__(self) -> None:
        self.collected = attributed.GraphDraft()
        self.keys: dict[str, tuple[str, str]] = {}
        self.defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}, "all": {}}
        self.about: dict[str, str] | None = None
        self.open: list[_Element] = []
        self.groups: dict[str, _Element] = {}
        self.shared: dict[str, dict[str, str]] = {}
        self.ends: dict[str, int] = {}
        self.parser = expat.ParserCreate(namespace_separator=" ")

    def read(self, text: str, options: ReadOptions) -> Draft | Game:
        parser = self.parser
        parser.StartElementHandler, parser.EndElementHandler = self.begin, self.end
        parser.CharacterDataHandler = lambda piece: self.open[-1].text.append(piece)
        parser.EntityDeclHandler = lambda *_: self.refuse("the file declares an XML entity. Remove that.")
        try:
            parser.Parse(text.lstrip(), True)
        except (expat.ExpatError, UnicodeError):
            self.refuse(f"this is not valid XML: {expat.ErrorString(parser.ErrorCode) or 'a broken character'}.")
        for name, group in self.groups.items():
            if name in self.ends and group.data.get("type"):
                self.add_node(group)
            elif name in self.ends:
                cause = f"an arc touches the group {quoted(group.drawn.get('label', name))}. Join it to a node inside."
                self.collected.draft.fault(cause, self.ends[name])
        return self.collected.finish(self.about or {}, options)

    def refuse(self, cause: str) -> None:
        raise GameError(Fault(cause, f"line {self.parser.CurrentLineNumber}"))

    def nearest(self, *tags: str) -> _Element | None:
        return next((element for element in reversed(self.open) if element.tag in tags), None)

    def begin(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(" ")[2]
        if len(self.open) > limits.JSON_DEPTH:
            self.refuse(f"the XML is nested deeper than the limit of {limits.JSON_DEPTH} levels.")
        if tag == "graph":
            if group := self.nearest("node"):
                self.groups[group.attributes.get("id", "")] = group
            elif self.about is not None:
                self.refuse("a second graph begins here. Keep one game in a file.")
        elif tag == "key":
            name = attributes.get("attr.name", attributes.get("id", ""))
            self.keys[attributes.get("id", "")] = name, attributes.get("for", "all")
        elif tag == "hyperedge":
            self.refuse("a hyperedge has no place in a game. Draw an arc for each pair of nodes.")
        if self.open:
            self.open[-1].has_children = True
        self.open.append(_Element(tag, attributes, self.parser.CurrentLineNumber))

    def end(self, _: str) -> None:
        element = self.open.pop()
        tag, parent = element.tag, self.open[-1] if self.open else element
        if tag == "data":
            key = element.attributes.get("key", "")
            name = self.keys.get(key, (key,))[0]
            # Graphics were read element by element. Two keys may share a name, and only one be filled.
            if (not element.has_children or _IN_CHILDREN.match(name.lower())) and not parent.data.get(name, "").strip():
                parent.data[name] = "".join(element.text)
        elif tag == "desc":
            parent.data.setdefault("description", "".join(element.text).strip())
        elif tag == "default" and parent.tag == "key" and not element.has_children:
            name, scope = self.keys[parent.attributes.get("id", "")]
            self.defaults.setdefault(scope, {})[name] = "".join(element.text)
        elif tag == "node":
            if self.groups.get(element.attributes.get("id", "")) is not element:
                self.add_node(element)
        elif tag == "edge":
            self.add_arc(element)
        elif tag == "graph":
            if not self.nearest("node", "edge"):
                self.about = self.defaults["all"] | self.defaults["graph"] | element.data
        elif parent.tag == "SharedData":  # yEd Live writes once the styles that several nodes have.
            key = next((text for name, text in element.attributes.items() if name.endswith(" Key")), "")
            _read_graphics(element, self.shared.setdefault(key, {}))
        elif owner := self.nearest("node", "edge"):
            if tag == "GraphMLReference":
                owner.drawn |= self.shared.get(element.attributes.get("ResourceKey", ""), {})
            _read_graphics(element, owner.drawn)
            if parent.tag == "data":
                parent.text += element.text

    def add_node(self, node: _Element) -> None:
        data = _said(node)
        if "size" in data and {"r", "g", "b"} <= data.keys() and "y" in node.data:  # In Gephi, y points up.
            data["y"] = data["y"].strip()[1:] if data["y"].strip().startswith("-") else f"-{data['y'].strip()}"
        defaults = self.defaults["all"] | self.defaults["node"]
        self.collected.add_node(node.attributes.get("id", ""), data, node.line, defaults)

    def add_arc(self, edge: _Element) -> None:
        graph = self.nearest("graph")
        usual = "false" if graph and graph.attributes.get("edgedefault", "").strip() == "undirected" else "true"
        if edge.attributes.get("directed", usual).strip().lower() not in ("true", "1"):
            raise GameError(
                Fault('this edge has no direction. A game needs edgedefault="directed".', f"line {edge.line}")
            )
        tail, head = edge.attributes.get("source", ""), edge.attributes.get("target", "")
        self.ends[tail] = self.ends[head] = edge.line
        if "target" in edge.drawn:
            backward, forward = (edge.drawn.pop(end) not in _NO_ARROW for end in ("source", "target"))
            tail, head = self.collected.as_drawn(tail, head, edge.line, forward=forward, backward=backward)
        defaults = self.defaults["all"] | self.defaults["edge"]
        self.collected.add_arc(tail, head, _said(edge), edge.line, defaults)


def _said(element: _Element) -> dict[str, str]:
    """The data, and where it is silent the XML attributes and what is drawn. A second label is kept too."""
    data, drawn = element.data, element.drawn
    if inline := element.attributes.keys() - _STRUCTURE:
        data = {key: element.attributes[key] for key in inline if " " not in key} | data
    if not drawn:
        return data
    second = {"label 0": drawn.get("label", "")} if data.get("label", "").strip() else {}
    return drawn | second | {key: text for key, text in data.items() if text.strip()}


def _read_graphics(element: _Element, drawn: dict[str, str]) -> None:
    """What yEd and yEd Live keep among their graphics: labels, the centre, the shape and the arrowheads."""
    tag, attributes = element.tag, {key.lower(): text for key, text in element.attributes.items()}
    if tag in ("NodeLabel", "EdgeLabel", "Label", "Label.Text"):
        if text := (attributes.get("text") or "".join(element.text)).strip():
            key = f"label {len(drawn)}" if "label" in drawn else "label"
            drawn[key] = without_markup(text) if text.lower().startswith("<html>") else text
    elif tag in ("Geometry", "RectD"):
        with suppress(KeyError, ValueError):
            for axis, extent in (("x", "width"), ("y", "height")):
                drawn.setdefault(axis, str(float(attributes[axis]) + float(attributes.get(extent, 0)) / 2))
    elif tag in _SHAPE_IN:
        drawn["shape"] = attributes.get(_SHAPE_IN[tag], "rectangle").rpartition(".")[2]
    elif tag == "Arrows":
        drawn |= {end: attributes.get(end, "none") for end in ("source", "target")}


def write(game: Game) -> str:
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    for scope, keys in _KEYS.items():
        for key in keys:
            kind = "double" if key in ("x", "y") else "string"
            lines.append(f'  <key id="{key}" for="{scope}" attr.name="{key}" attr.type="{kind}"/>')
    lines.append(f'  <graph edgedefault="directed">{_data(attributed.about(game))}')
    lines += [f"    <node id={quoteattr(name)}>{_data(given)}</node>" for name, given in attributed.nodes(game)]
    for tail, head, given in attributed.arcs(game):
        lines.append(f"    <edge source={quoteattr(tail)} target={quoteattr(head)}>{_data(given)}</edge>")
    text = "\n".join([*lines, "  </graph>", "</graphml>", ""])
    if found := _NOT_XML.search(text):
        raise Declined(f"GraphML cannot hold this game: XML forbids the character {quoted(found[0])}. Use .json.")
    return text


def _data(attributes: attributed.Attributes) -> str:
    breaks = {"\r": "&#13;"}
    return "".join(f'<data key="{key}">{escape(str(item), breaks)}</data>' for key, item in attributes.items())
