"""Charts how the gap depends on the one or two parameters of a grid."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from solver.charts import style
from solver.charts.style import Spec

MOST_LABELLED_CELLS = 150


class Axis(NamedTuple):
    """A varied parameter, as an axis of a study's chart."""

    title: str
    symbol: str
    values: list[Any]
    """Every tried value if the scale is `steps`, or else the two ends of the range."""
    texts: list[str]
    scale: str
    """The kind of axis: `steps`, `linear` or `log`."""

    def share(self, value: Any) -> float:
        """Return how far along the axis a value lies, from 0 to 1."""
        if self.scale == "steps" and isinstance(value, str | bool):
            return self.values.index(value) / (len(self.values) - 1) if value in self.values else 0
        stops = np.linspace(0, 1, len(self.values))
        if self.scale == "log":
            return float(np.interp(math.log(max(value, 1e-9)), np.log(self.values), stops))
        return float(np.interp(value, self.values, stops))


def curve_spec(
    axis: Axis, means: Sequence[float | None], runs: Sequence[Sequence[float]], best: int | None
) -> Spec:
    """Return the mean gap at each value of one parameter, with a band for the middle half of runs.

    `runs` has each value's gaps, and `best` is the index of the value that gets a star.
    """
    done = [at for at, gaps in enumerate(runs) if gaps]
    low, high = ([float(np.percentile(runs[at], q)) for at in done] for q in (25, 75))
    band = {"x": [*done, *done[::-1]], "y": [*high, *low[::-1]], "mode": "none", "fill": "toself"}
    band |= {"fillcolor": style.faded(style.BEST, 0.18), "hoverinfo": "skip"}
    line = {"x": done, "y": [means[at] for at in done], "text": [axis.texts[at] for at in done]}
    hover = f"{axis.symbol} %{{text}}: %{{y:,.2f}} %<extra></extra>"
    looks = {"mode": "lines+markers", "line": {"color": style.BEST}, "hovertemplate": hover}
    data: list[Spec] = [
        {"name": "Middle half of the runs", **band},
        {"name": "Mean", **line, **looks},
    ]
    if best is not None:
        data.append(star("Best", best, means[best]) | {"hoverinfo": "skip"})
    y = style.axis("Gap (%)", rangemode="tozero")
    return {"data": data, "layout": style.layout(_step_axis(axis), y, showlegend=True)}


def heatmap_spec(x: Axis, y: Axis, means: Sequence[float | None], best: int | None) -> Spec:
    """Return a heatmap of the mean gaps over two parameters, with a star at index `best`.

    `means` goes through all of `y` for each value of `x`.
    """
    rows = len(y.values)
    gaps = [list(means[row::rows]) for row in range(rows)]
    # Shades are logarithmic and capped, or one hopeless corner would make good cells look alike.
    shades = [[None if gap is None else math.log1p(gap) for gap in row] for row in gaps]
    known = [shade for row in shades for shade in row if shade is not None] or [0]
    low = min(known)
    upper_quartile = float(np.percentile(known, 75))
    top = (
        min(max(known), upper_quartile + (upper_quartile - low) / 2)
        if upper_quartile > low
        else max(known)
    )
    ticks = np.unique(np.linspace(low, top, 5)).tolist()
    words = [_gap_text(math.expm1(tick)) for tick in ticks]
    if top < max(known):
        words[-1] = f"≥ {words[-1]}"
    texts = [["" if gap is None else _gap_text(gap) for gap in row] for row in gaps]
    if best is not None:
        texts[best % rows][best // rows] = f"<b>★ {texts[best % rows][best // rows]}</b>"
    cells = {
        "type": "heatmap",
        "z": shades,
        "zmin": low,
        "zmax": top if top > low else low + 1,
        "text": texts,
        "customdata": [[f"{x.symbol} {a}, {y.symbol} {b}" for a in x.texts] for b in y.texts],
        "texttemplate": "%{text}" if len(means) <= MOST_LABELLED_CELLS else "",
        "hovertemplate": "%{customdata}: %{text} %<extra></extra>",
        "hoverongaps": False,
        "colorscale": [[0, "#2b8ad6"], [0.45, "#8ecbf0"], [1, "#f1f6fa"]],  # dark text reads on all
        "textfont": {"color": style.INK},
        "colorbar": {
            "title": {"text": "Mean gap (%)", "side": "right"},
            "tickvals": ticks,
            "ticktext": words,
            "thickness": 12,
            "outlinewidth": 0,
        },
        "xgap": 2,
        "ygap": 2,
    }
    across, up = (_step_axis(axis) | {"showgrid": False} for axis in (x, y))
    return {"data": [cells], "layout": style.layout(across, up)}


def _step_axis(axis: Axis) -> Spec:
    """Return a Plotly axis with the parameter's values evenly spaced, and at most 25 ticks."""
    places = list(range(len(axis.values)))[:: len(axis.values) // 25 + 1]
    ends = [-0.5, len(axis.values) - 0.5]
    return style.axis(
        axis.title, tickvals=places, ticktext=[axis.texts[p] for p in places], range=ends
    )


def star(name: str, x: float, y: float | None) -> Spec:
    marker = {"color": style.BEST, "symbol": "star", "size": 17}
    place = {"x": [x], "y": [y], "cliponaxis": False}
    return {"name": name, "mode": "markers", "marker": marker, **place}


def _gap_text(gap: float) -> str:
    return f"{gap:,.{2 if gap < 10 else 1 if gap < 100 else 0}f}"
