"""Draws a benchmark's charts, and puts charts on one web page that needs no network."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import plotly.io

from solver.charts import style
from solver.charts.style import Spec

COLOURS = (style.BEST, style.ANTS, style.POPULATION, style.ATCS, style.PHEROMONE, style.ON_TIME)
DASHES = ("solid", "dash", "dot", "dashdot")
_SYMBOLS = ("circle-open", "diamond-open", "square-open", "triangle-up-open", "cross-open")
# These columns are not methods. Their own markers let each method keep its colour on every chart.
_REFERENCES = {
    "optimum": {"symbol": "line-ew-open", "color": "black", "size": 14},
    "paper_proposed": {"symbol": "x", "color": style.LATE, "size": 7},
}
_SOONEST = 1e-3  # seconds


def time_to_target_spec(seconds: Mapping[str, Sequence[float | None]], longest: float) -> Spec:
    """Return the share of each method's runs that have reached the optimum, over time.

    `seconds` has each run's time to the optimum by method, or None for a run that missed it.
    """
    data = []
    for (label, runs), colour, dash in zip(seconds.items(), cycle(COLOURS), cycle(DASHES)):
        times = sorted(max(time, _SOONEST) for time in runs if time is not None)
        shares = [100 * hits / len(runs) for hits in range(len(times) + 1)]
        data.append(
            {
                "name": style.plain(label),
                "x": [_SOONEST, *times, max(longest, _SOONEST)],
                "y": [*shares, shares[-1]],
                "mode": "lines",
                "line": {"color": colour, "dash": dash, "shape": "hv"},
            }
        )
    x = style.axis("Seconds", type="log", dtick=1)
    y = style.axis("Runs at the optimum (%)", range=[-2, 102])
    return _titled("Time to the optimum", data, x, y)


def gaps_spec(gaps: Mapping[str, Sequence[tuple[str, float]]]) -> Spec:
    """Return a dot for each method's mean gap on each instance, given as (instance name, gap)."""
    points = {label: [(style.plain(n), gap) for n, gap in pairs] for label, pairs in gaps.items()}
    x = style.axis("Instance", type="category")
    y = style.axis("Mean gap (%)", rangemode="tozero")
    return _titled("Gap to the optimum, or else to the best cost found", _dots(points), x, y)


def figure_3_spec(columns: Mapping[str, Sequence[tuple[int, float]]]) -> Spec:
    """Return the paper's Figure 3, from the points of `paper_table.against_earlier_studies`."""
    x, y = style.axis("Row of Table 1"), style.axis("Cost (% of the better earlier study)")
    title = (
        "The paper's Figure 3<br><sup>paper_proposed, the paper's own column, falls below the "
        "optimum because its code counts only the last job's lateness.</sup>"
    )
    return _titled(title, _dots(columns), x, y)


def page(specs: Sequence[Spec], title: str = "antplan benchmark") -> str:
    """Return an HTML page of these charts, with Plotly's script embedded once."""
    charts = (
        plotly.io.to_html(
            spec,
            include_plotlyjs=number == 0,
            full_html=False,
            default_height="480px",
            config={"displaylogo": False, "showSendToCloud": False},
        )
        for number, spec in enumerate(specs)
    )
    return f'<!doctype html><meta charset="utf-8"><title>{title}</title>' + "".join(charts)


def titled(title: str, spec: Spec) -> Spec:
    """Return a chart with a title and the white theme, as `page` shows it."""
    settings = {"title": {"text": title}, "margin": {"t": 120}, "template": "plotly_white"}
    return spec | {"layout": spec["layout"] | settings}


def _dots(series: Mapping[str, Sequence[tuple[object, float]]]) -> list[Spec]:
    """Return a trace of dots for each series, each with its own colour and symbol."""
    pairs = zip(cycle(COLOURS), cycle(_SYMBOLS))
    markers = ({"color": colour, "symbol": symbol, "size": 8} for colour, symbol in pairs)
    return [
        {
            "name": style.plain(label),
            "x": [x for x, _ in points],
            "y": [y for _, y in points],
            "mode": "markers",
            "marker": _REFERENCES.get(label) or next(markers),
            "cliponaxis": False,
        }
        for label, points in series.items()
    ]


def _titled(title: str, data: list[Spec], x: Spec, y: Spec) -> Spec:
    return titled(title, {"data": data, "layout": style.layout(x, y, showlegend=True)})
