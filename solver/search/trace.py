"""Watches a real colony one choice and one move at a time.

Nothing here repeats a formula. `advance` can be cut after any unit of work without changing the
run, so the tracer cuts it after each one and reads the state.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from solver.model.errors import InputError
from solver.model.instance import Floats
from solver.search.cpu_share import holding_core
from solver.search.kernels.aco.colony_state import ColonyState
from solver.search.kernels.aco.kernel_settings import KernelSettings
from solver.search.kernels.aco.main_loop import READY, StopConditions, advance
from solver.search.kernels.rng import draw
from solver.search.params import Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.state_setup import new_state, to_settings
from solver.search.running.driver import NEVER

Order: TypeAlias = tuple[int, ...]


class Situation(NamedTuple):
    """All that one choice depends on, apart from the parameters."""

    placed: Order
    waiting: Order
    clock: int
    """In the problem's units, from the end of the frozen jobs."""
    tau: tuple[float, ...]
    """On the arc to each waiting job."""
    random_state: int


class Choice(NamedTuple):
    """The choice rule at work. Each array has a value for each waiting job."""

    log_eta: Floats
    """In the instance's own units."""
    log_tau_alpha: Floats
    log_eta_beta: Floats
    probability: Floats
    q: float
    """The number that is compared with q0."""
    drawn: float | None
    """The number that falls among the probabilities, or None if the ant exploited."""
    job: int


class AntTrace(NamedTuple):
    """One ant's life. Jobs have their numbers in the whole instance, frozen ones included."""

    iteration: int
    """From 1, or 0 for an ant of the initial population."""
    situations: tuple[Situation, ...]
    orders: tuple[Order, ...]
    """As built, and then after each move of the local search."""
    members_before: tuple[Order, ...]
    members: tuple[Order, ...]
    tau_before: Floats
    tau_updated: Floats
    tau_rebuilt: Floats | None
    """After the last ant of an iteration."""


def traces(data: ProblemData, params: Params, seed: int) -> Iterator[AntTrace]:
    """The ants that a colony with this seed sends, without end."""
    settings = _plain(params)
    state = new_state(data, settings, seed)
    while True:
        with holding_core():
            ant_trace = _follow(data, state, settings)
        yield ant_trace


def weigh(data: ProblemData, situation: Situation, params: Params) -> Choice:
    """Put an ant in the situation, and let it choose under these parameters."""
    settings, problem = _plain(params), data.problem
    state = new_state(data, settings, 0)
    placed, waiting = map(data.unfrozen.part, (situation.placed, situation.waiting))
    sequence, ant, here = state.sequence, state.ant, len(placed) + 1
    _tick(state, settings)

    def scores(alpha: float, beta: float, q0: float) -> Floats:
        """With q0 = 1 the ant leaves their logarithms, and with 0 their ratios to the top."""
        sequence.job[1:-1] = placed + waiting
        state.trails.tau[sequence.job[here - 1], waiting] = situation.tau
        ant.cursor.next, ant.cursor.stop, ant.cursor.clock = here, NEVER, situation.clock
        ant.rng[0] = situation.random_state
        _tick(state, settings._replace(alpha=alpha, beta=beta, q0=q0))
        return ant.score[here:-1].copy()

    # The kernels count in scaled whole numbers, which multiplies every η by one factor.
    weight_scale = problem.cost_scale / problem.time_scale if params.visibility == "atcs" else 1
    unit = math.log(problem.time_scale / weight_scale)
    log_eta, log_tau_alpha = scores(0.0, 1.0, 1.0) + unit, scores(params.alpha, 0.0, 1.0)
    log_eta_beta = scores(0.0, params.beta, 1.0) + params.beta * unit
    ratios = scores(params.alpha, params.beta, 0.0)
    scores(params.alpha, params.beta, params.q0)

    rng = np.array([situation.random_state], np.uint64)
    q = draw(rng)
    drawn = None if rng[0] == ant.rng[0] else draw(rng)  # did the ant take a second number?
    job = data.unfrozen.jobs[sequence.job[here]]
    return Choice(log_eta, log_tau_alpha, log_eta_beta, ratios / ratios.sum(), q, drawn, job)


def improve(data: ProblemData, order: Sequence[int]) -> tuple[Order, ...]:
    """The order, and what each move of the local search makes of it."""
    settings = to_settings(Params(local_search=True))
    state = new_state(data, settings, 0)
    _tick(state, settings)
    state.sequence.job[1:-1] = data.unfrozen.part(order)
    state.ant.cursor.next = state.ant.cursor.stop
    return _finish(data, state, settings)


def _plain(params: Params) -> KernelSettings:
    if params.algorithm != Params().algorithm or params.window or params.spacing or params.restart:
        raise InputError("A trace follows the paper's omicron: no window, spacing or restart.")
    return to_settings(params)


def _tick(state: ColonyState, settings: KernelSettings) -> None:
    """The least work there is: an ant sets out, makes one choice, or tries to move one job."""
    state.counts.log_rows = 0
    advance(
        state,
        state.descent,
        settings,
        StopConditions(int(state.sequence.meter.work) + 1, NEVER, -1, NEVER),
    )


def _follow(data: ProblemData, state: ColonyState, settings: KernelSettings) -> AntTrace:
    at, counts = state.ant.cursor, state.counts
    done, is_initial = int(counts.iteration), counts.initial_ants > 0
    members, before = _members(data, state), _tau(data, state)
    _tick(state, settings)
    situations = []
    at.stop += 1  # holds the ant after its last choice, where a rebuild would hide its updates
    for _ in range(data.problem.n):
        situations.append(_situation(data, state))
        _tick(state, settings)
    at.stop -= 1
    updated = _tau(data, state)
    orders = _finish(data, state, settings)
    return AntTrace(
        iteration=0 if is_initial else done + 1,
        situations=tuple(situations),
        orders=orders,
        members_before=members,
        members=_members(data, state),
        tau_before=before,
        tau_updated=updated,
        tau_rebuilt=_tau(data, state) if counts.iteration > done else None,
    )


def _finish(data: ProblemData, state: ColonyState, settings: KernelSettings) -> tuple[Order, ...]:
    orders = [_order(data, state)]
    while state.counts.stage != READY:
        _tick(state, settings)
        if (order := _order(data, state)) != orders[-1]:
            orders.append(order)
    return tuple(orders)


def _situation(data: ProblemData, state: ColonyState) -> Situation:
    ant, jobs, here = state.ant, state.sequence.job, int(state.ant.cursor.next)
    order, placed = _order(data, state), len(data.unfrozen.head) + here - 1
    tau = tuple(state.trails.tau[jobs[here - 1], jobs[here:-1]].tolist())
    return Situation(order[:placed], order[placed:], int(ant.cursor.clock), tau, int(ant.rng[0]))


def _order(data: ProblemData, state: ColonyState) -> Order:
    return tuple(data.unfrozen.whole(state.sequence.job[1:-1].tolist()))


def _members(data: ProblemData, state: ColonyState) -> tuple[Order, ...]:
    rows = state.population.jobs[: state.population.head.count, 1:-1].tolist()
    return tuple(tuple(data.unfrozen.whole(row)) for row in rows)


def _tau(data: ProblemData, state: ColonyState) -> Floats:
    return data.unfrozen.whole_pheromone(state.trails.tau, state.trails.tau0)
