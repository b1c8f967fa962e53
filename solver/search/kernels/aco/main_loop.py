"""The paper's loop: K ants build and improve sequences, the best are kept, and τ is updated.

    send ants until the population has m members
    repeat:
        K times:
            an ant builds a sequence by the choice rule        _run_ant
            local search improves the sequence                 _run_ant
            the sequence may replace the worst member          _update_population
        the pheromone τ is rebuilt from the population         _update_pheromone

The other colonies use the same loop. Their `Design` selects other branches in these functions.
"""

from typing import NamedTuple

from solver.search.kernels.aco.acceptance import update_current_solution
from solver.search.kernels.aco.ant_system import (
    ant_system_update,
    deposit,
    elitist_update,
    max_min_update,
    rank_based_update,
)
from solver.search.kernels.aco.choice_rule import build_sequence, start_afresh
from solver.search.kernels.aco.colony_state import ColonyState
from solver.search.kernels.aco.iteration_log import close_iteration, count_ant_and_keep_best
from solver.search.kernels.aco.kernel_settings import (
    ANT_SYSTEM,
    BEST_DISTINCT,
    BEST_SO_FAR,
    ELITIST,
    FIRST_IN_FIRST_OUT,
    MAX_MIN,
    RANK_BASED,
    REBUILD,
    KernelSettings,
)
from solver.search.kernels.aco.operator_selection import start_ant
from solver.search.kernels.aco.pheromone import global_update, quality, rebuild
from solver.search.kernels.aco.population import admit, enqueue
from solver.search.kernels.jit import entry, inline, kernel, pasted, runtime_int
from solver.search.kernels.local_search.batch_order import sort_batches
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

READY, BUILDING, IMPROVING = range(3)  # The current ant goes through these stages.


class StopConditions(NamedTuple):
    """The conditions on which `advance` returns. One of them is enough.

    `work` and `ants` are checked within an iteration, and the others only at its end.
    """

    work: int
    """The reading of the work meter at which to return, even in the middle of an ant."""
    iteration: int
    """The last iteration to complete."""
    cost: int
    """A cost that is low enough, if the best sequence also keeps every rule. -1 is never met."""
    patience: int
    """The number of iterations in a row that may pass without an improvement."""
    ants: int = 2**62
    """The number of ants to complete, counted from the start of the run."""
    setup_time: int = 2**62
    """The most setup time that a sequence may have in order to meet `cost`."""


@entry
def advance(
    state: ColonyState, descent: Descent | None, settings: KernelSettings, until: StopConditions
) -> None:
    """Send ants, one after another, until one of the conditions in `until` is met.

    The next call carries on at the same point, so the way that a run is cut into calls has no
    effect on its result.

    `descent` is `state.descent` or None. With None, numba compiles only what the preset `classroom`
    needs, which is far quicker: no local search, no operators, and only the paper's pheromone
    update.
    """
    counts = state.counts
    while counts.ants < until.ants and _run_ant(state, descent, settings, until.work):
        count_ant_and_keep_best(state)
        _update_population(state, settings)
        if counts.initial_ants > 0:  # The first population is built with τ = 1, before the K ants.
            is_full = state.population.head.count == settings.m
            counts.initial_ants = 0 if is_full else counts.initial_ants - 1
            continue
        state.ant_merits[counts.ants_in_iteration] = state.sequence.merit
        counts.ants_in_iteration += 1
        if counts.ants_in_iteration == settings.K:  # The iteration is complete.
            _update_pheromone(state, descent, settings)
            close_iteration(state, settings)
            if _should_return(state, until):
                return


@pasted
def _run_ant(
    state: ColonyState, descent: Descent | None, settings: KernelSettings, work_limit: int
) -> bool:
    """Let the current ant build its sequence and improve it, and return whether it has finished.

    If the work limit comes first, `counts.stage` remembers where the next call carries on.
    """
    problem = state.problem
    sequence = state.sequence
    ant = state.ant
    counts = state.counts
    if sequence.meter.work >= work_limit:
        return False
    if counts.stage == READY:  # A new ant sets out.
        counts.work_before = sequence.meter.work
        sequence.meter.work += 50 + problem.n
        if descent is None:
            start_afresh(problem, sequence, ant)
        else:
            start_ant(state, settings)
        counts.stage = BUILDING
    if counts.stage == BUILDING:  # The ant chooses its jobs.
        if not build_sequence(problem, sequence, ant, state.trails, settings, work_limit):
            return False
        _repair_precedences(problem.rules, state)
        if descent is not None and settings.local_search:
            _start_descent(state, settings)
        else:
            retime(problem, sequence, runtime_int(1))
        counts.stage = IMPROVING
    if descent is not None:  # Local search improves the sequence, if any jobs were queued for it.
        if not descend(problem, problem.rules, sequence, descent, work_limit):
            return False
        update_current_solution(state, settings)
    counts.stage = READY
    return True


@pasted
def _update_population(state: ColonyState, settings: KernelSettings) -> None:
    """Offer the finished ant's sequence to the population.

    The paper's colony admits it if it is good enough. The other colonies note the iteration's best
    ants, and the deposits if every ant makes one, for the update at the iteration's end.
    """
    design = settings.design
    sequence = state.sequence
    if design.population == BEST_DISTINCT:
        if admit(state.population, sequence, settings.spacing) == 0:  # Rank 0 leads the population.
            state.counts.new_leader_at_ant = state.counts.ants
        return
    admit(state.iteration_best, sequence, runtime_int(-1))  # A spacing of -1 lets duplicates in.
    if len(state.trails.deposits):
        amount = quality(state.problem, sequence.merit)
        deposit(state.trails.deposits, sequence.job, amount, state.trails.return_job)
    if design.population == FIRST_IN_FIRST_OUT and state.counts.ants_in_iteration == settings.K - 1:
        enqueue(state.population, state.iteration_best)


@kernel
def _update_pheromone(
    state: ColonyState, descent: Descent | None, settings: KernelSettings
) -> None:
    """Apply the colony's pheromone update at the end of an iteration."""
    problem = state.problem
    trails = state.trails
    best = state.best
    update = settings.design.update
    if update == REBUILD:  # This is the paper's update.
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
def _start_descent(state: ColonyState, settings: KernelSettings) -> None:
    """Time the ant's sequence, and queue the jobs at which the local search is to begin.

    Those are the jobs at each arc that the ant did not inherit from a parent sequence, and at one
    place where a rule is broken. An ant with a window first sorts the jobs within each batch.
    """
    problem = state.problem
    sequence = state.sequence
    ant = state.ant
    descent = state.descent
    if settings.window and descent.lists.has_batches:
        sort_batches(problem, sequence, runtime_int(1), problem.n)
    retime(problem, sequence, runtime_int(1))
    for x in range(problem.n + 1):
        job = sequence.job[x]
        successor = sequence.job[x + 1]
        if successor != ant.inherited[0, job] and successor != ant.inherited[1, job]:
            activate_arc(descent, sequence, x + 1)
    if sequence.merit.breach:
        activate_breach(problem.rules, descent, sequence, uniform(ant.rng))


@inline
def _repair_precedences(rules: Rules | None, state: ColonyState) -> None:
    """Restore the precedences in the ant's sequence, since the operators ignore them.

    Ants take turns: one postpones the jobs that run too early, and the next brings their
    predecessors forward.
    """
    if rules is not None:
        sequence = state.sequence
        restore_precedence(
            rules, sequence.job, sequence.rule_sums.by_job, state.counts.ants % 2 == 0
        )


@pasted
def _should_return(state: ColonyState, until: StopConditions) -> bool:
    """Return whether the completed iteration meets a condition in `until`, or the log is full."""
    counts = state.counts
    best = state.best.merit[0]
    return bool(
        counts.iteration >= until.iteration
        or (best.breach == 0 and best.cost <= until.cost and best.setup_time <= until.setup_time)
        or counts.iteration - counts.improved_in_iteration >= until.patience
        or counts.log_rows == len(state.log)
    )
