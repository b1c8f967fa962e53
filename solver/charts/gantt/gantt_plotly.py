"""Turns a Gantt layout into a Plotly spec, with the lines and tints around its traces."""

from collections.abc import Sequence
from typing import Any

from solver.charts import style
from solver.charts.gantt.gantt_axes import ALL_AT_ONCE, x_value
from solver.charts.gantt.gantt_layout import GanttLayout, PlacedJob
from solver.charts.gantt.gantt_traces import Look, Traces
from solver.charts.style import Spec

_FULL_WIDTH = {"xref": "paper", "x0": 0, "x1": 1}


def gantt_figure(
    gantt: GanttLayout,
    look: Look,
    labels: Sequence[str],
    xaxis: Spec,
    yaxis: Spec,
    selected: Sequence[PlacedJob] = (),
    **settings: Any,
) -> Spec:
    """Return the Plotly spec of a Gantt layout on these axes, with the `selected` jobs highlighted.

    `labels` are the lanes' names on `yaxis`. The `settings` go into Plotly's layout.
    """
    shapes = _shapes(gantt, selected)
    layout = style.layout(xaxis, yaxis, barmode="overlay", shapes=shapes, **settings)
    return {"data": Traces(gantt, look, labels).all(), "layout": layout}


def trace_named(spec: Spec, name: str) -> Spec:
    """Return the last trace with this name.

    A family may have the same name, but its bars come earlier.
    """
    traces: list[Spec] = spec["data"]
    return next(trace for trace in reversed(traces) if trace["name"] == name)


def _shapes(gantt: GanttLayout, selected: Sequence[PlacedJob]) -> list[Spec]:
    """Return the lines between lanes and at skipped days, and mark frozen and selected jobs."""
    dotted = {"color": style.NEUTRAL, "width": 1.5, "dash": "dot"}
    cuts = (
        _vertical_line(gantt, end, dotted) | {"layer": "below"} for _, end in gantt.cuts.intervals
    )
    marks = (shape for entry in selected for shape in _selection(gantt, entry))
    return [*_lane_dividers(gantt), *cuts, *_frozen_tints(gantt), *marks]


def _lane_dividers(gantt: GanttLayout) -> list[Spec]:
    """Return lines between the lanes, with a darker one between the baseline and the proposal."""
    if gantt.by_job or len(gantt.lanes) > ALL_AT_ONCE:
        return []
    proposed = _first_proposed_lane(gantt)
    dividers = []
    for lane in range(1, len(gantt.lanes)):
        line = {"color": style.faded(style.NEUTRAL, 1 if lane == proposed else 0.25), "width": 1}
        dividers.append({"type": "line", "line": line, "y0": lane - 0.5, "y1": lane - 0.5})
    return [divider | _FULL_WIDTH for divider in dividers]


def _frozen_tints(gantt: GanttLayout) -> list[Spec]:
    """Return a tinted rectangle behind the frozen jobs of each proposed schedule."""
    tints: list[Spec] = []
    for series in gantt.series:
        if series.instance and series.instance.first and not series.is_baseline:
            entries = [entry for entry in gantt.proposed if entry.series is series]
            first, last = entries[0], entries[len(series.instance.first) - 1]
            ends = {"x0": x_value(gantt, first.setup_start), "x1": x_value(gantt, last.finish)}
            lanes = [entry.lane for entry in entries]
            ends |= {"y0": min(lanes) - 0.5, "y1": max(lanes) + 0.5}
            tints.append({"name": "Frozen", "showlegend": not tints, **_tint(style.BEST), **ends})
    return tints


def _selection(gantt: GanttLayout, entry: PlacedJob) -> list[Spec]:
    """Return the shapes that highlight a job: a frame, a tint on its row and a due date line."""
    if gantt.by_job and entry.series.is_baseline:
        return []
    line = {"color": style.PHEROMONE, "width": 2.5}
    top, bottom = entry.lane + gantt.band.top, entry.lane + sum(gantt.band)
    ends = {"x0": x_value(gantt, entry.setup_start), "x1": x_value(gantt, entry.finish)}
    marks: list[Spec] = [
        {"type": "rect", "line": line, "y0": top - 0.03, "y1": bottom + 0.03, **ends}
    ]
    if gantt.by_job:
        row = {"y0": entry.lane - 0.5, "y1": entry.lane + 0.5}
        marks.append(_tint(style.PHEROMONE) | _FULL_WIDTH | row)
    if not entry.series.is_baseline and entry.due == (due := gantt.due_place(entry)):
        marks.append(_vertical_line(gantt, due, line | {"width": 1.5, "dash": "dash"}))
    return marks


def _first_proposed_lane(gantt: GanttLayout) -> int:
    return min((entry.lane for entry in gantt.proposed), default=0)


def _vertical_line(gantt: GanttLayout, place: float, line: Spec) -> Spec:
    x = x_value(gantt, place)
    return {"type": "line", "line": line, "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1}


def _tint(colour: str) -> Spec:
    fill = style.faded(colour, 0.14)
    return {"type": "rect", "layer": "below", "fillcolor": fill, "line": {"width": 0}}
