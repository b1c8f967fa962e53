"""The paper's three factors that say how hard an instance is (section 4)."""

from typing import NamedTuple

import numpy as np

from solver.model.instance import Instance

# A good order spends about this share of a mean setup on each job. The C_max in the headers of
# Cicirello's 60-job instances implies this value.
SETUP_SHARE = 0.3


class Factors(NamedTuple):
    tightness: float
    """1 - mean due date / makespan."""
    due_range: float
    """(latest - earliest due date) / makespan."""
    severity: float
    """Mean setup / mean duration."""


def estimate_makespan(jobs: int, mean_duration: float, mean_setup: float) -> float:
    return jobs * (mean_duration + SETUP_SHARE * mean_setup)


def mean_setup(instance: Instance) -> float:
    """Over the n² arcs that can be taken: n from the start state and n - 1 from each job."""
    return float(instance.setups.sum() + instance.initial_setups.sum()) / len(instance) ** 2


def measure(instance: Instance) -> Factors:
    duration, setup = float(instance.durations.mean()), mean_setup(instance)
    makespan = estimate_makespan(len(instance), duration, setup) or 1.0
    due = np.where(np.isfinite(instance.due), instance.due, makespan)  # no deadline: at the end
    return Factors(
        tightness=1 - float(due.mean()) / makespan,
        due_range=float(due.max() - due.min()) / makespan,
        severity=setup / (duration or 1.0),
    )
