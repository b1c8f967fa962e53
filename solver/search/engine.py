"""The colonies' main loop."""

import math
from typing import NamedTuple

from solver.search.ant import build
from solver.search.descent import descend, wake_arc
from solver.search.errands import come_back, set_out
from solver.search.jit import Ints, copy, entry, kernel, pasted, variable
from solver.search.pheromone import rebuild, reinforce
from solver.search.population import admit, enqueue, keep_if_better
from solver.search.route import retime, total_cost
from solver.search.settings import ACS, OMICRON, PACO, Settings
from solver.search.state import State

AT_NEST, BUILDING, IMPROVING = range(3)  # the stages of the ant that is under way


class Until(NamedTuple):
    """When `advance` returns. All but `work` and `ants` are looked at between iterations."""

    work: int
    iteration: int
    cost: int
    patience: int
    ants: int = 2**62


@entry
def advance(state: State, settings: Settings, until: Until) -> None:
    """Send ants. How the work is cut into calls has no effect on the result."""
    tally, route, population = state.tally, state.route, state.population
    while tally.ants < until.ants and _walk(state, settings, until.work):  # one ant's sequence
        _note_ant(state)
        if settings.algorithm == OMICRON and admit(population, route, settings.spacing) == 0:
            tally.led_at_ant = tally.ants
        if tally.founders > 0:  # the first population is built with τ = 1, before the K ants
            tally.founders = 0 if population.head.count == settings.m else tally.founders - 1
            continue

        if settings.algorithm == PACO:
            keep_if_better(state.iteration_best, route)
        state.ant_costs[tally.ants_in_iteration] = total_cost(route)
        tally.ants_in_iteration += 1
        if tally.ants_in_iteration < settings.K:
            continue

        _lay_pheromone(state, settings)
        _close_iteration(state, settings)
        if (
            tally.iteration >= until.iteration
            or state.best.cost[0] <= until.cost
            or tally.iteration - tally.improved_in_iteration >= until.patience
            or tally.logged == len(state.log)
        ):
            return


@kernel
def _lay_pheromone(state: State, settings: Settings) -> None:
    """The step in which the three colonies differ."""
    n = state.problem.n
    if settings.algorithm == ACS:
        cost = max(state.best.cost[0], 1) / state.problem.cost_scale
        reinforce(state.trails, state.best.jobs[0], cost, settings.rho)
        state.route.meter.work += n * n // 8
        return
    if settings.algorithm == PACO:
        enqueue(state.population, state.iteration_best)
        state.iteration_best.head.count = 0
    rebuild(state.trails, state.population, settings.m, settings.O)
    state.route.meter.work += n * settings.m


@pasted
def _walk(state: State, settings: Settings, work_limit: int) -> bool:
    """Take the current ant to the end of its work. False if the work limit came first."""
    problem, route, ant, tally = state.problem, state.route, state.ant, state.tally
    if route.meter.work >= work_limit:
        return False
    if tally.stage == AT_NEST:
        set_out(state, settings)
        tally.stage = BUILDING
    if tally.stage == BUILDING:
        if not build(problem, route, ant, state.trails, settings, work_limit):
            return False
        retime(problem, route, variable(1))
        for x in range(problem.n + 1 if settings.local_search else 0):
            job, after = route.job[x], route.job[x + 1]
            if after != ant.known[0, job] and after != ant.known[1, job]:
                wake_arc(state.descent, route, x + 1)
        tally.stage = IMPROVING
    if not descend(problem, route, state.descent, work_limit):
        return False
    come_back(state, settings)
    tally.stage = AT_NEST
    return True


@kernel
def _note_ant(state: State) -> None:
    tally = state.tally
    if tally.ants == 0 or total_cost(state.route) < state.best.cost[0]:
        tally.improved_in_iteration = tally.iteration + 1
        tally.gained = min(tally.gained + 1, len(state.gains))  # when full, the last row is reused
        row = state.gains[tally.gained - 1]
        row[0], row[1], row[2] = tally.ants + 1, total_cost(state.route), state.route.meter.work
    keep_if_better(state.best, state.route)
    tally.ants += 1


@kernel
def _close_iteration(state: State, settings: Settings) -> None:
    """Count the iteration and log its costs, in the order of `History`'s fields."""
    tally, population = state.tally, state.population
    tally.iteration += 1
    tally.ants_in_iteration, tally.iteration_ended_at_ant = 0, tally.ants
    copy(state.ant_costs, state.last_ant_costs)
    row = state.log[tally.logged]
    tally.logged += 1
    row[0], row[1] = tally.iteration, state.best.cost[0]
    row[2], row[3], row[4] = _spread(state.ant_costs, settings.K)
    row[5], _, row[6] = _spread(population.cost, population.head.count)


@kernel
def _spread(costs: Ints, count: int) -> tuple[float, float, float]:
    """The lowest, mean and highest of the first `count` costs."""
    if count == 0:
        return math.nan, math.nan, math.nan
    low, total, high = math.inf, 0.0, -math.inf
    for i in range(count):
        cost = float(costs[i])
        low, total, high = min(low, cost), total + cost, max(high, cost)
    return low, total / count, high
