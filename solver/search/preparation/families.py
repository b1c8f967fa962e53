"""Finds the families of jobs in a matrix of setups, whatever names the user gave them."""

import numpy as np

from solver.search.kernels.jit import Ints


def find_families(s: Ints, s_into: Ints) -> Ints:
    """Return each job's family, as the index of its first member.

    Two jobs are of one family if they can change places without changing any setup. The start state
    is alone in the family n.
    """
    n = len(s) - 1
    hash_weights = np.random.default_rng(0).integers(
        2**62, size=n + 1
    )  # Rows are compared by hash.
    diagonal_part = s.diagonal() * hash_weights
    leaving = s @ hash_weights - diagonal_part
    entering = s_into @ hash_weights - diagonal_part
    family = np.arange(n + 1)
    for job in range(n):
        if family[job] == job:
            others = slice(job + 1, n)
            expected_difference = s[job, others] * (hash_weights[others] - hash_weights[job])
            alike = leaving[job] - leaving[others] == expected_difference
            if alike.any():
                alike &= entering[job] - entering[others] == expected_difference
                family[others][alike & (s[job, others] == s_into[job, others])] = job
    return family
