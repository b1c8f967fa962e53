import itertools
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from solver.experiments.analysis.effect_size import shift
from solver.experiments.analysis.paired_test import paired


@pytest.mark.parametrize("pairs", [6, 9, 20, 201])
def test_the_interval_holds_the_shifts_that_scipys_test_does_not_reject(pairs):
    differences = np.random.default_rng(pairs).standard_t(3, pairs) + 1
    estimate, low, high = shift(differences)
    averages = [(a + b) / 2 for a, b in itertools.combinations_with_replacement(differences, 2)]
    assert estimate == pytest.approx(np.median(averages))

    def p(centre):
        method = "exact" if pairs <= 200 else "approx"
        return stats.wilcoxon(differences - centre, method=method, correction=True).pvalue

    assert max(p(low - 1e-8), p(high + 1e-8)) <= 0.05 < min(p(low + 1e-8), p(high - 1e-8))


def test_five_pairs_give_no_interval_and_ties_give_exactly_0():
    # The values 0 to 4 are symmetric about 2.
    assert shift(np.arange(5.0)) == (2, None, None)
    assert shift(np.array([-1, *[0] * 20, 3.0])) == (0, 0, 0)


def test_the_effect_size_is_the_difference_of_the_shares_of_the_ranks():
    verdict = paired([0, 0, 0, 0, 5], [1, -2, 3, 4, 5])
    # B minus A is 1, -2, 3, 4 and a tie, so the signed ranks are those same numbers.
    assert verdict.effect_size == pytest.approx((1 + 3 + 4 - 2) / 10)


@pytest.mark.parametrize("turned", [False, True])
def test_the_size_is_told_from_the_winners_side(turned):
    good, bad = np.log([[70, 80, 80, 80, 80, 90], [100] * 6])
    (a, b), names = ((bad, good), ("bad", "good")) if turned else ((good, bad), ("good", "bad"))
    words = replace(paired(a, b, names), log_ratio=shift(a - b)).words
    assert words.startswith("good")
    # The median saving is 20 %. With six pairs the interval spans the extremes, 10 and 30 %.
    assert re.search(r" 20\.0 % lower.* 10\.0\D+ 30\.0 %.* 1\.00", words)
