"""Raises a lower bound on the cost, a slice of work at a time."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from solver.search.cpu_share import holding_core
from solver.search.kernels.jit import Jobs
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.sequence import TimedSequence, is_at_zero, timed_sequence
from solver.search.proofs import capacity_relaxation, exact_method, time_indexed_relaxation
from solver.search.proofs.network_setup import build_network, no_network
from solver.search.proofs.quick_proofs import least_setup_time

SLICES_PER_SECOND = 100  # This many slices take about a second.
# Up to this many jobs, the exact method stays within its memory even without a bound.
SURE_UP_TO = 20
FEW_LABELS = 50_000  # The exact method is first tried with this many labels, which is very quick.
# With numbers that had to be rounded, a proof counts if it holds to this share of the cost.
PRECISION = 1e-5


class Prover:
    """The work on a lower bound for one problem, which may end with a proven optimum."""

    def __init__(self, problem: ScaledProblem) -> None:
        self.problem = problem
        self.bound = 0
        """The lower bound, in scaled units. Only a sequence with more breach can cost less."""
        self.optimum: TimedSequence | None = None
        """An optimal sequence, once the exact method has found one."""
        self.slices = 0
        self.is_finished = False
        """Whether the prover has finished, so that more work would achieve nothing."""
        # This list holds the best known sequence. The steps read it from there, since a reference
        # to the prover itself would keep the prover from being freed.
        self._sequences = sequences = list[TimedSequence]()
        self._steps = _steps(problem, lambda: sequences[0])

    def work(self, jobs: Jobs) -> None:
        """Do one slice of work on the bound. `jobs` is the best known sequence."""
        self._sequences[:] = [timed_sequence(self.problem, jobs)]
        self.slices += 1
        upper = _cost(self._sequences[0])
        step = next(self._steps, None)
        if isinstance(step, TimedSequence):
            self.optimum = step
            self.bound = _cost(step)
        elif step is not None:
            self.bound = min(max(self.bound, math.ceil(step)), upper)
        # The exact method goes on at a closed gap, for the least setup time among equal costs.
        is_gap_closed = self.bound >= upper and self.problem.n > exact_method.MOST_JOBS
        # While a rule is broken, a better sequence may cost more.
        is_gap_closed = is_gap_closed and not self._sequences[0].merit.breach
        if step is None or is_gap_closed or self.optimum:
            self.is_finished = True
            self._steps = iter(())

    def work_up_to(self, slices: int, jobs: list[int]) -> None:
        """Work until `slices` slices are done in all, or the prover has finished.

        `jobs` is the best known sequence.
        """
        while self.slices < slices and not self.is_finished:
            with holding_core():
                self.work(np.array(jobs, np.uint32))

    def lower_bound(self, cost: float) -> float:
        """Return the bound in the user's units, given the cost of the best known sequence.

        Return `cost` itself if that cost is proven optimal.
        """
        scale = self.problem.cost_scale
        rounding = self.problem.rounding
        if not rounding:
            bound = self.bound if scale == 1 else self.bound / scale
            if scale != 1 and abs(cost - bound) <= min(0.25 / scale, 1e-12 * cost):
                return cost  # The two differ only in how they were turned into floats.
            return min(bound, cost)
        bound = max((self.bound - rounding) / scale, 0)
        return cost if cost - bound <= min(PRECISION * cost, 2 * rounding / scale) else bound


def _cost(sequence: TimedSequence) -> int:
    return int(sequence.merit.cost)


def _steps(
    problem: ScaledProblem, known: Callable[[], TimedSequence]
) -> Iterator[float | TimedSequence]:
    """Try each method of proof, the cheap ones first, and yield after each slice of work.

    Each step yields a lower bound, which is 0 if it has none, or an optimal sequence.
    """
    n = problem.n
    least_setup_cost = 0
    by_release = 0
    if rules := problem.rules:  # The capacity relaxation leaves out setup costs and releases.
        if rules.setup_weight:
            least_setup_cost = rules.setup_weight * least_setup_time(problem)
        by_release = int(problem.w @ np.maximum(rules.release + problem.p - problem.d, 0))
    by_capacity = (
        least_setup_cost + max(math.ceil(b), by_release)
        for b in capacity_relaxation.bounds(problem, known())
    )
    yield next(by_capacity, 0)
    network = no_network(n)
    is_small = n <= exact_method.MOST_JOBS
    if is_small:
        yield (yield from exact_method.search(problem, network, known, FEW_LABELS)) or 0
    yield from by_capacity
    while new_network := (yield from build_network(problem, known())):
        network = new_network
        for bound in time_indexed_relaxation.bounds(problem, network, known):
            yield 0 if network.counts_setups else bound
        if network.counts_setups == is_at_zero(known().merit):
            break  # Otherwise the ants have reached cost 0 meanwhile, which needs another network.
    if is_small:
        labels = exact_method.MOST_LABELS // (1 if n <= SURE_UP_TO else 3)
        yield (yield from exact_method.search(problem, network, known, labels)) or 0
