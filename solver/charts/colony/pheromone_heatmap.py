"""Charts the pheromone τ as a heatmap."""

import numpy as np

from solver.charts import steady_ranges, style
from solver.charts.style import Spec
from solver.model.display.number_text import format_number
from solver.model.display.terms import terms_of
from solver.model.instance import Floats, Instance
from solver.model.snapshot import Snapshot
from solver.model.tours import return_job, shown_names

MOST_CELLS = 100  # along one side. Beyond that a cell stands for a block of arcs.
ALL_LABELS = 8

# The scale rises steeply at first, so that a trail of one member in fifteen is still visible.
_SCALE = [
    [0, style.faded(style.PHEROMONE, 0)],
    [0.07, style.faded(style.PHEROMONE, 0.35)],
    [1, style.faded(style.PHEROMONE, 1)],
]


def pheromone_spec(snapshot: Snapshot, by_sequence: bool) -> Spec:
    """Return a heatmap of τ, from job to job or by position, as the colony keeps it.

    With `by_sequence`, the jobs are listed in the best sequence and not as the instance has them.
    """
    instance = snapshot.schedule.instance
    n = len(instance)
    on_arcs = len(snapshot.pheromone) > n
    columns = snapshot.order if by_sequence else list(range(n))
    rows = [n, *columns] if on_arcs else list(range(n))
    start, *names = style.labels(["(start)", *shown_names(instance)])
    job = terms_of(instance).job
    if on_arcs and (last := return_job(instance)) is not None:
        start = names[last]  # A tour leaves its first city at the start, and never after its end.
        rows.remove(last)
    row_names = [*names, start] if on_arcs else [str(position + 1) for position in range(n)]

    block = -(-n // MOST_CELLS)
    if block == 1:
        cells = _single_cells(snapshot, rows, columns)
    else:
        cells = _block_cells(snapshot, rows, columns, block, row_names, names)
    low, high = _colour_range(snapshot.pheromone)
    x, y = [names[column] for column in columns[::block]], [row_names[row] for row in rows[::block]]
    heatmap = {
        "type": "heatmap",
        "x": x,
        "y": y,
        "zmin": low,
        "zmax": high,
        "colorscale": _SCALE,
        "hoverongaps": False,
        "colorbar": {
            "xpad": 4,
            "ypad": 0,
            "tickfont": {"size": 11},
            "thickness": 10,
            "outlinewidth": 0,
            "tickformat": ".3~g" if high < 1 or high > 1e5 else ",.4~r",
        },
        **cells,
    }
    ticks = {"dtick": 1} if n <= ALL_LABELS else {}
    shared = {"type": "category", "showgrid": False, "tickfont": {"size": 11}, **ticks}
    side = "" if block == 1 else f" (strongest of {block} × {block} in each cell)"
    return {
        "data": [heatmap],
        "layout": style.layout(
            style.axis(
                (f"To {job}" if on_arcs else job.capitalize()) + side,
                categoryarray=x,
                range=[-0.5, len(x) - 0.5],
                **shared,
            ),
            style.axis(
                f"From {job}" if on_arcs else "Position",
                categoryarray=y,
                range=[len(y) - 0.5, -0.5],
                **shared,
            ),
            margin={"l": 10, "r": 62, "t": 10, "b": 10},
            plot_bgcolor=style.faded(style.NEUTRAL, 0.1),
        ),
    }


def _colour_range(tau: Floats) -> tuple[float, float]:
    """Return the colour bar's ends for τ, in round numbers so that they seldom change."""
    low, high = float(tau.min()), max(float(tau.max()), 1e-300)
    if low == high:
        return low, 2 * low
    if low < high / 100:
        return 0, steady_ranges.round_up(high, (1, 1.5, 2, 3, 4, 6, 8))
    floor = float(f"{low:.2g}") if high > 2 * low else low
    return floor, floor + steady_ranges.round_up(high - floor)


def _single_cells(snapshot: Snapshot, rows: list[int], columns: list[int]) -> Spec:
    """Return the heatmap's values and hover text, with one cell for each value of τ."""
    instance = snapshot.schedule.instance
    grid = np.ix_(rows, columns)
    tau = _four_digits(snapshot.pheromone[grid]).tolist()
    job, setup = _hover_words(instance)
    if len(snapshot.pheromone) == len(instance):
        return {"z": tau, "hovertemplate": job + " %{x} at position %{y}<br>τ %{z}<extra></extra>"}
    setups = np.vstack([instance.setups, instance.initial_setups])[grid]
    for origin, row in zip(rows[1:], tau[1:], strict=True):
        row[columns.index(origin)] = None  # a job never follows itself
    return {
        "z": tau,
        "customdata": (setups if (setups % 1).any() else setups.astype(int)).tolist(),
        "hovertemplate": "From %{y} to %{x}<br>τ %{z}<br>"
        + setup
        + " %{customdata}<extra></extra>",
    }


def _block_cells(
    snapshot: Snapshot,
    rows: list[int],
    columns: list[int],
    block: int,
    row_names: list[str],
    names: list[str],
) -> Spec:
    """Return the heatmap's values and hover text, with one cell for each square block of τ.

    A cell shows its block's strongest trail, because a mean would wash the trails out.
    """
    instance = snapshot.schedule.instance
    tau = snapshot.pheromone
    low = tau.min()
    height, width = -(-len(rows) // block), -(-len(columns) // block)
    row_of = np.full(len(tau), -1)
    row_of[rows] = range(len(rows))
    origins, jobs = np.nonzero((tau > low) & (row_of >= 0)[:, None])
    cell = row_of[origins] // block * width + np.argsort(columns)[jobs] // block
    strongest_first = np.argsort(-tau[origins, jobs], kind="stable")
    _, firsts = np.unique(cell[strongest_first], return_index=True)

    job_word, setup_word = _hover_words(instance)
    z = np.full((height, width), low)
    text = [["No trail"] * width for _ in range(height)]
    for arc in strongest_first[firsts].tolist():
        row, column = divmod(cell[arc], width)
        origin, job = origins[arc], jobs[arc]
        z[row, column] = tau[origin, job]
        if len(tau) == len(instance):
            text[row][column] = f"{job_word} {names[job]} at position {row_names[origin]}"
        else:
            setups = instance.setups[origin] if origin < len(instance) else instance.initial_setups
            text[row][column] = (
                f"From {row_names[origin]} to {names[job]}<br>"
                f"{setup_word} {format_number(setups[job])}"
            )
    hover = "%{text}<br>τ %{z}<extra></extra>"
    return {"z": _four_digits(z).tolist(), "text": text, "hovertemplate": hover}


def _hover_words(instance: Instance) -> tuple[str, str]:
    """Return the words with which a hover label names a job and a setup."""
    terms = terms_of(instance)
    return terms.job.capitalize(), terms.setup.capitalize()


def _four_digits(values: Floats) -> Floats:
    """Round each value to four significant digits, or to a whole number if it has more."""
    digits = 3 - np.floor(np.log10(np.maximum(values, 1e-300)))
    scale = 10.0 ** np.maximum(digits, 0)
    short: Floats = np.round(values * scale) / scale
    return short
