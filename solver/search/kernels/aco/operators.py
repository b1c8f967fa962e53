"""The operators of `best`: ways in which an ant changes a good sequence instead of building one."""

import math

from solver.search.kernels.aco.choice_rule import Ant, log_score, pick
from solver.search.kernels.aco.kernel_settings import Settings
from solver.search.kernels.aco.pheromone import Trails, local_update
from solver.search.kernels.jit import Jobs, inline, kernel, variable
from solver.search.kernels.local_search.moves import ascending, exchange, in_cyclic_order
from solver.search.kernels.problem import Problem, finish_after
from solver.search.kernels.rng import between, uniform
from solver.search.kernels.sequence import TimedSequence, bring_forward, retime

SHORTEST_RUN = 3
LOOK_AHEAD = 8  # jobs beyond its window that an ant may also choose
EXCHANGE_REACH = 40  # positions
FOCUS_REACH = 12  # positions, on average


@inline
def some_position(ant: Ant, last: int) -> int:
    """Where an operator works."""
    if ant.at.focus:  # what makes a job late lies before it
        back = int(-FOCUS_REACH * math.log(1 - uniform(ant.rng)))
        return int(min(max(ant.at.focus + 1 - back, 1), last))
    return between(ant.rng, min(ant.at.low, last), min(ant.at.high, last))


@inline
def _some_run(ant: Ant, n: int, window: int) -> tuple[int, int]:
    size = between(ant.rng, min(SHORTEST_RUN, window, n), min(window, n))
    first = some_position(ant, n - size + 1)
    return first, first + size


@kernel
def open_window(problem: Problem, sequence: TimedSequence, ant: Ant, window: int) -> None:
    """Have the ant fill a run of positions anew by the choice rule, after one random job."""
    first, stop = _some_run(ant, problem.n, window)
    end = min(stop + LOOK_AHEAD, problem.n + 1)
    bring_forward(sequence.job, between(ant.rng, min(first + 1, end - 1), end - 1), first)
    clock = variable(0)
    for x in range(1, first + 1):
        clock = finish_after(problem, sequence.job[x - 1], sequence.job[x], clock)
    ant.at.next, ant.at.stop, ant.at.end, ant.at.clock = first + 1, stop, end, clock


@kernel
def crossover(sequence: TimedSequence, ant: Ant, donor: Jobs, window: int) -> None:
    """Take over a run of `donor`. The other jobs keep their order."""
    n, job, old, taken = len(donor) - 2, sequence.job, sequence.spare, ant.score
    first, end = _some_run(ant, n, window)
    for x in range(n + 2):
        old[x], taken[x] = job[x], 0.0
    for x in range(first, end):
        taken[donor[x]] = 1.0
    # The run goes where it stood in the donor, or where one of its ends stands here.
    by_position = uniform(ant.rng) < 0.5
    anchor = donor[first] if uniform(ant.rng) < 0.5 else donor[end - 1]
    x = 1
    for y in range(1, n + 2):
        if x == first if by_position else old[y] == anchor:
            for z in range(first, end):
                job[x] = donor[z]
                x += 1
        if y <= n and not taken[old[y]]:
            job[x] = old[y]
            x += 1


@kernel
def exchange_segments(
    problem: Problem, sequence: TimedSequence, ant: Ant, trails: Trails, settings: Settings
) -> None:
    """Make one or two exchanges, with two of the three new arcs chosen by the choice rule."""
    n, job = problem.n, sequence.job
    p = some_position(ant, n)
    for _ in range(between(ant.rng, 1, 2)):
        first, end = max(p - EXCHANGE_REACH, 1), min(p + EXCHANGE_REACH, n) + 1
        q = r = 0
        for turn in range(2):
            last = job[(q if turn else p) - 1]
            for y in range(first, end):
                ant.score[y] = -math.inf
                if in_cyclic_order(p, q, y) if turn else not p - 1 <= y <= p:
                    ant.score[y] = log_score(problem, ant, trails, settings, last, last, job[y])
            chosen = pick(ant, first, end, settings.q0)
            if chosen < 0:
                return
            local_update(trails, last, job[chosen], settings.rho)
            q, r = (q, chosen) if turn else (chosen, 0)
        loose = job[r - 1]  # its new arc was left to chance, so the next exchange starts there
        i, j, k = ascending(p, q, r)
        exchange(job, sequence.spare, i, j, k)
        for x in range(i - 1, k):
            if job[x] == loose:
                p = x + 1
        sequence.meter.work += 8 * (end - first)


@kernel
def merge(problem: Problem, sequence: TimedSequence, other: Jobs) -> None:
    """Where `other` orders the same stretch of jobs differently, take its order if that helps."""
    first, furthest, merit = variable(1), 0, sequence.merit
    retime(problem, sequence, first)
    for last in range(1, problem.n + 1):
        furthest = max(furthest, sequence.place[other[last]])
        if furthest > last:
            continue
        if last > first:
            before = merit.breach, merit.cost, merit.setup_time
            for x in range(first, last + 1):
                sequence.spare[x], sequence.job[x] = sequence.job[x], other[x]
            retime(problem, sequence, first)
            if (merit.breach, merit.cost, merit.setup_time) > before:
                for x in range(first, last + 1):
                    sequence.job[x] = sequence.spare[x]
                retime(problem, sequence, first)
        first = last + 1
