"""Games written as drawing tools write them. A node is (id, attributes), and an arc (tail, head, its markup)."""

from xml.sax.saxutils import escape

from ssg_core.formats import ReadOptions, read_game

DIE = "digraph {{ you [type=max]; die [type=random]; win [type=sink value=1]; lose [type=sink value=0]\n{}\n}}"


def dot_die(win, lose, more=""):
    return DIE.format(f"you -> die\ndie -> win [{win}]\ndie -> lose [{lose}]\n{more}")


def read(text, shapes=""):
    return read_game(text, question=ReadOptions(shapes=shapes))


def yed_node(name, label, shape="ellipse", x=0, y=0, **data):
    fields = "".join(f'<data key="{key}"><![CDATA[{item}]]></data>' for key, item in data.items())
    return f"""<node id="{name}">{fields}<data key="about"/><data key="ng"><y:ShapeNode>
      <y:Geometry height="40.0" width="60.0" x="{x}" y="{y}"/><y:Fill color="#FFCC00"/>
      <y:NodeLabel fontSize="12" x="4.5" y="5.6">{escape(label)}<y:LabelModel><y:SmartNodeLabelModel distance="4.0"/>
      </y:LabelModel>
      </y:NodeLabel><y:Shape type="{shape}"/></y:ShapeNode></data></node>"""


def yed_edge(tail, head, *labels, source="none", target="standard"):
    texts = "".join(f'<y:EdgeLabel x="3.2">{escape(text)}<y:ModelParameter/>\n</y:EdgeLabel>' for text in labels)
    return f"""<edge id="e{tail}{head}" source="{tail}" target="{head}"><data key="eg"><y:PolyLineEdge>
      <y:Path sx="0.0" sy="0.0"><y:Point x="1.5" y="2.5"/></y:Path><y:LineStyle width="1.0"/>
      <y:Arrows source="{source}" target="{target}"/>{texts}</y:PolyLineEdge></data></edge>"""


def graphml(*elements, keys=""):
    return f"""<?xml version="1.0" encoding="UTF-8" standalone="no"?>
    <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
    <key id="type" for="node" attr.name="type"/><key id="about" for="node" attr.name="description"/>
    <key id="ng" for="node" yfiles.type="nodegraphics"/><key id="eg" for="edge" yfiles.type="edgegraphics"/>{keys}
    <graph edgedefault="directed" id="G">{"".join(elements)}</graph>
    <data key="resources"><y:Resources/></data></graphml>"""


def yed_die(win="1/3", lose="2/3", typed=True, more=()):
    nodes = [("you", "triangle", "max"), ("die", "ellipse", "random"), ("1", "rectangle", "sink")]
    nodes.append(("0", "rectangle", "sink"))
    places = [(0, 100), (150, 0), (320, 0), (320, 170)]
    drawn = [
        yed_node(f"n{i}", label, shape, *places[i], **({"type": kind} if typed else {}))
        for i, (label, shape, kind) in enumerate(nodes)
    ]
    arcs = yed_edge("n0", "n1"), yed_edge("n0", "n3"), yed_edge("n1", "n2", win), yed_edge("n1", "n3", lose)
    return graphml(*drawn, *arcs, *more)
