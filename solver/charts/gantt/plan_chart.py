"""Builds the planner's Gantt chart as a Plotly spec, with each job's index in `customdata`."""

from collections.abc import Mapping, Sequence

from solver.charts import style
from solver.charts.gantt import gantt_axes
from solver.charts.gantt.gantt_axes import ALL_AT_ONCE, PAGE
from solver.charts.gantt.gantt_layout import MOST_CALLOUTS, Colour, GanttLayout, PlacedJob, Rows
from solver.charts.gantt.gantt_plotly import gantt_figure, trace_named
from solver.charts.gantt.gantt_traces import Look
from solver.charts.gantt.series import machine_series, plan_series
from solver.charts.style import Spec
from solver.model.changeovers import label_key
from solver.model.schedule import Schedule

MOST_WORDS = 2500  # bars; Plotly measures each text, even one that it then hides
_FRAME = 120  # pixels for the legend and the time axis
_SLIDER = 80
_TALLEST = 720  # pixels for all the lanes together


def plan_spec(
    schedule: Schedule,
    *,
    baseline: Schedule | None = None,
    rows: Rows = "job",
    colour: Colour = "family",
    selected: int | None = None,
    page: int | None = None,
    names: tuple[str, str] = ("Now", "Proposed"),
    skip_days_off: bool = False,
) -> Spec:
    """Return the Gantt chart that `plot_plan` describes, as a Plotly spec.

    `selected` is the index of a job to highlight. `names` label the baseline and the plan. A long
    plan gets a slider, which opens at step `page` (0 is the whole plan), or else at the selected
    job.
    """
    series = plan_series(schedule, baseline, names)
    gantt = GanttLayout(series, rows, colour, skip_days_off=skip_days_off)
    labels = style.labels(gantt.lanes, 24 if gantt.by_job else 36)
    chosen = [entry for entry in gantt.entries if selected is not None and entry.job == selected]
    spec = _figure(gantt, labels, chosen)
    data, layout = spec["data"], spec["layout"]
    if gantt.by_job and schedule.setup_time:
        layout["yaxis2"] = gantt_axes.setup_axis(gantt, labels)
        layout["annotations"].append(gantt_axes.SETUP_HEADING)
        # Plotly draws an axis only if a trace is on it.
        nothing = {"type": "scatter", "x": [None], "y": labels[:1], "showlegend": False}
        data.append(nothing | {"yaxis": "y2"})
    if len(schedule.slots) > ALL_AT_ONCE:
        if page is None and chosen:
            page = gantt_axes.page_of(chosen[-1].position)
        gantt_axes.add_slider(layout, gantt, page)
    return spec


def machines_spec(schedules: Mapping[str, Schedule], colour: Colour = "family") -> Spec:
    """Return a Gantt chart with a lane for each machine, showing its own shifts and downtime."""
    thickness = None if _has_room_for_setup_labels(schedules) else 0.56
    gantt = GanttLayout(machine_series(schedules), "machine", colour, thickness=thickness)
    return _figure(gantt, style.labels(gantt.lanes))


def machines_height(schedules: Mapping[str, Schedule]) -> int:
    """Return the height in pixels that the chart of `machines_spec` needs."""
    lane = 170 if _has_room_for_setup_labels(schedules) else 72
    return _FRAME + max(lane * len(schedules), 240)


def _has_room_for_setup_labels(schedules: Mapping[str, Schedule]) -> bool:
    jobs = sum(len(schedule.slots) for schedule in schedules.values())
    return jobs <= MOST_CALLOUTS and len(schedules) <= 4


def _figure(gantt: GanttLayout, labels: list[str], chosen: Sequence[PlacedJob] = ()) -> Spec:
    """Return the spec that the planner's charts share, without its empty traces."""
    spec = gantt_figure(
        gantt,
        _look(gantt),
        labels,
        gantt_axes.time_axis(gantt),
        gantt_axes.lane_axis(gantt, labels),
        chosen,
        uniformtext={"mode": "hide", "minsize": 10},  # words appear as a zoom makes room
        annotations=gantt_axes.setup_labels(gantt),
        meta={"thinLabels": True},  # for live_chart.js
    )
    trace_named(spec, "Tardiness")["showlegend"] = False
    data = [trace for trace in spec["data"] if trace["x"]]
    layout = spec["layout"]
    layout["legend"] |= {"itemclick": False, "itemdoubleclick": False}
    layout["margin"]["t"] = 54  # Plotly's toolbar goes above the legend
    return {"data": data, "layout": layout}


def _look(gantt: GanttLayout) -> Look:
    """Return the sizes of lines and marks, which are finer for a long plan."""
    if len(gantt.proposed) <= ALL_AT_ONCE:
        return Look(cross_size=0 if gantt.by_job else 10)
    return Look(
        words=not gantt.by_job and len(gantt.bars) <= MOST_WORDS,
        due_size=7,
        cross_size=7,
        mark_outline=0.2,
        outline=0.5,
        parting_opacity=0.25,
        setup_outline=0,  # an outline would bury the jobs' colours
        setup_opacity=0.3,
        tardiness_width=1,
        tardiness_opacity=0.7,
    )


def plan_height(schedule: Schedule, *, baseline: Schedule | None = None, rows: Rows = "job") -> int:
    """Return the height in pixels that the chart of `plan_spec` needs."""
    jobs = len(schedule.slots)
    plans = [schedule, baseline] if baseline else [schedule]
    is_long = jobs > ALL_AT_ONCE
    if rows == "job":
        lanes_height = (
            22 * PAGE if is_long else max(jobs * (28 if baseline else 24), min(40 * jobs, 300))
        )
    elif rows == "family" and all(plan.instance.families for plan in plans):
        family_lanes = sum(len(set(map(label_key, plan.instance.families or ()))) for plan in plans)
        lanes_height = 76 * family_lanes
    else:
        lanes_height = 170 * len(plans)
    return _FRAME + min(max(lanes_height, 120), _TALLEST) + (_SLIDER if is_long else 0)
