"""A tighter lower bound for up to about 100 jobs, which sees which setup follows which job.

It is the Lagrangian relaxation that Tanaka and Araki (2013) begin with. A *walk* may skip or repeat
jobs, and earns a reward for each job that it runs. The cheapest walk, plus all the rewards, costs
no more than any order. Rewards rise for jobs that it skips and fall for those that it repeats.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from solver.model.instance import Floats
from solver.search.jit import Ints, entry
from solver.search.problem import Problem
from solver.search.proof import prices
from solver.search.route import Route

CELLS = 25_000_000  # jobs × jobs × ticks in one slice
MOST_TICKS = 20_000
COARSEST = 0.05  # a tick, as a share of the mean time between two jobs' ends
BLOCK_OVERHEAD = 8  # in ticks


class Grid(NamedTuple):
    """Time in whole ticks. Each step is rounded down, so that no job ends later than it would."""

    steps: Ints
    """From the end of one job, or the start state, to the end of the next."""
    block: int
    """The shortest step."""
    shortest_walk: int
    lateness: Floats
    """By job and tick. The last tick stands for all later ones."""
    arriving: Floats
    """The least that a walk costs from a job's end on, with that job."""
    leaving: Floats
    """The same, without that job, for the ticks of one block."""


def bounds(problem: Problem, route: Route, upper: Callable[[], int]) -> Iterator[float]:
    """A bound after each slice of work. There are none if the ticks would be too coarse."""
    grid = _grid(problem, route)
    if grid is None:
        return
    n = problem.n
    usual = problem.p[:n] + route.setup[route.place[:n]]
    *_, market = prices.trade(problem, usual, problem.d[:n], route)
    rewards = centre = market.outlays
    best, pace, missing = -np.inf, 0.3, None
    visits = np.zeros(n, np.int64)
    cells = n * grid.lateness.size * (grid.block + BLOCK_OVERHEAD) // grid.block
    while pace > 1e-4:
        for _ in range(max(CELLS // max(cells, CELLS // 100), 1)):
            bound = cheapest_walk(grid, rewards, visits) + float(rewards.sum())
            bound -= 1e-10 * float(np.abs(rewards).sum() + abs(bound))
            # Barahona and Anbil's volume algorithm: follow a running mean of the walks.
            missing = 1.0 - visits if missing is None else 0.85 * missing + 0.15 * (1 - visits)
            if bound > best:
                best, centre, pace = bound, rewards, min(1.1 * pace, 2)
            else:
                pace *= 0.96
            rewards = centre + pace * (upper() - best) * missing / (missing @ missing + 1e-3)
        yield from [best] * max(round(cells / CELLS), 1)


def _grid(problem: Problem, route: Route) -> Grid | None:
    n, horizon = problem.n, int(route.finish[-2]) * 21 // 20
    tick = max(-(-horizon * n * n // CELLS), -(-horizon // MOST_TICKS), 1)
    if n < 2 or (tick > 1 and tick > COARSEST * horizon / n):
        return None
    ticks = horizon // tick + 1
    steps = np.minimum((problem.s[:, :n] + problem.p[:n]) // tick, ticks)
    np.fill_diagonal(steps, ticks)
    block = int(steps.min())
    if block == 0:  # a walk could go round for ever in no time
        return None
    late = np.arange(ticks + 1) * float(tick) - problem.d[:n, None]
    return Grid(
        steps=steps,
        block=block,
        shortest_walk=min(int(steps.min(axis=0).sum()), ticks),
        lateness=(problem.w[:n, None] * np.maximum(late, 0)).astype(np.float64),
        arriving=np.zeros((n, ticks + block + int(steps.max()))),
        leaving=np.zeros(block),
    )


@entry
def cheapest_walk(grid: Grid, rewards: Floats, visits: Ints) -> float:
    """Its cost. `visits` is set to how often it runs each job."""
    n, ticks = len(rewards), grid.lateness.shape[1] - 1
    # Past the horizon, any jobs may follow once each, all as if they ended there.
    beyond = 0.0
    for job in range(n):
        beyond += min(grid.lateness[job, ticks] - rewards[job], 0.0)
    for job in range(n):
        grid.arriving[job, ticks:] = max(grid.lateness[job, ticks] - rewards[job], 0.0) + beyond

    # No step is shorter than a block, so a block's ticks do not depend on each other.
    leaving = grid.leaving
    for end in range(ticks, 0, -grid.block):
        start = max(end - grid.block, 0)
        for job in range(n):
            for t in range(grid.block):
                leaving[t] = 0.0 if start + t >= grid.shortest_walk else np.inf
            for after in range(n):
                if after != job:
                    onward = grid.arriving[after, start + grid.steps[job, after] :]
                    for t in range(len(leaving)):
                        leaving[t] = onward[t] if onward[t] < leaving[t] else leaving[t]
            for t in range(start, end):
                grid.arriving[job, t] = leaving[t - start] + grid.lateness[job, t] - rewards[job]

    visits[:] = 0
    last, t, total = n, 0, 0.0
    while t < ticks:
        least, chosen = 0.0 if t >= grid.shortest_walk else np.inf, -1
        for job in range(n):
            if job != last and grid.arriving[job, t + grid.steps[last, job]] < least:
                least, chosen = grid.arriving[job, t + grid.steps[last, job]], job
        total = least if last == n else total
        if chosen < 0:
            return total
        last, t = chosen, t + grid.steps[last, chosen]
        visits[last] += 1
    for job in range(n):
        visits[job] += job != last and grid.lateness[job, ticks] < rewards[job]
    return total
