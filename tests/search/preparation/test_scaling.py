import pytest

from solver import Colony, Instance, Params
from solver.search.preparation.scaling import to_problem
from tests import naive
from tests.instances import random_instance, rescaled


def test_decimals_become_whole_numbers_exactly():
    instance = Instance([0.1, 2.25], [-0.5, 3], [0.3, 2], [[0, 1.1], [0.07, 0]], [4, 0])
    problem = to_problem(instance)
    # Times have two decimals and weights one, so times grow by 100 and weights by 10.
    assert (problem.time_scale, problem.cost_scale) == (100, 1000)
    assert problem.p[:2].tolist() == [10, 225]
    assert problem.d[:2].tolist() == [-50, 300]
    assert problem.w[:2].tolist() == [3, 20]
    # The last row has the initial setups, and the last column is the end of the sequence.
    assert problem.s.tolist() == [[0, 110, 0], [7, 0, 0], [400, 0, 0]]


@pytest.mark.parametrize(
    "instance",
    [
        random_instance(20, durations=[100 / 3] * 20, weights=[1 / 7] * 20),
        random_instance(20, durations=[1e12 / 3] * 20, weights=[0.25] * 20),
        random_instance(20, weights=[1e12 / 7] * 20),
        rescaled(random_instance(20), time=10**9, weight=10**3),
    ],
    ids=["endless decimals", "long times", "heavy weights", "huge whole numbers"],
)
def test_digits_are_given_up_before_a_cost_overflows(instance):
    colony = Colony(instance, Params(m=3, K=3), seed=1)
    colony.step(2)
    snapshot = colony.snapshot()
    true_costs = [float(naive.cost(instance, member)) for member in snapshot.population]
    assert snapshot.population_costs == pytest.approx(true_costs, rel=1e-5)
