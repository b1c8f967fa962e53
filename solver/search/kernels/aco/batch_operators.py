"""The operators of the preset `best` that move whole batches, where setups come by family."""

from solver.search.kernels.aco.choice_rule import AntState
from solver.search.kernels.aco.operators import random_position
from solver.search.kernels.jit import kernel, runtime_int
from solver.search.kernels.local_search.moves import ascending, exchange
from solver.search.kernels.problem import ScaledProblem, share_batch
from solver.search.kernels.rng import random_int, uniform
from solver.search.kernels.sequence import TimedSequence

MOST_HOPS = 12  # A moved segment passes at most this many batches.
# This many random exchanges are compared, and the one with the least setup time is made.
TRIES = 20


@kernel
def move_batch(problem: ScaledProblem, sequence: TimedSequence, ant: AntState) -> tuple[int, int]:
    """Move a random batch, or its front or back part, to another place.

    The segment goes either to the next batch of its family or between two other batches. Return the
    first position and the end that it had before the move.
    """
    n = problem.n
    job = sequence.job
    x = random_position(ant, n)
    # Half the time, draw again until x starts a batch, so that small batches get their turn.
    for _ in range(200 if uniform(ant.rng) < 0.5 else 0):
        if share_batch(problem, job[x - 1], job[x]):
            x = random_position(ant, n)
    # Extend the segment to the batch's end (side 0), to its start (side 1) or to both (side 2).
    first = x
    end = x + 1
    side = random_int(ant.rng, 0, 2)
    while side != 0 and first > 1 and share_batch(problem, job[first - 1], job[first]):
        first -= 1
    while side != 1 and end <= n and share_batch(problem, job[end - 1], job[end]):
        end += 1

    moves_later = uniform(ant.rng) < 0.5
    to_family = uniform(ant.rng) < 0.5
    cut = end if moves_later else first
    hops = random_int(ant.rng, 1, MOST_HOPS)
    while hops > 0 and (cut <= n if moves_later else cut > 1):
        cut += 1 if moves_later else -1
        if not to_family:
            hops -= not share_batch(problem, job[cut - 1], job[cut])
        elif share_batch(problem, job[cut if moves_later else cut - 1], job[first]):
            break
    i, j, k = ascending(first, end, cut)
    exchange(job, sequence.spare, i, j, k)
    return first, end


@kernel
def exchange_batches(problem: ScaledProblem, sequence: TimedSequence, ant: AntState) -> None:
    """Exchange two neighbouring segments of whole batches, near a random position.

    Of `TRIES` random exchanges, make the one that adds the least setup time.
    """
    n = problem.n
    job = sequence.job
    s = problem.s
    batch_starts = sequence.spare
    x = random_position(ant, n)
    count = 0
    batch_at_x = -1
    for y in range(1, n + 2):
        if y == 1 or y > n or not share_batch(problem, job[y - 1], job[y]):
            batch_starts[count] = y
            count += 1
            batch_at_x += y <= x
    first, last = max(batch_at_x - MOST_HOPS, 0), min(batch_at_x + MOST_HOPS, count - 1)
    least_added = 2**62
    cuts = (runtime_int(0), runtime_int(0), runtime_int(0))
    for _ in range(TRIES):
        q = batch_starts[random_int(ant.rng, first, last)]
        r = batch_starts[random_int(ant.rng, first, last)]
        i, j, k = ascending(runtime_int(batch_starts[batch_at_x]), runtime_int(q), runtime_int(r))
        added = s[job[i - 1], job[j]] + s[job[k - 1], job[i]] + s[job[j - 1], job[k]]
        added -= s[job[i - 1], job[i]] + s[job[j - 1], job[j]] + s[job[k - 1], job[k]]
        if i < j < k and added < least_added:
            least_added = added
            cuts = (i, j, k)
    exchange(job, sequence.spare, cuts[0], cuts[1], cuts[2])
