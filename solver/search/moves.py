"""The two moves of the local search: when each one helps, and how it is made.

A move shifts every untouched run of jobs by one amount of time. So its cost is bounded first, in
constant time, and summed exactly, one run at a time, only while it can still win.
A move helps if it lowers the cost, or keeps the cost and saves setup time.
"""

from solver.search.jit import inline, kernel
from solver.search.problem import Problem
from solver.search.route import Route, least_cost, retime, shifted_cost


@inline
def _cost_to_beat(route: Route, first: int, added_setup: int) -> int:
    return int(route.sum_cost[-1] - route.sum_cost[first] + (added_setup < 0))


@inline
def exchange_helps(problem: Problem, route: Route, i: int, j: int, k: int, added: int) -> bool:
    """Is A C B D better than A B C D? B, C and D start at i, j and k; setups grow by `added`."""
    job, end = route.job, problem.n + 1
    start_of_c = route.finish[i - 1] + problem.s[job[i - 1], job[j]]
    shift_c = start_of_c - route.finish[j - 1] - route.setup[j]
    start_of_b = route.finish[k - 1] + shift_c + problem.s[job[k - 1], job[i]]
    shift_b = start_of_b - route.finish[i - 1] - route.setup[i]

    limit = _cost_to_beat(route, i, added)
    b = least_cost(route, i, j, shift_b)
    c = least_cost(route, j, k, shift_c)
    d = least_cost(route, k, end, added)
    if b + c + d >= limit:
        return False
    b = shifted_cost(route, i, j, shift_b)
    if b + c + d >= limit:
        return False
    c = shifted_cost(route, j, k, shift_c)
    return b + c + d < limit and b + c + shifted_cost(route, k, end, added) < limit


@inline
def exchange_setup(problem: Problem, route: Route, i: int, j: int, k: int) -> int:
    """The setup time that the exchange adds."""
    s, job = problem.s, route.job
    new = s[job[i - 1], job[j]] + s[job[k - 1], job[i]] + s[job[j - 1], job[k]]
    return int(new - route.setup[i] - route.setup[j] - route.setup[k])


@kernel
def exchange(problem: Problem, route: Route, i: int, j: int, k: int) -> None:
    for x in range(i, k):
        route.spare[x] = route.job[x]
    for x in range(j, k):
        route.job[x - (j - i)] = route.spare[x]
    for x in range(i, j):
        route.job[x + (k - j)] = route.spare[x]
    retime(problem, route, i)


@inline
def swap_setup(problem: Problem, route: Route, i: int, j: int) -> int:
    """The setup time that swapping the jobs at i and j adds, for j > i + 1."""
    s, job, old = problem.s, route.job, route.setup
    new = s[job[i - 1], job[j]] + s[job[j], job[i + 1]]
    new += s[job[j - 1], job[i]] + s[job[i], job[j + 1]]
    return int(new - old[i] - old[i + 1] - old[j] - old[j + 1])


@inline
def swap_helps(problem: Problem, route: Route, i: int, j: int, added: int) -> bool:
    """Is it better to swap the jobs at i and j, for j > i + 1? Setups grow by `added`."""
    s, job, end = problem.s, route.job, problem.n + 1
    early, late = job[j], job[i]
    early_finish = route.finish[i - 1] + s[job[i - 1], early] + problem.p[early]
    shift = early_finish + s[early, job[i + 1]] - route.finish[i] - route.setup[i + 1]
    late_finish = route.finish[j - 1] + shift + s[job[j - 1], late] + problem.p[late]

    limit = _cost_to_beat(route, i, added)
    limit -= problem.w[early] * max(early_finish - problem.d[early], 0)
    limit -= problem.w[late] * max(late_finish - problem.d[late], 0)
    tail = least_cost(route, j + 1, end, added)
    if least_cost(route, i + 1, j, shift) + tail >= limit:
        return False
    middle = shifted_cost(route, i + 1, j, shift)
    return bool(middle + tail < limit and middle + shifted_cost(route, j + 1, end, added) < limit)


@kernel
def swap(problem: Problem, route: Route, i: int, j: int) -> None:
    route.job[i], route.job[j] = route.job[j], route.job[i]
    retime(problem, route, i)
