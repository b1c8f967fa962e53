"""Builds the students' Gantt chart, in working time and with one row for each job."""

from solver.charts import steady_ranges, style
from solver.charts.gantt import colours
from solver.charts.gantt.gantt_axes import job_axis
from solver.charts.gantt.gantt_layout import GanttLayout
from solver.charts.gantt.gantt_plotly import gantt_figure, trace_named
from solver.charts.gantt.gantt_traces import Look
from solver.charts.gantt.series import Series
from solver.charts.gantt.timeline import Timeline
from solver.charts.style import Spec
from solver.model import units
from solver.model.display.number_text import format_number
from solver.model.schedule import Schedule

ROOMY = 25  # up to this many rows, the bars have text beside them
ALL_LABELS = 64  # up to this many rows, every row is labelled
OVERHANG = 0.25
LETTER_PIXELS = 7
STRIP_SETUP = "#d1207f"

_ROOMY = Look(outline=0.5, setup_outline=1, tardiness_opacity=0.8)
_TIGHT = _ROOMY._replace(words=False, due_size=6, mark_outline=0, tardiness_width=1)
_DENSE = _TIGHT._replace(due_size=3, setup_outline=0.3, setup_opacity=0.7, tardiness_opacity=0.35)


def gantt_spec(schedule: Schedule) -> Spec:
    """Return the Gantt chart of a schedule. With many jobs, a side panel enlarges the setups."""
    spec = _job_rows_spec(schedule)
    if len(schedule.slots) > ROOMY and schedule.setup_time:
        _enlarge_setups(spec)
    if words := trace_named(spec, "Due later").get("text"):
        spec["layout"]["margin"]["r"] = LETTER_PIXELS * max(map(len, words))
    return spec


def live_gantt_spec(schedule: Schedule) -> Spec:
    """Return a Gantt chart for any height, whose time axis seldom moves as a run improves."""
    spec = _job_rows_spec(schedule)
    layout = spec["layout"]
    layout["yaxis"]["title"]["text"] = ""
    timeline = Timeline(_series(schedule), overhang=OVERHANG)
    letters = max((len(words) for one in spec["data"] for words in one.get("text", ())), default=0)
    layout["xaxis"]["range"] = _time_range(timeline, room=0.055 * letters)  # for the late labels
    if len(schedule.slots) > ROOMY:
        layout["yaxis"].pop("dtick", None)
    return spec


def strip_spec(schedule: Schedule) -> Spec:
    """Return a compact chart of the machine as one lane, in which the setups stand out."""
    n = len(schedule.slots)
    series = _series(schedule)
    gantt = GanttLayout([series], "machine", "lateness", thickness=0.56, overhang=0)
    look = Look(words=n <= ROOMY, due_size=0, outline=0)
    time = style.axis("", range=_time_range(gantt.timeline), showgrid=False, tickfont={"size": 11})
    lane = style.axis("", range=[0.5, -0.5], visible=False, fixedrange=True)
    spec = gantt_figure(gantt, look, gantt.lanes, time, lane, showlegend=False)
    spec["layout"] |= {
        "margin": {"l": 2, "r": 38, "t": 2, "b": 16},
        "modebar": {"orientation": "v"},
    }
    spec["layout"]["uniformtext"] = {"mode": "hide", "minsize": 10}
    for fill in (colours.ON_TIME, series.late_fill):
        jobs = trace_named(spec, fill.name)
        if "text" in jobs:  # only the names, upright, and only where they fit
            names = [words.partition("<br>")[0] for words in jobs["text"]]
            jobs |= {"text": names, "textangle": 0, "insidetextfont": {"size": 10}}
        jobs["marker"] = {
            "color": style.faded(fill.colour, 0.4),
            "line": {
                "color": style.faded(fill.colour, 0.8),
                "width": 0.5 if n <= ALL_LABELS else 0.0,
            },
        }
    setups = trace_named(spec, colours.SETUP.name)
    # The outline keeps a setup of less than a pixel in sight.
    marker = {"color": STRIP_SETUP, "line": {"color": STRIP_SETUP, "width": 0.6}}
    setups |= {"marker": marker, "offset": -0.48, "width": 0.96}
    return spec


def _time_range(timeline: Timeline, room: float = 0) -> list[float]:
    """Return an x range with a round end, and the share `room` added after the timeline's end."""
    end = steady_ranges.around(0, (1 + room) * timeline.end, parts=80)[1]
    return [-0.01 * end, end]


def _job_rows_spec(schedule: Schedule) -> Spec:
    """Return the chart with a row for each job, drawn more finely the more jobs there are."""
    n = len(schedule.slots)
    instance = schedule.instance
    look = _ROOMY if n <= ROOMY else _TIGHT if n <= ALL_LABELS else _DENSE
    thickness = 0.5 if n <= 10 else 0.8 if n <= ALL_LABELS else 1
    gantt = GanttLayout(
        [_series(schedule)], "job", "lateness", thickness=thickness, overhang=OVERHANG
    )
    labels = _labels(schedule)
    rows = job_axis(labels, showgrid=n <= ALL_LABELS, gridcolor=style.faded(style.NEUTRAL, 0.1))
    if n <= ALL_LABELS:
        rows |= {"dtick": 1, "tickfont": {"size": 12 if n <= ROOMY else 9}}
    time = style.axis(_time_title(schedule), type="linear", rangemode="tozero")
    spec = gantt_figure(gantt, look, labels, time, rows)
    if n <= ROOMY:
        far = trace_named(spec, "Due later")
        words = [f"due {format_number(float(instance.due[job]))}" for job in far["customdata"]]
        # To the left, a label could lie on the job's bar, where a dark theme's light text is lost.
        far |= {"mode": "markers+text", "text": words, "textposition": "middle right"}
        far["cliponaxis"] = False
    return spec


def _enlarge_setups(spec: Spec) -> None:
    """Add a side panel that repeats each row's setup, which is a sliver among many jobs."""
    spec["layout"]["xaxis"]["domain"] = [0, 0.85]
    spec["layout"]["xaxis2"] = style.axis("Setup", domain=[0.89, 1], anchor="y", nticks=3)
    setups = trace_named(spec, "Setup")
    setups["legendgroup"] = "Setup"
    enlarged = {"xaxis": "x2", "base": 0, "showlegend": False, "name": "Setup, enlarged"}
    spec["data"].append(setups | enlarged)


def _series(schedule: Schedule) -> Series:
    return Series("", schedule.slots, schedule.instance, violations=schedule.violations)


def _labels(schedule: Schedule) -> list[str]:
    """Return the rows' labels: the jobs' names, with their families if there is room."""
    names = style.labels(schedule.sequence)
    families = schedule.instance.families
    if len(names) > ROOMY or not families:
        return names
    gap = "<br>" if len(names) <= 10 else " "
    kinds = (style.label(families[job]) for job in schedule.order)
    return [f"{name}{gap}({kind})" for name, kind in zip(names, kinds, strict=True)]


def _time_title(schedule: Schedule) -> str:
    calendar = schedule.instance.calendar
    unit = schedule.instance.unit
    if unit is None:
        return "Time (the instance's unit)"
    return f"Working {units.NAMES[unit]} from the start" if calendar else f"Time ({unit})"
