"""Looks up time zones by name, and follows their clock changes for daylight saving time."""

import bisect
import difflib
import itertools
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import cache, lru_cache
from zoneinfo import ZoneInfo, available_timezones

from solver.model.errors import InputError, quote
from solver.model.shifts import DAY

CLOCK_CHANGE_YEARS = 25
"""Clock changes are followed for this many years before and after a plan's start.

Beyond that, the clock keeps its offset.
"""


def named(zone: object) -> ZoneInfo:
    """Return the `ZoneInfo` for a zone's name, in any case, or for a zoneinfo or pytz zone.

    An unknown name raises an `InputError`, which suggests a similar name if there is one.
    """
    name = zone.strip() if isinstance(zone, str) else name_of(zone) or str(zone)
    key = name.casefold().replace(" ", "_")
    if key in _names_by_key():
        return ZoneInfo(_names_by_key()[key])
    cities = {
        each.rpartition("/")[2]: full for each, full in _names_by_key().items() if "/" in each
    }
    close = difflib.get_close_matches(key.rpartition("/")[2], cities, 1, 0.8)
    example = cities[close[0]] if close else "Europe/Berlin"
    raise InputError(f"{quote(name)} is not a time zone. Give its name, like {example}.")


def all_names() -> list[str]:
    """Return the names of all known time zones, such as "Europe/Berlin"."""
    return list(_names_by_key().values())


def name_of(zone: object) -> str | None:
    """Return the name of a zoneinfo or pytz zone, or None for anything else, such as an offset."""
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    return name if isinstance(name, str) else None


def share_a_zone(moments: list[datetime]) -> bool:
    """Return whether some time zone has, at each of the moments, that moment's offset from UTC."""
    return any(
        all(moment.astimezone(zone).utcoffset() == moment.utcoffset() for moment in moments)
        for zone in map(ZoneInfo, all_names())
    )


def clock_seconds(moment: datetime) -> int:
    """Return the date and time that a clock shows as one number of seconds, ignoring any zone.

    The count begins one day before the year 1, so that dividing by `DAY` gives `date.toordinal()`.
    """
    now = 3600 * moment.hour + 60 * moment.minute + moment.second
    return DAY * moment.toordinal() + now + (moment.microsecond >= 500_000)


def clock_time(seconds: int) -> datetime:
    """Convert a number from `clock_seconds` back to a datetime."""
    return datetime.min + timedelta(seconds=seconds - DAY)


class WallClock:
    """A plant's clock, which converts between the times that it shows and instants.

    An instant counts real seconds. It is the `clock_seconds` of the same moment in UTC. With no
    zone, the clock never changes.

    Attributes:
        changes: The instants at which the clock is put forward or back.
    """

    def __init__(self, zone: tzinfo | None, year: int) -> None:
        self.changes, self._offsets = _clock_changes(zone, year) if zone else ((), (0,))
        self._clock_before_changes = [
            change + offset for change, offset in zip(self.changes, self._offsets, strict=False)
        ]

    def offset(self, instant: int) -> int:
        """Return the seconds by which the clock is ahead of UTC at an instant."""
        return self._offsets[bisect.bisect_right(self.changes, instant)]

    def instant(self, moment: datetime | date) -> int:
        """Return the instant at which the clock shows `moment`.

        A date means the end of that day. A time that the clock skips means the instant of the skip.
        If the clock shows a time twice, `moment.fold` chooses between the two.
        """
        end_of_day = DAY * (moment.toordinal() + 1)
        shown = clock_seconds(moment) if isinstance(moment, datetime) else end_of_day
        past_changes = bisect.bisect_right(self._clock_before_changes, shown)
        if getattr(moment, "fold", 0) and past_changes < len(self.changes):
            is_repeated_time = shown - self._offsets[past_changes + 1] >= self.changes[past_changes]
            if is_repeated_time:
                past_changes += 1
        instant = shown - self._offsets[past_changes]
        return max(instant, self.changes[past_changes - 1]) if past_changes else instant

    def moment(self, instant: int) -> datetime:
        """Return what the clock shows at an instant. `fold` is 1 if it shows that time again."""
        past_changes = bisect.bisect_right(self.changes, instant)
        shown = instant + self._offsets[past_changes]
        is_repeated_time = past_changes > 0 and shown < self._clock_before_changes[past_changes - 1]
        return clock_time(shown).replace(fold=int(is_repeated_time))


@cache
def _names_by_key() -> dict[str, str]:
    """Return the name of each known time zone, keyed by that name in lower case."""
    return {name.casefold(): name for name in sorted(available_timezones() - {"localtime"})}


@lru_cache(maxsize=32)
def _clock_changes(zone: tzinfo, year: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Return the instants of a zone's clock changes around `year`, and its offsets from UTC.

    There is one more offset than there are changes: the first offset holds before the first change.
    """

    def offset(instant: int) -> int:
        local = clock_time(instant).replace(tzinfo=UTC).astimezone(zone)
        return clock_seconds(local) - instant

    def change(before: int, after: int) -> int:
        """Find by bisection the instant between two others at which the offset changes."""
        old = offset(before)
        return before + bisect.bisect(range(before, after), False, key=lambda t: offset(t) != old)

    # zoneinfo does not list a zone's changes, so each week is looked at.
    first = datetime(max(year - CLOCK_CHANGE_YEARS, 2), 1, 1)
    last = datetime(min(year + CLOCK_CHANGE_YEARS, 9999), 1, 1)
    weeks = range(clock_seconds(first), clock_seconds(last), 7 * DAY)
    changes = tuple(change(a, b) for a, b in itertools.pairwise(weeks) if offset(a) != offset(b))
    return changes, tuple(map(offset, (weeks[0], *changes)))
