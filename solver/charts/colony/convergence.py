"""Charts how the best cost and the ants' costs fall during a run."""

from collections.abc import Sequence

import numpy as np

from solver.charts import steady_ranges, style
from solver.charts.colony.run_curves import ChartedRun, TimeAxis, line, mark_labels, mark_lines
from solver.charts.style import Spec
from solver.model.display.wording import number
from solver.model.instance import Floats
from solver.model.snapshot import History

ATCS_NAME = "ATCS dispatch rule"
MOST_DOTS = 100
YOUNG = 10  # iterations, during which the ants matter more than the best curve's shape
HEADROOM = 3  # the best curves get about a third of the height at least
ABOVE = " ↑"  # follows the name of a line that lies above the chart's top


def convergence_spec(
    run: ChartedRun,
    *,
    optimum: float | None = None,
    atcs: float | None = None,
    ant_costs: Sequence[float] = (),
    earlier: Sequence[ChartedRun] = (),
    time: TimeAxis | None = None,
    measure: str = "Cost (weighted tardiness)",
    replayed: int | None = None,
    atcs_name: str = ATCS_NAME,
) -> Spec:
    """Return the chart of a run's best cost, with its ants' and its population's costs.

    `optimum` and `atcs`, the cost of the dispatch rule ATCS (apparent tardiness cost with setups),
    are drawn as level lines. `ant_costs` are the latest iteration's costs, `earlier` are runs to
    compare with, and `replayed` is an iteration to mark. While an earlier run is shown, the bands
    are left out, since they would cover its curve.
    """
    xaxis = (time or TimeAxis()).spec([run, *earlier])
    end = xaxis["range"][1]
    low, high = _cost_range(run, earlier, [cost for cost in (optimum, atcs) if cost is not None])
    complete = run._replace(history=_complete(run.history))
    data = []
    if len(complete.history):
        if all(curve.hidden for curve in earlier):
            data += _bands(complete)
        data += _ant_traces(complete, ant_costs, high)
    for name, cost, look in (
        (atcs_name, atcs, {"color": style.ATCS, "dash": "dash", "width": 1.5}),
        ("Optimum", optimum, {"color": style.NEUTRAL, "dash": "dot", "width": 1.5}),
    ):
        if cost is not None:
            level = line(name, np.array([0, end]), np.array([cost, cost]), look, uid=name[:4])
            arrow = ABOVE if cost > high else ""
            data.append(level | {"name": f"{name} {number(cost)}{arrow}"})
    data += [trace for curve in earlier for trace in _earlier_run_traces(curve)]
    notes = mark_labels(run, end)
    if len(run.history):
        data.append(_best_trace(run))
    elif not earlier:
        middle = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.75, "showarrow": False}
        notes.append({"text": "Press Start to send the ants", **middle})
    if replayed is not None:
        x = np.full(2, run.at(replayed))
        look = {"color": style.PHEROMONE, "width": 2}
        unlisted = {"showlegend": False, "hoverinfo": "skip", "hovertemplate": None}
        data.append(line("Replay", x, np.array([low, high]), look, uid="replay") | unlisted)
    yaxis = style.axis(measure, range=[low, high])
    layout = style.layout(xaxis, yaxis, annotations=notes, shapes=mark_lines(run), showlegend=True)
    layout["margin"]["l"] = 60
    return {"data": data, "layout": layout}


def _complete(history: History) -> History:
    """Return the history without the entry of an unfinished iteration, which has no ants' costs."""
    is_complete = ~np.isnan(history.ants_mean)
    return History(*(values[is_complete] for values in vars(history).values()))


def _cost_range(run: ChartedRun, earlier: Sequence[ChartedRun], levels: list[float]) -> list[float]:
    """Return a y range that suits the best-cost curves.

    The `levels` and the ants' mean are included, unless they lie so far above that they would
    flatten those curves.
    """
    shown = [one.history.best for one in (run, *earlier) if len(one.history) and not one.hidden]
    costs = [float(cost) for best in shown for cost in (best.min(), best.max())] or levels or [0, 1]
    low, high = min([*costs, *levels]), max(costs)
    headroom = 2 * HEADROOM if run.marks else HEADROOM  # a change shows in the ants' mean first
    wanted = list(levels)
    limit = low + headroom * (high - low) if high > low else np.inf
    if len(means := _complete(run.history).ants_mean):
        wanted += np.quantile(means, (0.5, 0.97)).tolist()
        if run.history.iteration[-1] <= YOUNG:
            high = max(high, means.max())
    # A cost past the limit loses its effect gradually, so one that wavers there causes no jumps.
    reaches = (min(cost, limit - 8 * (cost - limit)) for cost in wanted)
    low, high = steady_ranges.around(low, max([high, *reaches]))
    return [max(low, -0.02 * high), high]


def _best_trace(run: ChartedRun) -> Spec:
    name = f"Best so far: {style.plain(run.label)}" if run.label else "Best so far"
    x = run.place(run.history.iteration)
    best = run.history.best
    mode = "lines+markers" if x.size < 25 else "lines"
    marker = {"color": style.BEST, "size": 5}
    look = run.line | {"shape": "hv"}
    return line(name, x, best, look, uid="best", legendrank=1, mode=mode, marker=marker)


def _bands(run: ChartedRun) -> list[Spec]:
    """Return the bands of the ants' and the population's costs."""
    history = run.history
    x = run.place(history.iteration)
    data = _band(
        "Ants' range", style.faded(style.ANTS, 0.16), x, history.ants_low, history.ants_high
    )
    if (kept := ~np.isnan(history.population_low)).any():
        low, high = history.population_low[kept], history.population_high[kept]
        data += _band("Population", style.faded(style.POPULATION, 0.35), x[kept], low, high)
    return data


def _ant_traces(run: ChartedRun, ant_costs: Sequence[float], top: float) -> list[Spec]:
    """Return the line of the ants' mean cost, and a dot for each of the latest ants."""
    history = run.history
    x = run.place(history.iteration)
    name = "Ants' mean" + (ABOVE if np.median(history.ants_mean) > top else "")
    look = {"color": style.ANTS, "width": 1}
    mean = line(name, x, history.ants_mean, look, uid="mean", legendrank=3)
    costs = np.sort(ant_costs)[:: len(ant_costs) // MOST_DOTS + 1]
    dots = line("An ant", np.full(len(costs), x[-1]), costs, {}, uid="dots", showlegend=False)
    return [mean, dots | {"mode": "markers", "marker": {"color": style.ANTS, "size": 4}}]


def _band(name: str, colour: str, x: Floats, low: Floats, high: Floats) -> list[Spec]:
    """Return two traces with a filled band between them.

    Unlike one outline, two edges let a live chart add new iterations at the end of each.
    """
    edge = {"color": colour, "width": 0}
    uid = name[:4]
    fill = {"fill": "tonexty", "fillcolor": colour, "legendrank": 4}
    return [
        line(f"{name}, low", x, low, edge, uid=f"{uid}-low", legendgroup=name, showlegend=False),
        line(name, x, high, edge, uid=f"{uid}-high", legendgroup=name, **fill),
    ]


def _earlier_run_traces(curve: ChartedRun) -> list[Spec]:
    """Return an earlier run's best-cost curve, with a diamond at each change of its settings."""
    iteration, best = curve.history.iteration, curve.history.best
    corners = np.diff(best, prepend=np.inf) != 0
    corners[-1] = True
    uid = f"run-{curve.number}"
    name = style.plain(curve.label)
    common = {
        "legendgroup": uid,
        "legendrank": 2,
        "visible": "legendonly" if curve.hidden else True,
        "meta": {"run": curve.number},
        "marker": {"color": curve.line["color"], "size": 7, "symbol": "diamond"},
    }
    look = curve.line | {"shape": "hv"}
    mode = "lines" if len(best) > 1 else "markers"
    trace = line(name, curve.place(iteration[corners]), best[corners], look, uid=uid, mode=mode)
    if not curve.marks:
        return [trace | common]
    changed = np.array([mark.iteration for mark in curve.marks])
    best_at_change = best[np.maximum(np.searchsorted(iteration, changed, side="right") - 1, 0)]
    marks = line(name, curve.place(changed), best_at_change, {}, uid=f"{uid}-marks", mode="markers")
    words = [style.plain(mark.text) for mark in curve.marks]
    hover = {"hovertext": words, "hovertemplate": style.HOVER, "showlegend": False}
    return [trace | common, marks | common | hover]
