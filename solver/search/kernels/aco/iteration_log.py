"""Records a colony's progress: its best sequence, and a row of figures for each iteration."""

import math

from solver.search.kernels.aco.colony_state import ColonyState
from solver.search.kernels.aco.kernel_settings import KernelSettings
from solver.search.kernels.aco.population import keep_if_better
from solver.search.kernels.jit import Record, copy, kernel, runtime_int
from solver.search.kernels.sequence import is_better

FIGURES = 6
"""The number of figures of cost in a row of the log, which are those of `History`.

A row has the iteration, then these figures of cost, and then the same figures of setup time.
"""


@kernel
def count_ant_and_keep_best(state: ColonyState) -> None:
    """Count the finished ant, and keep its sequence if that is the best so far.

    If the ant improved on the best sequence, note that for the patience limit and in `gains`.
    """
    counts = state.counts
    new = state.sequence.merit
    best = state.best.merit[0]
    has_gained = counts.ants == 0 or (new.breach, new.cost) < (best.breach, best.cost)
    if has_gained or (new.cost == 0 and is_better(new, best)):
        counts.improved_in_iteration = counts.iteration + 1
    if has_gained and new.breach == 0:
        # When `gains` is full, its last row is overwritten.
        counts.gain_rows = min(counts.gain_rows + 1, len(state.gains))
        row = state.gains[counts.gain_rows - 1]
        row[0] = counts.ants + 1
        row[1] = new.cost
        row[2] = state.sequence.meter.work
    keep_if_better(state.best, state.sequence)
    counts.ants += 1


@kernel
def close_iteration(state: ColonyState, settings: KernelSettings) -> None:
    """Count the completed iteration, and write its row of costs and setup times to the log."""
    counts = state.counts
    members = state.population
    counts.iteration += 1
    counts.ants_in_iteration = 0
    counts.iteration_ended_at_ant = counts.ants
    copy(state.ant_merits, state.last_ant_merits)
    row = state.log[counts.log_rows]
    counts.log_rows += 1
    row[0] = counts.iteration
    for column in (1, 1 + FIGURES):
        of_cost = column == 1
        row[column], _, _ = _low_mean_high(state.best.merit, runtime_int(1), of_cost)
        row[column + 1], row[column + 2], row[column + 3] = _low_mean_high(
            state.ant_merits, settings.K, of_cost
        )
        row[column + 4], _, row[column + 5] = _low_mean_high(
            members.merit, members.head.count, of_cost
        )


@kernel
def _low_mean_high(merits: Record, count: int, of_cost: bool) -> tuple[float, float, float]:
    """Return the lowest, mean and highest value among the first `count` merits, or three NaNs.

    The values are costs if `of_cost` is true, and otherwise setup times.
    """
    if count == 0:
        return math.nan, math.nan, math.nan
    low = math.inf
    total = 0.0
    high = -math.inf
    for i in range(count):
        value = float(merits[i].cost if of_cost else merits[i].setup_time)
        low = min(low, value)
        total += value
        high = max(high, value)
    return low, total / count, high
