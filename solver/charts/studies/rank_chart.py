"""Draws Demšar's critical-difference diagram of the settings' mean ranks."""

import math
from collections.abc import Mapping, Sequence

from solver.charts import style
from solver.charts.style import Spec

LONGEST_NAME = 32


def critical_difference_spec(
    ranks: Mapping[str, float],
    groups: Sequence[Sequence[str]],
    critical: float,
    colours: Mapping[str, str],
) -> Spec:
    """Return the mean ranks on a ruler, with a bar across each group that cannot be told apart.

    `ranks` has the best first. `critical` is Nemenyi's critical difference.
    """
    left, right = 0.8, max(len(ranks), 1 + critical) + 0.2
    first_row = 1.4 + 0.5 * len(groups)  # under the ruler and the bars
    rows = [first_row + at for at in range(len(ranks))]
    names = style.labels(ranks, LONGEST_NAME)
    data = [
        _line([rank, rank, left], [0, row, row], colours[label], 2)
        | {"hovertext": f"{name}: {rank:.2f}"}
        for (label, rank), name, row in zip(ranks.items(), names, rows, strict=True)
    ]
    for at, group in enumerate(groups):
        ends = [ranks[group[0]] - 0.02, ranks[group[-1]] + 0.02]
        bar = _line(ends, [0.6 + 0.5 * at] * 2, style.NEUTRAL, 6)
        data.append(bar | {"hovertext": "These cannot be told apart"})
    below = rows[-1] + 1
    ruler = _line([1, 1 + critical], [below, below], style.NEUTRAL, 2)
    data.append(
        ruler
        | {
            "mode": "lines+markers",
            "marker": {"symbol": "line-ns-open", "size": 10},
            "hoverinfo": "skip",
        }
    )
    texts = [f"{name}  {rank:.2f}" for name, rank in zip(names, ranks.values(), strict=True)]
    marks = list(range(1, len(ranks) + 1, math.ceil(len(ranks) / 15)))
    x = style.axis("Mean rank (1 is the best)", side="top", range=[left, right], tickvals=marks)
    x |= {"showline": True, "linecolor": style.NEUTRAL, "ticks": "outside"}
    y = style.axis("", range=[below + 0.6, 0], showgrid=False, tickvals=[*rows, below])
    y["ticktext"] = [*texts, f"Critical difference  {critical:.2f}"]
    return {"data": data, "layout": style.layout(x, y, showlegend=False)}


def _line(x: list[float], y: list[float], colour: str, width: float) -> Spec:
    line = {"color": colour, "width": width}
    return {"x": x, "y": y, "mode": "lines", "line": line, "hoverinfo": "text"}
