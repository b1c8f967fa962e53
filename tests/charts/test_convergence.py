import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.charts import steady_ranges
from solver.charts.colony.convergence import ABOVE, convergence_spec
from solver.charts.colony.diagnostics_chart import RunDiagnostics, diagnostics_spec
from solver.charts.colony.run_curves import (
    UPRIGHT_WIDTH,
    ChartedRun,
    SettingsChange,
    TimeAxis,
    mark_labels,
)
from solver.model.snapshot import NO_HISTORY, History


def history(best, mean):
    best = np.array(best, float)
    mean, none = np.full(len(best), float(mean)), np.full(len(best), np.nan)
    return History(np.arange(1.0, len(best) + 1), best, best, mean, 9 * mean, none, none)


def by_uid(spec):
    return {trace["uid"]: trace for trace in spec["data"]}


FALLING = np.linspace(220, 180, 100)


@pytest.mark.parametrize("mean", [230, 290, 310, 5000])
def test_the_best_curve_keeps_a_good_share_of_the_height(mean):
    spec = convergence_spec(ChartedRun(history(FALLING, mean)))
    low, high = spec["layout"]["yaxis"]["range"]
    # The curve gets 1 / HEADROOM of the height, less the rounding of the axis's ends.
    assert low < 180 and high > 220 and (220 - 180) / (high - low) > 0.28
    # The axis reaches at most HEADROOM times the curve's fall: 180 + 3 × 40 = 300.
    assert by_uid(spec)["mean"]["name"].endswith(ABOVE) == (mean > 300)


@pytest.mark.parametrize(("atcs", "in_view"), [(20, True), (250, True), (5000, False)])
def test_the_baseline_is_named_in_the_legend_and_not_on_the_curves(atcs, in_view):
    spec = convergence_spec(ChartedRun(history(FALLING, 230)), atcs=atcs)
    low, high = spec["layout"]["yaxis"]["range"]
    name = by_uid(spec)["ATCS"]["name"]
    assert (low < atcs < high, ABOVE not in name) == (in_view, in_view)
    assert f"{atcs:,}" in name and not spec["layout"]["annotations"]


@pytest.mark.parametrize("iteration", [7, 90])
def test_a_mark_labels_the_stretch_after_the_change(iteration):
    run = ChartedRun(
        history(FALLING, 230), marks=[SettingsChange(iteration, "α 1 → 2")], place=lambda x: 30 * x
    )
    layout = convergence_spec(run)["layout"]
    (label,), (line,) = layout["annotations"], layout["shapes"]
    assert (label["x"], label["xanchor"], line["x0"]) == (30 * iteration, "left", 30 * iteration)


def test_earlier_runs_look_different_and_a_hidden_one_has_no_say_in_the_axes():
    earlier = [
        ChartedRun(history(FALLING, 230), f"α = {n}", n, [SettingsChange(5, "x")])
        for n in range(1, 13)
    ]
    far = ChartedRun(history(np.full(500, 9000), 9000), "far", 13, hidden=True)
    spec = convergence_spec(ChartedRun(history(FALLING, 230)), earlier=[*earlier, far], replayed=3)
    assert go.Figure(spec).data
    assert len({str(by_uid(spec)[f"run-{n}"]["line"]) for n in range(1, 13)}) == 12
    assert by_uid(spec)["run-13"]["visible"] == "legendonly"
    # The visible runs stay below 300 on both axes. The hidden one has 500 iterations at 9,000.
    assert max(spec["layout"][axis]["range"][1] for axis in ("xaxis", "yaxis")) < 300


def test_a_measure_that_a_colony_lacks_is_a_gap_and_says_so():
    measures = np.array([9.0, 2]), np.array([0.9, 0.2]), np.full(2, np.nan)
    run = RunDiagnostics(ChartedRun(history([2, 1], 3)), np.array([1.0, 2]), measures)
    spec = diagnostics_spec([run], TimeAxis())
    assert go.Figure(spec).data
    assert [trace["y"] for trace in spec["data"]] == [[9, 2], [0.9, 0.2], [None, None]]
    assert ["population" in note["text"] for note in spec["layout"]["annotations"]] == [0, 0, 0, 1]


@given(st.floats(0, 1e15), st.floats(0, 1e15))
def test_a_steady_range_holds_its_values(one, other):
    low, high = sorted((one, other))
    start, end = steady_ranges.around(low, high)
    assert start <= low <= high <= end and start < end


def test_every_change_keeps_a_label_with_room_of_its_own():
    marks = [SettingsChange(at, f"change {at}") for at in (1, 2, 3, 50, 51, 52, 99, 100)]
    labels = mark_labels(ChartedRun(NO_HISTORY, marks=marks), end=100)
    assert all(mark.text in label["text"] for mark, label in zip(marks, labels, strict=True))
    places = [label["x"] for label in labels]
    assert np.diff([0, *places, 100])[1:].min() >= 100 * UPRIGHT_WIDTH - 1e-9
    assert places[3] == 50  # A label that has room stays at its line.


@pytest.mark.parametrize("hidden", [False, True])
def test_no_band_covers_a_run_that_is_shown_for_comparison(hidden):
    costs = np.array([9.0, 8.0, 7.0])
    past = History(np.arange(1.0, 4), costs, costs, costs + 1, costs + 2, costs, costs + 1)
    spec = convergence_spec(ChartedRun(past), earlier=[ChartedRun(past, number=1, hidden=hidden)])
    assert any("fill" in trace for trace in spec["data"]) == hidden
