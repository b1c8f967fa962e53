"""Reads the rows of a table of downtime or of working hours as periods of time."""

import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from solver.formats import dates
from solver.formats.read_options import DATE_ORDERS
from solver.formats.tables.detect.column_content import SPAN, holds_flags, is_date
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, text
from solver.formats.tables.values import swapped_dates
from solver.formats.tables.values.numeric_columns import DASHES, NumericColumns
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import date_order_in
from solver.formats.tables.words.phrases import says, split
from solver.model import time_zones
from solver.model.errors import quote

_DAY = timedelta(days=1)
_MOST_HOURS = 24 * 366
_NEVER = 2999  # systems write 9999-12-31 or the like for no end
MOST_DAYS = 3 * 366

Times = tuple[timedelta, timedelta | None]
"""A beginning and perhaps an end, each as the time since midnight."""


class Period(NamedTuple):
    """A period from one row of a table. An end with no time of day covers that whole day."""

    row: int
    begin: date
    end: date | None
    """The end, or None if the row gives none."""
    length: timedelta | None = None
    """The length, if the row has only a date and a number of hours."""


def read(fitted: TableWithRoles, table: Table, log: ProblemLog) -> list[Period]:
    """Return the periods in a table's rows, and log a problem for each cell that cannot be read.

    In a table of working hours, a range of dates with daily hours gives periods for each day.
    """
    days = _dates(fitted, table, log)
    lengths = _lengths(fitted, table, log)
    begins, closings = (
        [days.get(cell) for cell in table.column(fitted.at[role])]
        if role in fitted.at
        else [None] * len(lengths)
        for role in ("from", "to")
    )
    # In a workbook, a midnight looks like a date alone unless its column has other times.
    lacks_times = bool(table.sheet.name) and not any(isinstance(end, datetime) for end in closings)
    periods: list[Period] = []
    for row, (begin, end, length) in enumerate(zip(begins, closings, lengths, strict=True)):
        if begin is None:
            continue
        spans = spans_in(fitted, table, row, log)
        if lacks_times and isinstance(begin, datetime) and end and end > begin.date() and not spans:
            end = _at(end, timedelta())
            log.warn("period_ends_at_midnight", table.place(row), end=f"{end:%Y-%m-%d %H:%M}")
        if fitted.kind == "hours" and end and _is_daily(begin, end, spans, length):
            for day in range(min((end - begin).days + 1, MOST_DAYS + 2)):
                periods += _periods(row, begin + day * _DAY, None, spans, length)
        else:
            periods += _periods(row, begin, end, spans, length)
    return periods


def _is_daily(begin: date, end: date, spans: list[Times], length: timedelta | None) -> bool:
    """Return whether a row's hours apply to each day of a range of dates.

    They do not if the row is a single night that ends on the next day.
    """
    if isinstance(begin, datetime) or isinstance(end, datetime) or end <= begin:
        return False
    is_night = end == begin + _DAY and any(b is not None and b <= a for a, b in spans)
    return not is_night and bool(spans or length is not None)


def _periods(
    row: int, begin: date, end: date | None, spans: list[Times], length: timedelta | None
) -> Iterator[Period]:
    """Yield the periods of one row: one for each span of times of day, or one if it has no span.

    With no end date, a span like 22:00-06:00 ends on the next day.
    """
    for opens, closes in spans:
        first = _at(begin, opens)
        if closes is None:
            yield Period(row, first, end if end or length is None else first + length)
        else:
            last = _at(end or begin, closes)
            yield Period(row, first, last + _DAY if end is None and last <= first else last)
    if not spans and isinstance(begin, datetime) and end is None and length is not None:
        yield Period(row, begin, begin + length)
    elif not spans:
        yield Period(row, begin, end, length if end in (None, begin) else None)


def spans_in(fitted: TableWithRoles, table: Table, row: int, log: ProblemLog) -> list[Times]:
    """Return a row's spans of times of day, less any break that the row has too."""
    spans = _spans(fitted, table, row, ("from_time", "to_time"), log)
    for stops, resumes in _spans(fitted, table, row, ("break_from", "break_to"), log):
        if resumes is None:
            log.add_problem(table.problem("the break has no end. Enter one.", row))
        else:
            spans = [part for span in spans for part in _around(span, stops, resumes)]
    return spans


def _around(span: Times, stops: timedelta, resumes: timedelta) -> list[Times]:
    """Return the parts of a span before and after a break. Both may pass midnight."""
    opens, closes = span
    if closes is None:
        return [span]
    end = opens + ((closes - opens) % _DAY or _DAY)
    begin = opens + (stops - opens) % _DAY
    again = begin + (resumes - stops) % _DAY
    parts = [(max(opens, again - _DAY), min(begin, end)), (again, end)]
    return [(first, last) for first, last in parts if first < last]


def _spans(
    fitted: TableWithRoles, table: Table, row: int, roles: tuple[str, str], log: ProblemLog
) -> list[Times]:
    """Return a row's spans of times of day, from two cells or one like "06:00-12:00, 13:00-17:00".

    A time that cannot be read is logged as a problem.
    """
    opens, closes = (
        _clock_text(table.rows[row][fitted.at[r]]) if r in fitted.at else "" for r in roles
    )
    if not (opens or closes):
        return []
    pairs = (
        [[opens or "0:00", closes]]
        if closes
        else [SPAN.split(p.strip()) for p in re.split("[,;]", opens)]
    )
    spans = []
    for first, *rest in pairs:
        times = [
            dates.time_of_day(
                f"{written}:00" if written.isdigit() and len(written) < 3 else written
            )
            for written in (first, *rest)
        ]
        if None in times or len(times) > 2:
            written = quote(" to ".join([first, *rest]))
            advice = f"{written} is not a time of day. Write one like 14:30."
            log.add_problem(
                table.problem(advice, row, fitted.at.get(roles[0], fitted.at.get(roles[1])))
            )
        else:
            spans.append((times[0] or timedelta(), times[1] if rest else None))
    return spans


def _clock_text(cell: Cell) -> str:
    """Return a cell for a time of day as text, or "" if it is a dash or a word like "closed"."""
    if isinstance(cell, float) and 0 < cell < 1:  # a spreadsheet's share of a day
        return f"{dates.from_serial(cell):%H:%M:%S}"
    is_off = cell in DASHES or vocabulary.key(text(cell)) in vocabulary.WORDS["stop"]
    return "" if is_off else text(cell)


def _at(day: date, since_midnight: timedelta) -> datetime:
    return datetime.combine(day, time()) + since_midnight


def _dates(fitted: TableWithRoles, table: Table, log: ProblemLog) -> dict[Cell, date]:
    """Return the date of each distinct cell in the "from" and "to" columns.

    Ask if day and month could be either way round, and log a problem for each cell that is not a
    usable date.
    """
    columns = [fitted.at[role] for role in ("from", "to") if role in fitted.at]
    cells = {cell for at in columns for cell in table.column(at)} - {""}
    near = log.options.start if isinstance(log.options.start, date) else date(2000, 1, 1)
    spelled = {
        c: s for c in cells if (s := dates.parse_date(text(c)) or dates.with_year(text(c), near))
    }
    proved = dates.proved_date_orders(list(spelled.values()))
    chosen_order = log.options.date_order or date_order_in(table.headers[columns[0]])
    chosen_order = chosen_order or (min(proved) if len(proved) == 1 else None)
    days = {cell: day for cell, each in spelled.items() if (day := each.under(chosen_order))}
    serials = (cell for cell in cells - spelled.keys() if is_date(cell))
    days |= {cell: dates.from_serial(float(text(cell).replace(",", "."))) for cell in serials}
    days |= swapped_dates.corrected(
        days, [c for c in spelled if "" not in spelled[c].dates], table.where, log
    )
    days = {cell: _local_time(day, log) for cell, day in days.items() if 1900 < day.year < _NEVER}
    for at in columns:
        for row, cell in enumerate(table.column(at)):
            if cell in spelled and not spelled[cell].under(None) and chosen_order is None:
                question = f"{quote(cell)} could be day-first or month-first. Which is meant?"
                log.ask("date_order", f"{table.where}: {question}", DATE_ORDERS[:2])
            elif cell not in days and (cell != "" or at == columns[0]):
                advice = f"{quote(text(cell))} is not a usable date. Write one like 2027-03-15."
                log.add_problem(table.problem(advice, row, at))
    return days


def _local_time(moment: date, log: ProblemLog) -> date:
    """Convert a time with an offset from UTC to the plant's local time, without a time zone.

    If the plant's zone is not known, the time is taken as written.
    """
    if not isinstance(moment, datetime) or moment.tzinfo is None:
        return moment
    start = log.options.start
    zone = start.tzinfo if isinstance(start, datetime) else None
    zone = time_zones.find_zone(log.options.timezone) if log.options.timezone else zone
    return (moment.astimezone(zone) if zone else moment).replace(tzinfo=None)


def _lengths(fitted: TableWithRoles, table: Table, log: ProblemLog) -> list[timedelta | None]:
    """Return the length of time in each row, or None where the row has none or needs none.

    A word like "closed" counts as 0. Ask for the unit if it is not known.
    """
    if "time" not in fitted.at or {"from_time", "to_time"} <= fitted.at.keys():
        return [None] * len(table.rows)
    figures = NumericColumns(fitted, table, ["time"], log)
    unit = fitted.unit("time")
    place = fitted.place("time")
    if unit == "day":  # "Hours per day" is in hours
        header_units = map(vocabulary.TIME_UNITS.get, split(table.headers[fitted.at["time"]]))
        unit = next((each for each in header_units if each in ("h", "min")), unit)
    scanned = figures.scanned["time"]
    for cell in [cell for cell in scanned.bad if not _clock_text(cell)]:  # "closed"
        scanned.values[cell] = 0
        del scanned.bad[cell]
    is_bare = unit is None and any(v and c not in scanned.units for c, v in scanned.values.items())
    if is_bare and "to" not in fitted.at:
        key = table.column_id(fitted.at["time"])
        log.ask(
            "column_units", f"{place}: in which unit are the times?", ("min", "h", "day"), key=key
        )
    hours = figures.times("time", UnitConverter(log, "h", place, False), unit).tolist()
    for row in (row for row, each in enumerate(hours) if each > _MOST_HOURS):
        log.add_problem(
            table.problem("the period is longer than a year. Correct it.", row, fitted.at["time"])
        )
    return [timedelta(hours=each) if each <= _MOST_HOURS else None for each in hours]


def is_off(fitted: TableWithRoles, table: Table, row: int, log: ProblemLog) -> bool | None:
    """Return whether a row marks time off, or None if nothing in it says.

    The mark is a cell like "Holiday", or a yes or a no under a header like "Holiday" or "Working
    day".
    """
    for at in (at for at in fitted.unassigned() if at not in fitted.chosen):
        cell = text(table.rows[row][at])
        header = table.headers[at]
        if vocabulary.key(cell) in vocabulary.WORDS["stop"]:
            log.use(table, at, "mark for time off")
            return True
        is_flag = says(header, "stop") != says(header, "working") and not says(header, "numbered")
        if is_flag and holds_flags(table, at):
            log.use(table, at, "mark for time off")
            return bool(vocabulary.yes_or_no(cell)) == says(header, "stop")
    return None
