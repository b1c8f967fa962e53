"""Every kind of spec is drawn, a failure leaves no old chart, and no script error goes unseen."""

import pytest
from playwright.sync_api import expect

import solver
from solver.charts.gantt.schedule_chart import live_gantt_spec
from tests.browser.chart_bench import ChartBench
from tests.browser.solve_page import CHARTS
from tests.charts.odd_specs import other_specs, solve_specs

FAILURE = "could not be drawn"


@pytest.fixture
def bench(profile):
    with profile.new_page() as page:
        yield ChartBench(page)


def shape(part):
    """Return a part of a spec without its data, so that parts which are drawn alike are equal."""
    if isinstance(part, dict):
        kinds = ("type", "mode", "symbol")
        return tuple((key, part[key] if key in kinds else shape(part[key])) for key in sorted(part))
    return ("list", bool(part)) if isinstance(part, list) else isinstance(part, str)


def with_new_shapes(specs):
    """Yield only the specs that have a kind of trace or axis that none before them had."""
    seen = set()
    for name, spec in specs:
        axes = [spec["layout"]["xaxis"], spec["layout"]["yaxis"]]
        if new := set(map(shape, [*spec["data"], *axes])) - seen:
            seen |= new
            yield name, spec


def test_every_shape_of_trace_gets_through_the_legend_the_painter_and_plotly(bench):
    painted = set()
    for name, spec in [*solve_specs(), *with_new_shapes(other_specs())]:
        assert bench.draws("live", spec), name
        assert bench.draws("run", spec), name
        assert bench.draws("run", spec), name  # The second frame is the painter's, if it can.
        if bench.is_painted():
            painted.add(name.partition(",")[0])
    assert painted >= {"convergence", "diagnostics", "gantt", "pheromone", "strip", "trails"}


def test_a_chart_that_fails_gives_way_to_a_message_until_the_next_good_spec(bench, script_errors):
    good = live_gantt_spec(solver.evaluate(solver.Instance([3, 4], [7, 7], names=["A", "B"])))
    bars = next(trace for trace in good["data"] if trace["x"])
    faults = [
        ("run", good | {"data": [bars | {"name": 7}]}),  # The legend needs a text.
        ("run", good | {"data": [bars | {"y": None}]}),  # The painter needs each bar's row.
        ("live", good | {"layout": None}),
    ]
    for kind, bad in faults:
        chart = bench.chart(kind)
        assert bench.draws(kind, good)
        assert not bench.draws(kind, bad)
        assert FAILURE in chart.get_by_role("alert").inner_text()
        expect(chart.locator("> :visible")).to_have_count(1)
        expect(chart.locator("svg, canvas")).to_have_count(0)
        (error,) = script_errors.take()
        assert "TypeError" in error

        bench.send(kind, good)
        expect(chart.locator(".ytick")).to_have_text(["B", "A"])
        expect(chart.locator(".bars .point").first).to_be_visible()
        expect(chart.get_by_text("On time")).to_be_visible()
        expect(chart).not_to_contain_text(FAILURE)


def test_each_kind_of_script_error_fails_a_test_on_any_page(browser, script_errors):
    sources = [
        "setTimeout(() => { throw new Error('on purpose') })",
        "Promise.reject(new Error('on purpose'))",
        "reportError(new Error('on purpose'))",
        "console.error('on purpose')",
    ]
    with browser.new_page() as page:
        with page.expect_popup() as opened:
            page.evaluate("void window.open()")
        for each in (page, opened.value):
            for source in sources:
                with each.expect_event("console" if "console" in source else "pageerror"):
                    each.add_script_tag(content=source)
                script_errors.allow("something else")
                with pytest.raises(AssertionError, match="on purpose"):
                    script_errors.check()


def test_a_fault_of_the_server_or_of_a_component_is_shown_and_noticed(tab, script_errors):
    script_errors.allow(r"status of 500 .* at \S+/antplan-live$")
    tab.page.route("**/antplan-live", lambda route: route.fulfill(status=500))
    tab.press("Step")
    for name in CHARTS:
        expect(tab.chart(name)).to_contain_text(FAILURE)
    expect(tab.metric("Cost")).to_have_count(0)
    tab.page.unroute("**/antplan-live")
    tab.says("Paused: iteration 1 of")
    for name in CHARTS:
        expect(tab.chart(name).locator(".nsewdrag")).to_be_visible()
        expect(tab.chart(name)).not_to_contain_text(FAILURE)
    assert not script_errors.take()

    # Streamlit catches what a component's function throws, so the browser sees no uncaught error.
    tab.page.evaluate("void (antplanFrames.connect = () => { throw new Error('on purpose') })")
    tab.press("Reset")
    expect(tab.page.get_by_text("BidiComponent Error")).to_be_visible()
    with pytest.raises(AssertionError, match="BidiComponent Error: on purpose"):
        script_errors.check()
