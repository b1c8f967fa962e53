"""Dispatch rules: always run the waiting job that one formula likes most."""

import math
from typing import Any

import numpy as np

from solver.search.jit import Jobs, entry, inline, variable
from solver.search.problem import Problem
from solver.search.settings import BY_ATCS
from solver.search.visibility import Sight, log_eta


def dispatch(problem: Problem, sight: Sight, rule: str) -> Jobs:
    """The order that `rule` gives. Ties go to the job that was given first."""
    p, d, w = problem.p[:-1], problem.d[:-1], problem.w[:-1]
    ratio = np.divide(w, p, out=np.full(problem.n, np.inf), where=p > 0)
    ranks = {"edd": d, "spt": p, "wspt": -ratio}.get(rule, np.zeros(problem.n))
    order = np.argsort(ranks, kind="stable").astype(np.uint32)
    if rule == "atcs":
        _by_atcs(problem, sight, order)
    return order


@entry
def _by_atcs(problem: Problem, sight: Sight, order: Jobs) -> None:
    last: Any = np.uint32(problem.n)
    clock = variable(0)
    for position in range(problem.n):
        chosen, highest = position, -math.inf
        for other in range(position, problem.n):
            priority = log_eta(problem, sight, variable(BY_ATCS), last, order[other], clock)
            if priority > highest:
                chosen, highest = other, priority
        bring_forward(order, chosen, position)
        clock += problem.s[last, order[position]] + problem.p[order[position]]
        last = order[position]


@inline
def bring_forward(order: Jobs, source: int, target: int) -> None:
    """Move one job to an earlier position. The jobs it passes keep their order."""
    job = order[source]
    for position in range(source, target, -1):
        order[position] = order[position - 1]
    order[target] = job
