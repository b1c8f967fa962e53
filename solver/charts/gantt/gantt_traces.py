"""Turns a Gantt layout's bars and marks into Plotly traces."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.charts import style
from solver.charts.gantt import colours
from solver.charts.gantt.colours import Fill
from solver.charts.gantt.gantt_axes import x_values
from solver.charts.gantt.gantt_layout import Bar, GanttLayout, PlacedJob, due_symbol
from solver.charts.gantt.rule_marks import Limit, Shade, Sign, limit_marks, shades
from solver.charts.gantt.timeline import Interval
from solver.charts.style import Spec

_DUE = {"diamond": "Due", "triangle-left": "Due earlier", "triangle-right": "Due later"}


class Look(NamedTuple):
    """The sizes in pixels and the opacities of a chart. The defaults suit a few dozen jobs."""

    words: bool = True  # whether the bars have text on or beside them
    type_size: int = 11  # the font size of the text on a bar
    due_size: int = 9  # 0 for no due marks
    cross_size: int = 0  # 0 for no crosses on late jobs
    mark_outline: float = 0.6
    outline: float = 0.8
    parting_opacity: float = 0.6  # of the line between one job and the next in a lane
    setup_outline: float = 0.8
    setup_opacity: float = colours.SETUP.opacity
    tardiness_width: float = 2
    tardiness_opacity: float = 1


class Traces:
    """A builder of the Plotly traces of one Gantt layout.

    `labels` name the lanes. Each job's index is in `customdata`.
    """

    def __init__(self, gantt: GanttLayout, look: Look, labels: Sequence[str]) -> None:
        self._gantt = gantt
        self._look = look
        self._labels = labels
        self._hover = {id(entry): entry.series.hover(entry.position) for entry in gantt.entries}

    def all(self) -> list[Spec]:
        """Return all the traces, even empty ones, so that each keeps its index in a live chart."""
        bars = [self._bars(fill, bars) for fill, bars in self._gantt.bars_by_fill().items()]
        shaded = [self._shades(fill, areas) for fill, areas in shades(self._gantt).items()]
        marks = [*self._zero_duration_marks(), *self._due(), *self._limits(), self._crosses()]
        return [*shaded, *bars, self._tardiness(), *marks]

    def _y(self, entries: list[PlacedJob], offset: float = 0) -> list[str] | list[float]:
        """Return the jobs' y values: their rows' labels, or else their lanes plus `offset`."""
        if self._gantt.by_job:
            return [self._labels[entry.lane] for entry in entries]
        return [round(entry.lane + offset, 3) for entry in entries]

    def _intervals(self, intervals: list[Interval]) -> Spec:
        """Return a trace of horizontal bars over these intervals, without y values or colours."""
        scale = 1000 if self._gantt.timeline.origin else 1  # Plotly counts milliseconds
        if (cuts := self._gantt.cuts).intervals:
            intervals = [(cuts.visible(begin), cuts.visible(end)) for begin, end in intervals]
        return {
            "type": "bar",
            "orientation": "h",
            "base": x_values(self._gantt, [begin for begin, _ in intervals]),
            "x": [scale * (end - begin) for begin, end in intervals],
        }

    def _job_data(self, entries: list[PlacedJob], offset: float = 0) -> Spec:
        """Return the parts of a trace that identify its jobs: y values, indices and hover texts."""
        return {
            "y": self._y(entries, offset),
            "customdata": [entry.job for entry in entries],
            "hovertext": [self._hover[id(entry)] for entry in entries],
            "hovertemplate": style.HOVER,
        }

    def _shades(self, fill: Fill, shaded: list[Shade]) -> Spec:
        """Return the trace that shades breaks or downtime behind the bars."""
        tops = [shade.lanes.start for shade in shaded]
        return self._intervals([(shade.begin, shade.end) for shade in shaded]) | {
            "name": fill.name,
            "y": [self._labels[top] for top in tops] if self._gantt.by_job else tops,
            "offset": -0.5,
            "width": len(shaded[0].lanes),
            "marker": {"color": style.faded(fill.colour, fill.opacity), "line": {"width": 0}},
            "hoverinfo": "skip",
            "legendrank": 2000,
        }

    def _bars(self, fill: Fill, bars: list[Bar]) -> Spec:
        """Return the trace of all the bars that have one fill, with their text."""
        band = bars[0].band if bars else self._gantt.band
        trace = self._intervals([(bar.begin, bar.end) for bar in bars]) | {
            "name": style.label(fill.name),
            "showlegend": bool(fill.name),
            "offset": band.top,
            "width": band.height,
            "marker": self._marker(fill),
            **self._job_data([bar.entry for bar in bars]),
        }
        if self._look.words and any(words := list(map(self._gantt.words, bars))):
            outside = self._gantt.by_job
            trace |= {
                "text": [style.plain(text).replace("\n", "<br>") for text in words],
                "textposition": "outside" if outside else "inside",
                "insidetextanchor": "middle",
                "constraintext": "none" if outside else "both",
                "outsidetextfont": {"color": style.LATE, "weight": 600},
                "insidetextfont": {"size": self._look.type_size, "color": fill.text_colour},
            }
        return trace

    def _marker(self, fill: Fill) -> Spec:
        """Return Plotly's marker for a fill: its colour, outline and pattern."""
        look = self._look
        is_setup = fill is colours.SETUP
        # In a lane, an outline parts a job from the next. In a row, it keeps a short one visible.
        parted = not self._gantt.by_job and fill.opacity == 1
        outline = style.faded(style.INK, look.parting_opacity) if parted else fill.colour
        marker: Spec = {
            "color": style.faded(fill.colour, look.setup_opacity if is_setup else fill.opacity),
            "line": {
                "color": style.NEUTRAL if fill.outlined else outline,
                "width": look.setup_outline if is_setup else look.outline,
            },
        }
        if fill in colours.FRAMES:
            marker["line"]["width"] = 4 if fill is colours.MOVED else 2.5
        if fill.pattern:
            marker["pattern"] = {
                "shape": fill.pattern,
                "fillmode": "overlay",
                "fgcolor": style.NEUTRAL if is_setup else style.INK,
                "fgopacity": 1 if is_setup else 0.7,
                "size": 5,
                "solidity": 0.3,
            }
        return marker

    def _tardiness(self) -> Spec:
        """Return a line from due date to finish in each late job's row, as one trace for speed."""
        gantt = self._gantt
        look = self._look
        x: list[float | str | None] = []
        y: list[str | None] = []
        for entry in (entry for entry in gantt.marked if entry.late and gantt.by_job):
            reached = gantt.due_place(entry)
            row = self._labels[entry.lane]
            for begin, end in entry.pieces:  # Plotly draws lines over bars, so go around them
                if reached < begin:
                    x += *x_values(gantt, [reached, begin]), None
                    y += row, row, None
                reached = max(reached, end)
        colour = style.faded(style.LATE, look.tardiness_opacity)
        return {
            "type": "scatter",
            "mode": "lines",
            "name": "Tardiness",
            "x": x,
            "y": y,
            "line": {"color": colour, "width": look.tardiness_width},
            "hoverinfo": "skip",
        }

    def _due(self) -> list[Spec]:
        """Return the traces of the due marks, with arrows for due dates that are off the chart."""
        gantt = self._gantt
        size = self._look.due_size
        begin, end = gantt.timeline.begin, gantt.timeline.end
        by_symbol: dict[str, list[PlacedJob]] = {symbol: [] for symbol in _DUE}
        for entry in gantt.marked if size else ():
            if entry.due is not None:
                by_symbol[due_symbol(entry.due, begin, end)].append(entry)
        return [
            trace
            for symbol, entries in by_symbol.items()
            for trace in self._signs(
                Sign(_DUE[symbol], symbol, style.NEUTRAL),
                [Limit(entry, gantt.due_span(entry)) for entry in entries],
                size,
            )
        ]

    def _limits(self) -> list[Spec]:
        """Return the traces that mark releases and hard deadlines."""
        size = self._look.due_size + 1
        by_sign = limit_marks(self._gantt)
        return [
            trace for sign, marks in by_sign.items() for trace in self._signs(sign, marks, size)
        ]

    def _signs(self, sign: Sign, marks: list[Limit], size: int) -> list[Spec]:
        """Return a trace with a symbol in the middle of each span, and whiskers for whole days.

        The whiskers are a trace of lines, because Plotly has no error bars on dates.
        """
        entries = [mark.entry for mark in marks]
        middles = [sum(mark.span) / 2 for mark in marks]
        signs = self._marks(sign.name, entries, middles, below=0.11)
        signs |= self._symbol(sign.symbol, size, sign.colour)
        x: list[float | str | None] = []
        y: list[float | str | None] = []
        for (begin, end), row in dict.fromkeys(
            zip((m.span for m in marks), signs["y"], strict=True)
        ):
            if begin < end:
                x += *x_values(self._gantt, [begin, end]), None
                y += row, row, None
        line = {"color": sign.colour, "width": 1}
        whiskers = {
            "type": "scatter",
            "mode": "lines+markers",
            "name": f"{sign.name}, the day",
            "x": x,
            "y": y,
            "line": line,
            "marker": {"symbol": "line-ns", "size": 0.6 * size, "line": line},
            "showlegend": False,
            "hoverinfo": "skip",
        }
        return [whiskers, signs] if x else [signs]

    def _zero_duration_marks(self) -> list[Spec]:
        """Return a mark for each job that takes no time, as it has no bar to see or to click."""
        gantt = self._gantt
        if not (entries := [entry for entry in gantt.marked if not entry.slot.duration]):
            return []
        places = [entry.finish for entry in entries]
        middle = -gantt.band.height / 2
        tints = [
            colours.BROKEN.colour if entry.slot.name in entry.series.broken else style.BEST
            for entry in entries
        ]
        marker = {"symbol": "line-ns", "size": 14, "line": {"color": tints, "width": 3}}
        return [self._marks("Takes no time", entries, places, middle) | {"marker": marker}]

    def _crosses(self) -> Spec:
        """Return the trace of crosses on late jobs, which is empty if the look has none."""
        size = self._look.cross_size
        late = [entry for entry in self._gantt.marked if entry.late] if size else []
        places = list(map(self._gantt.cross_place, late))
        return self._marks("Ends late", late, places, below=0) | self._symbol("x", size, style.LATE)

    def _marks(
        self, name: str, entries: list[PlacedJob], places: list[float], below: float
    ) -> Spec:
        """Return a trace with a marker for each job. In a lane, it lies `below` under the bars."""
        trace = {"type": "scatter", "mode": "markers", "name": name}
        about = self._job_data(entries, sum(self._gantt.band) + below)
        return trace | about | {"x": x_values(self._gantt, places)}

    def _symbol(self, symbol: str, size: int, colour: str) -> Spec:
        line = {"color": "white", "width": self._look.mark_outline}
        return {"marker": {"symbol": symbol, "size": size, "color": colour, "line": line}}
