"""Makes a colony's settings and state, and carries the state over to new settings."""

from collections.abc import Iterable

import numpy as np

from solver.search.colonies import COLONIES
from solver.search.kernels.aco.choice_rule import new_ant
from solver.search.kernels.aco.colony_state import COUNTERS, ELITE_SIZE, INITIAL_TRIES, ColonyState
from solver.search.kernels.aco.iteration_log import FIGURES
from solver.search.kernels.aco.kernel_settings import (
    BEST_DISTINCT,
    FIRST_IN_FIRST_OUT,
    NO_POPULATION,
    RANK_BASED,
    REBUILD,
    KernelSettings,
)
from solver.search.kernels.aco.operator_selection import OPERATORS
from solver.search.kernels.aco.pheromone import rebuild
from solver.search.kernels.aco.population import (
    Population,
    admit_from_python,
    keep_if_better,
    new_population,
    resized,
)
from solver.search.kernels.jit import record
from solver.search.kernels.local_search.descent import new_descent
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.rng import new_rng
from solver.search.kernels.sequence import new_merits, new_sequence, timed_sequence
from solver.search.params import VISIBILITIES, Params, unused_parameters
from solver.search.preparation.first_trails import first_trails
from solver.search.preparation.problem_data import ProblemData

# An instance with more jobs than this is large: `best` keeps one current solution.
LARGE_ABOVE = 100
LARGE_TOUR_ABOVE = 400  # Where only setups count, ants are much quicker, and this limit holds.
LOG_ROWS = 512  # One call of the kernel can log this many iterations.
LOG_COLUMNS = 1 + 2 * FIGURES


def to_settings(params: Params) -> KernelSettings:
    """Return the parameters as the kernels take them, with 0 for those that the colony ignores."""
    values = {name: getattr(params, name) for name in KernelSettings._fields if name != "design"}
    for name in unused_parameters(params.algorithm):
        values[name] = type(values[name])(0)
    values["visibility"] = VISIBILITIES.index(params.visibility)
    return KernelSettings(COLONIES[params.algorithm].design, **values)


def new_state(data: ProblemData, settings: KernelSettings, seed: int) -> ColonyState:
    """Allocate the state of a colony that has sent no ant yet."""
    n = data.problem.n
    state = ColonyState(
        problem=data.problem,
        sequence=new_sequence(data.problem),
        ant=new_ant(n, data.visibility, new_rng(seed)),
        descent=new_descent(n, data.neighbour_lists),
        trails=first_trails(data, settings),
        population=new_population(settings.m, n),
        best=new_population(1, n),
        iteration_best=_new_iteration_best(settings, n),
        current=new_population(1, n),
        elite=new_population(ELITE_SIZE, n),
        migrant=new_population(1, n),
        work_by_operator=np.zeros(OPERATORS, np.int64),
        ant_merits=new_merits(settings.K),
        last_ant_merits=new_merits(settings.K),
        log=np.zeros((LOG_ROWS, LOG_COLUMNS)),
        gains=np.zeros((LOG_ROWS, 3), np.int64),
        is_large=_is_large(data.problem),
        counts=record(**dict.fromkeys(COUNTERS, np.int64)),
    )
    _allow_initial_ants(state, settings)
    _seed_best(data, state, settings)
    return state


def retuned(
    data: ProblemData, state: ColonyState, old: KernelSettings, new: KernelSettings
) -> ColonyState:
    """Return the state adapted to new settings, for use between two iterations.

    The best sequence always stays. Another kind of colony starts with fresh trails and an empty
    population. A new m or O resizes the population and rebuilds τ. Do not use the old state again.
    """
    n = state.problem.n
    if new.design != old.design:  # The old τ and population mean something else.
        trails = first_trails(data, new)
        state = state._replace(trails=trails, population=new_population(new.m, n))
        _allow_initial_ants(state, new)
    elif new.design.update == REBUILD and (new.m, new.O) != (old.m, old.O):
        is_queue = new.design.population == FIRST_IN_FIRST_OUT
        population = resized(state.population, new.m, keep_newest=is_queue)
        state = state._replace(trails=first_trails(data, new), population=population)
        rebuild(state.trails, population, new.m, new.O)
        if state.counts.initial_ants:
            _allow_initial_ants(state, new)
    _seed_best(data, state, new)
    state = state._replace(iteration_best=_new_iteration_best(new, n))
    return state._replace(ant_merits=new_merits(new.K), last_ant_merits=new_merits(new.K))


def inherit(state: ColonyState, settings: KernelSettings, sequences: Iterable[list[int]]) -> None:
    """Let a new colony begin with these sequences of the unfrozen jobs.

    The best of them becomes the best so far. A colony that keeps a population also admits them, and
    rebuilds τ from it.
    """
    for jobs in sequences:
        sequence = timed_sequence(state.problem, np.array(jobs, np.uint32))
        keep_if_better(state.best, sequence)
        if settings.design.population != NO_POPULATION:
            admit_from_python(state.population, sequence, settings.spacing)
    if count := state.population.head.count:
        rebuild(state.trails, state.population, settings.m, settings.O)
        state.counts.initial_ants = min(
            state.counts.initial_ants, INITIAL_TRIES * (settings.m - count)
        )


def _is_large(problem: ScaledProblem) -> bool:
    """Return whether there are so many jobs that improving m sequences would take too long."""
    rules = problem.rules
    may_breach = rules is not None and (rules.forbidden_breach > 1 or rules.forbidden.any())
    return problem.n > (LARGE_ABOVE if problem.has_costs or may_breach else LARGE_TOUR_ABOVE)


def _new_iteration_best(settings: KernelSettings, n: int) -> Population:
    """Return an empty population for the iteration's best ant, or its best w - 1 for "rank"."""
    return new_population(max(settings.m - 1, 1) if settings.design.update == RANK_BASED else 1, n)


def _seed_best(data: ProblemData, state: ColonyState, settings: KernelSettings) -> None:
    """Give a colony whose ants only rework sequences the best dispatch rule's to start from."""
    if settings.window:
        keep_if_better(state.best, data.best_dispatched)


def _allow_initial_ants(state: ColonyState, settings: KernelSettings) -> None:
    """Allow the ants that fill the first population, which only the paper's colony sends."""
    is_ranked = settings.design.population == BEST_DISTINCT
    state.counts.initial_ants = INITIAL_TRIES * settings.m if is_ranked else 0
