"""Makes the local search's neighbour lists."""

import numpy as np

from solver.search.kernels.jit import Ints
from solver.search.kernels.local_search.neighbour_lists import NeighbourLists
from solver.search.kernels.problem import ScaledProblem
from solver.search.preparation.rule_tables import impossible_arcs

# Each job's list has an eighth of the jobs, held between these two numbers.
FEWEST_SUCCESSORS = 16
MOST_SUCCESSORS = 64
POTENTIALS_UP_TO = 1000  # Above this many jobs, the potentials would take too long to find.
LATE_JOBS_APART = 50  # An arc that jumps over more late jobs than this hardly ever pays.


def new_neighbour_lists(problem: ScaledProblem) -> NeighbourLists:
    """Return each job's cheapest successors, and the other tables that guide the local search.

    Of two equally cheap successors, the one with the nearer due date comes first. The lists are
    empty if at most half the jobs differ in their setups, since most entries would then be ties.
    """
    n = problem.n
    s = problem.s
    # Count the different rows of setups, by a hash of each.
    kinds = len(np.unique(s[:n] @ np.random.default_rng(0).integers(2**62, size=n + 1)))
    families = len(np.unique(problem.family[:n]))
    kinds = min(kinds, families)
    count = 0 if 2 * kinds <= n else min(max(n // 8, FEWEST_SUCCESSORS), MOST_SUCCESSORS, n)
    mean = float(s.mean())
    if count and problem.rules:
        s = np.where(impossible_arcs(problem, problem.rules), 2 * s.max() + 1, s)
    potential = (
        _potentials(s, mean) if count and n <= POTENTIALS_UP_TO else np.zeros(n + 1, np.int64)
    )
    successors = np.zeros((n + 1, count), np.uint32)
    for job in range(n + 1 if count else 0):
        row = s[job] - potential
        row[job] = row.max() + 1
        cheap = np.flatnonzero(row <= np.partition(row, count - 1)[count - 1])
        due_dates_apart = np.abs(problem.d[cheap] - problem.d[job])
        successors[job] = cheap[np.lexsort((due_dates_apart, row[cheap]))[:count]]
    return NeighbourLists(
        successors=successors,
        setups=np.take_along_axis(s, successors, 1) - potential[successors],
        potential=potential,
        has_families=kinds > 1 and count == 0,
        has_batches=2 * families <= n and problem.has_costs,
        far_weight=int(problem.w.sum()) * min(LATE_JOBS_APART, n) // n,
    )


def _potentials(s: Ints, mean: float) -> Ints:
    """Return an allowance for each job, which is larger if all the setups into the job are long.

    Every job must follow some other, so a setup is judged against that allowance. The potentials
    are smoothed duals of the assignment problem on the setups, found by Sinkhorn's scaling.
    """
    n = len(s) - 1
    temperature = 2 * mean / n or 1.0
    affinity = np.exp(-s / temperature) + 1e-30
    np.fill_diagonal(affinity, 1e-30)
    affinity[:, n] = affinity[:, :n].mean()
    columns = np.ones(n + 1)
    for _ in range(30):
        # `einsum` avoids BLAS, whose sums vary with the number of threads.
        rows = 1 / np.einsum("ij,j->i", affinity, columns)
        columns = 1 / np.einsum("ij,i->j", affinity, rows)
    logs = np.log(columns[:n])
    potential = np.minimum(temperature * (logs - logs.min()), s.max())
    return np.append(np.rint(potential), 0).astype(np.int64)
