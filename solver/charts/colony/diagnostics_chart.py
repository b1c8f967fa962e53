"""Charts how far the search has narrowed over time, by three measures side by side."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.charts import steady_ranges, style
from solver.charts.colony.run_curves import ChartedRun, TimeAxis, line, mark_lines
from solver.charts.style import Spec
from solver.model.instance import Floats

TITLES = ("λ-branching factor", "Pheromone entropy", "Diversity")
NO_DIVERSITY = "This run has no<br>population<br>to measure"
GAP = 0.06  # between two panels, as a share of the width


class RunDiagnostics(NamedTuple):
    """A run with its diagnostic measures at some of its iterations."""

    curve: ChartedRun
    iteration: Floats
    measures: tuple[Floats, Floats, Floats]
    """The values of each measure at `iteration`, in the order of `TITLES`."""


def diagnostics_spec(runs: Sequence[RunDiagnostics], time: TimeAxis) -> Spec:
    """Return a panel for each measure, with a line for each run.

    The last run is the current one.
    """
    current = runs[-1]
    runs = [run for run in runs if not run.curve.hidden]
    widest = max(float(np.nanmax(run.measures[0], initial=2)) for run in runs)
    layout = style.layout({}, {}, showlegend=False, annotations=[], shapes=[])
    layout["margin"] |= {"t": 20, "l": 30, "b": 36}
    data = []
    width = (1 + GAP) / len(TITLES)
    for at, title in enumerate(TITLES):
        x, y = (f"{axis}{at + 1}" if at else axis for axis in "xy")
        domain = [at * width, min((at + 1) * width - GAP, 1)]
        top = 1.05 if at else steady_ranges.round_up(1.05 * widest)
        curves = [run.curve for run in runs]
        layout[f"xaxis{x[1:]}"] = time.spec(curves, domain=domain, anchor=y, nticks=4)
        layout[f"yaxis{y[1:]}"] = style.axis("", range=[0, top], anchor=x, nticks=4)
        layout["shapes"] += mark_lines(current.curve, x)
        place = {"xref": "paper", "yref": "paper", "x": domain[0], "y": 1, "showarrow": False}
        anchors = {"xanchor": "left", "yanchor": "bottom"}
        layout["annotations"].append({"text": f"<b>{title}</b>", **place, **anchors})
        is_measured = np.isfinite(current.measures[0]).any()
        if title == TITLES[-1] and is_measured and np.isnan(current.measures[at]).all():
            corner = {"x": domain[1], "xanchor": "right", "yanchor": "top", "align": "right"}
            note = {"text": NO_DIVERSITY, "bgcolor": "rgba(0,0,0,0)"}  # earlier runs show through
            layout["annotations"].append(place | corner | note)
        for curve, iteration, measures in runs:
            name = style.plain(curve.label or "This run")
            values = measures[at].round(3)
            mode = "markers" if len(values) == 1 else "lines"
            look = {"mode": mode, "marker": {"color": curve.line["color"], "size": 5}}
            data.append(
                line(name, curve.place(iteration), values, curve.line, xaxis=x, yaxis=y) | look
            )
    return {"data": data, "layout": layout}
