"""Measures how far a colony has narrowed its search, as in Dorigo and Stützle's textbook."""

import math

import numpy as np

from solver.model.instance import Floats, Instance
from solver.model.snapshot import Snapshot

LAMBDA = 0.05  # This is the λ of the λ-branching factor.


def choices(snapshot: Snapshot) -> Floats:
    """Return the part of a snapshot's τ among which ants can choose. See `choices_in`."""
    return choices_in(snapshot.pheromone, snapshot.schedule.instance)


def choices_in(tau: Floats, instance: Instance) -> Floats:
    """Return τ with a row for each place where an ant chooses, and a column for each choice there.

    Frozen jobs are left out. If τ is on arcs, so are the start state and each job's arc to itself.
    """
    n = len(instance)
    frozen = list(instance.first[: n - 1])
    jobs = np.setdiff1d(np.arange(n), frozen)
    if len(tau) == n:
        return tau[len(frozen) :, jobs]
    if len(jobs) == 1:
        return tau[-1:, jobs]
    between: Floats = tau[np.ix_(jobs, jobs)]
    return between[~np.eye(len(jobs), dtype=bool)].reshape(len(jobs), -1)


def branching_factor(tau: Floats) -> float:
    """Return the mean number of strong trails in a row of τ.

    A trail is strong if it reaches the share λ of the way from its row's weakest to its strongest.

    Example:
        >>> branching_factor(np.array([[1.0, 1.0, 9.0], [1.0, 9.0, 9.0]]))
        1.5
    """
    low = tau.min(axis=1, keepdims=True)
    high = tau.max(axis=1, keepdims=True)
    strong = (tau >= low + LAMBDA * (high - low)).sum(axis=1)
    # The last job leads nowhere, so its row stays level. It would count as all choices open.
    is_uneven = (high > low).ravel()
    return float((strong[is_uneven] if is_uneven.any() else strong).mean())


def entropy(tau: Floats) -> float:
    """Return the mean entropy of the rows of τ, scaled to lie between 0 and 1.

    A row has 1 if all its trails are equal, and 0 if one trail has all the pheromone.
    """
    if tau.shape[1] == 1:
        return 0.0
    tau = np.maximum(tau, np.finfo(float).tiny)
    shares = tau / tau.sum(axis=1, keepdims=True)
    logs = np.log(shares, out=np.zeros_like(shares), where=shares > 0)
    return float(-(shares * logs).sum(axis=1).mean() / math.log(tau.shape[1]))


def diversity(sequences: list[list[int]], frozen: int = 0) -> float:
    """Return the share of one sequence's arcs that another lacks, as the mean over all pairs.

    The first `frozen` jobs are left out. Return NaN if there is no pair or no job is left.

    Example:
        >>> diversity([[0, 1, 2, 3], [0, 1, 3, 2]])  # They share start → 0 and 0 → 1.
        0.5
    """
    if len(sequences) < 2 or frozen >= len(sequences[0]):
        return math.nan
    jobs = np.array(sequences)[:, frozen:]
    before = np.insert(jobs[:, :-1], 0, -1, axis=1)
    _, uses_by_arc = np.unique(before * len(sequences[0]) + jobs, return_counts=True)
    shared = (uses_by_arc * (uses_by_arc - 1)).sum() / (len(sequences) * (len(sequences) - 1))
    return float(1 - shared / jobs.shape[1])
