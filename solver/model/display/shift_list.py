"""Splits a schedule into the steps of each shift, for the machine's operator."""

import bisect
import itertools
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from solver.model.calendar import Calendar, working
from solver.model.schedule import Schedule, moment
from solver.model.shifts import parse

# A step is listed in at most this many shifts, so that a job of years does not fill the list.
MAX_SHIFTS_PER_STEP = 30


class Shift(NamedTuple):
    """One shift on a particular day. If the calendar has no working hours, it is the whole day."""

    begin: datetime
    end: datetime


class Step(NamedTuple):
    """One entry in the operator's list: a wait for a release, a setup, a job or downtime."""

    kind: Literal["wait", "setup", "job", "down"]
    position: int
    """The position in the sequence of the step's job, from 0. It has no meaning for downtime."""
    begin: datetime | float
    end: datetime | float
    is_continued: bool = False
    """Whether the step began in an earlier shift."""
    goes_on: bool = False
    """Whether the step ends in a later shift."""


def by_shift(schedule: Schedule) -> dict[Shift | None, list[Step]]:
    """Return the steps of each shift, with shifts and steps sorted by time.

    A step that spans several shifts is listed in each. Without a calendar, all steps are under the
    key None.
    """
    calendar = schedule.instance.calendar
    dates = schedule.dates
    if calendar is None or dates is None:
        return {None: list(_steps(schedule))}
    week = parse(calendar.shifts)
    steps_by_shift: dict[Shift, list[Step]] = {}
    for step in _steps(schedule):
        shifts = list(itertools.islice(_shifts_of(step, calendar, week), MAX_SHIFTS_PER_STEP + 1))
        for index, shift in enumerate(shifts[:MAX_SHIFTS_PER_STEP]):
            part = step._replace(is_continued=index > 0, goes_on=index < len(shifts) - 1)
            steps_by_shift.setdefault(shift, []).append(part)
    for begin, end in calendar.downtime:
        if end > calendar.start and begin < dates[-1].finish:
            for shift in itertools.islice(
                _shifts_between(calendar, week, begin, end), MAX_SHIFTS_PER_STEP
            ):
                steps = steps_by_shift.setdefault(shift, [])
                bisect.insort(steps, Step("down", 0, begin, end), key=lambda step: step.begin)
    return {shift: steps_by_shift[shift] for shift in sorted(steps_by_shift)}


def _steps(schedule: Schedule) -> Iterator[Step]:
    """Yield each job's wait, setup and run. Their times are dates if there is a calendar."""
    instance = schedule.instance
    calendar = instance.calendar
    previous_finish: datetime | float = calendar.start if calendar else 0
    for position, slot in enumerate(schedule.slots):
        times = schedule.dates[position] if schedule.dates else slot
        if slot.idle:
            wait_end = (
                moment(instance, slot.setup_start, ending=True) if calendar else slot.setup_start
            )
            yield Step("wait", position, previous_finish, wait_end)
        if slot.setup:
            setup_end = moment(instance, slot.start, ending=True) if calendar else slot.start
            yield Step("setup", position, times.setup_start, setup_end)
        yield Step("job", position, times.start, times.finish)
        previous_finish = times.finish


def _shifts_of(
    step: Step, calendar: Calendar, week: list[list[tuple[int, int]]]
) -> Iterator[Shift]:
    """Yield the shifts in which some of a step is done. There is always at least one."""
    assert isinstance(step.begin, datetime) and isinstance(step.end, datetime)
    last = None
    for begin, end in working(calendar, step.begin, step.end):
        for shift in _shifts_between(calendar, week, begin, end):
            if last is None or (shift.end > last.end and last.end < end):  # shifts may overlap
                yield (last := shift)
    if last is None:  # the step takes no time
        second = timedelta(seconds=1)
        around = _shifts_between(calendar, week, step.begin - second, step.begin + second)
        yield next(around, Shift(step.begin, step.begin))


def _shifts_between(
    calendar: Calendar, week: list[list[tuple[int, int]]], begin: datetime, end: datetime
) -> Iterator[Shift]:
    """Yield the shifts that overlap the period from `begin` to `end`.

    `week` holds the shifts of each weekday, as `shifts.parse` returns them.
    """
    for day in range(max(begin.toordinal() - 1, 1), end.toordinal() + 1):
        midnight = datetime.fromordinal(day)
        if midnight.date() not in calendar.holidays:
            for span in sorted(week[midnight.weekday()]):
                shift = Shift(*(midnight + timedelta(seconds=second) for second in span))
                if shift.begin < end and begin < shift.end:
                    yield shift
