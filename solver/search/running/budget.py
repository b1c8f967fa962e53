"""Runs a search on a budget of ants or seconds, for experiments that compare settings."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.model.display.number_text import count, format_number
from solver.model.errors import InputError, check_number, check_whole
from solver.model.instance import Floats
from solver.search import compiling, solve
from solver.search.colonies import COLONIES
from solver.search.cpu_share import clock, holding_core
from solver.search.kernels.aco.main_loop import IMPROVING, StopConditions, advance
from solver.search.kernels.aco.population import keep_if_better
from solver.search.kernels.sequence import is_at_zero
from solver.search.limits import Limits
from solver.search.params import DISPATCH_RULES, Params, suited_to
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.state_setup import new_state, to_settings
from solver.search.running.driver import NEVER, SLICE

MOST_POINTS = 120  # A curve is thinned to this many points.


@dataclass(frozen=True, kw_only=True)
class Budget:
    """The number of ants or of seconds that each run may spend.

    Iterations would be no fair budget, since their size depends on K.
    """

    ants: int | None = None
    """The number of ants, including those that build the first population."""
    seconds: float | None = None

    def __post_init__(self) -> None:
        if (self.ants is None) == (self.seconds is None):
            raise InputError("Give each run a budget either in ants or in seconds.")
        if self.ants is not None:
            object.__setattr__(self, "ants", check_whole("ants", self.ants, 1, 10**12))
        else:
            object.__setattr__(self, "seconds", check_number("seconds", self.seconds, 0.001))

    def __str__(self) -> str:
        return count(self.ants, "ant") if self.ants else f"{format_number(self.seconds or 0)} s"


class Curve(NamedTuple):
    """The best cost so far during a run, with one point for each time that it fell."""

    ants: Floats
    seconds: Floats
    cost: Floats

    def by_ants(self, ants: Floats) -> Floats:
        """Return the best cost after each of these numbers of ants. Before any, it is infinite."""
        return np.append(math.inf, self.cost)[np.searchsorted(self.ants, ants, side="right")]

    def by_seconds(self, seconds: Floats) -> Floats:
        """Return the best cost at each of these times, or infinity if there was none."""
        return np.append(math.inf, self.cost)[np.searchsorted(self.seconds, seconds, side="right")]


class Spent(NamedTuple):
    """The best sequence and cost of a run on a budget, with the ants and seconds that it took."""

    order: list[int]
    cost: float
    ants: int
    seconds: float
    curve: Curve


def run_on_budget(
    data: ProblemData,
    params: Params,
    seed: int,
    budget: Budget,
    stop: Callable[[], bool] = lambda: False,
) -> Spent:
    """Run a search until the budget is spent, and return what it found.

    The run ends sooner if `stop` returns True, or if the unfrozen jobs keep every rule at no cost.
    A seed and a budget in ants fix the result. A colony seeks no proofs here, since they are work
    that no ant does. Runs on one instance should share a `ProblemData`, in any number of threads.
    """
    compiling.ensure_ready(data.instance)
    if params.algorithm not in COLONIES:
        return _without_ants(data, params, seed, budget, stop)
    with holding_core():
        # All runs share these, so they are worked out before the clock starts.
        _ = data.neighbour_lists
        if params.window:
            _ = data.best_dispatched
        started = clock()
        settings = to_settings(suited_to(data.instance, params))
        state = new_state(data, settings, seed)
    counts = state.counts
    meter = state.sequence.meter
    best = state.best
    last_ant = budget.ants or NEVER
    limit = budget.seconds or math.inf
    points = [np.empty((0, 3))]
    work = 0
    seconds = clock() - started
    slice_work = SLICE if budget.ants else SLICE // 20
    while True:
        with holding_core():
            advance(
                state,
                state.descent,
                settings,
                StopConditions(work + slice_work, NEVER, 0, NEVER, last_ant),
            )
        work_span = (work, int(meter.work))
        time_span = (seconds, clock() - started)
        work = work_span[1]
        seconds = time_span[1]
        if gained := int(counts.gain_rows):
            ant, cost, at_work = state.gains[:gained].T
            # A kernel has no clock, so the time within a slice is estimated from the work.
            when = np.interp(at_work, work_span, time_span)
            points.append(np.column_stack([ant, when, data.cost(cost)]))
        counts.gain_rows = counts.log_rows = 0
        ants = int(counts.ants)
        costs_nothing = ants and is_at_zero(best.merit[0])
        if ants >= last_ant or seconds >= limit or costs_nothing or stop():
            break
        if budget.seconds:  # Shorten the last slice, so that the run ends on time.
            slice_work = int(min(max(work / max(seconds, 1e-9) * (limit - seconds), 2000), SLICE))

    with holding_core():
        if counts.stage == IMPROVING:  # On a large instance, time can run out within the first ant.
            keep_if_better(best, state.sequence)
        schedule = data.schedule(best.jobs[0, 1:-1] if best.head.count else data.dispatch("given"))
    rows = np.concatenate(points)
    if len(rows) and math.isclose(rows[-1, 2], schedule.cost, rel_tol=1e-9):
        rows[-1, 2] = schedule.cost  # Use the evaluator's figure, to the last digit.
    else:
        rows = np.vstack([rows, [ants, seconds, schedule.cost]])
    if len(rows) > MOST_POINTS:
        rows = rows[np.linspace(0, len(rows) - 1, MOST_POINTS).round().astype(int)]
    return Spent(list(schedule.order), schedule.cost, ants, seconds, Curve(*rows.T.copy()))


def _without_ants(
    data: ProblemData, params: Params, seed: int, budget: Budget, stop: Callable[[], bool]
) -> Spent:
    """Run a dispatch rule or the exact method, and report it like a colony that sent no ants."""
    started = clock()
    if params.algorithm in DISPATCH_RULES:
        with holding_core():
            schedule = data.schedule(data.dispatch(params.algorithm))
    else:
        limits = Limits(time_limit=budget.seconds)
        schedule = solve.run(data.instance, params, seed, limits, 1, lambda *_: stop()).schedule
    seconds = clock() - started
    curve = Curve(np.zeros(1), np.array([seconds]), np.array([float(schedule.cost)]))
    return Spent(list(schedule.order), schedule.cost, 0, seconds, curve)
