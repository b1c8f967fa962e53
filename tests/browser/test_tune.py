import re
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from solver import tuning
from tests.paths import SAMPLES


def download(tab, name):
    with tab.page.expect_download() as started:
        tab.page.get_by_role("button", name=name).click()
    return Path(started.value.path())


def test_compare_cancel_and_export_then_search_and_use_the_winner(open_tab, dashboard, tmp_path):
    tab = open_tab(f"{dashboard}/tune")
    page = tab.page
    plan, verdict = page.locator(".tune-plan"), page.locator(".tune-verdict")
    # The form begins with 3 settings and 20 seeds.
    expect(plan).to_contain_text(re.compile(r"60 runs: 3 settings.*About \d"), timeout=150_000)
    tab.enter("Seeds for each instance", 1000)
    expect(plan).to_contain_text(re.compile(r"3,000 runs.*About \d"))
    tab.press("Start")
    expect(verdict).to_contain_text(re.compile(r"So far, \d\d"))
    tab.wait_for_chart("tune-convergence", "chart.data.length == 6")  # A line and a band for each.
    tab.press("Cancel")
    expect(verdict).to_contain_text("Stopped early")
    tab.unfold("Tests and ranks")
    expect(tab.chart("tune-ranks")).to_contain_text("Critical difference")
    tab.unfold("Export")
    with zipfile.ZipFile(download(tab, "All for a paper")) as packed:
        runs = len(packed.read("tables/runs.csv").splitlines()) - 1
        assert b"Critical difference" in packed.read("figures/ranks.svg")
    expect(verdict).to_contain_text(f"Stopped early, {runs} runs")

    hostile = tmp_path / "![x](y) &amp; *a*.instance"
    hostile.write_bytes((SAMPLES / "tight_60.instance").read_bytes())
    (junk := tmp_path / "junk.txt").write_text("hello")
    tab.segment("Search")
    expect(plan).to_contain_text("40 trials")
    tab.segment("Uploads")
    tab.upload(hostile, junk, SAMPLES / "moderate_60.instance")
    expect(page.locator(".notice.error", has_text="Left out")).to_contain_text("junk.txt")
    tab.enter("Ants", 30)
    expect(plan).to_contain_text(re.compile(r"30 ants for each run. About"))
    tab.press("Start")
    expect(verdict).to_contain_text("Finished", timeout=90_000)
    expect(verdict).to_contain_text("beats the start on held-out instances")
    expect(verdict).to_contain_text(hostile.stem)
    # By default a search varies 7 parameters.
    tab.wait_for_chart("tune-importance", "chart.data[0].y.length == 7")
    expect(tab.button("Start")).to_be_enabled()
    winner = tuning.read_params(download(tab, "Settings file"))
    tab.press("Use the winner on Solve")
    tab.ready()
    tab.slider_shows("greed", f"{winner.beta:g}")
    tab.slider_shows("deposit", f"{winner.O:g}")
