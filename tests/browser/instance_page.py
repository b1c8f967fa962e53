"""The Instance page, as a person uses it."""

import re

from playwright.sync_api import expect

from pages.views.instance.editable_grid import ROW_HEIGHT
from tests.browser.solve_page import SolvePage


class InstancePage(SolvePage):
    def __init__(self, page):
        super().__init__(page)
        self.errors = page.locator(".notice.error")
        self.grid = page.get_by_test_id("stDataFrame").locator(".dvn-scroller")

    def button(self, name):
        """An icon's name comes before the label."""
        label = self.page.get_by_text(name, exact=True)
        return self.page.get_by_role("button").filter(has=label, visible=True)

    def settle(self):
        self.page.wait_for_timeout(200)
        expect(self.page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-script-state", "notRunning"
        )

    def upload(self, *paths):
        self.page.get_by_test_id("stSidebar").locator("input[type=file]").set_input_files(paths)

    def drop(self, *paths):
        """As from a file manager, onto the Files section."""
        zone = self.page.locator(".st-key-instance-drop").get_by_test_id("stFileUploaderDropzone")
        zone.hover()
        box, devtools = zone.bounding_box(), self.page.context.new_cdp_session(self.page)
        data = {"items": [], "files": [*map(str, paths)], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            event = {"type": kind, "x": box["x"] + 30, "y": box["y"] + 30, "data": data}
            devtools.send("Input.dispatchDragEvent", event)

    def paste(self, row, column, text):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.select_cell(row, column)
        self.page.keyboard.press("Control+v")

    def section(self, name):
        choice = self.page.get_by_role("radio", name=name, exact=True)
        expect(choice).to_have_count(1)  # a replaced control lingers for a moment
        choice.click()
        expect(choice).to_be_checked()
        self.settle()

    def answer(self, box, option):
        name = re.compile(f"^{box}$")
        expect(self.page.get_by_role("combobox", name=name)).to_have_count(1)  # as in `section`
        self.choose(name, option)
        self.settle()

    def write(self, label, words):
        box = self.page.get_by_role("textbox", name=label, exact=True)
        box.fill(words)
        box.press("Enter")

    def cell(self, row, column):
        return self.page.get_by_test_id(f"glide-cell-{column}-{row}")

    def select_cell(self, row, column):
        """The grid is a canvas, so walk there from the row's first cell."""
        expect(self.grid).to_have_count(1)  # the last section's grid lingers for a moment
        self.grid.click(position={"x": 60, "y": 35 + ROW_HEIGHT * row + ROW_HEIGHT // 2})
        for _ in range(column):
            expect(self.page.locator("td[aria-selected=true]")).to_have_count(1)
            self.page.keyboard.press("ArrowRight")
            self.page.wait_for_timeout(100)

    def type_in_cell(self, row, column, words):
        self.select_cell(row, column)
        self.page.keyboard.press("Enter")
        editor = self.page.locator("#portal textarea")
        editor.fill(words)
        editor.press("Enter")
        self.settle()

    def go_to(self, name):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=name).click()

    def set_start(self, digits):
        """Year, month, day, hour and minute, as they are typed."""
        self.page.get_by_test_id("stDateTimeInput").get_by_role("spinbutton").first.click()
        self.page.keyboard.type(digits)
        self.page.keyboard.press("Enter")
        self.page.keyboard.press("Escape")
        self.heading.click()
        self.settle()

    def download(self, label, folder):
        with self.page.expect_download() as coming:
            self.press(label)
        path = folder / coming.value.suggested_filename
        coming.value.save_as(path)
        return path
