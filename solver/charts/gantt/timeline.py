"""Maps a schedule's times to places on a Gantt chart's time axis.

A place is the seconds by the clock since the plan's start, or working time if the plan has no
dates.
"""

import bisect
import math
from datetime import date, datetime, timedelta
from typing import TypeAlias

from solver.charts.gantt.series import Series
from solver.model import units
from solver.model.calendar import Calendar, break_periods, has_breaks
from solver.model.display import wording
from solver.model.display.run_list import time_limits
from solver.model.job_fields import BY_COLUMN
from solver.model.schedule import Schedule
from solver.model.shifts import DAY

Interval: TypeAlias = tuple[float, float]

OVERHANG = 0.15
MOST_BREAKS = 2000
MOST_DAYS = 7500  # finding the breaks takes a step for each day


class Timeline:
    """The time axis that spans a schedule and any others that are drawn beside it.

    All its times come from the evaluator. It runs past the last finish to show due dates, but by no
    more than the share `overhang` of its length.
    """

    def __init__(self, *plans: Schedule | Series, overhang: float = OVERHANG) -> None:
        main = plans[0]
        self._unit = main.instance.unit if main.instance else None
        self.origin = calendar.start if (calendar := self._calendar(main)) else None
        self.begin = min((self.free(plan, 0) for plan in plans if plan.slots), default=0)
        finish = max((self.times(plan, -1)[2] for plan in plans if plan.slots), default=0)
        finish = finish if finish > self.begin else self.begin + (3600 if self.origin else 1)
        reach = finish + overhang * (finish - self.begin)
        proposed = [plan for plan in plans if not getattr(plan, "is_baseline", False)]
        dues = [self.due(plan, at) for plan in proposed for at in range(len(plan.slots))]
        dues += [place for plan in proposed for place in self._deadlines(plan)]
        self.end = max([finish, *(due for due in dues if due is not None and due <= reach)])
        calendars = set(map(self._calendar, plans))
        self._breaks = {calendar: self._find_breaks(calendar) for calendar in calendars}
        self.breaks, self._left_out = self._breaks[self._calendar(main)]

    def free(self, plan: Schedule | Series, position: int) -> float:
        """Return the place at which the machine becomes free for a job, before any waiting."""
        if not plan.slots[position].idle:
            return self.times(plan, position)[0]
        if position:
            return self.times(plan, position - 1)[2]
        calendar = self._calendar(plan)
        return self.place(calendar.start) if calendar else 0

    def times(self, plan: Schedule | Series, position: int) -> tuple[float, float, float]:
        """Return the places of a job's setup start, start and finish."""
        if self.origin is None or plan.dates is None:
            slot = plan.slots[position]
            return slot.setup_start, slot.start, slot.finish
        dates = plan.dates[position]
        return self.place(dates.setup_start), self.place(dates.start), self.place(dates.finish)

    def due(self, plan: Schedule | Series, position: int) -> float | None:
        """Return the place of a job's due date, or None if it has none."""
        if self.origin is None or plan.dates is None:
            return None if (due := plan.slots[position].due) == math.inf else due
        return None if (day := plan.dates[position].due) is None else self.place(day)

    def place(self, moment: datetime | date) -> float:
        """Convert a moment to a place on the axis.

        A date with no time means the end of that day.
        """
        assert self.origin
        if isinstance(moment, datetime):
            return (moment.replace(tzinfo=None) - self.origin).total_seconds()
        return self.place(datetime.fromordinal(moment.toordinal())) + DAY

    def moment(self, place: float) -> datetime:
        """Convert a place on the axis to a moment, within the range that `datetime` can hold."""
        assert self.origin
        least, most = self.place(datetime.min), self.place(datetime.max) - 1
        return self.origin + timedelta(seconds=round(min(max(place, least), most)))

    def breaks_of(self, plan: Series) -> list[Interval]:
        """Return the intervals in which this plan's machine does not work, including downtime."""
        return self._breaks[self._calendar(plan)][0]

    def downtime_of(self, plan: Series) -> list[Interval]:
        """Return this plan's downtime, clipped to the chart."""
        calendar = self._calendar(plan)
        stops = [(self.place(a), self.place(b)) for a, b in calendar.downtime] if calendar else []
        last = self.end + self._margin
        visible = [
            (max(a, self.begin), min(b, last)) for a, b in stops if self.begin < b and a < last
        ]
        return visible[:MOST_BREAKS]

    def pieces(self, plan: Series, begin: float, end: float) -> list[Interval]:
        """Split an interval of work at each break. There is always at least one piece."""
        if not (rests := self.breaks_of(plan)):
            return [(begin, end)]
        pieces = []
        at = bisect.bisect_right(rests, begin, key=lambda rest: rest[1])
        while at < len(rests) and rests[at][0] < end:
            if begin < rests[at][0]:
                pieces.append((begin, rests[at][0]))
            begin = rests[at][1]
            at += 1
        return pieces if pieces and begin >= end else [*pieces, (min(begin, end), end)]

    @property
    def title(self) -> str:
        if self.origin is None:
            return "Time from the start" + (f" ({units.NAMES[self._unit]})" if self._unit else "")
        note = f" ({self._left_out})" if self._left_out else ""
        return f"Date, from {wording.day(self.moment(self.begin))}{note}"

    @property
    def _margin(self) -> float:
        """Return how far past `end` a chart may reach to make room for labels."""
        return 0.7 * (self.end - self.begin)

    @staticmethod
    def _calendar(plan: Schedule | Series) -> Calendar | None:
        return plan.instance.calendar if plan.instance and plan.dates else None

    def _deadlines(self, plan: Schedule | Series) -> list[float]:
        """Return the places of the plan's hard deadlines."""
        if plan.instance is None or plan.instance.deadlines is None:
            return []
        if self.origin is None:
            return list(plan.instance.deadlines.tolist())
        days = time_limits(plan.instance, BY_COLUMN["hard_deadline"])
        return [self.place(day) for day in days if isinstance(day, date)]

    def _find_breaks(self, calendar: Calendar | None) -> tuple[list[Interval], str]:
        """Return the breaks to draw, and a note for the axis title if some had to be left out."""
        if calendar is None or not has_breaks(calendar):
            return [], ""
        if self.end - self.begin < MOST_DAYS * DAY:
            first, last = self.moment(self.begin), self.moment(self.end + self._margin)
            last = min(last, datetime(9999, 12, 30))  # a shift must end within the calendar
            intervals = [
                (self.place(a), self.place(b)) for a, b in break_periods(calendar, first, last)
            ]
            if len(intervals) <= MOST_BREAKS:
                return intervals, ""
            if len(intervals := [(a, b) for a, b in intervals if b - a >= DAY]) <= MOST_BREAKS:
                return intervals, "breaks of less than a day are not drawn"
        return [], "too long to draw the breaks"
