"""Compares two schedules. Jobs are matched by name, since the data may differ too."""

import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from solver.model.calendar import instant
from solver.model.display.order_columns import customers
from solver.model.schedule import Schedule, Slot
from solver.model.timing import DIGITS


class JobChange(NamedTuple):
    """One job's position, slot and finish in two schedules. Positions count from 1."""

    name: str
    old_position: int
    new_position: int
    old: Slot
    new: Slot
    old_finish: datetime | float
    """The finish is a date if both schedules have dates, and working time otherwise."""
    new_finish: datetime | float


@dataclass(frozen=True)
class ScheduleChanges:
    """The jobs that moved, became later or less late, came or went between two schedules."""

    moved: tuple[JobChange, ...]
    """The fewest jobs that must be put elsewhere. The others keep their sequence."""
    slipped: tuple[JobChange, ...]
    """The late jobs that were on time or less late before, with the newly late first."""
    gained: tuple[JobChange, ...]
    """The jobs that are less late than before."""
    added: tuple[str, ...]
    removed: tuple[str, ...]
    late_added: tuple[Slot, ...] = ()
    """The new jobs that are late."""


def compare(before: Schedule, after: Schedule, picked: str | None = None) -> ScheduleChanges:
    """Return what differs between two schedules.

    It compares real dates where both have them, since working time counts from a start and pauses
    in downtime. `picked` names a job that was moved by hand: of two jobs that swap places, that one
    counts as moved.
    """
    is_dated = bool(before.dates and after.dates)
    was, now = (_finishes(schedule, is_dated) for schedule in (before, after))
    old = {slot.name: (at, slot) for at, slot in enumerate(before.slots, 1)}
    shifts = [
        JobChange(name, old[name][0], at, old[name][1], slot, was[name][0], now[name][0])
        for at, slot in enumerate(after.slots, 1)
        if (name := slot.name) in old
    ]
    stay = max(
        longest_increasing([shift.old_position for shift in shifts if shift.name != picked]),
        longest_increasing([shift.old_position for shift in shifts]),
        key=len,
    )
    worse = {shift.name: _worse_by(was[shift.name], now[shift.name]) for shift in shifts}
    late = (shift for shift in shifts if shift.new.tardiness)
    slipped = [shift for shift in late if worse[shift.name] > 0 or not shift.old.tardiness]
    slipped.sort(key=lambda shift: (shift.old.tardiness > 0, -worse[shift.name]))
    gained = (s for s in shifts if s.old.tardiness and (worse[s.name] < 0 or not s.new.tardiness))
    kept = set(after.sequence)
    return ScheduleChanges(
        moved=tuple(shift for shift in shifts if shift.old_position not in stay),
        slipped=tuple(slipped),
        gained=tuple(gained),
        added=tuple(name for name in after.sequence if name not in old),
        removed=tuple(name for name in old if name not in kept),
        late_added=tuple(slot for slot in after.slots if slot.tardiness and slot.name not in old),
    )


def _finishes(schedule: Schedule, is_dated: bool) -> dict[str, tuple[datetime | float, float]]:
    """Return each job's finish and its lateness, which with dates is in real seconds."""
    if not is_dated or not schedule.dates:
        return {slot.name: (slot.finish, slot.tardiness) for slot in schedule.slots}
    calendar = schedule.instance.calendar
    assert calendar
    return {
        slot.name: (
            dates.finish,
            instant(calendar, dates.finish) - instant(calendar, dates.due)
            if slot.tardiness and dates.due
            else 0,
        )
        for slot, dates in zip(schedule.slots, schedule.dates, strict=True)
    }


def _worse_by(old: tuple[datetime | float, float], new: tuple[datetime | float, float]) -> float:
    """Return how much worse a job's pair of finish and lateness has become.

    A later finish is bad news even if the due date has moved further still.
    """
    if isinstance(old[0], datetime) and isinstance(new[0], datetime) and new[0] > old[0]:
        return max(new[1] - old[1], (new[0] - old[0]).total_seconds())
    return round(new[1] - old[1], DIGITS)


def customers_to_call(changes: ScheduleChanges, after: Schedule) -> dict[str, list[Slot]]:
    """Return for each customer the orders that are newly late, later still, or new and late."""
    names = customers(after.instance)
    by_customer: dict[str, list[Slot]] = {}
    for slot in (*(shift.new for shift in changes.slipped), *changes.late_added):
        by_customer.setdefault(names[slot.job] if names else "", []).append(slot)
    return by_customer


def longest_increasing(values: Sequence[int]) -> set[int]:
    """Return the values of a longest increasing subsequence of distinct positive numbers."""
    ends: list[int] = []
    before: dict[int, int] = {}
    for value in values:
        length = bisect.bisect_left(ends, value)
        before[value] = ends[length - 1] if length else 0
        ends[length : length + 1] = [value]
    subsequence = set()
    value = ends[-1] if ends else 0
    while value:
        subsequence.add(value)
        value = before[value]
    return subsequence
