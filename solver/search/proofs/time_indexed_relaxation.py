"""A tighter lower bound for up to about 100 jobs, which sees which setup follows which job.

It is the Lagrangian relaxation that Tanaka and Araki (2013) begin with. A path through the
time-indexed network may skip or repeat jobs, and each job that it runs takes that job's multiplier
off its cost. The shortest path, plus all the multipliers, costs no more than any sequence.
Multipliers rise for jobs that the path skips, and fall for those that it repeats.
"""

from collections.abc import Callable, Iterator

import numpy as np

from solver.model.instance import Floats
from solver.search.kernels.bounds.time_indexed_network import Network, shortest_path
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.sequence import TimedSequence
from solver.search.proofs import capacity_relaxation, r_algorithm

CELLS = 32_000_000  # One slice goes through this many jobs × jobs × ticks.
BLOCK_OVERHEAD = 16  # Each block of ticks takes as long as if it had this many more.
FIRST_STEP = 0.3  # The first step is scaled to this share of the gap between cost and bound.
# After the first 5n rounds, the work ends once 2n rounds close less than this share of the gap.
STALLED = 0.01
MOST_ROUNDS = 30  # There are at most this many rounds for each job.


def bounds(
    problem: ScaledProblem, network: Network, known: Callable[[], TimedSequence]
) -> Iterator[float]:
    """Yield a lower bound after each slice of work, and leave the best multipliers in the network.

    The bound is on the setup time if `network.counts_setups`, and otherwise on the cost.
    """
    n = problem.n
    sequence = known()
    visits = np.zeros(problem.n, np.int64)

    def upper() -> int:
        """Return the best known cost, or setup time if the network counts that."""
        return int(known().merit["setup_time" if network.counts_setups else "cost"])

    def dual(multipliers: Floats) -> tuple[float, Floats]:
        """Return the bound that these multipliers give, and its subgradient."""
        network.multipliers[:] = multipliers
        bound = shortest_path(network, visits) + float(multipliers.sum())
        return bound - float_error(network), (1 - visits).astype(np.float64)

    setups = sequence.setup[sequence.position_of[:n]]
    best_multipliers = setups.astype(np.float64)
    if not network.counts_setups:
        lengths = problem.p[:n] + setups
        due = problem.d[:n]
        *_, first = capacity_relaxation.ascend(problem, lengths, due, sequence)
        best_multipliers = (
            best_multipliers * (problem.rules.setup_weight if problem.rules else 0)
            + first.job_costs
        )
    best_bounds = [dual(best_multipliers)[0]]
    cells = n * network.node_costs.size * (network.block + BLOCK_OVERHEAD) // network.block
    step = FIRST_STEP * max(upper() - best_bounds[0], 1) / n**0.5
    worked = 0
    for bound, multipliers in r_algorithm.maximise(dual, best_multipliers, step):
        best_multipliers = multipliers if bound > best_bounds[-1] else best_multipliers
        best_bounds.append(max(bound, best_bounds[-1]))
        slices, worked = divmod(worked + max(cells, CELLS // 100), CELLS)
        yield from [best_bounds[-1]] * slices
        gap = upper() - best_bounds[-1]
        is_stalled = (
            len(best_bounds) > 5 * n and best_bounds[-1] - best_bounds[-2 * n] < STALLED * gap
        )
        if gap < 1 or is_stalled or len(best_bounds) > MOST_ROUNDS * n:
            break
    yield dual(best_multipliers)[0]


def float_error(network: Network) -> float:
    """Return an amount that exceeds any error from the rounding of floats in a path's cost."""
    return 1e-11 * float(np.abs(network.multipliers).sum() + network.node_costs[:, -1].sum())
