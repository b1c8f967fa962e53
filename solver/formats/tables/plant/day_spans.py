"""Periods as spans within a day, and back."""

from datetime import date, datetime, time, timedelta

from solver.formats.tables.detect.table import Table
from solver.formats.tables.plant.period_rows import Period
from solver.formats.tables.problem_log import ProblemLog
from solver.model.shifts import DAY, Span


def first_hours(
    table: Table, period: Period, week: list[list[Span]] | None, log: ProblemLog
) -> list[Span]:
    """So many hours of a day, where the row does not say which."""
    start, left = log.options.start, round((period.length or timedelta()).total_seconds())
    opens = 3600 * start.hour + 60 * start.minute if isinstance(start, datetime) else 0
    usual = sorted(week[period.begin.weekday()]) if week and log.options.shifts else []
    usual = usual or [(opens, DAY)]
    if 0 < left < DAY and log.options.shifts:
        log.warn("hours_from_first_shift", table.where)
    elif 0 < left < DAY:
        log.warn("hours_from_start", table.where, time=f"{timedelta(seconds=opens)}"[:-3])
    spans = []
    for number, (begin, end) in enumerate(usual, start=1):
        taken = left if number == len(usual) else min(left, end - begin)
        spans += [(begin, begin + taken)] if taken else []
        left -= taken
    return spans


def ends(table: Table, period: Period, log: ProblemLog) -> tuple[datetime, datetime] | None:
    begin, end = (
        each if isinstance(each, datetime) else datetime.combine(each, whole)
        for each, whole in ((period.begin, time()), (period.end or period.begin, time.max))
    )
    end += timedelta(microseconds=end.microsecond == 999_999)
    if end < begin or day_of(period.end or begin) < begin.date():
        log.fault(table.problem(f"it ends before it begins, at {begin}. Correct it.", period.row))
        return None
    return begin, end


def day_of(moment: date) -> date:
    return moment.date() if isinstance(moment, datetime) else moment


def moments(day: date, spans: list[Span]) -> list[tuple[datetime, datetime]]:
    midnight = datetime.combine(day, time())
    return [(midnight + timedelta(seconds=a), midnight + timedelta(seconds=b)) for a, b in spans]
