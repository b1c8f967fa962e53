"""The rows of a table of stops or of working hours, as periods of time."""

import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from solver.formats.read_options import DATE_ORDERS
from solver.formats.tables.detect.column_content import SPAN, holds_flags, is_date
from solver.formats.tables.detect.column_roles import Fitted
from solver.formats.tables.detect.table import Table
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, text
from solver.formats.tables.values import dates, swapped_dates
from solver.formats.tables.values.numeric_columns import DASHES, Figures
from solver.formats.tables.values.unit_conversion import Clock
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import date_order
from solver.formats.tables.words.phrases import says, split
from solver.model import time_zones
from solver.model.errors import quote

_DAY = timedelta(days=1)
_MOST_HOURS = 24 * 366
_NEVER = 2999  # systems write 9999-12-31 or the like for no end
MOST_DAYS = 3 * 366

Times = tuple[timedelta, timedelta | None]
"""Since midnight: a beginning, and perhaps an end."""


class Period(NamedTuple):
    """An end that is a date alone takes in the whole of that day."""

    row: int
    begin: date
    end: date | None
    """None if the row gives none."""
    length: timedelta | None = None
    """Where the row has only a date and so many hours."""


def read(fitted: Fitted, table: Table, log: ProblemLog) -> list[Period]:
    """Those of the rows that can be read. The others are problems."""
    days, lengths = _dates(fitted, table, log), _lengths(fitted, table, log)
    begins, closings = (
        [days.get(cell) for cell in table.column(fitted.at[role])]
        if role in fitted.at
        else [None] * len(lengths)
        for role in ("from", "to")
    )
    # A workbook's midnight is known for one only by the other cells of its column.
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
    """Are the hours those of each day in a range of dates? A night that ends next day is not."""
    if isinstance(begin, datetime) or isinstance(end, datetime) or end <= begin:
        return False
    is_night = end == begin + _DAY and any(b is not None and b <= a for a, b in spans)
    return not is_night and bool(spans or length is not None)


def _periods(
    row: int, begin: date, end: date | None, spans: list[Times], length: timedelta | None
) -> Iterator[Period]:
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


def spans_in(fitted: Fitted, table: Table, row: int, log: ProblemLog) -> list[Times]:
    """The row's times of day, from two cells or from one like "06:00-12:00, 13:00-17:00"."""
    opens, closes = (
        _clock_text(table.rows[row][fitted.at[r]]) if r in fitted.at else ""
        for r in ("from_time", "to_time")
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
            dates.time_of_day(f"{said}:00" if said.isdigit() and len(said) < 3 else said)
            for said in (first, *rest)
        ]
        if None in times or len(times) > 2:
            said = quote(" to ".join([first, *rest]))
            advice = f"{said} is not a time of day like 14:30."
            log.fault(
                table.problem(advice, row, fitted.at.get("from_time", fitted.at.get("to_time")))
            )
        else:
            spans.append((times[0] or timedelta(), times[1] if rest else None))
    return spans


def _clock_text(cell: Cell) -> str:
    if isinstance(cell, float) and 0 < cell < 1:  # a spreadsheet's share of a day
        return f"{dates.from_serial(cell):%H:%M:%S}"
    is_off = cell in DASHES or vocabulary.key(text(cell)) in vocabulary.WORDS["stop"]
    return "" if is_off else text(cell)


def _at(day: date, since_midnight: timedelta) -> datetime:
    return datetime.combine(day, time()) + since_midnight


def _dates(fitted: Fitted, table: Table, log: ProblemLog) -> dict[Cell, date]:
    columns = [fitted.at[role] for role in ("from", "to") if role in fitted.at]
    cells = {cell for at in columns for cell in table.column(at)} - {""}
    near = log.options.start if isinstance(log.options.start, date) else date(2000, 1, 1)
    spelled = {c: s for c in cells if (s := dates.spell(text(c)) or dates.with_year(text(c), near))}
    orders = dates.settled_order(list(spelled.values()))
    order = log.options.date_order or date_order(table.headers[columns[0]])
    order = order or (min(orders) if len(orders) == 1 else None)
    days = {cell: day for cell, each in spelled.items() if (day := each.under(order))}
    serials = (cell for cell in cells - spelled.keys() if is_date(cell))
    days |= {cell: dates.from_serial(float(text(cell).replace(",", "."))) for cell in serials}
    days |= swapped_dates.mended(
        days, [c for c in spelled if "" not in spelled[c].dates], table.where, log
    )
    days = {cell: _on_the_clock(day, log) for cell, day in days.items() if 1900 < day.year < _NEVER}
    for at in columns:
        for row, cell in enumerate(table.column(at)):
            if cell in spelled and not spelled[cell].under(None) and order is None:
                question = f"{quote(cell)} could be day-first or month-first. Which is meant?"
                log.ask("date_order", f"{table.where}: {question}", DATE_ORDERS[:2])
            elif cell not in days and (cell != "" or at == columns[0]):
                advice = f"{quote(text(cell))} is no date to plan by. Write it like 2027-03-15."
                log.fault(table.problem(advice, row, at))
    return days


def _on_the_clock(moment: date, log: ProblemLog) -> date:
    """A time with an offset from UTC as the plant's clock shows it."""
    if not isinstance(moment, datetime) or moment.tzinfo is None:
        return moment
    start = log.options.start
    zone = start.tzinfo if isinstance(start, datetime) else None
    zone = time_zones.named(log.options.timezone) if log.options.timezone else zone
    return (moment.astimezone(zone) if zone else moment).replace(tzinfo=None)


def _lengths(fitted: Fitted, table: Table, log: ProblemLog) -> list[timedelta | None]:
    if "time" not in fitted.at or {"from_time", "to_time"} <= fitted.at.keys():
        return [None] * len(table.rows)
    figures, unit, place = (
        Figures(fitted, table, ["time"], log),
        fitted.unit("time"),
        fitted.place("time"),
    )
    if unit == "day":  # "Hours per day" is in hours
        said = map(vocabulary.TIME_UNITS.get, split(table.headers[fitted.at["time"]]))
        unit = next((each for each in said if each in ("h", "min")), unit)
    found = figures.found["time"]
    for cell in [cell for cell in found.bad if not _clock_text(cell)]:  # "closed"
        found.values[cell], _ = 0, found.bad.pop(cell)
    is_bare = unit is None and any(v and c not in found.units for c, v in found.values.items())
    if is_bare and "to" not in fitted.at:
        key = table.column_id(fitted.at["time"])
        log.ask(
            "column_units", f"{place}: in which unit are the times?", ("min", "h", "day"), key=key
        )
    hours = figures.times("time", Clock(log, "h", place, False), unit).tolist()
    for row in (row for row, each in enumerate(hours) if each > _MOST_HOURS):
        log.fault(table.problem("this is longer than a year. Correct it.", row, fitted.at["time"]))
    return [timedelta(hours=each) if each <= _MOST_HOURS else None for each in hours]


def is_off(fitted: Fitted, table: Table, row: int) -> bool | None:
    """By a cell like "Holiday", or a yes or a no under such a header. None if nothing says."""
    for at in (at for at in fitted.spare() if at not in fitted.chosen):
        said, header = text(table.rows[row][at]), table.headers[at]
        if vocabulary.key(said) in vocabulary.WORDS["stop"]:
            return True
        is_told = says(header, "stop") != says(header, "working") and not says(header, "numbered")
        if is_told and holds_flags(table, at):
            return bool(vocabulary.yes_or_no(said)) == says(header, "stop")
    return None
