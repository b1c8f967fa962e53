"""What the next ant sets out to do.

With no `window`, as in the paper, it builds a whole sequence. With one, it reworks a member. On a
large instance there is no time to improve m sequences, so the ants all rework one, the *walker*.
"""

import math

from solver.search.ant import start_afresh
from solver.search.jit import Jobs, copy, inline, kernel, pasted
from solver.search.pheromone import rebuild
from solver.search.population import store
from solver.search.rework import graft, merge, open_window, relink, shove
from solver.search.rng import between, uniform
from solver.search.route import total_cost
from solver.search.settings import Settings
from solver.search.state import FOUNDING_TRIES, WALK_ABOVE, State

WINDOW, RELINK, SWEEP, SHOVE, OTHER = range(5)
SWEPT_JOBS = 5
TOLERANCE = 0.1  # of the usual setback


@inline
def walks(state: State, settings: Settings) -> bool:
    return settings.window > 0 and state.problem.n > WALK_ABOVE


@kernel
def set_out(state: State, settings: Settings) -> None:
    """Put a sequence in the route, and mark the positions that the ant is to fill."""
    route, ant, tally, population = state.route, state.ant, state.tally, state.population
    tally.errand, tally.work_before = OTHER, route.meter.work
    route.meter.work += 50 + state.problem.n
    # Only an iteration's first ant may restart: founders that restarted would never be done.
    if tally.ants == tally.iteration_ended_at_ant and 0 < settings.restart <= _stalled(state):
        _restart(state, settings)

    start_afresh(state.problem, route, ant)
    ant.known[:] = state.problem.n + 1
    state.descent.now.far, state.descent.now.thorough = True, settings.window == 0
    walker, migrant = walks(state, settings), state.migrant.head.count > 0
    if walker and tally.ants > 0:
        _rework_walker(state, settings)
    elif tally.ants == 0 and settings.window > 0:  # the best dispatch rule's order
        _take(state, state.best.jobs[0])
        ant.known[:] = state.problem.n + 1
    elif migrant and 2 * _stalled(state) >= settings.restart:  # any sooner, colonies grow alike
        _take(state, state.migrant.jobs[0])
        state.migrant.head.count = 0
    elif settings.window > 0 and tally.founders == 0:
        _take(state, population.jobs[between(ant.rng, 0, population.head.count - 1)])
        if uniform(ant.rng) < settings.crossover:
            donor = population.jobs[between(ant.rng, 0, population.head.count - 1)]
            _know(state, donor, 1)
            graft(route, ant, donor, settings.window)
        else:
            open_window(state.problem, route, ant, settings.window)


@kernel
def come_back(state: State, settings: Settings) -> None:
    """The walker follows an ant that did no worse, and now and then one that did a little worse."""
    route, tally, walker = state.route, state.tally, state.walker
    if not walks(state, settings):
        walker.head.count = 0
        return
    state.work_by_errand[tally.errand] += route.meter.work - tally.work_before
    setback = total_cost(route) - walker.cost[0] if walker.head.count else 0
    if setback > 0:  # a running median
        step = tally.usual_setback // 16 + 1
        tally.usual_setback += step if setback > tally.usual_setback else -step
    if setback <= -math.log(1 - uniform(state.ant.rng)) * TOLERANCE * tally.usual_setback:
        walker.head.count = 1
        store(walker, 0, route)


@inline
def _stalled(state: State) -> int:
    return int(state.tally.ants - state.tally.led_at_ant)


@pasted
def _restart(state: State, settings: Settings) -> None:
    state.tally.led_at_ant = state.tally.ants
    state.walker.head.count = 0  # it goes back to the best sequence
    if not walks(state, settings):
        state.population.head.count = 0
        rebuild(state.trails, state.population, settings.m, settings.O)
        state.tally.founders = FOUNDING_TRIES * settings.m


@pasted
def _rework_walker(state: State, settings: Settings) -> None:
    problem, route, ant, tally = state.problem, state.route, state.ant, state.tally
    parent = state.walker.jobs[0] if state.walker.head.count else state.best.jobs[0]
    _take(state, parent)
    tally.founders = 0
    if state.migrant.head.count > 0:
        _know(state, state.migrant.jobs[0], 1)
        merge(problem, route, state.migrant.jobs[0])
        state.migrant.head.count = 0
        return

    # Which errand pays depends on the instance, so each gets a fixed share of the work.
    spent, least = state.work_by_errand, state.work_by_errand[WINDOW] // 2
    tally.errand = WINDOW
    for errand in range(RELINK, SHOVE + state.descent.lists.has_families):
        if spent[errand] < least:
            tally.errand, least = errand, spent[errand]
    state.descent.now.far = tally.errand >= SWEEP
    if tally.errand == WINDOW:
        open_window(problem, route, ant, settings.window)
    elif tally.errand == RELINK:
        relink(problem, route, ant, state.trails, settings)
    elif tally.errand == SWEEP:  # changes elsewhere may have opened a far move for any job
        for _ in range(SWEPT_JOBS):
            ant.known[0, between(ant.rng, 0, problem.n - 1)] = problem.n + 1
    else:
        first, end = shove(problem, route, ant)
        for x in range(first, end):
            ant.known[0, parent[x]] = problem.n + 1


@inline
def _take(state: State, jobs: Jobs) -> None:
    """Start from a finished sequence, with nothing to fill."""
    copy(jobs, state.route.job)
    _know(state, jobs, 0)
    state.ant.at.next = state.ant.at.stop
    state.descent.now.far = state.tally.ants == 0


@inline
def _know(state: State, jobs: Jobs, parent: int) -> None:
    for x in range(len(jobs) - 1):
        state.ant.known[parent, jobs[x]] = jobs[x + 1]
