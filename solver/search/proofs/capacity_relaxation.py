"""A lower bound for any size, by a Lagrangian relaxation of the machine's capacity (Fisher, 1976).

Jobs may overlap, but each unit of machine time has a price, its multiplier, which a job pays while
it runs. The sum of the jobs' least costs, less the price of the whole horizon, is no more than any
real schedule costs. That holds for any multipliers. Subgradient steps raise them where jobs
overlap, and lower them where no job runs.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.model.instance import Floats
from solver.search.kernels.jit import Ints
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.sequence import TimedSequence
from solver.search.preparation.scaling import least_setups

ROWS = 1000  # One slice goes through this many rows of setups.
KNOTS = 64  # The multipliers are piecewise linear in time, with this many pieces.
ROUNDS = 300
CELLS = 1_500_000  # One slice goes through this many jobs × knots.
LEAST_CELLS = 15_000  # NumPy's overhead for one round is about that of this many cells.


class Relaxation(NamedTuple):
    """A lower bound on the cost, with each job's part in it."""

    bound: float
    job_costs: Floats
    """Each job's least sum of weighted tardiness and the price of its machine time."""


def bounds(problem: ScaledProblem, sequence: TimedSequence) -> Iterator[float]:
    """Yield a lower bound on the cost after each slice of work.

    Each job is given the least setup that it can have. `sequence` is the best known one.
    """
    n = problem.n
    before = least_setups(problem)
    # Every setup after a job may be longer than its successor's least one. That extra time is
    # added to the job's length, and to its due date too, since it does not make the job late.
    after = np.zeros(n, np.int64)
    for job in range(n if n > 1 else 0):
        after[job] = np.delete(problem.s[job, :n] - before, job).min()
        if job % ROWS == ROWS - 1:
            yield 0
    for relaxation in ascend(
        problem, problem.p[:n] + before + after, problem.d[:n] + after, sequence
    ):
        yield relaxation.bound


def ascend(
    problem: ScaledProblem, lengths: Ints, due: Ints, sequence: TimedSequence
) -> Iterator[Relaxation]:
    """Improve the multipliers by subgradient steps, and yield the best bound after each slice.

    `lengths` are the machine times of the jobs, with their setups. The first multipliers are
    estimated from `sequence`.
    """
    p, w = lengths.astype(np.float64), problem.w[:-1].astype(np.float64)
    horizon = float(p.sum())
    if horizon == 0:
        return
    times, step = np.linspace(0, horizon, KNOTS + 1, retstep=True)
    # Averaged over the time in which a job runs, this is never more than the job really costs.
    weighted_tardiness = (times > due[:, None]) * w[:, None] * (times + (p / 2 - due)[:, None])
    at_due = np.clip(due, 0, horizon)
    jobs = np.arange(len(p))

    # Multipliers fall to 0 at the horizon, by the late weight that runs in each step.
    shares = np.arange(KNOTS + 1) / KNOTS * sequence.finish[-2]
    falls = np.diff(np.interp(shares, sequence.finish[:-1], sequence.sum_late_weight[1:]))
    pace = max(falls.mean(), w.mean() / KNOTS) / 2
    direction = np.zeros(KNOTS)
    best = Relaxation(-np.inf, np.zeros(len(p)))
    rounds = CELLS // max(weighted_tardiness.size, LEAST_CELLS)
    for turn in range(ROUNDS):
        multipliers = np.append(np.cumsum(falls[::-1])[::-1], 0)
        # A job's cost is piecewise linear, so it is least at a knot or when it is due.
        job_costs = weighted_tardiness + p[:, None] * multipliers
        knot = job_costs.argmin(axis=1)
        on_time = np.where(due < 0, np.inf, p * np.interp(at_due, times, multipliers))
        least = np.minimum(job_costs[jobs, knot], on_time)
        capacity_term = float(np.trapezoid(multipliers, times))
        if (bound := float(least.sum() * (1 - 1e-12) - capacity_term)) > best.bound:
            best = Relaxation(bound, least)

        place = np.where(least == on_time, at_due / step, knot)
        knot_before = np.minimum(place.astype(int), KNOTS - 1)
        demand = np.bincount(knot_before, p * (knot_before + 1 - place), KNOTS + 1)
        demand += np.bincount(knot_before + 1, p * (place - knot_before), KNOTS + 1)
        overload = np.cumsum(demand)[:-1] / step - np.arange(KNOTS) - 0.5
        direction = 0.7 * direction + 0.3 * np.tanh(overload / 3)
        falls = np.maximum(falls + (pace + falls / 4) * 0.982**turn * direction, 0)
        if (turn + 1) % rounds == 0 or turn == ROUNDS - 1:
            yield best
