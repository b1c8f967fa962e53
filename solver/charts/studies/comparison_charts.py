"""Charts compared settings: how their gaps fall, where they end, and when they reach a target."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle

from solver.charts import style
from solver.charts.studies.benchmark_charts import COLOURS, DASHES
from solver.charts.style import Spec

MOST_DOTS = 300  # for each setting; beyond that, only the outliers are drawn


def convergence_spec(
    bands: Mapping[str, Sequence[Sequence[float]]], marks: Sequence[float], unit: str
) -> Spec:
    """Return each setting's median gap over the budget, with a band between the quartiles.

    `bands` has each setting's lower quartile, median and upper quartile at each of the `marks`.
    """
    fills, lines = [], []
    first_gaps, final_gaps = [0.0], [0.0]
    for (label, band), colour, dash in zip(bands.items(), cycle(COLOURS), cycle(DASHES)):
        if not band:
            continue
        low, middle, high = band
        known = [at for at, gap in enumerate(high) if gap < math.inf]
        fills.append(
            {
                "x": [marks[at] for at in (*known, *known[::-1])],
                "y": _rounded([*(high[at] for at in known), *(low[at] for at in known[::-1])]),
                "mode": "none",
                "fill": "toself",
                "fillcolor": style.faded(colour, 0.18),
                "hoverinfo": "skip",
                "showlegend": False,
                "legendgroup": label,
            }
        )
        lines.append(
            {
                **_line(label, colour, dash),
                "x": list(marks),
                "y": _rounded(middle),
                "hovertemplate": "%{y:,.2f} %",
            }
        )
        first_gaps.append(high[known[0]])
        final_gaps.append(high[-1])
    # The first ants can be so far off that they would flatten all the rest.
    top = min(max(first_gaps), max(4 * max(final_gaps), max(first_gaps) / 10)) or 1
    x = _budget_axis(unit, marks[0], marks[-1])
    y = style.axis("Gap (%), median and middle half", range=[-0.03 * top, 1.05 * top])
    layout = style.layout(x, y, showlegend=True, hovermode="x unified")
    return {"data": [*fills, *lines], "layout": layout}


def spread_spec(runs: Mapping[str, Sequence[tuple[str, float]]]) -> Spec:
    """Return a box plot of each setting's final gaps, which are given as (run's name, gap)."""
    data = [
        {
            "type": "box",
            "name": name,
            "x": _rounded(gap for _, gap in points),
            "text": [style.plain(run) for run, _ in points],
            "boxpoints": "all" if len(points) <= MOST_DOTS else "outliers",
            "pointpos": 0,
            "jitter": 0.6,
            "marker": {"color": colour, "size": 5},
            "line": {"width": 1.5},
            "fillcolor": style.faded(colour, 0.15),
            "hoveron": "points",
            "hovertemplate": "%{text}<br>%{x:,.2f} %<extra></extra>",
        }
        for name, points, colour in zip(style.labels(runs), runs.values(), cycle(COLOURS))
    ]
    x = style.axis("Final gap (%)")
    y = style.axis("", type="category", autorange="reversed")
    return {"data": data, "layout": style.layout(x, y, showlegend=False)}


def target_spec(
    times: Mapping[str, Sequence[float]], first: float, last: float, unit: str, target: float
) -> Spec:
    """Return the share of each setting's runs that have reached the target gap, over the budget.

    `times` has the ants or seconds that each run needed, or infinity if it missed the target.
    """
    data = []
    for (label, spent), colour, dash in zip(times.items(), cycle(COLOURS), cycle(DASHES)):
        if not spent:
            continue
        hits = sorted(min(max(time, first), last) for time in spent if time < math.inf)
        shares = [100 * count / len(spent) for count in range(len(hits) + 1)]
        trace = _line(label, colour, dash)
        trace["line"]["shape"] = "hv"
        trace |= {
            "x": [float(x) for x in (first, *hits, last)],
            "y": _rounded([*shares, shares[-1]]),
        }
        data.append(trace | {"hovertemplate": "%{y:.0f} % by %{x:,.4~g}"})
    y = style.axis(f"Runs with a gap of {target:g} % or less (%)", range=[-3, 103])
    x = _budget_axis(unit, first, last)
    return {"data": data, "layout": style.layout(x, y, showlegend=True)}


def _line(label: str, colour: str, dash: str) -> Spec:
    line = {"color": colour, "dash": dash, "width": 2.5}
    return {"name": style.plain(label), "legendgroup": label, "mode": "lines", "line": line}


def _budget_axis(unit: str, first: float, last: float) -> Spec:
    ends = [math.log10(first), math.log10(last) + 0.1]  # with room for a tick at the end
    return style.axis(
        f"{unit} (log scale)", type="log", range=ends, dtick=1, tickformat=",~g", hoverformat=",~r"
    )


def _rounded(values: Iterable[float]) -> list[float | None]:
    """Round values to three decimals. Infinity becomes None, which Plotly leaves out."""
    return [round(value, 3) if value < math.inf else None for value in values]
