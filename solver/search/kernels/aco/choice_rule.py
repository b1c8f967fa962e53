"""The choice rule: an ant picks each next job by its score, τ^α · η^β.

τ is the pheromone, which the colony learns, and η is the visibility, a fixed rule of thumb. Scores
are kept as logarithms, so that large exponents neither overflow nor underflow.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.aco.kernel_settings import ON_POSITIONS, KernelSettings
from solver.search.kernels.aco.pheromone import Trails, local_update
from solver.search.kernels.aco.visibility import Visibility, log_eta
from solver.search.kernels.jit import Floats, Jobs, Record, inline, kernel, record
from solver.search.kernels.problem import ScaledProblem, finish_after
from solver.search.kernels.rng import Rng, uniform
from solver.search.kernels.rules.eligibility import exclude_ineligible
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import TimedSequence, bring_forward


class AntState(NamedTuple):
    """The working memory of the ant that is building a sequence. All ants use it in turn."""

    visibility: Visibility
    rng: Rng
    score: Floats
    """The score of the candidate at each position, as a logarithm."""
    inherited: Jobs
    """Each job's successor in up to two parent sequences, or n + 1 where it inherits none."""
    cursor: Record
    """The ant's place in the sequence.

    - The ant fills the positions `next` to `stop - 1`.
    - Its candidates are the jobs at the positions `next` to `end - 1`.
    - The jobs before `next` finish at the time `clock`.
    - An operator works near the position `focus` or, if that is 0, from `low` to `high`.
    """


def new_ant(n: int, visibility: Visibility, rng: Rng) -> AntState:
    fields = ("next", "stop", "end", "clock", "focus", "low", "high")
    cursor = record(**dict.fromkeys(fields, np.int64))
    cursor.low = 1
    cursor.high = n
    return AntState(visibility, rng, np.zeros(n + 2), np.zeros((2, n + 1), np.uint32), cursor)


@inline
def start_afresh(problem: ScaledProblem, sequence: TimedSequence, ant: AntState) -> None:
    """Prepare the ant to build a whole sequence, with all jobs as its candidates."""
    for job in range(problem.n):
        sequence.job[job + 1] = job
    ant.cursor.next = 1
    ant.cursor.stop = problem.n + 1
    ant.cursor.end = problem.n + 1
    ant.cursor.clock = 0


@inline
def log_score(
    problem: ScaledProblem,
    ant: AntState,
    trails: Trails,
    settings: KernelSettings,
    row: int,
    last: int,
    job: int,
) -> float:
    """Return the logarithm of τ^α · η^β for running `job` directly after the job `last`.

    `row` is the row of τ to read: `last` if τ is on arcs, or else the number of jobs placed.
    """
    tau = trails.tau[row, job]
    log_tau = 0.0 if tau == 1 else math.log(tau)
    log_visibility = log_eta(
        problem, ant.visibility, settings.visibility, last, job, ant.cursor.clock
    )
    return settings.alpha * log_tau + settings.beta * log_visibility


@kernel
def pick(ant: AntState, first: int, end: int, q0: float) -> int:
    """Return a position from `first` to `end - 1`, chosen by the logarithms in `ant.score`.

    With probability q0 the ant exploits, and takes the top score. Otherwise it draws a position
    with a probability in proportion to its score, and overwrites `ant.score` as it does so. Return
    -1 if every score is 0.
    """
    score = ant.score
    top = first
    for x in range(first, end):
        if score[x] > score[top]:
            top = x
    if score[top] == -math.inf:
        return -1
    if uniform(ant.rng) < q0:
        return top

    # Lay the scores end to end, and see on which of them a random number falls.
    highest = score[top]
    total = 0.0
    for x in range(first, end):
        score[x] = math.exp(score[x] - highest)  # The top becomes 1, so the sum is never 0.
        total += score[x]
    drawn = uniform(ant.rng) * total
    for x in range(first, end):
        drawn -= score[x]
        if drawn < 0:
            return x
    return top


@inline
def choose(
    problem: ScaledProblem,
    rules: Rules | None,
    sequence: TimedSequence,
    ant: AntState,
    trails: Trails,
    settings: KernelSettings,
    row: int,
) -> int:
    """Score the ant's candidates, and return the position of the one that is to run next.

    Candidates that the plant's rules speak against are left out. `row` is the row of τ to read.
    """
    cursor = ant.cursor
    last = sequence.job[ant.cursor.next - 1]
    for x in range(cursor.next, cursor.end):
        ant.score[x] = log_score(problem, ant, trails, settings, row, last, sequence.job[x])
    if rules is not None:
        exclude_ineligible(
            problem, rules, sequence, ant.score, cursor.next, cursor.end, cursor.clock, False
        )
    return pick(ant, cursor.next, cursor.end, settings.q0)


@kernel
def build_sequence(
    problem: ScaledProblem,
    sequence: TimedSequence,
    ant: AntState,
    trails: Trails,
    settings: KernelSettings,
    work_limit: int,
) -> bool:
    """Fill the ant's open positions one by one, by the choice rule.

    Return True when all are filled. Return False if the work limit came first; the next call then
    carries on.
    """
    cursor = ant.cursor
    while cursor.next < cursor.stop:
        if sequence.meter.work >= work_limit:
            return False
        last = sequence.job[cursor.next - 1]
        row = cursor.next - 1 if settings.design.pheromone == ON_POSITIONS else last
        chosen = choose(problem, problem.rules, sequence, ant, trails, settings, row)
        bring_forward(sequence.job, chosen, cursor.next)
        job = sequence.job[cursor.next]
        if settings.design.local_update:
            local_update(trails, row, job, settings.rho)
        cursor.clock = finish_after(problem, last, job, cursor.clock)
        sequence.meter.work += 2 * (cursor.end - cursor.next)
        cursor.next += 1
    return True
