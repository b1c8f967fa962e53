"""Chooses the sequence that the next ant starts from, and the operator that it applies.

With `window` at 0, as in the paper, the ant builds a whole sequence. With a window, it reworks a
member of the population. On a large instance there is no time to improve m sequences, so all ants
perturb one *current solution*, as in iterated local search.
"""

from solver.search.kernels.aco.acceptance import COOLING, keeps_one_solution
from solver.search.kernels.aco.batch_operators import exchange_batches, move_batch
from solver.search.kernels.aco.breach_repair import start_breach_repair
from solver.search.kernels.aco.choice_rule import start_afresh
from solver.search.kernels.aco.colony_state import INITIAL_TRIES, ColonyState
from solver.search.kernels.aco.expediting import expedite
from solver.search.kernels.aco.kernel_settings import KernelSettings
from solver.search.kernels.aco.operators import crossover, exchange_segments, merge, open_window
from solver.search.kernels.aco.pheromone import rebuild
from solver.search.kernels.aco.population import Population, admit
from solver.search.kernels.jit import Jobs, copy, inline, kernel, pasted, runtime_int
from solver.search.kernels.rng import Rng, random_int, uniform
from solver.search.kernels.sequence import TimedSequence, retime

WINDOW, EXCHANGE, EXPEDITE, BATCH_MOVE, CROSSOVER, OTHER = range(OPERATORS := 6)

# Crossover uses the elite once a colony has stalled for this share of `restart`. If it did so
# sooner, each population would grow to be like the last.
ELITE_AFTER = 0.3
RESTART_JOBS = 2000  # A current solution may stall for `restart` ants for each this many jobs.
# A restart heats this many positions. If it heated them all, a gain in one part of the sequence
# would be lost in another.
HEATED = 80
PAST_LAST_LATE = 10  # Most ants work no further than this many positions past the last late job.


@kernel
def start_ant(state: ColonyState, settings: KernelSettings) -> None:
    """Give the ant a sequence to start from, and mark the positions that the ant is to fill.

    If the colony has stalled for long enough, restart it first. With the paper's settings, this
    only prepares the ant to build a whole sequence.
    """
    sequence = state.sequence
    ant = state.ant
    counts = state.counts
    counts.operator = OTHER
    ant.cursor.focus = 0
    ant.cursor.low = 1
    ant.cursor.high = state.problem.n
    one_solution = keeps_one_solution(state, settings)
    stalled_ants = counts.ants - counts.new_leader_at_ant
    if one_solution and not state.best.merit[0].breach:
        ants_since_gain = counts.ants - max(counts.last_gain_at_ant, counts.cooled_at_ant)
        stalled_ants = ants_since_gain * RESTART_JOBS // state.problem.n
    # Only an iteration's first ant may restart, or else a first population might never be complete.
    if counts.ants == counts.iteration_ended_at_ant and 0 < settings.restart <= stalled_ants:
        _restart(state, settings)
        stalled_ants = 0

    start_afresh(state.problem, sequence, ant)
    ant.inherited[:] = state.problem.n + 1
    state.descent.status.far = True
    state.descent.status.thorough = settings.window == 0
    if one_solution and counts.ants > 0:
        _perturb_current(state, settings)
    elif counts.ants == 0 and settings.window > 0:  # Start from the best dispatch rule's sequence.
        _start_from(state, state.best.jobs[0])
        ant.inherited[:] = state.problem.n + 1
    elif state.migrant.head.count and 2 * stalled_ants >= settings.restart:
        # A colony that took migrants before it stalled would grow to be like the others.
        _start_from(state, state.migrant.jobs[0])
        state.migrant.head.count = 0
    elif settings.window > 0 and counts.initial_ants == 0:
        _rework_member(state, settings, stalled_ants >= ELITE_AFTER * settings.restart)


@pasted
def _restart(state: ColonyState, settings: KernelSettings) -> None:
    """Offer the sequence that the colony has reached to the elite, and restart the search.

    A population is emptied, and τ is reset. A current solution goes back to the best sequence, and
    a random segment of it is heated unless that sequence breaks a rule.
    """
    counts = state.counts
    one_solution = keeps_one_solution(state, settings)
    reached = state.current if one_solution else state.population
    if reached.head.count:
        copy(reached.jobs[0], state.sequence.job)
        retime(state.problem, state.sequence, runtime_int(1))
        admit(state.elite, state.sequence, settings.spacing)
    counts.new_leader_at_ant = counts.last_gain_at_ant = counts.ants
    if not one_solution:
        state.population.head.count = 0
        rebuild(state.trails, state.population, settings.m, settings.O)
        counts.initial_ants = INITIAL_TRIES * settings.m
    elif not state.best.merit[0].breach:
        last_start = _end_of_late_jobs(state.sequence) - HEATED + 1
        random_start = random_int(state.ant.rng, -HEATED // 2, last_start + HEATED // 2)
        counts.heated_from = max(min(random_start, last_start), 1)
        counts.cooled_at_ant = counts.ants + COOLING
    state.current.head.count = 0  # The next ant starts from the best sequence.


@kernel
def _end_of_late_jobs(sequence: TimedSequence) -> int:
    """Return a position a little past the last late job, beyond which only setup time can be saved.

    Return n if no job is late or a rule is broken.
    """
    costs = sequence.sum_cost
    x = len(sequence.job) - 2
    if costs[-1] and not sequence.merit.breach:
        while costs[max(x - PAST_LAST_LATE, 0)] == costs[-1]:
            x -= 1
    return x


@pasted
def _rework_member(state: ColonyState, settings: KernelSettings, is_stalled: bool) -> None:
    """Start the ant from a random member, and change it by a window, a batch move or a crossover.

    Once the colony has stalled, a crossover takes its second sequence from the elite.
    """
    ant = state.ant
    members = state.population
    parent = members.jobs[_random_member(members, ant.rng)]
    if uniform(ant.rng) >= settings.crossover:
        _start_from(state, parent)
        if state.descent.lists.has_families and uniform(ant.rng) < 0.5:
            move_batch(state.problem, state.sequence, ant)
        else:
            open_window(state.problem, state.sequence, ant, settings.window)
        return
    with_elite = is_stalled and state.elite.head.count > 0
    donors = state.elite if with_elite else members
    donor = donors.jobs[_random_member(donors, ant.rng)]
    if with_elite and uniform(ant.rng) < 0.5:
        parent, donor = donor, parent
    _start_from(state, parent)
    _inherit_arcs(state, donor, 1)
    crossover(state.sequence, ant, donor, settings.window)


@pasted
def _perturb_current(state: ColonyState, settings: KernelSettings) -> None:
    """Start the ant from the current solution, and change that by one operator.

    If a migrant is waiting, merge it into the current solution instead.
    """
    problem = state.problem
    sequence = state.sequence
    ant = state.ant
    counts = state.counts
    parent = state.current.jobs[0] if state.current.head.count else state.best.jobs[0]
    _start_from(state, parent)
    counts.initial_ants = 0
    if state.migrant.head.count > 0:
        _inherit_arcs(state, state.migrant.jobs[0], 1)
        merge(problem, sequence, state.migrant.jobs[0])
        state.migrant.head.count = 0
        return

    if counts.ants < counts.cooled_at_ant:
        ant.cursor.low = counts.heated_from
        ant.cursor.high = counts.heated_from + HEATED - 1
    elif counts.ants % 8:
        ant.cursor.high = _end_of_late_jobs(sequence)  # The last ant's times are near enough.
    start_breach_repair(problem.rules, state)
    counts.operator = _next_operator(state, settings)
    lists = state.descent.lists
    if counts.operator == WINDOW:
        open_window(problem, sequence, ant, settings.window)
    elif counts.operator == CROSSOVER:
        donor = state.elite.jobs[_random_member(state.elite, ant.rng)]
        _inherit_arcs(state, donor, 1)
        crossover(sequence, ant, donor, problem.n // 3)
    elif counts.operator == BATCH_MOVE:
        first, end = move_batch(problem, sequence, ant)
        # The moved jobs count as not inherited, so that the local search examines them.
        for x in range(first, end):
            ant.inherited[0, parent[x]] = problem.n + 1
    elif counts.operator == EXCHANGE and (ant.cursor.focus or lists.successors.shape[1]):
        exchange_segments(problem, sequence, ant, state.trails, settings)
    elif counts.operator == EXCHANGE and lists.has_families:
        exchange_batches(problem, sequence, ant)
    else:  # Expediting also gets the exchanges' share if there are no setups.
        state.descent.status.far = True
        retime(problem, sequence, runtime_int(1))
        expedite(problem, sequence, ant.rng, state.descent, settings.local_search)


@pasted
def _next_operator(state: ColonyState, settings: KernelSettings) -> int:
    """Return the operator that is furthest behind its share of the work.

    Which operator pays depends on the instance, so each gets a fixed share, and the window gets a
    double one. An ant that repairs a broken rule draws either a window or an exchange.

    The work noted for an operator that cannot be used now is levelled, so that it is not chosen.
    """
    if state.ant.cursor.focus:
        return WINDOW if uniform(state.ant.rng) < 0.6 else EXCHANGE
    spent = state.work_by_operator
    chosen = runtime_int(WINDOW)
    least = spent[WINDOW] // 2
    if not state.descent.lists.has_families:
        spent[BATCH_MOVE] = least
    is_cold = state.counts.ants >= state.counts.cooled_at_ant
    if not is_cold:  # Expediting and crossover would work outside the heated segment.
        spent[EXPEDITE] = least
    if not (is_cold and state.elite.head.count and settings.crossover):
        spent[CROSSOVER] = least
    for operator in range(EXCHANGE, OTHER):
        if spent[operator] < least:
            chosen = operator
            least = spent[operator]
    return chosen


@inline
def _random_member(population: Population, rng: Rng) -> int:
    """Return the index of a random member."""
    return random_int(rng, 0, population.head.count - 1)


@inline
def _start_from(state: ColonyState, jobs: Jobs) -> None:
    """Start the ant from a copy of the sequence `jobs`, with no positions left to fill."""
    copy(jobs, state.sequence.job)
    _inherit_arcs(state, jobs, 0)
    state.ant.cursor.next = state.ant.cursor.stop
    state.descent.status.far = state.counts.ants == 0


@inline
def _inherit_arcs(state: ColonyState, jobs: Jobs, parent: int) -> None:
    """Record the arcs of `jobs` as inherited from the ant's first (0) or second (1) parent."""
    for x in range(len(jobs) - 1):
        state.ant.inherited[parent, jobs[x]] = jobs[x + 1]
