"""What only a browser shows of the Solve page. The rest is in tests/pages/solve."""

import csv
import re

from playwright.sync_api import expect

from tests.browser.solve_page import CHARTS, SolvePage

RANGES = "[chart._fullLayout.xaxis.range, chart._fullLayout.yaxis.range]"


def downloaded(tab, button):
    with tab.page.expect_download() as download:
        button.click()
    return download.value.path().read_bytes()


def test_a_run_is_painted_in_place_and_can_be_zoomed_replayed_and_compared(tab):
    for width, height in ((1024, 768), (1440, 900)):
        tab.page.set_viewport_size({"width": width, "height": height})
        for name in CHARTS:
            expect(tab.chart(name)).to_be_in_viewport(ratio=1)
        expect(tab.chart("strip")).to_be_in_viewport(ratio=0.995)  # its row rounds off half a pixel
    tab.unfold("Run length and seed")
    tab.enter("Iterations", 10**6)
    tab.says("Ready")
    tab.press("Start")
    tab.passes(2)
    tab.is_painted("convergence")
    tab.is_painted("pheromone")

    tab.slider("trail pull").press("ArrowRight")
    expect(tab.chart("convergence")).to_contain_text("α 1 → 1.1")
    box = tab.chart("convergence").locator(".nsewdrag").bounding_box()
    tab.page.mouse.move(box["x"] + 60, box["y"] + 40)
    tab.page.mouse.down()
    tab.page.mouse.move(box["x"] + 220, box["y"] + 150, steps=4)
    tab.page.mouse.up()
    tab.wait_for_chart("convergence", "chart.layout.xaxis.range[0] > 0")
    zoom = tab.read_chart("convergence", RANGES)
    tab.passes(tab.iteration() + 10)
    tab.press("Pause")
    tab.says("Paused")
    tab.slider_shows("trail pull", "1.1")
    best = "chart.data.find(trace => trace.uid == 'best')"
    tab.wait_for_chart("convergence", f"{best}.x.length == {min(tab.iteration(), 1000)}")
    assert tab.read_chart("convergence", RANGES) == zoom
    tab.chart("convergence").locator(".nsewdrag").dblclick(force=True)
    tab.wait_for_chart("convergence", "chart.layout.xaxis.range[0] == 0")

    svg = downloaded(tab, tab.chart("convergence").get_by_role("button", name="Download as SVG"))
    assert b"<svg" in svg and b"Best so far" in svg
    png = downloaded(tab, tab.chart("gantt").get_by_role("button", name="Download as PNG"))
    assert png.startswith(b"\x89PNG")
    table = downloaded(tab, tab.page.get_by_role("button", name="Schedule CSV"))
    jobs = [row["job"] for row in csv.DictReader(table.decode("utf-8-sig").splitlines())]
    assert jobs == tab.read_chart("gantt", "chart.live.shown.layout.yaxis.categoryarray")

    last = tab.metric("Best cost").inner_text()
    tab.page.get_by_role("slider", name="Replay").press("Home")
    tab.says("after iteration 1")
    expect(tab.metric("Best cost")).not_to_have_text(last)
    tab.press("Step")
    tab.says("after iteration 2")
    expect(tab.page.get_by_role("slider", name="Replay")).to_have_value("1")
    table = downloaded(tab, tab.page.get_by_role("button", name="Schedule CSV"))
    jobs = [row["job"] for row in csv.DictReader(table.decode("utf-8-sig").splitlines())]
    assert jobs == tab.read_chart("gantt", "chart.live.shown.layout.yaxis.categoryarray")

    tab.press("Reset")
    earlier = tab.chart("convergence").get_by_role("button", name="α 1 → 1.1")
    earlier.click()
    expect(earlier).to_have_attribute("aria-pressed", "false")


def test_a_class_link_on_a_phone_and_the_details_on_hover(open_tab, dashboard):
    tab = open_tab(f"{dashboard}/?sample=six_jobs&preset=paper&iterations=2&seed=1").ready()
    tab.press("Start")
    tab.says("Finished at iteration 2")
    expect(tab.button("Start")).to_be_enabled()
    tab.wait_for_chart("pheromone", "chart.data[0].x[0] == 'E'")
    tab.chart("pheromone").locator(".nsewdrag").hover(position={"x": 10, "y": 10}, force=True)
    label = tab.chart("pheromone").locator(".hoverlayer")
    expect(label).to_have_text(re.compile(r"From \(start\) to Eτ \d+Setup 2"))
    tab.chart("gantt").locator(".bars .point").last.hover(force=True)
    # The optimum ends with job A, which is due at 12 and finishes at 40.
    expect(tab.chart("gantt").locator(".hoverlayer")).to_contain_text("Due 12: late by 28")

    tab.page.set_viewport_size({"width": 390, "height": 700})
    alpha = tab.page.get_by_test_id("stMain").get_by_test_id("stSlider").first
    alpha.scroll_into_view_if_needed()
    expect(alpha).to_be_in_viewport(ratio=1)
    expect(tab.chart("convergence")).to_be_in_viewport(ratio=1)
    alpha.get_by_role("slider").press("ArrowRight")
    expect(tab.page).to_have_url(re.compile("alpha=0.2"))


def test_trails_are_painted_on_a_map_and_an_ant_walks_it(open_tab, dashboard):
    tab = open_tab(f"{dashboard}/?sample=cities_30&preset=mmas&seed=1")
    tab.says("Ready")
    tab.press("Start")
    tab.passes(2)
    tab.is_painted("trails")
    tab.wait_for_chart("trails", "chart.dataset.frame > 5")
    expect(tab.chart("trails")).to_be_in_viewport(ratio=1)
    expect(tab.chart("gantt")).to_have_count(0)
    tab.choose("Speed", "Follow an ant")
    tab.says("The ant at")
    tab.press("Pause")
    tab.says("Paused")
    expect(tab.chart("trails")).to_contain_text("%")
    tab.slider("trail pull").press("Home")
    tab.press("Step")
    expect(tab.page.locator(".trails-caption")).to_contain_text("α = 0")


def test_a_dark_phone_scrolls_over_the_charts_and_nothing_is_covered(browser, dashboard):
    size = {"width": 390, "height": 700}
    phone = {"viewport": size, "has_touch": True, "is_mobile": True, "color_scheme": "dark"}
    with browser.new_context(**phone) as profile:
        page = profile.new_page()
        page.goto(f"{dashboard}/?sample=six_jobs&preset=classroom&seed=1")
        tab = SolvePage(page).ready()
        name = tab.chart("strip").locator(".bartext").first
        expect(name).to_have_css("fill", name.evaluate("text => getComputedStyle(text).color"))
        for chart in map(tab.chart, CHARTS):
            title = chart.locator(".xtitle").bounding_box()
            assert chart.locator(".modebar").bounding_box()["y"] >= title["y"] + title["height"]

        plot = tab.chart("convergence").locator(".nsewdrag").bounding_box()
        x, y = plot["x"] + 100, plot["y"] + 100
        touch = profile.new_cdp_session(page)
        for kind, up in (("touchStart", 0), ("touchMove", 40), ("touchMove", 80)):
            points = [{"x": x, "y": y - up}]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 0")

        page.get_by_test_id("stExpandSidebarButton").click()
        # A click fails if another element covers its target.
        page.get_by_test_id("stSidebarCollapseButton").locator("button").click()
        page.locator(".st-key-recent-work button").click()
        expect(page.get_by_role("dialog").filter(has_text="Recent work")).to_be_visible()
