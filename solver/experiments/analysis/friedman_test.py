"""Compares three or more configurations by their mean ranks, as in Demšar (2006)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from solver.experiments.analysis.paired_test import LEVEL, p_in_words
from solver.model.display.number_text import count


@dataclass(frozen=True)
class Ranking:
    """The result of Friedman's test, with Nemenyi's critical difference."""

    mean_ranks: dict[str, float]
    """Each configuration's mean rank, the best first.

    The lowest value in a block has rank 1, and equal values share their mean rank.
    """
    blocks: int
    unit: str
    """The name of one block, within which values are ranked: "run" or "instance"."""
    chi_square: float
    """Friedman's statistic, corrected for ties."""
    p: float
    critical_difference: float
    """The distance beyond which two mean ranks are unlikely to differ by chance (Nemenyi)."""

    @property
    def concordance(self) -> float:
        """Return Kendall's W, the effect size, which is 1 if all blocks give the same ranking."""
        return self.chi_square / (self.blocks * (len(self.mean_ranks) - 1))

    @property
    def groups(self) -> list[list[str]]:
        """Return the longest stretches of neighbours in the ranking that cannot be told apart."""
        ranks = list(self.mean_ranks.items())
        groups: list[list[str]] = []
        reach = self.critical_difference if self.p < LEVEL else math.inf
        for at, (_, rank) in enumerate(ranks):
            group = [label for label, other in ranks[at:] if other - rank <= reach]
            if len(group) > 1 and not (groups and group[-1] in groups[-1]):
                groups.append(group)
        return groups

    @property
    def words(self) -> str:
        """Return the test's result in two sentences."""
        outcome = "differ by more than chance" if self.p < LEVEL else "may differ by chance alone"
        return (
            f"Over {count(self.blocks, self.unit)}, the mean ranks {outcome} (Friedman's "
            f"χ² = {self.chi_square:.2f}, df = {len(self.mean_ranks) - 1}, {p_in_words(self.p)}; "
            f"Kendall's W = {self.concordance:.2f}). Nemenyi's critical difference is "
            f"{self.critical_difference:.2f}."
        )


def friedman(values: Mapping[str, Sequence[float]], unit: str) -> Ranking:
    """Rank configurations within each block, and test whether their mean ranks differ.

    `values` has one value per block for each configuration. `unit` names a block, such as "run".
    """
    from scipy import stats  # imported late, because that takes a second

    ranks = stats.rankdata(np.round(list(values.values()), 12), axis=0)
    compared, blocks = ranks.shape
    chi_square, p = stats.friedmanchisquare(*ranks) if np.ptp(ranks) else (0, 1)
    means = sorted(zip(values, ranks.mean(axis=1).tolist(), strict=True), key=lambda one: one[1])
    error = math.sqrt(compared * (compared + 1) / (6 * blocks))
    critical = _nemenyi_quantile(compared) * error
    return Ranking(dict(means), blocks, unit, max(float(chi_square), 0), float(p), critical)


@cache
def _nemenyi_quantile(compared: int) -> float:
    from scipy import stats

    return float(stats.studentized_range.ppf(1 - LEVEL, compared, math.inf)) / math.sqrt(2)
