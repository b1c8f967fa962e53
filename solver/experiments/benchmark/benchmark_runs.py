"""Runs each method on each instance with several seeds."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver.experiments.benchmark.cases import Case, reference_costs
from solver.experiments.benchmark.methods import Method
from solver.experiments.execution.journal import Journal, RunOutcome, run_key
from solver.experiments.execution.runner import Runner
from solver.model.display.number_text import gap
from solver.model.schedule import Schedule, evaluate


class BenchmarkRunRequest(NamedTuple):
    """A run that a benchmark asks for: one method on one instance with one seed."""

    case: Case
    method: Method
    seed: int

    @property
    def key(self) -> str:
        return run_key(self.case.key, self.method[1:], self.seed)

    def perform(self, stop: Callable[[], bool]) -> RunOutcome:
        """Run the method, and raise `RuntimeError` if the evaluator disagrees with its cost."""
        case = self.case
        result = self.method.run(case, self.seed, stop)
        cost = evaluate(case.instance, result.order).cost
        if not math.isclose(cost, result.cost, rel_tol=1e-9):
            raise RuntimeError(
                f"{self.method.label} claims {result.cost} on {case.name}, not {cost}."
            )
        return RunOutcome(self.key, result.order, result.seconds, result.ants)


class BenchmarkRun(NamedTuple):
    """A run of a benchmark that has ended."""

    case: Case
    method: Method
    seed: int
    cost: float
    """The cost that the evaluator computes, or infinity if the sequence breaks a rule."""
    seconds: float
    ants: int
    reference: float
    """The optimum, or else the best cost of any run on this instance."""

    @property
    def hit(self) -> bool:
        """Return whether the run reached the reference cost without breaking a rule."""
        return self.cost <= self.reference and self.cost < math.inf

    @property
    def gap(self) -> float | None:
        return gap(self.cost, self.reference) if self.cost < math.inf else math.inf

    @property
    def seconds_to_target(self) -> float | None:
        """Return the run's seconds if it reached a published optimum, and otherwise None."""
        return self.seconds if self.hit and self.case.known else None


def requests_for(
    cases: Sequence[Case], methods: Sequence[Method], seeds: int
) -> list[BenchmarkRunRequest]:
    """Check that each method can take each instance, and return all the runs to do.

    The runs go seed by seed, so that an interrupted benchmark has seen the most instances.
    """
    for case in cases:
        for method in methods:
            method.check(case)
    numbers = range(1, seeds + 1)
    return [
        BenchmarkRunRequest(case, method, seed)
        for seed in numbers
        for case in cases
        for method in methods
    ]


def run(
    requests: Sequence[BenchmarkRunRequest],
    journal: Journal,
    workers: int,
    stop: Callable[[], bool],
    on_progress: Callable[[int], None],
    scheduler: str | None = None,
) -> list[BenchmarkRun]:
    """Perform the requests that the journal lacks, and return all runs that have finished.

    `on_progress` is called with the number finished. If `stop` returns True, the rest are given up.
    """
    with Runner[BenchmarkRunRequest](workers, scheduler, journal) as runner:
        for request in requests:
            runner.submit(request)
        done = 0
        while done < len(requests) and not stop():
            for _, result in runner.collect():
                if isinstance(result, Exception):
                    raise result
                done += 1
            on_progress(done)
    ended = [
        (request, outcome, _cost_if_feasible(evaluate(request.case.instance, outcome.order)))
        for request in requests
        if (outcome := journal.get(request.key))
    ]
    best = reference_costs((request.case, cost) for request, _, cost in ended)
    return [
        BenchmarkRun(*request, cost, outcome.seconds, outcome.ants, best[request.case.key])
        for request, outcome, cost in ended
    ]


def _cost_if_feasible(schedule: Schedule) -> float:
    return schedule.cost if schedule.feasible else math.inf
