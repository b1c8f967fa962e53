"""Defines the methods that a benchmark compares: antplan with some settings, or CP-SAT."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from solver.experiments.benchmark import cpsat
from solver.experiments.benchmark.cases import Case
from solver.experiments.studies import configurations
from solver.search import solve
from solver.search.limits import Limits
from solver.search.params import Params


class MethodResult(NamedTuple):
    order: list[int]
    cost: float
    """The cost as the method reports it, before the evaluator checks it."""
    seconds: float
    ants: int


class Method(NamedTuple):
    label: str
    params: Params | None
    """The solver's settings, or None for CP-SAT."""
    limits: Limits
    threads: int

    def check(self, case: Case) -> None:
        """Raise `InputError` if this method cannot run on the instance."""
        if self.params is None:
            cpsat.check(case.instance, self.limits.time_limit)
        else:
            solve.check_exact_size(case.instance, self.params)

    def run(self, case: Case, seed: int, stop: Callable[[], bool]) -> MethodResult:
        """Solve one instance. A known optimum only stops the run once it is reached."""
        limits = replace(self.limits, target=case.optimum)
        if self.params is None:
            return MethodResult(
                *cpsat.solve(case.instance, seed, limits, self.threads, stop), ants=0
            )
        limits = solve.limits_for(self.params, limits)
        result = solve.run(
            case.instance, self.params, seed, limits, self.threads, lambda *_: stop()
        )
        return MethodResult(result.order, result.cost, result.seconds, result.ants)


def parse(label: str, limits: Limits, threads: int) -> Method:
    """Make a method from a text such as `best,m=5`, which is also its label."""
    return Method(label, configurations.parse(label), limits, threads)
