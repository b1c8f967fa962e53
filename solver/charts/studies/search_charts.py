"""Charts the trials of a search: their history, their parameters, and which parameters matter."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from solver.charts import style
from solver.charts.studies.grid_charts import Axis, star
from solver.charts.style import Spec
from solver.model.display.terms import Terms

MOST_LINES = 300
UNRANKED = style.faded(style.NEUTRAL, 0.35)
AGAINST_START = "Cost against the start (%)"


class Dot(NamedTuple):
    """One trial, as the charts show it. Number 0 is the starting configuration."""

    number: int
    score: float
    dropped: bool
    is_best: bool
    words: str
    values: list[Any]

    @property
    def hover(self) -> str:
        name = f"Trial {self.number}" if self.number else "The start"
        about = "about " if self.dropped else ""
        return f"{name}: {about}{self.score:+.2f} %<br>{self.words}"


def history_spec(dots: Sequence[Dot], terms: Terms) -> Spec:
    """Return each trial's cost against the start's, with a line for the best so far."""
    complete = [dot for dot in dots if not dot.dropped]
    line = {
        "name": "Best so far",
        "x": [dot.number for dot in (*complete, *dots[-1:])],
        "y": list(accumulate((dot.score for dot in (*complete, *complete[-1:])), min)),
        "mode": "lines",
        "line": {"color": style.BEST, "shape": "hv", "width": 2.5},
        "hoverinfo": "skip",
    }
    # A hopeless trial is drawn at the top edge, so that it does not flatten the good ones.
    scores = [dot.score for dot in dots] or [0]
    lowest = min(scores)
    upper_quartile = float(np.percentile(scores, 75))
    top = min(max(scores), max(upper_quartile + 1.5 * (upper_quartile - lowest), -lowest / 2, 1))
    data: list[Spec] = [line]
    groups = (
        ("Trial", "circle", [d for d in complete if d.score <= top]),
        ("Dropped early", "circle-open", [d for d in dots if d.dropped and d.score <= top]),
        ("Off the scale", "triangle-up", [d for d in dots if d.score > top]),
    )
    for name, symbol, group in groups:
        marker = {"color": style.NEUTRAL, "symbol": symbol, "size": 7}
        where = {"x": [d.number for d in group], "y": [min(d.score, top) for d in group]}
        hover = {"hovertext": [dot.hover for dot in group], "hoverinfo": "text"}
        data.append({"name": name, "mode": "markers", "marker": marker, **where, **hover})
    for dot in dots:
        if dot.is_best:
            mark = star("Winner", dot.number, dot.score)
            data.append(mark | {"hovertext": [dot.hover], "hoverinfo": "text"})
    y = style.axis(terms.reword(AGAINST_START), zeroline=True, zerolinecolor=style.ANTS)
    x = style.axis(
        "Trial (0 is the start)", tickformat="d", **({"dtick": 1} if len(dots) < 8 else {})
    )
    return {"data": data, "layout": style.layout(x, y, showlegend=True)}


def importance_spec(shares: Mapping[str, tuple[float, float, float]], ranked: int) -> Spec:
    """Return a bar for each parameter's importance, given as (share, low, high) in percent.

    The first `ranked` bars are coloured, as those parameters are clearly ahead of some others.
    """
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [share for share, _, _ in shares.values()],
        "y": list(shares),
        "error_x": {
            "array": [max(high - share, 0) for share, _, high in shares.values()],
            "arrayminus": [max(share - low, 0) for share, low, _ in shares.values()],
            "color": style.NEUTRAL,
        },
        "marker": {"color": [style.BEST] * ranked + [UNRANKED] * (len(shares) - ranked)},
        "hovertext": [f"Between {low:.0f} and {high:.0f} %" for _, low, high in shares.values()],
        "hoverinfo": "text",
    }
    x = style.axis("Share (%), with its 90 % interval", range=[0, 100], visible=bool(shares))
    y = style.axis("", type="category", autorange="reversed", visible=bool(shares))
    wait = {
        "text": "This takes two parameters, and a dozen trials that differ.",
        "showarrow": False,
    }
    notes = [] if shares else [wait | {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}]
    return {"data": [bars], "layout": style.layout(x, y, annotations=notes)}


def parallel_spec(axes: Sequence[Axis], dots: Sequence[Dot], terms: Terms) -> Spec:
    """Return a parallel-coordinates chart, with a line for each trial across the parameters.

    It uses plain lines, because Plotly's own version needs WebGL and shows no hover text.
    """
    ranked = sorted((d for d in dots if d.number and not d.is_best), key=lambda dot: dot.score)
    ranked = ranked[:: len(ranked) // MOST_LINES + 1]
    scores = sorted(dot.score for dot in dots) or [0]
    quarter = math.ceil(len(ranked) / 4)
    groups = (
        ("Other trials", ranked[quarter:], {"color": style.faded(style.NEUTRAL, 0.3), "width": 1}),
        (
            "Best quarter",
            ranked[:quarter],
            {"color": style.faded(style.POPULATION, 0.7), "width": 1.3},
        ),
        ("Start", [d for d in dots if not d.number], {"color": style.ANTS, "dash": "dash"}),
        ("Winner", [d for d in dots if d.is_best], {"color": style.BEST, "width": 4.5}),
    )
    data = []
    for name, group, line in groups:
        trace: Spec = {"name": name, "x": [], "y": [], "hovertext": [], "hoverinfo": "text"}
        for dot in group:
            heights = [axis.share(value) for axis, value in zip(axes, dot.values, strict=True)]
            heights.append(scores.index(dot.score) / max(len(scores) - 1, 1))
            trace["x"] += [*range(len(heights)), None]
            trace["y"] += [*(round(height, 3) for height in heights), None]
            trace["hovertext"] += [dot.hover] * len(heights) + [""]
        data.append(trace | {"mode": "lines", "line": line})
    ticks = [_ticks(axis) for axis in axes]
    ticks.append([(q, f"{np.quantile(scores, q):+,.1f} %") for q in (0, 0.5, 1)])
    notes = [
        {"x": x, "y": y, "text": text, "showarrow": False, **_label_anchors(y)}
        for x, marks in enumerate(ticks)
        for y, text in marks
    ]
    names = [*(axis.symbol for axis in axes), f"{terms.cost}, by rank"]
    x = style.axis("", tickvals=list(range(len(names))), ticktext=names, gridcolor=style.NEUTRAL)
    x |= {"range": [-0.3, len(axes) + 0.3 + 0.08 * len(axes)], "tickfont": {"size": 14}}
    y = {"visible": False, "range": [-0.1, 1.1]}
    return {"data": data, "layout": style.layout(x, y, annotations=notes, showlegend=True)}


def _ticks(axis: Axis) -> list[tuple[float, str]]:
    """Return the height and label of an axis's lowest, middle and highest value."""
    if axis.scale == "steps":
        last = len(axis.values) - 1
        return [(at / last, axis.texts[at]) for at in sorted({0, last // 2, last})]
    low, high = axis.values
    middle = float(f"{math.sqrt(low * high) if axis.scale == 'log' else (low + high) / 2:.2g}")
    return [(0, axis.texts[0]), (axis.share(middle), f"{middle:g}"), (1, axis.texts[1])]


def _label_anchors(height: float) -> Spec:
    return {"xanchor": "left", "yanchor": "top" if height == 0 else "bottom"}
