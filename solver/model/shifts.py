"""Reads weekly shifts from text, and counts the working time in them.

The text looks like 'Mon-Fri 06:00-14:00, 22:00-06:00; Sat 6-12'.
"""

import bisect
import itertools
import re
from collections.abc import Iterable, Iterator
from datetime import date
from functools import lru_cache
from typing import TypeAlias

from solver.model.errors import InputError, quote

DAY = 86_400  # seconds

Span: TypeAlias = tuple[int, int]
"""The beginning and end of a shift, in seconds after midnight. A night shift ends after `DAY`."""

_ALL_DAYS = range(1, date.max.toordinal() + 1)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_TIME = r"(\d{1,2})(?:[:.h]?(\d\d))?(?:\s*([ap])m\b)?"
_TO = r"\s*(?:-|\bto\b)\s*"
_HOURS = re.compile(_TIME + _TO + _TIME, re.ASCII)
_DAYS = re.compile(rf"([a-z]+)\.?(?:{_TO}([a-z]+)\.?)?")
_SEPARATORS = re.compile(r"(?:[\s,;:&+/]|\band\b)*")
_EXAMPLE = "Write shifts like 'Mon-Fri 06:00-14:00; Sat 06:00-12:00'."


class ShiftPattern:
    """The working hours that repeat each week, apart from holidays.

    A day is given by its `date.toordinal()`. A time is given in clock seconds, as
    `time_zones.clock_seconds` returns them. Downtime and clock changes are left to `Calendar`.
    """

    def __init__(self, shifts: str, holidays: Iterable[date]) -> None:
        self._week = parse(shifts)
        self._holidays = {day.toordinal() for day in holidays}
        # Running sums of the working seconds in a week that has no holidays.
        usual = [_total_seconds(self._day_spans(day, set())) for day in range(1, 8)]
        self._week_sums = (0, *itertools.accumulate(usual))
        # A holiday also takes away the part of its night shift that falls on the next day.
        self._affected_days = sorted(self._holidays | {day + 1 for day in self._holidays})
        lost = (
            usual[(day - 1) % 7] - _total_seconds(self._day_spans(day, self._holidays))
            for day in self._affected_days
        )
        self._lost_sums = (0, *itertools.accumulate(lost))
        self.has_breaks = self._week_sums[7] < 7 * DAY or bool(self._holidays)

    def worked(self, time: int) -> int:
        """Return the working seconds from the year 1 until `time`."""
        day, now = divmod(time, DAY)
        today = sum(
            max(min(end, now) - begin, 0) for begin, end in self._day_spans(day, self._holidays)
        )
        return self._worked_before(day) + today

    def time_after(self, worked: int, *, ending: bool) -> int:
        """Return the time at which `worked` working seconds have passed since the year 1.

        If that time falls on a break, the result is the break's beginning if `ending` is set, and
        its end otherwise.
        """
        if not 0 < worked < self._worked_before(_ALL_DAYS[-1]):
            raise InputError(
                "The plan reaches outside the years 1 to 9999. Check the unit of time."
            )
        search = bisect.bisect_left if ending else bisect.bisect_right
        # Days count from 1 and indices from 0, so the index found is the number of the day wanted.
        day = search(_ALL_DAYS, worked, key=self._worked_before)
        remaining = worked - self._worked_before(day)
        for begin, end in self._day_spans(day, self._holidays):
            if remaining < end - begin or (ending and remaining == end - begin):
                break
            remaining -= end - begin
        return DAY * day + begin + remaining

    def between(self, begin: int, end: int) -> Iterator[tuple[int, int]]:
        """Yield the spans of working time between two times, split at each midnight."""
        for day in range(begin // DAY, end // DAY + 1):
            for shift_begin, shift_end in self._day_spans(day, self._holidays):
                if (first := max(DAY * day + shift_begin, begin)) < min(DAY * day + shift_end, end):
                    yield first, min(DAY * day + shift_end, end)

    def _day_spans(self, day: int, holidays: set[int]) -> list[Span]:
        """Return the spans of working time in one day, including the rest of last night's shift."""
        today, last_night = (
            () if shift_day in holidays else tuple(self._week[(shift_day - 1) % 7])
            for shift_day in (day, day - 1)
        )
        return _merge_spans(today, last_night)

    def _worked_before(self, day: int) -> int:
        """Return the working seconds from the year 1 until the beginning of `day`."""
        weeks, weekday = divmod(day - 1, 7)
        lost = self._lost_sums[bisect.bisect_left(self._affected_days, day)]
        return weeks * self._week_sums[7] + self._week_sums[weekday] - lost


def parse(shifts: str) -> list[list[Span]]:
    """Return the shifts that begin on each weekday, Monday first.

    Empty text means that the machine works round the clock.

    Example:
        >>> parse("Mon 6-14")[:2]  # Monday and Tuesday, in seconds after midnight
        [[(21600, 50400)], []]
    """
    text = re.sub("[‐-―−]", "-", shifts.casefold()).strip()
    if not text:
        return [[(0, DAY)] for _ in _WEEKDAYS]
    week: list[list[Span]] = [[] for _ in _WEEKDAYS]
    days: list[int] = []
    has_hours = False
    position = 0
    while (position := _skip_separators(text, position)) < len(text):
        if match := _HOURS.match(text, position):
            for day in days or range(7):
                week[day].append(_parse_hours(match))
            has_hours = True
        elif match := _DAYS.match(text, position):
            if has_hours:  # the previous days have their hours, so a new list of days begins
                days = []
            days += _parse_days(match)
            has_hours = False
        else:
            raise InputError(
                f"In the shifts, {quote(text[position:])} is neither a day nor a range of hours. "
                f"{_EXAMPLE}"
            )
        position = match.end()
    if not has_hours:
        raise InputError(f"The shifts {quote(shifts)} end without any working hours. {_EXAMPLE}")
    return week


def _skip_separators(text: str, position: int) -> int:
    """Return the position in `text` after any spaces, punctuation and "and" at `position`."""
    match = _SEPARATORS.match(text, position)
    return match.end() if match else position


def _parse_hours(match: re.Match[str]) -> Span:
    """Convert a match of hours like "22:00-06:00" to seconds after midnight.

    An end that is not after the beginning lies on the next day. "1-5pm" is refused, because it does
    not say whether 1 is am or pm.
    """
    begin, end = _time_of_day(*match.group(1, 2, 3)), _time_of_day(*match.group(4, 5, 6))
    if begin is None or end is None or (match[6] and not match[3]):
        raise InputError(
            f"In the shifts, {quote(match[0])} has an impossible or ambiguous time of day. "
            f"{_EXAMPLE}"
        )
    begin %= DAY
    return begin, end if end > begin else end + DAY


def _time_of_day(hours: str, minutes: str | None, am_or_pm: str | None) -> int | None:
    """Return a time of day in seconds after midnight, or None if there is no such time.

    `am_or_pm` is "a", "p", or None for the 24-hour clock.
    """
    hour = int(hours)
    minute = int(minutes or 0)
    if minute > 59 or (hour, minute) > (24, 0) or (am_or_pm and not 1 <= hour <= 12):
        return None
    if am_or_pm:
        hour = hour % 12 + (12 if am_or_pm == "p" else 0)
    return 3600 * hour + 60 * minute


def _parse_days(match: re.Match[str]) -> list[int]:
    """Return the weekdays in a match like "sat-mon" or "daily". Monday is 0."""
    if match[0] == "daily":
        return list(range(7))
    first, last = _weekday(match[1]), _weekday(match[2] or match[1])
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]


def _weekday(word: str) -> int:
    """Return the number of the weekday whose name begins with `word`. Monday is 0."""
    for number, name in enumerate(_WEEKDAYS):
        if len(word) >= 2 and name.startswith(word):
            return number
    raise InputError(f"{quote(word)} is not a day of the week. {_EXAMPLE}")


@lru_cache(maxsize=256)
def _merge_spans(today: tuple[Span, ...], last_night: tuple[Span, ...]) -> list[Span]:
    """Return the working time within one calendar day, as sorted spans that do not overlap.

    Today's shifts are cut off at midnight, and last night's shifts count from midnight.
    """
    spans = [(begin, min(end, DAY)) for begin, end in today]
    spans += [(0, end - DAY) for _, end in last_night if end > DAY]
    merged: list[Span] = []
    for begin, end in sorted(spans):
        if merged and begin <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], end)
        else:
            merged.append((begin, end))
    return merged


def _total_seconds(spans: list[Span]) -> int:
    return sum(end - begin for begin, end in spans)
