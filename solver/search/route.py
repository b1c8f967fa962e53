"""The sequence that an ant is working on, with the running sums that price a move quickly."""

from typing import NamedTuple

import numpy as np

from solver.search.jit import Ints, Jobs, Record, entry, inline, record
from solver.search.problem import Problem


class Route(NamedTuple):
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
    place: Ints
    """Each job's position."""
    spare: Jobs
    meter: Record
    """`work` counts inner-loop steps, so that a kernel can return in good time."""


def new_route(n: int) -> Route:
    def ints() -> Ints:
        return np.zeros(n + 2, np.int64)

    job = np.array([n, *range(n), n], np.uint32)
    sums = (ints() for _ in range(9))
    return Route(job, *sums, job.copy(), record(work=np.int64))  # type: ignore[call-arg, arg-type]


@entry
def retime(problem: Problem, route: Route, first: int) -> None:
    """Bring all arrays up to date after the jobs from position `first` on have changed."""
    clock = route.finish[first - 1]
    for x in range(first, problem.n + 1):
        job = route.job[x]
        setup = problem.s[route.job[x - 1], job]
        clock += setup + problem.p[job]
        late, weight = clock - problem.d[job], problem.w[job]
        route.place[job] = x
        route.setup[x], route.finish[x] = setup, clock
        route.lateness[x], route.weight[x] = late, weight
        route.sum_cost[x + 1] = route.sum_cost[x] + weight * max(late, 0)
        route.sum_late_weight[x + 1] = route.sum_late_weight[x] + weight * (late > 0)
        route.sum_weight[x + 1] = route.sum_weight[x] + weight
        route.sum_weighted_lateness[x + 1] = route.sum_weighted_lateness[x] + weight * late
    route.meter.work += 2 * (problem.n + 1 - first)


@inline
def total_cost(route: Route) -> int:
    return int(route.sum_cost[-1])


@inline
def makespan(route: Route) -> int:
    """Settles a tie in cost: it differs between orders only by their setup time."""
    return int(route.finish[-2])


@inline
def least_cost(route: Route, first: int, end: int, shift: int) -> int:
    """A lower bound, in constant time, on `shifted_cost`."""
    a, b = np.uint64(first), np.uint64(end)
    if_same_jobs_late = route.sum_cost[b] - route.sum_cost[a]
    if_same_jobs_late += shift * (route.sum_late_weight[b] - route.sum_late_weight[a])
    if_all_late = route.sum_weighted_lateness[b] - route.sum_weighted_lateness[a]
    if_all_late += shift * (route.sum_weight[b] - route.sum_weight[a])
    return int(max(0, if_same_jobs_late, if_all_late))


@inline
def shifted_cost(route: Route, first: int, end: int, shift: int) -> int:
    """The cost of the jobs at positions `first` to `end - 1` if each finished `shift` later."""
    cost = 0
    for x in range(np.uint64(first), np.uint64(end)):
        cost += route.weight[x] * max(route.lateness[x] + shift, 0)
    route.meter.work += (end - first) // 4
    return cost
