"""The base of all studies, which run configurations with the same budget, instances and seeds."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from solver.experiments.benchmark.cases import Case
from solver.experiments.execution.journal import Journal, MemoryJournal, RunOutcome, run_key
from solver.experiments.execution.runner import Runner, error_text
from solver.experiments.studies.configurations import in_effect
from solver.experiments.studies.study_options import StudyOptions
from solver.model import rules
from solver.model.errors import InputError
from solver.model.instance import Instance, horizon
from solver.model.schedule import evaluate
from solver.search import cpu_share
from solver.search.params import Params
from solver.search.preparation.rule_tables import needs_rule_kernels
from solver.search.running.budget import Budget, Curve, run_on_budget
from solver.search.solve import usual_threads

COMPARE, GRID, SEARCH, CHECK = "compare", "grid", "search", "check"  # the stages
REFERENCE = "reference"  # the stage of the runs of `best` that gaps are measured from
START, WINNER = "start", "winner"
MOST_RUNS = 10**6
CHECK_PAIRS = 20
REFERENCE_ANTS = 20_000  # on 60 jobs


class Pair(NamedTuple):
    """An instance and a seed. Two runs can be compared if they share both."""

    case: Case
    seed: int


class StudyRunRequest(NamedTuple):
    """A run that a study asks for: one configuration on one instance with one seed."""

    stage: str
    label: str
    params: Params
    case: Case
    seed: int
    budget: Budget

    @property
    def key(self) -> str:
        return run_key(self.case.key, in_effect(self.params), self.seed, self.budget)

    def perform(self, stop: Callable[[], bool]) -> RunOutcome:
        """Run the solver until the budget is spent or `stop` returns True."""
        with cpu_share.holding_core():
            data = self.case.data
        run = run_on_budget(data, self.params, self.seed, self.budget, stop)
        curve = [run.curve.ants.tolist(), run.curve.seconds.round(6).tolist()]
        return RunOutcome(
            self.key, run.order, run.seconds, run.ants, [*curve, run.curve.cost.tolist()]
        )


class StudyRun(NamedTuple):
    """A run of a study that has ended, with its cost or its error."""

    stage: str
    label: str
    params: Params
    case: Case
    seed: int
    cost: float = math.nan
    ants: int = 0
    seconds: float = 0
    curve: Curve | None = None
    """The best cost over time. It is kept only in the stages whose charts draw it."""
    error: str | None = None
    penalty: float = 0
    """The cost added to a sequence that breaks a rule, to rank it behind all that break none."""

    @property
    def score(self) -> float:
        return self.cost + self.penalty

    @property
    def pair(self) -> tuple[str, int]:
        return self.case.key, self.seed


class Cancelled(Exception):
    """The exception that unwinds a study's stages when `should_stop` returns True."""


class Study(ABC):
    """A set of runs to do, with those that have ended.

    Only the thread that calls `run` may read the ended runs while the study is under way.
    """

    kind: str
    planned: int
    """The most runs that the study can take, or 0 if only time limits it."""

    def __init__(
        self, options: StudyOptions, cases: Iterable[Case], tried: Iterable[Params]
    ) -> None:
        self.options = options
        self.budget = options.budget() or _usual_budget(cases, tried)
        self.pairs: list[Pair] = []
        self.check_pairs: list[Pair] = []
        """The instances and seeds on which the winner is checked against the start."""
        self.configurations: dict[str, Params] = {}
        self.runs: list[StudyRun] = []
        self.reference_runs: list[StudyRun] = []
        self.references_reused = 0
        self._referenced: set[str] = set()
        self.complete = False
        self._ended: Counter[tuple[str, str]] = Counter()

    @abstractmethod
    def _run_stages(self) -> None: ...

    @abstractmethod
    def leader(self) -> str | None:
        """Return the label of the best configuration so far, or None if there is no result yet."""

    @property
    def expected(self) -> float:
        """Return the likely number of runs."""
        return self.planned

    @property
    def progress(self) -> float:
        return 1.0 if self.complete else min(len(self.runs) / self.expected, 1.0)

    @property
    def usual_workers(self) -> int:
        """Return the default number of worker threads, which depends on the largest instance."""
        return usual_threads(max((pair.case.instance for pair in self.pairs), key=len))

    @property
    def instance_with_rules(self) -> Instance | None:
        """Return an instance that needs the rule kernels to be compiled, or None if none does."""
        instances = (case.instance for case in cases_of([*self.pairs, *self.check_pairs]))
        return next(filter(needs_rule_kernels, instances), None)

    def reference_ants(self, case: Case) -> int:
        """Return the ants of this instance's reference run, or 0 if it needs no such run.

        An instance with a published optimum needs none. The default is highest at 60 jobs: a
        smaller instance needs fewer ants, and a larger one would take too long.
        """
        if case.optimum is not None:
            return 0
        if self.options.reference_ants is not None:
            return self.options.reference_ants
        size = len(case.instance) / 60
        return max(int(float(f"{REFERENCE_ANTS * min(size**2, size**-0.5):.1g}")), 100)

    def is_start(self, label: str) -> bool:
        """Return whether the labelled configuration runs exactly as the starting one does."""
        return in_effect(self.configurations[label]) == in_effect(self.configurations[START])

    def runner(self, in_memory: MemoryJournal | None = None) -> Runner[StudyRunRequest]:
        """Create a runner with the workers and the journal that the options ask for.

        `in_memory` is the journal if the options name no folder.
        """
        store = self.options.store
        threads = self.options.workers or self.usual_workers
        journal = in_memory if store is None else Journal.in_folder(Path(store))
        # A resumed search that retried a failed run would propose trials that the journal lacks.
        return Runner(threads, self.options.scheduler, journal, keep_failures=self.kind == SEARCH)

    def run(
        self, runner: Runner[StudyRunRequest], should_stop: Callable[[], bool] = lambda: False
    ) -> None:
        """Do all the runs of the study.

        `should_stop` is called often. If it returns True, the remaining runs are cancelled and
        `complete` stays False.
        """
        self._runner = runner
        self._should_stop = should_stop
        try:
            self._run_stages()
            self._await_references()
            self.complete = True
        except Cancelled:
            runner.abandon()
            self._collect()
        finally:
            del self._runner, self._should_stop

    def _submit(
        self, stage: str, labels: Sequence[str], pairs: Iterable[Pair], only_stored: bool = False
    ) -> None:
        """Queue a run of each labelled configuration on each pair.

        The runs go pair by pair, so that a study that is cut short still compares all
        configurations.
        """
        for case, seed in pairs:
            if stage != SEARCH:  # a search needs no gaps, and must not spend its time on them
                self._submit_reference(case)
            for label in labels:
                request = StudyRunRequest(
                    stage, label, self.configurations[label], case, seed, self.budget
                )
                self._runner.submit(request, only_stored)

    def _run_all(self, stage: str, labels: Sequence[str], pairs: Sequence[Pair]) -> None:
        """Run each labelled configuration on each pair, and wait for these and reference runs."""
        self._submit(stage, labels, pairs)
        while any(self._ended[stage, label] < len(pairs) for label in labels):
            self._wait()
        self._await_references()

    def _submit_reference(self, case: Case) -> None:
        """Queue the instance's reference run, if it needs one and has none yet.

        The seed is always 0, so that all studies of an instance have the same reference.
        """
        if case.key not in self._referenced and (ants := self.reference_ants(case)):
            self._referenced.add(case.key)
            best = Params.preset("best")
            budget = Budget(ants=ants)
            reused_before = self._runner.reused
            self._runner.submit(StudyRunRequest(REFERENCE, "best", best, case, 0, budget))
            self.references_reused += self._runner.reused - reused_before

    def _await_references(self) -> None:
        """Queue any missing reference runs for the instances used so far, and wait for them all."""
        for run in self.runs:
            self._submit_reference(run.case)
        while len(self.reference_runs) < len(self._referenced):
            self._wait()

    def _check_winner(self) -> None:
        """Run the leader against the start on `check_pairs`, unless it is the start.

        The leader was picked partly for its luck, so it is judged on runs that played no part in
        that choice.
        """
        if (leader := self.leader()) and not self.is_start(leader):
            self.configurations[WINNER] = self.configurations[leader]
            self._run_all(CHECK, (WINNER, START), self.check_pairs)

    def _wait(self) -> None:
        """Wait a moment for runs to end and record them. Raise `Cancelled` if told to stop."""
        if self._should_stop():
            raise Cancelled
        self._collect()

    def _collect(self) -> None:
        for request, outcome in self._runner.collect():
            if request.stage == REFERENCE:
                self.reference_runs.append(_to_run(request, outcome))
                continue
            self._ended[request.stage, request.label] += 1
            self._record(_to_run(request, outcome))

    def _record(self, run: StudyRun) -> None:
        self.runs.append(run)


def _to_run(request: StudyRunRequest, outcome: RunOutcome | Exception) -> StudyRun:
    """Combine a request with its outcome or error into a `StudyRun`."""
    identity = request[:-1]  # all but the budget
    if isinstance(outcome, Exception):
        return StudyRun(*identity, error=error_text(outcome))
    if outcome.error is not None or not outcome.curve:
        return StudyRun(*identity, error=outcome.error or "The journal has no curve for this run.")
    curve = None
    costs = np.array(outcome.curve[2])
    if request.stage in (COMPARE, CHECK):
        # Drop each cost that a later one exceeds: its sequence was cheaper but broke more rules.
        kept = costs >= np.maximum.accumulate(costs[::-1])[::-1]
        curve = Curve(*np.array(outcome.curve)[:, kept])
    final_cost = outcome.curve[2][-1]
    penalty = _penalty(request.case.instance, outcome.order)
    return StudyRun(*identity, final_cost, outcome.ants, outcome.seconds, curve, penalty=penalty)


def _penalty(instance: Instance, sequence: Sequence[int]) -> float:
    """Return more than any sequence can cost if this sequence breaks a rule, and otherwise 0."""
    if not rules.has_rules(instance) or evaluate(instance, sequence).feasible:
        return 0
    latest = horizon(instance)
    tardiness = np.maximum(latest - instance.due, 0)
    return float(instance.weights @ tardiness + instance.setup_weight * latest + 1)


def pairs_of(
    cases: Sequence[Case], seeds: int | None, first_seed: int, usual_pairs: int
) -> list[Pair]:
    """Pair every instance with each of `seeds` consecutive seeds, one seed after the other.

    If `seeds` is None, enough seeds are used to give at least `usual_pairs` pairs.
    """
    seeds = math.ceil(usual_pairs / len(cases)) if seeds is None else seeds
    numbers = range(first_seed, first_seed + seeds)
    return [Pair(case, seed) for seed in numbers for case in cases]


def fresh_pairs(cases: Sequence[Case], used: Sequence[Pair]) -> list[Pair]:
    """Return at least `CHECK_PAIRS` pairs of these instances with seeds above all the used ones."""
    return pairs_of(cases, None, max(pair.seed for pair in used) + 1, CHECK_PAIRS)


def cases_of(pairs: Iterable[Pair]) -> list[Case]:
    """Return the distinct instances of these pairs."""
    return list({pair.case.key: pair.case for pair in pairs}.values())


def check_size(runs: int, most: int = MOST_RUNS) -> int:
    """Return `runs`, or raise `InputError` if it is more than `most`."""
    if runs > most:
        raise InputError(
            f"That would take up to {runs:,} runs, and the limit is {most:,}. "
            "Use fewer settings, instances or seeds."
        )
    return runs


def _usual_budget(cases: Iterable[Case], tried: Iterable[Params]) -> Budget:
    """Return the default budget of a run: a round number of ants that takes tenths of a second."""
    jobs = max(len(case.instance) for case in cases)
    slow = any(p.local_search and not p.window for p in tried if len(in_effect(p)) > 1)
    ants = (500 if slow else 5000) * min(60 / jobs, 1) ** 1.7
    return Budget(ants=max(int(float(f"{ants:.1g}")), 20))
