"""Estimates the size of a paired difference, by the same ranks as Wilcoxon's test."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from solver.model.instance import Floats

CONFIDENCE = 0.95
MOST_EXACT = 200  # pairs; beyond that the normal approximation is as good


class Shift(NamedTuple):
    """Hodges and Lehmann's estimate of a difference, and its confidence interval."""

    estimate: float
    low: float | None
    """The lower end of the interval. Both ends are None with fewer than 6 pairs."""
    high: float | None


def shift(differences: Floats) -> Shift:
    """Return the Hodges-Lehmann estimate of paired differences, with its confidence interval.

    The estimate is the median of the Walsh averages, which are the means of every two differences,
    including each with itself. The ends of the interval are two quantiles of those averages.
    """
    pairs = len(differences)
    averages = pairs * (pairs + 1) // 2
    outside = _critical_rank_sum(pairs)
    places = [(averages + 1) // 2, averages // 2 + 1, outside + 1, averages - outside]
    *middle, low, high = _walsh_averages(np.sort(differences), np.array(places)).tolist()
    return Shift(sum(middle) / 2, *((low, high) if outside >= 0 else (None, None)))


def sum_chances(ranks: np.ndarray) -> Floats:
    """Return the probability of each sum from 0 up, if a fair coin decides which ranks are added.

    Example:
        >>> sum_chances(np.array([1, 2])).tolist()
        [0.25, 0.25, 0.25, 0.25]
    """
    chances = np.zeros(ranks.sum() + 1)
    chances[0] = 1
    for rank in ranks:
        chances = (chances + np.roll(chances, rank)) / 2
    return chances


def _critical_rank_sum(pairs: int) -> int:
    """Return the largest rank sum that Wilcoxon's test rejects, or -1 if it can reject none."""
    tail = (1 - CONFIDENCE) / 2
    if pairs <= MOST_EXACT:
        return int((sum_chances(np.arange(1, pairs + 1)).cumsum() <= tail).sum()) - 1
    deviation = math.sqrt(pairs * (pairs + 1) * (2 * pairs + 1) / 24)
    return math.floor(pairs * (pairs + 1) / 4 + NormalDist().inv_cdf(tail) * deviation - 0.5)


def _walsh_averages(ordered: Floats, places: np.ndarray) -> Floats:
    """Return the k-th smallest Walsh average of sorted differences, for each k in `places`.

    Places count from 1. It uses bisection, because there may be billions of averages.
    """
    low, high = np.full(len(places), ordered[0]), np.full(len(places), ordered[-1])
    for _ in range(50):
        middle = (low + high) / 2
        partners = np.searchsorted(ordered, 2 * middle[:, None] - ordered, side="right")
        reached = np.maximum(partners - np.arange(len(ordered)), 0).sum(axis=1) >= places
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return np.asarray(high.round(10) + 0.0)  # adding 0.0 turns -0 into 0
