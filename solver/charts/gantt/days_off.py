"""Cuts whole days without work out of a chart's time axis."""

import math

from solver.charts.gantt.timeline import Interval, Timeline
from solver.model.shifts import DAY

MOST_CUTS = 120  # Plotly checks every cut for every point, so more would be slow


class Cuts:
    """The intervals that a time axis skips.

    Each runs from midnight to midnight, so that the ticks stay on the days.
    """

    def __init__(self, timeline: Timeline, wanted: bool = True) -> None:
        self.intervals: list[Interval] = []
        if wanted and timeline.origin:
            midnight = timeline.place(timeline.origin.date())
            for begin, end in timeline.breaks:
                first = begin + (midnight - begin) % DAY
                last = end - (end - midnight) % DAY
                if timeline.begin < first < last:
                    self.intervals.append((first, last))
        if len(self.intervals) > MOST_CUTS:
            self.intervals = []

    def visible(self, place: float) -> float:
        """Move a place inside a cut to the cut's end, because Plotly would not draw it."""
        return next((end for begin, end in self.intervals if begin <= place < end), place)

    def length(self, begin: float, end: float) -> float:
        """Return the length from `begin` to `end` without the cuts between them."""
        cut = (max(min(end, last) - max(begin, first), 0) for first, last in self.intervals)
        return end - begin - math.fsum(cut)

    def after(self, place: float, length: float) -> float:
        """Return the place that is drawn `length` to the right of `place`, skipping the cuts."""
        reached = place + length
        for first, last in self.intervals:
            if place < last and first <= reached:
                reached += last - max(first, place)
        return reached
