"""A study that searches for better settings, and checks them on instances or seeds it never saw.

A few trials are under way at a time, and their results are taken strictly in the order in which
they were started. So the search does not depend on which worker is quicker, and a stored one
resumes by being replayed.
"""

import math
import random
from collections import defaultdict, deque
from dataclasses import dataclass, field
from statistics import fmean
from typing import TYPE_CHECKING, Any

from solver.experiments.analysis.gaps import small_cost
from solver.experiments.execution.journal import run_key
from solver.experiments.execution.search_clock import SearchClock
from solver.experiments.studies import racing
from solver.experiments.studies.configurations import in_effect, to_params
from solver.experiments.studies.parameter_space import Vary, check_effect, for_search, varied
from solver.experiments.studies.study import (
    SEARCH,
    START,
    Study,
    StudyRun,
    check_size,
    fresh_pairs,
    pairs_of,
)
from solver.experiments.studies.study_instances import HeldOut, Instances, split
from solver.experiments.studies.study_options import MOST_TRIALS, USUAL_TRIALS, StudyOptions
from solver.search.cpu_share import holding_core
from solver.search.params import Params

if TYPE_CHECKING:
    from solver.experiments.studies.sampler import Sampler

USUAL_PAIRS = 4
TRIALS_AT_A_TIME = 5
SURVIVAL_RATE = 0.78  # the share of trials that usually get through a round


@dataclass
class Trial:
    """One configuration that a search tries, with its scores so far."""

    number: int
    """The trial's number in the order of proposal. Trial 0 is the starting configuration."""
    values: dict[str, Any]
    proposal: Any = None
    """Optuna's record of the trial."""
    round: int = 0
    scores: list[float] = field(default_factory=list)
    """The score after each round: the mean logarithm of the trial's cost over the start's."""

    @property
    def label(self) -> str:
        return f"trial {self.number}" if self.number else START


class SearchStudy(Study):
    """A study in which Optuna proposes configurations and racing drops the poor ones early."""

    kind = SEARCH

    def __init__(
        self,
        instances: Instances,
        start: Params | str,
        vary: Vary | None,
        held_out: HeldOut,
        options: StudyOptions,
    ) -> None:
        start = to_params(start)
        self.space = for_search(start, vary)
        cases, self.held_out = split(instances, held_out, options.seed)
        check_effect(self.space, cases)
        super().__init__(options, [*cases, *self.held_out], [start])
        self.time_limit = options.time_limit
        by_time_alone = options.trials is None and self.time_limit is not None
        self.most_trials = options.trials or (MOST_TRIALS if by_time_alone else USUAL_TRIALS)
        self.configurations = {START: start}
        cases.sort(key=lambda case: case.key)  # so that the order of the files has no effect
        random.Random(options.seed).shuffle(cases)  # so that the first rounds are a fair sample
        self.pairs = pairs_of(cases, options.seeds, options.seed, USUAL_PAIRS)
        self.check_pairs = fresh_pairs(self.held_out or cases, self.pairs)
        self.rounds = racing.rounds(len(self.pairs)) if options.racing else [len(self.pairs)]
        """The total of runs that a trial has done after each round."""
        most_runs = (self.most_trials + 1) * len(self.pairs) + 2 * len(self.check_pairs)
        self.planned = 0 if by_time_alone else check_size(most_runs)
        self.trials: list[Trial] = []
        """The trials that have ended, whether complete, dropped or failed."""
        self.elapsed = 0.0
        self._log_costs: dict[str, dict[tuple[str, int], float]] = defaultdict(dict)
        """The logarithm of each run's score, by trial label and pair.

        `small_cost` is added first, because a cost may be 0. Known optima play no part.
        """
        self._small_costs = {case.key: small_cost(case) for case in cases}
        self._race = racing.Race(len(self.pairs))

    @property
    def expected(self) -> float:
        """Estimate the number of runs, given that racing drops some trials after each round."""
        runs_by_round = [b - a for a, b in zip([0, *self.rounds], self.rounds, strict=False)]
        runs_per_trial = sum(
            runs * SURVIVAL_RATE**index for index, runs in enumerate(runs_by_round)
        )
        return self.most_trials * runs_per_trial + len(self.pairs) + 2 * len(self.check_pairs)

    @property
    def progress(self) -> float:
        """Return the share of the work that is done, of which the check is at least a tenth."""
        if self.complete:
            return 1.0
        by_time = self.elapsed / self.time_limit if self.time_limit else 0
        searched = min(max(len(self.trials) / (self.most_trials + 1), by_time), 1)
        checked = (len(self.runs) - sum(self._ended[SEARCH, s] for s in self.configurations)) / 2
        check_share = max(2 * len(self.check_pairs) / self.expected, 0.1)
        return (1 - check_share) * searched + check_share * checked / len(self.check_pairs)

    def completed(self, trial: Trial) -> bool:
        """Return whether the trial got through all rounds without being dropped or failing."""
        return len(trial.scores) == len(self.rounds)

    def leader(self) -> str | None:
        finished = filter(self.completed, self.trials)
        best = min(finished, key=lambda trial: trial.scores[-1], default=None)
        return best.label if best else None

    def _run_stages(self) -> None:
        """Race trials round by round until trials or time run out, then check the winner."""
        from solver.experiments.studies.sampler import Sampler  # Optuna is slow to import

        sampler = Sampler(self.space, self.options.seed)
        start = self.configurations[START]
        start_trial = Trial(0, {name: getattr(start, name) for name in self.space})
        queue = deque([start_trial])
        proposed = 0
        pairs = [(pair.case.key, pair.seed) for pair in self.pairs]
        key = run_key(in_effect(start), self.space, pairs, self.budget)
        with SearchClock(self.time_limit, key, self._runner.journal) as clock:
            self._submit(SEARCH, [START], self.pairs, clock.is_up)
            start_trial.round = len(self.rounds) - 1
            while queue:
                while len(queue) < TRIALS_AT_A_TIME and proposed < self.most_trials:
                    proposed += 1
                    with holding_core():
                        proposal, values = sampler.ask()
                    queue.append(trial := Trial(proposed, values, proposal))
                    self.configurations[trial.label] = varied(start, values)
                    self._submit(SEARCH, [trial.label], self.pairs[: self.rounds[0]], clock.is_up)
                trial = queue.popleft()
                if not self._await_round(trial, clock):
                    break
                if self._end_round(trial, sampler):
                    runs_done = self.rounds[trial.round]
                    trial.round += 1
                    next_pairs = self.pairs[runs_done : self.rounds[trial.round]]
                    self._submit(SEARCH, [trial.label], next_pairs, clock.is_up)
                    queue.append(trial)
        self._check_winner()

    def _await_round(self, trial: Trial, clock: SearchClock) -> bool:
        """Wait for the runs of the trial's current round. Return False if time runs out first."""
        while self._ended[SEARCH, trial.label] < self.rounds[trial.round]:
            if clock.is_up:
                self._runner.abandon()
                self._collect()
                return self._ended[SEARCH, trial.label] >= self.rounds[trial.round]
            self._wait()
            self.elapsed = clock.tick(self._runner.has_worked)
        return True

    def _end_round(self, trial: Trial, sampler: "Sampler") -> bool:
        """Score the trial's finished round, and return whether the trial goes on to another.

        A trial that ends here is reported to the sampler and added to `trials`.
        """
        logs = self._log_costs[trial.label]
        if not trial.number:
            trial.scores = [0.0] * len(self.rounds) if logs else []
            sampler.add(trial.values, 0.0)
        elif (score := self._score(logs)) is None:
            sampler.tell(trial.proposal, None)
        else:
            trial.scores.append(score)
            is_complete = self.completed(trial)
            if not is_complete and not self._race.is_clearly_worse(logs):
                return True
            sampler.tell(trial.proposal, score, 0 if is_complete else self.rounds[trial.round])
        self.trials.append(trial)
        if self.completed(trial):
            self._race.add(logs, trial.scores[-1])
        return False

    def _score(self, logs: racing.LogCosts) -> float | None:
        """Return the mean log ratio of these costs to the start's, or None with no shared pair."""
        start = self._log_costs[START]
        ratios = [logs[pair] - start[pair] for pair in logs.keys() & start.keys()]
        return fmean(ratios) if ratios else None

    def _record(self, run: StudyRun) -> None:
        super()._record(run)
        if run.stage == SEARCH and run.error is None:
            self._log_costs[run.label][run.pair] = math.log(
                run.score + self._small_costs[run.case.key]
            )
