"""The pheromone updates of Ant System and its successors, as Dorigo and Stützle (2004) give them.

Each update evaporates, τ = (1 - ρ) τ, and then lets some ants add to their arcs in proportion to 1
/ C, where C is the ant's cost. The updates differ in which ants may do so.
"""

from solver.search.kernels.aco.pheromone import ONE_WAY, Trails, evaporate, quality
from solver.search.kernels.aco.population import Population
from solver.search.kernels.jit import Floats, Jobs, kernel, pasted
from solver.search.kernels.problem import ScaledProblem

P_BEST = 0.05  # MAX-MIN aims at this chance that a converged colony builds its best sequence again.
LEAST_EVAPORATION = 1e-3  # This stands in for ρ = 0 where a formula divides by ρ.


@pasted
def ant_system_update(trails: Trails, rho: float) -> None:
    """Evaporate τ, and let every ant of the iteration add 1 / C to its arcs.

    Those amounts were summed in `trails.deposits` as each ant finished. They are cleared here.
    """
    evaporate(trails, rho)
    for row in range(len(trails.tau)):
        for job in range(trails.tau.shape[1]):
            trails.tau[row, job] += trails.deposits[row, job]
            trails.deposits[row, job] = 0.0


@pasted
def elitist_update(
    problem: ScaledProblem, trails: Trails, best: Population, e: int, rho: float
) -> None:
    """Apply Ant System's update, and then add e / C to the arcs of the best sequence so far."""
    ant_system_update(trails, rho)
    deposit(trails.tau, best.jobs[0], e * quality(problem, best.merit[0]), trails.return_job)


@pasted
def rank_based_update(
    problem: ScaledProblem, trails: Trails, ranked: Population, best: Population, w: int, rho: float
) -> None:
    """Evaporate τ, and let the best ants add to their arcs by rank.

    The iteration's ant of rank r < w adds (w - r) / C, and the best sequence so far adds w / C.
    """
    evaporate(trails, rho)
    for r in range(1, min(ranked.head.count + 1, w)):
        amount = (w - r) * quality(problem, ranked.merit[r - 1])
        deposit(trails.tau, ranked.jobs[r - 1], amount, trails.return_job)
    deposit(trails.tau, best.jobs[0], w * quality(problem, best.merit[0]), trails.return_job)


@pasted
def max_min_update(
    problem: ScaledProblem, trails: Trails, ranked: Population, best: Population, rho: float
) -> None:
    """Evaporate τ, let the iteration's best ant add 1 / C, and hold τ between τmin and τmax."""
    evaporate(trails, rho)
    deposit(trails.tau, ranked.jobs[0], quality(problem, ranked.merit[0]), trails.return_job)
    tau_max = quality(problem, best.merit[0]) / max(rho, LEAST_EVAPORATION)
    p_per_choice = P_BEST ** (1 / problem.n)
    tau_min = tau_max * min((1 - p_per_choice) / (max(problem.n / 2 - 1, 1) * p_per_choice), 1.0)
    for row in range(len(trails.tau)):
        for job in range(problem.n):
            trails.tau[row, job] = min(max(trails.tau[row, job], tau_min), tau_max)


@kernel
def deposit(by_arc: Floats, jobs: Jobs, amount: float, return_job: int) -> None:
    """Add `amount` to the entry of each arc that a sequence takes.

    `jobs` is laid out like `TimedSequence.job`. Unless `return_job` is ONE_WAY, each arc's reverse
    gets the amount too. A tour leaves its first city as the start state, and reaches it as the
    return job.
    """
    start = jobs[0]
    for x in range(len(jobs) - 2):
        by_arc[jobs[x], jobs[x + 1]] += amount
        if return_job != ONE_WAY:
            row = start if jobs[x + 1] == return_job else jobs[x + 1]
            column = return_job if jobs[x] == start else int(jobs[x])
            by_arc[row, column] += amount
