"""Two proofs that need no search: a bound on the setup time, and a check of the hard deadlines."""

import numpy as np

from solver.search.kernels.jit import Ints
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.rules.rule_arrays import NO_DEADLINE
from solver.search.preparation.rule_tables import impossible_arcs
from solver.search.preparation.scaling import least_setups

ASSIGN_UP_TO = 1000  # Above this many jobs, the assignment problem is solved only for the families.
MOST_FAMILIES = 200


def least_setup_time(problem: ScaledProblem) -> int:
    """Return a lower bound on the setup time of any sequence that keeps the rules.

    The bound is the assignment relaxation: each job gets a successor, but they may form cycles.
    Cycles within a family are cheap, so the families get an assignment too, and the higher bound
    counts.
    """
    n = problem.n
    largest = int(problem.s.max())
    prohibitive = (n + 1) * largest + 1
    if not largest or (n + 1) * prohibitive > 2**53:  # Floats would no longer be exact.
        return int(least_setups(problem).sum())
    if n > ASSIGN_UP_TO:
        return _by_family(problem, prohibitive)
    setups = problem.s.copy()
    if problem.rules:
        setups[impossible_arcs(problem, problem.rules)] = prohibitive
    return max(
        int(problem.s[_assignment(setups, prohibitive)].sum()), _by_family(problem, prohibitive)
    )


def _by_family(problem: ScaledProblem, prohibitive: int) -> int:
    """Return a lower bound on the setup time from the fact that each family must be entered once.

    It is the sum of the jobs' smallest setups, plus the least that those entries add.
    """
    firsts = np.unique(problem.family)
    least = np.append(least_setups(problem), 0)
    if len(firsts) > min(problem.n, MOST_FAMILIES):
        return int(least.sum())
    added = problem.s[np.ix_(firsts, firsts)] - least[firsts]
    np.fill_diagonal(added, 0)
    for by_way_of in range(len(firsts) - 1):  # A detour through a family may be quicker.
        added = np.minimum(added, added[:, by_way_of, None] + added[by_way_of])
    return int(least.sum() + added[_assignment(added, prohibitive)].sum())


def _assignment(setups: Ints, prohibitive: int) -> tuple[Ints, Ints]:
    """Return the rows and columns of the cheapest assignment in which nothing follows itself.

    `prohibitive` is a setup so long that no assignment takes it if it has a choice.
    """
    from scipy.optimize import linear_sum_assignment  # It is slow to import, and seldom needed.

    costs = setups.astype(np.float64)
    np.fill_diagonal(costs, prohibitive)
    rows, columns = linear_sum_assignment(costs)
    return rows, columns


def is_overloaded(problem: ScaledProblem) -> bool:
    """Return whether some jobs need more time than their releases and deadlines leave them.

    If so, no sequence keeps every deadline. False does not prove that one does.
    """
    if problem.rules is None:
        return False
    n = problem.n
    rules = problem.rules
    deadline = (rules.latest_start + problem.p)[:n]
    jobs = np.argsort(deadline)[: np.count_nonzero(deadline < NO_DEADLINE // 2)]
    setup = least_setups(problem)[jobs]
    release = rules.release[jobs]
    for begin in np.unique(np.append(release, 0)):
        inside = release >= begin
        work = np.cumsum((problem.p[jobs] + setup) * inside)
        # One setup can be done before `begin`.
        early = np.maximum.accumulate(setup * inside) if begin else 0
        if (inside & (begin + work - early > deadline[jobs])).any():
            return True
    return False
