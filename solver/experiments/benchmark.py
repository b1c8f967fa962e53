"""Runs each method on each instance with several seeds."""

import hashlib
import math
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import NamedTuple

from solver.experiments.cases import Case
from solver.experiments.journal import Journal, Outcome
from solver.experiments.methods import Method
from solver.model.schedule import evaluate
from solver.search import jit


class Trial(NamedTuple):
    case: Case
    method: Method
    seed: int

    @property
    def key(self) -> str:
        parts = (self.case.key, self.method[1:], self.seed, jit.VERSION)
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]


class Row(NamedTuple):
    trial: Trial
    cost: float
    """From the plain evaluator, whatever the solver said."""
    seconds: float
    ants: int


def plan(cases: Sequence[Case], methods: Sequence[Method], seeds: int) -> list[Trial]:
    """Seed by seed, so that an interrupted benchmark has covered the most ground."""
    for case in cases:
        for method in methods:
            method.check(case)
    numbers = range(1, seeds + 1)
    return [Trial(case, method, seed) for seed in numbers for case in cases for method in methods]


def run(
    trials: Sequence[Trial],
    journal: Journal,
    workers: int,
    stop: Callable[[], bool],
    tell: Callable[[int], None],
) -> list[Row]:
    """The finished trials. Those in the journal are not run again. `tell` hears their count."""
    over = False  # set on the way out, so that one failure ends the other runs

    def halted() -> bool:
        return over or stop()

    def attempt(trial: Trial) -> None:
        if halted():
            return
        answer = trial.method.run(trial.case, trial.seed, halted)
        cost = evaluate(trial.case.instance, answer.order).cost
        if not math.isclose(cost, answer.cost, rel_tol=1e-9):
            raise RuntimeError(
                f"{trial.method.label} claims {answer.cost} on {trial.case.name}, not {cost}."
            )
        if not halted():  # a run that was cut short would spoil the figures
            journal.add(Outcome(trial.key, answer.order, answer.seconds, answer.ants))

    with ThreadPoolExecutor(workers) as pool:
        try:
            waiting = {pool.submit(attempt, t) for t in trials if journal.get(t.key) is None}
            while waiting and not stop():
                tell(len(trials) - len(waiting))
                done, waiting = wait(waiting, 0.25, FIRST_EXCEPTION)
                for task in done:
                    task.result()
        finally:
            over = True
    return [
        Row(trial, evaluate(trial.case.instance, outcome.order).cost, outcome.seconds, outcome.ants)
        for trial in trials
        if (outcome := journal.get(trial.key))
    ]
