"""Which sequence the next ant starts from, and which operator it applies.

With no `window`, as in the paper, it builds a whole sequence. With one, it reworks a member. On a
large instance there is no time to improve m sequences, so all ants perturb one *current solution*,
as in iterated local search.
"""

from solver.search.kernels.aco.acceptance import COOLING, keeps_one_solution
from solver.search.kernels.aco.batch_operators import exchange_batches, move_batch
from solver.search.kernels.aco.choice_rule import start_afresh
from solver.search.kernels.aco.colony_state import INITIAL_TRIES, State
from solver.search.kernels.aco.expediting import expedite
from solver.search.kernels.aco.kernel_settings import Settings
from solver.search.kernels.aco.mending import start_mending
from solver.search.kernels.aco.operators import crossover, exchange_segments, merge, open_window
from solver.search.kernels.aco.pheromone import rebuild
from solver.search.kernels.aco.population import Population, admit
from solver.search.kernels.jit import Jobs, copy, inline, kernel, pasted, variable
from solver.search.kernels.rng import Rng, between, uniform
from solver.search.kernels.sequence import TimedSequence, retime

WINDOW, EXCHANGE, EXPEDITE, BATCH_MOVE, CROSSOVER, OTHER = range(OPERATORS := 6)
ELITE_AFTER = 0.3  # of `restart`. Any sooner, each population would grow like the last.
RESTART_JOBS = 2000  # a current solution stalls after `restart` ants for each this many jobs
HEATED = 80  # positions. Were all heated, a gain in one part would be lost in another.
PAST_LAST_LATE = 10  # positions


@kernel
def start_ant(state: State, settings: Settings) -> None:
    """Give the ant a sequence to start from, and mark the positions that the ant is to fill."""
    sequence, ant, counts = state.sequence, state.ant, state.counts
    counts.operator, ant.at.focus, ant.at.low, ant.at.high = OTHER, 0, 1, state.problem.n
    one_solution, stalled = keeps_one_solution(state, settings), counts.ants - counts.led_at_ant
    if one_solution and not state.best.merit[0].breach:
        since = counts.ants - max(counts.gained_at_ant, counts.cooled_at_ant)
        stalled = since * RESTART_JOBS // state.problem.n
    # Only an iteration's first ant may restart: an initial population would never be done.
    if counts.ants == counts.iteration_ended_at_ant and 0 < settings.restart <= stalled:
        _restart(state, settings)
        stalled = 0

    start_afresh(state.problem, sequence, ant)
    ant.known[:] = state.problem.n + 1
    state.descent.now.far, state.descent.now.thorough = True, settings.window == 0
    if one_solution and counts.ants > 0:
        _perturb_current(state, settings)
    elif counts.ants == 0 and settings.window > 0:  # the best dispatch rule's order
        _take(state, state.best.jobs[0])
        ant.known[:] = state.problem.n + 1
    elif state.migrant.head.count and 2 * stalled >= settings.restart:
        _take(state, state.migrant.jobs[0])  # any sooner, colonies would grow alike
        state.migrant.head.count = 0
    elif settings.window > 0 and counts.initial_ants == 0:
        _rework_member(state, settings, stalled >= ELITE_AFTER * settings.restart)


@pasted
def _restart(state: State, settings: Settings) -> None:
    """What has been reached joins the elite. Then the colony starts afresh, or heats a stretch."""
    counts, one_solution = state.counts, keeps_one_solution(state, settings)
    reached = state.current if one_solution else state.population
    if reached.head.count:
        copy(reached.jobs[0], state.sequence.job)
        retime(state.problem, state.sequence, variable(1))
        admit(state.elite, state.sequence, settings.spacing)
    counts.led_at_ant = counts.gained_at_ant = counts.ants
    if not one_solution:
        state.population.head.count = 0
        rebuild(state.trails, state.population, settings.m, settings.O)
        counts.initial_ants = INITIAL_TRIES * settings.m
    elif not state.best.merit[0].breach:
        last = _horizon(state.sequence) - HEATED + 1
        somewhere = between(state.ant.rng, -HEATED // 2, last + HEATED // 2)
        counts.heated_from = max(min(somewhere, last), 1)
        counts.cooled_at_ant = counts.ants + COOLING
    state.current.head.count = 0  # it goes back to the best sequence


@kernel
def _horizon(sequence: TimedSequence) -> int:
    """A little past the last late job. From there on, only setup time is to be gained."""
    costs, x = sequence.sum_cost, len(sequence.job) - 2
    if costs[-1] and not sequence.merit.breach:
        while costs[max(x - PAST_LAST_LATE, 0)] == costs[-1]:
            x -= 1
    return x


@pasted
def _rework_member(state: State, settings: Settings, is_stalled: bool) -> None:
    ant, members = state.ant, state.population
    parent = members.jobs[_some_member(members, ant.rng)]
    if uniform(ant.rng) >= settings.crossover:
        _take(state, parent)
        if state.descent.lists.has_families and uniform(ant.rng) < 0.5:
            move_batch(state.problem, state.sequence, ant)
        else:
            open_window(state.problem, state.sequence, ant, settings.window)
        return
    with_elite = is_stalled and state.elite.head.count > 0
    donors = state.elite if with_elite else members
    donor = donors.jobs[_some_member(donors, ant.rng)]
    if with_elite and uniform(ant.rng) < 0.5:
        parent, donor = donor, parent
    _take(state, parent)
    _know(state, donor, 1)
    crossover(state.sequence, ant, donor, settings.window)


@pasted
def _perturb_current(state: State, settings: Settings) -> None:
    problem, sequence, ant, counts = state.problem, state.sequence, state.ant, state.counts
    parent = state.current.jobs[0] if state.current.head.count else state.best.jobs[0]
    _take(state, parent)
    counts.initial_ants = 0
    if state.migrant.head.count > 0:
        _know(state, state.migrant.jobs[0], 1)
        merge(problem, sequence, state.migrant.jobs[0])
        state.migrant.head.count = 0
        return

    if counts.ants < counts.cooled_at_ant:
        ant.at.low, ant.at.high = counts.heated_from, counts.heated_from + HEATED - 1
    elif counts.ants % 8:
        ant.at.high = _horizon(sequence)  # the last ant's, which is near enough
    start_mending(problem.rules, state)
    counts.operator = _next_operator(state, settings)
    lists = state.descent.lists
    if counts.operator == WINDOW:
        open_window(problem, sequence, ant, settings.window)
    elif counts.operator == CROSSOVER:
        donor = state.elite.jobs[_some_member(state.elite, ant.rng)]
        _know(state, donor, 1)
        crossover(sequence, ant, donor, problem.n // 3)
    elif counts.operator == BATCH_MOVE:
        first, end = move_batch(problem, sequence, ant)
        for x in range(first, end):
            ant.known[0, parent[x]] = problem.n + 1
    elif counts.operator == EXCHANGE and (ant.at.focus or lists.successors.shape[1]):
        exchange_segments(problem, sequence, ant, state.trails, settings)
    elif counts.operator == EXCHANGE and lists.has_families:
        exchange_batches(problem, sequence, ant)
    else:  # which also gets the exchanges' share where there are no setups
        state.descent.now.far = True
        retime(problem, sequence, variable(1))
        expedite(problem, sequence, ant.rng, state.descent, settings.local_search)


@pasted
def _next_operator(state: State, settings: Settings) -> int:
    """Which one pays depends on the instance, so each gets a fixed share of the work."""
    if state.ant.at.focus:
        return WINDOW if uniform(state.ant.rng) < 0.6 else EXCHANGE
    spent, chosen = state.work_by_operator, variable(WINDOW)
    least = spent[WINDOW] // 2
    if not state.descent.lists.has_families:  # one that has no use stays level with the others
        spent[BATCH_MOVE] = least
    is_cold = state.counts.ants >= state.counts.cooled_at_ant
    if not is_cold:  # expediting and crossover would leave the hot stretch
        spent[EXPEDITE] = least
    if not (is_cold and state.elite.head.count and settings.crossover):
        spent[CROSSOVER] = least
    for operator in range(EXCHANGE, OTHER):
        if spent[operator] < least:
            chosen, least = operator, spent[operator]
    return chosen


@inline
def _some_member(population: Population, rng: Rng) -> int:
    return between(rng, 0, population.head.count - 1)


@inline
def _take(state: State, jobs: Jobs) -> None:
    """Start from a finished sequence, with nothing to fill."""
    copy(jobs, state.sequence.job)
    _know(state, jobs, 0)
    state.ant.at.next = state.ant.at.stop
    state.descent.now.far = state.counts.ants == 0


@inline
def _know(state: State, jobs: Jobs, parent: int) -> None:
    for x in range(len(jobs) - 1):
        state.ant.known[parent, jobs[x]] = jobs[x + 1]
