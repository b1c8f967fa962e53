"""Runs small experiments on what each part of a colony is for.

No conclusion is fixed in advance.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from solver.experiments.analysis.paired_test import Verdict, corrected, paired
from solver.model.display.number_text import format_number, gap
from solver.model.instance import Floats, Instance
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.running.budget import Budget, Spent, run_on_budget

BASE = Params.preset("classroom")
SEEDS = 8  # Among three settings, a clear difference takes at least seven seeds.
NO_DIFFERENCE = "No clear difference"
POINTS = 120  # A curve has this many points.


class Experiment(NamedTuple):
    """A question about the colony, and the settings that are compared to answer it."""

    title: str
    question: str
    settings: dict[str, dict[str, Any]]
    """The name of each setting, with the parameters in which it differs from `BASE`."""
    ants: int = 6000


EXPERIMENTS = {
    "alpha": Experiment(
        "No pheromone",
        "With α = 0 the ants ignore the trails, so no ant learns from another. Does that matter?",
        {"α = 0": {"alpha": 0}, "α = 1": {"alpha": 1}},
    ),
    "beta": Experiment(
        "No visibility",
        "With β = 0 the ants have no rule of thumb, only the trails. Can they do without?",
        {"β = 0": {"beta": 0}, "β = 1": {"beta": 1}},
    ),
    "q0": Experiment(
        "Too greedy",
        "With q0 = 1 every ant takes the top score and none draws. Is the safe choice the best?",
        {"q0 = 1": {"q0": 1}, "q0 = 0.5": {"q0": 0.5}},
    ),
    "m": Experiment(
        "Population m",
        "One member puts all the pheromone on one sequence, and fifty spread it. "
        "Which works better?",
        {"m = 1": {"m": 1}, "m = 50": {"m": 50}},
    ),
    "O": Experiment(
        "Deposit O",
        "A trail is at most 1 + O, against 1 elsewhere. Should it be a hint or nearly a command?",
        {"O = 2": {"O": 2}, "O = 2,000": {"O": 2000}},
    ),
    "K": Experiment(
        "Ants K",
        "The trails are rebuilt after every K ants. Is it better to do that often or seldom?",
        {"K = 3": {"K": 3}, "K = 300": {"K": 300}},
    ),
    "rho": Experiment(
        "Local update ρ",
        "The local update steers each ant off the arcs that the last one took. How much helps?",
        {"ρ = 0.01": {"rho": 0.01}, "ρ = 0.9": {"rho": 0.9}},
    ),
    "local": Experiment(
        "Local search",
        "Local search improves each ant's sequence once it is built. How much does that add?",
        {"Search off": {"local_search": False}, "Search on": {"local_search": True}},
        ants=150,
    ),
    "colonies": Experiment(
        "Three colonies",
        "The paper's colony (omicron) keeps the best distinct sequences. "
        "ACS reinforces only the best one, and P-ACO keeps each iteration's best in a queue. "
        "Which does best here, if all three get the same settings?",
        {"omicron": {}, "ACS": {"algorithm": "acs"}, "P-ACO": {"algorithm": "paco"}},
    ),
}


@dataclass(frozen=True)
class Outcome:
    """The runs of an experiment, and what they show."""

    runs: dict[str, tuple[Spent, ...]]
    """The runs of each setting. The runs at the same index have the same seed."""

    def costs(self, name: str) -> list[float]:
        """Return the best cost of each run of a setting."""
        return [run.cost for run in self.runs[name]]

    def seconds(self, name: str) -> float:
        """Return the median time that a run of a setting took."""
        return median(run.seconds for run in self.runs[name])

    def curves(self, budget: int) -> tuple[Floats, dict[str, Floats]]:
        """Return evenly spaced numbers of ants, and the best costs after that many.

        The costs are an array for each setting, with a row for each run.
        """
        ants = np.unique(np.ceil(np.linspace(0, budget, POINTS + 1)[1:]))
        return ants, {
            name: np.array([run.curve.by_ants(ants) for run in runs])
            for name, runs in self.runs.items()
        }

    @cached_property
    def verdicts(self) -> list[Verdict]:
        """The paired test of each two settings, corrected for the number of tests."""
        pairs = combinations(self.runs, 2)
        return corrected([paired(self.costs(a), self.costs(b), (a, b), "seed") for a, b in pairs])

    @property
    def winner(self) -> str | None:
        """The setting that clearly beats every other, or None."""
        wins = [verdict.winner for verdict in self.verdicts]
        return next((name for name in self.runs if wins.count(name) == len(self.runs) - 1), None)

    @property
    def conclusion(self) -> str:
        """One sentence that names the winner or says that there is none, with two median costs."""
        medians = {name: median(self.costs(name)) for name in self.runs}
        first, *others = sorted(medians, key=lambda name: (name != self.winner, medians[name]))
        settled = [{verdict.a, verdict.b} for verdict in self.verdicts if verdict.winner]
        # Prefer the closest rival whose difference from the first is not clear.
        second = min(others, key=lambda name: {first, name} in settled)
        figures = f"{format_number(medians[first])} against {format_number(medians[second])}"
        if self.winner is None:
            is_settled = {first, second} in settled  # The ranks and the medians can disagree.
            finding = "No clear winner" if is_settled else NO_DIFFERENCE
            return f"{finding} between {first} and {second}: their median costs are {figures}."
        lower = -(gap(medians[first], medians[second]) or 0)
        decimals = 0 if lower >= 10 else 1
        margin = f", which is {lower:.{decimals}f} % lower" if lower >= 0.05 else ""
        return f"{first} did best: its median cost is {figures} for {second}{margin}."


def conduct(
    instance: Instance,
    experiment: Experiment,
    first_seed: int,
    stop: Callable[[], bool] = lambda: False,
) -> Iterator[Outcome]:
    """Run an experiment seed by seed, and yield the outcome so far after each seed.

    Every run gets the same number of ants. If `stop` returns True, the current seed is dropped.
    """
    data = ProblemData(instance)
    budget = Budget(ants=experiment.ants)
    runs: dict[str, tuple[Spent, ...]] = dict.fromkeys(experiment.settings, ())
    for seed in range(first_seed, first_seed + SEEDS):
        runs = {
            name: (*runs[name], run_on_budget(data, BASE.replace(**changes), seed, budget, stop))
            for name, changes in experiment.settings.items()
        }
        if stop():
            return
        yield Outcome(runs)
