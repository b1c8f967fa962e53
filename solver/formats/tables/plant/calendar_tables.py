"""Reads tables of downtime and of working hours into the options for shifts and downtime."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta

from solver.formats.tables.detect import column_roles
from solver.formats.tables.detect.column_content import (
    holds,
    holds_flags,
    is_amount,
    is_span,
    is_weekday,
)
from solver.formats.tables.detect.column_roles import TableWithRoles
from solver.formats.tables.detect.table import Table
from solver.formats.tables.orders import job_rows
from solver.formats.tables.plant import period_rows, working_hours
from solver.formats.tables.plant.day_spans import begin_and_end, first_hours, moments
from solver.formats.tables.plant.machine_names import rows_of_machine
from solver.formats.tables.plant.period_rows import is_off
from solver.formats.tables.problem_log import ProblemLog
from solver.formats.tables.sheets.sheet import text
from solver.model import shifts
from solver.model.display.wording import WEEKDAYS

_CANCELLED = re.compile(r"(?i)(?:cancell?ed|storniert|annulé|cancelad[oa])$")


def apply(hours: list[TableWithRoles], stops: list[TableWithRoles], log: ProblemLog) -> None:
    """Add the tables of working hours and of downtime to the shifts and downtime in `log.options`.

    Hours by weekday become the shifts, unless shifts are given already. Hours by date become shifts
    and downtime.
    """
    tables = [(fitted, table) for fitted in hours if (table := _machine_rows(fitted, log))]
    weekly = [
        pair
        for pair in tables
        if "from" not in pair[0].at or holds(pair[1], pair[0].at["from"], is_weekday)
    ]
    if weekly and log.options.shifts is None:
        weekly_shifts = "; ".join(line for pair in weekly for line in _weekly_shifts(*pair, log))
        log.options = replace(log.options, shifts=weekly_shifts)
    elif weekly:
        log.warn("hours_beside_shifts", weekly[0][1].where)
        for fitted, table in weekly:
            log.uses |= dict.fromkeys(map(table.column_id, fitted.at.values()), "")
    downtime = [stop for fitted in stops for stop in _stops(fitted, log)]
    if dated := [pair for pair in tables if pair not in weekly]:
        downtime += working_hours.downtime(dated, log)
    if downtime:
        log.options = replace(log.options, downtime=(*(log.options.downtime or ()), *downtime))


def _machine_rows(fitted: TableWithRoles, log: ProblemLog) -> Table | None:
    """Return the rows of a calendar table that are for the planned machine, or None if none are.

    A column that is named after the machine is taken as its hours. Missing columns are reported or
    asked for.
    """
    table = fitted.table
    if "from" not in fitted.at and not (fitted.kind == "hours" and "from_time" in fitted.at):
        if "from" not in fitted.asked:
            advice = "no column of dates like 2027-03-15 14:00 is recognised."
            log.add_problem(
                table.problem(f"{advice} Choose its 'from' column, or leave the table out.")
            )
        return None
    at = column_roles.find_column(table, log.machine or "")  # there may be one for each machine
    if at is not None and "machine" not in fitted.at:
        role = "from_time" if holds(table, at, is_span) else "time"
        fitted.at[role] = at
        fitted.units.setdefault(at, "h")
    spare = [
        at for at in fitted.unassigned() if at not in fitted.chosen and not holds_flags(table, at)
    ]
    numbers = [at for at in spare if holds(table, at, is_amount)]
    if fitted.kind == "hours" and numbers and not fitted.at.keys() & {"from_time", "to", "time"}:
        column_roles.ask_for(fitted, "time", log)
    table = rows_of_machine(fitted, job_rows.without_remarks(table, log), log, needed=False)
    if not table.rows and fitted.kind == "hours" and not log.needs_user:
        log.warn("no_hours_for_machine", table.where)
    return table if table.rows else None


def _stops(fitted: TableWithRoles, log: ProblemLog) -> list[tuple[date, date]]:
    """Return the beginning and end of each stop in a table of downtime.

    Cancelled stops are left out, and so are days that the table marks as working days.
    """
    if (table := _machine_rows(fitted, log)) is None:
        return []
    stops: list[tuple[date, date]] = []
    for period in period_rows.read(fitted, table, log):
        is_cancelled = any(_CANCELLED.match(cell) for cell in map(text, table.rows[period.row]))
        is_day = period.end is None and period.length is None  # a calendar may list every day
        if is_cancelled or (is_day and is_off(fitted, table, period.row, log) is False):
            continue
        if period.length is not None:
            week = shifts.parse(log.options.shifts or "")
            stops += moments(period.begin, first_hours(table, period, week, log))
        elif period.end is None and isinstance(period.begin, datetime):
            log.add_problem(
                table.problem("the stop has no end. Enter one, or its length.", period.row)
            )
        elif (both := begin_and_end(table, period, log)) and both[0] < both[1]:
            stops.append((period.begin, period.end or period.begin))
    return stops


def _weekly_shifts(fitted: TableWithRoles, table: Table, log: ProblemLog) -> Iterable[str]:
    """Yield the shifts in a table of hours by weekday, as texts like "Mon 06:00-14:00".

    A row with no weekday gives the hours of all days that no row names. Below a row that has one,
    it could also be that day's next shift, so it is refused unless their hours overlap.
    """
    all_days = table.texts(fitted.at["from"]) if "from" in fitted.at else [""] * len(table.rows)
    named = [shifts.parse(f"{days} 1-2") or [] for days in all_days if is_weekday(days)]
    usual = ",".join(day for at, day in enumerate(WEEKDAYS) if not any(w[at] for w in named))
    closed_at = timedelta.max  # the end of the last row that has a weekday
    for row, days in enumerate(all_days):
        for opens, closes in period_rows.spans_in(fitted, table, row, log):
            is_usual = not days and opens < closed_at and bool(usual)
            if closes is None or not (is_usual or is_weekday(days)):
                advice = "a row needs a day of the week, a start and an end, like Mon, 6:00, 14:00."
                log.add_problem(table.problem(advice, row))
            elif not is_off(fitted, table, row, log):
                span = int(opens.total_seconds()), int(closes.total_seconds())
                closed_at = closes if days else timedelta.max
                if is_usual:
                    log.warn("hours_without_weekday", table.where, days=usual.replace(",", ", "))
                yield working_hours.shift_text(days or usual, span)
