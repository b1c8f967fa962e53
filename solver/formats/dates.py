"""Parses dates and times of day, such as due dates, however people and systems write them."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import NamedTuple

from solver.formats.tables.words import vocabulary

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "day-first", "month-first", "year-first"

_TIME = re.compile(
    r"(?<![\d:])(\d{1,2})(?:[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?|(?=\s*[ap]\.?\s?m\b))"
    r"\s*(?:([ap])\.?\s?m\b\.?)?\s*(z\b|(?:utc|gmt)?\s*[-+]\d\d(?::?\d\d)?$|utc|gmt)?",
    re.ASCII,
)
# Each pattern rewrites one way of adding a time to a date into the usual "date hh:mm".
_RESPELLINGS = [
    (re.compile(pattern, re.ASCII), plain)
    for pattern, plain in (
        (r"^(\d{4}):(\d\d):(\d\d) ", r"\1-\2-\3 "),
        (r"^((?:19|20)\d\d)(\d\d)(\d\d)[ t](?=\d\d?:)", r"\1-\2-\3 "),
        (r"([a-z]{3}[-/]?\d\d(?:\d\d)?):(?=\d\d?:\d\d)", r"\1 "),  # 15Mar2027:15:00:00
        (r"^(\d{4}-\d\d-\d\d)[-_](\d\d)[-.:]", r"\1 \2."),  # 2027-03-15-15.00.00
        (r"\s*@\s*", " "),
        (r"(\d{4}|[-./]\d\d)(\s+(?:klo?\.?\s*)?\d\d?)\.(\d\d)\.(\d\d)\b", r"\1\2:\3:\4"),
        (r"(\d{4}|[-./]\d\d)(\s+(?:klo?\.?\s*)?\d\d?)\.(\d\d)(?=[ a-z]*$)", r"\1\2:\3"),
        (r"(\d{4}|[-./]\d\d)(\s+(?:[a-z]+ )?\d\d?) ?(?:h|uhr|uur)$", r"\1\2:00"),
        (r"(\d{4}) ([0-2]\d)([0-5]\d)(?: ?hrs)?$", r"\1 \2:\3"),
    )
]
_COMPACT = re.compile(r"((?:19|20|99)\d\d)(\d\d)(\d\d)(?:[t ]?(\d\d)(\d\d)(\d\d)?(z?))?", re.ASCII)
_WEEKDAY = re.compile(r"(\d{4})-?w(\d\d)-?([1-7])(?!\d)", re.ASCII)
_ZONE = re.compile(r"\b(?:[cew]es?t|mes?z|bst|[ecmp][sd]t)\b")
_NO_YEAR = re.compile(r"((?:[a-z]+,? )?\d\d?[-. ]*[a-z]{3,}\.?|[a-z]{3,}\.? \d\d?)(,? \d\d?:.*)?")
_EPOCH = datetime(1899, 12, 30)


class PossibleDates(NamedTuple):
    """The dates that one text can mean. "03/04/2027" can be 3 April or March 4."""

    dates: dict[str, date]
    """The date under each date order, such as `DAY_FIRST`. An unambiguous text has the key ""."""
    dotted: bool = False
    """Whether the date is written with dots, which suggests that the day comes first."""

    def under(self, date_order: str | None) -> date | None:
        """Return the date under this date order, or None if the text is not a date when so read.

        With no date order, return a date only if day-first and month-first do not give different
        ones.
        """
        if "" in self.dates or date_order:
            return self.dates.get("") or self.dates.get(date_order or "")
        usual = {self.dates[each] for each in (DAY_FIRST, MONTH_FIRST) if each in self.dates}
        return usual.pop() if len(usual) == 1 else None


def parse_date(text: str) -> PossibleDates | None:
    """Parse a date with an optional time of day, and return all that it can mean, or None.

    Example:
        >>> parse_date("03/04/2027").under(DAY_FIRST)
        datetime.date(2027, 4, 3)
        >>> parse_date("15 Mar 2027 2pm").under(None)
        datetime.datetime(2027, 3, 15, 14, 0)
    """
    if len(text) > 60:
        return None
    text = re.sub("[‐-―−]", "-", vocabulary.fold(text)).strip().removeprefix("'")
    if match := _WEEKDAY.match(text):
        with suppress(ValueError):
            text = f"{date.fromisocalendar(*map(int, match.groups()))}{text[match.end() :]}"
    if match := _COMPACT.fullmatch(text):
        text = "-".join(match.group(1, 2, 3))
        text += f" {match[4]}:{match[5]}:{match[6] or '00'}{match[7]}" if match[4] else ""
    text = _ZONE.sub("", text).strip()
    for pattern, plain in _RESPELLINGS:
        text = pattern.sub(plain, text)
    clock = _TIME.search(text)
    day = text if clock is None else f"{text[: clock.start()]} {text[clock.end() :]}"
    by_date_order = {}
    for date_order, (year, month, number) in _parts_by_date_order(day).items():
        try:
            if int(year) > 99 or len(year) == 2:
                century = 0 if len(year) > 2 else 2000 if int(year) < 70 else 1900
                by_date_order[date_order] = _with_time(
                    date(century + int(year), int(month), int(number)), clock
                )
        except (ValueError, OverflowError):
            continue
    return (
        PossibleDates(by_date_order, dotted="." in day and "/" not in day)
        if by_date_order
        else None
    )


def with_year(text: str, near: date) -> PossibleDates | None:
    """Parse a date with no year, such as "15-Mar", in the year that puts it nearest to `near`.

    Return None for any other text. That includes "Mar-27", which may mean March 2027.
    """
    match = _NO_YEAR.fullmatch(vocabulary.fold(text))
    years = range(near.year - 1, near.year + 2)
    spelled = (parse_date(f"{match[1]} {year} {match[2] or ''}") for year in years if match)
    return min(
        (each for each in spelled if each and "" in each.dates),
        key=lambda each: abs(each.dates[""].toordinal() - near.toordinal()),
        default=None,
    )


def named_zone(text: str) -> str | None:
    """Return the abbreviation of a time zone in a text, such as "CET", or None.

    Such a name does not fix an offset from UTC, so `parse_date` ignores it.
    """
    match = _ZONE.search(text.lower())
    return match and match[0].upper()


def proved_date_orders(spellings: list[PossibleDates]) -> set[str]:
    """Return the date orders that some of the dates prove, as 25/03/2027 proves day-first.

    If none is proved and all ambiguous dates are written with dots, return day-first.
    """
    ambiguous = [each for each in spellings if "" not in each.dates]
    usual = ({DAY_FIRST, MONTH_FIRST} & each.dates.keys() for each in ambiguous)
    proved = {date_order for possible in usual if len(possible) == 1 for date_order in possible}
    return proved or (
        {DAY_FIRST} if ambiguous and all(each.dotted for each in ambiguous) else set()
    )


def from_serial(number: float) -> date:
    """Convert a spreadsheet's count of days to a date. A fraction gives it a time of day."""
    moment = _EPOCH + timedelta(seconds=round(number * 86_400))
    return moment.date() if number.is_integer() else moment


def from_unix(number: float) -> datetime | None:
    """Convert seconds or milliseconds since 1970 to UTC. Return None outside 2017 to 2049."""
    seconds = number / 1000 if number > 1e12 else number
    return datetime.fromtimestamp(round(seconds), UTC) if 1.5e9 < seconds < 2.5e9 else None


def is_impossible(text: str) -> bool:
    """Return whether a text that `parse_date` refused is shaped like a date, as 2027-02-30 is."""
    return re.fullmatch(r"[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{2,4}", text) is not None


def time_of_day(text: str) -> timedelta | None:
    """Return the time since midnight for a text like "14:30", "1430" or "2:30 pm", or None."""
    text = vocabulary.fold(text).removesuffix("uhr").strip()
    text = re.sub(r"^(\d\d?)\.(\d\d)$|^(\d\d)(\d\d)(?:00)?$", r"\1\3:\2\4", text)
    try:
        match = _TIME.fullmatch(text)
        return _since_midnight(match) if match and not match[5] else None
    except ValueError:
        return None


def _parts_by_date_order(day: str) -> dict[str, tuple[str, str, str]]:
    """Return the texts of a date's year, month and day, under each date order that could apply.

    An unambiguous date has the one key "". A text that is not a date gives an empty dictionary.
    """
    if re.search(r"[^a-z0-9\s.,/\-年月日()]", day):
        return {}
    numbers = re.findall(r"[0-9]+", day)
    words = [word for word in re.findall(r"[a-z]+", day) if word not in vocabulary.IDLE_IN_DATES]
    if len(numbers) == 3 and not words:
        first, second, third = numbers
        if len(first) == 4:
            return {"": (first, second, third)}
        return {
            DAY_FIRST: (third, second, first),
            MONTH_FIRST: (third, first, second),
            YEAR_FIRST: (first, second, third),
        }
    if len(numbers) == 2 and len(words) == 1 and len(words[0]) >= 3:
        months = {number for name, number in vocabulary.MONTHS.items() if name.startswith(words[0])}
        if len(months) == 1:
            number, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
            return {"": (year, str(months.pop()), number)}
    return {}


def _since_midnight(clock: re.Match[str]) -> timedelta:
    """Return the time since midnight for a match of `_TIME`.

    Raise `ValueError` if it is impossible.
    """
    hour, minute, second = (int(part or 0) for part in clock.group(1, 2, 3))
    if max(minute, second) > 59 or (hour, minute, second) > (24, 0, 0) or (clock[4] and hour > 12):
        raise ValueError
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4] == "p")
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _with_time(day: date, clock: re.Match[str] | None) -> date:
    """Add the time of day and any offset from UTC in a match of `_TIME` to a date."""
    if clock is None:
        return day
    moment = datetime.combine(day, time()) + _since_midnight(clock)
    if not clock[5]:
        return moment
    digits = re.sub(r"\D", "", clock[5]).ljust(4, "0")
    offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
    return moment.replace(tzinfo=timezone(-offset if "-" in clock[5] else offset))
