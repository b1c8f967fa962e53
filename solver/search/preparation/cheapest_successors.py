"""Makes the local search's neighbour lists."""

import numpy as np

from solver.search.kernels.jit import Ints
from solver.search.kernels.local_search.neighbour_lists import NeighbourLists
from solver.search.kernels.problem import Problem
from solver.search.preparation.rule_tables import impossible_arcs

FEWEST, MOST = 16, 64  # successors listed for each job
BALANCE_UP_TO = 1000  # jobs; beyond that the potentials take too long to find
LATE_JOBS_APART = 50  # an arc that jumps more late jobs than this hardly ever pays


def new_neighbour_lists(problem: Problem) -> NeighbourLists:
    n, s = problem.n, problem.s
    kinds = len(np.unique(s[:n] @ np.random.default_rng(0).integers(2**62, size=n + 1)))  # by hash
    families = len(np.unique(problem.family[:n]))
    kinds = min(kinds, families)
    count = 0 if 2 * kinds <= n else min(max(n // 8, FEWEST), MOST, n)
    mean = float(s.mean())
    if count and problem.rules:
        s = np.where(impossible_arcs(problem, problem.rules), 2 * s.max() + 1, s)
    potential = _potentials(s, mean) if count and n <= BALANCE_UP_TO else np.zeros(n + 1, np.int64)
    successors = np.zeros((n + 1, count), np.uint32)
    for job in range(n + 1 if count else 0):
        row = s[job] - potential
        row[job] = row.max() + 1
        cheap = np.flatnonzero(row <= np.partition(row, count - 1)[count - 1])
        apart = np.abs(problem.d[cheap] - problem.d[job])
        successors[job] = cheap[np.lexsort((apart, row[cheap]))[:count]]
    return NeighbourLists(
        successors=successors,
        setups=np.take_along_axis(s, successors, 1) - potential[successors],
        potential=potential,
        has_families=kinds > 1 and count == 0,
        has_batches=2 * families <= n and problem.has_costs,
        far_weight=int(problem.w.sum()) * min(LATE_JOBS_APART, n) // n,
    )


def _potentials(s: Ints, mean: float) -> Ints:
    """Smoothed duals of the assignment problem on the setups, by Sinkhorn's scaling."""
    n = len(s) - 1
    temperature = 2 * mean / n or 1.0
    liking = np.exp(-s / temperature) + 1e-30
    np.fill_diagonal(liking, 1e-30)
    liking[:, n] = liking[:, :n].mean()
    columns = np.ones(n + 1)
    for _ in range(30):
        rows = 1 / np.einsum("ij,j->i", liking, columns)  # not BLAS, whose sums vary with threads
        columns = 1 / np.einsum("ij,i->j", liking, rows)
    logs = np.log(columns[:n])
    potential = np.minimum(temperature * (logs - logs.min()), s.max())
    return np.append(np.rint(potential), 0).astype(np.int64)
