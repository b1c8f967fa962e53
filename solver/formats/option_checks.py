"""Checks the values of read options, and converts them to their standard form."""

import csv
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from solver.formats import dates, period_texts
from solver.formats.findings import Findings
from solver.formats.tables.values import amounts
from solver.formats.tables.words import vocabulary
from solver.formats.tables.words.header_meaning import meaning
from solver.model import time_zones
from solver.model.errors import InputError, check_number, listing, quote
from solver.model.shifts import parse as parse_shifts
from solver.model.units import SECONDS

_SYNONYMS = {
    "day-first": "day d dm dmy ddmm ddmmyy ddmmyyyy daymonth",
    "month-first": "month m md mdy mmdd mmddyy mmddyyyy monthday",
    "year-first": "year y ymd yymmdd yyyymmdd",
    "low": "lowest",
    "high": "highest",
    "point": ". dot",
    "comma": ",",
    "h:mm": "hhmm hm hours h",
    "m:ss": "mmss ms minutes min",
    "add": "sum adds",
    "longest": "max largest",
    "zero": "0 none",
}
_WORD_MEANINGS = ("open", "completed", "cancelled", "yes", "no", "allowed", "forbidden")
_LONGEST_CLOSURE = 366  # days


def split_names(text: str) -> list[str]:
    """Split a list of names at its commas.

    A name that holds a comma goes in double quotes.

    Example:
        >>> split_names('A, B, "C, rush"')
        ['A', 'B', 'C, rush']
    """
    try:
        rows = list(csv.reader(text.splitlines(keepends=True), skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"This is not a list of names ({error}).") from None
    return [name.strip() for row in rows for name in row if name.strip()]


def one_of(what: str, choices: Collection[str]) -> Callable[[object], str]:
    """Make a check that returns the choice that a value or its synonym names.

    `what` names the option in the error message.
    """

    def check(given: object) -> str:
        key = vocabulary.key(str(given)) or str(given).strip()
        for choice in choices:
            if key in (vocabulary.key(choice), *_SYNONYMS.get(choice, "").split()):
                return choice
        raise InputError(f"{what} must be one of {listing(list(choices))}, not {quote(given)}.")

    return check


def each_value(check: Callable[[Any], str]) -> Callable[[Mapping[Any, Any]], dict[str, str]]:
    """Make a check that applies `check` to every value of a mapping."""
    return lambda given: {str(key): check(value) for key, value in given.items()}


def name(given: object) -> str:
    return str(given).strip()


def unit(given: object) -> str:
    """Return the standard name of a unit of time, such as "h" for "hours"."""
    standard = vocabulary.time_unit(str(given))
    if standard is None or standard not in SECONDS:
        raise InputError(f"A unit must be one of {listing(list(SECONDS))}, not {quote(given)}.")
    return standard


def word_meaning(given: object) -> str:
    """Return the standard form of what a word can mean: a weight, a status, a flag or a measure."""
    text = str(given).strip()
    key = vocabulary.key(text)
    if re.fullmatch(r"[0-9]{1,9}(?:\.[0-9]+)?", text):
        return text
    if key in vocabulary.PRIORITIES and key not in vocabulary.MEASURES:
        return str(vocabulary.PRIORITIES[key])
    if standard := key if key in _WORD_MEANINGS else vocabulary.MEASURES.get(key):
        return standard
    raise InputError(
        f"A word can mean a weight like 3, a measure like kg, or one of {listing(_WORD_MEANINGS)}, "
        f"but not {quote(given)}."
    )


def role(given: str, roles_by_kind: Mapping[str, Sequence[str]], no_role: str) -> str:
    """Return the column role that `given` names, either directly or as a header that means it."""
    roles = sorted({no_role}.union(*roles_by_kind.values()))
    word = "_".join(vocabulary.words(str(given)))
    named_role = word if word in roles else no_role if word == "ignore" else meaning(word).role
    if named_role is None or named_role not in roles:
        raise InputError(f"{quote(given)} is not a role. The roles are {listing(roles, 30)}.")
    return named_role


def shifts(given: object) -> str:
    """Return the text unchanged if it is valid working hours, or else raise `InputError`."""
    if not isinstance(given, str):
        raise InputError(f"shifts must be text like 'Mon-Fri 06:00-14:00', not {quote(given)}.")
    parse_shifts(given)
    return given


def time_of(what: str) -> Callable[[float | str], float | str]:
    """Make a check for a length of time: a number, or a text that may have a unit.

    `what` names the option in the error message.
    """

    def check(given: float | str) -> float | str:
        if not isinstance(given, str):
            return check_number(what, given, 0)
        text = given.strip()
        scanned = amounts.scan([text])
        if text in scanned.ambiguous and re.fullmatch(r"[0-9.]+", text):
            return float(text)
        if scanned.values.get(text, -1) < 0:
            raise InputError(f"{what} must be a time like 0.5 or 30 min, not {quote(text)}.")
        return text

    return check


def setup_weight(given: float | str) -> float:
    """Return the setup weight as a number, which must not be negative."""
    return check_number("The setup weight", _number(given), 0)


def switch(given: object) -> bool:
    """Convert a truth value, or a word such as "yes" from the settings table, to a bool."""
    if (answer := vocabulary.yes_or_no(str(given))) is None:
        raise InputError(f"A switch must be yes or no, not {quote(given)}.")
    return answer


def _number(given: float | str) -> float | str:
    """Convert a text to the number that it spells, or return it unchanged if it spells none."""
    if not isinstance(given, str):
        return given
    if re.fullmatch(r"[0-9]+\.[0-9]+", given):  # the point is decimal here, even in 1.125
        return float(given)
    return amounts.scan([given]).values.get(given, given)


def day_hours(given: float | str) -> float:
    """Return the working hours of a day as a number, which must be from 0.1 to 24."""
    return check_number("The working hours of a day", _number(given), 0.1, 24)


def start(given: date | str, log: Findings[Any]) -> date | str:
    """Parse the plan's start.

    A text that is no date is logged and returned as it is, so that the user is not also told that
    the start is missing.
    """
    return _date("The start", given, log) or given


def holidays(given: Sequence[date | str], log: Findings[Any]) -> tuple[date, ...]:
    """Return every single day in the given dates, lists of dates and ranges."""
    return tuple(day for each in given for day in _holidays(each, log))


def downtime(given: Sequence[Any], log: Findings[Any]) -> tuple[Any, ...]:
    """Parse texts such as "FROM..TO" into pairs of dates, and log those that are invalid.

    Values that are already pairs are left for `Calendar` to check.
    """
    stops: list[Any] = []
    for each in given:
        try:
            is_text = isinstance(each, str | date)
            stops += (
                period_texts.parse(str(each), lambda t: _date("Downtime", t, log))
                if is_text
                else [each]
            )
        except InputError as error:
            log.add_problem(str(error))
    return tuple(stops)


def timezone(given: object) -> str:
    """Return the standard name of a time zone, or raise `InputError` if it is unknown."""
    return time_zones.find_zone(given).key


def _date(what: str, given: object, log: Findings[Any]) -> date | None:
    """Parse a date in an option that messages call `what`.

    If it is invalid or its day and month are ambiguous, log a problem or a question and return
    None.
    """
    if isinstance(given, date):
        return given
    if re.fullmatch(r"[45][0-9]{4}(?:[.,][0-9]+)?", str(given)):  # a spreadsheet's count of days
        return dates.from_serial(float(str(given).replace(",", ".")))
    parsed = dates.parse_date(str(given))
    date_orders = dates.proved_date_orders([parsed]) if parsed else set()
    day = parsed and (
        parsed.under(log.options.date_order) or parsed.under(min(date_orders, default=None))
    )
    if parsed and not day:
        question = f"{what}, {quote(given)}, could be day-first or month-first. Which is meant?"
        log.ask("date_order", question, (dates.DAY_FIRST, dates.MONTH_FIRST))
    elif not day:
        log.add_problem(
            f"{what} must be a date like 2027-03-15 or 2027-03-15 06:00, not {quote(given)}."
        )
    return day or None


def _holidays(given: date | str, log: Findings[Any]) -> list[date]:
    """Return the days in one date, a list of dates, or a range like 2027-12-24..2027-12-31."""
    if not isinstance(given, str) or dates.parse_date(given):
        return list(filter(None, [_date("A holiday", given, log)]))
    for separator in (r"[;\n]", ","):
        if len(parts := re.split(separator, given)) > 1:
            return [day for part in parts for day in _holidays(part.strip(), log)]
    if len(ends := re.split(r"\.\.| to | - ", given)) == 2:
        first, last = (_date("A holiday", end.strip(), log) for end in ends)
        length = last.toordinal() - first.toordinal() if first and last else 0
        if not 0 <= length <= _LONGEST_CLOSURE:
            log.add_problem(f"The holidays {quote(given)} must run forwards, for a year at most.")
            return []
        return [first + timedelta(days) for days in range(length + 1)] if first else []
    parts = given.split()
    parts = parts if all(map(dates.parse_date, parts)) else [given]
    return list(filter(None, (_date("A holiday", part, log) for part in parts)))
