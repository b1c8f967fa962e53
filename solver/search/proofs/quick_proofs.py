"""Two proofs that need no search: a bound on the setup time, and deadlines that cannot be kept."""

import numpy as np

from solver.search.kernels.jit import Ints
from solver.search.kernels.problem import Problem
from solver.search.kernels.rules.rule_arrays import NO_DEADLINE
from solver.search.preparation.rule_tables import impossible_arcs
from solver.search.preparation.scaling import least_setups

ASSIGN_UP_TO = 1000  # jobs
MOST_FAMILIES = 200


def least_setup_time(problem: Problem) -> int:
    """No order that keeps the rules has less. Each job gets a successor, but they may form circles.

    That is the assignment relaxation. Circles within a family are cheap, so families get one too.
    """
    n, largest = problem.n, int(problem.s.max())
    dear = (n + 1) * largest + 1
    if not largest or (n + 1) * dear > 2**53:  # which floats hold exactly
        return int(least_setups(problem).sum())
    if n > ASSIGN_UP_TO:
        return _by_family(problem, dear)
    setups = problem.s.copy()
    if problem.rules:
        setups[impossible_arcs(problem, problem.rules)] = dear
    return max(int(problem.s[_assignment(setups, dear)].sum()), _by_family(problem, dear))


def _by_family(problem: Problem, dear: int) -> int:
    """Each job's smallest setup, and the least that one entry into each family adds to that."""
    firsts, least = np.unique(problem.family), np.append(least_setups(problem), 0)
    if len(firsts) > min(problem.n, MOST_FAMILIES):
        return int(least.sum())
    added = problem.s[np.ix_(firsts, firsts)] - least[firsts]
    np.fill_diagonal(added, 0)
    for by_way_of in range(len(firsts) - 1):  # it may be quicker to go back through a family
        added = np.minimum(added, added[:, by_way_of, None] + added[by_way_of])
    return int(least.sum() + added[_assignment(added, dear)].sum())


def _assignment(setups: Ints, dear: int) -> tuple[Ints, Ints]:
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    costs = setups.astype(np.float64)
    np.fill_diagonal(costs, dear)
    rows, columns = linear_sum_assignment(costs)
    return rows, columns


def is_overloaded(problem: Problem) -> bool:
    """Do some jobs need more time than lies between their first release and their last deadline?"""
    if problem.rules is None:
        return False
    n, rules = problem.n, problem.rules
    deadline = (rules.latest_start + problem.p)[:n]
    jobs = np.argsort(deadline)[: np.count_nonzero(deadline < NO_DEADLINE // 2)]
    setup, release = least_setups(problem)[jobs], rules.release[jobs]
    for begin in np.unique(np.append(release, 0)):
        inside = release >= begin
        work = np.cumsum((problem.p[jobs] + setup) * inside)
        early = np.maximum.accumulate(setup * inside) if begin else 0  # one setup precedes `begin`
        if (inside & (begin + work - early > deadline[jobs])).any():
            return True
    return False
