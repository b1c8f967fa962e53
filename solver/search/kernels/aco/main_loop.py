"""The paper's loop: K ants build and improve sequences, the best are kept, and τ is updated."""

from typing import NamedTuple

from solver.search.kernels.aco.acceptance import accept
from solver.search.kernels.aco.ant_system import (
    ant_system_update,
    deposit,
    elitist_update,
    max_min_update,
    rank_based_update,
)
from solver.search.kernels.aco.choice_rule import build, start_afresh
from solver.search.kernels.aco.colony_state import State
from solver.search.kernels.aco.iteration_log import close_iteration, note_best
from solver.search.kernels.aco.kernel_settings import (
    ANT_SYSTEM,
    BEST_DISTINCT,
    BEST_SO_FAR,
    ELITIST,
    FIRST_IN_FIRST_OUT,
    MAX_MIN,
    RANK_BASED,
    REBUILD,
    Settings,
)
from solver.search.kernels.aco.operator_selection import start_ant
from solver.search.kernels.aco.pheromone import global_update, quality, rebuild
from solver.search.kernels.aco.population import admit, enqueue
from solver.search.kernels.jit import entry, inline, kernel, pasted, variable
from solver.search.kernels.local_search.batch_order import order_batches
from solver.search.kernels.local_search.descent import (
    Descent,
    activate_arc,
    activate_breach,
    descend,
)
from solver.search.kernels.rng import uniform
from solver.search.kernels.rules.precedence_repair import restore_precedence
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import retime

READY, BUILDING, IMPROVING = range(3)  # the stages of the ant that is under way


class Until(NamedTuple):
    """When `advance` returns. All but `work` and `ants` are looked at between iterations."""

    work: int
    iteration: int
    cost: int
    patience: int
    ants: int = 2**62
    setup_time: int = 2**62
    """`cost` is reached only with this much or less, and with every rule kept."""


@entry
def advance(state: State, descent: Descent | None, settings: Settings, until: Until) -> None:
    """Send ants. How the work is cut into calls has no effect on the result.

    `descent` is the state's. With None, only what `classroom` needs is compiled, which is far
    quicker: no local search, no operators, and no update but the paper's.
    """
    counts = state.counts
    while counts.ants < until.ants and _run_ant(state, descent, settings, until.work):
        note_best(state)
        _update_population(state, settings)
        if counts.initial_ants > 0:  # the initial population is built with τ = 1, before the K ants
            is_full = state.population.head.count == settings.m
            counts.initial_ants = 0 if is_full else counts.initial_ants - 1
            continue
        state.ant_merits[counts.ants_in_iteration] = state.sequence.merit
        counts.ants_in_iteration += 1
        if counts.ants_in_iteration == settings.K:
            _update_pheromone(state, descent, settings)
            close_iteration(state, settings)
            if _should_return(state, until):
                return


@pasted
def _update_population(state: State, settings: Settings) -> None:
    """After each ant. Without a population, note what the iteration's update will need."""
    design, sequence = settings.design, state.sequence
    if design.population == BEST_DISTINCT:
        if admit(state.population, sequence, settings.spacing) == 0:
            state.counts.led_at_ant = state.counts.ants
        return
    admit(state.iteration_best, sequence, variable(-1))
    if len(state.trails.deposits):
        deposit(state.trails.deposits, sequence.job, quality(state.problem, sequence.merit))
    if design.population == FIRST_IN_FIRST_OUT and state.counts.ants_in_iteration == settings.K - 1:
        enqueue(state.population, state.iteration_best)


@kernel
def _update_pheromone(state: State, descent: Descent | None, settings: Settings) -> None:
    """After K ants."""
    problem, trails, best, update = state.problem, state.trails, state.best, settings.design.update
    if update == REBUILD:
        rebuild(trails, state.population, settings.m, settings.O)
    elif descent is None:
        return
    elif update == BEST_SO_FAR:
        global_update(problem, trails, best, settings.rho)
    elif update == ANT_SYSTEM:
        ant_system_update(trails, settings.rho)
    elif update == ELITIST:
        elitist_update(problem, trails, best, settings.m, settings.rho)
    elif update == RANK_BASED:
        rank_based_update(problem, trails, state.iteration_best, best, settings.m, settings.rho)
    elif update == MAX_MIN:
        max_min_update(problem, trails, state.iteration_best, best, settings.rho)
    state.iteration_best.head.count = 0
    state.sequence.meter.work += problem.n * settings.m if update == REBUILD else problem.n**2 // 8


@pasted
def _run_ant(state: State, descent: Descent | None, settings: Settings, work_limit: int) -> bool:
    """The current ant builds its sequence and improves it. False if the work limit came first."""
    problem, sequence, ant, counts = state.problem, state.sequence, state.ant, state.counts
    if sequence.meter.work >= work_limit:
        return False
    if counts.stage == READY:
        counts.work_before = sequence.meter.work
        sequence.meter.work += 50 + problem.n
        if descent is None:
            start_afresh(problem, sequence, ant)
        else:
            start_ant(state, settings)
        counts.stage = BUILDING
    if counts.stage == BUILDING:
        if not build(problem, sequence, ant, state.trails, settings, work_limit):
            return False
        _repair(problem.rules, state)
        if descent is not None and settings.local_search:
            _start_descent(state, settings)
        else:
            retime(problem, sequence, variable(1))
        counts.stage = IMPROVING
    if descent is not None:
        if not descend(problem, problem.rules, sequence, descent, work_limit):
            return False
        accept(state, settings)
    counts.stage = READY
    return True


@pasted
def _start_descent(state: State, settings: Settings) -> None:
    """Have every arc examined that the ant did not inherit."""
    problem, sequence, ant, descent = state.problem, state.sequence, state.ant, state.descent
    if settings.window and descent.lists.has_batches:
        order_batches(problem, sequence, variable(1), problem.n)
    retime(problem, sequence, variable(1))
    for x in range(problem.n + 1):
        job, after = sequence.job[x], sequence.job[x + 1]
        if after != ant.known[0, job] and after != ant.known[1, job]:
            activate_arc(descent, sequence, x + 1)
    if sequence.merit.breach:
        activate_breach(problem.rules, descent, sequence, uniform(ant.rng))


@inline
def _repair(rules: Rules | None, state: State) -> None:
    """Operators pay no heed to precedences."""
    if rules is not None:
        sequence = state.sequence
        restore_precedence(
            rules, sequence.job, sequence.rule_sums.by_job, state.counts.ants % 2 == 0
        )


@pasted
def _should_return(state: State, until: Until) -> bool:
    counts, best = state.counts, state.best.merit[0]
    return bool(
        counts.iteration >= until.iteration
        or (best.breach == 0 and best.cost <= until.cost and best.setup_time <= until.setup_time)
        or counts.iteration - counts.improved_in_iteration >= until.patience
        or counts.logged == len(state.log)
    )
