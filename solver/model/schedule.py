"""Evaluates a sequence of jobs, which gives its times, its cost and the rules that it breaks.

Every cost that antplan reports comes from `evaluate` in this module.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property, partial
from typing import NamedTuple

from solver.model import rules
from solver.model.calendar import instant, moment_after
from solver.model.errors import InputError, listing
from solver.model.instance import Instance, job_indices
from solver.model.rules import Violation
from solver.model.timing import exact_times
from solver.model.units import SECONDS, Exact, exact, inexact


@dataclass(frozen=True)
class Slot:
    """One job's place in a schedule, in working time. Whole numbers are ints.

    Attributes:
        job: The job's index in the instance, from 0.
        name: The job's name.
        setup_start: When the job's setup begins.
        setup: How long the setup takes.
        start: When the job itself begins.
        duration: How long the job runs.
        finish: When the job ends.
        due: When the job should end, or infinity if it has no due date.
        lateness: Another name for `tardiness`. It is never negative.
        weight: The cost of each unit of the job's tardiness.
        cost: The job's weight × its tardiness.
        idle: How long the machine waits for the job's release, before the setup begins.
    """

    job: int
    name: str
    setup_start: float
    setup: float
    start: float
    duration: float
    finish: float
    due: float
    lateness: float
    weight: float
    cost: float
    idle: float = 0

    @property
    def tardiness(self) -> float:
        """The time by which the job misses its due date: max(0, finish - due)."""
        return self.lateness


class Dates(NamedTuple):
    """The times of one slot as dates on the plant's clock."""

    setup_start: datetime
    start: datetime
    finish: datetime
    due: datetime | date | None
    """The due date, or None if there is none. A `date` means the end of that day."""


@dataclass(frozen=True)
class Schedule:
    """A sequence of jobs with its times and its cost, as `evaluate` returns it.

    Attributes:
        instance: The instance that the jobs belong to.
        slots: One `Slot` for each job, in the sequence in which they run.
        cost: The total weighted tardiness, plus `setup_weight` × `setup_time`.
        setup_time: The sum of all setups. It decides between sequences of equal cost.
        violations: A `Violation` for each rule that the sequence breaks, the most serious first.
    """

    instance: Instance
    slots: tuple[Slot, ...] = field(repr=False)
    cost: float
    setup_time: float
    violations: tuple[Violation, ...] = ()

    @property
    def feasible(self) -> bool:
        """Whether the sequence keeps every rule."""
        return not self.violations

    @property
    def order(self) -> list[int]:
        """The sequence as job indices, which count from 0."""
        return [slot.job for slot in self.slots]

    @property
    def sequence(self) -> list[str]:
        """The sequence as job names."""
        return [slot.name for slot in self.slots]

    @property
    def late_jobs(self) -> int:
        """The number of jobs that finish after they are due."""
        return sum(slot.tardiness > 0 for slot in self.slots)

    @property
    def worst_tardiness(self) -> float:
        """The largest tardiness of any job."""
        return max(slot.tardiness for slot in self.slots)

    @property
    def worst_lateness(self) -> float:
        """Another name for `worst_tardiness`."""
        return self.worst_tardiness

    @property
    def changeovers(self) -> int:
        """The number of jobs whose setup takes any time."""
        return sum(slot.setup > 0 for slot in self.slots)

    @property
    def finish(self) -> float:
        """The time at which the last job ends, also called the makespan."""
        return self.slots[-1].finish

    @cached_property
    def dates(self) -> tuple[Dates, ...] | None:
        """Each slot's `setup_start`, `start`, `finish` and `due` as dates.

        The value is None if the instance has no calendar.
        """
        if self.instance.calendar is None:
            return None
        return tuple(_slot_dates(self.instance, slot) for slot in self.slots)


class HasSchedule:
    """A base class that offers the main figures of its `schedule` as its own properties."""

    schedule: Schedule

    @property
    def cost(self) -> float:
        """The total weighted tardiness, plus what the setups cost if they have a weight."""
        return self.schedule.cost

    @property
    def feasible(self) -> bool:
        """Whether the schedule keeps every rule."""
        return self.schedule.feasible

    @property
    def violations(self) -> tuple[Violation, ...]:
        """A `Violation` for each rule that the schedule breaks."""
        return self.schedule.violations

    @property
    def order(self) -> list[int]:
        """The sequence as job indices, which count from 0."""
        return self.schedule.order

    @property
    def sequence(self) -> list[str]:
        """The sequence as job names."""
        return self.schedule.sequence


def evaluate(instance: Instance, order: Iterable[int | str] | None = None) -> Schedule:
    """Return the schedule that results from running one machine's jobs in a sequence.

    The public `solver.evaluate` describes the arguments.

    Example:
        >>> instance = Instance([4, 3], due=[5, 3], weights=[2, 1], names=["A", "B"])
        >>> evaluate(instance, ["B", "A"]).cost  # A ends at 7, so it is 2 late at weight 2
        4
    """
    jobs = (
        frozen_first(instance, range(len(instance)))
        if order is None
        else _checked_sequence(instance, order)
    )
    times = list(exact_times(instance, jobs))
    slots: list[Slot] = []
    total: Exact = 0
    for job, (idle, setup, start, finish) in zip(jobs, times, strict=True):
        due = exact(instance.due[job]) if instance.due[job] < math.inf else None
        tardiness = 0 if due is None else max(finish - due, 0)
        weight = exact(instance.weights[job])
        cost = weight * tardiness
        figures = (start - setup, setup, start, finish - start, finish, due, tardiness, weight)
        values = (math.inf if each is None else inexact(each) for each in (*figures, cost, idle))
        slots.append(Slot(job, instance.names[job], *values))
        total += cost
    setup_time = sum(each.setup for each in times)
    total += exact(instance.setup_weight) * setup_time
    broken = tuple(rules.violations(instance, jobs, (each.finish for each in times)))
    return Schedule(instance, tuple(slots), inexact(total), inexact(setup_time), broken)


def rank(schedule: Schedule) -> tuple[float, ...]:
    """Return a key that sorts schedules from best to worst.

    Schedules are compared by how far they break the rules, then by cost, then by setup time.
    """
    return (*rules.breach(schedule.violations), schedule.cost, schedule.setup_time)


def frozen_first(instance: Instance, sequence: Iterable[int]) -> list[int]:
    """Return the sequence with the instance's frozen jobs moved to its front."""
    return list(dict.fromkeys((*instance.first, *sequence)))


def moment(instance: Instance, time: float, *, ending: bool) -> datetime:
    """Convert a working time in the instance's unit to a date. The instance needs a calendar.

    If the time falls on a break, `ending=True` gives the break's beginning and `ending=False` its
    end.
    """
    assert instance.calendar and instance.unit
    return moment_after(instance.calendar, time * SECONDS[instance.unit], ending=ending)


def _slot_dates(instance: Instance, slot: Slot) -> Dates:
    """Convert a slot's times to dates. A job ends before a break, and starts after one."""
    due = instance.due_dates[slot.job]
    if due is None and slot.due < math.inf:
        due = moment(instance, slot.due, ending=slot.due != 0)
    finish = moment(instance, slot.finish, ending=True)
    assert instance.calendar
    real_time = partial(instant, instance.calendar)  # the clock may be put back during a job
    at_release = instance.release is not None and slot.finish <= instance.release[slot.job]
    if real_time(finish) <= real_time(instance.calendar.start) or at_release:
        # The job takes no time. It must not be dated before the plan's start or its release.
        finish = moment(instance, slot.finish, ending=False)
    begins = (moment(instance, time, ending=False) for time in (slot.setup_start, slot.start))
    setup_start, start = (min(begin, finish, key=real_time) for begin in begins)
    return Dates(setup_start, start, finish, due)


def _checked_sequence(instance: Instance, sequence: Iterable[int | str]) -> list[int]:
    """Return a sequence as indices. It must have every job once, with the frozen jobs first."""
    jobs = job_indices(instance, sequence, "The sequence")
    if len(jobs) < len(instance):
        listed = set(jobs)
        missing = [name for job, name in enumerate(instance.names) if job not in listed]
        raise InputError(f"The sequence leaves out {listing(missing)}. List every job once.")
    if tuple(jobs[: len(instance.first)]) != instance.first:
        frozen = listing([instance.names[job] for job in instance.first])
        raise InputError(f"The sequence must begin with the jobs that are frozen: {frozen}.")
    return jobs
