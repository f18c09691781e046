"""The Build page."""

from playwright.sync_api import expect

import ssg_core as ssg
from ssg_core.formats import dumps

from ..support.machine import free_port
from ..support.server import serving

PLACES = {
    "M": ("MAX", 250, 420),
    "m": ("MIN", 520, 520),
    "r1": ("Random", 120, 280),
    "r2": ("Random", 380, 260),
    "r3": ("Random", 660, 280),
    "zero": ("Sink", 120, 100),
    "one": ("Sink", 660, 100),
    "half": ("Sink", 380, 110),
}
ARCS = {
    "M": {"r1": "", "r2": ""},
    "m": {"M": "", "r3": ""},
    "r1": {"zero": "0.09", "one": "1%", "m": "9/10"},
    "r2": {"half": ""},
    "r3": {"zero": "0.01", "one": "0.09", "m": "0.9"},
}


def settled(tab):
    expect(tab.page.locator(".builder")).to_have_attribute("aria-busy", "false")


def enter(field, text):
    field.fill(text)
    field.press("Enter")


def type_fields(keyboard, *texts):
    for text in texts:
        keyboard.type(text)
        keyboard.press("Tab")


def test_figure_2_is_drawn_with_the_mouse_survives_a_reload_and_is_solved(visit, address):
    tab = visit(f"{address}/build")
    settled(tab)
    page, box = tab.page, tab.page.locator(".surface").bounding_box()
    spots = {name: (box["x"] + x, box["y"] + y) for name, (_, x, y) in PLACES.items()}
    editor = page.get_by_role("group", name="Edit", exact=True)
    for name, (tool, *_) in PLACES.items():
        tab.press(tool)
        page.mouse.click(*spots[name])
        settled(tab)
        page.mouse.click(*spots[name])
        if name == "half":
            editor.get_by_label("Value of").fill("1/2")
        enter(editor.get_by_label("Name of node"), name)
    tab.press("Arc")
    for tail, arcs in ARCS.items():
        for head, p in arcs.items():
            page.mouse.move(*spots[tail])
            page.mouse.down()
            page.mouse.move(*spots[head], steps=6)
            page.mouse.up()
            if p:
                enter(page.get_by_label(f"Probability from {tail} to {head}", exact=True), p)
    tab.sees("This is a game")

    page.reload()
    tab.sees("23/50 = 0.46")
    tab.press("Run this game")
    tab.at_step(0)
    answer = tab.answer()
    assert [answer[r] for r in ("r1", "r2", "r3")] == ["23/50", "1/2", "27/50"]


def test_table_and_text_stay_in_step_through_a_remedy_undo_and_redo(visit, address):
    tab = visit(f"{address}/build")
    tab.press("Text")
    text = tab.page.get_by_label("The game as text")
    settled(tab)
    text.fill("node,type,to,probability,value\nr,random,a,1/2\nr,random,b,1/4\na,sink,,,1\nb,sink,,,0")
    tab.sees("sum to 3/4")
    tab.press("Table", "Make these sum to 1")
    chance = tab.page.get_by_label("Probability from r to a")
    expect(chance).to_have_value("2/3")
    tab.press("Undo")
    expect(chance).to_have_value("1/2")
    tab.press("Redo", "Delete b", "Text")
    expect(text).to_have_value("node,type,to,probability,value\nr,random,a,2/3,\na,sink,,,1\n")


def test_a_game_is_built_by_keyboard_and_outlives_the_server(visit, tmp_path):
    port = free_port()
    with serving(tmp_path, port=port) as address:
        tab = visit(f"{address}/build")
        keyboard = tab.page.keyboard
        tab.button("Add a Sink node").press("Enter")
        type_fields(keyboard, "end", "", "7")
        tab.button("Add a MAX node").press("Enter")
        type_fields(keyboard, "you", "")
        keyboard.press("Enter")
        type_fields(keyboard, "end")
        tab.sees("This is a game")
    with serving(tmp_path, port=port):
        tab.page.reload()
        tab.press("Edit the current game")
        expect(tab.page.get_by_label("Title")).to_have_value("Figure 2 of the paper")
        tab.press("Undo")
        expect(tab.page.locator(".worth")).to_have_text(["7", "7"])


def test_an_empty_canvas_shows_how_to_begin_and_a_game_of_16_nodes_fits_the_table(visit, address):
    tab = visit(f"{address}/build")
    tab.sees("Draw a game")
    tab.press("Text")
    settled(tab)
    game = ssg.generate("random", max=5, min=4, random=5, seed=2)
    tab.page.get_by_label("The game as text").fill(dumps(game, ".csv").decode())
    tab.sees("This is a game")
    expect(tab.page.get_by_text("Draw a game")).to_be_hidden()
    tab.press("Table")
    expect(tab.page.get_by_label("Name of node 16")).to_be_in_viewport(ratio=1)


def test_tidy_moves_the_nodes_and_undo_puts_them_back(visit, address):
    def places():
        settled(tab)
        return tab.page.evaluate("JSON.parse(localStorage['ssg-explorer-draft']).now.nodes.map(n => [n.x, n.y])")

    tab = visit(f"{address}/build")
    tab.press("Or start from the current game")
    tab.sees("This is a game")
    drawn = places()
    tab.press("Tidy")
    assert places() != drawn
    tab.press("Undo")
    assert places() == drawn


def test_on_a_phone_the_nodes_that_began_out_of_sight_are_drawn(visit, address):
    pale_blue = """canvas => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((r, i) => i % 4 === 0 && data[i + 3] === 255 && r > 150 && data[i + 2] > r + 20).length;
    }"""
    tab = visit(f"{address}/build", viewport={"width": 390, "height": 844})
    tab.press("Or start from the current game")
    tab.sees("This is a game")
    # MAX's pale blue fills hundreds of pixels, and no arc has it.
    tab.page.wait_for_function(
        f"canvas => ({pale_blue})(canvas) > 200", arg=tab.page.locator(".surface canvas").element_handle()
    )
