"""The operators of `best` that move whole batches, where setups come by family."""

from solver.search.kernels.aco.choice_rule import Ant
from solver.search.kernels.aco.operators import some_position
from solver.search.kernels.jit import kernel, variable
from solver.search.kernels.local_search.moves import ascending, exchange
from solver.search.kernels.problem import Problem, share_batch
from solver.search.kernels.rng import between, uniform
from solver.search.kernels.sequence import TimedSequence

MOST_HOPS = 12  # batches that a moved run passes
TRIES = 20  # exchanges, of which the one with the least setup time is made


@kernel
def move_batch(problem: Problem, sequence: TimedSequence, ant: Ant) -> tuple[int, int]:
    """Move a batch, or one end of it, to its family's next batch or between two other batches.

    Returns the positions that the moved jobs had.
    """
    n, job = problem.n, sequence.job
    x = some_position(ant, n)
    for _ in range(200 if uniform(ant.rng) < 0.5 else 0):  # by batch, so that small ones get a turn
        if share_batch(problem, job[x - 1], job[x]):
            x = some_position(ant, n)
    a, b, side = x, x + 1, between(ant.rng, 0, 2)
    while side != 0 and a > 1 and share_batch(problem, job[a - 1], job[a]):
        a -= 1
    while side != 1 and b <= n and share_batch(problem, job[b - 1], job[b]):
        b += 1

    later, to_family = uniform(ant.rng) < 0.5, uniform(ant.rng) < 0.5
    cut, hops = b if later else a, between(ant.rng, 1, MOST_HOPS)
    while hops > 0 and (cut <= n if later else cut > 1):
        cut += 1 if later else -1
        if not to_family:
            hops -= not share_batch(problem, job[cut - 1], job[cut])
        elif share_batch(problem, job[cut if later else cut - 1], job[a]):
            break
    i, j, k = ascending(a, b, cut)
    exchange(job, sequence.spare, i, j, k)
    return a, b


@kernel
def exchange_batches(problem: Problem, sequence: TimedSequence, ant: Ant) -> None:
    """Exchange two neighbouring runs of whole batches."""
    n, job, s, starts = problem.n, sequence.job, problem.s, sequence.spare
    x, count, here = some_position(ant, n), 0, -1
    for y in range(1, n + 2):
        if y == 1 or y > n or not share_batch(problem, job[y - 1], job[y]):
            starts[count], count, here = y, count + 1, here + (y <= x)
    first, last = max(here - MOST_HOPS, 0), min(here + MOST_HOPS, count - 1)
    least, cuts = 2**62, (variable(0), variable(0), variable(0))
    for _ in range(TRIES):
        q, r = starts[between(ant.rng, first, last)], starts[between(ant.rng, first, last)]
        i, j, k = ascending(variable(starts[here]), variable(q), variable(r))
        added = s[job[i - 1], job[j]] + s[job[k - 1], job[i]] + s[job[j - 1], job[k]]
        added -= s[job[i - 1], job[i]] + s[job[j - 1], job[j]] + s[job[k - 1], job[k]]
        if i < j < k and added < least:
            least, cuts = added, (i, j, k)
    exchange(job, sequence.spare, cuts[0], cuts[1], cuts[2])
