"""Watches a real colony one choice and one move at a time.

No formula is repeated here. `advance` can be cut after any unit of work without changing the run,
so this module cuts it after each unit and reads the state.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from solver.model.errors import InputError
from solver.model.instance import Floats
from solver.search.cpu_share import clock, holding_core
from solver.search.kernels.aco.colony_state import ColonyState
from solver.search.kernels.aco.kernel_settings import KernelSettings
from solver.search.kernels.aco.main_loop import BUILDING, READY, StopConditions, advance
from solver.search.kernels.rng import draw
from solver.search.params import Params, suited_to
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.state_setup import new_state, to_settings
from solver.search.running.driver import NEVER, SLICE, Driver

JobSequence: TypeAlias = tuple[int, ...]
"""A sequence, as the indices that its jobs have in the whole instance."""


class Situation(NamedTuple):
    """The facts that one choice of an ant depends on, apart from the parameters."""

    placed: JobSequence
    waiting: JobSequence
    clock: int
    """The time at which the placed jobs finish, in scaled units from the end of the frozen jobs."""
    tau: tuple[float, ...]
    """The τ on the arc to each waiting job."""
    random_state: int


class Choice(NamedTuple):
    """The figures of one use of the choice rule. Each array has a value for each waiting job."""

    log_eta: Floats
    """The logarithm of η, in the instance's own units."""
    log_tau_alpha: Floats
    log_eta_beta: Floats
    probability: Floats
    q: float
    """The random number that is compared with q0."""
    drawn: float | None
    """The random number that selects a job by the probabilities, or None if the ant exploited."""
    job: int


class AntTrace(NamedTuple):
    """The record of all that one ant did.

    Jobs have the indices that they have in the whole instance, which includes the frozen jobs.
    """

    iteration: int
    """The ant's iteration, from 1, or 0 for an ant of the first population."""
    situations: tuple[Situation, ...]
    orders: tuple[JobSequence, ...]
    """The ant's sequence as it was built, and then after each move of the local search."""
    members_before: tuple[JobSequence, ...]
    members: tuple[JobSequence, ...]
    """The population after the ant's sequence was offered to it."""
    tau_before: Floats
    tau_updated: Floats
    """τ after the ant's local updates."""
    tau_rebuilt: Floats | None
    """τ after the rebuild, if this is the last ant of its iteration, and otherwise None."""


class NextJob(NamedTuple):
    """One choice of an ant of any colony. Jobs have their indices in the whole instance."""

    placed: JobSequence
    """The jobs before the choice. An ant with a window has copied the first of them."""
    chances: dict[int, float]
    """The chance that each candidate had of being taken, with q0 and the plant's rules counted."""
    job: int
    choices_left: int
    """The number of choices that the ant makes after this one."""


class TracingDriver(Driver):
    """A colony of any kind, in which an ant can be followed choice by choice.

    Following an ant does not change the run, and `advance` may take over at any point.
    """

    def send_ant(self) -> bool:
        """Begin an iteration, and stop at the first ant that has a choice to make.

        Return False if the iteration or a slice of work ends first. That happens only with a
        window, where many ants just combine sequences. Call this between two iterations.
        """
        if self.next_params != self.params:
            self._retune()
        counts = self._state.counts
        meter = self._state.sequence.meter
        iteration = self.iteration
        work_limit = int(meter.work) + SLICE
        while self.iteration == iteration and meter.work < work_limit:
            self._work_on_ant(int(meter.work) + 1 if counts.stage == READY else work_limit)
            if counts.stage == BUILDING:
                return True
        return False

    def choose(self) -> NextJob:
        """Let the ant that `send_ant` has found make its next choice, and return that choice."""
        state = self._state
        cursor = state.ant.cursor
        unfrozen = self.data.unfrozen
        here = int(cursor.next)
        end = int(cursor.end)
        candidates = [unfrozen.jobs[job] for job in state.sequence.job[here:end]]
        q0 = self._settings.q0
        exploits = draw(state.ant.rng.copy()) < q0
        # Hold the ant back after its last choice, since it would go on to change its sequence.
        cursor.stop += 1
        self._work_on_ant(int(state.sequence.meter.work) + 1)
        cursor.stop -= 1
        scores = state.ant.score[here:end]  # They are still logarithms if the ant has exploited.
        ratios = np.exp(scores - scores.max()) if exploits else scores
        chances = (1 - q0) * ratios / ratios.sum()
        chances[scores.argmax()] += q0
        *placed, job = unfrozen.with_frozen(state.sequence.job[1 : here + 1].tolist())
        by_job = dict(zip(candidates, chances.tolist(), strict=True))
        return NextJob(tuple(placed), by_job, job, int(cursor.stop - cursor.next))

    def _work_on_ant(self, work_limit: int) -> None:
        """Work until the present ant has finished, or the work meter reaches `work_limit`."""
        started = clock()
        state = self._state
        until = StopConditions(work_limit, NEVER, -1, NEVER, ants=self.ants + 1)
        with holding_core():
            advance(state, None if self.simple_only else state.descent, self._settings, until)
        self._read_log()
        self.seconds += clock() - started


def traces(data: ProblemData, params: Params, seed: int) -> Iterator[AntTrace]:
    """Yield the record of each ant that a colony with this seed sends, without end."""
    settings = _traceable_settings(suited_to(data.instance, params))
    state = new_state(data, settings, seed)
    while True:
        with holding_core():
            ant_trace = _trace_ant(data, state, settings)
        yield ant_trace


def weigh(data: ProblemData, situation: Situation, params: Params) -> Choice:
    """Let an ant choose in a given situation, and return the figures behind its choice."""
    params = suited_to(data.instance, params)
    settings = _traceable_settings(params)
    problem = data.problem
    state = new_state(data, settings, 0)
    placed, waiting = map(data.unfrozen.without_frozen, (situation.placed, situation.waiting))
    sequence = state.sequence
    ant = state.ant
    here = len(placed) + 1
    _tick(state, settings)

    def scores(alpha: float, beta: float, q0: float) -> Floats:
        """Make the choice once with these parameters, and return what it leaves in `ant.score`.

        With q0 = 1 those are the scores' logarithms, and with q0 = 0 their ratios to the top score.
        """
        sequence.job[1:-1] = placed + waiting
        state.trails.tau[sequence.job[here - 1], waiting] = situation.tau
        ant.cursor.next = here
        ant.cursor.stop = NEVER
        ant.cursor.clock = situation.clock
        ant.rng[0] = situation.random_state
        _tick(state, settings._replace(alpha=alpha, beta=beta, q0=q0))
        return ant.score[here:-1].copy()

    # The kernels count in scaled whole numbers, which multiplies every η by one factor.
    weight_scale = problem.cost_scale / problem.time_scale if params.visibility == "atcs" else 1
    unit = math.log(problem.time_scale / weight_scale)
    log_eta = scores(0.0, 1.0, 1.0) + unit
    log_tau_alpha = scores(params.alpha, 0.0, 1.0)
    log_eta_beta = scores(0.0, params.beta, 1.0) + params.beta * unit
    ratios = scores(params.alpha, params.beta, 0.0)
    scores(params.alpha, params.beta, params.q0)

    rng = np.array([situation.random_state], np.uint64)
    q = draw(rng)
    drawn = None if rng[0] == ant.rng[0] else draw(rng)  # An ant that draws takes a second number.
    job = data.unfrozen.jobs[sequence.job[here]]
    return Choice(log_eta, log_tau_alpha, log_eta_beta, ratios / ratios.sum(), q, drawn, job)


def improve(data: ProblemData, sequence: Sequence[int]) -> tuple[JobSequence, ...]:
    """Run the local search on a sequence, and return that sequence and the one after each move."""
    settings = to_settings(Params(local_search=True))
    state = new_state(data, settings, 0)
    _tick(state, settings)
    state.sequence.job[1:-1] = data.unfrozen.without_frozen(sequence)
    state.ant.cursor.next = state.ant.cursor.stop
    return _finish_ant(data, state, settings)


def _traceable_settings(params: Params) -> KernelSettings:
    """Return the kernels' settings for `params`, and refuse a colony that cannot be traced."""
    if params.algorithm != Params().algorithm or params.window or params.spacing or params.restart:
        raise InputError(
            "Only the paper's colony can be followed ant by ant. Choose the algorithm omicron, "
            "and set window, spacing and restart to 0."
        )
    return to_settings(params)


def _tick(state: ColonyState, settings: KernelSettings) -> None:
    """Do the least possible work: an ant sets out, makes one choice, or tries to move one job."""
    state.counts.log_rows = 0
    advance(
        state,
        state.descent,
        settings,
        StopConditions(int(state.sequence.meter.work) + 1, NEVER, -1, NEVER),
    )


def _trace_ant(data: ProblemData, state: ColonyState, settings: KernelSettings) -> AntTrace:
    """Send one ant, and return the record of all that it did."""
    cursor = state.ant.cursor
    counts = state.counts
    iterations_done = int(counts.iteration)
    is_initial = counts.initial_ants > 0
    members_before = _members(data, state)
    tau_before = _tau(data, state)
    _tick(state, settings)
    situations = []
    # Hold the ant back after its last choice, since a rebuild would hide its local updates.
    cursor.stop += 1
    for _ in range(data.problem.n):
        situations.append(_situation(data, state))
        _tick(state, settings)
    cursor.stop -= 1
    tau_updated = _tau(data, state)
    sequences = _finish_ant(data, state, settings)
    return AntTrace(
        iteration=0 if is_initial else iterations_done + 1,
        situations=tuple(situations),
        orders=sequences,
        members_before=members_before,
        members=_members(data, state),
        tau_before=tau_before,
        tau_updated=tau_updated,
        tau_rebuilt=_tau(data, state) if counts.iteration > iterations_done else None,
    )


def _finish_ant(
    data: ProblemData, state: ColonyState, settings: KernelSettings
) -> tuple[JobSequence, ...]:
    """Let the ant finish, and return its present sequence and the one after each move."""
    sequences = [_sequence(data, state)]
    while state.counts.stage != READY:
        _tick(state, settings)
        if (sequence := _sequence(data, state)) != sequences[-1]:
            sequences.append(sequence)
    return tuple(sequences)


def _situation(data: ProblemData, state: ColonyState) -> Situation:
    """Return the situation of the ant's next choice."""
    ant = state.ant
    jobs = state.sequence.job
    here = int(state.ant.cursor.next)
    sequence = _sequence(data, state)
    placed = len(data.unfrozen.frozen) + here - 1
    tau = tuple(state.trails.tau[jobs[here - 1], jobs[here:-1]].tolist())
    return Situation(
        sequence[:placed], sequence[placed:], int(ant.cursor.clock), tau, int(ant.rng[0])
    )


def _sequence(data: ProblemData, state: ColonyState) -> JobSequence:
    """Return the ant's sequence, with the frozen jobs at its start."""
    return tuple(data.unfrozen.with_frozen(state.sequence.job[1:-1].tolist()))


def _members(data: ProblemData, state: ColonyState) -> tuple[JobSequence, ...]:
    """Return the sequences of the population, with the frozen jobs at their start."""
    rows = state.population.jobs[: state.population.head.count, 1:-1].tolist()
    return tuple(tuple(data.unfrozen.with_frozen(row)) for row in rows)


def _tau(data: ProblemData, state: ColonyState) -> Floats:
    """Return a copy of τ, with rows and columns for the frozen jobs."""
    return data.unfrozen.whole_pheromone(state.trails.tau, state.trails.tau0)
