"""Converts working hours by date into weekly shifts and downtime."""

import itertools
from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.plant import period_rows
from solver.formats.tables.plant.day_spans import begin_and_end, day_of, first_hours, moments
from solver.formats.tables.plant.period_rows import MOST_DAYS, Period, is_off
from solver.formats.tables.problem_log import ProblemLog
from solver.model import shifts
from solver.model.display.wording import WEEKDAYS
from solver.model.shifts import DAY, Span

_USUAL_AFTER = 91  # days after a table's last date, on which overtime is kept out of the shifts


def downtime(
    tables: list[tuple[TableWithRoles, Table]], log: ProblemLog
) -> list[tuple[date, date]]:
    """Return the downtime that makes the weekly shifts match the tables' hours by date.

    The shifts in `log.options` are first widened to cover all hours that any date has. Whatever
    part of them is not worked on a date is then downtime.
    """
    given = log.options.shifts
    usual = shifts.parse(given) if given else [[] for _ in WEEKDAYS]
    by_day, stops = _by_day(tables, usual if given else None, log)
    where = tables[0][1].where
    if not by_day or (max(by_day) - min(by_day)).days > MOST_DAYS:
        if by_day:
            log.add_problem(f"{where}: the dates span more than three years. Check them.")
        return stops
    week = [list(spans) for spans in usual]
    for day, each in by_day.items():
        week[day.weekday()] += each
    week = [_merged(spans) for spans in week]
    if not any(week):
        log.add_problem(f"{where}: the table has no working hours. Enter some, or leave it out.")
        return stops
    first, last = min(by_day), max(by_day)
    is_wider = week != [_merged(spans) for spans in usual]
    if is_wider:
        log.options = replace(log.options, shifts=_week_text(week))
    if isinstance(start := log.options.start, date):
        first = min(first, day_of(start)) if given else first
        if not given and not first <= day_of(start) <= last:
            log.warn("hours_miss_start", where, first=first, last=last)
    if not given:
        log.warn("hours_after_last_date", where, last=last, shifts=_week_text(week))
    after = timedelta(_USUAL_AFTER if given and is_wider else 0)
    days = [first + timedelta(n) for n in range((last + after - first).days + 1)]
    possible = [pair for day in days for pair in moments(day, week[day.weekday()])]
    working = [pair for day in days for pair in moments(day, by_day.get(day, usual[day.weekday()]))]
    return [*stops, *_without(possible, working)]


def _by_day(
    tables: list[tuple[TableWithRoles, Table]], usual: list[list[Span]] | None, log: ProblemLog
) -> tuple[dict[date, list[Span]], list[tuple[date, date]]]:
    """Return the working spans of each date in the tables, and the stops listed among them."""
    by_day: dict[date, list[Span]] = defaultdict(list)
    stops: list[tuple[date, date]] = []
    for fitted, table in tables:
        # A date may have a row for each shift, so its hours are added up.
        totals: dict[date, timedelta] = defaultdict(timedelta)
        for period in period_rows.read(fitted, table, log):
            off = is_off(fitted, table, period.row, log)
            if period.length is not None:
                totals[period.begin] += timedelta() if off else period.length
                continue
            for day, spans in _working_spans(fitted, table, period, usual, log).items():
                if off and isinstance(period.begin, datetime):
                    stops += moments(day, spans)
                else:
                    by_day[day] += [] if off else spans
        for day, length in totals.items():
            if length > timedelta(days=1):
                hours = f"{length / timedelta(hours=1):g} working hours"
                log.add_problem(table.problem(f"{day} has {hours}. Give each date at most 24."))
            by_day[day] += first_hours(table, Period(0, day, None, length), usual, log)
    return dict(by_day), stops


def _working_spans(
    fitted: TableWithRoles,
    table: Table,
    period: Period,
    usual: list[list[Span]] | None,
    log: ProblemLog,
) -> dict[date, list[Span]]:
    """Return a period's working spans, by the day on which each begins.

    A date alone has no hours if the table has a column for them. Otherwise it has its usual shifts,
    or the whole day.
    """
    day = day_of(period.begin)
    if period.end is None:  # a day with no hours
        if isinstance(period.begin, datetime):
            log.add_problem(table.problem("the hours have no end. Enter one.", period.row))
        has_hours = fitted.at.keys() & {"from_time", "time"}  # or it lists only working days
        return {day: [] if has_hours else usual[day.weekday()] if usual else [(0, DAY)]}
    if (both := begin_and_end(table, period, log)) is None:
        return {}
    begin, end = (int((each - datetime.combine(day, time())).total_seconds()) for each in both)
    if end - begin <= DAY:
        return {day: [(begin, end)] if begin < end else []}
    days = range(min(-(-end // DAY), MOST_DAYS + 2))
    return {day + timedelta(n): [(max(begin - n * DAY, 0), min(end - n * DAY, DAY))] for n in days}


def _merged(spans: list[Span]) -> list[Span]:
    """Merge spans that overlap or touch into spans of at most a day, widened to whole minutes."""
    merged: list[Span] = []
    for begin, end in sorted((a // 60 * 60, -(-b // 60) * 60) for a, b in spans):
        if merged and begin <= merged[-1][1] and end - merged[-1][0] <= DAY:
            merged[-1] = merged[-1][0], max(merged[-1][1], end)
        else:
            merged.append((begin, end))
    return merged


def _without(
    periods: list[tuple[datetime, datetime]], others: list[tuple[datetime, datetime]]
) -> list[tuple[date, date]]:
    """Return the parts of `periods` that none of the `others` covers."""
    steps = [
        (moment, 0, step) for pair in periods for moment, step in zip(pair, (1, -1), strict=True)
    ]
    steps += [
        (moment, 1, step) for pair in others for moment, step in zip(pair, (1, -1), strict=True)
    ]
    uncovered: list[tuple[date, date]] = []
    depths = [0, 0]  # how many of the periods, and of the others, are open
    since = datetime.min
    for moment, which, step in sorted(steps):
        if depths[0] and not depths[1] and since < moment:
            uncovered.append(
                (uncovered.pop()[0] if uncovered and uncovered[-1][1] == since else since, moment)
            )
        depths[which] += step
        since = moment
    return uncovered


def shift_text(days: str, span: Span) -> str:
    """Write a shift like "Mon 22:00-02:00". One that begins after midnight moves a day on."""
    if span[0] >= DAY:
        week = shifts.parse(f"{days} 1-2") or []
        days = ",".join(WEEKDAYS[(at + 1) % 7] for at, spans in enumerate(week) if spans)
    return f"{days} {_span_text((span[0] % DAY, span[1]))}"


def _span_text(span: Span) -> str:
    """Write a span in seconds since midnight as a text like "22:00-06:00"."""
    begin = span[0]
    end = span[1] if span[1] == DAY else span[1] % DAY
    return f"{begin // 3600:02}:{begin % 3600 // 60:02}-{end // 3600:02}:{end % 3600 // 60:02}"


def _week_text(week: list[list[Span]]) -> str:
    """Write the spans of each weekday as shifts, like "Mon-Fri 06:00-14:00; Sat 06:00-12:00"."""
    lines = []
    for spans, group in itertools.groupby(zip(WEEKDAYS, week, strict=True), key=lambda day: day[1]):
        names = [name for name, _ in group]
        days = "-".join(dict.fromkeys((names[0], names[-1])))
        lines += [f"{days} {', '.join(map(_span_text, spans))}"] if spans else []
    return "; ".join(lines)
