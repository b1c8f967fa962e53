"""Defines the large font, the line styles and the layout that the lessons' charts share."""

from collections.abc import Sequence
from typing import Any

from solver.charts import style
from solver.charts.style import Spec

TYPE = {"size": 14}
LOOKS = (
    (style.BEST, "solid"),
    (style.ANTS, "dash"),
    (style.POPULATION, "dot"),
    (style.PHEROMONE, "dashdot"),
    (style.ATCS, "longdash"),
    (style.LATE, "longdashdot"),
)
"""A colour and a dash for each of the lines that are compared."""


def axis(title: str, **settings: Any) -> Spec:
    spec = style.axis(title, tickfont=TYPE, **settings)
    spec["title"]["font"] = TYPE
    return spec


def layout(xaxis: Spec, yaxis: Spec, **settings: Any) -> Spec:
    spec = style.layout(xaxis, yaxis, **settings)
    spec["legend"]["font"] = TYPE
    return spec


def enlarged(spec: Spec) -> Spec:
    """Give another page's chart the lessons' font, and room for text after its last bar."""
    for name in ("xaxis", "yaxis"):
        spec["layout"][name]["tickfont"] = TYPE
    spec["layout"]["legend"]["font"] = TYPE
    spec["layout"]["margin"]["r"] = 45
    spec["data"] = [trace | {"textfont": TYPE, "cliponaxis": False} for trace in spec["data"]]
    return spec


def canvas(x: Sequence[float], y: Sequence[float], **settings: Any) -> Spec:
    """Return the layout of a drawing over these ranges, with no visible axes or legend."""
    hidden = {"visible": False, "fixedrange": True}
    return layout(hidden | {"range": x}, hidden | {"range": y}, showlegend=False, **settings)


def line(name: str, x: Sequence[Any], y: Sequence[Any], colour: str, **stroke: Any) -> Spec:
    drawn = {"color": colour, "width": 2.5, **stroke}
    return {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y, "line": drawn}


def upright(x: float, colour: str, **stroke: Any) -> Spec:
    """Return a Plotly shape for a vertical line at `x`, from the chart's bottom to its top."""
    ends = {"x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper"}
    return {"type": "line", "line": {"color": colour, "width": 2.5, **stroke}, **ends}
