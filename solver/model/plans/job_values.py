"""Reads, changes and compares the values of a job, whose points in time may be dates or numbers."""

import math
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from solver.model.calendar import Calendar, moment_after, seconds_until
from solver.model.job_fields import BY_ATTRIBUTE, POINTS_IN_TIME, JobField, Kind
from solver.model.plans.decisions import EXTRA
from solver.model.shops.records import Job, Point
from solver.model.shops.workload import Workload
from solver.model.units import SECONDS, exact


def value_of(job: Job, field: str) -> Any:
    """Return a field's value. A field that the job lacks gives what an empty cell stands for."""
    if field.startswith(EXTRA):
        return job.extras.get(field.removeprefix(EXTRA), "")
    value = getattr(job, field)
    return BY_ATTRIBUTE[field].default if value is None else value


def with_value(job: Job, field: str, value: Any) -> Job:
    if field.startswith(EXTRA):
        return replace(job, extras={**job.extras, field.removeprefix(EXTRA): value})
    described = BY_ATTRIBUTE[field]
    changes: dict[str, Any] = {
        field: None if described.optional and value == described.default else value
    }
    return replace(job, **changes)


def kind_of(field: str) -> Kind:
    return BY_ATTRIBUTE[field].kind if field in BY_ATTRIBUTE else Kind.TEXT


def is_number(value: object) -> bool:
    return isinstance(value, float | int)


def anchored(workload: Workload, field: str, value: Any) -> Any:
    """Return a job's value in a form that does not change when the planner moves the start.

    A number that is a point in time becomes a date. Without a calendar, it counts from the
    export's start instead.
    """
    if kind_of(field) is not Kind.POINT_IN_TIME or not is_number(value):
        return value
    if (calendar := workload.machine.calendar) and workload.unit:
        return _as_moment(calendar, workload.unit, BY_ATTRIBUTE[field], value)
    return float(exact(value) + exact(workload.elapsed))


def are_same(one: object, other: object) -> bool:
    """Compare two values of a job, and pass over differences that come from rounding."""
    if isinstance(one, float | int) and isinstance(other, float | int):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-9)
    if isinstance(one, datetime) and isinstance(other, datetime) and one.tzinfo != other.tzinfo:
        return one == other or one.replace(tzinfo=None) == other.replace(tzinfo=None)
    return one == other


def latest_time(workload: Workload, point: Point) -> float:
    """Return a due date or a deadline as working time from the start."""
    if not isinstance(point, date):
        return math.inf if point is None else point
    calendar = workload.machine.calendar
    unit = workload.unit
    return seconds_until(calendar, point) / SECONDS[unit] if calendar and unit else math.inf


def after_time_passed(job: Job, workload: Workload, passed: float) -> Job:
    """Return the job for a start that is `passed` later. Its points in time stay put."""
    calendar = workload.machine.calendar
    unit = workload.unit
    changes: dict[str, Any] = {}
    for field in POINTS_IN_TIME:
        if is_number(point := getattr(job, field.attribute)) and math.isfinite(point):
            if calendar and unit and (exact(point) * SECONDS[unit]).denominator == 1:
                changes[field.attribute] = _as_moment(calendar, unit, field, point)
            else:
                changes[field.attribute] = float(exact(point) - exact(passed))
    return replace(job, **changes) if changes else job


def _as_moment(calendar: Calendar, unit: str, field: JobField, time: float) -> datetime:
    return moment_after(calendar, time * SECONDS[unit], ending=field.means_end_of_day and time != 0)
