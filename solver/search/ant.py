"""One ant orders jobs, one choice at a time."""

import math
from typing import NamedTuple

import numpy as np

from solver.model.instance import Floats
from solver.search.dispatch import bring_forward
from solver.search.jit import Jobs, Record, inline, kernel, record
from solver.search.pheromone import Trails, wear
from solver.search.problem import Problem
from solver.search.rng import Rng, uniform
from solver.search.route import Route
from solver.search.settings import ACS, Settings
from solver.search.visibility import Sight, log_eta


class Ant(NamedTuple):
    """The ant fills the route's positions `at.next` to `at.stop - 1`.

    The jobs before them take until `at.clock`. Its candidates stand at `at.next` to `at.end - 1`.
    """

    sight: Sight
    rng: Rng
    score: Floats
    known: Jobs
    """Each job's successor in up to two sequences that the ant started from."""
    at: Record


def new_ant(n: int, sight: Sight, rng: Rng) -> Ant:
    at = record(next=np.int64, stop=np.int64, end=np.int64, clock=np.int64)
    return Ant(sight, rng, np.zeros(n + 2), np.zeros((2, n + 1), np.uint32), at)


@inline
def start_afresh(problem: Problem, route: Route, ant: Ant) -> None:
    """Have the ant order all the jobs."""
    for job in range(problem.n):
        route.job[job + 1] = job
    ant.at.next, ant.at.stop, ant.at.end, ant.at.clock = 1, problem.n + 1, problem.n + 1, 0


@inline
def log_score(
    problem: Problem, ant: Ant, trails: Trails, settings: Settings, row: int, last: int, job: int
) -> float:
    """The logarithm of τ^α · η^β."""
    tau = trails.tau[row, job]
    log_tau = 0.0 if tau == 1 else math.log(tau)
    log_visibility = log_eta(problem, ant.sight, settings.visibility, last, job, ant.at.clock)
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
    problem: Problem, route: Route, ant: Ant, trails: Trails, settings: Settings, row: int
) -> int:
    """The position of the candidate to run next."""
    at, last = ant.at, route.job[ant.at.next - 1]
    for x in range(at.next, at.end):
        ant.score[x] = log_score(problem, ant, trails, settings, row, last, route.job[x])
    return pick(ant, at.next, at.end, settings.q0)


@kernel
def build(
    problem: Problem, route: Route, ant: Ant, trails: Trails, settings: Settings, work_limit: int
) -> bool:
    """Fill the ant's positions. False if the work ran out first; the next call then carries on."""
    at = ant.at
    while at.next < at.stop:
        if route.meter.work >= work_limit:
            return False
        last = route.job[at.next - 1]
        row = at.next - 1 if settings.algorithm == ACS else last
        bring_forward(route.job, choose(problem, route, ant, trails, settings, row), at.next)
        job = route.job[at.next]
        wear(trails, row, job, settings.rho)
        at.clock += problem.s[last, job] + problem.p[job]
        route.meter.work += 2 * (at.end - at.next)
        at.next += 1
    return True
