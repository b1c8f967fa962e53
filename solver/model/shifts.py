"""A week's working hours, from words like 'Mon-Fri 06:00-14:00, 22:00-06:00; Sat 6-12'."""

import re
from typing import TypeAlias

from solver.model.errors import InputError, quote

DAY = 86_400  # seconds

Span: TypeAlias = tuple[int, int]
"""Seconds after a day's midnight. A night shift ends after `DAY`."""

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_TIME = r"(\d{1,2})(?:[:.h]?(\d\d))?(?:\s*([ap])m\b)?"
_TO = r"\s*(?:-|\bto\b)\s*"
_HOURS = re.compile(_TIME + _TO + _TIME, re.ASCII)
_DAYS = re.compile(rf"([a-z]+)\.?(?:{_TO}([a-z]+)\.?)?")
_BETWEEN = re.compile(r"(?:[\s,;:&+/]|\band\b)*")
_EXAMPLE = "Write shifts like 'Mon-Fri 06:00-14:00; Sat 06:00-12:00'."


def parse(words: str) -> list[list[Span]]:
    """The shifts that begin on each weekday, Monday first. No words mean round the clock."""
    text = re.sub("[‐-―−]", "-", words.casefold()).strip()
    if not text:
        return [[(0, DAY)] for _ in _WEEKDAYS]
    week: list[list[Span]] = [[] for _ in _WEEKDAYS]
    days: list[int] = []
    has_hours, at = False, 0
    while (at := _skip(text, at)) < len(text):
        if found := _HOURS.match(text, at):
            for day in days or range(7):
                week[day].append(_span(found))
            has_hours = True
        elif found := _DAYS.match(text, at):
            days, has_hours = [*([] if has_hours else days), *_days(found)], False
        else:
            raise InputError(f"The shifts cannot be read from {quote(text[at:])}. {_EXAMPLE}")
        at = found.end()
    if not has_hours:
        raise InputError(f"The shifts {quote(words)} end with no hours. {_EXAMPLE}")
    return week


def _skip(text: str, at: int) -> int:
    found = _BETWEEN.match(text, at)
    return found.end() if found else at


def _span(found: re.Match[str]) -> Span:
    begin, end = _seconds(*found.group(1, 2, 3)), _seconds(*found.group(4, 5, 6))
    if begin is None or end is None or (found[6] and not found[3]):
        raise InputError(f"{quote(found[0])} is not two clear times of day. {_EXAMPLE}")
    begin %= DAY
    return begin, end if end > begin else end + DAY


def _seconds(hours: str, minutes: str | None, half: str | None) -> int | None:
    hour, minute = int(hours), int(minutes or 0)
    if minute > 59 or (hour, minute) > (24, 0) or (half and not 1 <= hour <= 12):
        return None
    if half:
        hour = hour % 12 + 12 * (half == "p")
    return 3600 * hour + 60 * minute


def _days(found: re.Match[str]) -> list[int]:
    if found[0] == "daily":
        return list(range(7))
    first, last = _weekday(found[1]), _weekday(found[2] or found[1])
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]


def _weekday(word: str) -> int:
    for number, name in enumerate(_WEEKDAYS):
        if len(word) >= 2 and name.startswith(word):
            return number
    raise InputError(f"{quote(word)} is not a day of the week. {_EXAMPLE}")
