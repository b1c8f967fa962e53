"""Builds a Gantt chart's Plotly axes, and the slider that moves them along a long plan."""

import math
from collections.abc import Sequence
from typing import Any

from solver.charts import style
from solver.charts.gantt.gantt_layout import GanttLayout, PlacedJob
from solver.charts.gantt.timeline import Interval
from solver.charts.style import Spec
from solver.model.shifts import DAY

ALL_AT_ONCE = 40  # a plan with more jobs gets a slider
PAGE = 25  # the jobs that one step of the slider shows
_NARROWEST_PLOT = 430  # pixels, on a screen that is 1024 wide
_LETTER_WIDTH = 5.6  # pixels, in the label of a late job

SETUP_HEADING = {
    "text": "<b>Setup</b>",
    "xref": "paper",
    "yref": "paper",
    "x": 1,
    "y": 1,
    "xanchor": "left",
    "yanchor": "bottom",
    "yshift": 5,
    "showarrow": False,
    "font": {"size": 11},
}

_DAY = 1000 * DAY  # Plotly counts milliseconds
_TICKS = (
    (None, 59_999, "%H:%M:%S<br>%a %-d %b"),
    (60_000, _DAY - 1, "%H:%M<br>%a %-d %b"),
    (_DAY, 27 * _DAY, "%a %-d %b"),
    (27 * _DAY, None, "%b %Y"),
)


def x_value(gantt: GanttLayout, place: float) -> str | float:
    """Convert a place on the timeline to Plotly's x value: a date as text, or else the number.

    Plotly would shift a date that is given as a number by the browser's time zone.
    """
    return str(gantt.timeline.moment(gantt.cuts.visible(place))) if gantt.timeline.origin else place


def x_values(gantt: GanttLayout, places: list[float]) -> list[float] | list[str | float]:
    return [x_value(gantt, place) for place in places] if gantt.timeline.origin else places


def time_axis(gantt: GanttLayout) -> Spec:
    """Return the x axis, in dates if the plan has a calendar and otherwise in working time."""
    timeline = gantt.timeline
    cuts = gantt.cuts.intervals
    labelled = gantt.proposed if len(gantt.proposed) <= ALL_AT_ONCE else []
    axis = style.axis(
        timeline.title + (". Days off are skipped at the dotted lines" if cuts else ""),
        type="date" if timeline.origin else "linear",
        range=_time_range(gantt, timeline.begin, timeline.end, labelled),
        showgrid=not timeline.breaks,
        ticks="outside",
        tickcolor=style.NEUTRAL,
        tickangle=0,
        ticklabeloverflow="hide past div",
    )
    if cuts:
        axis["rangebreaks"] = [{"bounds": [str(timeline.moment(at)) for at in cut]} for cut in cuts]
    if timeline.origin:
        year = " %Y" if timeline.end - timeline.begin > 300 * DAY else ""
        # Centred on its midnight, a day's name would stand under the evening before.
        axis |= {"ticklabelposition": "outside right", "ticklen": 10}
        axis["tickformatstops"] = [
            {"dtickrange": [least, most], "value": form if "%Y" in form else form + year}
            for least, most, form in _TICKS
        ]
    else:
        axis |= {"exponentformat": "none", "separatethousands": True}
    return axis


def job_axis(lanes: list[str], **settings: Any) -> Spec:
    """Return a y axis with one row for each job's label, the first at the top."""
    rows = {"type": "category", "categoryarray": lanes, "range": [len(lanes) - 0.5, -0.5]}
    return style.axis("Job, in sequence", ticklabelstandoff=4, **rows, **settings)


def lane_axis(gantt: GanttLayout, lanes: list[str]) -> Spec:
    """Return the y axis, whose lanes are jobs, families or machines as the layout says."""
    if gantt.by_job:
        # Lines between the rows show which job a baseline's bar belongs to.
        lines = "boundaries" if gantt.has_baseline else "labels"
        return job_axis(lanes, tickson=lines, **_job_ticks(lanes))
    step = math.ceil(len(lanes) / ALL_AT_ONCE)
    middle = gantt.band.top + gantt.band.height / 2
    return style.axis(
        "Family" if gantt.rows == "family" else "",
        type="linear",
        range=[len(lanes) - 0.5, -0.5],
        tickvals=[lane + middle for lane in range(0, len(lanes), step)],
        ticktext=lanes[::step],
        ticklabelstandoff=4,
        showgrid=False,
        fixedrange=step == 1,
    )


def setup_axis(gantt: GanttLayout, lanes: list[str]) -> Spec:
    """Return a right-hand axis that names each row's setup, whose bar is too short for text."""
    words = {
        lanes[entry.lane]: style.plain(entry.series.setup(entry.position)) or " "
        for entry in gantt.marked
    }
    return job_axis(lanes, **_job_ticks(lanes)) | {
        "title": {"text": ""},
        "overlaying": "y",
        "matches": "y",
        "side": "right",
        "labelalias": words,
        "tickfont": {"size": 11},
        "showgrid": False,
    }


def setup_labels(gantt: GanttLayout, window: Interval | None = None) -> list[Spec]:
    """Return annotations that point at the setups in `window`, or in the whole plan."""
    return [
        {
            "text": style.plain(words),
            "x": x_value(gantt, entry.setup_start),
            "y": entry.lane + gantt.band.top,
            "ax": 0,
            "ayref": "y",
            "ay": entry.lane + tier,
            "xanchor": "right" if flipped else "left",
            "arrowcolor": style.NEUTRAL,
            "arrowwidth": 1,
            "arrowhead": 0,
            "font": {"size": 11},
        }
        for entry, words, tier, flipped in gantt.callouts(window)
    ]


def late_labels(gantt: GanttLayout, page: list[PlacedJob]) -> list[Spec]:
    """Return annotations that say how late each late job on one page of the slider is.

    A long plan's bars carry no text themselves, because it would pile up when all are shown.
    """
    return [
        {
            "text": entry.series.tardiness(entry.slot),
            "x": x_value(gantt, entry.finish),
            "y": entry.lane,
            "xanchor": "left",
            "xshift": 5,
            "showarrow": False,
            "font": {"color": style.LATE, "size": 12, "weight": 600},
        }
        for entry in page
        if entry.late
    ]


def page_of(position: int) -> int:
    """Return the slider's step that shows this position in the sequence, counted from 0."""
    return 1 + position // PAGE


def add_slider(layout: Spec, gantt: GanttLayout, step: int | None) -> None:
    """Add a slider whose step 0 shows the whole plan, and each later step a page of jobs.

    It opens at `step`. If that is None, rows of jobs open on the first page, and lanes on the
    whole.
    """
    entries = gantt.proposed
    whole = {f"{axis}.range": layout[axis]["range"] for axis in ("xaxis", "yaxis")}
    views = {"All": whole | {"annotations": layout["annotations"]}}
    for first in range(0, len(entries), PAGE):
        page = entries[first : first + PAGE]
        window = (page[0].setup_start, page[-1].finish)
        view = views["All"] | {"xaxis.range": _time_range(gantt, *window, page)}
        if gantt.by_job:
            view["yaxis.range"] = [first + PAGE - 0.5, first - 0.5]
            view["annotations"] = [*layout["annotations"], *late_labels(gantt, page)]
        else:
            view["annotations"] = setup_labels(gantt, window)
        views[f"{first + 1}–{first + len(page)}"] = view
    # Hundreds of rows at once cannot be read, but a lane can.
    active = int(gantt.by_job) if step is None else min(max(step, 0), len(views) - 1)
    view = list(views.values())[active]
    layout["annotations"] = view["annotations"]
    for axis in layout.keys() & {"xaxis", "yaxis", "yaxis2"}:
        layout[axis]["range"] = view[f"{axis[0]}axis.range"]
    steps = [{"label": label, "method": "relayout", "args": [v]} for label, v in views.items()]
    layout["sliders"] = [
        {
            "steps": steps,
            "active": active,
            "currentvalue": {"prefix": "Positions shown: ", "offset": 4},
            "pad": {"t": 52, "r": 24},
            "bgcolor": style.NEUTRAL,
            "activebgcolor": style.BEST,
            "borderwidth": 0,
            "tickcolor": style.NEUTRAL,
            "ticklen": 4,
            "minorticklen": 0,
        }
    ]


def _job_ticks(lanes: list[str]) -> Spec:
    """Return tick settings that label every row of a short plan, and only some of a long one."""
    return {"dtick": 1} if len(lanes) <= ALL_AT_ONCE else {"nticks": PAGE + 5}


def _time_range(
    gantt: GanttLayout, begin: float, end: float, labelled: Sequence[PlacedJob]
) -> list[str | float]:
    """Return the x range for `begin` to `end`, with room for the `labelled` jobs' late labels."""
    span = gantt.cuts.length(begin, end) or 1
    width = 1.02 * span
    for entry in (entry for entry in labelled if entry.late and gantt.by_job):
        share = min(
            (8 + _LETTER_WIDTH * len(entry.series.tardiness(entry.slot))) / _NARROWEST_PLOT, 0.4
        )
        width = max(width, gantt.cuts.length(begin, entry.finish) / (1 - share))
    room = (begin - 0.012 * span, gantt.cuts.after(begin, width))
    return [x_value(gantt, place) for place in room]
