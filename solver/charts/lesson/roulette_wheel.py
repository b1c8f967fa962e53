"""Draws an ant's random choice: the probabilities end to end, and the number that picks one."""

from collections.abc import Sequence
from itertools import accumulate

from solver.charts import style
from solver.charts.lesson import lesson_style
from solver.charts.style import Spec


def wheel_spec(
    names: Sequence[str], probabilities: Sequence[float], taken: int, drawn: float | None
) -> Spec:
    """Return a bar for each candidate job, with row `taken` highlighted and a line at `drawn`."""
    rows = range(len(names))
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(rows),
        "x": list(probabilities),
        "base": [0, *accumulate(probabilities[:-1])],
        "marker": {
            "color": [
                style.ANTS if row == taken else style.faded(style.NEUTRAL, 0.55) for row in rows
            ]
        },
        "text": [f"{100 * share:.1f} %" for share in probabilities],
        "textposition": "outside",
        "textfont": {"size": 14 if len(names) <= 8 else 11},
        "constraintext": "none",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    layout = lesson_style.layout(
        lesson_style.axis(
            "Probabilities, end to end", range=[0, 1.001], dtick=0.1, fixedrange=True
        ),
        lesson_style.axis(
            "",
            range=[len(names) - 0.5, -0.5],
            tickvals=list(rows),
            ticktext=[f"{tag} " for tag in style.labels(names)],
            showgrid=False,
            fixedrange=True,
        ),
        margin={"l": 10, "r": 60, "t": 24, "b": 10},
    )
    layout["yaxis"]["tickfont"] = bars["textfont"]
    if drawn is not None:
        label = {"text": f"<b>r = {drawn:.4f}</b>", "font": lesson_style.TYPE, "showarrow": False}
        layout["shapes"] = [lesson_style.upright(drawn, style.BEST)]
        layout["annotations"] = [label | {"x": drawn, "y": 1, "yref": "paper", "yanchor": "bottom"}]
    return {"data": [bars], "layout": layout}
