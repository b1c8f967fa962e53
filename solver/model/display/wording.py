"""Formats times, dates and lateness in the plant's own terms, whatever the process's locale."""

import math
import unicodedata
from datetime import date, datetime, timedelta

from solver.model.calendar import has_breaks
from solver.model.display.number_text import count, format_number
from solver.model.instance import Instance, has_costs
from solver.model.schedule import Schedule, Slot, moment_at
from solver.model.units import NAMES, SECONDS

NO_DUE_DATE = "no due date"
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def number(value: float) -> str:
    """Format a number to two decimals, or to two significant digits if it is below 0.1."""
    return (
        format_number(round(value, 2))
        if abs(value) >= 0.1
        else format_number(float(f"{value:.2g}"))
    )


def amount(instance: Instance, value: float, *, signed: bool = False) -> str:
    """Format a length of working time in the instance's unit.

    `signed` puts a plus sign before a positive value.

    Example:
        >>> [amount(Instance([1], unit=unit), 3.5) for unit in ("h", "day", None)]
        ['3 h 30 min', '3.5 days', '3.5']
    """
    sign = ""
    if value < 0:
        sign = "-"
    elif signed and value:
        sign = "+"
    size = abs(value)
    if instance.unit == "h" and 0 < size < math.inf:
        return sign + _hours_and_minutes(3600 * size)
    text = number(size)
    unit = "days" if instance.unit == "day" and text != "1" else instance.unit
    return sign + text + (f" {unit}" if unit else "")


def _hours_and_minutes(seconds: float) -> str:
    """Format a length of time like "3 h 30 min", or in seconds if it is less than a minute."""
    if seconds < 59.5:
        return f"{number(seconds)} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return " ".join(f"{part:,} {unit}" for part, unit in ((hours, "h"), (minutes, "min")) if part)


def in_line(name: str) -> str:
    """Return a name that cannot reorder the text around it, even if it is written right to left.

    Such a name gets an invisible left-to-right mark at each end.
    """
    is_right_to_left = any(unicodedata.bidirectional(char) in ("R", "AL", "AN") for char in name)
    return f"\u200e{name}\u200e" if is_right_to_left else name


def changeover(before: str, after: str) -> str:
    """Format a changeover like "White → Navy", with its arrow the right way in any script."""
    return f"{in_line(before)} → {in_line(after)}"


def day(value: date, *, year: bool = True) -> str:
    """Format a date like "Mon 15 Mar 2027"."""
    text = f"{WEEKDAYS[value.weekday()]} {value.day} {MONTHS[value.month - 1]}"
    return f"{text} {value.year}" if year else text


def when(instance: Instance, value: datetime | date | float | None, *, year: bool = False) -> str:
    """Format a point in time like "Mon 15 Mar 06:00", or like "35 min" if there is no calendar.

    A number is working time from the start. If it falls on a break, the break's beginning is shown.
    None and infinity give "no due date". The year is left out if it is the year of the plan's
    start, unless `year` is set.
    """
    if value is None or value == math.inf:
        return NO_DUE_DATE
    if not isinstance(value, date):
        if instance.calendar is None:
            return amount(instance, value)
        value = moment_at(instance, value, ending=value != 0)
    text = day(
        value, year=year or not instance.calendar or value.year != instance.calendar.start.year
    )
    if not isinstance(value, datetime):
        return text
    seconds = f":{value.second:02}" if instance.unit == "s" else ""
    return f"{text} {value.hour:02}:{value.minute:02}{seconds}"


def due(instance: Instance, job: int) -> str:
    """Format a job's due date. A date that was given without a time is shown without one."""
    return when(instance, instance.due_dates[job] or float(instance.due[job]))


def release(instance: Instance, job: int) -> str:
    """Format a job's release, its earliest start. Return "" if it has none."""
    if instance.release is None or (time := float(instance.release[job])) == -math.inf:
        return ""
    dated = moment_at(instance, time, ending=False) if instance.calendar else time
    return when(instance, instance.release_dates[job] or dated)


def deadline(instance: Instance, job: int) -> str:
    """Format a job's hard deadline. Return "" if it has none."""
    if instance.deadlines is None or (time := float(instance.deadlines[job])) == math.inf:
        return ""
    return when(instance, instance.hard_deadline_dates[job] or time)


def period(instance: Instance, begin: datetime, end: datetime) -> str:
    """Format a period like "Wed 17 Mar 08:00 to 12:00". The end has a date only if that differs."""
    until = f"{end:%H:%M}" if end.date() == begin.date() else when(instance, end)
    return f"{when(instance, begin)} to {until}"


def machine_has_breaks(instance: Instance) -> bool:
    """Return whether the machine has breaks, so that working time differs from elapsed time."""
    return instance.calendar is not None and has_breaks(instance.calendar)


def how_late(instance: Instance, slot: Slot, *, brief: bool = False) -> str:
    """Describe a job as "on time", or like "3 days late (2 h 20 min of working time)".

    `brief` leaves out the part in brackets.
    """
    if not slot.tardiness:
        return "on time"
    by_calendar, working_time = late_by(instance, slot)
    if working_time and not brief:
        return f"{by_calendar} late ({working_time} of working time)"
    return f"{by_calendar} late"


def late_by(instance: Instance, slot: Slot) -> tuple[str, str]:
    """Return two texts for how late a job is: by the calendar, and in working time.

    The first is the delay that the customer sees. The second is "" if it would say the same.
    """
    working_time = amount(instance, slot.tardiness)
    if instance.calendar is None or instance.unit is None:
        return working_time, ""
    due, finish = _due_and_finish(instance, slot)
    if isinstance(due, datetime) and finish - due < timedelta(days=1):
        seconds = (finish - due).total_seconds()
        if seconds < slot.tardiness * SECONDS[instance.unit] + 60:
            return working_time, ""
        return _hours_and_minutes(seconds), working_time
    days = count(days_late(instance, slot), "day")
    return days, "" if days == working_time else working_time


def days_late(instance: Instance, slot: Slot) -> int:
    """Return the calendar days from a job's due day to the day it finishes, or 0 if it is on time.

    The instance must have a calendar.
    """
    if not slot.tardiness:
        return 0
    due, finish = _due_and_finish(instance, slot)
    last_day = (finish - timedelta(seconds=1)).toordinal()  # midnight ends the day before
    return max(last_day - due.toordinal(), 0 if isinstance(due, datetime) else 1)


def _due_and_finish(instance: Instance, slot: Slot) -> tuple[date, datetime]:
    """Return a job's due date and finish on the plant's clock. The instance needs a calendar."""
    due = instance.due_dates[slot.job] or moment_at(instance, slot.due, ending=slot.due != 0)
    finish = moment_at(instance, slot.finish, ending=slot.finish != 0)
    return due.replace(tzinfo=None) if isinstance(due, datetime) else due, finish


def guarantee(schedule: Schedule, lower_bound: float, *, setup_optimal: bool = False) -> str:
    """Say in what respect a schedule is proven optimal, or return "" if it is not.

    `setup_optimal` means that its setup time is also proven least. A gap to the lower bound is
    never mentioned, because a planner would read a loose bound as a sign of a bad plan.
    """
    if lower_bound < schedule.cost or not schedule.feasible:
        return ""
    covers_setups = setup_optimal or not schedule.setup_time
    if not covers_setups and not has_costs(schedule.instance):
        return ""  # every sequence costs 0, so the bound proves nothing
    text = "proven optimal"
    if not covers_setups:
        objective = "cost" if schedule.instance.setup_weight else "lateness"
        text += f" in {objective}, with no proof for setup time"
    elif schedule.setup_time:
        text += ", setup time included"
    if schedule.instance.first:
        text += ", given the frozen jobs"
    return text


def title_with_unit(instance: Instance, title: str) -> str:
    """Append the instance's unit of time to a column's title, as in "Lateness (h)"."""
    if instance.unit is None:
        return title
    return f"{title} ({NAMES['day'] if instance.unit == 'day' else instance.unit})"
