"""η, an ant's rule of thumb for how good a job looks next. Kept as log η against underflow."""

import math
from typing import NamedTuple

import numpy as np

from solver.model import factors
from solver.model.instance import Floats, Instance
from solver.search.jit import inline
from solver.search.problem import Problem
from solver.search.settings import BY_DUE_DATE, BY_SETUP

# Stand-ins for a zero time and a zero weight, in the problem's smallest units.
ALMOST_NO_TIME = 0.5
ALMOST_NO_WEIGHT = 1e-9


class Sight(NamedTuple):
    """The parts of η that never change."""

    log_inverse_due: Floats
    log_weight_per_time: Floats
    slack_scale: float
    """ATCS's k1 × mean duration."""
    setup_scale: float
    """ATCS's k2 × mean setup."""


def new_sight(instance: Instance, problem: Problem) -> Sight:
    p, d, w = (values[:-1].astype(np.float64) for values in (problem.p, problem.d, problem.w))
    p = np.maximum(p, ALMOST_NO_TIME)
    if d.min() <= 0:  # 1/d needs d > 0: shift all, so that the earliest is one mean job away
        d = d - d.min() + p.mean()

    # Lee, Bhaskaran and Pinedo's k1 and k2, held to the ranges where their fit makes sense.
    tightness, due_range, severity = factors.measure(instance)
    k1 = max(4.5 + due_range if due_range <= 0.5 else 6 - 2 * due_range, 1.0)
    k2 = min(max(tightness, 0.1), 1.0) / (2 * math.sqrt(severity or 1.0))
    mean_setup = factors.mean_setup(instance) * problem.time_scale
    return Sight(
        log_inverse_due=-np.log(d),
        log_weight_per_time=np.log(np.maximum(w, ALMOST_NO_WEIGHT) / p),
        slack_scale=k1 * float(p.mean()),
        setup_scale=k2 * (mean_setup or 1.0),
    )


@inline
def log_eta(problem: Problem, sight: Sight, kind: int, last: int, job: int, clock: int) -> float:
    """log η for running `job` after `last`, which finished at `clock`."""
    if kind == BY_DUE_DATE:
        return float(sight.log_inverse_due[job])
    setup = problem.s[last, job]
    if kind == BY_SETUP:
        return -math.log(max(float(setup + problem.p[job]), ALMOST_NO_TIME))
    slack = max(problem.d[job] - problem.p[job] - clock, 0)
    urgency = sight.log_weight_per_time[job] - slack / sight.slack_scale
    return float(urgency - setup / sight.setup_scale)
