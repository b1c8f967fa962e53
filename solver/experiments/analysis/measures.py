"""Computes the figures of runs and groups of runs for a study's tables and charts."""

import math
from collections.abc import Sequence
from statistics import median
from typing import Any

import numpy as np

from solver.experiments.analysis.gaps import Gaps
from solver.experiments.benchmark.benchmark_tables import Table, rounded
from solver.experiments.studies.configurations import TUNABLE, in_effect, symbol, value_text
from solver.experiments.studies.study import StudyRun
from solver.model.display.terms import SCHEDULING_TERMS, Terms
from solver.search.params import Params
from solver.search.running.budget import Budget

POINTS = 60  # the points on a convergence curve


def budget_marks(budget: Budget) -> tuple[str, np.ndarray]:
    """Return the budget's unit, "Ants" or "Seconds", and points up to it on a logarithmic scale."""
    if budget.ants:
        return "Ants", np.unique(np.geomspace(1, budget.ants, POINTS).round())
    return "Seconds", np.geomspace(1 / 300, 1, POINTS) * (budget.seconds or 0)


def gaps_by(run: StudyRun, gaps: Gaps, marks: np.ndarray, budget: Budget) -> Any:
    """Return the gap that the run had reached by each of the `marks`, in the budget's unit."""
    assert run.curve
    costs = run.curve.by_ants(marks) if budget.ants else run.curve.by_seconds(marks)
    costs[-1] = run.cost  # a run ends a moment after its time
    return gaps.at(run, costs)


def quartiles(curves: Sequence[Any]) -> list[list[float]]:
    """Return the lower quartile, the median and the upper quartile of the curves at each point.

    They are computed as in Plotly's box plots. A run that has no ant yet counts as infinity.
    """
    huge = 1e300  # infinity cannot be interpolated
    quantiles = np.quantile(np.minimum(curves, huge), (0.25, 0.5, 0.75), axis=0, method="hazen")
    lines: list[list[float]] = np.where(quantiles > huge / 10, math.inf, quantiles).tolist()
    return lines


def to_target(run: StudyRun, gaps: Gaps, target: float) -> tuple[float, float]:
    """Return the ants and the seconds that the run took to reach the target gap, or infinities."""
    assert run.curve
    hits = np.flatnonzero(gaps.at(run, run.curve.cost) <= target + 1e-9)
    if not len(hits):
        return math.inf, math.inf
    return float(run.curve.ants[hits[0]]), float(run.curve.seconds[hits[0]])


def gap_statistics(runs: Sequence[StudyRun], gaps: Gaps) -> dict[str, Any]:
    """Return the table cells for a group of runs: their count and mean, median and extreme gaps."""
    final = [gaps.of(run) for run in runs]
    return {
        "runs": len(runs),
        "mean_gap_percent": rounded(gaps.mean(runs)),
        "median_gap_percent": rounded(median(final)),
        "best_gap_percent": rounded(min(final)),
        "worst_gap_percent": rounded(max(final)),
    }


def parameter_columns(params: Params) -> dict[str, Any]:
    """Return a table cell for every tunable parameter, with None where the algorithm ignores it."""
    return dict.fromkeys(TUNABLE) | in_effect(params)


def run_row(run: StudyRun, gaps: Gaps, target: float | None) -> dict[str, Any]:
    """Return one run's row for the table of all runs. `target` is the target gap in percent."""
    succeeded = run.error is None
    timed = run.curve and target is not None
    ants, seconds = to_target(run, gaps, target or 0) if timed else (None, None)
    return {
        "stage": run.stage,
        "setting": run.label,
        "instance": run.case.name,
        "seed": run.seed,
        "cost": run.cost if succeeded else None,
        "best_known": gaps.best_cost.get(run.case.key),
        "gap_percent": rounded(gaps.of(run)) if succeeded else None,
        "ants": run.ants,
        "seconds": rounded(run.seconds),
        "ants_to_target": rounded(ants),
        "seconds_to_target": rounded(seconds),
        "error": run.error,
        **parameter_columns(run.params),
        "best_known_from": gaps.source.get(run.case.key),
        "feasible": not run.penalty if succeeded else None,
    }


def for_people(table: Table, terms: Terms = SCHEDULING_TERMS) -> Table:
    """Format a table for display, with short headings and only the parameters that vary in it."""
    used = {name: {row.get(name) for row in table} - {None} for name in TUNABLE}
    constant = [name for name, values in used.items() if len(values) < 2]

    def cell(key: str, value: Any) -> Any:
        if value is not None and key in TUNABLE:
            return value_text(value)
        return round(value) if value is not None and key == "median_ants_to_target" else value

    def heading(key: str) -> str:
        words = terms.reword(symbol(key)).replace("percent", "%").replace("seconds", "s")
        return words.removeprefix("median ") if key.endswith("to_target") else words

    return [{heading(k): cell(k, v) for k, v in row.items() if k not in constant} for row in table]
