import os

import pytest
from playwright.sync_api import expect

from pages.state import samples
from solver.search import compiling
from tests.server import free_port, serving


@pytest.mark.slow
def test_work_survives_a_killed_server_and_a_closed_tab(open_tab, script_errors, tmp_path):
    compiling.ensure_ready()
    server = {"port": free_port(), "env": os.environ | {"ANTPLAN_DATA_DIR": str(tmp_path)}}
    with serving(**server) as (url, process):
        tab = open_tab(url).ready()
        page, away = tab.page, tab.page.locator(".server-away")
        tab.upload(samples.FOLDER / "tight_60.instance")
        expect(tab.heading).to_contain_text("tight_60")
        tab.press("Start")
        tab.says("Running")
        tab.passes(0)
        page.get_by_role("button", name="Recent work").click()
        dialog = page.get_by_role("dialog")
        dialog.get_by_role("button", name="Rename").click()
        dialog.get_by_label("Name", exact=True).fill("<b>Week</b> *12*")
        page.keyboard.press("Enter")
        expect(dialog).to_contain_text("<b>Week</b> *12*")
        page.keyboard.press("Escape")
        script_errors.allow_outage(url)
        process.kill()
        expect(away).to_be_visible()
        tab.upload(samples.FOLDER / "loose_60.instance")
        expect(away).to_contain_text("not carried out")

    with serving(**server):
        expect(away).to_have_count(0)
        tab.says("Paused: iteration")
        expect(tab.heading).to_contain_text("tight_60")
        page.close()

        tab = open_tab(url)
        expect(tab.heading).to_contain_text(samples.FIRST)
        tab.page.get_by_role("button", name="Recent work").click()
        dialog = tab.page.get_by_role("dialog")
        expect(dialog.locator(".work")).to_contain_text(["<b>Week</b> *12*"])
        dialog.get_by_role("button", name="Copy").click()
        expect(dialog.locator(".work b")).to_have_text(
            ["<b>Week</b> *12* (copy)", "<b>Week</b> *12*"]
        )
        dialog.get_by_role("button", name="Open").first.click()
        expect(tab.heading).to_contain_text("tight_60")
        tab.page.close()  # or it may still be fetching scripts when the server stops
