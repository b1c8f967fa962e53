"""A tighter lower bound for up to about 100 jobs, which sees which setup follows which job.

It is the Lagrangian relaxation that Tanaka and Araki (2013) begin with. A path through the
time-indexed network may skip or repeat jobs, and each job that it runs takes that job's multiplier
off its cost. The shortest path, plus all the multipliers, costs no more than any order. Multipliers
rise for jobs that it skips and fall for those that it repeats.
"""

from collections.abc import Callable, Iterator

import numpy as np

from solver.model.instance import Floats
from solver.search.kernels.bounds.time_indexed_network import Network, shortest_path
from solver.search.kernels.problem import Problem
from solver.search.kernels.sequence import TimedSequence
from solver.search.proofs import capacity_relaxation, r_algorithm

CELLS = 32_000_000  # jobs × jobs × ticks in one slice
BLOCK_OVERHEAD = 16  # in ticks
FIRST_STEP = 0.3  # of the gap
# It ends once 2n rounds close less than this share of the gap, but not within the first 5n.
STALLED = 0.01
MOST_ROUNDS = 30  # for each job


def bounds(
    problem: Problem, network: Network, known: Callable[[], TimedSequence]
) -> Iterator[float]:
    """A bound after each slice of work. In the end the network has the best multipliers."""
    n, sequence, visits = problem.n, known(), np.zeros(problem.n, np.int64)

    def upper() -> int:
        return int(known().merit["setup_time" if network.counts_setups else "cost"])

    def dual(multipliers: Floats) -> tuple[float, Floats]:
        network.multipliers[:] = multipliers
        bound = shortest_path(network, visits) + float(multipliers.sum())
        return bound - float_error(network), (1 - visits).astype(np.float64)

    setups = sequence.setup[sequence.position_of[:n]]
    centre = setups.astype(np.float64)
    if not network.counts_setups:
        lengths, due = problem.p[:n] + setups, problem.d[:n]
        *_, first = capacity_relaxation.ascend(problem, lengths, due, sequence)
        centre = centre * (problem.rules.setup_weight if problem.rules else 0) + first.job_costs
    best = [dual(centre)[0]]
    cells = n * network.node_costs.size * (network.block + BLOCK_OVERHEAD) // network.block
    step, worked = FIRST_STEP * max(upper() - best[0], 1) / n**0.5, 0
    for bound, multipliers in r_algorithm.maximise(dual, centre, step):
        centre = multipliers if bound > best[-1] else centre
        best.append(max(bound, best[-1]))
        slices, worked = divmod(worked + max(cells, CELLS // 100), CELLS)
        yield from [best[-1]] * slices
        gap = upper() - best[-1]
        is_stalled = len(best) > 5 * n and best[-1] - best[-2 * n] < STALLED * gap
        if gap < 1 or is_stalled or len(best) > MOST_ROUNDS * n:
            break
    yield dual(centre)[0]


def float_error(network: Network) -> float:
    """More than the rounding of floats can add to a path's cost."""
    return 1e-11 * float(np.abs(network.multipliers).sum() + network.node_costs[:, -1].sum())
