"""One machine's jobs and the setups between them."""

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
from solver.model.calendar import Calendar, in_plants_zone, moment_after, seconds_until
from solver.model.changeovers import Changeovers, forbidden_by_job, setups_by_job
from solver.model.errors import InputError, check_number, check_whole, listing, quote
from solver.model.immutable import Immutable, ReadOnlyDict
from solver.model.job_fields import FIELDS, POINTS_IN_TIME, PROBLEM_FIELDS, JobField, Kind
from solver.model.notes import Note

MAX_JOBS = 5000
# The search adds a few costs together in 64-bit integers, so one cost gets 60 bits.
MAX_COST = 2.0**60

PointsInTime: TypeAlias = ArrayLike | Sequence[float | date | None]
Pairs: TypeAlias = Iterable[tuple[int | str, int | str]]


class Instance(Immutable):
    """The jobs of one machine. An instance is checked once, and cannot be changed.

    Each argument is kept as an attribute of its name: numbers as read-only arrays, and texts as
    tuples. `len()` gives the number of jobs.

    Args:
        durations: How long each job runs.
        due: When each job should be finished: working time from the start, which may be zero
            or negative; a `datetime`; a `date`, which means the end of that day; or None for no
            due date. The attribute holds working time, and infinity for none. If no job has one,
            the least setup time wins.
        weights: The cost of each unit of time that a job is late. 1 if absent.
        setups: `setups[i][j]` is spent between job i and job j. 0 if absent.
        initial_setups: Spent before a job that runs first. 0 if absent.
        names: One distinct text for each job. "1", "2" and so on if absent.
        families: The product family of each job.
        title: What to call the instance.
        warnings: What its reader wants the user to know.
        unit: That of all times: "s", "min", "h" or "day".
        calendar: The start and the working hours. It needs a unit, and dates need it.
        changeovers: Setups by family, in place of `setups` and `initial_setups`. Those
            attributes are then worked out from it.
        own_setups: Spent before each job whatever ran before, on top of any `changeovers`.
        current: The family now on the machine. With `changeovers`, it gives the first setup.
        first: Frozen jobs, by name or index, which run first and in this order. The attribute
            holds indices.
        extras: More columns, by title, with a text for each job. They are only carried along.
        release: When each job can start at the earliest, like `due`; a `date` means the start of
            that day. Its setup may be done before. The attribute has minus infinity for None.
        deadlines: When each job must be finished, whatever that costs; like `due`.
        precedences: Pairs (a, b), by name or index: a runs somewhere before b. The attribute
            holds indices.
        forbidden: Pairs (i, j), likewise: j never directly follows i. `Changeovers` has them by
            family.
        setup_weight: The cost of each unit of setup time.

    Attributes:
        due_dates: Each due date as it was given, and None for a number or no due date.
        release_dates, hard_deadline_dates: The same for `release` and `deadlines`.

    Raises:
        InputError: A value cannot be used, or rules contradict each other on their face: a circle
            of predecessors, a deadline too soon after the release, frozen jobs that break a rule.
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
        self.unit, self.calendar = _check_unit(unit, calendar), calendar
        self.changeovers, self.current = changeovers, current
        arguments = locals()
        for field in FIELDS:
            self._set_field(field, arguments[field.keyword], n)
        if twice := [name for name, count in Counter(self.names).items() if count > 1]:
            raise InputError(f"Job names must differ. Used more than once: {listing(twice)}.")
        self.setups, self.initial_setups = self._read_setups(setups, initial_setups)
        self.extras: Mapping[str, tuple[str, ...]] = ReadOnlyDict(
            (str(column), to_texts(f"values of {quote(column)}", values, n))
            for column, values in (extras or {}).items()
        )
        self._check_range()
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
        name = field.keyword
        dates: tuple[date | None, ...] = (None,) * n
        if values is None and field.optional:
            pass
        elif field.kind is Kind.TEXT:
            values = to_texts(name, values, n)
        elif field.kind is Kind.POINT_IN_TIME:
            if isinstance(values := _unpacked(values), list | tuple):
                dates = tuple(
                    in_plants_zone(self.calendar, value) if isinstance(value, date) else None
                    for value in values
                )
                values = [self._working_time(field, value) for value in values]
            values = to_floats(name, values)
            self._check(name, values, (n,), field)
        else:
            values = to_floats(name, values)
            self._check(name, values, (n,))
        setattr(self, name, values)
        if field.kind is Kind.POINT_IN_TIME:
            setattr(self, field.dates, dates)

    def _working_time(self, field: JobField, point: Any) -> Any:
        if not isinstance(point, date):
            return field.blank if point is None else point
        if self.calendar is None or self.unit is None:
            raise InputError(
                f"The {field.noun} {point} needs a calendar, which has the plan's start."
            )
        if not (isinstance(point, datetime) or field.means_end_of_day):
            point = datetime.fromordinal(point.toordinal())
        return seconds_until(self.calendar, point) / units.SECONDS[self.unit]

    def _read_setups(
        self, setups: ArrayLike | None, initial: ArrayLike | None
    ) -> tuple[Floats, Floats]:
        n = len(self)
        if has_job_matrix(self):
            between = np.zeros((n, n)) if setups is None else to_floats("setups", setups)
            before = np.zeros(n) if initial is None else to_floats("initial_setups", initial)
        elif setups is None and initial is None:
            between, before = self._derived_setups()
        else:
            raise InputError("Give setups by job, or changeovers and own_setups, but not both.")
        if between.shape == (n, n):
            np.fill_diagonal(between, 0)  # a job never follows itself
        self._check("setups", between, (n, n))
        self._check("initial_setups", before, (n,))
        return between, before

    def _derived_setups(self) -> tuple[Floats, Floats]:
        if self.changeovers is None:
            between, before = np.zeros((len(self), len(self))), np.zeros(len(self))
        elif self.families is None:
            raise InputError("Changeovers by family need each job's family.")
        else:
            between, before = setups_by_job(self.changeovers, self.families, self.current)
        if self.own_setups is not None:
            between += self.own_setups
            before += self.own_setups
        return between, before

    def _forbidden_by_job(self) -> NDArray[np.bool_] | None:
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

    def _check(
        self, name: str, values: Floats, shape: tuple[int, ...], point: JobField | None = None
    ) -> None:
        """Only a point in time may be negative, or infinite for no limit."""
        if values.shape != shape:
            raise InputError(f"{name} has shape {values.shape}, but {shape[0]} jobs need {shape}.")
        finite = np.isfinite(values)
        if point:
            needs = {"must be a finite number, or None": finite | (values == point.blank)}
        else:
            needs = {"must be a finite number": finite, "cannot be negative": values >= 0}
        for rule, kept in needs.items():
            if not kept.all():
                at = np.unravel_index(kept.argmin(), shape)
                jobs = " to ".join(f"job {quote(self.names[i])}" for i in at)
                raise InputError(f"{name}, {jobs}: {values[at]:g} {rule}.")

    def _check_range(self) -> None:
        weight = sum(self.weights.tolist()) + self.setup_weight
        if not max(weight, breach_factor(self)) * max(time_span(self), 1) < MAX_COST:
            raise InputError(
                "The times and weights are so large that a cost might not fit 64 bits. "
                "Use a larger time unit or smaller weights."
            )
        if self.calendar and self.unit:  # every time in a plan must have a date
            points = (p for field, _ in present(self, POINTS_IN_TIME) for p in given(self, field))
            times = [horizon(self), *(point for point in points if isinstance(point, float))]
            for time in (min(times), max(times)):
                moment_after(self.calendar, time * units.SECONDS[self.unit], ending=True)


def present(
    instance: Instance, fields: Iterable[JobField] = FIELDS
) -> Iterator[tuple[JobField, Any]]:
    """Those of the fields that the instance has, each with its attribute."""
    for field in fields:
        if (values := getattr(instance, field.keyword)) is not None:
            yield field, values


def given(instance: Instance, field: JobField) -> list[Any]:
    """The values of a field that is present, as `Instance` takes them. A date is still a date."""
    values = getattr(instance, field.keyword)
    if field.kind is not Kind.POINT_IN_TIME:
        return list(values) if field.kind is Kind.TEXT else values.tolist()
    times = [None if math.isinf(time) else time for time in values.tolist()]
    return [day or time for day, time in zip(getattr(instance, field.dates), times, strict=True)]


def notes_of(instance: Instance) -> tuple[Note, ...]:
    """Return the records behind the sentences in `instance.warnings`."""
    return instance._notes


def has_job_matrix(instance: Instance) -> bool:
    """Were the setups given job by job, as opposed to following from families or own setups?"""
    return instance.changeovers is None and instance.own_setups is None


def has_due_dates(instance: Instance) -> bool:
    return bool(np.isfinite(instance.due).any())


def has_costs(instance: Instance) -> bool:
    """Or does every order cost 0, so that only the setup time tells two apart?"""
    return has_due_dates(instance) or instance.setup_weight > 0


def horizon(instance: Instance) -> float:
    """No order finishes later than this."""
    longest = np.maximum(instance.setups.max(axis=0), instance.initial_setups)
    waiting = 0 if instance.release is None else instance.release.max(initial=0)
    with np.errstate(over="ignore"):
        return float(waiting + instance.durations.sum() + longest.sum())


def finite_due(instance: Instance) -> Floats:
    """The due times, with one that no order can miss in place of none."""
    if np.isfinite(instance.due).all():
        return instance.due
    return np.where(np.isfinite(instance.due), instance.due, np.ceil(horizon(instance)))


def time_span(instance: Instance) -> float:
    """No finish time, due date or tardiness in any order is further than this from 0."""
    return horizon(instance) + float(np.abs(finite_due(instance)).max())


def breach_factor(instance: Instance) -> int:
    """The search counts how far rules are broken in one number: at most this many time spans."""
    return 1 if instance.deadlines is None else (len(instance) + 1) ** 2


def fingerprint(instance: Instance) -> str:
    """Equal for instances with the same numbers, whatever their names or file format."""
    digest = hashlib.sha256()
    by_job = []
    for field, values in present(instance, PROBLEM_FIELDS):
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
        if (job := _job_index(index_of, entry)) in jobs:
            raise InputError(f"{what} has job {quote(instance.names[job])} twice.")
        jobs[job] = None
    return list(jobs)


def _job_pairs(
    instance: Instance, keyword: str, pairs: Pairs | None
) -> tuple[tuple[int, int], ...]:
    index_of = {name: job for job, name in enumerate(instance.names)}
    both = to_pairs(keyword, () if pairs is None else pairs)
    return tuple(dict.fromkeys((_job_index(index_of, a), _job_index(index_of, b)) for a, b in both))


def _job_index(index_of: dict[str, int], entry: int | str) -> int:
    if not isinstance(entry, str):
        return check_whole("A job index", entry, 0, len(index_of) - 1)
    if entry not in index_of:
        raise InputError(f"No job is named {quote(entry)}. The jobs are {listing(list(index_of))}.")
    return index_of[entry]


def _unpacked(points: Any) -> Any:
    """The dates of NumPy and pandas as a list of Python's. Anything else stays as it is."""
    if not hasattr(points, "dtype"):
        return points
    array = np.asarray(points)
    if array.dtype.kind == "M" and array.dtype != "datetime64[D]":
        array = array.astype("datetime64[s]")
    return array.tolist() if array.dtype.kind in "MO" else array


def _check_unit(unit: str | None, calendar: Calendar | None) -> str | None:
    if not isinstance(calendar, Calendar | None):
        raise InputError(f"calendar must be a Calendar, not {quote(calendar)}.")
    if unit not in (*units.SECONDS, None) or (calendar and unit is None):
        raise InputError(f"unit must be one of {listing(list(units.SECONDS))}, not {quote(unit)}.")
    return unit
