"""The visibility η: an ant's rule of thumb for how good a job looks as the next one.

η is kept as its logarithm, since it could be too small for a float.
"""

import math
from typing import NamedTuple

from solver.search.kernels.aco.kernel_settings import BY_DUE_DATE, BY_SETUP
from solver.search.kernels.jit import Floats, inline
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.rules.rule_arrays import start_time

ALMOST_NO_TIME = 0.5  # This stands in for a time of 0, in the problem's scaled units.


class Visibility(NamedTuple):
    """The parts of η that do not change during a run."""

    log_inverse_due: Floats
    """The logarithm of 1/d for each job, which is the paper's η."""
    log_weight_per_time: Floats
    """The logarithm of w/p for each job."""
    slack_scale: float
    """The divisor of the slack in the ATCS index: k1 × the mean duration."""
    setup_scale: float
    """The divisor of the setup in the ATCS index: k2 × the mean setup."""


@inline
def log_eta(
    problem: ScaledProblem, visibility: Visibility, kind: int, last: int, job: int, clock: int
) -> float:
    """Return log η for running `job` after the job `last`, which finished at the time `clock`.

    `kind` selects the formula, in which s includes any wait for the job's release:

    - BY_DUE_DATE is the paper's η = 1/d.
    - BY_SETUP is η = 1/(s + p).
    - BY_ATCS is the index of the dispatch rule ATCS, "apparent tardiness cost with setups":
      η = w/p · exp(-slack / slack_scale) · exp(-s / setup_scale).
    """
    if kind == BY_DUE_DATE:
        return float(visibility.log_inverse_due[job])
    setup = start_time(problem.rules, job, clock + problem.s[last, job]) - clock
    if kind == BY_SETUP:
        return -math.log(max(float(setup + problem.p[job]), ALMOST_NO_TIME))
    slack = max(problem.d[job] - problem.p[job] - clock, 0)
    urgency = visibility.log_weight_per_time[job] - slack / visibility.slack_scale
    return float(urgency - setup / visibility.setup_scale)
