"""Everything that a colony's kernels read and write, allocated once."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solver.model.instance import Floats
from solver.search.ant import Ant, new_ant
from solver.search.descent import Descent, new_descent
from solver.search.ground import Ground
from solver.search.jit import Ints, Record, record
from solver.search.pheromone import Trails, new_trails, rebuild
from solver.search.population import Population, keep_if_better, new_population, resized, seat
from solver.search.problem import Problem
from solver.search.rng import new_rng
from solver.search.route import Route, new_route, timed
from solver.search.settings import ACS, OMICRON, PACO, Settings

LOG_ROWS = 512  # iterations that one call of the kernel can report
LOG_COLUMNS = 7  # the fields of `History`
FOUNDING_TRIES = 3  # ants for each seat; a bound, since there may be fewer than m orders
WALK_ABOVE = 100  # jobs


class State(NamedTuple):
    problem: Problem
    route: Route
    ant: Ant
    descent: Descent
    trails: Trails
    population: Population
    best: Population
    """One member: the best sequence so far."""
    iteration_best: Population
    """One member, for paco: the best ant of this iteration."""
    walker: Population
    """One member or none: on a large instance, the sequence that the ants are reworking."""
    migrant: Population
    """One member or none: a sequence from another colony, which an ant is to bring in."""
    work_by_errand: Ints
    ant_costs: Ints
    last_ant_costs: Ints
    """Those of the last completed iteration."""
    log: Floats
    gains: Ints
    """For each ant that lowered the best cost: its number, that cost and the work so far."""
    tally: Record


def new_state(ground: Ground, settings: Settings, seed: int) -> State:
    n = ground.problem.n
    counters = ("iteration", "ants", "ants_in_iteration", "founders", "stage", "logged")
    marks = ("improved_in_iteration", "led_at_ant", "iteration_ended_at_ant", "gained")
    of_walker = ("errand", "work_before", "usual_setback")
    state = State(
        problem=ground.problem,
        route=new_route(n),
        ant=new_ant(n, ground.sight, new_rng(seed)),
        descent=new_descent(n, ground.shortlist),
        trails=_first_trails(ground, settings),
        population=new_population(settings.m, n),
        best=new_population(1, n),
        iteration_best=new_population(1, n),
        walker=new_population(1, n),
        migrant=new_population(1, n),
        work_by_errand=np.zeros(5, np.int64),
        ant_costs=np.zeros(settings.K, np.int64),
        last_ant_costs=np.zeros(settings.K, np.int64),
        log=np.zeros((LOG_ROWS, LOG_COLUMNS)),
        gains=np.zeros((LOG_ROWS, 3), np.int64),
        tally=record(**dict.fromkeys((*counters, *marks, *of_walker), np.int64)),
    )
    _call_founders(state, settings)
    _seed_best(ground, state, settings)
    return state


def retuned(ground: Ground, state: State, old: Settings, new: Settings) -> State:
    """The state for other settings, between two iterations. The best so far always stays."""
    n = state.problem.n
    if new.algorithm != old.algorithm:  # its τ and its population mean something else
        trails = _first_trails(ground, new)
        state = state._replace(trails=trails, population=new_population(new.m, n))
        _call_founders(state, new)
    elif (new.m, new.O) != (old.m, old.O):
        population = resized(state.population, new.m, keep_newest=new.algorithm == PACO)
        state = state._replace(trails=new_trails(n + 1, n, 1.0, new.m), population=population)
        rebuild(state.trails, population, new.m, new.O)
        if state.tally.founders:
            _call_founders(state, new)
    _seed_best(ground, state, new)
    costs = np.zeros(new.K, np.int64)
    return state._replace(ant_costs=costs, last_ant_costs=costs.copy())


def inherit(state: State, settings: Settings, orders: Iterable[list[int]]) -> None:
    """Let a new colony begin with these sequences, as members and as trails."""
    for order in orders:
        route = timed(state.problem, np.array(order, np.uint32))
        keep_if_better(state.best, route)
        if settings.algorithm != ACS:
            seat(state.population, route, settings.spacing)
    if count := state.population.head.count:
        rebuild(state.trails, state.population, settings.m, settings.O)
        state.tally.founders = min(state.tally.founders, FOUNDING_TRIES * (settings.m - count))


def _seed_best(ground: Ground, state: State, settings: Settings) -> None:
    if settings.window:  # ants that only rework sequences need a good one to start from
        keep_if_better(state.best, ground.best_rule)


def _call_founders(state: State, settings: Settings) -> None:
    state.tally.founders = FOUNDING_TRIES * settings.m if settings.algorithm == OMICRON else 0


def _first_trails(ground: Ground, settings: Settings) -> Trails:
    problem, n = ground.problem, ground.problem.n
    if settings.algorithm != ACS:
        return new_trails(n + 1, n, 1.0, settings.m)
    edd_cost = int(timed(problem, ground.dispatch("edd")).sum_cost[-1])
    return new_trails(n, n, problem.cost_scale / (n * max(edd_cost, 1)), 0)
