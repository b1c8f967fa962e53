"""The planner's Gantt chart. The expected times of `PLAN` are in `tests/night_shift.py`."""

import json
from datetime import datetime, timedelta

import plotly.graph_objects as go
import pytest

import solver
from solver.charts import plot_plan, style
from solver.charts.gantt.colours import family_fills
from solver.charts.gantt.plan_chart import plan_height, plan_spec
from solver.model.edits import changed, subset
from tests.night_shift import GIVEN, INSTANCE, PLAN, march


def trace(spec, name):
    return next(trace for trace in spec["data"] if trace.get("name") == name)


def bars(spec, name):
    found = trace(spec, name)
    begins = map(datetime.fromisoformat, found["base"])
    return [(at, at + timedelta(milliseconds=x)) for at, x in zip(begins, found["x"], strict=True)]


def long_plan(jobs, hours=1):
    calendar = solver.Calendar("2027-03-15", "Mon-Fri 6-12, 13-17")
    families = [job % 3 for job in range(jobs)]
    more = {"families": families, "own_setups": [0.5] * jobs, "unit": "h", "calendar": calendar}
    return solver.evaluate(solver.Instance([hours] * jobs, [50] * jobs, **more))


@pytest.mark.parametrize("rows", ["job", "family", "machine"])
def test_jobs_and_setups_are_split_at_the_shaded_breaks(rows):
    spec = plan_spec(PLAN, rows=rows)
    assert bars(spec, "Navy") == [
        (march(19, 2), march(19, 6)),
        (march(19, 22), march(20, 0)),
        (march(20, 0), march(20, 5)),
    ]
    assert trace(spec, "Navy")["customdata"] == [1, 1, 3]
    assert bars(spec, "Setup") == [
        (march(19, 1), march(19, 2)),
        (march(20, 5), march(20, 6)),
        (march(22, 22), march(22, 23, 30)),
    ]
    rests = [(march(19, 6), march(19, 22)), (march(20, 6), march(22, 22))]
    assert bars(spec, "Not working")[:2] == rests
    assert trace(spec, "Setup")["marker"]["pattern"]["shape"] == "/"
    assert "Navy → White" in str(spec["layout"])
    due = trace(spec, "Due")  # a date with no time spans its own day
    assert due["x"] == [str(d) for d in (march(19, 0, 30), march(19, 12), march(21, 12))]
    assert trace(spec, "Due, the day")["x"][:3] == [str(march(19, 0)), str(march(20, 0)), None]


def test_late_jobs_have_words_or_a_mark():
    assert trace(plan_spec(PLAN, colour="lateness"), "Late")["text"] == [
        "30 min late",
        "2 days late",
    ]
    assert trace(plan_spec(PLAN, rows="machine"), "Ends late")["customdata"] == [2, 0]


def test_a_baseline_is_matched_by_name_and_families_keep_their_colours():
    later = solver.Calendar(march(19, 22), "Mon-Fri 22:00-06:00")
    rest = solver.evaluate(subset(INSTANCE, [3, 1], calendar=later))
    spec = plan_spec(rest, baseline=GIVEN)
    assert trace(spec, "Now")["customdata"] == [1, 1, 0, 0]
    assert bars(spec, "Now")[0] == (march(19, 1), march(19, 6))
    assert trace(spec, "Navy")["hovertext"][0].endswith("Now: position 4, on time")
    colours = {trace(chart, "Navy")["marker"]["color"] for chart in (spec, plan_spec(PLAN))}
    assert len(colours) == 1
    lanes = plan_spec(rest, baseline=GIVEN, rows="family")["layout"]["yaxis"]["ticktext"]
    assert lanes == ["Now: White", "Now: Navy", "Proposed: Navy"]


@pytest.mark.parametrize("rows", ["job", "family", "machine"])
def test_plotly_accepts_each_view_and_sees_no_tags(rows):
    named = changed(
        INSTANCE, families=["<i>", "%{x}", "<i>", "%{x}"], changeovers=None, own_setups=[1] * 4
    )
    plain = solver.Instance([2, 1], [1, None])
    for schedule in (solver.evaluate(named), solver.evaluate(plain), long_plan(45)):
        spec = plan_spec(schedule, baseline=schedule, rows=rows, selected=1, names=("<i>", "b"))
        go.Figure(spec)
        assert "<i>" not in json.dumps(spec) and "%{x}" not in json.dumps(spec)
    assert plot_plan(PLAN, rows=rows).layout.height == plan_height(PLAN, rows=rows)


def test_a_long_plan_opens_on_the_selected_jobs_page():
    layout = plan_spec(long_plan(500), selected=260)["layout"]
    slider = layout["sliders"][0]
    # The steps are "All" and 500 / 25 pages. Job 260 runs in position 261.
    assert len(slider["steps"]) == 21 and slider["steps"][slider["active"]]["label"] == "251–275"
    assert layout["yaxis"]["range"] == [274.5, 249.5]
    lane = plan_spec(long_plan(500), rows="machine", selected=260)["layout"]
    assert lane["annotations"][0]["text"] == "0 → 1"


def test_a_page_that_was_asked_for_wins_and_says_how_late_its_jobs_are():
    spec = plan_spec(long_plan(60), selected=3, page=2)
    assert spec["layout"]["yaxis"]["range"] == [49.5, 24.5]
    words = {note["y"]: note["text"] for note in spec["layout"]["annotations"][1:]}
    # Each job takes 1.5 h with its setup and is due at 50, so the first 33 of the 60 are on time.
    assert list(words) == list(range(33, 50)) and words[33] == "3 days late"  # Friday to Monday
    assert len(trace(spec, "Ends late")["x"]) == 60 - 33
    assert plan_spec(long_plan(60), page=9)["layout"]["sliders"][0]["active"] == 3  # the last


def test_only_whole_days_off_are_skipped_and_no_mark_is_lost_in_them():
    spec = plan_spec(PLAN, skip_days_off=True)
    sunday = [str(march(21, 0)), str(march(22, 0))]
    assert spec["layout"]["xaxis"]["rangebreaks"] == [{"bounds": sunday}]
    assert bars(spec, "Navy") == bars(plan_spec(PLAN), "Navy")
    due = [march(21, 12), None, None, None]
    plan = solver.evaluate(changed(INSTANCE, due=due), PLAN.order)
    spec = plan_spec(plan, skip_days_off=True)
    assert trace(spec, "Due")["x"] == sunday[1:]
    assert trace(spec, "Tardiness")["x"] == [sunday[1], str(march(22, 23, 30)), None]


def test_frozen_jobs_are_shaded():
    plan = solver.evaluate(changed(INSTANCE, first=PLAN.order[:2]), PLAN.order)
    (frozen,) = plan_spec(plan)["layout"]["shapes"]
    assert (frozen["name"], frozen["x1"]) == ("Frozen", str(march(20, 0)))


def test_families_named_after_colours_get_them():
    def colours(*families):
        spec = plan_spec(solver.evaluate(solver.Instance([1] * 3, [9] * 3, families=families)))
        return {t["name"]: t["marker"]["color"] for t in spec["data"] if t["type"] == "bar"}

    palette = [style.faded(colour, 1) for colour in style.FAMILIES[:3]]
    assert [*colours("Weiß", "Rouge", "Negro").values()] == [
        *colours("White", "Red", "Black").values()
    ]
    # `colours.py` lists these three as #8ecdf2, #5585e0 and #f0d840.
    assert colours("Sky-blue", "BLUE 7", "Yellow") == {
        "Sky-blue": "rgba(142,205,242,1)",
        "BLUE 7": "rgba(85,133,224,1)",
        "Yellow": "rgba(240,216,64,1)",
    }
    mixed = colours("PE-Blue", "PPBlue", "Shredded")
    assert mixed["PE-Blue"] == mixed["PPBlue"] == "rgba(85,133,224,1)"
    assert mixed["Shredded"] == palette[1]  # the palette's first is a blue
    twins = solver.Instance([1] * 7, [9] * 7, families=[f"Red {k}" for k in range(7)])
    assert len({(fill.colour, fill.pattern) for fill in family_fills(twins).values()}) == 7
    assert list(colours("F10", "F2", "F1")) == ["F1", "F2", "F10"]


def test_the_line_of_tardiness_goes_around_a_jobs_own_bars():
    plan = solver.evaluate(changed(INSTANCE, due=[None, march(19, 3), None, None]), PLAN.order)
    line = trace(plan_spec(plan), "Tardiness")
    assert line["x"] == [str(march(19, 6)), str(march(19, 22)), None]
    # The job is due at 03:00, and its second piece ends at midnight.
    assert trace(plan_spec(plan, colour="lateness"), "Late")["text"] == ["", "21 h late"]


def test_over_years_only_the_long_breaks_are_drawn_and_the_axis_says_so():
    spec = plan_spec(long_plan(20, hours=700))
    assert min(end - begin for begin, end in bars(spec, "Not working")) >= timedelta(days=1)
    short = plan_spec(long_plan(20))["layout"]["xaxis"]["title"]["text"]
    assert "breaks" in spec["layout"]["xaxis"]["title"]["text"] and "breaks" not in short


def test_refusals():
    with pytest.raises(solver.InputError, match=r"rows.*'job', 'family', 'machine'.*'jobs'"):
        plot_plan(PLAN, rows="jobs")
    with pytest.raises(solver.InputError, match=r"baseline.*calendar"):
        plot_plan(PLAN, baseline=solver.evaluate(solver.Instance([1], [1])))
