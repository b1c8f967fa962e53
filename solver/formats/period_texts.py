"""Reads and writes periods such as downtime as text, like '2027-03-17 10:00..14:00'."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from typing import NoReturn

from solver.formats import dates
from solver.model.calendar import Calendar, moment_text
from solver.model.errors import InputError, quote

EXAMPLE = "2027-03-17 10:00..2027-03-17 14:00"

_TO = re.compile(r"\s*(?:\.{2,}|…|–|\s(?:to|until|-)\s)\s*")
_TWO_TIMES = re.compile(r"(.*\s\d\d?:\d\d)-(\d\d?:\d\d)")


def parse(text: str, to_date: Callable[[str], date | None]) -> list[tuple[date, date]]:
    """Return the beginning and end of each period in a text. `to_date` parses one date.

    A date alone means that whole day. An end that is only a time of day means the next such time. A
    period is left out if `to_date` returns None for one of its ends.

    Raises:
        InputError: If a period lacks its beginning or its end.

    Example:
        >>> [(begin, end)] = parse("2027-03-17 22:00..06:00", datetime.fromisoformat)
        >>> print(end)
        2027-03-18 06:00:00
    """
    periods: list[tuple[date, date]] = []
    for part in _parts(text):
        ends = _TO.split(part)
        if len(ends) == 1 and (both := _TWO_TIMES.fullmatch(part)):  # 10:00-14:00 is no offset
            ends = list(both.groups())
        begin = to_date(ends[0]) if len(ends) <= 2 and all(ends) else _refuse(part)
        if len(ends) == 1 and isinstance(begin, datetime):
            _refuse(part)
        if begin and len(ends) == 2 and (since := dates.time_of_day(ends[1])) is not None:
            periods.append((begin, next_time(begin, since)))
        elif begin and (end := to_date(ends[-1])):
            periods.append((begin, end))
    return periods


def next_time(begin: date, since_midnight: timedelta) -> datetime:
    """Return the first moment after `begin` that has this time of day."""
    first = begin if isinstance(begin, datetime) else datetime.combine(begin, time())
    end = datetime.combine(first, time(), first.tzinfo) + since_midnight
    return end if end > first or end.date() == date.max else end + timedelta(days=1)


def downtime_texts(calendar: Calendar) -> list[str]:
    """Return each period of the calendar's downtime as a text that `parse` reads."""
    ends = ([moment_text(calendar, end) for end in stop] for stop in calendar.downtime)
    return ["..".join(re.sub(r"(?<= \d\d:\d\d):00", "", end) for end in both) for both in ends]


def _parts(text: str) -> list[str]:
    """Split a text into its periods, at semicolons, line breaks and commas.

    A comma within a date like "March 17, 2027" does not split it.
    """
    parts: list[str] = []
    for line in re.split(r"[;\n]", text):
        pieces = line.split(",")
        is_list = all(dates.parse_date(_TO.split(piece.strip())[0]) for piece in pieces)
        parts += pieces if is_list else [line]
    return [part.strip() for part in parts if part.strip()]


def _refuse(text: str) -> NoReturn:
    raise InputError(f"The downtime {quote(text)} needs a beginning and an end, like {EXAMPLE}.")
