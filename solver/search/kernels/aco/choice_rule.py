"""The choice rule: an ant picks each next job by its score, τ^α · η^β."""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.aco.kernel_settings import ON_POSITIONS, Settings
from solver.search.kernels.aco.pheromone import Trails, local_update
from solver.search.kernels.aco.visibility import Visibility, log_eta
from solver.search.kernels.jit import Floats, Jobs, Record, inline, kernel, record
from solver.search.kernels.problem import Problem, finish_after
from solver.search.kernels.rng import Rng, uniform
from solver.search.kernels.rules.eligibility import exclude_ineligible
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import TimedSequence, bring_forward


class Ant(NamedTuple):
    """The ant fills the sequence's positions `at.next` to `at.stop - 1`.

    The jobs before them take until `at.clock`. Its candidates stand at `at.next` to `at.end - 1`.
    An operator works near position `at.focus` or, if that is 0, from `at.low` to `at.high`.
    """

    visibility: Visibility
    rng: Rng
    score: Floats
    known: Jobs
    """Each job's successor in up to two sequences that the ant started from."""
    at: Record


def new_ant(n: int, visibility: Visibility, rng: Rng) -> Ant:
    fields = ("next", "stop", "end", "clock", "focus", "low", "high")
    at = record(**dict.fromkeys(fields, np.int64))
    at.low, at.high = 1, n
    return Ant(visibility, rng, np.zeros(n + 2), np.zeros((2, n + 1), np.uint32), at)


@inline
def start_afresh(problem: Problem, sequence: TimedSequence, ant: Ant) -> None:
    """Have the ant order all the jobs."""
    for job in range(problem.n):
        sequence.job[job + 1] = job
    ant.at.next, ant.at.stop, ant.at.end, ant.at.clock = 1, problem.n + 1, problem.n + 1, 0


@inline
def log_score(
    problem: Problem, ant: Ant, trails: Trails, settings: Settings, row: int, last: int, job: int
) -> float:
    """The logarithm of τ^α · η^β."""
    tau = trails.tau[row, job]
    log_tau = 0.0 if tau == 1 else math.log(tau)
    log_visibility = log_eta(problem, ant.visibility, settings.visibility, last, job, ant.at.clock)
    return settings.alpha * log_tau + settings.beta * log_visibility


@kernel
def pick(ant: Ant, first: int, end: int, q0: float) -> int:
    """With probability q0 the position with the top score; otherwise one drawn by the scores.

    -1 if all of them are 0.
    """
    score, top = ant.score, first
    for x in range(first, end):
        if score[x] > score[top]:
            top = x
    if score[top] == -math.inf:
        return -1
    if uniform(ant.rng) < q0:
        return top

    highest, total = score[top], 0.0
    for x in range(first, end):
        score[x] = math.exp(score[x] - highest)  # relative to the top, so the sum is never 0
        total += score[x]
    drawn = uniform(ant.rng) * total
    for x in range(first, end):
        drawn -= score[x]
        if drawn < 0:
            return x
    return top


@inline
def choose(
    problem: Problem,
    rules: Rules | None,
    sequence: TimedSequence,
    ant: Ant,
    trails: Trails,
    settings: Settings,
    row: int,
) -> int:
    """The position of the candidate to run next."""
    at, last = ant.at, sequence.job[ant.at.next - 1]
    for x in range(at.next, at.end):
        ant.score[x] = log_score(problem, ant, trails, settings, row, last, sequence.job[x])
    if rules is not None:
        exclude_ineligible(problem, rules, sequence, ant.score, at.next, at.end, at.clock, False)
    return pick(ant, at.next, at.end, settings.q0)


@kernel
def build(
    problem: Problem,
    sequence: TimedSequence,
    ant: Ant,
    trails: Trails,
    settings: Settings,
    work_limit: int,
) -> bool:
    """Fill the ant's positions. False if the work ran out first; the next call then carries on."""
    at = ant.at
    while at.next < at.stop:
        if sequence.meter.work >= work_limit:
            return False
        last = sequence.job[at.next - 1]
        row = at.next - 1 if settings.design.pheromone == ON_POSITIONS else last
        chosen = choose(problem, problem.rules, sequence, ant, trails, settings, row)
        bring_forward(sequence.job, chosen, at.next)
        job = sequence.job[at.next]
        if settings.design.local_update:
            local_update(trails, row, job, settings.rho)
        at.clock = finish_after(problem, last, job, at.clock)
        sequence.meter.work += 2 * (at.end - at.next)
        at.next += 1
    return True
