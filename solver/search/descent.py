"""Local search: make helpful moves around the jobs whose neighbours changed, until none is left."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.search.jit import Ints, Record, inline, kernel, record
from solver.search.moves import (
    exchange,
    exchange_helps,
    exchange_setup,
    swap,
    swap_helps,
    swap_setup,
)
from solver.search.problem import Problem
from solver.search.route import Route

CANDIDATES = 14  # cheap successors tried for each job
REACH = 60  # the longest run of jobs that is moved as one


class Descent(NamedTuple):
    cheap: Ints
    """A setup from this job is cheap up to this time."""
    run_allowance: int
    """The setup time that moving a run of jobs may add."""
    job_allowance: int
    """The setup time that moving one job or swapping two may add."""
    waiting: Ints
    """A ring of the jobs that are still to be examined."""
    is_waiting: NDArray[np.bool_]
    ring: Record


def new_descent(problem: Problem) -> Descent:
    n = problem.n
    rank = min(CANDIDATES, n - 1)
    mean_setup = float(problem.s.mean())
    return Descent(
        cheap=np.array([np.partition(row[:n], rank)[rank] for row in problem.s]),
        run_allowance=int(mean_setup),
        job_allowance=int(3 * mean_setup) if n > CANDIDATES else 4 * int(problem.s.max()),
        waiting=np.zeros(n + 1, np.int64),
        is_waiting=np.zeros(n + 1, np.bool_),
        ring=record(head=np.int64, count=np.int64),
    )


@inline
def wake(descent: Descent, job: int) -> None:
    if not descent.is_waiting[job]:
        ring = descent.ring
        descent.is_waiting[job] = True
        descent.waiting[(ring.head + ring.count) % len(descent.waiting)] = job
        ring.count += 1


@kernel
def wake_arc(descent: Descent, route: Route, position: int) -> None:
    """Have both jobs of the arc into `position` examined."""
    wake(descent, route.job[position - 1])
    wake(descent, route.job[position])


@kernel
def descend(problem: Problem, route: Route, descent: Descent, work_limit: int) -> bool:
    """Improve the route. False if the work ran out first; the next call then carries on."""
    ring = descent.ring
    while ring.count > 0:
        if route.meter.work >= work_limit:
            return False
        job = descent.waiting[ring.head]
        ring.head = (ring.head + 1) % len(descent.waiting)
        ring.count -= 1
        descent.is_waiting[job] = False
        x = route.place[job]
        if (x > 0 and _move_job(problem, route, descent, x)) or _move_run(
            problem, route, descent, x
        ):
            wake(descent, job)
    return True


@kernel
def _make_exchange(
    problem: Problem, route: Route, descent: Descent, i: int, j: int, k: int
) -> None:
    for cut in (i, j, k):
        wake_arc(descent, route, cut)
    exchange(problem, route, i, j, k)


@inline
def _try_exchange(
    problem: Problem, route: Route, descent: Descent, i: int, j: int, k: int, allowance: int
) -> bool:
    added = exchange_setup(problem, route, i, j, k)
    if added <= allowance and exchange_helps(problem, route, i, j, k, added):
        _make_exchange(problem, route, descent, i, j, k)
        return True
    return False


@kernel
def _move_job(problem: Problem, route: Route, descent: Descent, x: int) -> bool:
    """Try the job at x in every other position, and in a swap with every other job."""
    route.meter.work += 4 * problem.n
    for y in range(1, problem.n + 1):
        if y == x:
            continue
        i, j, k = (y, x, x + 1) if y < x else (x, x + 1, y + 1)
        if _try_exchange(problem, route, descent, i, j, k, descent.job_allowance):
            return True
        i, j = min(x, y), max(x, y)
        if j > i + 1:
            added = swap_setup(problem, route, i, j)
            if added <= descent.job_allowance and swap_helps(problem, route, i, j, added):
                for cut in (i, i + 1, j, j + 1):
                    wake_arc(descent, route, cut)
                swap(problem, route, i, j)
                return True
    return False


@kernel
def _move_run(problem: Problem, route: Route, descent: Descent, x: int) -> bool:
    """Try the exchanges that give the job at x a cheap successor, nearest first."""
    n, job, allowance = problem.n, route.job[x], descent.run_allowance
    tried = 0
    for step in range(2, 2 * n + 1):
        y = x + 1 + step // 2 if step % 2 == 0 else x - step // 2
        if y < 1 or y > n or problem.s[job, route.job[y]] > descent.cheap[job]:
            continue
        route.meter.work += 3 * min(n, REACH)
        if y < x:  # the job ends C and its successor starts B
            for j in range(y + 1, x + 1):
                near = min(j - y, x + 1 - j) <= REACH
                if near and _try_exchange(problem, route, descent, y, j, x + 1, allowance):
                    return True
        else:
            for k in range(y + 1, min(y + REACH, n + 1) + 1):  # it ends A, which C then follows
                if _try_exchange(problem, route, descent, x + 1, y, k, allowance):
                    return True
            for i in range(x, max(x - REACH, 0), -1):  # it ends B, which D then follows
                if _try_exchange(problem, route, descent, i, x + 1, y, allowance):
                    return True
        tried += 1
        if tried == CANDIDATES:
            break
    return False
