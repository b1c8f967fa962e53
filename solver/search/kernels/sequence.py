"""The sequence that an ant is working on, with the running sums that evaluate a move quickly."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from solver.search.kernels.jit import Ints, Jobs, Record, entry, inline, kernel, record
from solver.search.kernels.problem import Problem
from solver.search.kernels.rules.precedence_repair import restore_precedence
from solver.search.kernels.rules.rule_arrays import Rules, start_time

MERIT = np.dtype([("breach", "i8"), ("cost", "i8"), ("setup_time", "i8")], align=True)
"""What sequences are ranked by, in this order. The breach is 0 if every rule is kept."""


class RuleSums(NamedTuple):
    """Over the positions before this one."""

    idle: Ints
    overrun: Ints
    """The time by which deadlines are missed."""
    forbidden: Ints
    by_job: Ints
    """Room for any kernel's own figures."""
    mending: Record
    """While its `forbidden_breach` is not 0, moves go by that instead, and ignore the cost."""


class TimedSequence(NamedTuple):
    """Arrays by position. Jobs stand at 1 to n; 0 is the start state and n + 1 the end."""

    job: Jobs
    setup: Ints
    """Spent just before this position."""
    finish: Ints
    lateness: Ints
    """finish - due, negative for an early job."""
    weight: Ints
    # Sums over the positions before this one.
    sum_cost: Ints
    sum_late_weight: Ints
    sum_weight: Ints
    sum_weighted_lateness: Ints
    max_lateness: Ints
    """The largest before this position."""
    place: Ints
    """Each job's position."""
    spare: Jobs
    rule_sums: Any
    """`RuleSums`, or None without rules."""
    merit: Record
    meter: Record
    """`work` counts inner-loop steps, so that a kernel can return in good time."""


Totals: TypeAlias = tuple[int, int, int, int]
"""Of a run of jobs: cost, late weight, weight and weighted lateness."""

STRIDE = 32


def new_sequence(problem: Problem) -> TimedSequence:
    n = problem.n
    job = np.array([n, *range(n), n], np.uint32)
    by_position = {name: np.zeros(n + 2, np.int64) for name in TimedSequence._fields[1:-4]}
    by_position["max_lateness"][:] = -(2**62)
    idle, overrun, forbidden, by_job = np.zeros((4, n + 2), np.int64)
    mending = record(forbidden_breach=np.int64)
    return TimedSequence(
        job=job,
        spare=job.copy(),
        rule_sums=problem.rules and RuleSums(idle, overrun, forbidden, by_job, mending),
        merit=new_merits(1)[0],
        meter=record(work=np.int64),
        **by_position,
    )


def new_merits(count: int) -> Record:
    return np.zeros(count, MERIT).view(np.recarray)


def is_at_zero(merit: Record) -> bool:
    """Does it keep every rule at no cost, so that only setup time is left to lower?"""
    return not (merit.breach or merit.cost)


def timed(problem: Problem, order: Jobs) -> TimedSequence:
    """A new sequence that runs the jobs in `order`, as far as their precedences allow."""
    sequence = new_sequence(problem)
    sequence.job[1:-1] = order
    if problem.rules:
        restore_precedence(problem.rules, sequence.job, sequence.rule_sums.by_job, True)
    retime(problem, sequence, 1)
    return sequence


@entry
def retime(problem: Problem, sequence: TimedSequence, first: int) -> None:
    """Bring all arrays up to date after the jobs from position `first` on have changed."""
    last, clock, worst = (
        sequence.job[first - 1],
        sequence.finish[first - 1],
        sequence.max_lateness[first],
    )
    cost, late_weight, all_weight, weighted_lateness = totals(sequence, 0, first)
    for position in range(first, problem.n + 1):
        x, after = np.uint64(position), np.uint64(position + 1)
        job = sequence.job[x]
        setup = problem.s[last, job]
        clock = start_time(problem.rules, job, clock + setup) + problem.p[job]
        late, weight = clock - problem.d[job], problem.w[job]
        sequence.place[job], sequence.setup[x], sequence.finish[x] = position, setup, clock
        sequence.lateness[x], sequence.weight[x] = late, weight

        last, worst = job, max(worst, late)
        cost += weight * max(late, 0)
        late_weight += weight * (late > 0)
        all_weight += weight
        weighted_lateness += weight * late
        sequence.sum_cost[after], sequence.sum_late_weight[after] = cost, late_weight
        sequence.sum_weight[after], sequence.sum_weighted_lateness[after] = (
            all_weight,
            weighted_lateness,
        )
        sequence.max_lateness[after] = worst
    sequence.meter.work += (problem.n + 2 - first) // 2
    sequence.merit.cost, sequence.merit.setup_time = cost, clock - problem.busy_time
    _count_rules(problem, problem.rules, sequence, first)


@inline
def _count_rules(
    problem: Problem, rules: Rules | None, sequence: TimedSequence, first: int
) -> None:
    if rules is None:
        return
    sums, merit, finish = sequence.rule_sums, sequence.merit, sequence.finish
    idle, overrun, forbidden = sums.idle[first], sums.overrun[first], sums.forbidden[first]
    for position in range(first, problem.n + 1):
        before, x, after = np.uint64(position - 1), np.uint64(position), np.uint64(position + 1)
        job = sequence.job[x]
        idle += finish[x] - finish[before] - sequence.setup[x] - problem.p[job]
        overrun += max(finish[x] - rules.deadline[job], 0)
        forbidden += rules.forbidden[sequence.job[before], job]
        sums.idle[after], sums.overrun[after], sums.forbidden[after] = idle, overrun, forbidden
    merit.breach = rules.forbidden_breach * forbidden + overrun
    merit.setup_time -= idle
    merit.cost += rules.setup_weight * merit.setup_time


@kernel
def find_breach(sequence: TimedSequence, chance: float) -> int:
    """The position of a job that breaks a rule, drawn by a number in [0, 1). 0 if none does."""
    n, sums = len(sequence.job) - 2, sequence.rule_sums
    for step in range(n):
        x = (int(chance * n) + step) % n + 1
        if sums.overrun[x + 1] > sums.overrun[x] or sums.forbidden[x + 1] > sums.forbidden[x]:
            return x
    return 0


@inline
def is_better(merit: Record, other: Record) -> bool:
    """Less breach wins, then lower cost, then less setup time."""
    if merit.breach != other.breach:
        return bool(merit.breach < other.breach)
    if merit.cost != other.cost:
        return bool(merit.cost < other.cost)
    return bool(merit.setup_time < other.setup_time)


@inline
def totals(sequence: TimedSequence, first: int, end: int) -> Totals:
    a, b = np.uint64(first), np.uint64(end)
    return (
        sequence.sum_cost[b] - sequence.sum_cost[a],
        sequence.sum_late_weight[b] - sequence.sum_late_weight[a],
        sequence.sum_weight[b] - sequence.sum_weight[a],
        sequence.sum_weighted_lateness[b] - sequence.sum_weighted_lateness[a],
    )


@inline
def least_change(run: Totals, shift: int) -> int:
    """A lower bound on the cost that a run adds by finishing `shift` later."""
    cost, late_weight, weight, weighted_lateness = run
    if_same_jobs_late, if_all_late = shift * late_weight, weighted_lateness + shift * weight - cost
    return max(-cost, if_same_jobs_late, if_all_late)


@inline
def least_cost(sequence: TimedSequence, first: int, end: int, shift: int) -> int:
    """A lower bound, in constant time, on `shifted_cost`."""
    run = totals(sequence, first, end)
    return run[0] + least_change(run, shift)


@inline
def shifted_cost(sequence: TimedSequence, first: int, end: int, shift: int) -> int:
    """The cost of the jobs at positions `first` to `end - 1` if each finished `shift` later."""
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
def bring_forward(order: Jobs, source: int, target: int) -> None:
    """Move one job to an earlier position. The jobs it passes keep their order."""
    job = order[source]
    for position in range(source, target, -1):
        order[position] = order[position - 1]
    order[target] = job
