"""Decides which of the waiting jobs may run next under the plant's rules."""

import math

from solver.search.kernels.jit import Floats, kernel
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.rules.rule_arrays import NO_DEADLINE, Rules, start_time
from solver.search.kernels.sequence import TimedSequence

# These flags are the objections to running a job next. A graver objection has a higher value.
IDLES = 1
MISSES_OWN_DEADLINE = 2
MISSES_OTHER_DEADLINE = 4
FORBIDDEN = 8
AWAITS_PREDECESSOR = 16


@kernel
def exclude_ineligible(
    problem: ScaledProblem,
    rules: Rules,
    sequence: TimedSequence,
    score: Floats,
    first: int,
    end: int,
    clock: int,
    avoid_idling: bool,
) -> None:
    """Set the score of each candidate that should not run next to minus infinity.

    The candidates stand at the positions `first` to `end - 1`, and the job before them finishes at
    `clock`. Those with the mildest objections keep their scores, so at least one always does.

    No job is excluded that could come next in a sequence that keeps every rule, except with
    `avoid_idling`. That excludes a job if another could finish while it waits for its release.
    """
    job = sequence.job
    last = sequence.job[first - 1]
    objections = sequence.rule_sums.by_job
    for x in range(first, end):
        objections[job[x]] = FORBIDDEN * rules.forbidden[last, job[x]]
    most_urgent = job[first]
    for x in range(first, end):
        for index in range(rules.successors.first[job[x]], rules.successors.first[job[x] + 1]):
            objections[rules.successors.jobs[index]] |= AWAITS_PREDECESSOR
        if rules.latest_start[job[x]] < rules.latest_start[most_urgent]:
            most_urgent = job[x]

    soonest_finish = NO_DEADLINE
    for x in range(first, end):
        start = start_time(rules, job[x], clock + problem.s[last, job[x]])
        if job[x] != most_urgent and start + problem.p[job[x]] > rules.latest_start[most_urgent]:
            objections[job[x]] |= MISSES_OTHER_DEADLINE
        elif start > rules.latest_start[job[x]]:
            objections[job[x]] |= MISSES_OWN_DEADLINE
        if avoid_idling and objections[job[x]] == 0:
            soonest_finish = min(soonest_finish, start + problem.p[job[x]])

    mildest = AWAITS_PREDECESSOR
    for x in range(first, end):
        if rules.release[job[x]] > max(soonest_finish, clock + problem.s[last, job[x]]):
            objections[job[x]] |= IDLES
        mildest = min(mildest, objections[job[x]])
    for x in range(first, end):
        if objections[job[x]] > mildest:
            score[x] = -math.inf
    sequence.meter.work += end - first
