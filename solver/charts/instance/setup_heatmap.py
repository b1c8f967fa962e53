"""Charts an instance's setups as a heatmap, from the row's job or family to the column's."""

import numpy as np

from solver.charts import style
from solver.charts.style import Spec
from solver.model.arrays import Floats
from solver.model.changeovers import Changeovers, family_indices
from solver.model.instance import Instance
from solver.model.rules import forbidden_arcs
from solver.model.tours import cities_of, distances_of

MOST_CELLS = 100  # along one side. Beyond that a cell is the mean of a block.
ALL_LABELS = 25
ALL_NUMBERS = 14

_SCALE = [[0, style.faded(style.NEUTRAL, 0.05)], [1, style.faded(style.NEUTRAL, 0.8)]]


def setups_spec(instance: Instance, by_family: Changeovers | None = None) -> Spec:
    """Return a heatmap of the setups between jobs, or between families if `by_family` is given.

    The top row holds the setups before the first job. Forbidden changeovers get a cross.
    """
    if by_family is None:
        kind = "job"
        names = instance.names
        times, first = instance.setups, instance.initial_setups
    else:
        kind = "family"
        names = by_family.families
        times, first = by_family.times, by_family.start
        if instance.current is not None:
            first = times[family_indices(by_family, [instance.current])[0]]
    block = -(-len(names) // MOST_CELLS)
    start, *labels = style.labels(["(start)", *names[::block]])
    cells = np.vstack(
        [_block_means(first, block), _block_means(_block_means(times, block).T, block).T]
    )
    if kind == "job" and block == 1:
        np.fill_diagonal(cells[1:], np.nan)  # a job never follows itself
    forbidden = _forbidden_cells(instance, by_family) if block == 1 else []
    for place in forbidden:
        cells[place] = np.nan
    unit = f" ({instance.unit})" if instance.unit else ""
    spec = _heatmap(cells, labels, [start, *labels], block, kind, "setup", unit)
    if forbidden:
        spec["data"].append(_crosses(forbidden, labels, [start, *labels]))
    return spec


def distances_spec(tour: Instance) -> Spec:
    """Return a heatmap of the distances between the cities of a tour."""
    names = cities_of(tour).names
    block = -(-len(names) // MOST_CELLS)
    labels = style.labels(names[::block])
    cells = _block_means(_block_means(distances_of(tour), block).T, block).T
    if block == 1:
        np.fill_diagonal(cells, np.nan)
    return _heatmap(cells, labels, labels, block, "city", "distance")


def _heatmap(
    cells: Floats,
    labels: list[str],
    rows: list[str],
    block: int,
    kind: str,
    quantity: str,
    unit: str = "",
) -> Spec:
    """Return a heatmap of a `quantity` from each row's job, family or city to each column's."""
    what = quantity.capitalize() if block == 1 else f"Mean {quantity} of {block} × {block}"
    scale_title = f"{quantity.capitalize()}{unit}"
    heatmap = {
        "type": "heatmap",
        "x": labels,
        "y": rows,
        "z": [[None if np.isnan(t) else float(f"{t:.6g}") for t in row] for row in cells.tolist()],
        "zmin": 0,
        "zmax": float(np.nan_to_num(cells).max()) or 1,
        "colorscale": _SCALE,
        "hoverongaps": False,
        "hovertemplate": f"From %{{y}} to %{{x}}<br>{what}: %{{z}}{unit}<extra></extra>",
        "colorbar": {"title": {"text": scale_title}, "thickness": 10, "outlinewidth": 0},
    }
    data = [heatmap]
    if len(labels) <= ALL_NUMBERS:
        data = [heatmap | {"xgap": 2, "ygap": 2}, _numbers(cells, labels, rows)]
    ticks = {"dtick": 1} if len(labels) <= ALL_LABELS else {"nticks": 16}
    shared = {"type": "category", "showgrid": False, "tickfont": {"size": 11}, **ticks}
    pooled = "" if block == 1 else f" (the mean of {block} × {block} in each cell)"
    return {
        "data": data,
        "layout": style.layout(
            style.axis(f"To {kind}{pooled}", range=[-0.5, len(labels) - 0.5], **shared),
            style.axis(f"From {kind}", range=[len(rows) - 0.5, -0.5], **shared),
        ),
    }


def _forbidden_cells(instance: Instance, table: Changeovers | None) -> list[tuple[int, int]]:
    """Return the row and column of each forbidden changeover. Row 0 is the start."""
    if table is None:
        arcs = forbidden_arcs(instance)
        cells = [] if arcs is None else np.argwhere(np.roll(arcs, 1, 0)).tolist()
        return [(row, column) for row, column in cells]
    pairs = [family_indices(table, pair) for pair in table.forbidden]
    now = family_indices(table, [instance.current]) if instance.current is not None else []
    return [(a + 1, b) for a, b in pairs] + [(0, b) for a, b in pairs if a in now]


def _crosses(cells: list[tuple[int, int]], x: list[str], y: list[str]) -> Spec:
    """Return a trace that puts a cross on each of these cells."""
    return {
        "type": "scatter",
        "mode": "text",
        "x": [x[column] for _, column in cells],
        "y": [y[row] for row, _ in cells],
        "text": "×",
        "textfont": {"size": 16 if len(x) <= ALL_LABELS else 9},
        "hovertemplate": "From %{y} to %{x}<br>Forbidden<extra></extra>",
        "showlegend": False,
    }


def _numbers(cells: Floats, x: list[str], y: list[str]) -> Spec:
    """Return a trace that writes each cell's value.

    A heatmap's own texts ignore the theme, and vanish in the dark one.
    """
    rows, columns = np.nonzero(~np.isnan(cells))
    return {
        "type": "scatter",
        "mode": "text",
        "x": [x[at] for at in columns],
        "y": [y[at] for at in rows],
        "text": [f"{time:.3g}" if time < 100 else f"{time:,.0f}" for time in cells[rows, columns]],
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _block_means(values: Floats, block: int) -> Floats:
    """Return the mean of every `block` consecutive values along the last axis."""
    size = values.shape[-1]
    begins = np.arange(0, size, block)
    means: Floats = np.add.reduceat(values, begins, axis=-1) / np.diff(begins, append=size)
    return means
