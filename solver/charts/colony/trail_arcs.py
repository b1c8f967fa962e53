"""Works out which arcs the graph of trails shows, and how strong each is."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.instance import Floats, Instance
from solver.model.tours import return_job

FAINTEST = 0.03  # Weaker arcs are not drawn, since thousands of them would only be a slow haze.
JOBS_A_POSITION = 8  # If τ is by position, this many of each position's strongest jobs get arcs.

Nodes = NDArray[np.intp]


class TrailArcs(NamedTuple):
    """Arcs between nodes, the strongest first. Node n is the start state of n jobs."""

    origins: Nodes
    targets: Nodes
    strengths: Floats
    """Each arc's τ above the weakest τ, as a share of the strongest τ."""
    weakest_share: float
    """The weakest τ that an ant can meet, as a share of the strongest."""


def trail_arcs(instance: Instance, tau: Floats) -> TrailArcs:
    """Return the arcs whose pheromone stands out, from τ in the form of `Snapshot.pheromone`.

    Of the two directions between two jobs, only the stronger is returned. If τ is by position, an
    arc joins two jobs that have pheromone at neighbouring positions, and is as strong as the weaker
    of the two. Frozen jobs are left out, since no ant chooses them.
    """
    n = len(instance)
    frozen = list(instance.first[: n - 1])
    jobs = np.setdiff1d(np.arange(n), frozen)
    start = frozen[-1] if frozen else n
    is_by_position = len(tau) == n
    rows = np.arange(len(frozen), n) if is_by_position else np.append(jobs, start)
    open_tau = tau[np.ix_(rows, jobs)] if frozen else tau
    low = float(open_tau.min())
    high = max(float(open_tau.max()), 1e-300)
    if is_by_position:
        origins, targets, strengths = _between_positions((open_tau - low) / high, jobs, start)
    else:
        row, column = np.nonzero(open_tau >= low + FAINTEST * high)
        origins = rows[row]
        targets = jobs[column]
        strengths = (open_tau[row, column] - low) / high
    if (last := return_job(instance)) is not None:  # A tour starts and ends in the same city.
        origins = np.where(origins == n, last, origins)
    kept = np.flatnonzero((strengths >= FAINTEST) & (origins != targets))
    kept = kept[np.argsort(-strengths[kept], kind="stable")]
    pairs = np.minimum(origins, targets) * (n + 1) + np.maximum(origins, targets)
    kept = kept[np.sort(np.unique(pairs[kept], return_index=True)[1])]
    return TrailArcs(origins[kept], targets[kept], strengths[kept], low / high)


def _between_positions(strengths: Floats, jobs: Nodes, start: int) -> tuple[Nodes, Nodes, Floats]:
    """Return the origins, targets and strengths of the arcs between neighbouring positions."""
    width = min(JOBS_A_POSITION, len(jobs))
    columns = np.argpartition(-strengths, width - 1, axis=1)[:, :width]
    here = jobs[columns]
    strength_here = np.take_along_axis(strengths, columns, axis=1)
    before = np.vstack([np.full(width, start), here[:-1]])
    strength_before = np.vstack([np.ones(width), strength_here[:-1]])
    origins, targets = np.broadcast_arrays(before[:, :, None], here[:, None, :])
    weaker = np.minimum(strength_before[:, :, None], strength_here[:, None, :])
    return origins.ravel(), targets.ravel(), weaker.ravel()
