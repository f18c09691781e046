"""The exported page, pictures from the app, and presenting."""

from playwright.sync_api import expect

from ..support.machine import FIGURE_2, write_json


def test_the_exported_page_steps_with_the_network_off(cli, visit, tmp_path):
    (tmp_path / "g.json").write_text(FIGURE_2.read_text().replace('"M"', '"</script>"'))
    start = write_json(tmp_path / "start.json", {"order": ["r3", "r1", "r2"]})
    assert cli("export", tmp_path / "g.json", tmp_path / "run.html", "--start", start).code == 0
    tab = visit((tmp_path / "run.html").as_uri(), offline=True)
    tab.has_order("r3", "r1", "r2")
    tab.press("Next")
    tab.view("G")
    tab.has_order("r1", "r3", "r2")
    expect(tab.picture("main")).not_to_contain_text("c3")
    assert tab.answer()["</script>"] == "1/2"


def test_the_app_saves_the_step_on_screen_as_png_and_svg(home):
    home.press("Next")
    home.view("Fractions")
    home.page.get_by_text("View", exact=True).click()
    assert home.download("Save as PNG").startswith(b"\x89PNG")
    home.tool("Export a file", "Share")
    assert b">27/50<" in home.download("Download")


def test_a_clicker_drives_the_presentation(home):
    home.page.get_by_text("View", exact=True).click()
    home.press("Present (F)")
    expect(home.player).to_contain_class("presenting")
    assert home.player.bounding_box()["height"] == home.page.evaluate("innerHeight")
    for key, step in [("PageDown", 1), ("PageDown", 2), ("PageUp", 1)]:
        home.page.keyboard.press(key)
        home.at_step(step)


def test_a_game_and_its_runs_table_download_under_different_names(home):
    dialog = home.tool("Export a file", "Share")
    dialog.get_by_text("The run's table as CSV").click()
    home.sees("figure-2-of-the-paper.table.csv")
    dialog.get_by_text("The game", exact=True).click()
    home.choose("Format", ".csv")
    home.sees("figure-2-of-the-paper.csv")
