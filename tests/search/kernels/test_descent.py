"""Local search from the outside: the same first ant, with it and without."""

import itertools

import pytest

from solver import Colony, Params, generate
from tests import naive
from tests.instances import EDGE_CASES, random_instance

ONE_RANDOM_ANT = Params(algorithm="paco", beta=0, q0=0, K=1)


def first_ant(instance, seed, local_search):
    colony = Colony(instance, ONE_RANDOM_ANT.replace(local_search=local_search), seed)
    colony.step()
    snapshot = colony.snapshot()
    assert snapshot.ant_costs == [pytest.approx(snapshot.cost, rel=1e-9, abs=0)]
    return snapshot.order


@pytest.mark.parametrize("case", EDGE_CASES)
def test_local_search_never_makes_an_ant_worse(case):
    instance = EDGE_CASES[case]
    for seed in range(5):
        raw, improved = (first_ant(instance, seed, switch) for switch in (False, True))
        assert naive.merit(instance, improved) <= naive.merit(instance, raw)


@pytest.mark.parametrize("families", [None, 5])
@pytest.mark.parametrize("jobs", [30, 150])
def test_local_search_makes_a_random_sequence_a_match_for_atcs(jobs, families):
    instance = generate(jobs, families=families, seed=1)
    atcs = naive.cost(instance, naive.dispatch(instance, "atcs"))
    for seed in range(3):
        raw, improved = (first_ant(instance, seed, switch) for switch in (False, True))
        assert naive.cost(instance, improved) < 1.1 * atcs < naive.cost(instance, raw)


def test_local_search_saves_setup_time_where_the_cost_cannot_fall():
    instance = random_instance(20, weights=[0] * 20)
    raw, improved = (first_ant(instance, 1, switch) for switch in (False, True))
    assert naive.setup_time(instance, improved) < naive.setup_time(instance, raw) / 2


def test_a_descent_leaves_no_helpful_move():
    finished = 0
    for seed in range(30):
        instance = random_instance(8, seed)
        sequence = first_ant(instance, seed, local_search=True)
        neighbours = [
            *(naive.exchange(sequence, *cuts) for cuts in itertools.combinations(range(9), 3)),
            *(naive.swap(sequence, *pair) for pair in itertools.combinations(range(8), 2)),
        ]
        finished += naive.cost(instance, sequence) <= min(
            naive.cost(instance, o) for o in neighbours
        )
    assert finished == 30  # That is every seed.
