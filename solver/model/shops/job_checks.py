"""Checks the values of a `Job` that a program has built, and names the job in each error."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from typing import Any

from solver.model.errors import InputError, check_number, listing, quote
from solver.model.instance import MAX_COST
from solver.model.job_fields import BY_ATTRIBUTE, Kind
from solver.model.shops.records import Job

_VALUE_FIELDS = [field for field in BY_ATTRIBUTE if field != "name"]


def named_machines(job: Job) -> list[str] | None:
    """Return the machines that a job's `machines` and `duration` allow, or None for any."""
    if not isinstance(job, Job):
        raise InputError(f"Each job must be a Job, not {quote(job)}.")
    given = [job.machines] if isinstance(job.machines, str) else job.machines
    if not isinstance(given, Iterable | None):
        raise InputError(f"The machines of job {quote(job.name)} must be a list of names.")
    names = None if given is None else [str(name) for name in given]
    if isinstance(job.duration, Mapping):
        return [name for name in job.duration if names is None or name in names]
    return names


def checked_job(job: Job, machine: str, speed: float = 1) -> Job:
    """Return the job with checked values, and with its duration on a machine of this speed."""
    if not (name := str(job.name).strip()):
        raise InputError("Each job needs a name.")
    if not isinstance(job.extras, Mapping):
        raise InputError(f"The extras of job {quote(name)} must be a mapping of titles to texts.")
    if isinstance(job.duration, Mapping):
        duration = checked_value(name, "duration", job.duration[machine])
    else:
        duration = checked_value(name, "duration", job.duration) / speed
    values = {
        field: checked_value(name, field, value)
        for field in _VALUE_FIELDS
        if field != "duration" and (value := getattr(job, field)) is not None
    }
    extras = {str(title): str(text) for title, text in job.extras.items()}
    return Job(name, duration, **values, extras=extras)


def checked_value(job: str, field: str, value: Any) -> Any:
    """Return a value for one of a job's fields. A text for a point in time becomes a date."""
    if field not in _VALUE_FIELDS:
        raise InputError(f"{quote(field)} cannot be changed. A job has {listing(_VALUE_FIELDS)}.")
    described = BY_ATTRIBUTE[field]
    if value is None and described.blank is not None:
        return described.default
    if described.kind is Kind.TEXT:
        return str(value)
    what = f"The {described.noun} of job {quote(job)}"
    if described.kind is not Kind.POINT_IN_TIME:
        return check_number(what, value, 0)
    if isinstance(value, str):
        return _date_of(what, value)
    if isinstance(value, float) and value == described.blank:
        return None
    return value if isinstance(value, date) else check_number(what, value, -MAX_COST)


def _date_of(what: str, text: str) -> date:
    has_time = len(text.strip()) > len("2027-03-15")
    try:
        return (datetime if has_time else date).fromisoformat(text.strip())
    except ValueError:
        raise InputError(
            f"{what} must be a date like 2027-03-15 or 2027-03-15 06:00, not {quote(text)}."
        ) from None
