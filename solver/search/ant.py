"""One ant orders jobs, one choice at a time."""

import math
from typing import NamedTuple

import numpy as np

from solver.model.instance import Floats
from solver.search.dispatch import bring_forward
from solver.search.jit import Jobs, Record, copy, kernel, record
from solver.search.pheromone import Trails, wear
from solver.search.problem import Problem
from solver.search.rng import Rng, between, uniform
from solver.search.route import Route
from solver.search.settings import ACS, Settings
from solver.search.visibility import Sight, log_eta

SHORTEST_WINDOW = 4


class Ant(NamedTuple):
    """The route's positions `at.first` to `at.end - 1` are the ant's to fill.

    Those before `at.next` are filled and take until `at.clock`. The rest hold its candidates.
    """

    sight: Sight
    rng: Rng
    score: Floats
    at: Record


def new_ant(n: int, sight: Sight, rng: Rng) -> Ant:
    at = record(first=np.int64, next=np.int64, end=np.int64, clock=np.int64)
    return Ant(sight, rng, np.zeros(n + 2), at)


@kernel
def start_afresh(problem: Problem, route: Route, ant: Ant) -> None:
    """Have the ant order all the jobs."""
    for job in range(problem.n):
        route.job[job + 1] = job
    ant.at.first, ant.at.next, ant.at.end, ant.at.clock = 1, 1, problem.n + 1, 0


@kernel
def start_from(problem: Problem, route: Route, ant: Ant, member: Jobs, window: int) -> None:
    """Have the ant copy `member` and reorder a window of it, starting with a random job."""
    copy(member, route.job)
    longest = min(window, problem.n)
    size = between(ant.rng, min(SHORTEST_WINDOW, longest), longest)
    first = between(ant.rng, 1, problem.n - size + 1)
    bring_forward(route.job, between(ant.rng, first, first + size - 1), first)
    clock = 0
    for x in range(1, first + 1):
        clock += problem.s[route.job[x - 1], route.job[x]] + problem.p[route.job[x]]
    ant.at.first, ant.at.next, ant.at.end, ant.at.clock = first, first + 1, first + size, clock
    route.meter.work += problem.n


@kernel
def choose(
    problem: Problem, route: Route, ant: Ant, trails: Trails, settings: Settings, row: int
) -> int:
    """The position of the candidate to run next, by the score τ^α · η^β.

    With probability q0 it is the highest score. Otherwise it is drawn in proportion to the scores.
    """
    at, score = ant.at, ant.score
    last, top = route.job[at.next - 1], int(at.next)
    for x in range(at.next, at.end):
        job = route.job[x]
        tau = trails.tau[row, job]
        log_tau = 0.0 if tau == 1 else math.log(tau)
        log_visibility = log_eta(problem, ant.sight, settings.visibility, last, job, at.clock)
        score[x] = settings.alpha * log_tau + settings.beta * log_visibility
        if score[x] > score[top]:
            top = x
    if uniform(ant.rng) < settings.q0:
        return top

    highest, total = score[top], 0.0
    for x in range(at.next, at.end):
        score[x] = math.exp(score[x] - highest)  # relative to the top, so the sum is never 0
        total += score[x]
    drawn = uniform(ant.rng) * total
    for x in range(at.next, at.end):
        drawn -= score[x]
        if drawn < 0:
            return x
    return top


@kernel
def build(
    problem: Problem, route: Route, ant: Ant, trails: Trails, settings: Settings, work_limit: int
) -> bool:
    """Fill the ant's positions. False if the work ran out first; the next call then carries on."""
    at = ant.at
    while at.next < at.end:
        if route.meter.work >= work_limit:
            return False
        last = route.job[at.next - 1]
        row = at.next - 1 if settings.algorithm == ACS else last
        bring_forward(route.job, choose(problem, route, ant, trails, settings, row), at.next)
        job = route.job[at.next]
        wear(trails, row, job, settings.rho)
        at.clock += problem.s[last, job] + problem.p[job]
        route.meter.work += 8 * (at.end - at.next)
        at.next += 1
    return True
