"""Reads a column of points in time, such as due dates, as working times, dates or no limit."""

import re
from datetime import date, datetime, time, timedelta, tzinfo

from solver.formats import dates
from solver.formats.read_options import DATE_ORDERS
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, Sheet, error_advice, is_error, text
from solver.formats.tables.values import doubtful_cells, swapped_dates
from solver.formats.tables.values.numeric_columns import NumericColumns
from solver.formats.tables.values.unit_conversion import UnitConverter
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import date_order_in
from solver.model import time_zones
from solver.model.errors import listing, quote
from solver.model.job_fields import JobField

Point = float | date | None

NOT_YET = date.max
"""The release of an order whose material has no date yet, which systems write as 9999-12-31."""

_SERIALS = (40_000, 60_000)  # the years 2009 to 2064, as a spreadsheet counts days
_FROM_1904 = 1462  # days
_NEVER = 2999  # systems write 9999-12-31 or the like for no deadline
_ZEROS = re.compile(r"0000-?00-?00.*|00[./]00[./]0000|1899-12-3[01].*|1900-01-0[01].*")


def read(
    field: JobField, figures: NumericColumns, converter: UnitConverter, total_duration: float
) -> list[Point]:
    """Return each job's point in time: working time since the start, a date, or None (no limit).

    `total_duration` is the sum of all durations, which helps to tell a large number from a
    spreadsheet's date. The result is meaningless while the log has a problem or an open question.
    """
    role = field.column
    fitted = figures.fitted
    table = figures.table
    log = figures.log
    cells = figures.cells[role]
    scanned = figures.scanned[role]
    place = fitted.place(role)
    figures.log_use(role)
    never = {cell for cell in set(cells) if _means_never(cell)}
    spelled = {c: s for c in scanned.bad if c not in never and (s := dates.parse_date(text(c)))}
    spelled |= _with_years([c for c in scanned.bad if c not in spelled], place, log)
    scanned.bad = {c: _refusal(c) for c in scanned.bad if c not in never and c not in spelled}
    doubtful_cells.resolve_decimals(scanned, table, figures.scanned.values(), log)
    if zones := sorted({zone for cell in spelled if (zone := dates.named_zone(text(cell)))}):
        log.warn("zone_names_ignored", place, zones=listing(zones))
    hint = date_order_in(table.headers[fitted.at[role]])
    dated = _dates_of(spelled, hint, scanned.bad, place, log)
    numbers = {cell: value for cell, value in scanned.values.items() if cell not in never}
    if not log.written_by_antplan and fitted.unit(role) is None:
        plain = {cell: value for cell, value in numbers.items() if cell not in scanned.units}
        dated |= _numbers_as_dates(plain, bool(spelled), total_duration, table.sheet, place, log)
        for cell in numbers.keys() - dated.keys():
            if (spelled and cell in plain) or (log.options.start and ":" in text(cell)):
                scanned.bad[cell] = (
                    f"{quote(text(cell))} has no date. Write one like 2027-03-15 14:00."
                )
    texts = {cell for cell, each in spelled.items() if "" not in each.dates}
    if (
        texts or not log.written_by_antplan
    ):  # antplan writes no such texts, so someone has edited its table
        dated |= swapped_dates.corrected(dated, texts, place, log)
    scanned.values = {cell: value for cell, value in numbers.items() if cell not in dated}
    doubtful_cells.report(table, fitted.at[role], cells, scanned.bad, log)
    by_cell: dict[Cell, Point] = {**converter.times(scanned, fitted.unit(role), place)}
    by_cell |= {cell: day if day.year < _NEVER else None for cell, day in dated.items()}
    points = [by_cell.get(cell) for cell in cells]
    if any(day.year < _NEVER for day in dated.values()) or (spelled and not dated):
        converter.need_unit(f"there are {field.noun}s")
        if log.options.start is None:
            log.ask("start", f"{place} has dates. When does the plan start?")
        points = _with_times_of_day(_in_local_time(points, place, log), field, figures)
    undated = {cell for cell, day in dated.items() if day.year >= _NEVER and role == "release"}
    return [NOT_YET if cell in undated else at for cell, at in zip(cells, points, strict=True)]


def _refusal(cell: Cell) -> str:
    """Return the message for a cell that is neither a number nor a date."""
    if is_error(cell):
        return error_advice(cell)
    if dates.is_impossible(text(cell)):
        return f"{quote(cell)} is not a date that exists. Check its day and month."
    return f"{quote(cell)} is not a number or a date. Write one like 12.5 or 2027-03-15 14:00."


def _with_years(cells: list[Cell], place: str, log: ProblemLog) -> dict[Cell, dates.PossibleDates]:
    """Parse the cells that are dates with no year, in the year nearest the start, and warn."""
    start = log.options.start
    near = start if isinstance(start, date) else date(2000, 1, 1)  # the start will be asked for
    spelled = {cell: each for cell in cells if (each := dates.with_year(text(cell), near))}
    if spelled and start:
        cell, each = next(iter(spelled.items()))
        log.warn("year_assumed", place, cell=quote(cell), date=each.dates[""])
    return spelled


def _means_never(cell: Cell) -> bool:
    """Return whether a cell means no limit, as "none" and a zero date like 0000-00-00 do."""
    if not isinstance(cell, str) or cell.startswith("#") or "?" in cell:
        return False
    return vocabulary.key(cell) in vocabulary.NO_DEADLINE or _ZEROS.fullmatch(cell) is not None


def _dates_of(
    spelled: dict[Cell, dates.PossibleDates],
    hint: str | None,
    bad: dict[Cell, str],
    place: str,
    log: ProblemLog,
) -> dict[Cell, date]:
    """Return each cell's date, with one order of day and month for the whole column.

    The user's option decides first, then the header's `hint`, and then the dates themselves. Ask if
    none does. Cells that do not fit are added to `bad`.
    """
    proved = dates.proved_date_orders(list(spelled.values()))
    chosen_order = log.options.date_order or hint or (min(proved) if len(proved) == 1 else None)
    dated = {cell: day for cell, each in spelled.items() if (day := each.under(chosen_order))}
    unsettled = [cell for cell in spelled if cell not in dated]
    if chosen_order:
        advice = f"is not a date when read {chosen_order}. Write it like 2027-03-15."
        bad |= {cell: f"{quote(cell)} {advice}" for cell in unsettled}
    elif unsettled or len(proved) > 1:
        doubt = f"{quote(unsettled[0])} could be" if unsettled else "the dates disagree on being"
        may_be_year_first = any(dates.YEAR_FIRST in each.dates for each in spelled.values())
        question = f"{place}: {doubt} day-first or month-first. Which is meant?"
        log.ask("date_order", question, DATE_ORDERS if may_be_year_first else DATE_ORDERS[:2])
    return dated


def _numbers_as_dates(
    numbers: dict[Cell, float],
    among_dates: bool,
    total_duration: float,
    sheet: Sheet,
    place: str,
    log: ProblemLog,
) -> dict[Cell, date]:
    """Return the dates that plain numbers stand for: 20270315, a spreadsheet's 46461, or Unix time.

    In a column with no other dates, numbers count as dates only if all of them can, and all lie far
    beyond the total duration of the jobs.
    """
    dated: dict[Cell, date] = {}
    serial = None
    for cell, value in numbers.items():
        days = value + _FROM_1904 if sheet.is_1904 else value
        if _SERIALS[0] <= days <= _SERIALS[1] or days == 2_958_465:
            dated[cell] = dates.from_serial(days)
            serial = serial or cell
        elif (
            value > 1e7
            and (spelled := dates.parse_date(text(cell)))
            and (day := spelled.under(None))
        ):
            dated[cell] = day
        elif log.options.start and (moment := dates.from_unix(value)):
            dated[cell] = moment
    # Times that the work could reach are not taken for dates.
    least = min(numbers.values(), default=0)
    if not among_dates and (len(dated) < len(numbers) or least < 4 * total_duration):
        if least > max(50 * total_duration, 10_000) or (
            dated and len(dated) == len(numbers) and log.options.start
        ):
            log.warn("numbers_not_dates", place)
        return {}
    if serial is not None:
        log.warn("serial_date", place, cell=text(serial), date=dated[serial])
    return dated


def _in_local_time(points: list[Point], place: str, log: ProblemLog) -> list[Point]:
    """Convert the times that have an offset from UTC to the plant's local time, without a zone."""
    zoned = [day for day in points if isinstance(day, datetime) and day.tzinfo]
    zone = _plants_zone(zoned, place, log) if zoned else None
    return [
        (day.astimezone(zone) if zone else day).replace(tzinfo=None)
        if isinstance(day, datetime) and day.tzinfo
        else day
        for day in points
    ]


def _plants_zone(zoned: list[datetime], place: str, log: ProblemLog) -> tzinfo | None:
    """Return the plant's time zone, or None if times with an offset are to be taken as written.

    The zone comes from the user's option or from the plan's start. If it is unclear, warn or ask.
    """
    start = log.options.start
    if name := log.options.timezone or time_zones.name_of(getattr(start, "tzinfo", None)):
        return time_zones.find_zone(name)
    offsets = {day.utcoffset() or timedelta() for day in zoned}
    if isinstance(start, datetime) and start.tzinfo:
        # Times that are all in UTC come from a computer's clock, and not from the plant's.
        if offsets in ({start.utcoffset()}, {timedelta()}):
            return start.tzinfo
        if not time_zones.share_a_zone([start, *zoned]):
            return start.tzinfo
        log.warn("clocks_change", place)
    elif max(offsets) - min(offsets) > timedelta(hours=1):  # more than summer time
        log.ask("timezone", f"{place} has several time zones. Which is the plant's?")
    else:
        log.warn("offsets_not_converted", place)
    return None


def _with_times_of_day(
    points: list[Point], field: JobField, figures: NumericColumns
) -> list[Point]:
    """Add to each date the time of day from the field's separate time column, if it has one.

    If all times in the date column are midnight, they are first taken as dates alone.
    """
    fitted = figures.fitted
    table = figures.table
    log = figures.log
    place = fitted.place(field.column)
    at = fitted.at.get(f"{field.column}_time")
    timed = [day for day in points if isinstance(day, datetime)]
    midnights = [day for day in timed if day.time() == time()]
    enough = 2 if at is None else 1  # a single midnight may be meant as written
    if len(midnights) == len(timed) >= enough and not log.written_by_antplan:
        points = [day.date() if isinstance(day, datetime) else day for day in points]
        if at is None:
            end = "end" if field.means_end_of_day else "start"
            log.warn("midnights_as_dates", place, end=end)
    elif midnights and table.sheet.name and not log.written_by_antplan:
        log.warn("midnight_as_start", place, moment=midnights[0])
    if at is None:
        return points
    for row, (day, cell) in enumerate(zip(points, table.column(at), strict=True)):
        if cell == "" or not isinstance(day, date):
            continue
        written = text(cell)
        if isinstance(cell, float) and 0 < cell < 1:  # a spreadsheet's share of a day
            written = f"{dates.from_serial(cell):%H:%M:%S}"
        if (since := dates.time_of_day(written)) is None:
            advice = f"{quote(written)} is not a time of day. Write one like 14:30."
            log.add_problem(table.problem(advice, row, at))
        else:
            points[row] = datetime.combine(day, time()) + since
    return points
