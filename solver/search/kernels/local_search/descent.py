"""Local search: make helpful moves around the jobs whose neighbours changed, until none is left."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.search.kernels.jit import Ints, Record, inline, kernel, pasted, record
from solver.search.kernels.local_search.batch_order import order_batches
from solver.search.kernels.local_search.best_move import best_shift, best_swap
from solver.search.kernels.local_search.moves import exchange
from solver.search.kernels.local_search.neighbour_lists import (
    TRY_ALL_UP_TO,
    NeighbourLists,
    cheap_exchange,
)
from solver.search.kernels.problem import Problem, share_batch
from solver.search.kernels.rules.moves_under_rules import best_shift_under, best_swap_under
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import TimedSequence, find_breach, retime

NEAR, SWAP_NEAR, FAMILY_NEAR = 40, 15, 60  # how many positions a job is moved at most
REMEMBERED = 2**14  # finished sequences
BOTH_ENDS_ABOVE = 100  # jobs. Below that, more ants are worth more than thorough ones.


class Descent(NamedTuple):
    lists: NeighbourLists
    waiting: Ints
    """A ring of the jobs that are still to be examined."""
    is_waiting: NDArray[np.bool_]
    finished: Ints
    """Hashes of sequences where earlier descents ended. Many an ant is on its way back to one."""
    now: Record
    """`far`: try jobs at any distance. `thorough`: try more moves, until none helps anywhere."""


def new_descent(n: int, lists: NeighbourLists) -> Descent:
    return Descent(
        lists=lists,
        waiting=np.zeros(n + 1, np.int64),
        is_waiting=np.zeros(n + 1, np.bool_),
        finished=np.full(REMEMBERED, -1, np.int64),
        now=record(
            **dict.fromkeys(("head", "count", "looks"), np.int64),
            **dict.fromkeys(("far", "thorough", "moved"), np.bool_),
        ),
    )


@inline
def activate(descent: Descent, job: int) -> None:
    """Have a job examined."""
    if not descent.is_waiting[job]:
        descent.is_waiting[job] = True
        # A negative index counts from the end, which wraps the ring.
        descent.waiting[descent.now.head + descent.now.count - len(descent.waiting)] = job
        descent.now.count += 1


@inline
def activate_arc(descent: Descent, sequence: TimedSequence, position: int) -> None:
    """Have the arc into `position` examined."""
    activate(descent, sequence.job[position - 1])
    n = len(descent.waiting) - 1
    if descent.now.thorough or not TRY_ALL_UP_TO < n <= BOTH_ENDS_ABOVE:
        activate(descent, sequence.job[position])


@inline
def activate_breach(
    rules: Rules | None, descent: Descent, sequence: TimedSequence, chance: float
) -> None:
    """Have the arc into one job examined that breaks a rule."""
    if rules is not None:
        x = find_breach(sequence, chance)
        activate(descent, sequence.job[x - 1])
        activate(descent, sequence.job[x])


@kernel
def descend(
    problem: Problem,
    rules: Rules | None,
    sequence: TimedSequence,
    descent: Descent,
    work_limit: int,
) -> bool:
    """Improve the sequence. False if the work ran out first; the next call then carries on."""
    now = descent.now
    while now.count > 0:
        if sequence.meter.work >= work_limit:
            return False
        job = descent.waiting[now.head]
        now.head = now.head + 1 if now.head < problem.n else 0
        now.count -= 1
        now.looks += 1
        descent.is_waiting[job] = False
        if _improve_at(problem, rules, sequence, descent, sequence.place[job]):
            activate(descent, job)
            now.moved = True
            if not now.far and descent.finished[_hash(sequence) % REMEMBERED] == _hash(sequence):
                descent.is_waiting[:] = False
                now.count = 0
        if now.count == 0 and now.thorough and now.moved:  # a move shifts all jobs after it
            now.moved = False
            for x in range(problem.n + 1):
                activate(descent, sequence.job[x])
    descent.finished[_hash(sequence) % REMEMBERED] = _hash(sequence)
    return True


@inline
def _hash(sequence: TimedSequence) -> int:
    mixed = (sequence.merit.cost + sequence.merit.breach) * 1_000_003 + sequence.finish[-2] * 7919
    return int(mixed + sequence.sum_weighted_lateness[-1] * 31) & (2**62 - 1)


@pasted
def _improve_at(
    problem: Problem, rules: Rules | None, sequence: TimedSequence, descent: Descent, x: int
) -> bool:
    sequence.meter.work += 10
    i, j, k = cheap_exchange(problem, rules, sequence, descent.lists, x, descent.now.thorough)
    if i == 0:
        if x == 0 or not _worth_scanning(problem, sequence, descent, x):
            return False
        i, j, k = _shift(problem, rules, sequence, descent, x)
    if i:
        for cut in (i, j, k):
            activate_arc(descent, sequence, cut)
        exchange(sequence.job, sequence.spare, i, j, k)
    else:
        has_setups = descent.lists.has_families or descent.lists.successors.shape[1] > 0
        reach = problem.n if descent.now.far else SWAP_NEAR if has_setups else NEAR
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
    if descent.lists.has_batches and not descent.now.thorough:
        i = order_batches(problem, sequence, i, k - 1)
    retime(problem, sequence, i)
    return True


@inline
def _worth_scanning(problem: Problem, sequence: TimedSequence, descent: Descent, x: int) -> bool:
    """Well before the first late job only setups count, which the neighbour lists cover."""
    late_nearby = sequence.sum_late_weight[min(x + 10, problem.n + 1)] > 0
    return bool(
        late_nearby or sequence.merit.breach or descent.now.far or descent.now.looks % 4 == 0
    )


@pasted
def _shift(
    problem: Problem, rules: Rules | None, sequence: TimedSequence, descent: Descent, x: int
) -> tuple[int, int, int]:
    """Move the job at x alone, or with some jobs before it or after it, such as its batch."""
    start, end, near, job = x, x + 1, NEAR, sequence.job
    if descent.lists.has_families:
        near = FAMILY_NEAR
        while start > 1 and share_batch(problem, job[start - 1], job[start]):
            start -= 1
        while end <= problem.n and share_batch(problem, job[end - 1], job[end]):
            end += 1
    elif descent.now.thorough:
        start, end = max(x - 2, 1), min(x + 2, problem.n + 1)
    for turn in range(3):
        a, b = start if turn == 1 else x, end if turn == 2 else x + 1
        if turn == 0 or b - a > 1:
            reach = problem.n if descent.now.far else near
            if rules is None:
                i, j, k = best_shift(problem, sequence, a, b, reach)
            else:
                i, j, k = best_shift_under(problem, rules, sequence, a, b, reach)
            if i:
                return i, j, k
    return 0, 0, 0
