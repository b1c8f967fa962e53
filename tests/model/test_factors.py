import math

import pytest

from solver import Instance
from solver.model.factors import SETUP_SHARE, measure
from tests.instances import EDGE_CASES


def test_factors_follow_the_papers_definitions():
    instance = Instance([10, 30], [10, 30], setups=[[0, 4], [16, 0]], initial_setups=[8, 12])
    # The mean duration and the mean due date are 20, and the mean setup is (4 + 16 + 8 + 12) / 4.
    makespan = 2 * (20 + SETUP_SHARE * 10)
    assert measure(instance) == pytest.approx((1 - 20 / makespan, 20 / makespan, 10 / 20))


@pytest.mark.parametrize("case", EDGE_CASES)
def test_factors_are_finite(case):
    assert all(map(math.isfinite, measure(EDGE_CASES[case])))
