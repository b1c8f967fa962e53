"""The one evaluator: an order in, every time, cost and broken rule out."""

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
        job: Its index in the instance, from 0.
        name: Its name.
        setup_start: When its setup begins.
        setup: How long the setup takes.
        start: When the job itself begins.
        duration: How long it runs.
        finish: When it ends.
        due: When it should end. Infinity for a job with no due date.
        lateness: The same as `tardiness`, so never negative.
        weight: The cost of each unit of its tardiness.
        cost: weight × tardiness.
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
        """max(0, finish - due)."""
        return self.lateness


class Dates(NamedTuple):
    """A slot by the calendar."""

    setup_start: datetime
    start: datetime
    finish: datetime
    due: datetime | date | None
    """A `date` means the end of that day, and None no due date."""


@dataclass(frozen=True)
class Schedule:
    """An order of the jobs with its times, as `evaluate` gives it.

    Attributes:
        instance: Whose jobs they are.
        slots: One `Slot` for each job, in the order they run.
        cost: The total weighted tardiness, plus `setup_weight` × `setup_time`.
        setup_time: The sum of all setups. It decides between orders of equal cost.
        violations: A `Violation` for each rule that the order breaks, the gravest first.
    """

    instance: Instance
    slots: tuple[Slot, ...] = field(repr=False)
    cost: float
    setup_time: float
    violations: tuple[Violation, ...] = ()

    @property
    def feasible(self) -> bool:
        """Does the order keep every rule?"""
        return not self.violations

    @property
    def order(self) -> list[int]:
        """Job indices, from 0, in the order they run."""
        return [slot.job for slot in self.slots]

    @property
    def sequence(self) -> list[str]:
        """Job names in the order they run."""
        return [slot.name for slot in self.slots]

    @property
    def late_jobs(self) -> int:
        """How many jobs finish after they are due."""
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
        """How many jobs need a setup."""
        return sum(slot.setup > 0 for slot in self.slots)

    @property
    def finish(self) -> float:
        """When the last job ends: the makespan."""
        return self.slots[-1].finish

    @cached_property
    def dates(self) -> tuple[Dates, ...] | None:
        """Each slot's `setup_start`, `start`, `finish` and `due` as dates, given a calendar."""
        if self.instance.calendar is None:
            return None
        return tuple(_dates(self.instance, slot) for slot in self.slots)


class HasSchedule:
    """Shortcuts to the figures of a `schedule`."""

    schedule: Schedule

    @property
    def cost(self) -> float:
        """The total weighted tardiness, plus what the setups cost if they have a weight."""
        return self.schedule.cost

    @property
    def feasible(self) -> bool:
        """Does the schedule keep every rule?"""
        return self.schedule.feasible

    @property
    def violations(self) -> tuple[Violation, ...]:
        """A `Violation` for each rule that it breaks."""
        return self.schedule.violations

    @property
    def order(self) -> list[int]:
        """Job indices, from 0, in the order they run."""
        return self.schedule.order

    @property
    def sequence(self) -> list[str]:
        """Job names in the order they run."""
        return self.schedule.sequence


def evaluate(instance: Instance, order: Iterable[int | str] | None = None) -> Schedule:
    """Time one machine's jobs in an order. The public `solver.evaluate` describes the arguments."""
    jobs = (
        frozen_first(instance, range(len(instance)))
        if order is None
        else _complete(instance, order)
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
        shown = (math.inf if each is None else inexact(each) for each in (*figures, cost, idle))
        slots.append(Slot(job, instance.names[job], *shown))
        total += cost
    setup_time = sum(each.setup for each in times)
    total += exact(instance.setup_weight) * setup_time
    broken = tuple(rules.violations(instance, jobs, (each.finish for each in times)))
    return Schedule(instance, tuple(slots), inexact(total), inexact(setup_time), broken)


def rank(schedule: Schedule) -> tuple[float, ...]:
    """Lower is better: by how far rules are broken, then by cost, then by setup time."""
    return (*rules.breach(schedule.violations), schedule.cost, schedule.setup_time)


def frozen_first(instance: Instance, order: Iterable[int]) -> list[int]:
    """The order with the frozen jobs brought to its front."""
    return list(dict.fromkeys((*instance.first, *order)))


def moment(instance: Instance, time: float, *, ending: bool) -> datetime:
    """A time in an instance that has a calendar, as a date. See `moment_after` for `ending`."""
    assert instance.calendar and instance.unit
    return moment_after(instance.calendar, time * SECONDS[instance.unit], ending=ending)


def _dates(instance: Instance, slot: Slot) -> Dates:
    due = instance.due_dates[slot.job]
    if due is None and slot.due < math.inf:
        due = moment(instance, slot.due, ending=slot.due != 0)
    finish = moment(instance, slot.finish, ending=True)
    assert instance.calendar
    real = partial(instant, instance.calendar)  # the clock may be put back during a job
    at_release = instance.release is not None and slot.finish <= instance.release[slot.job]
    if real(finish) <= real(instance.calendar.start) or at_release:  # a job that takes no time
        finish = moment(instance, slot.finish, ending=False)
    begins = (moment(instance, time, ending=False) for time in (slot.setup_start, slot.start))
    setup_start, start = (min(begin, finish, key=real) for begin in begins)
    return Dates(setup_start, start, finish, due)


def _complete(instance: Instance, order: Iterable[int | str]) -> list[int]:
    jobs = job_indices(instance, order, "The order")
    if len(jobs) < len(instance):
        listed = set(jobs)
        missing = [name for job, name in enumerate(instance.names) if job not in listed]
        raise InputError(f"The order leaves out {listing(missing)}.")
    if tuple(jobs[: len(instance.first)]) != instance.first:
        frozen = listing([instance.names[job] for job in instance.first])
        raise InputError(f"The order must begin with the frozen jobs, {frozen}.")
    return jobs
