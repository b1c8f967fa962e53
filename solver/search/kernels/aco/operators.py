"""The operators of the preset `best`, by which an ant changes a good sequence.

The paper's ants use none of them, since they always build a whole sequence.
"""

import math

from solver.search.kernels.aco.choice_rule import AntState, log_score, pick
from solver.search.kernels.aco.kernel_settings import KernelSettings
from solver.search.kernels.aco.pheromone import Trails, local_update
from solver.search.kernels.jit import Jobs, inline, kernel, runtime_int
from solver.search.kernels.local_search.moves import ascending, exchange, in_cyclic_order
from solver.search.kernels.problem import ScaledProblem, finish_after
from solver.search.kernels.rng import random_int, uniform
from solver.search.kernels.sequence import TimedSequence, bring_forward, retime

SHORTEST_SEGMENT = 3
LOOK_AHEAD = 8  # An ant may also choose among this many jobs after its window.
EXCHANGE_REACH = 40  # An exchange cuts at most this many positions away from its first cut.
FOCUS_REACH = 12  # An ant works this many positions before its focus, on average.


@inline
def random_position(ant: AntState, last: int) -> int:
    """Return a random position up to `last` at which an operator is to work.

    The position lies near the ant's focus if it has one, and otherwise in the ant's range.
    """
    if ant.cursor.focus:  # The cause of a job's lateness lies before the job.
        back = int(-FOCUS_REACH * math.log(1 - uniform(ant.rng)))
        return int(min(max(ant.cursor.focus + 1 - back, 1), last))
    return random_int(ant.rng, min(ant.cursor.low, last), min(ant.cursor.high, last))


@inline
def _random_segment(ant: AntState, n: int, window: int) -> tuple[int, int]:
    """Return the first position and the end of a random segment of at most `window` jobs."""
    size = random_int(ant.rng, min(SHORTEST_SEGMENT, window, n), min(window, n))
    first = random_position(ant, n - size + 1)
    return first, first + size


@kernel
def open_window(
    problem: ScaledProblem, sequence: TimedSequence, ant: AntState, window: int
) -> None:
    """Mark a random segment, the window, for the ant to fill anew by the choice rule.

    A random job is put into the window's first position, so that the ant starts off differently.
    """
    first, stop = _random_segment(ant, problem.n, window)
    end = min(stop + LOOK_AHEAD, problem.n + 1)
    bring_forward(sequence.job, random_int(ant.rng, min(first + 1, end - 1), end - 1), first)
    clock = runtime_int(0)
    for x in range(1, first + 1):
        clock = finish_after(problem, sequence.job[x - 1], sequence.job[x], clock)
    ant.cursor.next = first + 1
    ant.cursor.stop = stop
    ant.cursor.end = end
    ant.cursor.clock = clock


@kernel
def crossover(sequence: TimedSequence, ant: AntState, donor: Jobs, window: int) -> None:
    """Copy a random segment of up to `window` jobs from `donor` into the sequence.

    Those jobs leave their old positions, and the other jobs stay in the same succession.
    """
    n = len(donor) - 2
    job = sequence.job
    old = sequence.spare
    is_donated = ant.score
    first, end = _random_segment(ant, n, window)
    for x in range(n + 2):
        old[x] = job[x]
        is_donated[x] = 0.0
    for x in range(first, end):
        is_donated[donor[x]] = 1.0
    # The segment goes where it stood in the donor, or where its first or last job stands here.
    by_position = uniform(ant.rng) < 0.5
    anchor = donor[first] if uniform(ant.rng) < 0.5 else donor[end - 1]
    x = 1
    for y in range(1, n + 2):
        if x == first if by_position else old[y] == anchor:
            for z in range(first, end):
                job[x] = donor[z]
                x += 1
        if y <= n and not is_donated[old[y]]:
            job[x] = old[y]
            x += 1


@kernel
def exchange_segments(
    problem: ScaledProblem,
    sequence: TimedSequence,
    ant: AntState,
    trails: Trails,
    settings: KernelSettings,
) -> None:
    """Exchange two neighbouring segments, once or twice, near a random position.

    An exchange cuts the sequence before the positions p, q and r, and so makes three new arcs. The
    choice rule picks q and r, and with them two of those arcs.
    """
    n = problem.n
    job = sequence.job
    p = random_position(ant, n)
    for _ in range(random_int(ant.rng, 1, 2)):
        first = max(p - EXCHANGE_REACH, 1)
        end = min(p + EXCHANGE_REACH, n) + 1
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
        # The choice rule had no say in this job's new arc, so the next exchange starts there.
        loose = job[r - 1]
        i, j, k = ascending(p, q, r)
        exchange(job, sequence.spare, i, j, k)
        for x in range(i - 1, k):
            if job[x] == loose:
                p = x + 1
        sequence.meter.work += 8 * (end - first)


@kernel
def merge(problem: ScaledProblem, sequence: TimedSequence, other: Jobs) -> None:
    """Copy into the sequence each segment of `other` that does not make it worse.

    Only segments are tried that hold the same jobs in the same range of positions in both
    sequences.
    """
    first = runtime_int(1)
    furthest = 0
    merit = sequence.merit
    retime(problem, sequence, first)
    for last in range(1, problem.n + 1):
        furthest = max(furthest, sequence.position_of[other[last]])
        if furthest > last:
            continue
        if last > first:
            before = merit.breach, merit.cost, merit.setup_time
            for x in range(first, last + 1):
                sequence.spare[x] = sequence.job[x]
                sequence.job[x] = other[x]
            retime(problem, sequence, first)
            if (merit.breach, merit.cost, merit.setup_time) > before:
                for x in range(first, last + 1):
                    sequence.job[x] = sequence.spare[x]
                retime(problem, sequence, first)
        first = last + 1
