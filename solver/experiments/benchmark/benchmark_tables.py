"""Builds tables of a benchmark's runs.

Where no optimum is known, the best cost found stands in for it.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import Any, TypeAlias

from solver.experiments.benchmark.benchmark_runs import BenchmarkRun
from solver.formats.writers import safe_cells

Table: TypeAlias = list[dict[str, Any]]


def by_run(all_runs: Sequence[BenchmarkRun]) -> Table:
    """Return a row for each run."""
    return [
        {
            "instance": run.case.name,
            "method": run.method.label,
            "seed": run.seed,
            "cost": run.cost,
            "optimum": run.case.optimum,
            "gap_percent": rounded(run.gap),
            "seconds": rounded(run.seconds),
            "ants": run.ants,
        }
        for run in all_runs
    ]


def by_instance(all_runs: Sequence[BenchmarkRun]) -> Table:
    """Return a row of statistics over the seeds for each instance and method."""
    parts = defaultdict(list)
    for run in all_runs:
        parts[run.case.key, run.method.label].append(run)
    return [
        {
            "instance": runs[0].case.name,
            "method": label,
            "optimum": runs[0].case.optimum,
            "best_cost": min(run.cost for run in runs),
            **_statistics(runs),
        }
        for (_, label), runs in parts.items()
    ]


def by_group(all_runs: Sequence[BenchmarkRun]) -> Table:
    """Return a row of statistics for each method and each group in `Case.groups`."""
    parts = defaultdict(list)
    for run in all_runs:
        for group in run.case.groups:
            parts[group, run.method.label].append(run)
    return [
        {
            "group": group,
            "method": label,
            "instances": len({run.case.key for run in runs}),
            "solved_by_any_seed": len({run.case.key for run in runs if run.hit}),
            **_statistics(runs),
        }
        for (group, label), runs in sorted(parts.items(), key=lambda part: part[0][0])
    ]


def to_csv(table: Table) -> bytes:
    rows = ([_cell(line.get(key)) for key in table[0]] for line in table)
    return safe_cells.to_bytes(safe_cells.line(table[0]) + "".join(map(safe_cells.line, rows)))


def _cell(value: str | float | None) -> str | float:
    """Return a value as a CSV cell, with "" for None and a truth value in lower case."""
    return "" if value is None else str(value).lower() if isinstance(value, bool) else value


def _statistics(runs: Sequence[BenchmarkRun]) -> dict[str, Any]:
    """Return the table cells for a group of runs: their count, hits, mean gap and speed."""
    seconds = sum(run.seconds for run in runs)
    return {
        "runs": len(runs),
        "at_optimum": sum(run.hit for run in runs),
        "mean_gap_percent": _mean(run.gap for run in runs),
        "mean_seconds_to_target": _mean(run.seconds_to_target for run in runs),
        "mean_seconds": rounded(seconds / len(runs)),
        "ants_per_second": round(sum(run.ants for run in runs) / (seconds or 1)),
    }


def _mean(values: Iterable[float | None]) -> float | None:
    """Return the rounded mean of the values that are not None, or None if it is not finite."""
    present = [value for value in values if value is not None]
    return rounded(fmean(present)) if present else None


def rounded(value: float | None) -> float | None:
    """Round a figure to four decimals for a table. Infinity becomes None."""
    return None if value is None or math.isinf(value) else round(value, 4)
