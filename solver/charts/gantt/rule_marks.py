"""Places a Gantt chart's marks for time off, downtime, releases and hard deadlines."""

from datetime import date, datetime
from typing import NamedTuple

from solver.charts.gantt import colours
from solver.charts.gantt.colours import Fill
from solver.charts.gantt.gantt_layout import GanttLayout, PlacedJob
from solver.charts.gantt.timeline import Interval
from solver.model.display.run_list import TIME_LIMIT_FIELDS, time_limits
from solver.model.job_fields import JobField
from solver.model.shifts import DAY


class Shade(NamedTuple):
    """A shaded interval of time across some lanes."""

    begin: float
    end: float
    lanes: range


class Sign(NamedTuple):
    """The legend name, symbol and colour of one kind of mark."""

    name: str
    symbol: str  # Plotly's name for it
    colour: str


class Limit(NamedTuple):
    """The place of one job's release, due date or hard deadline."""

    entry: PlacedJob
    span: Interval  # a point, or the day of a deadline with no time


_RELEASE, _DEADLINE = TIME_LIMIT_FIELDS
_SIGNS = {
    _RELEASE: Sign("Release", "triangle-up", colours.RELEASE),
    _DEADLINE: Sign("Hard deadline", "hourglass", colours.BROKEN.colour),
}


def shades(gantt: GanttLayout) -> dict[Fill, list[Shade]]:
    """Return the shaded areas for breaks and for downtime, by fill.

    A lane that is a machine follows its own calendar. Other lanes share the plan's.
    """
    timeline = gantt.timeline
    all_lanes = range(len(gantt.lanes))
    owners = [(gantt.series[0], all_lanes)]
    if gantt.rows == "machine":
        lanes = {entry.series: entry.lane for entry in gantt.entries}
        owners = [(series, range(lane, lane + 1)) for series, lane in lanes.items()]
    by_fill = {
        fill: [
            Shade(*interval, lanes) for series, lanes in owners for interval in intervals_of(series)
        ]
        for fill, intervals_of in (
            (colours.BREAK, timeline.breaks_of),
            (colours.DOWN, timeline.downtime_of),
        )
    }
    return {fill: shaded for fill, shaded in by_fill.items() if shaded}


def limit_marks(gantt: GanttLayout) -> dict[Sign, list[Limit]]:
    """Return the marks for releases and hard deadlines, by sign.

    Those off the chart are left out.
    """
    by_sign: dict[Sign, list[Limit]] = {}
    begin, end = gantt.timeline.begin, gantt.timeline.end
    for field, sign in _SIGNS.items():
        for series in gantt.series:
            if (
                series.instance is None
                or (times := getattr(series.instance, field.keyword)) is None
            ):
                continue
            points = time_limits(series.instance, field) if series.dates else times.tolist()
            marks = by_sign.setdefault(sign, [])
            for entry in (entry for entry in gantt.marked if entry.series is series):
                if (point := points[entry.slot.job]) is not None:
                    first, last = _span(gantt, field, point)
                    if begin < last <= end:
                        marks.append(Limit(entry, (max(first, begin), last)))
    return by_sign


def _span(gantt: GanttLayout, field: JobField, point: date | float) -> Interval:
    """Return the interval that a release or deadline marks on the timeline.

    A deadline with no time spans its whole day. A release with no time is the start of its day.
    """
    if not isinstance(point, date):
        return point, point
    place = gantt.timeline.place(point)
    if isinstance(point, datetime):
        return place, place
    start_of_day = place - DAY
    return (start_of_day, place) if field.means_end_of_day else (start_of_day, start_of_day)
