"""Records a short run of the paper's colony, ant by ant."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.model import tours
from solver.model.display.number_text import format_number
from solver.model.display.terms import Terms, terms_of
from solver.model.errors import InputError
from solver.model.instance import Instance, has_due_dates
from solver.model.rules import has_rules
from solver.model.schedule import Schedule, evaluate
from solver.search import compiling, diagnostics, trace
from solver.search.params import Params, suited_to
from solver.search.preparation.problem_data import ProblemData
from solver.search.solve import solve
from solver.search.trace import AntTrace, JobSequence

MOST_JOBS = 12
COMPARED_DISPATCH_RULES = ("edd", "spt", "atcs")  # The run is compared with these dispatch rules.
ITERATIONS = 40
MOST_ANTS = 600  # With a large K, the run has fewer iterations, to stay near this many ants.

# These numbers are easy to work with by hand. With this seed on the sample of six jobs, ant 10 both
# draws and exploits, ants 10 to 12 get the three verdicts, and the optimum is found in the first
# half of the run.
PARAMS = Params(alpha=1, beta=1, rho=0.2, q0=0.2, m=4, K=5, O=12, local_search=False)
SEED = 26
ANT = 10


class Moment(NamedTuple):
    """A point in the run, just after one box of the flow chart."""

    stage: str
    """The box: "start", "build", "improve", "admit", "rebuild" or "end"."""
    ant: int
    """The index of the latest ant."""


@dataclass(frozen=True)
class Recording:
    """A run of the paper's colony with every ant's record, and the schedules to compare it with."""

    data: ProblemData
    params: Params
    rules: dict[str, Schedule]
    """The schedule that each dispatch rule gives."""
    optimum: Schedule
    proven: bool
    """Whether `optimum` is proven optimal."""
    traces: tuple[AntTrace, ...]
    costs: dict[JobSequence, float]
    """The cost of every sequence in the traces."""
    diversity: tuple[float, ...]
    """The population's diversity after each ant. It is NaN until there are two members."""
    entropy: tuple[float, ...]
    """The entropy after each ant, of τ as last rebuilt. Local updates would blur the trend."""
    branching: tuple[float, ...]
    """The λ-branching factor of the same τ."""

    @property
    def instance(self) -> Instance:
        return self.data.instance

    @property
    def terms(self) -> Terms:
        return terms_of(self.instance)

    @property
    def is_tour(self) -> bool:
        return tours.is_tour(self.instance)

    def costs_text(self, cost: float) -> str:
        """Return what a sentence says of a sequence with this cost: "costs 5" or "has length 5"."""
        return f"{'has length' if self.is_tour else 'costs'} {format_number(cost)}"

    @property
    def ant_costs(self) -> list[float]:
        """The cost of each ant's sequence, after any local search."""
        return [self.costs[ant.orders[-1]] for ant in self.traces]

    @property
    def last_gain(self) -> int:
        """The index of the first ant that reached the run's best cost."""
        return int(np.argmin(self.ant_costs))

    @property
    def built(self) -> list[JobSequence]:
        """Each ant's sequence, before any local search."""
        return [ant.orders[0] for ant in self.traces]

    @property
    def rebuilds(self) -> list[int]:
        """The index of each ant after which τ is rebuilt."""
        return [index for index, ant in enumerate(self.traces) if ant.tau_rebuilt is not None]

    @property
    def origins(self) -> list[int]:
        """The rows of τ from which an ant makes a choice."""
        last = tours.return_job(self.instance)
        return [first_choice_row(self.data), *(j for j in self.data.unfrozen.jobs if j != last)]

    def has_arc(self, origin: int, job: int) -> bool:
        """Return whether an ant can go from one of `origins` to this job."""
        returns_at_once = origin == len(self.instance) and job == tours.return_job(self.instance)
        return origin != job and not returns_at_once

    def arcs(self, sequence: JobSequence) -> list[tuple[int, int]]:
        """Return the arcs of a sequence, without those into frozen jobs, which no ant chooses."""
        chosen = sequence[len(self.data.unfrozen.frozen) :]
        return list(pairwise((first_choice_row(self.data), *chosen)))

    def ants_of(self, iteration: int) -> list[int]:
        """Return the indices of an iteration's ants. Iteration 0 builds the first population."""
        return [index for index, ant in enumerate(self.traces) if ant.iteration == iteration]

    def moments(self) -> list[Moment]:
        """Return the run's path through the flow chart, box by box."""
        stages = ("build", "improve", "admit") if self.params.local_search else ("build", "admit")
        moments = [Moment("start", 0)]
        for index, ant in enumerate(self.traces):
            moments += [Moment(stage, index) for stage in stages]
            if ant.tau_rebuilt is not None:
                moments.append(Moment("rebuild", index))
        return [*moments, Moment("end", len(self.traces) - 1)]


def obstacle(instance: Instance) -> str:
    """Return why the lesson cannot use these jobs, or "" if it can.

    The reason completes a sentence about the jobs, as in "they are too many to follow by hand".
    """
    if len(instance) > MOST_JOBS:
        return "are too many to follow by hand"
    return "" if tours.is_tour(instance) else beyond_the_paper(instance)


def beyond_the_paper(instance: Instance) -> str:
    """Return why weighted tardiness alone cannot rank these jobs' sequences, or "" if it can.

    The reason completes a sentence about the jobs, as in "they have plant rules, ...".
    """
    if has_rules(instance):
        return "have plant rules, which the paper's formulas do not cover"
    if instance.setup_weight:
        return "have a cost on setups, which the paper's formulas do not cover"
    if not has_due_dates(instance):
        return "have no due dates, so that no sequence has any tardiness"
    return ""


def record(
    instance: Instance,
    params: Params = PARAMS,
    seed: int = SEED,
    stop: Callable[[], bool] = lambda: False,
) -> Recording:
    """Record the run that `solver.Colony` makes with the same arguments.

    The recording also has the optimum and the dispatch rules' schedules. It ends early if `stop`
    returns True. Raise an `InputError` if the lesson cannot use the instance.
    """
    if reason := obstacle(instance):
        raise InputError(
            f"The lesson cannot use these jobs ({len(instance):,} in all), since they {reason}. "
            f"Choose up to {MOST_JOBS} jobs with due dates, no plant rules and no cost on setups."
        )
    instance = tours.with_length_as_cost(instance)
    params = suited_to(instance, params)
    compiling.ensure_ready(instance)
    data = ProblemData(instance)
    traces = []
    last_iteration = min(ITERATIONS, max(MOST_ANTS // params.K, 1))
    for ant in trace.traces(data, params, seed):
        traces.append(ant)
        if stop() or (ant.tau_rebuilt is not None and ant.iteration == last_iteration):
            break
    sequences = {sequence for ant in traces for sequence in ant.orders}
    frozen = len(data.unfrozen.frozen)
    tau = traces[0].tau_before
    choices = []
    for ant in traces:
        tau = tau if ant.tau_rebuilt is None else ant.tau_rebuilt
        choices.append(diagnostics.choices_in(tau, instance))
    exact = solve(instance, Params(algorithm="exact"), seed=0)
    rules = {name: name for name in COMPARED_DISPATCH_RULES}
    if tours.is_tour(instance):
        rules = {"nearest neighbour": "atcs"}
    return Recording(
        data=data,
        params=params,
        rules={name: data.schedule(data.dispatch(rule)) for name, rule in rules.items()},
        optimum=exact.schedule,
        proven=exact.optimal,
        traces=tuple(traces),
        costs={sequence: evaluate(instance, sequence).cost for sequence in sequences},
        diversity=tuple(
            diagnostics.diversity(list(map(list, ant.members)), frozen) for ant in traces
        ),
        entropy=tuple(map(diagnostics.entropy, choices)),
        branching=tuple(map(diagnostics.branching_factor, choices)),
    )


def verdict(ant: AntTrace) -> str:
    """Return the population's verdict on an ant: "accepted", "duplicate" or "too poor"."""
    if ant.members != ant.members_before:
        return "accepted"
    return "duplicate" if ant.orders[-1] in ant.members else "too poor"


def node_names(instance: Instance) -> list[str]:
    """Return a name for each row of τ: each job's, and then "start" or a tour's first city."""
    start = tours.cities_of(instance).names[0] if tours.is_tour(instance) else "start"
    return [*tours.shown_names(instance), start]


def first_choice_row(data: ProblemData) -> int:
    """Return the row of τ for an ant's first choice: the start state or the last frozen job."""
    frozen = data.unfrozen.frozen
    return frozen[-1] if frozen else len(data.instance)
