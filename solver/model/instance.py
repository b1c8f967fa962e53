"""One machine's jobs and the setups between them."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model import units
from solver.model.arrays import Floats as Floats
from solver.model.arrays import to_floats, to_texts
from solver.model.calendar import Calendar, moment_after, seconds_until
from solver.model.changeovers import Changeovers, spread
from solver.model.errors import InputError, check_whole, listing, quote

MAX_JOBS = 5000
# The search adds a few costs together in 64-bit integers, so one cost gets 60 bits.
MAX_COST = 2.0**60


class Instance:
    """The jobs of one machine. An instance is checked once and its arrays are read-only.

    Args:
        durations: How long each job runs.
        due: When each job should be finished: working time from the start, which may be zero
            or negative; a `datetime`; a `date`, which means the end of that day; or None for no
            deadline. The attribute holds working time, and infinity for no deadline.
        weights: The cost of each unit of time that a job is late. 1 if absent.
        setups: `setups[i][j]` is spent between job i and job j. None if absent.
        initial_setups: Spent before a job that runs first. None if absent.
        names: One distinct text for each job. "1", "2" and so on if absent.
        families: The product family of each job.
        title: What to call the instance.
        warnings: What its reader wants the user to know.
        unit: That of all times: "s", "min", "h" or "day".
        calendar: The start and the working hours. It needs a unit, and dates need it.
        changeovers: Setups by family, in place of `setups` and `initial_setups`.
        own_setups: Spent before each job whatever ran before, on top of any `changeovers`.
        current: The family now on the machine. With `changeovers`, it gives the first setup.
        first: Frozen jobs, by name or index, which run first and in this order.
        extras: More columns, by title, with a text for each job. They are only carried along.
    """

    def __init__(
        self,
        durations: ArrayLike,
        due: ArrayLike | Sequence[float | date | None],
        weights: ArrayLike | None = None,
        setups: ArrayLike | None = None,
        initial_setups: ArrayLike | None = None,
        *,
        names: Iterable[object] | None = None,
        families: Iterable[object] | None = None,
        title: str = "",
        warnings: Iterable[str] = (),
        unit: str | None = None,
        calendar: Calendar | None = None,
        changeovers: Changeovers | None = None,
        own_setups: ArrayLike | None = None,
        current: str | None = None,
        first: Iterable[int | str] = (),
        extras: Mapping[str, Iterable[object]] | None = None,
    ) -> None:
        self.durations = to_floats("durations", durations)
        if self.durations.ndim != 1:
            raise InputError("durations must be a flat list with one number for each job.")
        n = check_size(len(self.durations))
        self.names = to_texts("names", range(1, n + 1) if names is None else names, n)
        self.families = None if families is None else to_texts("families", families, n)
        self.title, self.warnings = title, tuple(warnings)
        self.unit, self.calendar = _check_unit(unit, calendar), calendar
        self.due, self.due_dates = self._read_due(due)
        """`due_dates` has each date as it was given, and None for a number or no deadline."""
        self.weights = to_floats("weights", np.ones(n) if weights is None else weights)
        self.changeovers, self.current = changeovers, current
        self.own_setups = None if own_setups is None else to_floats("own_setups", own_setups)
        self.setups, self.initial_setups = self._read_setups(setups, initial_setups)
        self.extras = {
            str(column): to_texts(f"values of {quote(column)}", values, n)
            for column, values in (extras or {}).items()
        }
        self._check()
        self.first = tuple(job_indices(self, first, "The list of frozen jobs"))

    def __len__(self) -> int:
        return len(self.durations)

    def __repr__(self) -> str:
        return f"<Instance {self.title!r} of {len(self)} jobs>"

    def _read_due(self, due: Any) -> tuple[Floats, tuple[date | None, ...]]:
        given = np.asarray(due) if hasattr(due, "dtype") else due
        if isinstance(given, np.ndarray) and given.dtype.kind in "MO":
            is_time = given.dtype.kind == "M" and given.dtype != "datetime64[D]"
            given = (given.astype("datetime64[s]") if is_time else given).tolist()
        if not isinstance(given, list | tuple):
            return to_floats("due", given), (None,) * len(self)
        dates = tuple(value if isinstance(value, date) else None for value in given)
        return to_floats("due", [self._working_time(value) for value in given]), dates

    def _working_time(self, due: Any) -> Any:
        if not isinstance(due, date):
            return math.inf if due is None else due
        if self.calendar is None or self.unit is None:
            raise InputError(f"The due date {due} needs a calendar, which has the plan's start.")
        return seconds_until(self.calendar, due) / units.SECONDS[self.unit]

    def _read_setups(
        self, setups: ArrayLike | None, initial: ArrayLike | None
    ) -> tuple[Floats, Floats]:
        n = len(self)
        if has_job_matrix(self):
            return (
                np.zeros((n, n)) if setups is None else to_floats("setups", setups),
                np.zeros(n) if initial is None else to_floats("initial_setups", initial),
            )
        if setups is not None or initial is not None:
            raise InputError("Give setups by job, or changeovers and own_setups, but not both.")
        if self.changeovers is None:
            between, before = np.zeros((n, n)), np.zeros(n)
        elif self.families is None:
            raise InputError("Changeovers by family need each job's family.")
        else:
            between, before = spread(self.changeovers, self.families, self.current)
        if self.own_setups is not None:
            self._check_field("own_setups")
            between += self.own_setups
            before += self.own_setups
        return between, before

    def _check(self) -> None:
        if twice := [name for name, count in Counter(self.names).items() if count > 1]:
            raise InputError(f"Job names must differ. Used more than once: {listing(twice)}.")
        if self.setups.shape == (len(self), len(self)):
            np.fill_diagonal(self.setups, 0)  # a job never follows itself
        for field in ("durations", "due", "weights", "setups", "initial_setups"):
            self._check_field(field)
        if not max(sum(self.weights.tolist()), 1) * max(time_span(self), 1) < MAX_COST:
            raise InputError(
                "The times and weights are so large that a cost might not fit 64 bits. "
                "Use a larger time unit or smaller weights."
            )
        if self.calendar and self.unit:  # every time in a plan must have a date
            plain = [d for d, day in zip(self.due, self.due_dates, strict=True) if day is None]
            times = [time for time in (horizon(self), *plain) if time < math.inf]
            for time in (min(times), max(times)):
                moment_after(self.calendar, time * units.SECONDS[self.unit], ending=True)

    def _check_field(self, field: str) -> None:
        values: Floats = getattr(self, field)
        shape = (len(self),) * (2 if field == "setups" else 1)
        if values.shape != shape:
            raise InputError(
                f"{field} has shape {values.shape}, but {len(self)} jobs need {shape}."
            )
        if field == "due":
            self._refuse(field, ~(values > -math.inf), "must be a finite number, or None")
        else:
            self._refuse(field, ~np.isfinite(values), "must be a finite number")
            self._refuse(field, values < 0, "cannot be negative")
        values.flags.writeable = False

    def _refuse(self, field: str, bad: NDArray[np.bool_], rule: str) -> None:
        if bad.any():
            at = np.unravel_index(bad.argmax(), bad.shape)
            jobs = " to ".join(f"job {quote(self.names[i])}" for i in at)
            raise InputError(f"{field}, {jobs}: {getattr(self, field)[at]:g} {rule}.")


def has_job_matrix(instance: Instance) -> bool:
    """Were the setups given job by job, as opposed to following from families or own setups?"""
    return instance.changeovers is None and instance.own_setups is None


def horizon(instance: Instance) -> float:
    """No order finishes later than this."""
    longest = np.maximum(instance.setups.max(axis=0), instance.initial_setups)
    with np.errstate(over="ignore"):
        return float(instance.durations.sum() + longest.sum())


def finite_due(instance: Instance) -> Floats:
    """The due times, with one that no order can miss in place of no deadline."""
    if np.isfinite(instance.due).all():
        return instance.due
    return np.where(np.isfinite(instance.due), instance.due, np.ceil(horizon(instance)))


def time_span(instance: Instance) -> float:
    """No finish time, due date or lateness in any order is further than this from 0."""
    return horizon(instance) + float(np.abs(finite_due(instance)).max())


def fingerprint(instance: Instance) -> str:
    """Equal for instances with the same numbers, whatever their names or file format."""
    digest = hashlib.sha256()
    by_job = (instance.durations, instance.due, instance.weights, instance.initial_setups)
    for values in (*by_job, *instance.setups, np.array(instance.first)):
        digest.update((values + 0.0).astype("<f8").tobytes())  # + 0.0 turns -0 into 0
    return digest.hexdigest()[:16]


def check_size(jobs: int) -> int:
    """Refuse a job count outside the limits, before any memory is taken for it."""
    if jobs < 1:
        raise InputError("There are no jobs.")
    if jobs > MAX_JOBS:
        raise InputError(f"There are {jobs:,} jobs, and the limit is {MAX_JOBS:,}.")
    return jobs


def job_indices(instance: Instance, entries: Iterable[int | str], what: str) -> list[int]:
    """Distinct jobs, given by index or by name."""
    index_of = {name: job for job, name in enumerate(instance.names)}
    jobs: dict[int, None] = {}
    for entry in entries:
        if not isinstance(entry, str):
            job = check_whole("A job index", entry, 0, len(instance) - 1)
        elif entry in index_of:
            job = index_of[entry]
        else:
            raise InputError(
                f"No job is named {quote(entry)}. The jobs are {listing(instance.names)}."
            )
        if job in jobs:
            raise InputError(f"{what} has job {quote(instance.names[job])} twice.")
        jobs[job] = None
    return list(jobs)


def _check_unit(unit: str | None, calendar: Calendar | None) -> str | None:
    if not isinstance(calendar, Calendar | None):
        raise InputError(f"calendar must be a Calendar, not {quote(calendar)}.")
    if unit not in (*units.SECONDS, None) or (calendar and unit is None):
        raise InputError(f"unit must be one of {listing(list(units.SECONDS))}, not {quote(unit)}.")
    return unit
