"""Against the worked example in section 3.2.2 of Demšar, JMLR 7 (2006), with its Table 6."""

import pytest

from solver.charts.studies.rank_chart import critical_difference_spec
from solver.experiments.analysis.friedman_test import friedman

RANKS = {
    "C4.5": [4, 1, 4, 4, 4, 1, 3, 2.5, 4, 2.5, 4, 3, 4, 3],
    "+m": [3, 2, 1, 1, 2, 2.5, 2, 2.5, 3, 2.5, 2.5, 2, 1, 1],
    "+cf": [2, 3, 2, 3, 3, 4, 4, 4, 2, 2.5, 1, 4, 2, 4],
    "+m+cf": [1, 4, 3, 2, 1, 2.5, 1, 1, 1, 2.5, 2.5, 1, 3, 2],
}


def test_the_published_example():
    costs = {name: [10 * at + rank**2 for at, rank in enumerate(RANKS[name])] for name in RANKS}
    found = friedman(costs, "instance")
    assert list(found.mean_ranks) == ["+m+cf", "+m", "+cf", "C4.5"]
    assert list(found.mean_ranks.values()) == pytest.approx([1.964, 2, 2.893, 3.143], abs=5e-4)
    assert found.critical_difference == pytest.approx(1.25, abs=0.005)
    # The paper does not correct for ties: three of two and one of four.
    correction = 1 - (3 * (2**3 - 2) + 4**3 - 4) / (14 * (4**3 - 4))
    assert found.chi_square * correction == pytest.approx(9.28, abs=0.005)
    assert found.p < 0.05
    assert found.groups == [list(found.mean_ranks)]  # Nemenyi's test finds no pair, as there


def test_with_twice_the_data_there_are_two_groups_which_are_drawn():
    found = friedman({name: 2 * ranks for name, ranks in RANKS.items()}, "run")
    # Nemenyi's quantile for four settings is 2.569, and 2.569 × √(4 × 5 / (6 × 28)) = 0.886.
    assert found.critical_difference == pytest.approx(0.886, abs=0.001)
    assert found.groups == [["+m+cf", "+m"], ["+cf", "C4.5"]]
    colours = dict.fromkeys(RANKS, "#000000")
    spec = critical_difference_spec(found.mean_ranks, found.groups, 0.886, colours)
    ends = [end for trace in spec["data"][4:] for end in trace["x"]]
    # Each group's bar spans its mean ranks, and the ruler runs from 1 to 1 + 0.886.
    assert ends == pytest.approx([1.964, 2, 2.893, 3.143, 1, 1.886], abs=0.025)


def test_full_agreement_and_none():
    agreed = friedman({"a": [1] * 8, "b": [2] * 8, "c": [3] * 8}, "run")
    # The critical difference is 2.343 × √(3 × 4 / (6 × 8)) = 1.17, so only a and c differ.
    assert (agreed.concordance, agreed.groups) == (1, [["a", "b"], ["b", "c"]])
    tied = friedman({name: [5, 7] for name in "abc"}, "run")
    assert (tied.p, tied.concordance, tied.groups) == (1, 0, [["a", "b", "c"]])
