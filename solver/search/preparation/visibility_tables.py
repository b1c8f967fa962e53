"""Works out the parts of the visibility η that do not change during a run."""

import math

import numpy as np

from solver.model import factors
from solver.model.instance import Instance
from solver.search.kernels.aco.visibility import ALMOST_NO_TIME, Visibility
from solver.search.kernels.problem import ScaledProblem

ALMOST_NO_WEIGHT = 1e-9  # This stands in for a weight of 0, which has no logarithm.


def new_visibility(instance: Instance, problem: ScaledProblem) -> Visibility:
    """Return the tables for η = 1/d, and the tables and scales for the ATCS index."""
    p, d, w = (values[:-1].astype(np.float64) for values in (problem.p, problem.d, problem.w))
    p = np.maximum(p, ALMOST_NO_TIME)
    if d.min() <= 0:  # 1/d needs d > 0, so shift all until the earliest is one mean duration.
        d = d - d.min() + p.mean()

    # These are Lee, Bhaskaran and Pinedo's k1 and k2, held to ranges where their fit makes sense.
    tightness, due_range, severity = factors.measure_factors(instance)
    k1 = max(4.5 + due_range if due_range <= 0.5 else 6 - 2 * due_range, 1.0)
    k2 = min(max(tightness, 0.1), 1.0) / (2 * math.sqrt(severity or 1.0))
    mean_setup = factors.mean_setup(instance) * problem.time_scale
    return Visibility(
        log_inverse_due=-np.log(d),
        log_weight_per_time=np.log(np.maximum(w, ALMOST_NO_WEIGHT) / p),
        slack_scale=k1 * float(p.mean()),
        setup_scale=k2 * (mean_setup or 1.0),
    )
