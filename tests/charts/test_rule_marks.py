"""Waiting, downtime, releases and deadlines, in Plotly and in SVG."""

import json
from datetime import date

import plotly.graph_objects as go
import pytest

import solver
from solver.charts.gantt.gantt_layout import GanttLayout
from solver.charts.gantt.gantt_svg import GanttSvg
from solver.charts.gantt.plan_chart import machines_spec, plan_spec
from solver.charts.gantt.schedule_chart import gantt_spec
from solver.charts.gantt.series import plan_series
from solver.model.edits import changed
from tests.charts.test_plan_chart import bars, trace
from tests.two_lines import LINE_1, LINES, monday


@pytest.mark.parametrize("rows", ["job", "family", "machine"])
def test_each_rule_is_drawn_where_it_holds(rows):
    spec = plan_spec(LINE_1, rows=rows)
    go.Figure(spec)
    assert bars(spec, "Waiting") == [(monday(8), monday(9, 30))]
    assert bars(spec, "Machine down") == [(monday(12), monday(13))]
    assert bars(spec, "Navy")[:2] == [(monday(10), monday(12)), (monday(13), monday(15))]
    assert trace(spec, "Release")["x"] == [str(monday(10))]
    assert trace(spec, "Hard deadline")["x"] == [str(monday(18))]
    assert trace(spec, "Breaks a rule")["customdata"] == [2, 3]
    assert trace(spec, "Takes no time")["x"] == [str(monday(15))]
    legend = GanttSvg(GanttLayout(plan_series(LINE_1), rows)).legend()
    for name in ("Waiting", "Machine down", "Release", "Hard deadline", "Breaks a rule"):
        assert name in legend
    assert "Due" not in legend and '"Due"' not in json.dumps(spec)


def test_students_see_the_rules_in_working_time():
    spec = gantt_spec(LINE_1)
    # Hours count from 06:00, without the downtime from 12:00 to 13:00. So the wait from 08:00 to
    # 09:30 begins at 2, the release at 10:00 is 4, and the deadline at 18:00 is 11.
    assert (trace(spec, "Waiting")["base"], trace(spec, "Waiting")["x"]) == ([2], [1.5])
    assert (trace(spec, "Release")["x"], trace(spec, "Hard deadline")["x"]) == ([4], [11])


def test_a_first_job_waits_from_the_start_until_its_day_begins():
    more = {"first": [], "release": [date(2027, 3, 16), None, None, None]}
    spec = plan_spec(solver.evaluate(changed(LINE_1.instance, **more)))
    assert bars(spec, "Waiting") == [(monday(6), monday(12)), (monday(13), monday(22))]
    assert trace(spec, "Release")["x"] == ["2027-03-16 00:00:00"]


def test_each_machine_has_its_own_lane_and_calendar():
    spec = machines_spec(LINES)
    go.Figure(spec)
    assert spec["layout"]["yaxis"]["ticktext"] == ["Line 1", "&lt;i&gt;/2"]
    rests = zip(trace(spec, "Not working")["y"], bars(spec, "Not working"), strict=True)
    begins = [(lane, begin) for lane, (begin, _) in rests if begin.day == 15]
    assert begins == [(0, monday(12)), (0, monday(22)), (1, monday(6)), (1, monday(12))]
    assert trace(spec, "Machine down")["y"] == [0]
    assert bars(spec, "Navy")[-2] == (monday(8), monday(12))
