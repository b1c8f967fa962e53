"""The pheromone τ, with its local update, the paper's O/m rebuild and the global update of ACS.

ACS is the Ant Colony System. `ant_system.py` has the updates of the other classic colonies.
"""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.aco.population import Population
from solver.search.kernels.jit import Floats, Jobs, Record, copy, entry, inline, kernel
from solver.search.kernels.problem import ScaledProblem

# No trail evaporates below this share of τ0, since a τ of 0 would have no logarithm.
LEAST_TRAIL = 1e-12
ONE_WAY = -1


class Trails(NamedTuple):
    """The pheromone of a colony."""

    tau: Floats
    """τ, indexed by (job or start state, next job) or, in ACS, by (position, job)."""
    tau0: float
    """τ0, the value that every trail starts with."""
    rebuilt_from: Jobs
    """The sequences that the last rebuild used. Only their arcs differ from τ0."""
    deposits: Floats
    """Δτ, the sum that this iteration's ants will add to τ. It is empty unless all ants deposit."""
    return_job: int
    """The return job of a tour on which a deposit goes to both directions of an arc, or ONE_WAY."""


def new_trails(
    rows: int,
    n: int,
    tau0: float,
    members: int,
    all_deposit: bool = False,
    return_job: int = ONE_WAY,
) -> Trails:
    """Return trails that are all τ0, with room to be rebuilt from `members` sequences."""
    rebuilt_from = np.zeros((members, n + 2), np.uint32)
    deposits = np.zeros((rows * all_deposit, n))
    return Trails(np.full((rows, n), tau0), tau0, rebuilt_from, deposits, return_job)


@inline
def local_update(trails: Trails, row: int, job: int, rho: float) -> None:
    """Move the trail that an ant has just taken towards τ0: τ = (1 - ρ) τ + ρ τ0.

    The formula is rearranged so that a trail at τ0 stays exactly τ0.
    """
    trails.tau[row, job] = trails.tau0 + (1 - rho) * (trails.tau[row, job] - trails.tau0)


@entry
def rebuild(trails: Trails, population: Population, m: int, O: float) -> None:
    """Apply the paper's update: reset τ to 1, and let each member add O/m to each of its arcs.

    So τ is 1 on an arc that no member takes, and 1 + O on an arc that all m members take.
    """
    tau = trails.tau
    n = trails.tau.shape[1]
    # Only the arcs of the last rebuild can differ from 1, so only they need a reset.
    for member in range(len(trails.rebuilt_from)):
        jobs = trails.rebuilt_from[member]
        for x in range(n):
            tau[jobs[x], jobs[x + 1]] = 1.0
    for member in range(population.head.count):
        jobs = population.jobs[member]
        for x in range(n):
            # The min keeps rounding errors from carrying τ past 1 + O.
            tau[jobs[x], jobs[x + 1]] = min(tau[jobs[x], jobs[x + 1]] + O / m, 1 + O)
        copy(jobs, trails.rebuilt_from[member])


@kernel
def global_update(problem: ScaledProblem, trails: Trails, best: Population, rho: float) -> None:
    """Apply the global update of ACS, τ = (1 - ρ) τ + ρ Δτ.

    Δτ is 1/C for each job in its position in the best sequence, whose cost is C, and 0 elsewhere.
    """
    evaporate(trails, rho)
    for position in range(problem.n):
        trails.tau[position, best.jobs[0, position + 1]] += rho * quality(problem, best.merit[0])


@kernel
def evaporate(trails: Trails, rho: float) -> None:
    """Take the share ρ off every trail, but let none fall to 0."""
    tau = trails.tau
    faintest = LEAST_TRAIL * trails.tau0
    for row in range(len(tau)):
        for job in range(tau.shape[1]):
            tau[row, job] = max((1 - rho) * tau[row, job], faintest)


@entry
def quality(problem: ScaledProblem, merit: Record) -> float:
    """Return 1/C, the amount of pheromone that a sequence with this merit deposits.

    C is the cost in the user's units, or the setup time if the instance has no costs. It is never
    0. A breach of the rules counts as if it made every job late by that much.
    """
    penalty = float(merit.breach) * problem.n
    if problem.has_costs:
        return float(problem.cost_scale / max(merit.cost + penalty, 1.0))
    return float(problem.time_scale / max(merit.setup_time + penalty, 1.0))
