"""Dispatch rules: always run the waiting job that one formula likes most."""

import numpy as np

from solver.search.kernels.aco.dispatching import dispatch_jobs
from solver.search.kernels.aco.visibility import Visibility
from solver.search.kernels.jit import Jobs
from solver.search.kernels.problem import Problem
from solver.search.kernels.sequence import new_sequence, timed_sequence


def dispatch(problem: Problem, visibility: Visibility, rule: str) -> Jobs:
    """The order that `rule` gives. Ties go to the job that was given first.

    `given` departs from the given order only to keep precedences. "deadline" is for a first
    sequence that keeps the deadlines, and is not offered to users.
    """
    p, d, w = problem.p[:-1], problem.d[:-1], problem.w[:-1]
    ratio = np.divide(w, p, out=np.full(problem.n, np.inf), where=p > 0)
    ranks = {"edd": d, "spt": p, "wspt": -ratio}
    if problem.rules:
        ranks["deadline"] = (problem.rules.latest_start + problem.p)[:-1]
    order = np.argsort(ranks.get(rule, np.zeros(problem.n)), kind="stable").astype(np.uint32)
    if rule != "atcs" and not problem.rules:
        return order
    if rule == "given":
        return timed_sequence(problem, order).job[1:-1]
    sequence, score = new_sequence(problem), np.zeros(problem.n + 2)
    sequence.job[1:-1] = order
    dispatch_jobs(problem, problem.rules, visibility, sequence, score, rule == "atcs")
    return sequence.job[1:-1]
