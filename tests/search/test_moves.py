"""The insides of the local search: routes, bounds and moves."""

import itertools

import numba
import numpy as np
import pytest

from solver.search import moves
from solver.search.problem import to_problem
from solver.search.route import least_cost, shifted_cost
from solver.search.state import timed
from tests import naive
from tests.instances import WHOLE_EDGE_CASES, random_instance

INSTANCES = WHOLE_EDGE_CASES | {
    "random": random_instance(10),
    "half late": random_instance(10, seed=1, due=np.arange(10) * 70 + 100),
}


# Python cannot call a kernel directly.
@numba.njit
def try_exchange(problem, route, i, j, k):
    added = moves.exchange_setup(problem, route, i, j, k)
    helps = moves.exchange_helps(problem, route, i, j, k, added)
    moves.exchange(problem, route, i, j, k)
    return added, helps


@numba.njit
def try_swap(problem, route, i, j):
    added = moves.swap_setup(problem, route, i, j)
    helps = moves.swap_helps(problem, route, i, j, added)
    moves.swap(problem, route, i, j)
    return added, helps


@numba.njit
def bound_and_cost(route, first, end, shift):
    return least_cost(route, first, end, shift), shifted_cost(route, first, end, shift)


@pytest.fixture(params=INSTANCES)
def instance(request):
    return INSTANCES[request.param]


def some_orders(instance):
    rng = np.random.default_rng(1)
    shuffled = [rng.permutation(len(instance)).tolist() for _ in range(2)]
    return [*shuffled, naive.dispatch(instance, "atcs")]


def assert_runs(route, instance, order):
    assert route.job[1:-1].tolist() == order
    assert route.place[order].tolist() == list(range(1, len(order) + 1))
    assert route.finish[1:-1].tolist() == naive.finishes(instance, order)
    assert route.sum_cost[-1] == naive.cost(instance, order)


def assert_move(instance, order, jitted, twin, cuts):
    problem, moved = to_problem(instance), twin(order, *cuts)
    route = timed(problem, order)
    added, helps = jitted(problem, route, *(cut + 1 for cut in cuts))  # positions count from 1
    before, after = naive.merit(instance, order), naive.merit(instance, moved)
    assert (added, helps) == (after[1] - before[1], after < before)
    assert_runs(route, instance, moved)


def test_a_route_is_timed_like_the_twin(instance):
    for order in some_orders(instance):
        assert_runs(timed(to_problem(instance), order), instance, order)


def test_every_exchange(instance):
    for order in some_orders(instance):
        for cuts in itertools.combinations(range(len(order) + 1), 3):
            assert_move(instance, order, try_exchange, naive.exchange, cuts)


def test_every_swap(instance):
    for order in some_orders(instance):
        for i, j in itertools.combinations(range(len(order)), 2):
            if j > i + 1:  # swapping neighbours is an exchange
                assert_move(instance, order, try_swap, naive.swap, (i, j))


def test_the_bound_never_exceeds_the_cost_of_a_shifted_run(instance):
    order = some_orders(instance)[0]
    route = timed(to_problem(instance), order)
    weights = instance.weights[order].astype(int)
    lateness = naive.finishes(instance, order) - instance.due[order].astype(int)
    for first, end in itertools.combinations_with_replacement(range(len(order) + 1), 2):
        for shift in (-1000, -35, 0, 1, 80, 1000):
            bound, cost = bound_and_cost(route, first + 1, end + 1, shift)
            assert cost == (weights * np.maximum(lateness + shift, 0))[first:end].sum()
            assert 0 <= bound <= cost
