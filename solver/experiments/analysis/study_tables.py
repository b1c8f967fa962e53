"""Builds a study's tables by instance and by paired test, as rows for a CSV file."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, stdev

from solver.experiments.analysis.gaps import ByLabel, Gaps
from solver.experiments.analysis.paired_test import Verdict
from solver.experiments.benchmark.benchmark_tables import Table, rounded
from solver.experiments.studies.study import StudyRun


def by_instance(compared: ByLabel, gaps: Gaps) -> Table:
    """Return a row of costs and the mean gap for each instance and configuration."""
    groups: dict[tuple[str, str], list[StudyRun]] = defaultdict(list)
    for label, runs in compared.items():
        for run in runs:
            groups[run.case.name, label].append(run)
    rows = []
    for name, label in sorted(groups, key=lambda group: (len(group[0]), group[0])):
        runs = groups[name, label]
        case = runs[0].case
        costs = [run.cost for run in runs]
        rows.append(
            {
                "instance": name,
                "jobs": len(case.instance),
                "best_known": gaps.best_cost[case.key],
                "best_known_from": gaps.source[case.key],
                "setting": label,
                "runs": len(runs),
                "best_cost": min(runs, key=lambda run: run.score).cost,
                "mean_cost": rounded(fmean(costs)),
                "cost_deviation": rounded(stdev(costs)) if len(costs) > 1 else None,
                "mean_gap_percent": rounded(gaps.mean(runs)),
            }
        )
    return rows


def paired_tests(verdicts: Sequence[Verdict]) -> Table:
    """Return a row for each verdict, with its counts, its p and the difference in cost."""
    rows = []
    for verdict in verdicts:
        row = {
            key: getattr(verdict, key) for key in ("a", "b", "wins", "losses", "ties", "unit", "p")
        }
        middle, low, high = map(rounded, verdict.cost_percent())
        row |= {"winner": verdict.winner, "effect_size": rounded(verdict.effect_size)}
        rows.append(row | {"a_above_b_percent": middle, "interval_low": low, "interval_high": high})
    return rows
