"""Raises a lower bound on the cost, a slice of work at a time."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from solver.search.cpu_share import holding_core
from solver.search.kernels.jit import Jobs
from solver.search.kernels.problem import Problem
from solver.search.kernels.sequence import TimedSequence, is_at_zero, timed_sequence
from solver.search.proofs import capacity_relaxation, exact_method, time_indexed_relaxation
from solver.search.proofs.network_setup import lay_out, no_network
from solver.search.proofs.quick_proofs import least_setup_time

A_SECOND = 100  # slices
SURE_UP_TO = 20  # jobs, for which the exact method needs no bound to stay within its memory
FEW_LABELS = 50_000  # the exact method is first tried with these, which takes no time
# With numbers that had to be rounded, a proof counts if it holds to this share of the cost.
PRECISION = 1e-5


class Prover:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.bound = 0
        """In the problem's units. No order costs less, unless it breaks the rules further."""
        self.optimum: TimedSequence | None = None
        """Once the exact method has finished."""
        self.slices = 0
        self.spent = False
        """More work would achieve nothing."""
        # The best one. In a list, since steps that held the prover would keep it from being freed.
        self._sequences = sequences = list[TimedSequence]()
        self._steps = _steps(problem, lambda: sequences[0])

    def work(self, order: Jobs) -> None:
        """Do one slice. `order` is the best that is known."""
        self._sequences[:] = [timed_sequence(self.problem, order)]
        self.slices += 1
        upper, step = _cost(self._sequences[0]), next(self._steps, None)
        if isinstance(step, TimedSequence):
            self.optimum, self.bound = step, _cost(step)
        elif step is not None:
            self.bound = min(max(self.bound, math.ceil(step)), upper)
        # The exact method goes on at a closed gap, for the least setup time among equal costs.
        closed = self.bound >= upper and self.problem.n > exact_method.MOST_JOBS
        closed = closed and not self._sequences[0].merit.breach  # a better plan may cost more
        if step is None or closed or self.optimum:
            self.spent, self._steps = True, iter(())

    def work_up_to(self, slices: int, order: list[int]) -> None:
        while self.slices < slices and not self.spent:
            with holding_core():
                self.work(np.array(order, np.uint32))

    def lower_bound(self, cost: float) -> float:
        """In the user's units. It is `cost` itself when an order of that cost is proven optimal."""
        scale, rounding = self.problem.cost_scale, self.problem.rounding
        if not rounding:
            bound = self.bound if scale == 1 else self.bound / scale
            if scale != 1 and abs(cost - bound) <= min(0.25 / scale, 1e-12 * cost):
                return cost  # the two differ only in how they were turned into floats
            return min(bound, cost)
        bound = max((self.bound - rounding) / scale, 0)
        return cost if cost - bound <= min(PRECISION * cost, 2 * rounding / scale) else bound


def _cost(sequence: TimedSequence) -> int:
    return int(sequence.merit.cost)


def _steps(problem: Problem, known: Callable[[], TimedSequence]) -> Iterator[float | TimedSequence]:
    """After each slice, a bound or an optimal sequence. The cheap methods come first."""
    n, floor, by_release = problem.n, 0, 0
    if rules := problem.rules:  # the capacity relaxation leaves these out, and they only add
        floor = rules.setup_weight and rules.setup_weight * least_setup_time(problem)
        by_release = int(problem.w @ np.maximum(rules.release + problem.p - problem.d, 0))
    by_capacity = (
        floor + max(math.ceil(b), by_release) for b in capacity_relaxation.bounds(problem, known())
    )
    yield next(by_capacity, 0)
    network, is_small = no_network(n), n <= exact_method.MOST_JOBS
    if is_small:
        yield (yield from exact_method.search(problem, network, known, FEW_LABELS)) or 0
    yield from by_capacity
    while laid_out := (yield from lay_out(problem, known())):
        network = laid_out
        for bound in time_indexed_relaxation.bounds(problem, network, known):
            yield 0 if network.counts_setups else bound
        if network.counts_setups == is_at_zero(known().merit):
            break  # or else the ants got there meanwhile
    if is_small:
        labels = exact_method.MOST_LABELS // (1 if n <= SURE_UP_TO else 3)
        yield (yield from exact_method.search(problem, network, known, labels)) or 0
