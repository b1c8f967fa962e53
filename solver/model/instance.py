"""Defines `Instance`, which holds one machine's jobs and setups, and functions that inspect it."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model import rules, units
from solver.model.arrays import Floats as Floats
from solver.model.arrays import to_floats, to_pairs, to_texts
from solver.model.calendar import Calendar, in_plants_zone, moment_after, working_seconds_until
from solver.model.changeovers import Changeovers, forbidden_by_job, setups_by_job
from solver.model.errors import InputError, check_number, check_whole, listing, quote
from solver.model.immutable import Immutable, ReadOnlyDict
from solver.model.job_fields import FIELDS, POINT_IN_TIME_FIELDS, PROBLEM_FIELDS, JobField, Kind
from solver.model.notes import Note

MAX_JOBS = 5000
# The search adds a few costs together in 64-bit integers, so one cost gets 60 bits.
MAX_COST = 2.0**60

PointsInTime: TypeAlias = ArrayLike | Sequence[float | date | None]
Pairs: TypeAlias = Iterable[tuple[int | str, int | str]]


class Instance(Immutable):
    """The jobs of one machine. An instance is checked once, and cannot be changed.

    Each argument is kept in an attribute of the same name, numbers as read-only arrays and texts as
    tuples. `len()` gives the number of jobs. A job can be referred to by its name or by its index,
    which counts from 0.

    Args:
        durations: How long each job runs.
        due: When each job should be finished. A value is the working time from the start (which
            may be zero or negative), a `datetime`, a `date` (the end of that day), or None for no
            due date. The attribute holds working time, with infinity for None. If no job has a
            due date, the best sequence is the one with the least setup time.
        weights: The cost of each unit of time that a job is late. The default is 1.
        setups: A matrix in which `setups[i][j]` is the setup time when job j directly follows
            job i. The default is 0.
        initial_setups: Each job's setup time if it runs first. The default is 0.
        names: A distinct name for each job. The default is "1", "2" and so on.
        families: The product family of each job.
        title: The name of the instance in charts and reports.
        warnings: Remarks for the user, such as the assumptions made in reading a file.
        unit: The unit of all times: "s", "min", "h" or "day".
        calendar: The plan's start and the working hours. A calendar needs a `unit`, and dates can
            be used only with a calendar.
        changeovers: The setup times by family, in place of `setups` and `initial_setups`. Those
            two attributes are then worked out from this table.
        own_setups: The setup time that each job needs whatever ran before it. It is added to any
            `changeovers`.
        current: The family that is on the machine at the start. The first job's setup is the
            changeover from this family.
        first: The frozen jobs, which run first and in this sequence. The attribute holds indices.
        extras: Further columns by title, each with a text for every job. They are shown and
            exported, but do not affect the schedule.
        release: The earliest time at which each job can start, in the same forms as `due`. Here a
            `date` means the start of that day. The job's setup may be done before its release.
            The attribute holds minus infinity for None.
        deadlines: The hard deadlines, in the same forms as `due`. A job must be finished by its
            hard deadline, whatever that costs.
        precedences: Pairs of jobs (a, b), where a must run at some time before b. The attribute
            holds indices.
        forbidden: Pairs of jobs (a, b), where b must not directly follow a. The attribute holds
            indices. To forbid pairs of families, use `Changeovers`.
        setup_weight: The cost of each unit of setup time.
        coordinates: Each job's x and y on a map, with y pointing up. They say only where the job is
            drawn, and affect neither the setups nor the schedule.

    Attributes:
        due_dates: Each job's due date as it was given, or None if it was a number or absent.
        release_dates: Each job's release as it was given, or None if it was a number or absent.
        hard_deadline_dates: Each job's hard deadline as it was given, or None if it was a number
            or absent.

    Raises:
        InputError: A value cannot be used, or the rules plainly contradict each other. That is so
            if predecessors form a circle, if a job does not fit between its release and its hard
            deadline, or if the frozen jobs break a rule.

    Example:
        >>> instance = Instance([4, 3], due=[5, None], names=["A", "B"], setups=[[0, 1], [2, 0]])
        >>> len(instance)
        2
        >>> instance.due.tolist()
        [5.0, inf]
    """

    names: tuple[str, ...]
    families: tuple[str, ...] | None
    durations: Floats
    due: Floats
    due_dates: tuple[date | None, ...]
    weights: Floats
    own_setups: Floats | None
    release: Floats | None
    release_dates: tuple[date | None, ...]
    deadlines: Floats | None
    hard_deadline_dates: tuple[date | None, ...]
    coordinates: Floats | None = None  # An instance that an earlier release pickled has none.

    def __init__(
        self,
        durations: ArrayLike,
        due: PointsInTime | None = None,
        weights: ArrayLike | None = None,
        setups: ArrayLike | None = None,
        initial_setups: ArrayLike | None = None,
        *,
        names: Iterable[object] | None = None,
        families: Iterable[object] | None = None,
        title: str = "",
        warnings: Iterable[str | Note] = (),
        unit: str | None = None,
        calendar: Calendar | None = None,
        changeovers: Changeovers | None = None,
        own_setups: ArrayLike | None = None,
        current: str | None = None,
        first: Iterable[int | str] = (),
        extras: Mapping[str, Iterable[object]] | None = None,
        release: PointsInTime | None = None,
        deadlines: PointsInTime | None = None,
        precedences: Pairs = (),
        forbidden: Pairs = (),
        setup_weight: float = 0,
        coordinates: ArrayLike | None = None,
    ) -> None:
        durations = to_floats("durations", durations)
        if durations.ndim != 1:
            raise InputError("durations must be a flat list with one number for each job.")
        n = check_size(len(durations))
        names = range(1, n + 1) if names is None else names
        weights = np.ones(n) if weights is None else weights
        due = [None] * n if due is None else due
        self.setup_weight = check_number("setup_weight", setup_weight, 0)
        self.title = title
        self._notes = tuple(w if isinstance(w, Note) else Note.of_text(w) for w in warnings)
        self.warnings = tuple(map(str, self._notes))
        self.unit = _check_unit(unit, calendar)
        self.calendar = calendar
        self.changeovers = changeovers
        self.current = current
        arguments = locals()
        for field in FIELDS:
            self._set_field(field, arguments[field.keyword], n)
        if repeated := [name for name, count in Counter(self.names).items() if count > 1]:
            raise InputError(
                f"Job names must differ, but more than one job has the name {listing(repeated)}."
            )
        self.setups, self.initial_setups = self._checked_setups(setups, initial_setups)
        self.extras: Mapping[str, tuple[str, ...]] = ReadOnlyDict(
            (str(column), to_texts(f"values of {quote(column)}", values, n))
            for column, values in (extras or {}).items()
        )
        self.coordinates = None if coordinates is None else self._checked_coordinates(coordinates)
        self._check_magnitudes()
        self.first = tuple(job_indices(self, first, "The list of frozen jobs"))
        self.precedences = _job_pairs(self, "precedences", precedences)
        self.forbidden = _job_pairs(self, "forbidden", forbidden)
        self._forbidden_arcs = self._forbidden_by_job()
        rules.refuse_contradictions(self)
        self._lock()

    def __len__(self) -> int:
        return len(self.durations)

    def __repr__(self) -> str:
        return f"<Instance {self.title!r} of {len(self)} jobs>"

    def _set_field(self, field: JobField, values: Any, n: int) -> None:
        """Check one field's values for all `n` jobs, and store them in the field's attribute.

        A point in time is stored as working time, and the dates that were given go into a second
        attribute, such as `due_dates`.
        """
        name = field.keyword
        dates: tuple[date | None, ...] = (None,) * n
        if values is None and field.optional:
            pass
        elif field.kind is Kind.TEXT:
            values = to_texts(name, values, n)
        elif field.kind is Kind.POINT_IN_TIME:
            if isinstance(values := _with_python_dates(values), list | tuple):
                dates = tuple(
                    in_plants_zone(self.calendar, value) if isinstance(value, date) else None
                    for value in values
                )
                values = [self._working_time(field, value) for value in values]
            values = to_floats(name, values)
            self._check_values(name, values, (n,), field)
        else:
            values = to_floats(name, values)
            self._check_values(name, values, (n,))
        setattr(self, name, values)
        if field.kind is Kind.POINT_IN_TIME:
            setattr(self, field.dates, dates)

    def _working_time(self, field: JobField, point: Any) -> Any:
        """Convert a date to working time from the start, in the instance's unit.

        None becomes the field's value for "no limit", and a number is returned unchanged.
        """
        if not isinstance(point, date):
            return field.blank if point is None else point
        if self.calendar is None or self.unit is None:
            raise InputError(
                f"The {field.noun} {point} is a date, so the plan's start must be known. "
                "Give a calendar with the start, or give the time as a number."
            )
        if not (isinstance(point, datetime) or field.means_end_of_day):
            point = datetime.fromordinal(point.toordinal())
        return working_seconds_until(self.calendar, point) / units.SECONDS[self.unit]

    def _checked_setups(
        self, setups: ArrayLike | None, initial_setups: ArrayLike | None
    ) -> tuple[Floats, Floats]:
        """Return the setups between jobs and the initial setups, whether given or derived."""
        n = len(self)
        if has_job_matrix(self):
            between = np.zeros((n, n)) if setups is None else to_floats("setups", setups)
            initial = (
                np.zeros(n)
                if initial_setups is None
                else to_floats("initial_setups", initial_setups)
            )
        elif setups is None and initial_setups is None:
            between, initial = self._derived_setups()
        else:
            raise InputError(
                "The setups by job cannot be combined with changeovers or own_setups. "
                "Leave out one or the other."
            )
        if between.shape == (n, n):
            np.fill_diagonal(between, 0)  # a job never follows itself
        self._check_values("setups", between, (n, n))
        self._check_values("initial_setups", initial, (n,))
        return between, initial

    def _checked_coordinates(self, coordinates: ArrayLike) -> Floats:
        """Return the coordinates as an array, after checking that each job has a finite x and y."""
        points = to_floats("coordinates", coordinates)
        if points.shape != (len(self), 2):
            raise InputError(
                f"coordinates has the shape {points.shape}, but must have the shape "
                f"{(len(self), 2)}. Give an x and a y for each job."
            )
        if not (is_finite := np.isfinite(points).all(axis=1)).all():
            name = quote(self.names[is_finite.argmin()])
            raise InputError(f"The coordinates of job {name} must be finite numbers.")
        return points

    def _derived_setups(self) -> tuple[Floats, Floats]:
        """Work out the setup matrix and the initial setups from changeovers and own setups."""
        if self.changeovers is None:
            between = np.zeros((len(self), len(self)))
            initial = np.zeros(len(self))
        elif self.families is None:
            raise InputError(
                "The changeovers are by family, but the jobs have none. Give each job a family."
            )
        else:
            between, initial = setups_by_job(self.changeovers, self.families, self.current)
        if self.own_setups is not None:
            between += self.own_setups
            initial += self.own_setups
        return between, initial

    def _forbidden_by_job(self) -> NDArray[np.bool_] | None:
        """Combine the forbidden pairs of jobs and of families into one matrix.

        `rules.forbidden_arcs` describes the matrix. The result is None if nothing is forbidden.
        """
        if self.changeovers and self.changeovers.forbidden and self.families:
            arcs = forbidden_by_job(self.changeovers, self.families, self.current)
        elif self.forbidden:
            arcs = np.zeros((len(self) + 1, len(self)), bool)
        else:
            return None
        for pair in self.forbidden:
            arcs[pair] = True
        np.fill_diagonal(arcs, False)
        return arcs if arcs.any() else None

    def _check_values(
        self, name: str, values: Floats, shape: tuple[int, ...], time_field: JobField | None = None
    ) -> None:
        """Raise `InputError` if an array has the wrong shape or a negative or infinite value.

        If the values are points in time, `time_field` is their field. They may then be negative, or
        infinite for "no limit".
        """
        if values.shape != shape:
            raise InputError(
                f"{name} has the shape {values.shape}, but must have the shape {shape} "
                "to match the number of jobs."
            )
        finite = np.isfinite(values)
        if time_field:
            requirements = {
                "must be a finite number or None": finite | (values == time_field.blank)
            }
        else:
            requirements = {"must be a finite number": finite, "cannot be negative": values >= 0}
        for requirement, is_met in requirements.items():
            if not is_met.all():
                index = np.unravel_index(is_met.argmin(), shape)
                jobs = " to ".join(f"job {quote(self.names[i])}" for i in index)
                raise InputError(
                    f"In {name}, the value for {jobs} {requirement}, but it is {values[index]:g}."
                )

    def _check_magnitudes(self) -> None:
        """Raise `InputError` if a cost could overflow, or if a time lies beyond all dates."""
        weight = sum(self.weights.tolist()) + self.setup_weight
        if not max(weight, breach_factor(self)) * max(time_span(self), 1) < MAX_COST:
            raise InputError(
                "The times and weights are so large that a cost might not fit 64 bits. "
                "Use a larger time unit or smaller weights."
            )
        if self.calendar and self.unit:  # `moment_after` refuses a time that has no date
            points = (
                p
                for field, _ in present_fields(self, POINT_IN_TIME_FIELDS)
                for p in given_values(self, field)
            )
            times = [horizon(self), *(point for point in points if isinstance(point, float))]
            for time in (min(times), max(times)):
                moment_after(self.calendar, time * units.SECONDS[self.unit], ending=True)


def present_fields(
    instance: Instance, fields: Iterable[JobField] = FIELDS
) -> Iterator[tuple[JobField, Any]]:
    """Yield each of `fields` that the instance has, together with its values."""
    for field in fields:
        if (values := getattr(instance, field.keyword)) is not None:
            yield field, values


def given_values(instance: Instance, field: JobField) -> list[Any]:
    """Return a field's values in the form that `Instance` takes, with dates still as dates.

    The instance must have the field. A point in time with no limit is None.
    """
    values = getattr(instance, field.keyword)
    if field.kind is not Kind.POINT_IN_TIME:
        return list(values) if field.kind is Kind.TEXT else values.tolist()
    times = [None if math.isinf(time) else time for time in values.tolist()]
    return [day or time for day, time in zip(getattr(instance, field.dates), times, strict=True)]


def notes_of(instance: Instance) -> tuple[Note, ...]:
    """Return the records behind the sentences in `instance.warnings`."""
    return instance._notes


def has_job_matrix(instance: Instance) -> bool:
    """Return whether the setups are a matrix by job, not derived from changeovers or own setups."""
    return instance.changeovers is None and instance.own_setups is None


def has_due_dates(instance: Instance) -> bool:
    return bool(np.isfinite(instance.due).any())


def has_costs(instance: Instance) -> bool:
    """Return whether a job has a due date or the setups have a weight.

    Otherwise every sequence costs 0, and only the setup time tells two sequences apart.
    """
    return has_due_dates(instance) or instance.setup_weight > 0


def horizon(instance: Instance) -> float:
    """Return an upper bound on the time at which the last job finishes, in any sequence."""
    longest_setups = np.maximum(instance.setups.max(axis=0), instance.initial_setups)
    last_release = 0 if instance.release is None else instance.release.max(initial=0)
    with np.errstate(over="ignore"):
        return float(last_release + instance.durations.sum() + longest_setups.sum())


def finite_due(instance: Instance) -> Floats:
    """Return the due times, giving each job without one a time that no sequence can miss."""
    if np.isfinite(instance.due).all():
        return instance.due
    return np.where(np.isfinite(instance.due), instance.due, np.ceil(horizon(instance)))


def time_span(instance: Instance) -> float:
    """Return an upper bound on the size of any finish time, due time or tardiness."""
    return horizon(instance) + float(np.abs(finite_due(instance)).max())


def breach_factor(instance: Instance) -> int:
    """Return how many times `time_span` the search's measure of broken rules can reach.

    The search sums up in one number how far a sequence breaks the rules. This factor is used to
    check that the number fits 64 bits.
    """
    return 1 if instance.deadlines is None else (len(instance) + 1) ** 2


def fingerprint(instance: Instance) -> str:
    """Return a hash of the numbers and rules that define the scheduling problem.

    Names, titles and the file format do not affect it. Saved files and the table of known optima
    hold fingerprints, so the hash must never change.
    """
    digest = hashlib.sha256()
    by_job = []
    for field, values in present_fields(instance, PROBLEM_FIELDS):
        by_job.append(values)
        if field.optional:  # the same numbers in another field are another problem
            digest.update(field.keyword.encode())
    for values in (*by_job, instance.initial_setups, *instance.setups, np.array(instance.first)):
        digest.update((values + 0.0).astype("<f8").tobytes())  # + 0.0 turns -0 into 0
    if instance.precedences or instance.setup_weight:
        digest.update(repr((sorted(instance.precedences), instance.setup_weight)).encode())
    if (arcs := rules.forbidden_arcs(instance)) is not None:
        digest.update(arcs.tobytes())
    return digest.hexdigest()[:16]


def check_size(jobs: int) -> int:
    """Return the number of jobs, or raise `InputError` if it is 0 or above `MAX_JOBS`.

    Call this before allocating a matrix for that many jobs.
    """
    if jobs < 1:
        raise InputError("There are no jobs.")
    if jobs > MAX_JOBS:
        raise InputError(
            f"There are {jobs:,} jobs, but one machine can have at most {MAX_JOBS:,}. "
            "Plan fewer jobs at a time."
        )
    return jobs


def job_indices(instance: Instance, entries: Iterable[int | str], list_name: str) -> list[int]:
    """Return the indices of jobs that are given by index or by name.

    An unknown or repeated job raises `InputError`. `list_name` is the subject of that message, such
    as "The sequence".
    """
    index_of = {name: job for job, name in enumerate(instance.names)}
    jobs: dict[int, None] = {}
    for entry in entries:
        if (job := _job_index(index_of, entry)) in jobs:
            raise InputError(
                f"{list_name} has job {quote(instance.names[job])} twice. List it only once."
            )
        jobs[job] = None
    return list(jobs)


def _job_pairs(
    instance: Instance, keyword: str, pairs: Pairs | None
) -> tuple[tuple[int, int], ...]:
    """Convert pairs of job names or indices to pairs of indices, and drop repeated pairs."""
    index_of = {name: job for job, name in enumerate(instance.names)}
    checked = to_pairs(keyword, () if pairs is None else pairs)
    return tuple(
        dict.fromkeys((_job_index(index_of, a), _job_index(index_of, b)) for a, b in checked)
    )


def _job_index(index_of: dict[str, int], entry: int | str) -> int:
    """Return the index of a job that is given by name or index, or raise `InputError`."""
    if not isinstance(entry, str):
        return check_whole("A job index", entry, 0, len(index_of) - 1)
    if entry not in index_of:
        raise InputError(f"No job is named {quote(entry)}. The jobs are {listing(list(index_of))}.")
    return index_of[entry]


def _with_python_dates(points: Any) -> Any:
    """Convert a NumPy or pandas array of dates or objects to a list of Python values.

    Numbers stay in an array, and anything that is not an array is returned unchanged.
    """
    if not hasattr(points, "dtype"):
        return points
    array = np.asarray(points)
    if array.dtype.kind == "M" and array.dtype != "datetime64[D]":
        array = array.astype("datetime64[s]")
    return array.tolist() if array.dtype.kind in "MO" else array


def _check_unit(unit: str | None, calendar: Calendar | None) -> str | None:
    """Return the unit after checking it and the calendar's type. A calendar needs a unit."""
    if not isinstance(calendar, Calendar | None):
        raise InputError(f"calendar must be a Calendar, not {quote(calendar)}.")
    if unit not in (*units.SECONDS, None) or (calendar and unit is None):
        raise InputError(f"unit must be one of {listing(list(units.SECONDS))}, not {quote(unit)}.")
    return unit
