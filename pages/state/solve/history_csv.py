"""Writes a run's history as CSV, for a spreadsheet or a script."""

import csv
import io
import math

from pages.state.solve import run_names
from pages.state.solve.past_run import PastRun
from pages.state.solve.time_charts import effort

COSTS = ("best", "ants_low", "ants_mean", "ants_high", "population_low", "population_high")
DIAGNOSTICS = ("branching", "entropy", "diversity")


def render(run: PastRun) -> str:
    """Return a run's history as CSV, with a row for each recorded iteration.

    The diagnostics are empty in the rows where they were not measured. The last column lists the
    settings that were changed between a row and the next.
    """
    iterations = run.history.iteration
    columns = {"iteration": iterations.tolist()}
    columns |= {name: effort(run, name, iterations).tolist() for name in ("ants", "seconds")}
    columns |= {name: getattr(run.history, name).tolist() for name in COSTS}
    if len(run.setup_history) == len(iterations):
        columns["setup_time"] = run.setup_history.best.tolist()
    for name in DIAGNOSTICS:
        measured = dict(zip(run.readings.iteration, getattr(run.readings, name), strict=True))
        columns[name] = [round(measured.get(iteration, math.nan), 4) for iteration in iterations]
    change_marks = run_names.change_marks(run.changes)
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow([*columns, "changed_after"])
    ends = [*columns["iteration"][1:], math.inf]
    for row, end in zip(zip(*columns.values(), strict=True), ends, strict=True):
        changes = "; ".join(words for at, words in change_marks if row[0] <= at < end)
        table.writerow([*("" if math.isnan(value) else f"{value:.15g}" for value in row), changes])
    return text.getvalue()
