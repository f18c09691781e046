"""A drawing gives the game that its author sees, or says why not."""

import json
from fractions import Fraction

import networkx as nx
import pytest

import ssg_core as ssg
from ssg_core.formats import NeedsShapes
from ssg_core.formats.graphs.captions import number_in

from .drawings import DIE, dot_die, graphml, read, yed_die, yed_edge, yed_node

THIRDS, HALVES = (Fraction(1, 3), Fraction(2, 3)), (Fraction(1, 2),) * 2


def refusal(text, shapes=""):
    with pytest.raises(ssg.GameError) as caught:
        read(text, shapes)
    return str(caught.value)


@pytest.mark.parametrize(
    "label",
    [
        *["1/4", " 0.25 ", ".25", "25%", "25 %", "0,25", "¼", "1⁄4", "2.5e-1", "1 / 4", "¹/₄", "(1/4)", '"1/4"'],
        *["p=1/4", "p = 0.25", "p1=1/4", "p_1 = 1/4", "heads (25%)", "1/4: heads", "heads, 0.25", "heads\n1/4"],
        *["roll 6: 1/4", "P(X=1) = 1/4", "heads - 1/4", "heads/0.25", "w.p. 1/4", "with probability 0.25.", "≈0.25"],
        *[
            "<b>1/4</b>",
            "<sup>1</sup>/<sub>4</sub>",
            "<sup>1</sup>&frasl;<sub>4</sub>",
            "&frac14;",
            "p<sub>1</sub>=1/4",
        ],
        *[r"$\frac{1}{4}$", r"\frac14", r"$p=\tfrac{1}{4}$", r"\nicefrac{1}{4}", "\nicefrac{1}{4}", r"{1 \over 4}"],
        *[r"$25\,\%$", r"\(0{,}25\)", r"$p_{1} = \dfrac 1 4$", r"\text{heads}: 1/4", r"1/4\l", "re-roll 1/4", "x=1/4"],
        *["25% chance of rain", "1/4 of the time", "25 percent", "1/4 (25%)", "0.25 = 1/4", "1-2 (1/4)", "6\n1/4"],
        *[">=5: 1/4", "win +1 (1/4)", "not heads: 1/4", "确率1/4", "p=0.25, r=0.5", r"\alpha: 1/4"],
    ],
)
def test_the_number_in_a_label_is_found(label):
    assert ssg.base.rationals.parse(number_in(label)).value * 4 == 1


@pytest.mark.parametrize(
    "label",
    [
        *["1-p", "1 - 1/4", "1/2+e", "1/2 - e", "p/4", "1/n", "2p", "1/4p", "2*1/8", "2 x 1/8", "2 × 1/8", "(1/2)^2"],
        *["sqrt(1/4)", r"\sqrt{0.25}", r"$1-\frac{1}{4}$", r"\frac{1}{n}", "1 in 4", "1:3", "1/4 or 1/2", "<1/4"],
        *["not 1/4", "p1", "0.5<sup>2</sup>", "(1/2)²", "1/2/2", "1.2.3", "1/0", "p=-1/4", "1/2 of 1/2", "p 2 1/4"],
        *["outcome 1", "x=0", "cost 0.25", "1-(1/4)", "2(1/4)", "(1/4)(1-p)", "1/4 of p", r"p \cdot 1/4", "1/4, 1/4"],
        *["max(p, 1/4)", "1/4 (30%)", "p <= 1/4", r"1/4 \times p"],
    ],
)
def test_a_number_in_doubt_is_not_guessed(label):
    assert number_in(label) is None


@pytest.mark.parametrize(
    "form",
    [
        *['label="p={}"', 'xlabel="{}"', 'headlabel="{}"', 'taillabel="{}"', "label=<<i>{}</i>>", 'prob="{}"'],
        *['label="go", xlabel="{}"', 'label="1", taillabel="{}"', 'label="{}", weight=1', 'weight="{}"'],
        *['label="p=" + "{}"', 'label=toss, weight="{}"', 'texlbl="${}$"', 'Probability="{}", label="a1"'],
        "label=<<table><tr><td>face</td><td>{}</td></tr></table>>",
    ],
)
def test_dot_has_probabilities_wherever_people_put_them(form):
    game = read(dot_die(form.format("1/3"), form.format("2/3")))
    assert game.nodes["die"].probabilities == THIRDS and not game.warnings


@pytest.mark.parametrize("style", ["", "color=red, penwidth=2.5", 'weight=1, pos="e,1,2 3,4", lp="5,6"', 'label=""'])
def test_styling_leaves_a_node_uniform_in_silence(style):
    game = read(dot_die(style, style))
    assert game.nodes["die"].probabilities == HALVES and not game.warnings and "equally likely" in game.notes[0]


@pytest.mark.parametrize(
    ("win", "lose", "word"),
    [("label=heads", "label=tails", '"heads"'), ("weight=10", "", "weight"), ("a=b", "", '"b"')],
)
def test_words_and_layout_weights_leave_it_uniform_with_a_warning(win, lose, word):
    game = read(dot_die(win, lose))
    assert game.nodes["die"].probabilities == HALVES and word in game.warnings[0]


@pytest.mark.parametrize(
    ("win", "lose", "quote"),
    [
        ('label="p"', 'label="1-p"', '"1-p"'),
        ('label="1/3"', 'label="1-1/3"', '"1-1/3"'),
        ('label="1/3"', "label=else", "missing"),
        ("label=30", "label=70", '"70"'),
        ('chance="1/3"', 'chance="2/3"', '"chance"'),
        ('tooltip="1/3"', "", '"tooltip"'),
        ("weight=1", "weight=2", "weight"),
        ('label="1/3", xlabel="1/2"', 'label="2/3"', '"1/3", "1/2"'),
        ('label="one third"', 'label="two thirds"', '"one third"'),
        ('label="outcome 1"', 'label="outcome 0"', '"outcome 0"'),
        ('label="1/3*1", weight=0.5', 'label="2/3*1", weight=0.5', '"1/3*1"'),
        ('proba="1/3", weight=0.5', 'proba="2/3", weight=0.5', '"proba"'),
        ("dir=both", "", "both ends"),
    ],
)
def test_what_cannot_be_read_is_quoted(win, lose, quote):
    assert quote in refusal(dot_die(win, lose))


@pytest.mark.parametrize(
    ("win", "lose"),
    [
        ('label=p, weight="1/3"', 'label="1-p", weight="2/3"'),
        ('label="roll 6", weight="1/3"', 'label=e2, weight="2/3"'),
        ('label="1/3"', 'weight="2/3"'),
    ],
)
def test_weights_that_sum_to_1_count_where_no_label_gives_another_number(win, lose):
    game = read(dot_die(win, lose))
    assert game.nodes["die"].probabilities == THIRDS and not game.warnings


def test_weights_that_sum_to_1_at_a_player_are_refused():
    with pytest.raises(ssg.GameError, match="not random"):
        read(DIE.format("you -> {die lose} [weight=0.5]; die -> win"))


@pytest.mark.parametrize(
    ("label", "value"),
    [
        *[("$3$", 3), ("−3", -3), ("v = -3", -3), ("win: 3", 3), ("Win (3)", 3), ("end, pays 3", 3), ("safe 0.5", 0.5)],
        *[(name, None) for name in ("sink 2", "goal #2", "2 heads", "(2,1)", "s=2", "t (2)", "lose $3")],
    ],
)
def test_a_sinks_label_is_its_value_only_if_the_number_is_no_name(label, value):
    text = f'digraph {{ s [type=sink, label="{label}"] }}'
    assert read(text).nodes["s"].value == value if value else "no value" in refusal(text)


def test_probabilities_on_the_node_are_not_passed_over():
    assert '"0.3,0.7"' in refusal(dot_die("", "", 'die [probs="0.3,0.7"]'))


@pytest.mark.parametrize(
    ("more", "word"),
    [
        ('you -> lose [action="1/2"]', "not read as a probability"),
        ("you -> lose [reward=3]", '"reward"'),
        ('you -> lose [label="quit, cost 2"]', '"cost 2"'),
        ("you -> lose; you [reward=3]", '"reward"'),
        ("you -> lose; you [player=min]", '"min"'),
        ('you -> lose; die [xlabel="p=0.3"]', '"p=0.3"'),
        ("lose -> you [dir=back]", "arrowhead"),
        ("you -> win [style=invis]; you -> lose", "invisible"),
    ],
)
def test_what_is_dropped_or_turned_round_is_said(more, word):
    game = read(dot_die("", "", more))
    assert game.nodes["you"].to == ("die", "lose") and word in game.warnings[0]


def test_an_attribute_overrules_a_label_with_a_warning_unless_that_is_only_rounded():
    game = read(dot_die('p="1/3", label="0.33"', 'p="2/3", label="1/2"'))
    assert game.nodes["die"].probabilities == THIRDS and [w for w in game.warnings if '"2/3", "1/2"' in w]
    assert "0.33" not in str(game.warnings) and "more" not in str(game.warnings)


def test_a_strict_graph_has_each_arc_once_with_its_last_attributes():
    twice = dot_die('label="1/2"', 'label="2/3"', 'die -> win [label="1/3"]')
    assert read(f"strict {twice}").nodes["die"].probabilities == THIRDS
    game = read(dot_die("", "", "die -> lose"))
    assert game.nodes["die"].probabilities == THIRDS and "twice" in game.warnings[0]


def test_a_reopened_subgraph_keeps_its_defaults_and_its_nodes():
    game = read("""digraph { node [value=0]
        subgraph ends { node [type=sink]; a }  subgraph other { node [type=max]; "y" + "ou" }
        subgraph ends { b [value=1] }  you -> subgraph ends { } }""")
    assert game.nodes["you"].to == ("a", "b") and [game.nodes[name].value for name in "ab"] == [0, 1]


@pytest.mark.parametrize(
    ("more", "start"),
    [
        *[("start=random", None), ("graph [start=42]", None), ("start=die", "die"), ("die [start=true]", "die")],
        *[("go [shape=point]; go -> you", "you"), ('"" -> you', "you"), ("subgraph { start=die }", None)],
    ],
)
def test_the_start_is_told_from_the_seed_of_a_layout(more, start):
    game = read(dot_die("", "", more))
    assert (game.start, len(game)) == (start, 4)


def test_dot_keeps_labels_and_positions_with_y_pointing_down():
    game = read(dot_die("", "", 'you [pos="1,20!", label=<<b>Me</b> &amp; I>]; die [pos="3,4", label="\\N"]'))
    assert game.positions == {0: (1, -20), 1: (3, -4)} and game.labels == {0: "Me & I"}


def test_a_label_names_a_players_move():
    assert read(dot_die("", "", "you -> lose [label=quit]")).record(0)["actions"] == {"lose": "quit"}


def test_yed_gives_probabilities_labels_centres_and_the_numbers_on_sinks():
    game = read(yed_die("<html><b>p</b> = 1/3</html>", "2/3"))
    assert ssg.solve(game).values["n0"] == Fraction(1, 3) and "written on it" in game.warnings[0]
    assert game.nodes["n1"].label == "die" and game.positions[1] == (180, 20)
    assert '"n1" (die) has "1-p" in a label' in refusal(yed_die("p", "1-p"))


def test_yeds_arrowheads_give_the_direction():
    game = read(yed_die(more=[yed_edge("n2", "n0", source="standard", target="none")]))
    assert game.nodes["n0"].to == ("n1", "n3", "n2") and "arrowhead" in str(game.warnings)


def test_yed_live_keeps_its_labels_in_other_elements():
    def edge(head, p):
        label = f"<y:List><y:Label><y:Label.Text><![CDATA[{p}]]></y:Label.Text></y:Label></y:List>"
        return f'<edge source="r" target="{head}"><data key="eg">{label}</data></edge>'

    nodes = [yed_node("r", "r", type="random"), *(yed_node(v, v, type="sink") for v in "01")]
    assert read(graphml(*nodes, edge(0, "1/3"), edge(1, "2/3"))).nodes["r"].probabilities == THIRDS


def test_yed_live_may_share_a_shape_among_nodes():
    styles = '<y:ShapeNodeStyle y:Key="1" shape="TRIANGLE"/><y:ShapeNodeStyle y:Key="2"/>'
    nodes = [
        f'<node id="{name}"><data key="ng"><y:GraphMLReference ResourceKey="{key}"/></data></node>'
        for name, key in zip("abc", "112", strict=True)
    ]
    with pytest.raises(NeedsShapes) as caught:
        read(graphml(*nodes, keys=f'<data key="shared"><y:SharedData>{styles}</y:SharedData></data>'))
    assert caught.value.shapes == {"triangle": ["a", "b"], "rectangle": ["c"]}


def test_a_group_is_no_node_and_an_arc_to_it_is_refused():
    inner = f'<graph edgedefault="directed"><data key="name">in</data>{yed_node("g::a", "5", type="sink")}</graph>'
    group = yed_node("g", "Ends").replace("</node>", f"{inner}</node>")
    game = read(yed_die(more=[group, yed_edge("n0", "g::a")]))
    assert (len(game), game.name, ssg.solve(game).values["n0"]) == (5, "", 5)
    assert 'the group "Ends"' in refusal(yed_die(more=[group, yed_edge("n0", "g")]))


def test_a_keys_default_counts_only_where_it_can_be_meant():
    keys = '<key id="v" for="node" attr.name="value"><default>7</default></key>'
    keys += '<key id="p" for="edge" attr.name="probability"><default>0.5</default></key>'
    text = yed_die().replace("<graph ", f"{keys}<graph ")
    assert read(text).nodes["n1"].probabilities == THIRDS and read(text).nodes["n2"].value == 7
    assert "shows 1, but is worth 7" in read(text).warnings[0]
    assert read(text.replace("1/3", "").replace("2/3", "")).nodes["n1"].probabilities == HALVES


@pytest.mark.parametrize(
    "form",
    [
        ' probability="{}">',
        ' label="{}">',
        '><data key="probability"><number>{}</number></data>',
        '><data key="p1">{}</data><data key="p2"/>',
    ],
)
def test_graphml_has_probabilities_wherever_a_program_or_a_person_puts_them(form):
    keys = "".join(f'<key id="p{i}" for="edge" attr.name="probability"/>' for i in (1, 2))
    nodes = [yed_node("r", "r", type="random"), *(yed_node(v, v, type="sink") for v in "01")]
    edges = [f'<edge source="r" target="{head}"{form.format(p)}</edge>' for head, p in enumerate(THIRDS)]
    assert read(graphml(*nodes, *edges, keys=keys)).nodes["r"].probabilities == THIRDS


def test_a_number_in_an_edges_description_is_not_passed_over():
    assert '"1/3"' in refusal(yed_die("", "").replace('target="n2">', 'target="n2"><desc>1/3</desc>'))


def test_an_edge_may_be_directed_by_itself():
    text = yed_die().replace('edgedefault="directed"', 'edgedefault="undirected"')
    assert "no direction" in refusal(text)
    assert read(text.replace("<edge ", '<edge directed="1" ')) == read(yed_die())


@pytest.mark.parametrize(("labels", "expected"), [(("", ""), HALVES), (("1/3", "2/3"), THIRDS)])
def test_gephi_writes_a_weight_on_every_edge_and_has_y_pointing_up(labels, expected):
    keys = '<key id="edgelabel" for="edge" attr.name="Edge Label"/><key id="edgeid" for="edge" attr.name="Edge Id"/>'
    look = {"size": 10.0, "r": 0, "g": 0, "b": 0, "x": 1.5, "y": 8.0}
    nodes = {"r": {"type": "random"}, "a": {"type": "sink", "value": 0}, "b": {"type": "sink", "value": 1}}

    def data(fields):
        return "".join(f'<data key="{key}">{item}</data>' for key, item in fields.items())

    elements = [f'<node id="{name}">{data(fields | look)}</node>' for name, fields in nodes.items()]
    for head, label in zip("ab", labels, strict=True):
        elements.append(
            f'<edge source="r" target="{head}">{data({"weight": 1.0, "edgeid": 7, "edgelabel": label})}</edge>'
        )
    game = read(graphml(*elements, keys=keys))
    assert game.nodes["r"].probabilities == expected and game.positions[0] == (1.5, -8) and not game.warnings


def test_shapes_are_asked_for_and_then_give_the_types(cli, tmp_path):
    with pytest.raises(NeedsShapes, match="--shapes triangle=") as caught:
        read(yed_die(typed=False))
    assert caught.value.shapes == {"triangle": ["you"], "ellipse": ["die"], "rectangle": ["1", "0"]}
    (tmp_path / "g.graphml").write_text(yed_die(typed=False))
    outcome = cli("solve", tmp_path / "g.graphml", "--shapes", "Triangle=MAX, ellipse=random,box=sink", "--json")
    assert json.loads(outcome.out)["values"]["n0"] == "1/3"
    assert 'rectangle ("1", "0")' in refusal(yed_die(typed=False), "triangle=max,ellipse=random")
    assert 'Did you mean "max"' in refusal(yed_die(typed=False), "triangle=mxa")


def test_in_dot_the_usual_shape_is_an_ellipse_and_a_shape_may_have_a_value():
    text = "digraph { a [shape=diamond]; w [shape=star]; 0 [shape=box]; a -> r; r -> {w 0} }"
    with pytest.warns(UserWarning, match="written on it"):
        game = ssg.loads(text, shapes={"diamond": "min", "ellipse": "random", "star": 3, "box": "sink"})
    assert ssg.solve(game).values["a"] == Fraction(3, 2)


def test_a_misspelt_name_in_a_typed_drawing_does_not_ask_for_shapes():
    assert '"wni" has no type' in refusal(DIE.format("you [shape=box]; you -> die; die -> wni"))


@pytest.mark.parametrize("key", ["edges", "links"])
def test_node_link_json_is_read_with_tuples_and_positions(key):
    graph = nx.MultiDiGraph(name="grid")
    graph.add_node((0, 1), type="random", pos=(2, 3), value=float("nan"))
    graph.add_nodes_from([0, 1], type="sink", value=1)
    graph.add_edges_from([((0, 1), 0, {"weight": 1 / 3}), ((0, 1), 1, {"weight": 2 / 3})])
    game = read(json.dumps(nx.node_link_data(graph, edges=key)).replace("NaN", "null"))
    assert (game.name, game.nodes["(0, 1)"].probabilities, game.positions) == ("grid", THIRDS, {0: (2, -3)})
    assert read(json.dumps(nx.node_link_data(graph, edges=key))) == game
    assert "undirected" in refusal(json.dumps(nx.node_link_data(graph.to_undirected(), edges=key)))


def test_node_link_json_may_give_the_ends_by_their_place_as_d3_does():
    nodes = [{"name": "you", "type": "max"}, {"name": "end", "type": "sink", "value": 1}]
    assert read(json.dumps({"nodes": nodes, "links": [{"source": 0, "target": 1}]})).nodes["you"].to == ("end",)
