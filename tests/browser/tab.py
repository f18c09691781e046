"""A browser tab, driven by what a user sees."""

import re
from pathlib import Path

from playwright.sync_api import expect


class Tab:
    def __init__(self, page):
        self.page = page
        self.player = page.locator(".ssg.player")
        self.narration = self.player.get_by_role("status")

    def idle(self):
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, *names):
        for name in names:
            self.button(name).click()

    def choose(self, label, text):
        self.idle()
        box = self.page.get_by_role("combobox", name=label)
        box.click()
        box.fill(text)
        self.page.get_by_role("option", name=text, exact=True).click()

    def open_sample(self, title):
        self.choose("Game", title)
        self.shows(title)

    def shows(self, title):
        """Wait until the player has a run whose game or algorithm has this title."""
        expect(self.picture("main").locator("> svg")).to_have_accessible_name(re.compile(re.escape(title)))

    def menu(self, name):
        self.page.get_by_role("button", name=name).first.click()

    def view(self, *names):
        """Press buttons of the player's View menu."""
        menu = self.player.locator(".menu")
        for name in names:
            if menu.get_attribute("open") is None:
                menu.get_by_text("View", exact=True).click()
            self.press(name)
        if menu.get_attribute("open") is not None:
            menu.get_by_text("View", exact=True).click()

    def pane(self, title, which="Lower"):
        self.player.get_by_label(f"{which} pane", exact=True).select_option(title)

    def picture(self, name):
        return self.page.locator(f'[data-picture="{name}"]')

    def command(self, name, menu="Tools"):
        self.idle()
        self.menu(menu)
        self.page.get_by_role("menuitem", name=name).click()

    def tool(self, name, menu="Tools"):
        self.command(name, menu)
        dialog = self.page.get_by_role("dialog")
        expect(dialog).to_be_visible()
        return dialog

    def go_to(self, page, tab=None):
        self.page.get_by_role("link", name=page).click()
        if tab:
            self.page.get_by_role("tab", name=tab).click()

    def upload(self, *paths, within=None):
        self.idle()
        (within or self.page).locator("input[type=file]").set_input_files(paths)

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def at_step(self, number):
        expect(self.player.locator(".heading")).to_have_text(re.compile(rf"^Step {number:,}( ·|$)"))

    def rows(self, name="This step"):
        if name == "This step":
            self.pane("Table")
        table = self.page.get_by_role("table", name=name)
        expect(table).to_be_visible()
        return table.evaluate("t => [...t.tBodies[0].rows].map(r => [...r.cells].map(c => c.textContent))")

    def has_order(self, *names):
        self.pane("Table")
        expect(self.player.get_by_role("table", name="This step").locator("tbody th")).to_have_text(list(names))

    def answer(self):
        self.press("Last")
        self.sees("Certified")
        return {row[0]: row[2] for row in self.rows("Solution")}

    def node(self, name, picture="main"):
        """In one of the player's pictures, or in a picture that stands alone."""
        return self.page.locator(f':is([data-picture="{picture}"], .alone) .world [data-node="{name}"]:not(.s-target)')

    def download(self, name):
        with self.page.expect_download() as started:
            self.press(name)
        return Path(started.value.path()).read_bytes()
