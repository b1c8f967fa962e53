"""Charts one trail's pheromone by iteration, in several colonies."""

from collections.abc import Mapping, Sequence

from solver.charts import style
from solver.charts.lesson import lesson_style
from solver.charts.style import Spec


def trail_spec(trails: Mapping[str, Sequence[float]], now: int) -> Spec:
    """Return a line of τ ÷ τ0 for each colony from iteration 0, with a cursor at `now`."""
    hover = {"hovertemplate": "Iteration %{x}: %{y:.3~g} × τ0<extra></extra>"}
    data = [
        lesson_style.line(name, list(range(len(taus))), list(taus), colour, dash=dash) | hover
        for (name, taus), (colour, dash) in zip(trails.items(), lesson_style.LOOKS, strict=False)
    ]
    layout = lesson_style.layout(
        lesson_style.axis("Iteration"),
        lesson_style.axis("τ ÷ τ0", rangemode="tozero"),
        shapes=[lesson_style.upright(now, style.NEUTRAL)],
    )
    return {"data": data, "layout": layout}
