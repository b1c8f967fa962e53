"""Chooses the ticks and their labels for the time axis of a printed Gantt chart."""

import itertools
import math
from datetime import date, datetime

from solver.charts.gantt.timeline import Timeline
from solver.model.display import wording
from solver.model.display.number_text import format_number
from solver.model.shifts import DAY

MOST_TICKS = 11
_STEPS = (  # seconds
    *(unit * step for unit in (1, 60) for step in (1, 2, 5, 15, 30)),
    *(3600 * hours for hours in (1, 2, 3, 6, 12)),
    *(DAY * days for days in (1, 2, 7, 14)),
)


def ticks(timeline: Timeline, begin: float, end: float) -> list[tuple[float, str]]:
    """Return up to about `MOST_TICKS` round places from `begin` to `end`, with their labels."""
    least = (end - begin) / MOST_TICKS
    if timeline.origin is None:
        step = _round_step(least)
        return [(place, format_number(place)) for place in _multiples(step, begin, end)]
    if least > _STEPS[-1]:
        return _month_ticks(timeline, begin, end)
    step = next(step for step in _STEPS if step >= least)
    zero = timeline.place(datetime.min)  # a Monday's midnight
    places = [zero + place for place in _multiples(step, begin - zero, end - zero)]
    return [(place, _label(timeline.moment(place), step)) for place in places]


def _label(moment: datetime, step: float) -> str:
    """Label a tick with its date if it starts a day, or else with its weekday and time."""
    if step >= DAY or moment.hour == moment.minute == moment.second == 0:
        return wording.day(moment, year=False)
    clock = moment.time().isoformat("seconds" if step < 60 else "minutes")
    return f"{wording.WEEKDAYS[moment.weekday()]} {clock}"


def _month_ticks(timeline: Timeline, begin: float, end: float) -> list[tuple[float, str]]:
    """Return ticks on the first of a month, every 1, 2, 3 or 6 months or every few years."""
    first, last = (12 * day.year + day.month - 1 for day in map(timeline.moment, (begin, end)))
    least = (last - first) / MOST_TICKS
    step = next(
        (step for step in (1, 2, 3, 6) if step >= least), 12 * _round_step(max(least / 12, 1))
    )
    months = (divmod(int(month), 12) for month in _multiples(step, first + 1, last))
    return [
        (timeline.place(date(year, month + 1, 1)) - DAY, f"{wording.MONTHS[month]} {year}")
        for year, month in months
    ]


def _round_step(least: float) -> float:
    """Return the smallest 1, 2 or 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


def _multiples(step: float, begin: float, end: float) -> list[float]:
    places = (step * count for count in itertools.count(math.ceil(begin / step)))
    return list(itertools.takewhile(lambda place: place <= end, places))
