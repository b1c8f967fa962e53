"""Measures the Solve page's frames in Chromium. Not a test: run it by hand, on a quiet machine.

python -m tests.load.frame_rates one|trails|class [VIEWERS]
"""

import statistics
import sys
import time
from itertools import pairwise, product
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from solver import generate
from solver.formats.benchmarks import cicirello
from solver.model.tours import made_up_tour
from solver.search import compiling
from tests.browser import chromium
from tests.browser.solve_page import SolvePage
from tests.server import serving

SECONDS = 8
FRAME_LOG = Path(__file__).with_name("frame_log.js").read_text(encoding="utf-8")
SCENES = (
    ("moderate_60", "classroom"),
    ("moderate_60", "paper"),
    ("moderate_60", "mmas"),
    ("families_300", "classroom"),
)


def tsplib_file(cities):
    """Return a made-up tour as a file to upload."""
    places = made_up_tour(cities).coordinates
    rows = "".join(f"{city} {x:g} {y:g}\n" for city, (x, y) in enumerate(places, 1))
    head = f"NAME: made_up\nTYPE: TSP\nDIMENSION: {cities}\nEDGE_WEIGHT_TYPE: EUC_2D\n"
    return {"name": "made_up.tsp", "buffer": f"{head}NODE_COORD_SECTION\n{rows}EOF\n".encode()}


def jobs_file(jobs):
    """Return made-up jobs as a file to upload."""
    return {"name": "made_up.instance", "buffer": cicirello.render(generate(jobs, seed=1)).encode()}


def opened(page, url, sample="moderate_60", preset="classroom"):
    page.goto(f"{url}/?sample={sample}&preset={preset}&iterations=1000000&seed=1")
    return SolvePage(page)


def log_of(tab):
    return tab.page.evaluate("frameLog")


def rate(times, since):
    return sum(since <= at < since + SECONDS for at in times) / SECONDS


def spread(seconds):
    if not seconds:
        return "none"
    return f"median {statistics.median(seconds):.2f} s, most {max(seconds):.2f} s"


def one(browser, url):
    """From the click on Start, at the page's usual speed."""
    profile = chromium.new_profile(browser, 120_000)
    for sample, preset in SCENES:
        tab = opened(profile.new_page(), url, sample, preset).ready()
        tab.page.evaluate(FRAME_LOG)
        tab.press("Start")
        time.sleep(SECONDS)
        done = tab.iteration()
        tab.press("Pause")
        tab.says("Paused")
        log = log_of(tab)
        start, pause = log["click"]
        during = [at for at in log["pheromone"] if at < pause]
        follows = (
            min((at for at in log["gantt"] if at >= new), default=0) - new for new in log["cost"]
        )
        print(
            f"{sample}, {preset}: {done} iterations\n"
            f"  convergence: {rate(log['convergence'], start):.1f} frames/s\n"
            f"  between heatmaps: {spread([b - a for a, b in pairwise(during)])}\n"
            f"  from a new best cost to its Gantt chart: {spread([t for t in follows if t >= 0])}\n"
            f"  from Pause to Paused: {log['state'][-1] - pause:.2f} s",
            flush=True,
        )
        tab.page.close()


def trails(browser, url):
    """Count the frames of the trails from the click on Start, at the page's usual speed."""
    profile = chromium.new_profile(browser, 120_000)
    files = {"100 cities": tsplib_file(100), "100 jobs": jobs_file(100), "300 jobs": jobs_file(300)}
    for (name, file), preset in product(files.items(), ("classroom", "as", "mmas")):
        tab = opened(profile.new_page(), url, preset=preset).ready()
        tab.segment("Trails")
        tab.upload(file | {"mimeType": "text/plain"})
        expect(tab.heading).to_contain_text(name)
        tab.says("Ready")
        tab.wait_for_chart("trails", "chart._fullLayout")
        tab.page.evaluate(FRAME_LOG)
        tab.press("Start")
        time.sleep(SECONDS)
        log = log_of(tab)
        frames = rate(log["trails"], log["click"][0])
        print(f"{name}, {preset}: {frames:.1f} frames/s, {tab.iteration()} iterations", flush=True)
        tab.page.close()


def a_class(browser, url, viewers="20"):
    """Each viewer is a real tab with a run of its own, on the same cores as the server."""
    profile = chromium.new_profile(browser, 300_000)
    tabs = [opened(profile.new_page(), url) for _ in range(int(viewers))]
    for tab in tabs:
        tab.ready()
    for tab in tabs:
        tab.button("Start").dispatch_event("click")
    for tab in tabs:
        tab.passes(1)
    for tab in tabs:
        tab.page.evaluate(FRAME_LOG)
    began = [tab.page.evaluate("performance.now() / 1000") for tab in tabs]
    time.sleep(SECONDS)
    rates = [rate(log_of(tab)["convergence"], at) for tab, at in zip(tabs, began, strict=True)]
    print(f"Frames/s of each: least {min(rates):.1f}, median {statistics.median(rates):.1f}")


if __name__ == "__main__":
    expect.set_options(timeout=120_000)
    compiling.ensure_ready()
    with serving() as (address, _), sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=chromium.find(playwright), args=chromium.FLAGS
        )
        {"one": one, "trails": trails, "class": a_class}[sys.argv[1]](
            launched, address, *sys.argv[2:]
        )
