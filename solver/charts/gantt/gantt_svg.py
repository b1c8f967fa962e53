"""Draws a Gantt layout as inline SVG, which needs no script and prints sharply."""

import textwrap
from html import escape

from solver.charts import style
from solver.charts.gantt import colours
from solver.charts.gantt.colours import Fill
from solver.charts.gantt.gantt_layout import Bar, GanttLayout, PlacedJob, due_symbol
from solver.charts.gantt.rule_marks import limit_marks, shades
from solver.charts.gantt.time_ticks import ticks
from solver.charts.gantt.timeline import Interval

WIDTH = 1030  # about a pixel for each unit, across a sheet of A4
_LETTER = 6.4  # a generous estimate of a letter's width
_TOP, _BOTTOM = 16, 36  # the margins
_PATTERNS = {"/": "hatched", ".": "dotted", "|": "striped"}
_PLAIN = (colours.BREAK, colours.DOWN, colours.WAITING)  # these fills have no outline
_SHAPES = {
    "diamond": "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z",
    "triangle-left": "m-4.5 0l8 -4.5v9z",
    "triangle-right": "m4.5 0l-8 -4.5v9z",
    "triangle-up": "m0 -5l5 9h-10z",
    "hourglass": "m-4.5 -5h9l-9 10h9z",
    "x": "m-4 -2l2 -2l2 2l2 -2l2 2l-2 2l2 2l-2 2l-2 -2l-2 2l-2 -2l2 -2z",
}


class GanttSvg:
    """An SVG drawing of all lanes of a layout, or of some over the time that their jobs take."""

    def __init__(self, gantt: GanttLayout, lanes: range | None = None) -> None:
        self._gantt = gantt
        self._by_job = gantt.by_job
        self._lanes = lanes or range(len(gantt.lanes))
        self._entries = [entry for entry in gantt.entries if entry.lane in self._lanes]
        self._bars = [bar for bar in gantt.bars if bar.entry.lane in self._lanes]
        self._begin, self._end = gantt.timeline.begin, gantt.timeline.end
        if len(self._lanes) < len(gantt.lanes):
            self._begin, self._end = self._bars[0].begin, self._entries[-1].finish
        self._names = [self._name_lines(gantt.lanes[lane]) for lane in self._lanes]
        self._setups = [
            entry.series.setup(entry.position) for entry in self._entries if self._by_job
        ]
        self._left = 14 + _widest_text([line for name in self._names for line in name])
        self._right = WIDTH - 14 - _widest_text(self._setups)
        self._lane_height = 19 if self._by_job else 170
        self._bottom = _TOP + self._lane_height * len(self._lanes)
        late_labels = [gantt.words(bar) for bar in self._bars if self._by_job]
        bars_width = self._right - self._left - _widest_text(late_labels) - 6
        self._scale = bars_width / (self._end - self._begin or 1)
        self._edge = self._begin + (self._right - self._left) / self._scale
        self._shades = {
            fill: visible
            for fill, shaded in shades(gantt).items()
            if (visible := [shade for shade in shaded if self._x(shade.begin) < self._x(shade.end)])
        }
        self._limits = [
            (sign, mark)
            for sign, marks in limit_marks(gantt).items()
            for mark in marks
            if mark.entry.lane in self._lanes and self._begin <= mark.span[1] <= self._edge
        ]

    def svg(self, title: str) -> str:
        """Return the `<svg>` element.

        `title` is for screen readers, and must already be escaped.
        """
        parts = [
            *self._background(),
            *(
                self._tardiness_line(entry)
                for entry in self._entries
                if entry.late and self._by_job
            ),
            *map(self._bar, self._bars),
            *map(self._marks, self._entries),
            *(
                self._mark_with_whisker(*mark, sign.symbol, sign.colour)
                for sign, mark in self._limits
            ),
            *self._labels(),
        ]
        box = f"0 0 {WIDTH} {self._bottom + _BOTTOM}"
        return f'<svg viewBox="{box}" role="img" aria-label="{title}">{"".join(parts)}</svg>'

    def legend(self) -> str:
        """Return an HTML legend of the fills and marks that appear in these lanes."""
        used = {bar.fill for bar in self._bars}
        shown = [fill for fill in self._gantt.bars_by_fill() if fill in used and fill.name]
        shown += self._shades
        keys = [(_box(0, 0, 12, 12, fill), style.short(fill.name)) for fill in shown]
        if any(entry.due is not None for entry in self._entries):
            keys.append((_mark("diamond", 6, 6, style.NEUTRAL), "Due"))
        for sign in dict.fromkeys(sign for sign, _ in self._limits):
            keys.append((_mark(sign.symbol, 6, 6, sign.colour), sign.name))
        if any(entry.late for entry in self._entries):
            line = _line(0, 6, 12, 6, style.LATE, 1.5)
            cross = _mark("x", 6, 6, style.LATE)
            keys.append((line, "Time late") if self._by_job else (cross, "Ends late"))
        items = (
            f'<span><svg width="12" height="12">{key}</svg>{escape(name)}</span>'
            for key, name in keys
        )
        return f'<div class="legend">{"".join(items)}</div>'

    def _name_lines(self, name: str) -> list[str]:
        return [style.short(name)] if self._by_job else textwrap.wrap(style.short(name, 80), 18)

    def _x(self, place: float) -> float:
        """Convert a place on the timeline to an x coordinate, clipped to the plot."""
        return self._left + (min(max(place, self._begin), self._edge) - self._begin) * self._scale

    def _y(self, lane: float) -> float:
        return _TOP + (lane - self._lanes.start + 0.5) * self._lane_height

    def _background(self) -> list[str]:
        """Draw the shaded breaks, the grid lines and the time axis."""
        timeline = self._gantt.timeline
        grid_colour = style.faded(style.NEUTRAL, 0.25)
        parts = []
        shaded = colours.BREAK in self._shades
        for fill, areas in self._shades.items():
            for begin, end, lanes in areas:
                top = max(self._y(lanes.start - 0.5), _TOP)
                height = min(self._y(lanes.stop - 0.5), self._bottom) - top
                parts.append(_box(self._x(begin), top, self._x(end) - self._x(begin), height, fill))
        for lane in self._lanes:
            y = self._y(lane + (0 if self._by_job else 0.5))
            parts.append(_line(self._left, y, self._right, y, grid_colour, 0.6))
        for place, label in ticks(timeline, self._begin, self._edge):
            x = self._x(place)
            parts.append(
                _line(x, self._bottom if shaded else _TOP, x, self._bottom, grid_colour, 0.6)
            )
            parts.append(_line(x, self._bottom, x, self._bottom + 4, style.NEUTRAL))
            # Centred on its midnight, a day's name would stand under the evening before.
            begin = x + 2 if timeline.origin else x - _widest_text([label]) / 2
            parts.append(_text(min(begin, WIDTH - _widest_text([label])), self._bottom + 12, label))
        middle = (self._left + self._right) / 2
        return [*parts, _text(middle, self._bottom + 28, timeline.title, "middle", "quiet")]

    def _tardiness_line(self, entry: PlacedJob) -> str:
        y = self._y(entry.lane)
        return _line(self._x(entry.due or 0), y, self._x(entry.finish), y, style.LATE, 1.5)

    def _bar(self, bar: Bar) -> str:
        """Draw a bar with its text: after it in a job's row, or else inside it if the text fits."""
        x, y = self._x(bar.begin), self._y(bar.entry.lane + bar.band.top)
        least = 0.4 if bar.entry.slot.duration else 2.5
        width, height = max(self._x(bar.end) - x, least), bar.band.height * self._lane_height
        drawn = _box(x, y, width, height, bar.fill)
        text = self._gantt.words(bar)
        across, down = x + width / 2, y + height / 2
        needed = _widest_text([text])
        if not text:
            return drawn
        if self._by_job:
            return drawn + _text(x + width + 4, down, text, kind="late")
        kind = "" if bar.fill.text_colour == style.INK else "pale"
        words = _text(across, down, text, "middle", kind)
        if needed + 4 < width:
            return drawn + words
        if needed < height and width > 11:
            return drawn + f'<g transform="rotate(-90 {across:.1f} {down:.1f})">{words}</g>'
        return drawn

    def _marks(self, entry: PlacedJob) -> str:
        """Draw a job's due mark, and a cross if it is late and shares its lane."""
        foot = entry.lane + sum(self._gantt.band)
        drawn = ""
        if entry.due is not None:
            shape = due_symbol(entry.due, self._begin, self._edge)
            span = self._gantt.due_span(entry) if shape == "diamond" else (entry.due, entry.due)
            drawn += self._mark_with_whisker(entry, span, shape, style.NEUTRAL)
        if entry.late and not self._by_job:
            drawn += _mark(
                "x", self._x(self._gantt.cross_place(entry)), self._y(foot + 0.02), style.LATE
            )
        return drawn

    def _mark_with_whisker(self, entry: PlacedJob, span: Interval, shape: str, colour: str) -> str:
        """Draw a mark in the middle of a span, with a whisker unless the span is a point."""
        y = self._y(entry.lane + (0 if self._by_job else sum(self._gantt.band) + 0.1))
        left, right = map(self._x, span)
        drawn = ""
        if left < right:
            ends = (_line(x, y - 3, x, y + 3, colour) for x in (left, right))
            drawn = _line(left, y, right, y, colour) + "".join(ends)
        return drawn + _mark(shape, (left + right) / 2, y, colour)

    def _labels(self) -> list[str]:
        """Draw the lanes' names, the column of setups, and the labels that point at setups."""
        band = self._gantt.band
        middles = [self._y(lane + band.top + band.height / 2) for lane in self._lanes]
        parts = [
            _text(self._left - 8, middle + 14 * (at - (len(name) - 1) / 2), line, "end")
            for middle, name in zip(middles, self._names, strict=True)
            for at, line in enumerate(name)
        ]
        if any(self._setups):
            parts.append(_text(self._right + 8, 7, "Setup", kind="quiet"))
            for entry, words in zip(self._entries, self._setups, strict=True):
                parts.append(_text(self._right + 8, self._y(entry.lane), words))
        for entry, words, tier, flipped in self._gantt.callouts():
            x, y = self._x(entry.setup_start), self._y(entry.lane + tier)
            parts.append(_line(x, y - 5, x, self._y(entry.lane + band.top), style.NEUTRAL, 0.7))
            parts.append(_text(x + (-3 if flipped else 3), y, words, "end" if flipped else "start"))
        return parts


def _widest_text(texts: list[str]) -> float:
    """Estimate the width of the widest of these texts, in SVG units."""
    return _LETTER * max((sum(map(_letter_width, text)) for text in texts), default=0)


def _letter_width(letter: str) -> float:
    """Estimate a letter's relative width: 2 if it is East Asian, and otherwise about 1."""
    return 2 if letter >= "\u2e80" else 1.15 if letter.isupper() or letter.isdigit() else 0.9


def _box(x: float, y: float, width: float, height: float, fill: Fill) -> str:
    """Draw a rectangle with a fill's colour, pattern and outline, or only its frame."""
    rect = f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.2f}" height="{height:.1f}"'
    if fill in colours.FRAMES:
        return f'{rect} fill="none" stroke="{fill.colour}" stroke-width="2.5"/>'
    has_outline = fill.outlined or (fill not in _PLAIN and width > 3)
    outline = (
        f' stroke="{style.INK}" stroke-opacity="0.5" stroke-width="0.5"' if has_outline else ""
    )
    drawn = f'{rect} fill="{fill.colour}" fill-opacity="{fill.opacity}"{outline}/>'
    return drawn + (f'{rect} fill="url(#{_PATTERNS[fill.pattern]})"/>' if fill.pattern else "")


def _line(x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1) -> str:
    path = f"M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}"
    return f'<path d="{path}" stroke="{colour}" stroke-width="{width}"/>'


def _mark(shape: str, x: float, y: float, colour: str) -> str:
    path = f"M{x:.1f} {y:.1f}{_SHAPES[shape]}"
    return f'<path d="{path}" fill="{colour}" stroke="white" stroke-width="0.5"/>'


def _text(x: float, y: float, text: str, anchor: str = "start", kind: str = "") -> str:
    look = f'text-anchor="{anchor}"' + (f' class="{kind}"' if kind else "")
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" {look}>{escape(text)}</text>'
