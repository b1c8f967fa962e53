"""Converts between periods and spans, which are pairs of seconds since a day's midnight."""

from datetime import date, datetime, time, timedelta

from solver.formats.tables.detect.table import Table
from solver.formats.tables.plant.period_rows import Period
from solver.formats.tables.problem_log import ProblemLog
from solver.model.shifts import DAY, Span


def first_hours(
    table: Table, period: Period, week: list[list[Span]] | None, log: ProblemLog
) -> list[Span]:
    """Return the spans of a period that has a date and a length but no times of day.

    Its hours fill that day's shifts from the first on. With no shifts, they begin at the time of
    day at which the plan starts.
    """
    start = log.options.start
    seconds_left = round((period.length or timedelta()).total_seconds())
    opens = 3600 * start.hour + 60 * start.minute if isinstance(start, datetime) else 0
    usual = sorted(week[period.begin.weekday()]) if week and log.options.shifts else []
    usual = usual or [(opens, DAY)]
    if 0 < seconds_left < DAY and log.options.shifts:
        log.warn("hours_from_first_shift", table.where)
    elif 0 < seconds_left < DAY:
        log.warn("hours_from_start", table.where, time=f"{timedelta(seconds=opens)}"[:-3])
    spans = []
    for number, (begin, end) in enumerate(usual, start=1):
        taken = seconds_left if number == len(usual) else min(seconds_left, end - begin)
        spans += [(begin, begin + taken)] if taken else []
        seconds_left -= taken
    return spans


def begin_and_end(
    table: Table, period: Period, log: ProblemLog
) -> tuple[datetime, datetime] | None:
    """Return the moments at which a period begins and ends. A date alone covers its whole day.

    If the period ends before it begins, log a problem and return None.
    """
    begin, end = (
        each if isinstance(each, datetime) else datetime.combine(each, whole)
        for each, whole in ((period.begin, time()), (period.end or period.begin, time.max))
    )
    end += timedelta(microseconds=end.microsecond == 999_999)
    if end < begin or day_of(period.end or begin) < begin.date():
        log.add_problem(
            table.problem(
                f"the period begins at {begin}, but ends before that. Correct it.", period.row
            )
        )
        return None
    return begin, end


def day_of(moment: date) -> date:
    return moment.date() if isinstance(moment, datetime) else moment


def moments(day: date, spans: list[Span]) -> list[tuple[datetime, datetime]]:
    """Convert spans in seconds since the midnight of `day` to pairs of moments."""
    midnight = datetime.combine(day, time())
    return [(midnight + timedelta(seconds=a), midnight + timedelta(seconds=b)) for a, b in spans]
