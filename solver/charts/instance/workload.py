"""Charts the work that is due by each moment against the time that the machine has until then."""

import bisect
import itertools
from datetime import datetime, timedelta
from typing import Any, NamedTuple

import numpy as np

from solver.charts import style
from solver.charts.style import Spec
from solver.model.calendar import break_periods, working_seconds_until
from solver.model.edits import changed
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedule import evaluate, moment_at
from solver.model.units import SECONDS

MOST_BREAKS = 400  # beyond that the steps are too fine to see
ALL_MARKS = 60
FAR = 10  # a due date is far off beyond this many times all the work and the median due date

_VALUE = ": %{y:,.6~r}<extra></extra>"


class Load(NamedTuple):
    """The cumulative workload at each distinct due time, the earliest first."""

    due: list[float]
    jobs: list[int]
    """The number of jobs that are due by each time."""
    work: list[float]
    """The total duration of those jobs."""
    with_setups: list[float]
    """The finish of the last of those jobs, if all run by earliest due date."""

    @property
    def shortfall(self) -> float:
        """Return the most by which the work due exceeds the time, or 0.

        In every sequence, some job is at least this late.
        """
        return max([0, *(work - due for due, work in zip(self.due, self.work, strict=True))])


def load(instance: Instance) -> Load:
    """Add up the work that is due by each due time. Jobs with no due date are left out."""
    sequence = np.argsort(instance.due, kind="stable")
    unfrozen = changed(instance, first=()) if instance.first else instance
    finish = np.array([slot.finish for slot in evaluate(unfrozen, sequence.tolist()).slots], float)
    due = instance.due[sequence][: np.isfinite(instance.due).sum()]
    last = np.flatnonzero(np.diff(due, append=np.inf))
    work = instance.durations[sequence].cumsum()
    columns: tuple[Any, ...] = (due[last], last + 1, work[last], finish[last])
    return Load(*(column.round(9).tolist() for column in columns))


def load_spec(instance: Instance) -> Spec:
    """Return the chart of work due against time available, with crosses where it does not fit."""
    workload = _without_far_due_dates(load(instance))
    unit = instance.unit or "the instance's unit"
    begin, end = min([0, *workload.due]), max([0, *workload.due, *workload.with_setups]) or 1
    if instance.calendar is None:
        due: list[float] | list[str] = workload.due
        x_axis = style.axis(f"Time ({unit})", type="linear")
        edges: list[float] | list[str] = [begin, end]
        available = {"x": [0, end], "y": [0, end]}
    else:
        due = [_date(instance, time).isoformat() for time in workload.due]
        x_axis = style.axis("Date", type="date")
        edges = [_date(instance, time).isoformat() for time in (begin, end)]
        available = _available_time_line(instance, end)

    def steps(name: str, values: list[float], line: Spec, **more: object) -> Spec:
        return {
            "type": "scatter",
            "name": name,
            "mode": "lines",
            "x": [edges[0], *due, edges[1]],
            "y": [0, *values, *values[-1:]],
            "customdata": [0, *workload.jobs, *workload.jobs[-1:]],
            "hovertemplate": "By %{x}: %{customdata} due<br>" + name + _VALUE,
            "line": {"shape": "hv", **line},
            **more,
        }

    over = [at for at, time in enumerate(workload.due) if workload.work[at] > time]
    over = over[:: len(over) // ALL_MARKS + 1]
    fill = {"fill": "tozeroy", "fillcolor": style.faded(style.ON_TIME, 0.2)}
    data = [
        steps("Work due", workload.work, {"color": style.ON_TIME, "width": 2.5}, **fill),
        steps("With setups, by due date", workload.with_setups, {"color": style.NEUTRAL}),
        {
            "type": "scatter",
            "name": "Time available",
            "mode": "lines",
            "line": {"color": style.NEUTRAL, "dash": "dash"},
            "hovertemplate": "By %{x}<br>Time available" + _VALUE,
            **available,
        },
        {
            "type": "scatter",
            "name": "More than fits",
            "mode": "markers",
            "x": [due[at] for at in over],
            "y": [workload.work[at] for at in over],
            "marker": {"color": style.LATE, "symbol": "x", "size": 7},
            "hoverinfo": "skip",
        },
    ]
    if workload.with_setups == workload.work:
        del data[1]
    y_axis = style.axis(f"Working time ({unit})", rangemode="tozero")
    return {"data": data, "layout": style.layout(x_axis, y_axis)}


def _without_far_due_dates(workload: Load) -> Load:
    """Drop far-off due dates, such as an ERP system's 2099, which would squeeze all others."""
    if not workload.due:
        return workload
    edge = FAR * max(workload.with_setups[-1], workload.due[(len(workload.due) - 1) // 2])
    shown = bisect.bisect_right(workload.due, edge)
    return Load(
        workload.due[:shown],
        workload.jobs[:shown],
        workload.work[:shown],
        workload.with_setups[:shown],
    )


def _date(instance: Instance, time: float) -> datetime:
    """Convert working time to a moment.

    A time beyond the calendar's range gives its nearest end.
    """
    assert instance.calendar
    try:
        return moment_at(instance, time, ending=True) if time else instance.calendar.start
    except InputError:  # due on the calendar's very first or last day
        return datetime(9999, 12, 30) if time > 0 else datetime(1, 1, 2)


def _available_time_line(instance: Instance, end: float) -> Spec:
    """Return the x and y values of the working time available by each date, up to `end`.

    The line is flat outside the shifts.
    """
    calendar = instance.calendar
    last = _date(instance, end)
    assert calendar and instance.unit
    corners: list[datetime] = []
    if last - calendar.start < timedelta(days=MOST_BREAKS):
        corners = list(itertools.chain(*break_periods(calendar, calendar.start, last)))
    moments = [calendar.start, *corners, last]
    return {
        "x": [when.isoformat() for when in moments],
        "y": [working_seconds_until(calendar, when) / SECONDS[instance.unit] for when in moments],
    }
