"""The pheromone that a colony starts with."""

from solver.search.kernels.aco.ant_system import LEAST_EVAPORATION
from solver.search.kernels.aco.kernel_settings import (
    ANT_SYSTEM,
    BEST_SO_FAR,
    ELITIST,
    MAX_MIN,
    ON_ARCS,
    RANK_BASED,
    REBUILD,
    KernelSettings,
)
from solver.search.kernels.aco.pheromone import Trails, new_trails, quality
from solver.search.kernels.sequence import timed_sequence
from solver.search.preparation.problem_data import ProblemData


def first_trails(data: ProblemData, settings: KernelSettings) -> Trails:
    """τ0 is about what a trail will hold, judged by a dispatch rule's cost C."""
    problem, n, update = data.problem, data.problem.n, settings.design.update
    rows = n + 1 if settings.design.pheromone == ON_ARCS else n
    if update == REBUILD:
        return new_trails(rows, n, 1.0, settings.m)
    ants, m, rho = settings.K, settings.m, max(settings.rho, LEAST_EVAPORATION)
    rule, times_quality = {
        BEST_SO_FAR: ("edd", 1 / n),
        ANT_SYSTEM: ("atcs", ants),
        ELITIST: ("atcs", (m + ants) / rho),
        RANK_BASED: ("atcs", max(m * (m - 1) / 2, 1) / rho),
        MAX_MIN: ("atcs", 1 / rho),
    }[update]
    tau0 = times_quality * quality(problem, timed_sequence(problem, data.dispatch(rule)).merit)
    return new_trails(rows, n, tau0, 0, all_deposit=update in (ANT_SYSTEM, ELITIST))
