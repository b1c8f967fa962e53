"""Times a dashboard with no compiled code, from its launch to the first ants on Solve.

python -m tests.load.first_start
"""

import os
import tempfile
import time

from playwright.sync_api import expect, sync_playwright

from tests.browser import chromium
from tests.browser.solve_page import SolvePage
from tests.server import serving

if __name__ == "__main__":
    expect.set_options(timeout=120_000)
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as empty:
        browser = playwright.chromium.launch(
            executable_path=chromium.find(playwright), args=chromium.FLAGS
        )
        tab, began = SolvePage(browser.new_page()), time.perf_counter()
        fresh = {"NUMBA_CACHE_DIR": empty, "ANTPLAN_NO_STORE": "1"}
        with serving(env=os.environ | fresh) as (address, _):
            tab.page.goto(address)
            tab.press("Start")
            print(f"Start pressed after {time.perf_counter() - began:.1f} s")
            while not tab.iteration():
                time.sleep(0.2)
            print(f"First ants after {time.perf_counter() - began:.1f} s")
            expect(tab.metric("ATCS")).to_contain_text("%")
            print(f"All compiled after {time.perf_counter() - began:.1f} s")
