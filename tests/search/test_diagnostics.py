import math
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest

from solver import Colony, Params, generate
from solver.model.edits import changed
from solver.search.diagnostics import branching_factor, choices, diversity, entropy


def test_branching_counts_the_trails_above_the_threshold():
    # In the first row the threshold is 1 + 0.05 × 100 = 6, which two trails reach. One does in the
    # second row, and the level row does not count.
    assert branching_factor(np.array([[1, 5.9, 6.1, 101], [1, 1, 1, 9], [2, 2, 2, 2]])) == 1.5
    assert branching_factor(np.ones((3, 4))) == 4


def test_entropy_goes_from_all_equal_to_one_trail():
    assert entropy(np.full((2, 4), 7.0)) == pytest.approx(1)
    # Two equal trails of four give log 2 / log 4.
    assert entropy(np.array([[3.0, 3, 0, 0]])) == pytest.approx(0.5)
    assert entropy(np.array([[0.0, 9, 0, 0]])) == pytest.approx(0)


def test_diversity_is_the_share_of_arcs_that_two_sequences_do_not_share():
    random = np.random.default_rng(1)
    sequences = [random.permutation(6).tolist() for _ in range(9)]
    arcs = [set(pairwise([-1, *sequence])) for sequence in sequences]
    by_pairs = np.mean([len(one - other) / 6 for one, other in combinations(arcs, 2)])
    assert diversity(sequences) == pytest.approx(by_pairs)
    assert diversity([sequences[0]] * 3) == 0
    assert diversity([[0, 1, 2, 3], [0, 1, 3, 2]], frozen=2) == 1
    assert math.isnan(diversity(sequences[:1]))


# Five of the 7 jobs are not frozen. Each has 4 possible successors, or 5 possible positions.
@pytest.mark.parametrize(("algorithm", "shape"), [("omicron", (5, 4)), ("acs", (5, 5))])
def test_frozen_jobs_and_a_job_after_itself_are_no_choices(algorithm, shape):
    instance = changed(generate(7, seed=1), first=[3, 0])
    snapshot = Colony(instance, Params(algorithm=algorithm), seed=1).snapshot()
    tau = np.ones(snapshot.pheromone.shape)
    tau[:, [3, 0]] = 9
    assert np.array_equal(choices(replace(snapshot, pheromone=tau)), np.ones(shape))
