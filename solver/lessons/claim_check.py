"""Shows how a bug in the paper's appendix seems to beat the optimum, and how a bound exposes it.

The code in the appendix writes `=` for `+=`, and so reports the last job's cost as the total.
"""

from collections.abc import Callable
from typing import NamedTuple

from solver.model.instance import Instance
from solver.model.schedule import Schedule, evaluate
from solver.search.limits import Limits
from solver.search.params import Params
from solver.search.proofs.prover import SLICES_PER_SECOND
from solver.search.result import bound_so_far
from solver.search.solve import run

ITERATIONS = 100


class ClaimCheck(NamedTuple):
    """A cost that the appendix's code would claim, beside a real result and a lower bound."""

    claimed: Schedule
    """The schedule that the bug makes look best, among those that the appendix can build."""
    found: Schedule
    """The best schedule of a short run of the preset `best`."""
    lower_bound: float

    @property
    def reported(self) -> float:
        """The cost that the bug reports for the claimed schedule."""
        return reported_cost(self.claimed)

    @property
    def exposed(self) -> bool:
        """Whether the reported cost is below the lower bound, and so cannot be true."""
        return self.reported < self.lower_bound


def reported_cost(schedule: Schedule) -> float:
    """Return the cost that the bug reports, which is the last job's cost alone."""
    return schedule.slots[-1].cost


def appendix_sequence(instance: Instance, first: int) -> list[int]:
    """Return the sequence that the paper's appendix builds from the job `first`.

    It always appends the job with the largest setup plus duration. Frozen jobs stay at the start.
    """
    sequence = list(dict.fromkeys((*instance.first, first)))
    waiting = [job for job in range(len(instance)) if job not in sequence]
    while waiting:
        times = instance.setups[sequence[-1], waiting] + instance.durations[waiting]
        sequence.append(waiting.pop(int(times.argmax())))
    return sequence


def check(instance: Instance, seed: int, stop: Callable[[], bool] = lambda: False) -> ClaimCheck:
    """Return the appendix's best-looking claim for an instance, with a real result and a bound."""
    sequences = (appendix_sequence(instance, job) for job in range(len(instance)))
    claimed = min((evaluate(instance, sequence) for sequence in sequences), key=reported_cost)
    best = Params.preset("best")
    limits = Limits(ITERATIONS)
    result = run(instance, best, seed, limits, 1, lambda *_: stop(), SLICES_PER_SECOND)
    return ClaimCheck(claimed, result.schedule, bound_so_far(result))
