"""The sorting within batches, against a plain twin that times whole sequences."""

import numba
import numpy as np
import pytest

from solver import Instance
from solver.model.edits import changed
from solver.search.kernels.local_search import batch_order
from solver.search.kernels.sequence import timed_sequence
from solver.search.preparation.problem_data import ProblemData
from tests import naive
from tests.instances import plant_orders

sort_batches = numba.njit(lambda *arguments: batch_order.sort_batches(*arguments))


def before_and_after_sorting(instance, jobs):
    problem = ProblemData(instance).problem
    sequence = timed_sequence(problem, jobs)
    before = sequence.job[1:-1].tolist()
    sort_batches(problem, sequence, 1, problem.n)
    return before, sequence.job[1:-1].tolist()


def plainly_sorted(instance, sequence):
    for end in range(1, len(sequence)):
        for x in range(end, 0, -1):
            a, b, other = sequence[x - 1], sequence[x], naive.swap(sequence, x - 1, x)
            is_better = (naive.cost(instance, other), instance.due[b]) < (
                naive.cost(instance, sequence),
                instance.due[a],
            )
            if instance.families[a] != instance.families[b] or not is_better:
                break
            sequence = other
    return sequence


@pytest.mark.parametrize("within", [0, 10])
def test_it_matches_its_plain_twin(within):
    for seed in range(20):
        instance = plant_orders(20, seed, families=2, within=within, day=240)
        before, after = before_and_after_sorting(
            instance, np.random.default_rng(seed).permutation(20)
        )
        assert after == plainly_sorted(instance, before) != before


def test_under_rules_it_makes_nothing_worse():
    changes = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        sequence = rng.permutation(10).tolist()
        instance = changed(
            plant_orders(10, seed, families=2, day=240),
            release=rng.integers(0, 500, 10),
            deadlines=rng.integers(700, 1800, 10),
            precedences=[sequence[2:4], sequence[5:7]],
            forbidden=[sequence[1::-1], (sequence[7], sequence[9])],
        )
        before, after = before_and_after_sorting(instance, sequence)
        assert naive.merit(instance, after) <= naive.merit(instance, before), seed
        changes += after != before
    # Enough of the 40 sequences must change for the check to mean something.
    assert changes > 10


def test_families_are_found_in_the_setups_alone():
    setups = np.array([[0, 5, 9, 9], [5, 0, 9, 9], [7, 7, 0, 0], [7, 7, 0, 0]])

    def families(setups, initial=(1, 1, 2, 2)):
        instance = Instance([1] * 4, setups=setups, initial_setups=initial)
        return ProblemData(instance).problem.family[:4].tolist()

    # A family is named by its first job. A different initial setup, or different setups in the two
    # directions, split it.
    assert families(setups) == [0, 0, 2, 2]
    assert families(setups, (1, 1, 2, 3)) == [0, 0, 2, 3]
    setups[0, 1] = 4
    assert families(setups) == [0, 1, 2, 2]
