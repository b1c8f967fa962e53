"""A lower bound for any size, from a price on machine time (after Fisher, 1976).

Let each job buy its time wherever that suits it, as if it were alone. What the jobs then pay in
lateness and rent, less the rent of the whole horizon, is no more than any real schedule costs.
That holds for any prices; they are then raised where jobs crowd, and lowered where none come.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.model.instance import Floats
from solver.search.jit import Ints
from solver.search.problem import Problem, least_setups
from solver.search.route import Route

ROWS = 1000  # of setups, in one slice
KNOTS = 64
ROUNDS = 300
CELLS = 1_500_000  # jobs × knots in one slice
LEAST_CELLS = 15_000  # numpy's overhead for a round, in cells


class Market(NamedTuple):
    bound: float
    outlays: Floats
    """What each job pays."""


def bounds(problem: Problem, route: Route) -> Iterator[float]:
    """A bound after each slice of work. Each job is given the least setup that it can have."""
    n = problem.n
    before = least_setups(problem)
    # A job's cheapest way on may cost more than that. The rest comes after it, and so is not late.
    after = np.zeros(n, np.int64)
    for job in range(n if n > 1 else 0):
        after[job] = np.delete(problem.s[job, :n] - before, job).min()
        if job % ROWS == ROWS - 1:
            yield 0
    for market in trade(problem, problem.p[:n] + before + after, problem.d[:n] + after, route):
        yield market.bound


def trade(problem: Problem, lengths: Ints, due: Ints, route: Route) -> Iterator[Market]:
    """The best market so far, after each slice. `route` suggests the first prices."""
    p, w = lengths.astype(np.float64), problem.w[:-1].astype(np.float64)
    horizon = float(p.sum())
    if horizon == 0:
        return
    times, step = np.linspace(0, horizon, KNOTS + 1, retstep=True)
    # Averaged over the time in which a job runs, this is never more than the job really costs.
    lateness = (times > due[:, None]) * w[:, None] * (times + (p / 2 - due)[:, None])
    at_due, jobs = np.clip(due, 0, horizon), np.arange(len(p))

    # The price falls to 0 at the horizon, by the late weight that the route runs in each step.
    shares = np.arange(KNOTS + 1) / KNOTS * route.finish[-2]
    falls = np.diff(np.interp(shares, route.finish[:-1], route.sum_late_weight[1:]))
    pace, drift = max(falls.mean(), w.mean() / KNOTS) / 2, np.zeros(KNOTS)
    best, rounds = Market(-np.inf, np.zeros(len(p))), CELLS // max(lateness.size, LEAST_CELLS)
    for turn in range(ROUNDS):
        prices = np.append(np.cumsum(falls[::-1])[::-1], 0)
        # Both parts of an outlay are piecewise linear, so it is least at a knot or when it is due.
        outlays = lateness + p[:, None] * prices
        knot = outlays.argmin(axis=1)
        on_time = np.where(due < 0, np.inf, p * np.interp(at_due, times, prices))
        paid = np.minimum(outlays[jobs, knot], on_time)
        rent = float(np.trapezoid(prices, times))
        if (bound := float(paid.sum() * (1 - 1e-12) - rent)) > best.bound:
            best = Market(bound, paid)

        place = np.where(paid == on_time, at_due / step, knot)
        left = np.minimum(place.astype(int), KNOTS - 1)
        demand = np.bincount(left, p * (left + 1 - place), KNOTS + 1)
        demand += np.bincount(left + 1, p * (place - left), KNOTS + 1)
        crowding = np.cumsum(demand)[:-1] / step - np.arange(KNOTS) - 0.5
        drift = 0.7 * drift + 0.3 * np.tanh(crowding / 3)
        falls = np.maximum(falls + (pace + falls / 4) * 0.982**turn * drift, 0)
        if (turn + 1) % rounds == 0 or turn == ROUNDS - 1:
            yield best
