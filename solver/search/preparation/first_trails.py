"""Works out the pheromone that a colony starts with."""

from solver.model.instance import Instance
from solver.model.tours import cities_of, is_symmetric, is_tour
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
from solver.search.kernels.aco.pheromone import ONE_WAY, Trails, new_trails, quality
from solver.search.kernels.sequence import timed_sequence
from solver.search.preparation.problem_data import ProblemData


def first_trails(data: ProblemData, settings: KernelSettings) -> Trails:
    """Return the trails that a colony starts with, which all have the value τ0.

    τ0 is 1 in the colonies that rebuild τ from a population. In the others it is a multiple of 1/C,
    where C is a dispatch rule's cost, and is about what a trail will hold later on. On a tour,
    C is the length of the nearest-neighbour tour, which is what ATCS gives there.
    """
    problem = data.problem
    n = data.problem.n
    update = settings.design.update
    rows = n + 1 if settings.design.pheromone == ON_ARCS else n
    if update == REBUILD:
        return new_trails(rows, n, 1.0, settings.m)
    ants = settings.K
    m = settings.m
    rho = max(settings.rho, LEAST_EVAPORATION)
    dispatch_rule, multiple = {
        BEST_SO_FAR: ("atcs" if is_tour(data.instance) else "edd", 1 / n),
        ANT_SYSTEM: ("atcs", ants),
        ELITIST: ("atcs", (m + ants) / rho),
        RANK_BASED: ("atcs", max(m * (m - 1) / 2, 1) / rho),
        MAX_MIN: ("atcs", 1 / rho),
    }[update]
    tau0 = multiple * quality(problem, timed_sequence(problem, data.dispatch(dispatch_rule)).merit)
    all_deposit = update in (ANT_SYSTEM, ELITIST)
    return new_trails(rows, n, tau0, 0, all_deposit, _two_way_return_job(data.instance))


def _two_way_return_job(instance: Instance) -> int:
    """Return the return job of a tour that is as good backwards as forwards, or else ONE_WAY."""
    if is_tour(instance) and not instance.first and is_symmetric(instance):
        return cities_of(instance).jobs[0]
    return ONE_WAY
