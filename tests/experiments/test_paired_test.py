import re

import numpy as np
import pytest
from scipy import stats

from solver.experiments.analysis.paired_test import corrected, paired


def facts(verdict):
    """The names and the numbers in its sentence, in order."""
    return re.findall(r"\b[AB]\b(?! verdict)|\d+(?:\.\d+)?", verdict.words)


@pytest.mark.parametrize("pairs", [3, 8, 20, 45, 300])
def test_p_is_scipys(pairs):
    a, b = np.random.default_rng(pairs).normal([[0], [0.3]], 1, (2, pairs))
    assert paired(a, b).p == pytest.approx(stats.wilcoxon(a, b).pvalue)


def test_equal_margins_give_the_sign_test():
    verdict = paired([0] * 17 + [2] * 3, [1] * 20)
    assert verdict.p == pytest.approx(stats.binomtest(17, 20).pvalue)
    assert (verdict.winner, verdict.wins, verdict.losses) == ("A", 17, 3)
    assert facts(verdict) == ["A", "17", "20", "B", "0.003"]  # the sign test's p is 0.0026
    assert paired([1] * 20, [0] * 17 + [2] * 3).winner == "B"


@pytest.mark.parametrize(
    ("a", "b", "too_few", "said"),
    [
        ([], [], True, "A B"),
        ([0] * 9, [0] * 9, True, "A B 9"),
        ([1] * 5, [2] * 5, True, "A 5 5 B 6"),  # 6 untied pairs are needed
        ([1] * 30, [2] * 3 + [1] * 27, True, "A 3 30 B 27 6"),
        ([1, 3] * 6, [2] * 12, False, "A 6 12 B 1.00"),
    ],
)
def test_no_winner_without_evidence(a, b, too_few, said):
    verdict = paired(a, b)
    assert (verdict.winner, verdict.too_few) == (None, too_few)
    assert facts(verdict) == said.split()


def test_holm():
    six, ten = paired([0] * 6, [1] * 6), paired([0] * 10, [1] * 10)
    assert six.winner == "A"
    verdicts = corrected([six, ten, six])
    # The smallest p is tripled and the next is doubled. The last cannot fall below that.
    assert [v.p for v in verdicts] == pytest.approx([2 * six.p, 3 * ten.p, 2 * six.p])
    assert [v.winner for v in verdicts] == [None, "A", None]
    assert (verdicts[1].comparisons, facts(verdicts[1])[-1]) == (3, "3")


def test_noise_rarely_wins():
    rng = np.random.default_rng(1)
    # At the level of 5 %, up to 20 of 400 win on average. 24 allows one standard deviation more.
    assert sum(bool(paired(*rng.integers(0, 4, (2, 15))).winner) for _ in range(400)) <= 24
