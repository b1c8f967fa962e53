"""Charts the costs that the paper reports against the costs that are possible."""

from collections.abc import Sequence

from solver.charts import style
from solver.charts.lesson import lesson_style
from solver.charts.style import Spec
from solver.model.display.number_text import format_number


def claim_spec(reported: float, found: float, true: float, lower_bound: float) -> Spec:
    """Return bars for a wrongly reported cost, that sequence's true cost, and a real search's best.

    The costs below `lower_bound` are shaded as impossible.
    """
    costs = [reported, true, found]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": ["Reported with = ", "The same sequence with += ", "Best of a real search "],
        "x": costs,
        "text": [f"<b>{format_number(cost)}</b>" for cost in costs],
        "textposition": "auto",
        "textfont": {"size": 15},
        "cliponaxis": False,
        "marker": {"color": [style.LATE, style.NEUTRAL, style.BEST]},
        "hoverinfo": "skip",
    }
    zone = {"type": "rect", "x0": 0, "x1": lower_bound, "y0": 0, "y1": 1, "yref": "paper"}
    zone |= {"fillcolor": style.faded(style.LATE, 0.22), "line": {"width": 0}, "layer": "below"}
    words = "← Impossible"
    corner = {"x": lower_bound, "xanchor": "left", "y": 1, "yref": "paper", "yanchor": "bottom"}
    return {
        "data": [bars],
        "layout": lesson_style.layout(
            lesson_style.axis("Cost", range=[0, 1.02 * max(costs) or 1], tickformat="~s"),
            lesson_style.axis("", type="category", autorange="reversed", showgrid=False),
            shapes=[zone],
            annotations=[{"text": words, "font": lesson_style.TYPE, "showarrow": False, **corner}],
            margin={"l": 10, "r": 10, "t": 26, "b": 10},
        ),
    }


def table_1_spec(percentages: Sequence[float]) -> Spec:
    """Return a dot for each row of the paper's Table 1, at its cost in percent of the optimum."""
    data = []
    for name, colour, symbol, below in (
        ("Below the optimum", style.LATE, "x", True),
        ("Possible", style.BEST, "circle", False),
    ):
        rows = [row for row, share in enumerate(percentages, 1) if (share < 100) == below]
        dots = lesson_style.line(name, rows, [percentages[row - 1] for row in rows], colour)
        marker = {"color": colour, "symbol": symbol, "size": 8}
        hover = "Row %{x}: %{y:.1f} % of the optimum<extra></extra>"
        data.append(dots | {"mode": "markers", "marker": marker, "hovertemplate": hover})
    ends = [0, len(percentages) + 1]
    data.append(lesson_style.line("Proven optimum", ends, [100, 100], style.NEUTRAL, dash="dash"))
    return {
        "data": data,
        "layout": lesson_style.layout(
            lesson_style.axis("Row of Table 1", range=ends),
            lesson_style.axis("Printed, % of optimum"),
        ),
    }
