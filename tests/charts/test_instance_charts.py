import json
from datetime import date

import numpy as np
import plotly.graph_objects as go
import pytest

import solver
from solver.charts.instance.setup_heatmap import MOST_CELLS, setups_spec
from solver.charts.instance.workload import load, load_spec
from solver.formats.writers import template
from solver.model.edits import changed
from tests.instances import EDGE_CASES, random_instance

INSTANCES = EDGE_CASES | {
    "dates": template.example(),
    "overdue": changed(template.example(), calendar=solver.Calendar("2027-04-01", "Mon 6-7")),
    "the last day": changed(template.example(), due=[date.max] * 5),
    "no deadlines": solver.Instance([1, 2], [None, None]),
}


@pytest.mark.parametrize("instance", INSTANCES.values(), ids=INSTANCES)
def test_both_charts_are_valid(instance):
    for spec in (load_spec(instance), setups_spec(instance, instance.changeovers)):
        assert go.Figure(json.loads(json.dumps(spec, allow_nan=False))).data


def test_the_load_by_hand():
    instance = solver.Instance([4, 3, 2, 9], [6, 2, 6, None], None, np.ones((4, 4)), [5] * 4)
    # One job of 3 is due at 2, and 3 + 4 + 2 = 9 at 6, which is 3 too much. With a first setup of
    # 5 and later ones of 1, they finish at 5 + 3 = 8 and at 8 + 1 + 4 + 1 + 2 = 16.
    assert load(instance) == ([2, 6], [1, 3], [3, 9], [8, 16])
    assert load(instance).shortfall == 3
    assert load(changed(instance, first=[3])) == load(instance)


def test_a_far_due_date_does_not_squeeze_the_rest():
    assert max(load_spec(solver.Instance([1, 2, 3], [4, 5, 10**6]))["data"][0]["x"]) == 5


def test_available_time_stands_still_overnight():
    line = next(t for t in load_spec(template.example())["data"] if t["name"] == "Time available")
    assert line["x"][:3] == ["2027-03-15T06:00:00", "2027-03-15T14:00:00", "2027-03-16T06:00:00"]
    assert line["y"][:3] == [0, 8, 8]  # the example's shift is 06:00 to 14:00


def test_a_row_is_from_and_the_top_row_follows_the_current_family():
    instance = changed(template.example(), current="Medium")
    heatmap = setups_spec(instance, instance.changeovers)["data"][0]
    assert heatmap["y"] == ["(start)", "Light", "Medium", "Dark"]
    # These are the rows of Medium and of Dark in the example's changeovers.
    assert (heatmap["z"][0], heatmap["z"][3]) == ([1, 0, 0.25], [2, 1.5, 0])


def test_a_large_matrix_is_pooled():
    instance = random_instance(250)
    cells = np.array(setups_spec(instance)["data"][0]["z"])
    assert cells.shape[1] <= MOST_CELLS
    # 250 jobs make blocks of 3, and the last block has a single job. Row 0 is the start.
    assert cells[1, 1] == pytest.approx(instance.setups[:3, 3:6].mean(), rel=1e-5)
    assert cells[1, -1] == pytest.approx(instance.setups[:3, -1].mean(), rel=1e-5)
