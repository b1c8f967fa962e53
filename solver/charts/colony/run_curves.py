"""Defines what the charts of a run share: its name and colour, the x axis and marks for changes."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solver.charts import style
from solver.charts.style import Spec
from solver.model.instance import Floats
from solver.model.snapshot import History

MOST_LEVEL_LABELS = 4
UPRIGHT_WIDTH = 0.04  # An upright label takes this share of the x axis.
LABEL_ROOM = 1.25  # a mark's label needs some of the axis after it
# The colours of earlier runs. They differ from the current run's, and suit both themes.
COLOURS = ("#d6336c", "#8f5fe8", "#a0703c", "#12a5b8", "#7f9c1c", "#e8590c")


class SettingsChange(NamedTuple):
    """A change of settings that was made at the end of `iteration`."""

    iteration: int
    text: str


class ChartedRun(NamedTuple):
    """A run's history, with what is needed to draw it."""

    history: History
    label: str = ""
    number: int = 0
    """The number of an earlier run, from 1, which fixes its colour. The current run has 0."""
    marks: Sequence[SettingsChange] = ()
    place: Callable[[Floats], Floats] = np.asarray
    """The function that converts iterations to x values, such as ants or seconds."""
    hidden: bool = False

    @property
    def line(self) -> Spec:
        """Return the run's line style. Earlier runs turn dashed when the colours repeat."""
        if not self.number:
            return {"color": style.BEST, "width": 2.5}
        lap, at = divmod(self.number - 1, len(COLOURS))
        return {"color": COLOURS[at], "width": 1.6, "dash": "dash" if lap % 2 else "solid"}

    def at(self, iteration: int) -> float:
        """Return the x value of one iteration."""
        return float(self.place(np.array([iteration]))[0])


class TimeAxis(NamedTuple):
    """The x axis of a run's charts, which shows iterations, ants or seconds."""

    title: str = "Iteration"
    end: float | None = None
    """The axis's last value. None means the end of the longest run."""
    whole: bool = True
    """True if the axis counts something, so that its ticks are whole numbers."""

    def spec(self, curves: Sequence[ChartedRun], **settings: object) -> Spec:
        """Return the Plotly axis for these runs, with room for the label of the latest change."""
        shown = (one for one in curves if len(one.history) and not one.hidden)
        end = self.end or max((one.at(one.history.iteration[-1]) for one in shown), default=10)
        for current in (one for one in curves if one.marks and not one.number):
            end = max(end, LABEL_ROOM * current.at(current.marks[-1].iteration))
        if self.whole:
            settings |= {"tickformat": ",d"}
            settings |= {"dtick": 1} if end <= 5 and self.end is None else {}
        return style.axis(self.title, range=[0, 1.02 * end], **settings)


def line(name: str, x: Floats, y: Floats, look: Spec, **settings: object) -> Spec:
    """Return a line trace with a hover label. A NaN in `y` leaves a gap."""
    values: list[float | None] = y.tolist()
    if np.isnan(y).any():
        values = np.where(np.isnan(y), None, y).tolist()  # type: ignore[call-overload]
    return {
        "type": "scatter",
        "name": name,
        "mode": "lines",
        "x": x.tolist(),
        "y": values,
        "line": look,
        "hovertemplate": f"{name}: %{{y:,.2~f}}<br>At %{{x:,.3~f}}<extra></extra>",
        **settings,
    }


def mark_lines(curve: ChartedRun, axis: str = "x") -> list[Spec]:
    """Return a dashed vertical line at each change of the run's settings."""
    look = {"color": style.NEUTRAL, "width": 1, "dash": "dash"}
    upright = {"type": "line", "xref": axis, "yref": "paper", "y0": 0, "y1": 1, "line": look}
    places = (curve.at(mark.iteration) for mark in curve.marks)
    return [upright | {"x0": x, "x1": x} for x in places]


def mark_labels(curve: ChartedRun, end: float) -> list[Spec]:
    """Return a label for each change of settings, on an axis that ends at `end`.

    A few labels are level, each in a row of its own to the right of its line. More stand upright,
    and move aside where they would cover each other, so they name their iteration too.
    """
    marks = curve.marks
    places = [curve.at(mark.iteration) for mark in marks]
    common = {"showarrow": False, "xanchor": "left", "yanchor": "top", "yref": "paper", "y": 1}
    if len(marks) <= MOST_LEVEL_LABELS:
        level = common | {"font": {"size": 11}, "align": "left"}
        return [
            level | {"text": style.plain(mark.text), "x": x, "yshift": -14 * row}
            for row, (mark, x) in enumerate(zip(marks, places, strict=True))
        ]
    width = end * min(UPRIGHT_WIDTH, 1 / len(marks))
    offsets = width * np.arange(len(marks))
    shifted = np.minimum(np.maximum.accumulate(places - offsets), end - width * len(marks))
    upright = common | {"font": {"size": 10}, "textangle": -90, "borderpad": 0}
    return [
        upright | {"text": f"{style.plain(mark.text)} at {mark.iteration:,}", "x": x}
        for mark, x in zip(marks, (shifted + offsets).tolist(), strict=True)
    ]
