"""Computes where everything in a Gantt chart goes, for both Plotly and SVG to draw.

Horizontal positions are places on the `Timeline`. Vertically, lane k reaches from k - 0.5 to k +
0.5.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Literal, NamedTuple, TypeAlias, get_args

from solver.charts import style
from solver.charts.gantt import colours
from solver.charts.gantt.colours import Fill, family_fills
from solver.charts.gantt.days_off import Cuts
from solver.charts.gantt.series import Series
from solver.charts.gantt.timeline import OVERHANG, Interval, Timeline
from solver.model.changeovers import label_key
from solver.model.errors import InputError, listing, quote
from solver.model.schedule import Slot
from solver.model.shifts import DAY

Rows: TypeAlias = Literal["job", "family", "machine"]
Colour: TypeAlias = Literal["family", "lateness"]

MOST_CALLOUTS = 60  # jobs; beyond this a setup is too thin to point at
MOST_CALLOUT_LANES = 16
_LETTERS = 140  # the number of letters that fit across a chart
# The heights at which a setup's label can stand, measured from the middle of its lane.
_TIERS = {"family": (-0.37,), "machine": (-0.42, -0.32, -0.22)}


class Band(NamedTuple):
    """A horizontal strip of a lane. Its `top` is measured from the lane's middle, in lanes."""

    top: float
    height: float


_BANDS = {"job": Band(-0.34, 0.68), "family": Band(-0.25, 0.56), "machine": Band(-0.13, 0.44)}
_ABOVE_BASELINE = Band(-0.44, 0.54)
_BASELINE = Band(0.16, 0.28)


class PlacedJob(NamedTuple):
    """One job of one series, with its lane and its places on the timeline."""

    series: Series
    position: int
    slot: Slot
    job: int | None  # a baseline's job has its index in the proposed schedule, if it is there
    lane: int
    setup_start: float
    start: float
    finish: float
    pieces: list[Interval]  # from its start to its finish, less the breaks
    due: float | None
    late: bool


class Bar(NamedTuple):
    """One rectangle of a job: a piece of its work, its setup or its wait, or a frame around it."""

    entry: PlacedJob
    begin: float
    end: float
    band: Band
    fill: Fill


class Callout(NamedTuple):
    """A label that points at a setup from above."""

    entry: PlacedJob
    words: str
    tier: float  # the label's height, measured from the lane's middle
    flipped: bool  # the label extends to the left, because the right has no room


class GanttLayout:
    """The lanes, bars and marks of some schedules.

    Args:
        series: The schedules to draw, from top to bottom.
        rows: What has a lane of its own. With "machine", each series has one lane.
        colour: What a bar's colour shows.
        thickness: The bars' height as a share of the lane. The default leaves room for labels.
        skip_days_off: Whether to cut whole days without work out of the time axis.
        overhang: How far the axis may run past the last finish to show a due date. See `Timeline`.
    """

    def __init__(
        self,
        series: Sequence[Series],
        rows: Rows = "job",
        colour: Colour = "family",
        *,
        thickness: float | None = None,
        skip_days_off: bool = False,
        overhang: float = OVERHANG,
    ) -> None:
        for what, value, kind in (("rows", rows, Rows), ("colour", colour, Colour)):
            if value not in (choices := get_args(kind)):
                raise InputError(f"{what} must be one of {listing(choices)}, not {quote(value)}.")
        self.series = sorted(series, key=lambda one: one.is_baseline)  # a baseline goes last
        self.has_baseline = self.series[-1].is_baseline
        has_families = all(one.families for one in series)
        self.rows: Rows = "machine" if rows == "family" and not has_families else rows
        self.by_job = rows == "job"
        self.timeline = Timeline(*self.series, overhang=overhang)
        self.cuts = Cuts(self.timeline, skip_days_off)
        self.band = _ABOVE_BASELINE if self.has_baseline and self.by_job else _BANDS[self.rows]
        if thickness:
            self.band = Band(-thickness / 2, thickness)
        self._by_family = colour == "family" and has_families
        self._families: dict[str, Fill] = {}
        if self._by_family or self.rows == "family":
            self._families = family_fills(*(one.instance for one in self.series if one.instance))
        proposed = [slot for one in series if not one.is_baseline for slot in one.slots]
        self._jobs = {slot.name: slot.job for slot in proposed}
        self.lanes = [slot.name for slot in proposed] if self.by_job else []
        self.entries: list[PlacedJob] = []
        self.bars: list[Bar] = []
        for one in series:
            self._add_series(one)
        self.proposed = [entry for entry in self.entries if not entry.series.is_baseline]
        # These jobs get marks for due date and lateness. In a job's row, the baseline gets none.
        self.marked = self.proposed if self.by_job else self.entries

    def bars_by_fill(self) -> dict[Fill, list[Bar]]:
        """Group the bars by fill, in the legend's order.

        The usual fills are included even if no bar has them.
        """
        usual = (*self._families.values(), colours.ON_TIME, self.series[0].late_fill, colours.SETUP)
        groups = defaultdict[Fill, list[Bar]](list, {fill: [] for fill in usual})
        if any(one.instance and one.instance.release is not None for one in self.series):
            groups[colours.WAITING] = []
        for bar in sorted(self.bars, key=lambda bar: bar.fill in colours.FRAMES):
            groups[bar.fill].append(bar)
        return groups

    def words(self, bar: Bar) -> str:
        """Return a bar's text, or "" if it has none.

        In a lane of several jobs, that is the job's name. In a job's own row, it is the tardiness,
        which follows the last piece.
        """
        entry = bar.entry
        if bar.fill in (colours.SETUP, colours.WAITING, *colours.FRAMES) or bar.band is _BASELINE:
            return ""
        if not self.by_job:
            return entry.series.label(entry.slot)
        is_last = bar.end == entry.pieces[-1][1]
        return entry.series.tardiness(entry.slot) if entry.late and is_last else ""

    def cross_place(self, entry: PlacedJob) -> float:
        """Return the place of a late job's cross.

        That is its finish if it has its own row, and otherwise the middle of its last piece.
        """
        return entry.finish if self.by_job else sum(entry.pieces[-1]) / 2

    def due_place(self, entry: PlacedJob) -> float:
        """Return the place of a job's due date, or the nearest edge if that is off the chart."""
        due = entry.due or 0
        begin, end = self.timeline.begin, self.timeline.end
        return begin if due < begin else end if due > end else due

    def due_span(self, entry: PlacedJob) -> Interval:
        """Return the interval of a job's due mark: the whole day for a date with no time.

        Any other due date is a point. The mark is drawn in the middle, clear of the next day.
        """
        end = self.due_place(entry)
        dates = entry.series.dates
        if not dates or end != entry.due or isinstance(dates[entry.position].due, datetime):
            return end, end
        return max(end - DAY, self.timeline.begin), end

    def callouts(self, window: Interval | None = None) -> list[Callout]:
        """Return labels for as many setups as have room, in `window` or on the whole timeline."""
        has_room = self.band == _BANDS[self.rows] and len(self.lanes) <= MOST_CALLOUT_LANES
        if self.by_job or not has_room:
            return []
        begin, end = window or (self.timeline.begin, self.timeline.end)
        entries = [entry for entry in self.entries if begin <= entry.setup_start < end]
        if sum(not entry.series.is_baseline for entry in entries) > MOST_CALLOUTS:
            return []
        occupied_until: dict[tuple[int, float], float] = {}
        callouts = []
        room = self.cuts.length(begin, end)
        for entry in (entry for entry in entries if entry.slot.setup):
            words = entry.series.change(entry.position)
            width = (len(words) + 1) * room / _LETTERS
            place = self.cuts.length(begin, entry.setup_start)
            flipped = place + width > room
            left = place - width if flipped else place
            for tier in _TIERS[self.rows]:
                if occupied_until.get((entry.lane, tier), 0) <= left:
                    occupied_until[entry.lane, tier] = left + width
                    callouts.append(Callout(entry, words, tier, flipped))
                    break
        return callouts

    def _add_series(self, series: Series) -> None:
        """Add an entry and its bars for each job of the series that has a lane."""
        timeline = self.timeline
        for at, (slot, lane) in enumerate(
            zip(series.slots, self._assign_lanes(series), strict=True)
        ):
            if lane is not None:
                job = self._jobs.get(slot.name)
                due = timeline.due(series, at)
                begin, start, finish = timeline.times(series, at)
                pieces = timeline.pieces(series, start, finish)
                late = slot.tardiness > 0
                entry = PlacedJob(
                    series, at, slot, job, lane, begin, start, finish, pieces, due, late
                )
                self.entries.append(entry)
                self._add_bars(entry)

    def _assign_lanes(self, series: Series) -> list[int | None]:
        """Add the lanes that a series needs, and return the lane of each of its slots.

        With a row for each job, a baseline's job that the proposed schedule lacks gets None.
        """
        first = len(self.lanes)
        heading = series.name
        if self.by_job:
            row = {name: at for at, name in enumerate(self.lanes)}
            return [row.get(slot.name) for slot in series.slots]
        if self.rows == "machine":
            self.lanes.append(heading or "Machine")
            return [first] * len(series.slots)
        names = {label_key(family): family for family in reversed(series.families)}
        row = {key: at for at, key in enumerate((k for k in self._families if k in names), first)}
        self.lanes += [f"{heading}: {names[key]}" if heading else names[key] for key in row]
        return [row[label_key(series.families[slot.job])] for slot in series.slots]

    def _add_bars(self, entry: PlacedJob) -> None:
        """Add a job's bars for waiting, setup and work, and any frame around them."""
        series, slot = entry.series, entry.slot
        band = self.band
        add = self.bars.append
        if series.is_baseline and self.by_job:
            fill = Fill(series.name, style.NEUTRAL, 0.85)
            if entry.late:
                fill = Fill(f"{series.name}, late", style.LATE, 0.8)
            self.bars += [Bar(entry, *piece, _BASELINE, fill) for piece in entry.pieces]
            return
        if slot.idle:
            height = band.height * (0.25 if self.by_job else 0.08)
            thin = Band(band.top + (band.height - height) / 2, height)
            free = self.timeline.free(series, entry.position)
            for begin, end in self.timeline.pieces(series, free, entry.setup_start):
                add(Bar(entry, begin, end, thin, colours.WAITING))
        if slot.setup:
            for begin, end in self.timeline.pieces(series, entry.setup_start, entry.start):
                add(Bar(entry, begin, end, band, colours.SETUP))
        fill = series.late_fill if entry.late else colours.ON_TIME
        if self._by_family:
            fill = self._families[label_key(series.families[slot.job])]
        for begin, end in entry.pieces:
            add(Bar(entry, begin, end, band, fill))
        if slot.job in series.moved:
            add(Bar(entry, entry.start, entry.finish, band, colours.MOVED))
        if slot.name in series.broken:
            add(Bar(entry, entry.start, entry.finish, band, colours.BROKEN))


def due_symbol(due: float, begin: float, end: float) -> str:
    """Return Plotly's symbol for a due mark: a diamond, or an arrow if it is outside the range."""
    return "triangle-left" if due < begin else "triangle-right" if due > end else "diamond"
