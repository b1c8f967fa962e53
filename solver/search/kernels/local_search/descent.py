"""The local search, which makes helpful moves around jobs whose neighbours have changed."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.search.kernels.jit import Ints, Record, inline, kernel, pasted, record
from solver.search.kernels.local_search.batch_order import sort_batches
from solver.search.kernels.local_search.best_move import best_shift, best_swap
from solver.search.kernels.local_search.moves import exchange
from solver.search.kernels.local_search.neighbour_lists import (
    TRY_ALL_UP_TO,
    NeighbourLists,
    cheap_exchange,
)
from solver.search.kernels.problem import ScaledProblem, share_batch
from solver.search.kernels.rules.moves_under_rules import best_shift_under, best_swap_under
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import TimedSequence, find_breach, retime

# Unless a descent looks `far`, a job is moved by at most this many positions.
NEAR = 40
SWAP_NEAR = 15  # This holds for a swap, if there are setups.
FAMILY_NEAR = 60  # This holds for a shift, if setups come by family.
REMEMBERED = 2**14  # This many hashes of local optima are remembered.
# Above this many jobs, both ends of a new arc are examined. On smaller instances, more ants are
# worth more than thorough ones.
BOTH_ENDS_ABOVE = 100


class Descent(NamedTuple):
    """The state of the local search."""

    lists: NeighbourLists
    waiting: Ints
    """The queue of jobs that are still to be examined, as a ring buffer."""
    is_waiting: NDArray[np.bool_]
    local_optima: Ints
    """Hashes of the sequences at which earlier descents ended. Many ants head back to one."""
    status: Record
    """The progress and the options of the current descent.

    - The queue has `count` jobs, and starts at the index `head`.
    - `looks` counts the jobs that all descents have examined.
    - With `far`, a job may move any distance.
    - With `thorough`, more moves are tried, and all jobs are examined again if any has `moved`.
    """


def new_descent(n: int, lists: NeighbourLists) -> Descent:
    return Descent(
        lists=lists,
        waiting=np.zeros(n + 1, np.int64),
        is_waiting=np.zeros(n + 1, np.bool_),
        local_optima=np.full(REMEMBERED, -1, np.int64),
        status=record(
            **dict.fromkeys(("head", "count", "looks"), np.int64),
            **dict.fromkeys(("far", "thorough", "moved"), np.bool_),
        ),
    )


@inline
def activate(descent: Descent, job: int) -> None:
    """Put a job into the queue of the local search, unless it is there already."""
    if not descent.is_waiting[job]:
        descent.is_waiting[job] = True
        # A negative index counts from the end, which wraps the ring.
        descent.waiting[descent.status.head + descent.status.count - len(descent.waiting)] = job
        descent.status.count += 1


@inline
def activate_arc(descent: Descent, sequence: TimedSequence, position: int) -> None:
    """Queue the job before `position`, so that the arc into that position is examined.

    Also queue the job at `position` if the descent is thorough, or the instance is tiny or large.
    """
    activate(descent, sequence.job[position - 1])
    n = len(descent.waiting) - 1
    if descent.status.thorough or not TRY_ALL_UP_TO < n <= BOTH_ENDS_ABOVE:
        activate(descent, sequence.job[position])


@inline
def activate_breach(
    rules: Rules | None, descent: Descent, sequence: TimedSequence, chance: float
) -> None:
    """Queue one job that breaks a rule, and the job before it.

    `chance` in [0, 1) selects the job.
    """
    if rules is not None:
        x = find_breach(sequence, chance)
        activate(descent, sequence.job[x - 1])
        activate(descent, sequence.job[x])


@kernel
def descend(
    problem: ScaledProblem,
    rules: Rules | None,
    sequence: TimedSequence,
    descent: Descent,
    work_limit: int,
) -> bool:
    """Examine the queued jobs one by one, and make a helpful move at each if there is one.

    Return True once the queue is empty. Return False if the work limit came first; the next call
    then carries on.
    """
    status = descent.status
    while status.count > 0:
        if sequence.meter.work >= work_limit:
            return False
        job = descent.waiting[status.head]
        status.head = status.head + 1 if status.head < problem.n else 0
        status.count -= 1
        status.looks += 1
        descent.is_waiting[job] = False
        if _improve_at(problem, rules, sequence, descent, sequence.position_of[job]):
            activate(descent, job)
            status.moved = True
            # Stop at a sequence at which an earlier descent ended.
            if not status.far and descent.local_optima[_hash(sequence) % REMEMBERED] == _hash(
                sequence
            ):
                descent.is_waiting[:] = False
                status.count = 0
        if status.count == 0 and status.thorough and status.moved:  # A move shifts all later jobs.
            status.moved = False
            for x in range(problem.n + 1):
                activate(descent, sequence.job[x])
    descent.local_optima[_hash(sequence) % REMEMBERED] = _hash(sequence)
    return True


@inline
def _hash(sequence: TimedSequence) -> int:
    """Return a hash of the sequence's cost and times, by which a local optimum is recognised."""
    mixed = (sequence.merit.cost + sequence.merit.breach) * 1_000_003 + sequence.finish[-2] * 7919
    return int(mixed + sequence.sum_weighted_lateness[-1] * 31) & (2**62 - 1)


@pasted
def _improve_at(
    problem: ScaledProblem, rules: Rules | None, sequence: TimedSequence, descent: Descent, x: int
) -> bool:
    """Make one helpful move at position x, and return whether there was one.

    Try an exchange from the neighbour lists first, then a shift, and then a swap. The jobs at the
    new arcs are queued, and the sequence is retimed.
    """
    sequence.meter.work += 10
    i, j, k = cheap_exchange(problem, rules, sequence, descent.lists, x, descent.status.thorough)
    if i == 0:
        if x == 0 or not _worth_scanning(problem, sequence, descent, x):
            return False
        i, j, k = _find_shift(problem, rules, sequence, descent, x)
    if i:
        for cut in (i, j, k):
            activate_arc(descent, sequence, cut)
        exchange(sequence.job, sequence.spare, i, j, k)
    else:
        has_setups = descent.lists.has_families or descent.lists.successors.shape[1] > 0
        reach = problem.n if descent.status.far else SWAP_NEAR if has_setups else NEAR
        if rules is None:
            y = best_swap(problem, sequence, x, reach)
        else:
            y = best_swap_under(problem, rules, sequence, x, reach)
        if y == 0:
            return False
        for cut in (x, x + 1, y, y + 1):
            activate_arc(descent, sequence, cut)
        sequence.job[x], sequence.job[y] = sequence.job[y], sequence.job[x]
        i, k = min(x, y), max(x, y) + 1
    if descent.lists.has_batches and not descent.status.thorough:
        i = sort_batches(problem, sequence, i, k - 1)
    retime(problem, sequence, i)
    return True


@inline
def _worth_scanning(
    problem: ScaledProblem, sequence: TimedSequence, descent: Descent, x: int
) -> bool:
    """Return whether to try the shifts and swaps of the job at x, which takes long.

    Well before the first late job only setups count, and the neighbour lists cover those. There,
    only every fourth job is scanned, unless a rule is broken or the descent looks far.
    """
    late_nearby = sequence.sum_late_weight[min(x + 10, problem.n + 1)] > 0
    return bool(
        late_nearby or sequence.merit.breach or descent.status.far or descent.status.looks % 4 == 0
    )


@pasted
def _find_shift(
    problem: ScaledProblem, rules: Rules | None, sequence: TimedSequence, descent: Descent, x: int
) -> tuple[int, int, int]:
    """Return the cuts of a helpful shift of the job at x, or zeros if there is none.

    Try the job alone, then with the jobs before it, and then with the jobs after it. Those are the
    rest of its batch if there are families, and otherwise a job or two in a thorough descent.
    """
    start = x
    end = x + 1
    near = NEAR
    job = sequence.job
    if descent.lists.has_families:
        near = FAMILY_NEAR
        while start > 1 and share_batch(problem, job[start - 1], job[start]):
            start -= 1
        while end <= problem.n and share_batch(problem, job[end - 1], job[end]):
            end += 1
    elif descent.status.thorough:
        start, end = max(x - 2, 1), min(x + 2, problem.n + 1)
    for turn in range(3):
        a, b = start if turn == 1 else x, end if turn == 2 else x + 1
        if turn == 0 or b - a > 1:
            reach = problem.n if descent.status.far else near
            if rules is None:
                i, j, k = best_shift(problem, sequence, a, b, reach)
            else:
                i, j, k = best_shift_under(problem, rules, sequence, a, b, reach)
            if i:
                return i, j, k
    return 0, 0, 0
