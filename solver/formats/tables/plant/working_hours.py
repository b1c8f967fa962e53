"""Working hours by date, as shifts and downtime."""

import itertools
from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from solver.formats.tables.detect.column_roles import Fitted
from solver.formats.tables.detect.table import Table
from solver.formats.tables.plant import period_rows
from solver.formats.tables.plant.day_spans import day_of, ends, first_hours, moments
from solver.formats.tables.plant.period_rows import MOST_DAYS, Period, is_off
from solver.formats.tables.problem_log import ProblemLog
from solver.model import shifts
from solver.model.shifts import DAY, Span

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_USUAL_AFTER = 91  # days after a table's last date, on which overtime is kept out of the shifts


def downtime(tables: list[tuple[Fitted, Table]], log: ProblemLog) -> list[tuple[date, date]]:
    """The shifts grow to take in all the tables' hours, and the rest of them is downtime."""
    given = log.options.shifts
    usual = shifts.parse(given) if given else [[] for _ in _WEEKDAYS]
    by_day, stops = _by_day(tables, usual if given else None, log)
    where = tables[0][1].where
    if not by_day or (max(by_day) - min(by_day)).days > MOST_DAYS:
        if by_day:
            log.fault(f"{where}: its dates span more than three years. Check them.")
        return stops
    week = [list(spans) for spans in usual]
    for day, each in by_day.items():
        week[day.weekday()] += each
    week = [_merged(spans) for spans in week]
    if not any(week):
        log.fault(f"{where}: it has no working hours at all. Enter some.")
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
    tables: list[tuple[Fitted, Table]], usual: list[list[Span]] | None, log: ProblemLog
) -> tuple[dict[date, list[Span]], list[tuple[date, date]]]:
    """The working hours of each date that is listed, and the stops that stand among them."""
    by_day: dict[date, list[Span]] = defaultdict(list)
    stops: list[tuple[date, date]] = []
    for fitted, table in tables:
        totals: dict[date, timedelta] = defaultdict(
            timedelta
        )  # a date may have a row for each shift
        for period in period_rows.read(fitted, table, log):
            off = is_off(fitted, table, period.row)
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
                log.fault(table.problem(f"{day} has {hours}. Give each date its own, up to 24."))
            by_day[day] += first_hours(table, Period(0, day, None, length), usual, log)
    return dict(by_day), stops


def _working_spans(
    fitted: Fitted, table: Table, period: Period, usual: list[list[Span]] | None, log: ProblemLog
) -> dict[date, list[Span]]:
    """By the day on which they begin."""
    day = day_of(period.begin)
    if period.end is None:  # a day with no hours
        if isinstance(period.begin, datetime):
            log.fault(table.problem("the hours have no end. Enter one.", period.row))
        has_hours = fitted.at.keys() & {"from_time", "time"}  # or it only lists the working days
        return {day: [] if has_hours else usual[day.weekday()] if usual else [(0, DAY)]}
    if (both := ends(table, period, log)) is None:
        return {}
    begin, end = (int((each - datetime.combine(day, time())).total_seconds()) for each in both)
    if end - begin <= DAY:
        return {day: [(begin, end)] if begin < end else []}
    days = range(min(-(-end // DAY), MOST_DAYS + 2))
    return {day + timedelta(n): [(max(begin - n * DAY, 0), min(end - n * DAY, DAY))] for n in days}


def _merged(spans: list[Span]) -> list[Span]:
    """In whole minutes, as shifts are written."""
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
    steps = [
        (moment, 0, step) for pair in periods for moment, step in zip(pair, (1, -1), strict=True)
    ]
    steps += [
        (moment, 1, step) for pair in others for moment, step in zip(pair, (1, -1), strict=True)
    ]
    left: list[tuple[date, date]] = []
    depths, since = [0, 0], datetime.min
    for moment, which, step in sorted(steps):
        if depths[0] and not depths[1] and since < moment:
            left.append((left.pop()[0] if left and left[-1][1] == since else since, moment))
        depths[which] += step
        since = moment
    return left


def span_text(span: Span) -> str:
    begin, end = span[0], span[1] if span[1] == DAY else span[1] % DAY
    return f"{begin // 3600:02}:{begin % 3600 // 60:02}-{end // 3600:02}:{end % 3600 // 60:02}"


def _week_text(week: list[list[Span]]) -> str:
    lines = []
    for spans, group in itertools.groupby(
        zip(_WEEKDAYS, week, strict=True), key=lambda day: day[1]
    ):
        names = [name for name, _ in group]
        days = "-".join(dict.fromkeys((names[0], names[-1])))
        lines += [f"{days} {', '.join(map(span_text, spans))}"] if spans else []
    return "; ".join(lines)
