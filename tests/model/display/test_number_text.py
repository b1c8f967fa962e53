import math

import pytest

from solver.model.display.number_text import count, gap, guarantee, show


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (1234567, "1,234,567"),
        (100.0, "100"),
        (25.50, "25.5"),
        (-1234.5, "-1,234.5"),
        (1 / 3, "0.3333"),
        (10.00001, "10"),
        (math.inf, "inf"),  # the best cost until the first ant is done
    ],
)
def test_show(value, text):
    assert show(value) == text


def test_count():
    assert [count(n, "job") for n in (0, 1, 2000)] == ["0 jobs", "1 job", "2,000 jobs"]


def test_gap():
    assert gap(150, 100) == 50
    assert gap(0, 0) == 0
    assert gap(5, 0) is None


@pytest.mark.parametrize(
    ("cost", "bound", "words"),
    [
        (0, 0, "proven optimal"),
        (46, 46, "proven optimal"),
        (1_000_001, 1_000_000, "at most 0.1 % above the optimum"),  # 0.0001 %, rounded up
        (10_151, 10_000, "at most 1.6 % above the optimum"),  # 1.51 %, rounded up
        (5, 0, ""),
        (5, 2, ""),  # 150 % says too little
    ],
)
def test_a_guarantee_never_overstates(cost, bound, words):
    assert guarantee(cost, bound) == words
