"""The two moves of the local search, exchange and swap, and what each is worth.

An *exchange* cuts a sequence into four segments, A B C D, and makes it A C B D. A *swap* lets two
jobs change places. A move's *delta* is lower the more the move helps.

A move shifts every untouched segment by one amount of time. So its cost is first bounded in
constant time. It is then summed exactly, one segment at a time, only while it can still win.
"""

import numpy as np

from solver.search.kernels.jit import Jobs, inline, kernel
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.sequence import TimedSequence, least_cost, shifted_cost

NO_GAIN = 1  # A move helps if its delta is below this.


@inline
def move_delta(added_cost: int, added_setup: int) -> int:
    """Return a move's delta, which ranks moves by cost and then by whether they save setup time.

    It is below NO_GAIN if the move lowers the cost, or keeps the cost and saves setup time.
    """
    return 2 * added_cost + (added_setup >= 0)


@kernel
def exchange_delta(
    problem: ScaledProblem, sequence: TimedSequence, i: int, j: int, k: int, limit: int
) -> int:
    """Return the delta of turning the segments A B C D into A C B D, but at most `limit`.

    B, C and D start at the positions i, j and k.
    """
    s = problem.s
    job = sequence.job
    finish = sequence.finish
    end = problem.n + 1
    shift_c = finish[i - 1] + s[job[i - 1], job[j]] - finish[j - 1] - sequence.setup[j]
    shift_b = finish[k - 1] + shift_c + s[job[k - 1], job[i]] - finish[i - 1] - sequence.setup[i]
    added_setup = (
        finish[j - 1] + shift_b + s[job[j - 1], job[k]] - finish[k - 1] - sequence.setup[k]
    )

    old_cost = sequence.sum_cost[end] - sequence.sum_cost[i]
    cost_c = least_cost(sequence, j, k, shift_c)
    cost_d = least_cost(sequence, k, end, added_setup)
    if (
        move_delta(least_cost(sequence, i, j, shift_b) + cost_c + cost_d - old_cost, added_setup)
        >= limit
    ):
        return limit
    cost_b = shifted_cost(sequence, i, j, shift_b)
    if move_delta(cost_b + cost_c + cost_d - old_cost, added_setup) >= limit:
        return limit
    cost_c = shifted_cost(sequence, j, k, shift_c)
    if move_delta(cost_b + cost_c + cost_d - old_cost, added_setup) >= limit:
        return limit
    return min(
        move_delta(
            cost_b + cost_c + shifted_cost(sequence, k, end, added_setup) - old_cost, added_setup
        ),
        limit,
    )


@inline
def swap_delta(
    problem: ScaledProblem, sequence: TimedSequence, first: int, second: int, limit: int
) -> int:
    """Return the delta of swapping the jobs at `first` and `second`, but at most `limit`.

    `first` must lie before `second`, with at least one job between them.
    """
    s = problem.s
    job = sequence.job
    finish = sequence.finish
    old_setup = sequence.setup
    before_i, i, after_i = np.uint64(first - 1), np.uint64(first), np.uint64(first + 1)
    before_j, j, after_j = np.uint64(second - 1), np.uint64(second), np.uint64(second + 1)
    advanced = job[j]
    postponed = job[i]
    advanced_finish = finish[before_i] + s[job[before_i], advanced] + problem.p[advanced]
    shift = advanced_finish + s[advanced, job[after_i]] - finish[i] - old_setup[after_i]
    postponed_finish = finish[before_j] + shift + s[job[before_j], postponed] + problem.p[postponed]
    added_setup = postponed_finish + s[postponed, job[after_j]] - finish[j] - old_setup[after_j]

    cost = sequence.sum_cost
    late_weight = sequence.sum_late_weight
    change = sequence.weight[j] * max(advanced_finish - problem.d[advanced], 0)
    change += (
        sequence.weight[i] * max(postponed_finish - problem.d[postponed], 0)
        - cost[after_j]
        + cost[i]
    )
    middle = max(cost[j] - cost[after_i] + shift * (late_weight[j] - late_weight[after_i]), 0)
    tail = added_setup * (late_weight[-1] - late_weight[after_j])
    if move_delta(change + middle + tail, added_setup) >= limit:
        return limit
    change += shifted_cost(sequence, first + 1, second, shift)
    if move_delta(change + tail, added_setup) >= limit:
        return limit
    tail = shifted_cost(sequence, second + 1, problem.n + 1, added_setup) - cost[-1] + cost[after_j]
    return min(move_delta(change + tail, added_setup), limit)


@kernel
def exchange(job: Jobs, spare: Jobs, i: int, j: int, k: int) -> None:
    """Turn the segments A B C D into A C B D, where B, C and D start at i, j and k.

    `spare` is scratch space. The caller retimes the sequence.
    """
    for x in range(i, k):
        spare[x] = job[x]
    for x in range(j, k):
        job[x - (j - i)] = spare[x]
    for x in range(i, j):
        job[x + (k - j)] = spare[x]


@inline
def in_cyclic_order(p: int, q: int, r: int) -> bool:
    """Return whether p, q and r are distinct and ascend, if need be after a rotation.

    For example, (2, 5, 9) and (5, 9, 2) do, and (5, 2, 9) does not. Only such cuts make an exchange
    when the job before p is joined to the job at q, and likewise q to r and r to p.
    """
    return int(p < q) + int(q < r) + int(r < p) == 2


@inline
def ascending(p: int, q: int, r: int) -> tuple[int, int, int]:
    """Return the three numbers sorted, the smallest first."""
    i, k = min(p, q, r), max(p, q, r)
    return i, p + q + r - i - k, k
