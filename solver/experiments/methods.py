"""The solvers that a benchmark compares."""

import json
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from solver.experiments import cpsat
from solver.experiments.cases import Case
from solver.model.errors import InputError, quote
from solver.search import solve
from solver.search.limits import Limits
from solver.search.params import Params


class Answer(NamedTuple):
    order: list[int]
    cost: float
    """As the solver claims it."""
    seconds: float
    ants: int


class Method(NamedTuple):
    label: str
    params: Params | None
    """None for CP-SAT."""
    limits: Limits
    threads: int

    def check(self, case: Case) -> None:
        if self.params is None:
            cpsat.check(case.instance, self.limits.time_limit)
        else:
            solve.check_exact_size(case.instance, self.params)

    def run(self, case: Case, seed: int, stop: Callable[[], bool]) -> Answer:
        """A known optimum is the run's target, and has no other effect on it."""
        limits = replace(self.limits, target=case.optimum)
        if self.params is None:
            return Answer(*cpsat.solve(case.instance, seed, limits, self.threads, stop), ants=0)
        limits = solve.limits_for(self.params, limits)
        result = solve.run(
            case.instance, self.params, seed, limits, self.threads, lambda *_: stop()
        )
        return Answer(result.order, result.cost, result.seconds, result.ants)


def parse(label: str, limits: Limits, threads: int) -> Method:
    """A preset and any changes to it, like `best,alpha=0`."""
    preset, *parts = (part.strip() for part in label.split(","))
    changes = {}
    for part in parts:
        name, equals, text = (piece.strip() for piece in part.partition("="))
        if not equals:
            raise InputError(f"{quote(part)} in {quote(label)} needs a value, as in best,alpha=0.")
        try:
            changes[name] = json.loads(text.lower())
        except ValueError:
            changes[name] = text
    return Method(label, Params.preset(preset).replace(**changes), limits, threads)
