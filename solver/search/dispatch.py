"""Dispatch rules: always run the waiting job that one formula likes most."""

import math

import numpy as np

from solver.search.jit import Jobs, entry, inline
from solver.search.params import RULES
from solver.search.problem import Problem
from solver.search.settings import BY_ATCS
from solver.search.visibility import Sight, log_eta

GIVEN, EDD, SPT, WSPT, ATCS = range(len(RULES))


def dispatch(problem: Problem, sight: Sight, rule: str) -> Jobs:
    """The order that `rule` gives. Ties go to the job that was given first."""
    order = np.arange(problem.n, dtype=np.uint32)
    if rule != "given":
        _dispatch(problem, sight, RULES.index(rule), order)
    return order


@inline
def _priority(problem: Problem, sight: Sight, rule: int, last: int, job: int, clock: int) -> float:
    if rule == EDD:
        return -float(problem.d[job])
    if rule == SPT:
        return -float(problem.p[job])
    if rule == WSPT:
        return float(problem.w[job] / problem.p[job]) if problem.p[job] else math.inf
    return log_eta(problem, sight, BY_ATCS, last, job, clock)


@entry
def _dispatch(problem: Problem, sight: Sight, rule: int, order: Jobs) -> None:
    last, clock = problem.n, 0
    for position in range(problem.n):
        chosen, highest = position, -math.inf
        for other in range(position, problem.n):
            priority = _priority(problem, sight, rule, last, order[other], clock)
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
