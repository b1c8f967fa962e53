"""Finds the best new place for one job or one segment, by trying each place in turn.

The jobs that are passed all shift by the same time, so their cost is a running sum. That gives a
nearly exact lower bound on each move's delta, and only promising moves are evaluated in full.
"""

import numpy as np

from solver.search.kernels.jit import inline, pasted, runtime_int
from solver.search.kernels.local_search.moves import NO_GAIN, exchange_delta, move_delta, swap_delta
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.sequence import TimedSequence, least_change, totals


@inline
def best_shift(
    problem: ScaledProblem, sequence: TimedSequence, a: int, b: int, reach: int
) -> tuple[int, int, int]:
    """Find the best new place, within `reach` positions, for the segment from a to b - 1.

    Return the cuts i, j and k with which `exchange` makes the move, or zeros if no place is better.
    """
    best, later = _best_later_place(problem, sequence, a, b, min(b + reach, problem.n + 1))
    earlier = _best_earlier_place(problem, sequence, a, b, max(a - reach, 1), best)
    if earlier:
        return earlier, a, b
    return (a, b, later) if later else (0, 0, 0)


@inline
def best_swap(problem: ScaledProblem, sequence: TimedSequence, x: int, reach: int) -> int:
    """Return the position within `reach` whose job is best swapped with the job at x.

    Return 0 if no swap helps. Neighbours are left out, since swapping them is a shift.
    """
    first, last = max(x - reach, 1), min(x + reach, problem.n)
    best = runtime_int(NO_GAIN)
    best_position = 0
    for y in range(first, last + 1):
        if abs(x - y) > 1:
            exact = swap_delta(problem, sequence, min(x, y), max(x, y), best)
            if exact < best:
                best = exact
                best_position = y
    sequence.meter.work += last - first
    return best_position


@pasted
def _best_later_place(
    problem: ScaledProblem, sequence: TimedSequence, i: int, j: int, end: int
) -> tuple[int, int]:
    """Find the best later place, up to `end`, for the segment from i to j - 1.

    Return the move's delta and the position before which the segment goes, or NO_GAIN and 0.
    """
    job = sequence.job
    finish = sequence.finish
    late_weight = sequence.sum_late_weight
    head = job[i]
    tail = job[j - 1]
    segment = totals(sequence, i, j)
    start = finish[i - 1] + sequence.setup[i]
    length = finish[j - 1] - start
    shift = finish[i - 1] + problem.s[job[i - 1], job[j]] - finish[j - 1] - sequence.setup[j]
    passed_cost = 0
    best = runtime_int(NO_GAIN)
    best_cut = 0
    for y in range(j, end):
        x, k = np.uint64(y), np.uint64(y + 1)
        lateness = sequence.lateness[x]
        setup = problem.s_into[head, job[x]]
        passed_cost += sequence.weight[x] * (max(lateness + shift, 0) - max(lateness, 0))
        added_setup = shift + setup + length + problem.s[tail, job[k]] - sequence.setup[k]
        least_added_cost = passed_cost + least_change(segment, finish[x] + shift + setup - start)
        if (
            move_delta(
                least_added_cost + added_setup * (late_weight[-1] - late_weight[k]), added_setup
            )
            < best
        ):
            exact = exchange_delta(problem, sequence, i, j, y + 1, best)
            if exact < best:
                best = exact
                best_cut = y + 1
    sequence.meter.work += end - j
    return best, best_cut


@pasted
def _best_earlier_place(
    problem: ScaledProblem, sequence: TimedSequence, j: int, k: int, first: int, best: int
) -> int:
    """Find the best earlier place, from `first` on, for the segment from j to k - 1.

    Return the position at which the segment would start, or 0 if no delta is below `best`.
    """
    job = sequence.job
    finish = sequence.finish
    head = job[j]
    tail = job[k - 1]
    segment = totals(sequence, j, k)
    start = finish[j - 1] + sequence.setup[j]
    length = finish[k - 1] - start
    closing = problem.s[job[j - 1], job[k]] - sequence.setup[j] - sequence.setup[k]
    late_after = sequence.sum_late_weight[-1] - sequence.sum_late_weight[k]
    # These two sums take the passed jobs to shift by `length` alone.
    passed_cost = 0
    passed_late_weight = 0
    best_cut = 0
    for y in range(j - 1, first - 1, -1):
        x, before = np.uint64(y), np.uint64(y - 1)
        lateness = sequence.lateness[x]
        setup = problem.s_into[head, job[before]]
        passed_cost += sequence.weight[x] * (max(lateness + length, 0) - max(lateness, 0))
        passed_late_weight += sequence.weight[x] * (lateness + length > 0)
        opening = setup + problem.s[tail, job[x]] - sequence.setup[x]
        added_setup = opening + closing
        least_added_cost = (
            passed_cost
            + opening * passed_late_weight
            + least_change(segment, finish[before] + setup - start)
        )
        if move_delta(least_added_cost + added_setup * late_after, added_setup) < best:
            exact = exchange_delta(problem, sequence, y, j, k, best)
            if exact < best:
                best = exact
                best_cut = y
    sequence.meter.work += j - first
    return best_cut
