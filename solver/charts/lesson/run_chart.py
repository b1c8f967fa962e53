"""Charts a recorded run's cost, diversity and entropy above one another, with a cursor."""

import math
from collections.abc import Sequence
from itertools import accumulate

from solver.charts import style
from solver.charts.lesson import lesson_style
from solver.charts.style import Spec


def run_spec(
    costs: Sequence[float],
    diversity: Sequence[float],
    entropy: Sequence[float],
    now: int,
    cost_name: str = "cost",
) -> Spec:
    """Return three panels with a value for each ant.

    The part after the first `now` ants is faint.
    """
    ants = list(range(1, len(costs) + 1))
    best = list(accumulate(costs, min))
    data = []
    for name, values, colour, panel in (
        ("Each ant", costs, style.ANTS, "y"),
        ("Best so far", best, style.BEST, "y"),
        ("Population diversity", _percent(diversity), style.POPULATION, "y2"),
        ("Pheromone entropy", _percent(entropy), style.PHEROMONE, "y3"),
    ):
        look: Spec = {"yaxis": panel, "hovertemplate": "Ant %{x}: %{y:,.5~g}<extra></extra>"}
        if name == "Each ant":
            look |= {"mode": "markers", "marker": {"color": colour, "size": 5}}
        whole = (
            lesson_style.line(f"{name}, whole run", ants, list(values), colour, shape="hv") | look
        )
        data.append(whole | {"opacity": 0.4, "showlegend": False})
        # An empty trace would have no entry in the legend.
        so_far: Spec = {"x": ants[:now], "y": list(values[:now])} if now else {"y": [None]}
        data.append(whole | {"name": name} | so_far)

    shapes = [lesson_style.upright(now, style.NEUTRAL)]
    notes = []
    if (last_gain := best.index(best[-1]) + 1) < len(ants):
        band = {
            "x0": last_gain,
            "x1": len(ants),
            "y0": 0,
            "y1": 1,
            "yref": "paper",
            "layer": "below",
        }
        fill = {"fillcolor": style.faded(style.NEUTRAL, 0.1), "line": {"width": 0}}
        shapes.append({"type": "rect", **band, **fill})
        corner = {"x": len(ants), "xanchor": "right", "y": 1, "yref": "paper", "yanchor": "top"}
        words = f"No gain after ant {last_gain}"
        notes.append({"text": words, "font": lesson_style.TYPE, "showarrow": False, **corner})
    return {
        "data": data,
        "layout": lesson_style.layout(
            lesson_style.axis("Ants sent", range=[-0.5, len(ants) + 1], anchor="y3"),
            lesson_style.axis(cost_name.capitalize(), domain=[0.56, 1]),
            yaxis2=lesson_style.axis("Diversity, %", domain=[0.28, 0.51], range=[-4, 104]),
            yaxis3=lesson_style.axis("Entropy, %", domain=[0, 0.23]),
            shapes=shapes,
            annotations=notes,
        ),
    }


def _percent(shares: Sequence[float]) -> list[float | None]:
    return [None if math.isnan(share) else 100 * share for share in shares]
