"""The sequence that an ant is working on, with the running sums that price a move quickly."""

from typing import NamedTuple, TypeAlias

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
    worst_lateness: Ints
    """The largest before this position."""
    place: Ints
    """Each job's position."""
    spare: Jobs
    meter: Record
    """`work` counts inner-loop steps, so that a kernel can return in good time."""


Totals: TypeAlias = tuple[int, int, int, int]
"""Of a run of jobs: cost, late weight, weight and weighted lateness."""

STRIDE = 32


def new_route(n: int) -> Route:
    job = np.array([n, *range(n), n], np.uint32)
    by_position = {name: np.zeros(n + 2, np.int64) for name in Route._fields[1:-2]}
    by_position["worst_lateness"][:] = -(2**62)
    return Route(job=job, spare=job.copy(), meter=record(work=np.int64), **by_position)


def timed(problem: Problem, order: Jobs) -> Route:
    """A new route that runs the jobs in `order`."""
    route = new_route(problem.n)
    route.job[1:-1] = order
    retime(problem, route, 1)
    return route


@entry
def retime(problem: Problem, route: Route, first: int) -> None:
    """Bring all arrays up to date after the jobs from position `first` on have changed."""
    last, clock, worst = route.job[first - 1], route.finish[first - 1], route.worst_lateness[first]
    cost, late_weight, all_weight, weighted_lateness = totals(route, 0, first)
    for position in range(first, problem.n + 1):
        x, after = np.uint64(position), np.uint64(position + 1)
        job = route.job[x]
        setup = problem.s[last, job]
        clock += setup + problem.p[job]
        late, weight = clock - problem.d[job], problem.w[job]
        route.place[job], route.setup[x], route.finish[x] = position, setup, clock
        route.lateness[x], route.weight[x] = late, weight

        last, worst = job, max(worst, late)
        cost += weight * max(late, 0)
        late_weight += weight * (late > 0)
        all_weight += weight
        weighted_lateness += weight * late
        route.sum_cost[after], route.sum_late_weight[after] = cost, late_weight
        route.sum_weight[after], route.sum_weighted_lateness[after] = all_weight, weighted_lateness
        route.worst_lateness[after] = worst
    route.meter.work += (problem.n + 2 - first) // 2


@inline
def total_cost(route: Route) -> int:
    return int(route.sum_cost[-1])


@inline
def makespan(route: Route) -> int:
    """Settles a tie in cost: it differs between orders only by their setup time."""
    return int(route.finish[-2])


@inline
def totals(route: Route, first: int, end: int) -> Totals:
    a, b = np.uint64(first), np.uint64(end)
    return (
        route.sum_cost[b] - route.sum_cost[a],
        route.sum_late_weight[b] - route.sum_late_weight[a],
        route.sum_weight[b] - route.sum_weight[a],
        route.sum_weighted_lateness[b] - route.sum_weighted_lateness[a],
    )


@inline
def least_change(run: Totals, shift: int) -> int:
    """A lower bound on the cost that a run adds by finishing `shift` later."""
    cost, late_weight, weight, weighted_lateness = run
    if_same_jobs_late, if_all_late = shift * late_weight, weighted_lateness + shift * weight - cost
    return max(-cost, if_same_jobs_late, if_all_late)


@inline
def least_cost(route: Route, first: int, end: int, shift: int) -> int:
    """A lower bound, in constant time, on `shifted_cost`."""
    run = totals(route, first, end)
    return run[0] + least_change(run, shift)


@inline
def shifted_cost(route: Route, first: int, end: int, shift: int) -> int:
    """The cost of the jobs at positions `first` to `end - 1` if each finished `shift` later."""
    if route.worst_lateness[np.uint64(end)] + shift <= 0:
        return 0
    while first + STRIDE < end and route.worst_lateness[np.uint64(first + STRIDE)] + shift <= 0:
        first += STRIDE
    cost = 0
    for x in range(np.uint64(first), np.uint64(end)):
        cost += route.weight[x] * max(route.lateness[x] + shift, 0)
    route.meter.work += (end - first) // 16
    return cost
