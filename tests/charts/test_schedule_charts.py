"""The Gantt charts for students, and what they share with the planners'."""

import json
from dataclasses import replace

import plotly.graph_objects as go
import pytest

from solver import Instance, evaluate, generate
from solver.charts.gantt.gantt_layout import GanttLayout
from solver.charts.gantt.plan_chart import plan_spec
from solver.charts.gantt.schedule_chart import gantt_spec
from solver.charts.gantt.series import Series
from solver.charts.lesson.lanes import Lane, lanes_spec
from tests.night_shift import JOBS, PLAN

TWO = Instance([4, 3], [10, 6], [2, 1], [[0, 1], [5, 0]], [2, 0], names="AB")


def traces(spec):
    return {trace.get("name"): trace for trace in spec["data"]}


def bars(spec):
    """Each kind's lanes, beginnings and lengths."""
    return {
        name.split(",")[0]: list(zip(trace["y"], trace["base"], trace["x"], strict=True))
        for name, trace in traces(spec).items()
        if trace["type"] == "bar" and trace["x"]
    }


def test_the_chart_has_the_schedules_times():
    spec = gantt_spec(evaluate(TWO))
    # A has a setup of 2 and runs from 2 to 6. B has a setup of 1, runs to 10, and was due at 6.
    assert bars(spec) == {
        "Setup": [("A", 0, 2), ("B", 6, 1)],
        "On time": [("A", 2, 4)],
        "Tardy": [("B", 7, 3)],
    }
    drawn = traces(spec)
    assert drawn["Setup"]["marker"]["pattern"]["shape"] == "/"
    assert drawn["Due"]["x"] == [10, 6]
    assert drawn["Tardiness"]["x"] == [6, 7, None]  # the bar goes on from there
    assert drawn["Tardy"]["text"] == ["+4"]
    assert "Tardiness 4" in drawn["Tardy"]["hovertext"][0]


def test_students_see_working_time_even_with_a_calendar():
    drawn = bars(gantt_spec(PLAN))
    assert sorted(start for _, start, _ in drawn["On time"] + drawn["Tardy"]) == JOBS["start"]
    assert "Not working" not in drawn


def test_a_far_due_date_does_not_squash_the_bars():
    drawn = traces(gantt_spec(evaluate(Instance([2, 2], [-50, 10**9]))))
    earlier, later = drawn["Due earlier"], drawn["Due later"]
    # The arrows stand at the ends of the schedule, which runs from 0 to 4.
    assert (earlier["x"], earlier["marker"]["symbol"]) == ([0], "triangle-left")
    assert (later["x"], later["marker"]["symbol"]) == ([4], "triangle-right")
    assert "1,000,000,000" in later["hovertext"][0] and "1,000,000,000" in later["text"][0]


def test_a_long_schedule_shows_its_setups_again_on_an_axis_of_their_own():
    schedule = evaluate(generate(60, seed=1))
    enlarged = traces(gantt_spec(schedule))["Setup, enlarged"]
    assert (enlarged["xaxis"], enlarged["base"]) == ("x2", 0)
    assert enlarged["x"] == [slot.setup for slot in schedule.slots if slot.setup]


def test_each_trace_keeps_its_place_from_one_sequence_to_the_next():
    tardy, on_time = (gantt_spec(evaluate(Instance([1, 1], [2, 1]), o)) for o in ([0, 1], [1, 0]))
    assert "Tardy" in bars(tardy) and "Tardy" not in bars(on_time)
    assert list(traces(tardy)) == list(traces(on_time))


def test_lanes_are_stacked_and_the_moved_job_is_framed():
    before, after = evaluate(TWO), evaluate(TWO, "BA")
    spec = lanes_spec([Lane("Before", before.slots, [1]), Lane("After", after.slots, [1])], 12, "h")
    # Lane 0 runs A from 2 to 6 and B from 7 to 10. Lane 1 runs B from 0 to 3 and, after a setup
    # of 5, A from 8 to 12. B is due at 6, and A at 10.
    assert bars(spec) == {
        "On time": [(0, 2, 4), (1, 0, 3)],
        "Tardy": [(0, 7, 3), (1, 8, 4)],
        "Setup": [(0, 0, 2), (0, 6, 1), (1, 3, 5)],
        "Moved": [(0, 7, 3), (1, 0, 3)],
    }
    words = [text for trace in spec["data"] for text in trace.get("text", ())]
    assert words == ["A", "B", "B<br>+4", "A<br>+2"]
    assert spec["layout"]["yaxis"]["ticktext"] == ["Before", "After"]


@pytest.mark.parametrize("placed", range(3))
def test_a_lane_grows_from_nothing_and_names_stay_text(placed):
    slots = evaluate(Instance([1, 2], [0, 0], names=["<i>", "%{x}"])).slots[:placed]
    spec = lanes_spec([Lane("<i>", slots)], 3, None)
    assert go.Figure(spec).layout.xaxis.range[1] >= 3
    assert len(bars(spec).get("Tardy", ())) == placed
    assert "<i>" not in json.dumps(spec) and "%{x}" not in json.dumps(spec)


def test_times_are_read_from_the_slots_and_not_added_up():
    schedule = evaluate(TWO)
    waits = replace(schedule.slots[1], setup_start=16, start=17, finish=20)
    schedule = replace(schedule, slots=(schedule.slots[0], waits))
    lanes = lanes_spec([Lane("", schedule.slots)], 20, None)
    for spec, late in (
        (gantt_spec(schedule), "Tardy"),
        (plan_spec(schedule), "Late"),
        (lanes, "Tardy"),
    ):
        assert bars(spec)["Setup"][1][1:] == (16, 1)
        assert bars(spec)[late][0][1:] == (17, 3)


def test_each_series_can_have_a_lane_of_its_own():
    series = [Series(name, evaluate(generate(3, seed=1)).slots) for name in "XYZ"]
    gantt = GanttLayout(series, "machine")
    assert gantt.lanes == list("XYZ")
    assert [entry.lane for entry in gantt.entries] == [0, 0, 0, 1, 1, 1, 2, 2, 2]


def test_the_label_of_a_far_due_date_lies_beside_the_bars_and_has_room():
    spec = gantt_spec(evaluate(Instance([3, 4], [6, 100])))
    far = next(trace for trace in spec["data"] if trace["name"] == "Due later")
    assert far["x"][0] >= 3 + 4 and far["textposition"].endswith("right")
    assert spec["layout"]["margin"]["r"] >= 6 * len("due 100")  # A letter has about 6 pixels.
