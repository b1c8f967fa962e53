"""Drops a trial of a parameter search once it is clearly going to end behind the best so far."""

import math
from collections.abc import Mapping, Sequence
from statistics import fmean

import numpy as np

LEVEL = 0.1  # the significance level of the one-sided test
LEADERS = 3  # the noise of a run is estimated from this many of the best trials
GROWTH = 1.4  # the factor by which a trial's runs grow from one test to the next

LogCosts = Mapping[tuple[str, int], float]
"""The logarithms of one trial's costs, by instance key and seed."""


def rounds(runs: int) -> list[int]:
    """Return the numbers of runs after which a trial is tested, ending with all `runs`.

    Example:
        >>> rounds(12)
        [1, 2, 3, 4, 6, 8, 11, 12]
    """
    sizes = [1]
    while sizes[-1] < runs:
        sizes.append(min(max(round(GROWTH * sizes[-1]), sizes[-1] + 1), runs))
    return sizes


class Race:
    """A paired t-test of unfinished trials against the best trial that did all `runs`.

    The noise is estimated from the leading trials, so even a single run can be enough to drop one.
    """

    def __init__(self, runs: int) -> None:
        self._runs = runs
        self._leaders: list[tuple[float, LogCosts]] = []
        self._margin = math.inf

    def add(self, finished: LogCosts, score: float) -> None:
        """Record a trial that did all its runs, keep the best few, and estimate the noise anew."""
        ranked = sorted([*self._leaders, (score, finished)], key=lambda entry: entry[0])
        self._leaders = ranked[:LEADERS]
        self._margin = _margin([logs for _, logs in self._leaders])

    def is_clearly_worse(self, trial: LogCosts) -> bool:
        """Return whether the trial is so far behind the best that it is unlikely to catch up."""
        best = self._leaders[0][1] if self._leaders else {}
        if not (behind := [trial[pair] - best[pair] for pair in trial if pair in best]):
            return False
        # Only the runs that are still to come can change its score.
        return fmean(behind) > self._margin * math.sqrt(1 / len(behind) - 1 / self._runs)


def _margin(trials: Sequence[LogCosts]) -> float:
    """Return the smallest difference in log cost that is significant for one pair of runs.

    The noise comes from the residuals of a two-way analysis of variance, of trials by runs. With
    fewer than two trials or two shared runs, the margin is infinite.
    """
    from scipy.special import stdtrit  # Student's t, without the slow import of scipy.stats

    pairs = sorted(set.intersection(*map(set, trials)))
    if len(trials) < 2 or len(pairs) < 2:
        return math.inf
    table = np.array([[trial[pair] for pair in pairs] for trial in trials])
    residuals = table - table.mean(axis=0) - table.mean(axis=1)[:, None] + table.mean()
    degrees_of_freedom = (len(trials) - 1) * (len(pairs) - 1)
    return float(
        stdtrit(degrees_of_freedom, 1 - LEVEL)
        * math.sqrt(2 * (residuals**2).sum() / degrees_of_freedom)
    )
