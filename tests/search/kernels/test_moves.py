"""The insides of the local search: sequences, bounds and moves."""

import itertools

import numba
import numpy as np
import pytest

from solver.search.kernels.local_search import moves
from solver.search.kernels.local_search.best_move import best_shift, best_swap
from solver.search.kernels.sequence import least_cost, retime, shifted_cost, timed_sequence
from solver.search.preparation.scaling import to_problem
from tests import naive
from tests.instances import WHOLE_EDGE_CASES, random_instance

pytestmark = pytest.mark.slow

INSTANCES = WHOLE_EDGE_CASES | {
    "random": random_instance(10),
    "half late": random_instance(10, seed=1, due=np.arange(10) * 70 + 100),
}


NO_LIMIT = 2**62


# Python cannot call a kernel directly.
@numba.njit
def try_exchange(problem, sequence, i, j, k, limit):
    delta = moves.exchange_delta(problem, sequence, i, j, k, limit)
    moves.exchange(sequence.job, sequence.spare, i, j, k)
    retime(problem, sequence, i)
    return delta


@numba.njit
def try_swap(problem, sequence, i, j, limit):
    delta = moves.swap_delta(problem, sequence, i, j, limit)
    sequence.job[i], sequence.job[j] = sequence.job[j], sequence.job[i]
    retime(problem, sequence, i)
    return delta


@numba.njit
def scan(problem, sequence, first, end):
    return best_shift(problem, sequence, first, end, 99), best_swap(problem, sequence, first, 99)


@numba.njit
def bound_and_cost(sequence, first, end, shift):
    return least_cost(sequence, first, end, shift), shifted_cost(sequence, first, end, shift)


@pytest.fixture(params=INSTANCES)
def instance(request):
    return INSTANCES[request.param]


def some_sequences(instance):
    rng = np.random.default_rng(1)
    shuffled = [rng.permutation(len(instance)).tolist() for _ in range(2)]
    return [*shuffled, naive.dispatch(instance, "atcs")]


def assert_runs(sequence, instance, jobs):
    assert sequence.job[1:-1].tolist() == jobs
    assert sequence.position_of[jobs].tolist() == list(range(1, len(jobs) + 1))
    assert sequence.finish[1:-1].tolist() == naive.finishes(instance, jobs)
    assert sequence.sum_cost[-1] == naive.cost(instance, jobs)


def delta(instance, jobs, moved):
    """Return the twin of `move_delta`: twice the added cost, plus 1 unless setup time is saved."""
    before, after = naive.merit(instance, jobs), naive.merit(instance, moved)
    return 2 * int(after[-2] - before[-2]) + (after[-1] >= before[-1])


def assert_move(instance, jobs, jitted, twin, cuts):
    problem, moved = to_problem(instance), twin(jobs, *cuts)
    for limit in (moves.NO_GAIN, NO_LIMIT):
        sequence = timed_sequence(problem, jobs)
        positions = (cut + 1 for cut in cuts)  # The kernels count positions from 1.
        found = jitted(problem, sequence, *positions, limit)
        assert found == min(delta(instance, jobs, moved), limit)
        assert_runs(sequence, instance, moved)


def test_a_sequence_is_timed_like_the_twin(instance):
    for jobs in some_sequences(instance):
        assert_runs(timed_sequence(to_problem(instance), jobs), instance, jobs)


def test_every_exchange(instance):
    for jobs in some_sequences(instance):
        for cuts in itertools.combinations(range(len(jobs) + 1), 3):
            assert_move(instance, jobs, try_exchange, naive.exchange, cuts)


def test_every_swap(instance):
    for jobs in some_sequences(instance):
        for i, j in itertools.combinations(range(len(jobs)), 2):
            if j > i + 1:  # swapping neighbours is an exchange
                assert_move(instance, jobs, try_swap, naive.swap, (i, j))


def test_the_bound_never_exceeds_the_cost_of_a_shifted_run(instance):
    jobs = some_sequences(instance)[0]
    sequence = timed_sequence(to_problem(instance), jobs)
    weights = instance.weights[jobs].astype(int)
    lateness = naive.finishes(instance, jobs) - instance.due[jobs].astype(int)
    for first, end in itertools.combinations_with_replacement(range(len(jobs) + 1), 2):
        for shift in (-1000, -35, 0, 1, 80, 1000):
            bound, cost = bound_and_cost(sequence, first + 1, end + 1, shift)
            assert cost == (weights * np.maximum(lateness + shift, 0))[first:end].sum()
            assert 0 <= bound <= cost


def test_a_scan_finds_the_best_place_and_the_best_swap(instance):
    n = len(instance)
    for jobs in some_sequences(instance):
        sequence = timed_sequence(to_problem(instance), jobs)
        for a, b in itertools.combinations(range(n + 1), 2):
            cuts, other = scan(to_problem(instance), sequence, a + 1, b + 1)
            places = [*((i, a, b) for i in range(a)), *((a, b, k) for k in range(b + 1, n + 1))]
            shifted = naive.exchange(jobs, *(cut - 1 for cut in cuts)) if cuts[0] else jobs
            rivals = [jobs, *(naive.exchange(jobs, *place) for place in places)]
            assert delta(instance, jobs, shifted) == min(delta(instance, jobs, r) for r in rivals)

            swapped = naive.swap(jobs, a, other - 1) if other else jobs
            rivals = [jobs, *(naive.swap(jobs, a, y) for y in range(n) if abs(a - y) > 1)]
            assert delta(instance, jobs, swapped) == min(delta(instance, jobs, r) for r in rivals)


def test_a_long_early_start_is_skipped_without_changing_the_cost():
    instance = random_instance(150, due=np.arange(150) * 60 + 1200)
    jobs = list(range(150))
    sequence = timed_sequence(to_problem(instance), jobs)
    lateness = naive.finishes(instance, jobs) - instance.due
    for shift in range(-1500, 1500, 100):
        expected = (instance.weights * np.maximum(lateness + shift, 0))[3:140].sum()
        assert bound_and_cost(sequence, 4, 141, shift)[1] == expected
