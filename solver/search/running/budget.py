"""One run on a budget of ants or seconds, for experiments that compare settings."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.model.display.number_text import count, show
from solver.model.errors import InputError, check_number, check_whole
from solver.model.instance import Floats
from solver.search import compiling, solve
from solver.search.colonies import COLONIES
from solver.search.cpu_share import clock, holding_core
from solver.search.kernels.aco.main_loop import IMPROVING, StopConditions, advance
from solver.search.kernels.aco.population import keep_if_better
from solver.search.kernels.sequence import is_at_zero
from solver.search.limits import Limits
from solver.search.params import RULES, Params
from solver.search.preparation.problem_data import ProblemData
from solver.search.preparation.state_setup import new_state, to_settings
from solver.search.running.driver import NEVER, SLICE

MOST_POINTS = 120  # of one curve


@dataclass(frozen=True, kw_only=True)
class Budget:
    """What each run may spend. Iterations are no budget, as their size depends on K."""

    ants: int | None = None
    """Those of the initial population count too."""
    seconds: float | None = None

    def __post_init__(self) -> None:
        if (self.ants is None) == (self.seconds is None):
            raise InputError("Give each run a budget either in ants or in seconds.")
        if self.ants is not None:
            object.__setattr__(self, "ants", check_whole("ants", self.ants, 1, 10**12))
        else:
            object.__setattr__(self, "seconds", check_number("seconds", self.seconds, 0.001))

    def __str__(self) -> str:
        return count(self.ants, "ant") if self.ants else f"{show(self.seconds or 0)} s"


class Curve(NamedTuple):
    """The best cost so far, with one point for each time that it fell."""

    ants: Floats
    seconds: Floats
    cost: Floats

    def by_ants(self, ants: Floats) -> Floats:
        """The best cost after each of these numbers of ants. Infinity before the first."""
        return np.append(math.inf, self.cost)[np.searchsorted(self.ants, ants, side="right")]

    def by_seconds(self, seconds: Floats) -> Floats:
        return np.append(math.inf, self.cost)[np.searchsorted(self.seconds, seconds, side="right")]


class Spent(NamedTuple):
    """What a run found, and what that took."""

    order: list[int]
    cost: float
    ants: int
    seconds: float
    curve: Curve


def spend(
    data: ProblemData,
    params: Params,
    seed: int,
    budget: Budget,
    stop: Callable[[], bool] = lambda: False,
) -> Spent:
    """Run until the budget is spent, no free job is late or `stop` says so.

    A seed and a budget in ants fix the result. No proofs are sought, since they are work that no
    ant does. Runs on one instance should share a `ProblemData`, in any number of threads.
    """
    compiling.ensure_ready(data.instance)
    if params.algorithm not in COLONIES:
        return _without_ants(data, params, seed, budget, stop)
    with holding_core():
        _ = (
            data.neighbour_lists,
            params.window and data.best_rule,
        )  # shared, so no run pays for them
        started, settings = clock(), to_settings(params)
        state = new_state(data, settings, seed)
    counts, meter, best = state.counts, state.sequence.meter, state.best
    last_ant, limit = budget.ants or NEVER, budget.seconds or math.inf
    points, work, seconds = [np.empty((0, 3))], 0, clock() - started
    step = SLICE if budget.ants else SLICE // 20
    while True:
        with holding_core():
            advance(
                state,
                state.descent,
                settings,
                StopConditions(work + step, NEVER, 0, NEVER, last_ant),
            )
        work_span, time_span = (work, int(meter.work)), (seconds, clock() - started)
        work, seconds = work_span[1], time_span[1]
        if gained := int(
            counts.gain_rows
        ):  # a kernel has no clock, so work stands in within a slice
            ant, cost, at_work = state.gains[:gained].T
            when = np.interp(at_work, work_span, time_span)
            points.append(np.column_stack([ant, when, data.cost(cost)]))
        counts.gain_rows = counts.log_rows = 0
        ants = int(counts.ants)
        is_free = ants and is_at_zero(best.merit[0])
        if ants >= last_ant or seconds >= limit or is_free or stop():
            break
        if budget.seconds:  # a shorter last slice, so that the run ends on time
            step = int(min(max(work / max(seconds, 1e-9) * (limit - seconds), 2000), SLICE))

    with holding_core():
        if counts.stage == IMPROVING:  # on a large instance, the time can end within the first ant
            keep_if_better(best, state.sequence)
        found = data.schedule(best.jobs[0, 1:-1] if best.head.count else data.dispatch("given"))
    rows = np.concatenate(points)
    if len(rows) and math.isclose(rows[-1, 2], found.cost, rel_tol=1e-9):
        rows[-1, 2] = found.cost  # the evaluator's figure, to the last digit
    else:
        rows = np.vstack([rows, [ants, seconds, found.cost]])
    if len(rows) > MOST_POINTS:
        rows = rows[np.linspace(0, len(rows) - 1, MOST_POINTS).round().astype(int)]
    return Spent(list(found.order), found.cost, ants, seconds, Curve(*rows.T.copy()))


def _without_ants(
    data: ProblemData, params: Params, seed: int, budget: Budget, stop: Callable[[], bool]
) -> Spent:
    started = clock()
    if params.algorithm in RULES:
        with holding_core():
            found = data.schedule(data.dispatch(params.algorithm))
    else:
        limits = Limits(time_limit=budget.seconds)
        found = solve.run(data.instance, params, seed, limits, 1, lambda *_: stop()).schedule
    seconds = clock() - started
    curve = Curve(np.zeros(1), np.array([seconds]), np.array([float(found.cost)]))
    return Spent(list(found.order), found.cost, 0, seconds, curve)
