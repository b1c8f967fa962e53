import json

import numpy as np
import pytest

from solver import Colony, Instance, Params, generate
from solver.charts import plot_convergence, plot_gantt, plot_pheromone, style
from solver.charts.colony.convergence import convergence_spec
from solver.charts.colony.pheromone_heatmap import pheromone_spec
from solver.charts.colony.run_curves import ChartedRun
from solver.charts.gantt.schedule_chart import gantt_spec, live_gantt_spec, strip_spec
from solver.charts.studies.benchmark_charts import time_to_target_spec
from tests.instances import EDGE_CASES

TWO = Instance([4, 3], [10, 6], [2, 1], [[0, 1], [5, 0]], [2, 0], names="AB")


def snapshot_of(instance, iterations=3, **changes):
    colony = Colony(instance, Params.preset("classroom", **changes), seed=1)
    colony.step(iterations)
    return colony.snapshot()


def traces(spec):
    return {trace["name"]: trace for trace in spec["data"]}


@pytest.mark.parametrize("algorithm", ["omicron", "acs"])
@pytest.mark.parametrize("case", EDGE_CASES)
def test_every_chart_is_valid_plotly_and_valid_json(case, algorithm):
    snapshot = snapshot_of(EDGE_CASES[case], algorithm=algorithm)
    assert plot_gantt(snapshot.schedule).data
    assert plot_pheromone(snapshot).data
    assert plot_convergence(snapshot.history, optimum=0).data
    specs = [
        gantt_spec(snapshot.schedule),
        live_gantt_spec(snapshot.schedule),
        strip_spec(snapshot.schedule),
        pheromone_spec(snapshot, by_sequence=False),
        convergence_spec(ChartedRun(snapshot.history), ant_costs=snapshot.ant_costs, atcs=1),
    ]
    assert json.loads(json.dumps(specs, allow_nan=False)) == specs


@pytest.mark.parametrize("algorithm", ["omicron", "acs"])
@pytest.mark.parametrize("jobs", [30, 250])
def test_one_member_is_a_diagonal_at_any_size(jobs, algorithm):
    snapshot = snapshot_of(generate(jobs, seed=1), m=1, K=1, iterations=1, algorithm=algorithm)
    z = np.array(plot_pheromone(snapshot).data[0].z, dtype=float)
    assert max(z.shape) <= 101  # `MOST_CELLS`, and the row of the start
    rows, columns = np.nonzero(z == np.nanmax(z))
    assert rows.tolist() == columns.tolist() == list(range(z.shape[1]))


def test_a_cell_has_the_trail_and_the_setup_of_its_arc():
    snapshot = snapshot_of(TWO, m=1)
    heatmap = pheromone_spec(snapshot, by_sequence=False)["data"][0]
    assert (heatmap["y"], heatmap["x"]) == (["(start)", "A", "B"], ["A", "B"])
    # The one member runs B, then A. Its two arcs have τ0 = 1 plus the deposit O / m = 600.
    assert heatmap["z"] == [[1, 601], [None, 1], [601, None]]
    assert heatmap["customdata"] == [[2, 0], [0, 1], [5, 0]]


def test_a_method_that_never_reaches_the_optimum_still_has_a_line():
    drawn = traces(time_to_target_spec({"best": [0.5, None], "paper": [None]}, longest=2))
    # One of the two runs of "best" arrives, after 0.5 s, and its line stays at 50 % until 2 s.
    assert (drawn["best"]["x"][1:], drawn["best"]["y"]) == ([0.5, 2], [0, 50, 50])
    assert drawn["paper"]["y"] == [0, 0]


def test_labels_are_plain_short_and_distinct():
    long = ["order-0000000000000-" + middle + "-00000000" for middle in "ab"]
    labels = style.labels(["<b>", "%{x}", *long])
    assert labels[:2] == ["&lt;b&gt;", "%&#123;x}"]
    assert len(set(labels)) == 4
    assert max(map(len, labels)) <= style.LONGEST_LABEL + 1
