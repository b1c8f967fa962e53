"""A column of points in time, such as due dates: working time, dates, or no limit."""

import re
from datetime import date, datetime, time, timedelta, tzinfo

from solver.formats.read_options import DATE_ORDERS
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import Cell, Sheet, error_advice, is_error, text
from solver.formats.tables.values import dates, doubtful_cells, swapped_dates
from solver.formats.tables.values.numeric_columns import Figures
from solver.formats.tables.values.unit_conversion import Clock
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import date_order
from solver.model import time_zones
from solver.model.errors import listing, quote
from solver.model.job_fields import JobField

Point = float | date | None

_SERIALS = (40_000, 60_000)  # the years 2009 to 2064, as a spreadsheet counts days
_FROM_1904 = 1462  # days
_NEVER = 2999  # systems write 9999-12-31 or the like for no deadline
_ZEROS = re.compile(r"0000-?00-?00.*|00[./]00[./]0000|1899-12-3[01].*|1900-01-0[01].*")


def read(field: JobField, figures: Figures, clock: Clock, work: float) -> list[Point]:
    """`work` is the sum of the durations. The list is of no use if the log is stuck."""
    role = field.column
    fitted, table, log = figures.fitted, figures.table, figures.log
    cells, found, place = figures.cells[role], figures.found[role], fitted.place(role)
    never = {cell for cell in set(cells) if _means_never(cell, log)}
    spelled = {c: s for c in found.bad if c not in never and (s := dates.spell(text(c)))}
    spelled |= _with_years([c for c in found.bad if c not in spelled], place, log)
    found.bad = {c: _refusal(c) for c in found.bad if c not in never and c not in spelled}
    doubtful_cells.settle(found, table, figures.found.values(), log)
    if zones := sorted({zone for cell in spelled if (zone := dates.named_zone(text(cell)))}):
        log.warn("zone_names_ignored", place, zones=listing(zones))
    hint = date_order(table.headers[fitted.at[role]])
    dated = _in_one_order(spelled, hint, found.bad, place, log)
    numbers = {cell: value for cell, value in found.values.items() if cell not in never}
    if not log.exact and fitted.unit(role) is None:
        plain = {cell: value for cell, value in numbers.items() if cell not in found.units}
        dated |= _numbers_as_dates(plain, bool(spelled), work, table.sheet, place, log)
        for cell in numbers.keys() - dated.keys():
            if (spelled and cell in plain) or (log.options.start and ":" in text(cell)):
                found.bad[cell] = (
                    f"{quote(text(cell))} has no date. Write one like 2027-03-15 14:00."
                )
    texts = {cell for cell, each in spelled.items() if "" not in each.dates}
    if texts or not log.exact:  # antplan writes no such texts, so someone has edited its table
        dated |= swapped_dates.mended(dated, texts, place, log)
    found.values = {cell: value for cell, value in numbers.items() if cell not in dated}
    doubtful_cells.report(table, fitted.at[role], cells, found.bad, log)
    by_cell: dict[Cell, Point] = {**clock.times(found, fitted.unit(role), place)}
    by_cell |= {cell: day if day.year < _NEVER else None for cell, day in dated.items()}
    points = [by_cell.get(cell) for cell in cells]
    if any(day.year < _NEVER for day in dated.values()) or (spelled and not dated):
        clock.need_unit(f"there are {field.noun}s")
        if log.options.start is None:
            log.ask("start", f"{place} has dates. When does the plan start?")
        points = _with_times_of_day(_on_the_plants_clock(points, place, log), field, figures)
        _warn_of_far_dates(points, place, log)
    return points


def _refusal(cell: Cell) -> str:
    if is_error(cell):
        return error_advice(cell)
    if dates.is_impossible(text(cell)):
        return f"{quote(cell)} is not a date that exists. Check its day and month."
    return f"{quote(cell)} is not a number or a date. Write one like 12.5 or 2027-03-15 14:00."


def _with_years(cells: list[Cell], place: str, log: ProblemLog) -> dict[Cell, dates.Spelling]:
    start = log.options.start
    near = start if isinstance(start, date) else date(2000, 1, 1)  # the start will be asked for
    spelled = {cell: each for cell in cells if (each := dates.with_year(text(cell), near))}
    if spelled and start:
        cell, each = next(iter(spelled.items()))
        log.warn("year_assumed", place, cell=quote(cell), date=each.dates[""])
    return spelled


def _means_never(cell: Cell, log: ProblemLog) -> bool:
    if not isinstance(cell, str) or cell.startswith("#") or "?" in cell:
        return False
    return vocabulary.key(cell) in vocabulary.NO_DEADLINE or _ZEROS.fullmatch(cell) is not None


def _in_one_order(
    spelled: dict[Cell, dates.Spelling],
    hint: str | None,
    bad: dict[Cell, str],
    place: str,
    log: ProblemLog,
) -> dict[Cell, date]:
    orders = dates.settled_order(list(spelled.values()))
    order = log.options.date_order or hint or (min(orders) if len(orders) == 1 else None)
    dated = {cell: day for cell, each in spelled.items() if (day := each.under(order))}
    unsettled = [cell for cell in spelled if cell not in dated]
    if order:
        advice = f"is not a date when read {order}. Write it like 2027-03-15."
        bad |= {cell: f"{quote(cell)} {advice}" for cell in unsettled}
    elif unsettled or len(orders) > 1:
        doubt = f"{quote(unsettled[0])} could be" if unsettled else "the dates are partly"
        short = any(dates.YEAR_FIRST in each.dates for each in spelled.values())
        question = f"{place}: {doubt} day-first or month-first. Which is meant?"
        log.ask("date_order", question, DATE_ORDERS if short else DATE_ORDERS[:2])
    return dated


def _numbers_as_dates(
    numbers: dict[Cell, float],
    among_dates: bool,
    work: float,
    sheet: Sheet,
    place: str,
    log: ProblemLog,
) -> dict[Cell, date]:
    """20270315, or the 46461 that a spreadsheet shows for a date in a number's format."""
    dated: dict[Cell, date] = {}
    serial = None
    for cell, value in numbers.items():
        days = value + _FROM_1904 * sheet.is_1904
        if _SERIALS[0] <= days <= _SERIALS[1] or days == 2_958_465:
            dated[cell], serial = dates.from_serial(days), serial or cell
        elif value > 1e7 and (spelled := dates.spell(text(cell))) and (day := spelled.under(None)):
            dated[cell] = day
        elif log.options.start and (moment := dates.from_unix(value)):
            dated[cell] = moment
    # Times that the work could reach are not taken for dates.
    least = min(numbers.values(), default=0)
    if not among_dates and (len(dated) < len(numbers) or least < 4 * work):
        if least > max(50 * work, 10_000) or (
            dated and len(dated) == len(numbers) and log.options.start
        ):
            log.warn("numbers_not_dates", place)
        return {}
    if serial is not None:
        log.warn("serial_date", place, cell=text(serial), date=dated[serial])
    return dated


def _on_the_plants_clock(points: list[Point], place: str, log: ProblemLog) -> list[Point]:
    zoned = [day for day in points if isinstance(day, datetime) and day.tzinfo]
    zone = _plants_zone(zoned, place, log) if zoned else None
    return [
        (day.astimezone(zone) if zone else day).replace(tzinfo=None)
        if isinstance(day, datetime) and day.tzinfo
        else day
        for day in points
    ]


def _plants_zone(zoned: list[datetime], place: str, log: ProblemLog) -> tzinfo | None:
    """That to which times with an offset from UTC are converted. None takes them as written."""
    start = log.options.start
    if name := log.options.timezone or time_zones.name_of(getattr(start, "tzinfo", None)):
        return time_zones.named(name)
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


def _with_times_of_day(points: list[Point], field: JobField, figures: Figures) -> list[Point]:
    fitted, table, log = figures.fitted, figures.table, figures.log
    place, at = fitted.place(field.column), fitted.at.get(f"{field.column}_time")
    timed = [day for day in points if isinstance(day, datetime)]
    midnights = [day for day in timed if day.time() == time()]
    if len(midnights) == len(timed) > (at is None) and not log.exact:
        points = [day.date() if isinstance(day, datetime) else day for day in points]
        if at is None:
            end = "end" if field.means_end_of_day else "start"
            log.warn("midnights_as_dates", place, end=end)
    elif midnights and table.sheet.name and not log.exact:
        log.warn("midnight_as_start", place, moment=midnights[0])
    if at is None:
        return points
    for row, (day, cell) in enumerate(zip(points, table.column(at), strict=True)):
        if cell == "" or not isinstance(day, date):
            continue
        said = text(cell)
        if isinstance(cell, float) and 0 < cell < 1:  # a spreadsheet's share of a day
            said = f"{dates.from_serial(cell):%H:%M:%S}"
        if (since := dates.time_of_day(said)) is None:
            log.fault(table.problem(f"{quote(said)} is not a time of day like 14:30.", row, at))
        else:
            points[row] = datetime.combine(day, time()) + since
    return points


def _warn_of_far_dates(points: list[Point], place: str, log: ProblemLog) -> None:
    start = log.options.start
    if isinstance(start, date) and not log.exact:
        days = [day for day in points if isinstance(day, date)]
        if far := [day for day in days if not -366 < day.toordinal() - start.toordinal() < 1830]:
            log.warn("date_far_from_start", place, date=far[0])
