"""Charts the share of ants that take the double bridge's short branch, over time."""

import numpy as np

from solver.charts import style
from solver.charts.lesson import lesson_style
from solver.charts.style import Spec
from solver.model.arrays import Floats

EVERY = 3  # the seconds between two drawn points


def bridge_spec(shares: Floats, opens_at: int) -> Spec:
    """Return the chart of the first colony's share on the short branch, and the mean of all.

    `shares` has a row per second and a column per colony. `opens_at` is the second at which the
    short branch opens, or 0.
    """
    seconds = list(range(0, len(shares), EVERY))
    percent = 100 * shares[::EVERY]
    hover = {"hovertemplate": "%{y:.0f} % at second %{x}<extra></extra>"}
    mean = percent.mean(axis=1)
    data = [
        lesson_style.line(name, seconds, np.round(y, 1).tolist(), colour, width=width) | hover
        for name, y, colour, width in (
            ("The colony above", percent[:, 0], style.ANTS, 2),
            (f"Mean of {shares.shape[1]} colonies", mean, style.BEST, 4),
        )
    ]
    layout = lesson_style.layout(
        lesson_style.axis("Simulated seconds", range=[0, len(shares)], fixedrange=True),
        lesson_style.axis("On the short branch, %", range=[-3, 103], dtick=25, fixedrange=True),
    )
    if opens_at:
        place = {"x": opens_at, "xanchor": "left", "y": 1, "yref": "paper", "yanchor": "top"}
        words = {"text": " It opens", "font": lesson_style.TYPE, "showarrow": False}
        layout["shapes"] = [lesson_style.upright(opens_at, style.NEUTRAL, dash="dot")]
        layout["annotations"] = [words | place]
    return {"data": data, "layout": layout}
