"""Measures the three factors that say how hard an instance is.

They are defined in section 4 of the paper on which antplan's colony is based.
"""

from typing import NamedTuple

import numpy as np

from solver.model.instance import Instance

# A good sequence spends about this share of a mean setup on each job. The makespans in the headers
# of Cicirello's 60-job instances imply this value.
SETUP_SHARE = 0.3


class Factors(NamedTuple):
    """The three factors that say how hard an instance is."""

    tightness: float
    """The tightness of the due dates: 1 - mean due date / estimated makespan."""
    due_range: float
    """The spread of the due dates: (latest - earliest due date) / estimated makespan."""
    severity: float
    """The severity of the setups: mean setup / mean duration."""


def estimate_makespan(jobs: int, mean_duration: float, mean_setup: float) -> float:
    """Estimate the time at which the last job of a good sequence finishes."""
    return jobs * (mean_duration + SETUP_SHARE * mean_setup)


def mean_setup(instance: Instance) -> float:
    """Return the mean of all n² possible setups: n initial ones, and n - 1 after each job."""
    return float(instance.setups.sum() + instance.initial_setups.sum()) / len(instance) ** 2


def measure(instance: Instance) -> Factors:
    """Return the instance's tightness, due date range and setup severity.

    A job with no due date counts as due at the estimated makespan.
    """
    duration = float(instance.durations.mean())
    setup = mean_setup(instance)
    makespan = estimate_makespan(len(instance), duration, setup) or 1.0
    due = np.where(np.isfinite(instance.due), instance.due, makespan)
    return Factors(
        tightness=1 - float(due.mean()) / makespan,
        due_range=float(due.max() - due.min()) / makespan,
        severity=setup / (duration or 1.0),
    )
