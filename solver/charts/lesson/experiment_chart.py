"""Charts the runs of a lesson's experiment: each seed's best cost, and each setting's median."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np

from solver.charts import style
from solver.charts.lesson import lesson_style
from solver.charts.style import Spec
from solver.model.instance import Floats


def trials_spec(ants: Floats, costs: Mapping[str, Floats]) -> Spec:
    """Return a thin line for each seed's best cost so far, and a thick one for each median.

    For each setting, `costs` has a row for each seed and a column for each of `ants`.
    """
    data = []
    x = ants.tolist()
    for (name, rows), (colour, dash) in zip(costs.items(), cycle(lesson_style.LOOKS)):
        y = [cost for row in rows.tolist() for cost in (*row, None)]
        seeds = lesson_style.line("", [*x, None] * len(rows), y, style.faded(colour, 0.3), width=1)
        middle = lesson_style.line(
            style.plain(name), x, np.median(rows, axis=0).tolist(), colour, width=4, dash=dash
        )
        data.append(seeds | {"legendgroup": name, "showlegend": False, "hoverinfo": "skip"})
        data.append(middle | {"legendgroup": name})
    return {
        "data": data,
        "layout": lesson_style.layout(
            lesson_style.axis("Ants sent (thin: one seed, thick: the median)", tickformat=","),
            lesson_style.axis("Best cost so far", tickformat=","),
        ),
    }
