"""Everything that a colony's kernels read and write, allocated once."""

from typing import NamedTuple

import numpy as np

from solver.model.instance import Floats
from solver.search.ant import Ant, new_ant
from solver.search.descent import Descent, new_descent
from solver.search.dispatch import dispatch
from solver.search.jit import Ints, Jobs, Record, record
from solver.search.params import RULES
from solver.search.pheromone import Trails, new_trails, rebuild
from solver.search.population import Population, keep_if_better, new_population, resized
from solver.search.problem import Problem
from solver.search.rng import new_rng
from solver.search.route import Route, new_route, retime
from solver.search.settings import ACS, OMICRON, PACO, Settings
from solver.search.visibility import Sight

LOG_ROWS = 512  # iterations that one call of the kernel can report
LOG_COLUMNS = 7  # the fields of `History`
FOUNDING_TRIES = 3  # ants for each seat; a bound, since there may be fewer than m orders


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
    head_start: Population
    """One member or none: a sequence that the next ant takes over instead of building one."""
    ant_costs: Ints
    last_ant_costs: Ints
    """Those of the last completed iteration."""
    log: Floats
    tally: Record


def new_state(problem: Problem, sight: Sight, settings: Settings, seed: int) -> State:
    n = problem.n
    counters = ("iteration", "ants", "ants_in_iteration", "founders", "stage", "logged")
    marks = ("improved_in_iteration", "led_at_ant", "iteration_ended_at_ant")
    state = State(
        problem=problem,
        route=new_route(n),
        ant=new_ant(n, sight, new_rng(seed)),
        descent=new_descent(problem),
        trails=_first_trails(problem, sight, settings),
        population=new_population(settings.m, n),
        best=new_population(1, n),
        iteration_best=new_population(1, n),
        head_start=new_population(1, n),
        ant_costs=np.zeros(settings.K, np.int64),
        last_ant_costs=np.zeros(settings.K, np.int64),
        log=np.zeros((LOG_ROWS, LOG_COLUMNS)),
        tally=record(**dict.fromkeys((*counters, *marks), np.int64)),
    )
    _call_founders(state, settings)
    if settings.window:  # ants that only rework sequences need a good one to start from
        for rule in RULES:
            route = timed(problem, dispatch(problem, sight, rule))
            keep_if_better(state.head_start, route)
            keep_if_better(state.best, route)
    return state


def retuned(state: State, old: Settings, new: Settings) -> State:
    """The state for other settings, between two iterations. The best so far always stays."""
    n = state.problem.n
    if new.algorithm != old.algorithm:  # its τ and its population mean something else
        trails = _first_trails(state.problem, state.ant.sight, new)
        state = state._replace(trails=trails, population=new_population(new.m, n))
        _call_founders(state, new)
    elif (new.m, new.O) != (old.m, old.O):
        population = resized(state.population, new.m, keep_newest=new.algorithm == PACO)
        state = state._replace(trails=new_trails(n + 1, n, 1.0, new.m), population=population)
        rebuild(state.trails, population, new.m, new.O)
        if state.tally.founders:
            _call_founders(state, new)
    costs = np.zeros(new.K, np.int64)
    return state._replace(ant_costs=costs, last_ant_costs=costs.copy())


def timed(problem: Problem, order: Jobs) -> Route:
    """A new route that runs the jobs in `order`."""
    route = new_route(problem.n)
    route.job[1:-1] = order
    retime(problem, route, 1)
    return route


def _call_founders(state: State, settings: Settings) -> None:
    state.tally.founders = FOUNDING_TRIES * settings.m if settings.algorithm == OMICRON else 0


def _first_trails(problem: Problem, sight: Sight, settings: Settings) -> Trails:
    n = problem.n
    if settings.algorithm != ACS:
        return new_trails(n + 1, n, 1.0, settings.m)
    edd_cost = int(timed(problem, dispatch(problem, sight, "edd")).sum_cost[-1])
    return new_trails(n, n, problem.cost_scale / (n * max(edd_cost, 1)), 0)
