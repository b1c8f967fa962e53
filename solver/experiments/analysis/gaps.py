"""Turns costs into gaps above the best known cost, so that instances can be compared."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from statistics import fmean
from typing import Any

import numpy as np

from solver.experiments.analysis.effect_size import shift
from solver.experiments.analysis.friedman_test import Ranking, friedman
from solver.experiments.analysis.paired_test import Verdict, corrected, paired
from solver.experiments.benchmark.cases import Case
from solver.experiments.studies.study import REFERENCE, StudyRun

BY_INSTANCE = 10  # from this many instances on, a test pairs instances and not single runs
# The sources of an instance's best known cost.
PUBLISHED = "published optimum"
OF_BEST = "reference run"
OF_STUDY = "run of the study"

ByLabel = Mapping[str, Sequence[StudyRun]]


def small_cost(case: Case) -> float:
    """Return the cost of one job of mean weight that is tardy by one mean duration, or 1 if 0."""
    return float(case.instance.weights.mean() * case.instance.durations.mean()) or 1.0


class Gaps:
    """The best known cost of each instance, and the gaps of runs in percent above it.

    The best known cost is the published optimum, or else the lowest of the given runs. Where it is
    0, a gap is a percentage of `small_cost` instead.
    """

    def __init__(self, runs: Iterable[StudyRun]) -> None:
        lowest: dict[str, StudyRun] = {}
        successful = (run for run in runs if run.error is None)
        for run in sorted(successful, key=lambda run: (run.score, run.stage != REFERENCE)):
            lowest.setdefault(run.case.key, run)
        self.cases = [run.case for run in lowest.values()]
        self.best: dict[str, float] = {}
        """The best known score by instance key, which includes any penalty for a broken rule."""
        self.best_cost: dict[str, float] = {}
        """The best known cost by instance key, without the penalty."""
        self.source: dict[str, str] = {}
        for key, run in lowest.items():
            if (known := run.case.optimum) is not None:
                self.best[key] = self.best_cost[key] = known
                self.source[key] = PUBLISHED
            else:
                self.best[key] = run.score
                self.best_cost[key] = run.cost
                self.source[key] = OF_BEST if run.stage == REFERENCE else OF_STUDY
        self.base = {case.key: self.best[case.key] or small_cost(case) for case in self.cases}

    def of(self, run: StudyRun) -> float:
        """Return the run's final gap in percent."""
        gap: float = self.at(run, run.cost)
        return gap

    def at(self, run: StudyRun, cost: Any) -> Any:
        """Return the gap in percent of a cost, or an array of costs, from this run."""
        key = run.case.key
        return 100 * (cost + run.penalty - self.best[key]) / self.base[key]

    def mean(self, runs: Iterable[StudyRun]) -> float:
        """Return the geometric mean gap of these runs in percent.

        In an arithmetic mean, one instance with a best cost near 0 would outweigh all the others.
        """
        return 100 * math.expm1(fmean(map(self._log_ratio, runs)))

    def verdicts(self, by_label: ByLabel) -> list[Verdict]:
        """Test each configuration against each other one, and apply Holm's correction."""
        unit, logs = self._blocks(by_label)
        verdicts = []
        for a, b in combinations(logs, 2):
            log_ratio = shift(logs[a] - logs[b]) if len(logs[a]) else None
            verdicts.append(replace(paired(logs[a], logs[b], (a, b), unit), log_ratio=log_ratio))
        return corrected(verdicts)

    def ranking(self, by_label: ByLabel) -> Ranking | None:
        """Return Friedman's test, or None with fewer than three configurations or two blocks."""
        unit, logs = self._blocks(by_label)
        if len(logs) < 3 or min(map(len, logs.values())) < 2:
            return None
        return friedman({label: values.tolist() for label, values in logs.items()}, unit)

    def _blocks(self, by_label: ByLabel) -> tuple[str, dict[str, np.ndarray]]:
        """Group the shared runs into the blocks that a test pairs: instances, or else single runs.

        Return the name of a block, and each configuration's mean log cost ratio in every block.
        """
        logs = {
            label: {r.pair: self._log_ratio(r) for r in runs} for label, runs in by_label.items()
        }
        common = sorted(set.intersection(*map(set, logs.values())))
        unit = "instance" if len({key for key, _ in common}) >= BY_INSTANCE else "run"
        blocks = defaultdict(list)
        for pair in common:
            blocks[pair[0] if unit == "instance" else pair].append(pair)
        return unit, {
            label: np.array([fmean(by_pair[pair] for pair in block) for block in blocks.values()])
            for label, by_pair in logs.items()
        }

    def _log_ratio(self, run: StudyRun) -> float:
        return math.log1p(self.of(run) / 100)


def common_runs(
    runs: Iterable[StudyRun], stage: str, labels: Iterable[str]
) -> dict[str, list[StudyRun]]:
    """Return a stage's successful runs by label, on the pairs that all those labels have done.

    A label with no successful run is left out. If the others share no pair, all their runs are
    kept.
    """
    by_label: dict[str, list[StudyRun]] = {label: [] for label in labels}
    for run in runs:
        if run.stage == stage and run.error is None:
            by_label[run.label].append(run)
    by_label = {label: group for label, group in by_label.items() if group}
    if not by_label:
        return {}
    common = set.intersection(*({run.pair for run in group} for group in by_label.values()))
    return {
        label: sorted((r for r in group if r.pair in common or not common), key=lambda r: r.pair)
        for label, group in by_label.items()
    }
