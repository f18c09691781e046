"""The Build page."""

from playwright.sync_api import expect

import ssg_core as ssg
from ssg_core.formats import dumps

from ..support.machine import free_port
from ..support.server import serving
from .tab import Tab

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


def draw_figure_2_reload_and_solve(tab):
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


def test_figure_2_is_drawn_with_the_mouse_survives_a_reload_and_is_solved(visit, address):
    draw_figure_2_reload_and_solve(visit(f"{address}/build"))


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


def with_figure_2(visit, address):
    tab = visit(f"{address}/build")
    settled(tab)
    tab.press("Edit the current game")
    tab.sees("23/50 = 0.46")
    return tab


def test_text_that_cannot_be_read_is_kept_and_is_not_certified(visit, address):
    tab = with_figure_2(visit, address)
    tab.press("Text")
    text = tab.page.get_by_label("The game as text")
    typed = text.input_value() + "mine,max,r1,,\nmine,min,r2,,"
    text.fill(typed)
    for act in (lambda: None, lambda: tab.press("Tidy"), tab.page.reload):
        act()
        tab.sees("The text cannot be read")
        settled(tab)
        expect(text).to_have_value(typed)
        expect(tab.page.get_by_text("certified")).to_have_count(0)
        expect(tab.button("Run this game")).to_be_disabled()
    text.fill(typed.replace("mine,min", "mine,max"))
    tab.sees("certified")
    tab.press("Table")
    expect(tab.page.get_by_label("Name of node 9")).to_have_value("mine")


def test_without_the_server_no_old_value_is_shown(visit, tmp_path):
    with serving(tmp_path) as address:
        tab = with_figure_2(visit, address)
    enter(tab.page.get_by_label("Value of half"), "1/4")
    expect(tab.page.get_by_text("certified")).to_have_count(0)
    tab.sees("The server does not answer")
    expect(tab.page.locator(".worth")).to_have_text([""] * 8)


def test_making_a_sum_of_1_keeps_the_number_just_typed_and_the_home_page_says_that_it_was_not_run(visit, address):
    tab = with_figure_2(visit, address)
    enter(tab.page.get_by_label("Probability from r1 to m"), "0.5")
    tab.press("Make these sum to 1")
    expect(tab.page.get_by_label("Probability from r1 to zero")).to_have_value("9/20")
    expect(tab.page.get_by_label("Probability from r1 to m")).to_have_value("0.5")
    tab.sees("certified")
    tab.go_to("Step through")
    tab.sees("until you press Run this game")


def test_clear_in_a_second_tab_leaves_the_first_tabs_draft(visit, address):
    first = with_figure_2(visit, address)

    def new_tab():
        tab = Tab(first.page.context.new_page())
        tab.page.goto(f"{address}/build")
        settled(tab)
        return tab

    second = new_tab()
    first.page.close()
    second.press("Clear")
    expect(new_tab().page.get_by_label("Title")).to_have_value("Figure 2 of the paper")
    second.press("Add a Sink node")
    third = new_tab()
    expect(third.page.locator(".worth")).to_have_count(1)
    third.page.get_by_label("Earlier drafts").select_option(index=1)
    third.sees("23/50 = 0.46")


def test_the_editor_closes_on_a_click_away_deletes_on_delete_and_gives_a_sink_its_number(visit, address):
    tab = visit(f"{address}/build")
    settled(tab)
    page, box = tab.page, tab.page.locator(".surface").bounding_box()

    def click(x, y):
        page.mouse.click(box["x"] + x, box["y"] + y)
        settled(tab)

    tab.press("Sink")
    for spot in ((100, 200), (300, 200), (100, 200)):
        click(*spot)
    page.keyboard.type("7")
    click(500, 400)
    expect(page.locator(".worth")).to_have_text(["7", "1"])
    expect(page.get_by_role("table").get_by_label("Name of node 1")).to_have_value("s1")
    click(300, 200)
    page.keyboard.press("Delete")
    expect(page.locator(".worth")).to_have_text(["7"])
