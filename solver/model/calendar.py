"""Defines `Calendar`, and converts between dates and working time since the plan's start.

Three measures of time occur here. A *moment* is a `datetime` as the plant's clock shows it. An
*instant* counts real seconds, and so runs on evenly when the clock is changed for daylight saving
time. *Working time* counts only the seconds in which the machine works.
"""

import bisect
import itertools
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta, tzinfo
from typing import Any, NamedTuple, TypeAlias

from solver.model import time_zones
from solver.model.errors import InputError, quote
from solver.model.immutable import Immutable
from solver.model.shifts import DAY, ShiftPattern

Period: TypeAlias = tuple[datetime, datetime]


class _Stretch(NamedTuple):
    """A stretch of time in which the clock is not changed and no downtime begins or ends."""

    begin: int
    """The instant at which the stretch begins. It lasts until the next stretch begins."""
    offset: int
    """The seconds by which the plant's clock is ahead of UTC."""
    is_down: bool
    worked: int
    """The working seconds from the year 1 until the stretch begins."""
    in_shifts: int
    """The same count by the shifts alone, which ignores downtime and clock changes."""


class Calendar(Immutable):
    """The plan's start and the working hours, in the plant's clock time and to the second.

    A calendar cannot be changed. Each argument is kept in an attribute of the same name. The
    datetimes in a calendar and in a schedule are what the plant's clock shows, and carry no zone.

    Args:
        start: When the first setup can begin. A date alone means the start of that day. The
            attribute is a `datetime`.
        shifts: The weekly working hours, such as "Mon-Fri 06:00-14:00; Sat 22:00-06:00". By
            default the machine works round the clock.
        holidays: The dates on which no shift begins. The attribute is a sorted tuple of dates.
        downtime: Pairs (from, to) between which the machine stands still. Work pauses as in a
            break, and downtime is not working time. A date alone includes the whole of that day.
            The attribute is a sorted tuple of pairs of `datetime`.
        timezone: The plant's time zone, as a name like "Europe/Berlin" or a `ZoneInfo`. The default
            is the zone of `start`, if it has one. With a zone, real hours are counted when the
            clocks change, and a time from another zone is converted. Without one, every day has
            24 hours and times are taken as written. The attribute is a `ZoneInfo` or None.

    Example:
        >>> calendar = Calendar("2027-03-19 06:00", "Mon-Fri 06:00-14:00")  # a Friday
        >>> print(moment_after(calendar, 10 * 3600, ending=True))  # 8 h on Friday, 2 h on Monday
        2027-03-22 08:00:00
    """

    def __init__(
        self,
        start: datetime | date | str,
        shifts: str = "",
        holidays: Iterable[date | str] = (),
        *,
        downtime: Iterable[tuple[date | str, date | str]] = (),
        timezone: tzinfo | str | None = None,
    ) -> None:
        if not isinstance(shifts, str):
            raise InputError(
                f"shifts must be text like 'Mon-Fri 06:00-14:00', not {quote(shifts)}."
            )
        zone = timezone or time_zones.name_of(getattr(start, "tzinfo", None))
        self.timezone = time_zones.named(zone) if zone else None
        self.start = _parse_moment("The start", start, self.timezone)
        self.shifts = shifts.strip()
        days = [holidays] if isinstance(holidays, str | date) else holidays
        self.holidays = tuple(sorted({_parse_moment("A holiday", day).date() for day in days}))
        self._pattern = ShiftPattern(shifts, self.holidays)
        self._clock = time_zones.WallClock(self.timezone, self.start.year)
        periods = {self._instants(period): period for period in map(self._parse_downtime, downtime)}
        self.downtime = tuple(periods[key] for key in sorted(periods))
        self._stretches = self._split_into_stretches()
        self._worked_at_start = self._worked_until(self._clock.instant(self.start))
        self._lock()

    def __repr__(self) -> str:
        keywords = as_text(self)
        positional = [repr(keywords.pop(name)) for name in ("start", "shifts", "holidays")]
        return f"Calendar({', '.join([*positional, *(f'{k}={v!r}' for k, v in keywords.items())])})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Calendar) and as_text(self) == as_text(other)

    def __hash__(self) -> int:
        return hash(self.start)

    def _parse_downtime(self, pair: Any) -> Period:
        """Check one pair (from, to) of downtime, and return it in the plant's clock time."""
        if not isinstance(pair, Iterable) or isinstance(pair, str) or len(ends := [*pair]) != 2:
            raise InputError(f"downtime must be a list of pairs (from, to), but has {quote(pair)}.")
        begin = _parse_moment("The beginning of downtime", ends[0], self.timezone)
        end = _parse_moment("The end of downtime", ends[1], self.timezone, end_of_day=True)
        first, last = self._instants((begin, end))
        if last < first or (begin, first) == (end, last):
            raise InputError(f"The downtime from {ends[0]} to {ends[1]} must end after it begins.")
        return begin, end

    def _instants(self, period: Period) -> tuple[int, int]:
        """Return the beginning and the end of a period as instants, which count real seconds."""
        return self._clock.instant(period[0]), self._clock.instant(period[1])

    def _split_into_stretches(self) -> list[_Stretch]:
        """Split all time at each clock change and at each beginning and end of downtime."""
        # For each boundary: how many downtimes begin there, minus how many end there.
        boundaries = Counter(dict.fromkeys(self._clock.changes, 0))
        for begin, end in map(self._instants, self.downtime):
            boundaries[begin] += 1
            boundaries[end] -= 1
        offset = self._clock.offset(0)
        worked_before = self._pattern.worked(offset - DAY)
        stretches = [_Stretch(-DAY, offset, False, worked_before, worked_before)]
        open_downtimes = 0
        for boundary in sorted(boundaries):
            open_downtimes += boundaries[boundary]
            offset = self._clock.offset(boundary)
            worked = self._worked_in_stretch(stretches[-1], boundary)
            in_shifts = self._pattern.worked(boundary + offset)
            stretches.append(_Stretch(boundary, offset, open_downtimes > 0, worked, in_shifts))
        return stretches

    def _worked_in_stretch(self, stretch: _Stretch, instant: int) -> int:
        """Return the working seconds from the year 1 until an instant that lies in `stretch`."""
        if stretch.is_down:
            return stretch.worked
        return stretch.worked + self._pattern.worked(instant + stretch.offset) - stretch.in_shifts

    def _worked_until(self, instant: int) -> int:
        """Return the working seconds from the year 1 until an instant."""
        index = bisect.bisect_right(self._stretches, instant, key=lambda stretch: stretch.begin)
        return self._worked_in_stretch(self._stretches[index - 1], instant)

    def _working_spans(self, begin: int, end: int) -> Iterator[tuple[int, int]]:
        """Yield the (begin, end) instants of each span of working time between two instants."""
        ends = itertools.chain((stretch.begin for stretch in self._stretches[1:]), [end])
        for stretch, until in zip(self._stretches, ends, strict=True):
            first = max(stretch.begin, begin)
            last = min(until, end)
            offset = stretch.offset
            if first < last and not stretch.is_down:
                for opens, closes in self._pattern.between(first + offset, last + offset):
                    yield opens - offset, closes - offset


def as_text(calendar: Calendar) -> dict[str, Any]:
    """Return the keywords that make an equal `Calendar`, with all dates written as text.

    The keys `downtime` and `timezone` are present only if the calendar uses them.
    """
    downtime = [tuple(moment_text(calendar, end) for end in period) for period in calendar.downtime]
    optional = {"downtime": downtime, "timezone": time_zones.name_of(calendar.timezone)}
    return {
        "start": moment_text(calendar, calendar.start),
        "shifts": calendar.shifts,
        "holidays": [str(day) for day in calendar.holidays],
        **{name: value for name, value in optional.items() if value},
    }


def changed_calendar(calendar: Calendar, **changes: Any) -> Calendar:
    """Return a copy of the calendar with some arguments replaced, such as `start`."""
    return Calendar(**as_text(calendar) | changes)


def moment_text(calendar: Calendar | None, moment: date) -> str:
    """Return a date or a datetime in ISO form.

    When the clock is put back, it shows some times twice. The second occurrence is written with its
    offset from UTC, so that it reads back as the same moment.
    """
    if calendar and isinstance(moment, datetime) and moment.fold and not moment.tzinfo:
        moment = moment.replace(tzinfo=calendar.timezone)
    return str(moment)


def in_plants_zone(calendar: Calendar | None, moment: date) -> date:
    """Convert a datetime that has a zone to the plant's zone, if the calendar has one.

    Any other value is returned unchanged.
    """
    if calendar and calendar.timezone and isinstance(moment, datetime) and moment.tzinfo:
        return _in_zone(moment, calendar.timezone)
    return moment


def instant(calendar: Calendar, moment: datetime | date) -> int:
    """Return a moment as a count of real seconds. A date means the end of that day.

    Unlike clock times, these counts compare correctly even when the clock is put back.
    """
    return calendar._clock.instant(in_plants_zone(calendar, moment))


def has_breaks(calendar: Calendar) -> bool:
    """Return whether the machine ever stops, between shifts, on holidays or for downtime."""
    return calendar._pattern.has_breaks or bool(calendar.downtime)


def seconds_until(calendar: Calendar, moment: datetime | date) -> int:
    """Return the working seconds from the plan's start until a moment.

    The result is negative for a moment before the start. A date means the end of that day.
    """
    return calendar._worked_until(instant(calendar, moment)) - calendar._worked_at_start


def moment_after(calendar: Calendar, seconds: float, *, ending: bool) -> datetime:
    """Return the moment at which `seconds` of working time have passed since the plan's start.

    If that time falls on a break, `ending=True` gives the break's beginning, as suits the end of a
    job. `ending=False` gives the break's end, as suits the start of a job.
    """
    goal = calendar._worked_at_start + round(seconds)
    search = bisect.bisect_left if ending else bisect.bisect_right
    index = search(calendar._stretches, goal, lo=1, key=lambda stretch: stretch.worked)
    stretch = calendar._stretches[index - 1]
    clock_seconds = calendar._pattern.time_after(
        goal - stretch.worked + stretch.in_shifts, ending=ending
    )
    return calendar._clock.moment(clock_seconds - stretch.offset)


def working(calendar: Calendar, begin: datetime, end: datetime) -> Iterator[Period]:
    """Yield the periods between two moments in which the machine works."""
    for break_begin, break_end in breaks(calendar, begin, end):
        if instant(calendar, begin) < instant(calendar, break_begin):
            yield begin, break_begin
        begin = break_end
    if instant(calendar, begin) < instant(calendar, end):
        yield begin, end


def breaks(calendar: Calendar, begin: datetime, end: datetime) -> Iterator[Period]:
    """Yield the periods between two moments in which there is no shift or the machine is down."""
    if not has_breaks(calendar):
        return
    break_begin = instant(calendar, begin)
    last = instant(calendar, end)
    for work_begin, work_end in itertools.chain(
        calendar._working_spans(break_begin, last), [(last, last)]
    ):
        if break_begin < work_begin:
            yield calendar._clock.moment(break_begin), calendar._clock.moment(work_begin)
        break_begin = work_end


def _in_zone(moment: datetime, zone: tzinfo) -> datetime:
    """Convert a moment to `zone`. If that would leave the years 1 to 9999, only relabel it."""
    try:
        return moment.astimezone(zone)
    except OverflowError:
        return moment.replace(tzinfo=zone)


def _parse_moment(
    subject: str, value: date | str, zone: tzinfo | None = None, *, end_of_day: bool = False
) -> datetime:
    """Convert a date, a datetime or ISO text to a datetime in whole seconds and with no zone.

    A datetime with a zone is first converted to `zone`. A date alone means the start of that day,
    or its end if `end_of_day` is set. `subject` names the value in the error message.
    """
    try:
        moment = value
        if isinstance(value, str):
            is_day = len(value.strip()) <= len("2027-03-15")
            moment = (date if is_day else datetime).fromisoformat(value.strip())
        if isinstance(moment, datetime):
            local = _in_zone(moment, zone) if zone and moment.tzinfo else moment
            return datetime(*local.timetuple()[:6], fold=local.fold if zone else 0)
        if isinstance(moment, date):
            return datetime.combine(moment, time()) + timedelta(days=end_of_day)
    except (ValueError, TypeError, OverflowError):
        pass
    raise InputError(
        f"{subject} must be a date like 2027-03-15 or 2027-03-15 06:00, not {quote(value)}."
    )
