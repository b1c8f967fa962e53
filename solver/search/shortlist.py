"""Each job's cheapest successors, and the exchanges that can be made from them."""

from typing import NamedTuple

import numpy as np

from solver.search.jit import Ints, Jobs, inline, variable
from solver.search.moves import NO_GAIN, ascending, exchange_price, in_cyclic_order
from solver.search.problem import Problem
from solver.search.route import Route

FEWEST, MOST = 16, 64  # successors listed for each job
TRY_ALL_UP_TO = 12  # jobs
BALANCE_UP_TO = 1000  # jobs; beyond that the handicaps take too long to find
LATE_JOBS_APART = 50  # an arc that jumps more late jobs than this hardly ever pays


class Shortlist(NamedTuple):
    successors: Jobs
    """Cheapest first. Empty where setups come by family or not at all, as all would be ties."""
    setups: Ints
    """Their setups, less their handicaps."""
    handicap: Ints
    """Larger for a job that is dear to reach from anywhere, since it must follow something."""
    has_families: bool
    busy_time: int
    far_weight: int


def new_shortlist(problem: Problem) -> Shortlist:
    n, s = problem.n, problem.s
    kinds = len(np.unique(s[:n] @ np.random.default_rng(0).integers(2**62, size=n + 1)))  # by hash
    count = 0 if 2 * kinds <= n else min(max(n // 8, FEWEST), MOST, n)
    handicap = _handicaps(s) if count and n <= BALANCE_UP_TO else np.zeros(n + 1, np.int64)
    successors = np.zeros((n + 1, count), np.uint32)
    for job in range(n + 1 if count else 0):
        row = s[job] - handicap
        row[job] = row.max() + 1
        cheap = np.flatnonzero(row <= np.partition(row, count - 1)[count - 1])
        apart = np.abs(problem.d[cheap] - problem.d[job])
        successors[job] = cheap[np.lexsort((apart, row[cheap]))[:count]]
    return Shortlist(
        successors=successors,
        setups=np.take_along_axis(s, successors, 1) - handicap[successors],
        handicap=handicap,
        has_families=kinds > 1 and count == 0,
        busy_time=int(problem.p.sum()),
        far_weight=int(problem.w.sum()) * min(LATE_JOBS_APART, n) // n,
    )


def _handicaps(s: Ints) -> Ints:
    """Smoothed duals of the assignment problem on the setups, by Sinkhorn's scaling."""
    n = len(s) - 1
    temperature = 2 * float(s.mean()) / n or 1.0
    liking = np.exp(-s / temperature) + 1e-30
    np.fill_diagonal(liking, 1e-30)
    liking[:, n] = liking[:, :n].mean()
    columns = np.ones(n + 1)
    for _ in range(30):
        rows = 1 / np.einsum("ij,j->i", liking, columns)  # not BLAS, whose sums vary with threads
        columns = 1 / np.einsum("ij,i->j", liking, rows)
    logs = np.log(columns[:n])
    handicap = np.minimum(temperature * (logs - logs.min()), s.max())
    return np.append(np.rint(handicap), 0).astype(np.int64)


@inline
def cheap_exchange(
    problem: Problem, route: Route, lists: Shortlist, x: int, thorough: bool
) -> tuple[int, int, int]:
    """The cuts of a helpful exchange that gives the job at x a new successor, or zeros.

    As in Lin and Kernighan's search, arcs are replaced one by one, for as long as the setup time
    that has been added stays within a multiple of the route's mean setup.
    """
    n, job, old, late_weight = problem.n, route.job, route.setup, route.sum_late_weight
    slack = ((route.finish[n] - lists.busy_time) // n + 1) * (4 if thorough else 1)
    if n <= TRY_ALL_UP_TO:
        slack = 2**60
    p = x + 1
    a, orphan = job[x], job[p]
    work = 0
    for rank in range(lists.successors.shape[1]):
        b = lists.successors[a, rank]
        added = lists.setups[a, rank] + lists.handicap[orphan] - old[p]
        if added > 3 * slack // 8:
            break
        q = n + 1 if b == n else route.place[b]
        work += 1
        if q == p or abs(late_weight[q] - late_weight[p]) > lists.far_weight:
            continue
        before_b = job[np.uint64(q - 1)]
        added += lists.handicap[b] - old[q]
        for second_rank in range(lists.successors.shape[1]):
            c = lists.successors[before_b, second_rank]
            so_far = added + lists.setups[before_b, second_rank]
            if so_far > 3 * slack // 4:
                break
            r = n + 1 if c == n else route.place[c]
            closing = problem.s_into[orphan, job[np.uint64(r - 1)]] - old[np.uint64(r)]
            total = so_far + closing + lists.handicap[c] - lists.handicap[orphan]
            work += 1
            if in_cyclic_order(p, q, r) & (total <= 3 * slack):
                i, j, k = ascending(p, q, r)
                work += 4
                if exchange_price(problem, route, i, j, k, variable(NO_GAIN)) < NO_GAIN:
                    route.meter.work += work
                    return i, j, k
    route.meter.work += work
    return 0, 0, 0
