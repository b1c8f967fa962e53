"""The local search's moves under the plant's rules, where jobs wait and deadlines count.

A move rearranges segments. With waiting, the jobs of a segment no longer all shift by the same
time: idle time within the segment absorbs a delay, and a release stops an earlier start. So each
segment is given the least shift that any of its jobs can have. That bounds the move in constant
time, and only promising moves are timed job by job.
"""

from typing import TypeAlias

from solver.search.kernels.jit import inline, kernel, runtime_int
from solver.search.kernels.local_search.moves import NO_GAIN, move_delta
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.rules.rule_arrays import Rules, start_time
from solver.search.kernels.sequence import TimedSequence, least_change, totals

LESS_BREACH = -(2**62)
"""The offset of the delta of a move that lowers the breach. No saving in cost can equal it."""

Segment: TypeAlias = tuple[int, int]
"""A segment, as its first position and the position after its last."""


@inline
def exchange_delta_under(
    problem: ScaledProblem,
    rules: Rules,
    sequence: TimedSequence,
    i: int,
    j: int,
    k: int,
    limit: int,
) -> int:
    """Return the delta of turning A B C D into A C B D under the rules, but at most `limit`.

    B, C and D start at the positions i, j and k. Return `limit` if the move breaks a precedence.
    """
    for x in range(i, j) if j - i <= k - j else range(j, k):
        sequence.meter.work += 1
        if x < j:
            if _first_successor(problem, rules, sequence, x, j) < k:
                return limit
        elif _last_predecessor(rules, sequence, x, j) >= i:
            return limit
    return _exchange_delta(problem, rules, sequence, i, j, k, limit)


@kernel
def best_shift_under(
    problem: ScaledProblem, rules: Rules, sequence: TimedSequence, a: int, b: int, reach: int
) -> tuple[int, int, int]:
    """Find the best new place under the rules for the segment from a to b - 1.

    The place lies within `reach` positions and keeps the precedences. Return the cuts i, j and k
    with which `exchange` makes the move, or zeros if no place is better.
    """
    first, end = max(a - reach, 1), min(b + reach, problem.n + 1)
    for x in range(a, b):
        first = max(first, _last_predecessor(rules, sequence, x, a) + 1)
        end = min(end, _first_successor(problem, rules, sequence, x, b))
    best = runtime_int(NO_GAIN)
    best_cuts = (runtime_int(0), runtime_int(0), runtime_int(0))
    for cut in range(first, end + 1):
        if not a <= cut <= b:
            i, j, k = (cut, a, b) if cut < a else (a, b, cut)
            candidate_delta = _exchange_delta(problem, rules, sequence, i, j, k, best)
            if candidate_delta < best:
                best = candidate_delta
                best_cuts = (i, j, k)
    return best_cuts


@kernel
def best_swap_under(
    problem: ScaledProblem, rules: Rules, sequence: TimedSequence, x: int, reach: int
) -> int:
    """Return the position within `reach` whose job is best swapped with the job at x, or 0.

    The swap must keep the precedences, and must help. Neighbours are left out.
    """
    first = max(x - reach, _last_predecessor(rules, sequence, x, x) + 1)
    end = min(x + reach + 1, _first_successor(problem, rules, sequence, x, x))
    best = runtime_int(NO_GAIN)
    best_position = 0
    for y in range(first, end):
        if y > x + 1:
            keeps_precedences = _last_predecessor(rules, sequence, y, y) < x
        else:
            keeps_precedences = y < x - 1 and _first_successor(problem, rules, sequence, y, y) > x
        if keeps_precedences:
            i, j = min(x, y), max(x, y)
            segments = (j, j + 1), (i + 1, j), (i, i + 1), (j + 1, problem.n + 1)
            candidate_delta = _rearrangement_delta(problem, rules, sequence, i, segments, best)
            if candidate_delta < best:
                best = candidate_delta
                best_position = y
    return best_position


@inline
def _first_successor(
    problem: ScaledProblem, rules: Rules, sequence: TimedSequence, x: int, start: int
) -> int:
    """Return the first position from `start` on whose job must follow the job at x, or n + 1."""
    job = sequence.job[x]
    earliest = problem.n + 1
    for index in range(rules.successors.first[job], rules.successors.first[job + 1]):
        position = sequence.position_of[rules.successors.jobs[index]]
        if position >= start:
            earliest = min(earliest, position)
    return earliest


@inline
def _last_predecessor(rules: Rules, sequence: TimedSequence, x: int, end: int) -> int:
    """Return the last position before `end` whose job must precede the job at x, or else 0."""
    job = sequence.job[x]
    latest = 0
    for index in range(rules.predecessors.first[job], rules.predecessors.first[job + 1]):
        position = sequence.position_of[rules.predecessors.jobs[index]]
        if position < end:
            latest = max(latest, position)
    return latest


@inline
def _exchange_delta(
    problem: ScaledProblem,
    rules: Rules,
    sequence: TimedSequence,
    i: int,
    j: int,
    k: int,
    limit: int,
) -> int:
    """Return the delta of the exchange at the cuts i, j and k, but at most `limit`.

    The caller has checked that the exchange keeps the precedences.
    """
    if not (sequence.merit.breach or sequence.sum_cost[-1]):  # Only less setup time can help.
        s = problem.s
        job = sequence.job
        old_setup = sequence.setup
        new_setup = s[job[i - 1], job[j]] + s[job[k - 1], job[i]] + s[job[j - 1], job[k]]
        if new_setup >= old_setup[i] + old_setup[j] + old_setup[k]:
            return limit
    return _rearrangement_delta(
        problem, rules, sequence, i, ((j, k), (i, j), (k, k), (k, problem.n + 1)), limit
    )


@kernel
def _rearrangement_delta(
    problem: ScaledProblem,
    rules: Rules,
    sequence: TimedSequence,
    first: int,
    segments: tuple[Segment, Segment, Segment, Segment],
    limit: int,
) -> int:
    """Return the delta of filling the positions from `first` on with these segments.

    Return `limit` if the delta is no lower than that.
    """
    job = sequence.job
    finish = sequence.finish
    sums = sequence.rule_sums
    last = job[first - 1]
    clock = finish[first - 1]
    repair_breach = sums.repair.forbidden_breach
    added_setup = forbidden = least_cost = least_overrun = 0
    sequence.meter.work += 3
    # First bound the move, in constant time for each segment.
    for a, b in segments:
        if a < b:
            setup = problem.s[last, job[a]]
            added_setup += setup - sequence.setup[a]
            forbidden += int(rules.forbidden[last, job[a]]) - rules.forbidden[job[a - 1], job[a]]
            shift = start_time(rules, job[a], clock + setup) + problem.p[job[a]] - finish[a]
            if shift > 0:
                shift = max(shift - (sums.idle[b] - sums.idle[a + 1]), 0)
            elif shift < 0:
                least_overrun -= sums.overrun[b] - sums.overrun[a]
            least_cost += least_change(totals(sequence, a, b), shift)
            last = job[b - 1]
            clock = finish[b - 1] + shift
    cost = rules.setup_weight * added_setup
    breach = (repair_breach or rules.forbidden_breach) * forbidden
    if (
        _delta_with_breach(
            breach + least_overrun, 0 if repair_breach else cost + least_cost, added_setup
        )
        >= limit
    ):
        return limit

    # The move may help, so time it job by job.
    last = job[first - 1]
    clock = finish[first - 1]
    for a, b in segments:
        for x in range(a, b):
            setup = problem.s[last, job[x]] if x == a else sequence.setup[x]
            clock = start_time(rules, job[x], clock + setup) + problem.p[job[x]]
            shift = clock - finish[x]
            lateness = sequence.lateness[x]
            if shift == 0:  # The rest of the segment does not shift either.
                clock = finish[b - 1]
                break
            cost += sequence.weight[x] * (max(lateness + shift, 0) - max(lateness, 0))
            overrun = max(clock - rules.deadline[job[x]], 0)
            breach += overrun - (sums.overrun[x + 1] - sums.overrun[x])
            sequence.meter.work += x % 4 == 0
            if breach + least_overrun > 0:
                return limit
        last = job[b - 1] if a < b else last
    return min(_delta_with_breach(breach, 0 if repair_breach else cost, added_setup), limit)


@inline
def _delta_with_breach(added_breach: int, added_cost: int, added_setup: int) -> int:
    """Return a move's delta, in which any change of the breach outweighs the cost and the setup."""
    if added_breach == 0:
        return move_delta(added_cost, added_setup)
    return LESS_BREACH + added_breach if added_breach < 0 else -LESS_BREACH
