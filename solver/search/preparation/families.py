"""Finds the families in a matrix of setups, whatever the user called them."""

import numpy as np

from solver.search.kernels.jit import Ints


def find_families(s: Ints, s_into: Ints) -> Ints:
    """Each job's family, as its first member. The start state is alone in family n.

    Two jobs are of one family if they can change places without changing any setup.
    """
    n = len(s) - 1
    weights = np.random.default_rng(0).integers(2**62, size=n + 1)  # rows are compared by hash
    own = s.diagonal() * weights
    leaving, entering = s @ weights - own, s_into @ weights - own
    family = np.arange(n + 1)
    for job in range(n):
        if family[job] == job:
            others = slice(job + 1, n)
            apart = s[job, others] * (weights[others] - weights[job])
            alike = leaving[job] - leaving[others] == apart
            if alike.any():
                alike &= entering[job] - entering[others] == apart
                family[others][alike & (s[job, others] == s_into[job, others])] = job
    return family
