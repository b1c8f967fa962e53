"""The sequence that an ant is working on, with the running sums that evaluate a move quickly."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from solver.search.kernels.jit import Ints, Jobs, Record, entry, inline, kernel, record
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.rules.precedence_repair import restore_precedence
from solver.search.kernels.rules.rule_arrays import Rules, start_time

MERIT = np.dtype([("breach", "i8"), ("cost", "i8"), ("setup_time", "i8")], align=True)
"""The figures by which sequences are ranked, the most important first. Lower is better."""


class RuleSums(NamedTuple):
    """The running sums of a sequence under rules. Entry x sums over the positions before x."""

    idle: Ints
    overrun: Ints
    """The time by which hard deadlines are missed."""
    forbidden: Ints
    """The number of forbidden changeovers."""
    by_job: Ints
    """Scratch space with a number for each job, which any kernel may use."""
    repair: Record
    """A record whose `forbidden_breach` is not 0 while an ant repairs broken rules.

    Moves then count a forbidden changeover as that much, and ignore the cost.
    """


class TimedSequence(NamedTuple):
    """A sequence with its times and running sums, as arrays by position.

    The jobs stand at the positions 1 to n. Position 0 is the start state, and n + 1 is the end.
    """

    job: Jobs
    setup: Ints
    """The setup just before each position."""
    finish: Ints
    lateness: Ints
    """The finish less the due date, which is negative for an early job."""
    weight: Ints
    # In the next four arrays, entry x is a sum over the positions before x.
    sum_cost: Ints
    sum_late_weight: Ints
    sum_weight: Ints
    sum_weighted_lateness: Ints
    max_lateness: Ints
    """The largest lateness before each position."""
    position_of: Ints
    """The position of each job. This array is indexed by job."""
    spare: Jobs
    """Scratch space of the same size as `job`."""
    rule_sums: Any
    """The `RuleSums`, or None for an instance without rules."""
    merit: Record
    meter: Record
    """A record whose `work` counts inner-loop steps, so that a kernel can return in good time."""


Totals: TypeAlias = tuple[int, int, int, int]
"""The sums over a segment: cost, weight of late jobs, weight, and weighted lateness."""

STRIDE = 32  # `shifted_cost` skips jobs that stay on time in steps of this many positions.


def new_sequence(problem: ScaledProblem) -> TimedSequence:
    """Return a sequence of the jobs 0 to n - 1, whose times have not been worked out yet."""
    n = problem.n
    job = np.array([n, *range(n), n], np.uint32)
    by_position = {name: np.zeros(n + 2, np.int64) for name in TimedSequence._fields[1:-4]}
    by_position["max_lateness"][:] = -(2**62)
    idle, overrun, forbidden, by_job = np.zeros((4, n + 2), np.int64)
    repair = record(forbidden_breach=np.int64)
    return TimedSequence(
        job=job,
        spare=job.copy(),
        rule_sums=problem.rules and RuleSums(idle, overrun, forbidden, by_job, repair),
        merit=new_merits(1)[0],
        meter=record(work=np.int64),
        **by_position,
    )


def new_merits(count: int) -> Record:
    return np.zeros(count, MERIT).view(np.recarray)


def is_at_zero(merit: Record) -> bool:
    """Return whether a merit has no breach and no cost, so that only setup time can still fall."""
    return not (merit.breach or merit.cost)


def timed_sequence(problem: ScaledProblem, jobs: Jobs) -> TimedSequence:
    """Return a new sequence of these jobs, with all its times and sums.

    A job that stands before one of its predecessors is postponed.
    """
    sequence = new_sequence(problem)
    sequence.job[1:-1] = jobs
    if problem.rules:
        restore_precedence(problem.rules, sequence.job, sequence.rule_sums.by_job, True)
    retime(problem, sequence, 1)
    return sequence


@entry
def retime(problem: ScaledProblem, sequence: TimedSequence, first: int) -> None:
    """Update the times, sums and merit after the jobs from position `first` on have changed."""
    last = sequence.job[first - 1]
    clock = sequence.finish[first - 1]
    max_lateness = sequence.max_lateness[first]
    cost, late_weight, all_weight, weighted_lateness = totals(sequence, 0, first)
    for position in range(first, problem.n + 1):
        x, after = np.uint64(position), np.uint64(position + 1)
        job = sequence.job[x]
        setup = problem.s[last, job]
        clock = start_time(problem.rules, job, clock + setup) + problem.p[job]
        lateness = clock - problem.d[job]
        weight = problem.w[job]
        sequence.position_of[job] = position
        sequence.setup[x] = setup
        sequence.finish[x] = clock
        sequence.lateness[x] = lateness
        sequence.weight[x] = weight

        last = job
        max_lateness = max(max_lateness, lateness)
        cost += weight * max(lateness, 0)
        late_weight += weight * (lateness > 0)
        all_weight += weight
        weighted_lateness += weight * lateness
        sequence.sum_cost[after] = cost
        sequence.sum_late_weight[after] = late_weight
        sequence.sum_weight[after] = all_weight
        sequence.sum_weighted_lateness[after] = weighted_lateness
        sequence.max_lateness[after] = max_lateness
    sequence.meter.work += (problem.n + 2 - first) // 2
    sequence.merit.cost = cost
    sequence.merit.setup_time = clock - problem.busy_time
    _update_rule_sums(problem, problem.rules, sequence, first)


@inline
def _update_rule_sums(
    problem: ScaledProblem, rules: Rules | None, sequence: TimedSequence, first: int
) -> None:
    """Update the rule sums from position `first` on, and complete the merit with them.

    The merit gets its breach, idle time is taken out of its setup time, and the cost of the setups
    is added.
    """
    if rules is None:
        return
    sums = sequence.rule_sums
    merit = sequence.merit
    finish = sequence.finish
    idle = sums.idle[first]
    overrun = sums.overrun[first]
    forbidden = sums.forbidden[first]
    for position in range(first, problem.n + 1):
        before, x, after = np.uint64(position - 1), np.uint64(position), np.uint64(position + 1)
        job = sequence.job[x]
        idle += finish[x] - finish[before] - sequence.setup[x] - problem.p[job]
        overrun += max(finish[x] - rules.deadline[job], 0)
        forbidden += rules.forbidden[sequence.job[before], job]
        sums.idle[after] = idle
        sums.overrun[after] = overrun
        sums.forbidden[after] = forbidden
    merit.breach = rules.forbidden_breach * forbidden + overrun
    merit.setup_time -= idle
    merit.cost += rules.setup_weight * merit.setup_time


@kernel
def find_breach(sequence: TimedSequence, chance: float) -> int:
    """Return the position of a job that misses its deadline or follows a forbidden changeover.

    The search starts at a position that `chance`, in [0, 1), selects. Return 0 if there is none.
    """
    n = len(sequence.job) - 2
    sums = sequence.rule_sums
    for step in range(n):
        x = (int(chance * n) + step) % n + 1
        if sums.overrun[x + 1] > sums.overrun[x] or sums.forbidden[x + 1] > sums.forbidden[x]:
            return x
    return 0


@inline
def is_better(merit: Record, other: Record) -> bool:
    """Return whether `merit` is strictly better: by breach, then cost, and then setup time."""
    if merit.breach != other.breach:
        return bool(merit.breach < other.breach)
    if merit.cost != other.cost:
        return bool(merit.cost < other.cost)
    return bool(merit.setup_time < other.setup_time)


@inline
def totals(sequence: TimedSequence, first: int, end: int) -> Totals:
    """Return the sums over the positions `first` to `end - 1`, in constant time."""
    a, b = np.uint64(first), np.uint64(end)
    return (
        sequence.sum_cost[b] - sequence.sum_cost[a],
        sequence.sum_late_weight[b] - sequence.sum_late_weight[a],
        sequence.sum_weight[b] - sequence.sum_weight[a],
        sequence.sum_weighted_lateness[b] - sequence.sum_weighted_lateness[a],
    )


@inline
def least_change(segment: Totals, shift: int) -> int:
    """Return a lower bound on the cost that a segment adds if its jobs finish `shift` later."""
    cost, late_weight, weight, weighted_lateness = segment
    if_same_jobs_late = shift * late_weight
    if_all_late = weighted_lateness + shift * weight - cost
    return max(-cost, if_same_jobs_late, if_all_late)


@inline
def least_cost(sequence: TimedSequence, first: int, end: int, shift: int) -> int:
    """Return a quick lower bound on a segment's cost if its jobs finish `shift` later."""
    segment = totals(sequence, first, end)
    return segment[0] + least_change(segment, shift)


@inline
def shifted_cost(sequence: TimedSequence, first: int, end: int, shift: int) -> int:
    """Return the cost of the jobs at `first` to `end - 1` if each finishes `shift` later."""
    if sequence.max_lateness[np.uint64(end)] + shift <= 0:
        return 0
    while first + STRIDE < end and sequence.max_lateness[np.uint64(first + STRIDE)] + shift <= 0:
        first += STRIDE
    cost = 0
    for x in range(np.uint64(first), np.uint64(end)):
        cost += sequence.weight[x] * max(sequence.lateness[x] + shift, 0)
    sequence.meter.work += (end - first) // 16
    return cost


@inline
def bring_forward(jobs: Jobs, source: int, target: int) -> None:
    """Move the job at `source` to the earlier position `target`.

    The jobs between move back by one.
    """
    job = jobs[source]
    for position in range(source, target, -1):
        jobs[position] = jobs[position - 1]
    jobs[target] = job
