"""Draws Gantt charts of one lane each, which a lesson stacks or lets grow job by job."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from solver.charts import style
from solver.charts.gantt import colours
from solver.charts.gantt.gantt_axes import lane_axis
from solver.charts.gantt.gantt_layout import GanttLayout
from solver.charts.gantt.gantt_plotly import gantt_figure, trace_named
from solver.charts.gantt.gantt_traces import Look
from solver.charts.gantt.series import Series
from solver.charts.lesson import lesson_style
from solver.charts.style import Spec
from solver.model.schedule import Slot

_LOOK = Look(type_size=15, due_size=0, outline=1, parting_opacity=1, setup_outline=0)


class Lane(NamedTuple):
    label: str
    slots: Sequence[Slot]
    marked: Collection[int] = ()  # jobs that get an outline


def lanes_spec(lanes: Sequence[Lane], until: float, unit: str | None) -> Spec:
    """Return a Gantt chart of these lanes, on a time axis from 0 to `until`."""
    series = [Series(lane.label, lane.slots, moved=lane.marked) for lane in lanes]
    gantt = GanttLayout(series, "machine", "lateness", thickness=0.8)
    labels = style.labels(gantt.lanes)
    time = lesson_style.axis(f"Time ({unit})" if unit else "Time", range=[0, 1.01 * until or 1])
    rows = lane_axis(gantt, labels) | {"tickfont": lesson_style.TYPE}
    spec = gantt_figure(gantt, _LOOK, labels, time, rows, showlegend=True)
    spec["layout"]["legend"]["font"] = lesson_style.TYPE
    for trace in spec["data"]:
        if "text" in trace:
            trace |= {"textangle": 0, "textfont": {"weight": 600}}
    trace_named(spec, colours.TARDY.name)["name"] = "Tardy, with its tardiness"
    return spec
