"""Lets ants repair broken rules on a large instance, while the best sequence breaks one.

A repairing ant works where a rule is broken, and ignores the cost. It counts a forbidden changeover
as no worse than a short overrun of a deadline. Otherwise it could never pass through such a
changeover on its way to a better sequence.
"""

import math

from solver.search.kernels.aco.colony_state import ColonyState
from solver.search.kernels.jit import inline, runtime_int
from solver.search.kernels.rng import uniform
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import find_breach, retime

# A turn of repairing lasts this many ants for each job. The repair may be in vain, so an equally
# long turn of lowering the cost follows.
TURN = 20
# The unit of the next two is the mean time from one job's finish to the next.
FORBIDDEN_AS_OVERRUN = 0.5  # A forbidden changeover counts as an overrun of this length.
TOLERANCE = 0.3  # This much worsening is allowed on average.


@inline
def start_breach_repair(rules: Rules | None, state: ColonyState) -> None:
    """Make the ant a repairing one, if a rule is broken and it is the turn for repairs.

    The ant's focus is set to a position where a rule is broken.
    """
    if rules is None:
        return
    problem = state.problem
    sequence = state.sequence
    ant = state.ant
    if state.best.merit[0].breach and state.counts.ants // (TURN * problem.n) % 2 == 0:
        retime(problem, sequence, runtime_int(1))
        ant.cursor.focus = find_breach(sequence, uniform(ant.rng))
        overrun = FORBIDDEN_AS_OVERRUN * (0.8 + 1.4 * uniform(ant.rng)) * _mean_time_per_job(state)
        sequence.rule_sums.repair.forbidden_breach = 1 + int(overrun)


@inline
def end_breach_repair(rules: Rules | None, state: ColonyState) -> bool:
    """End the ant's repair, and return whether its sequence should become the current solution.

    The sequence is accepted if its breach is worse by no more than a random allowance.
    """
    if rules is None:
        return True
    state.sequence.rule_sums.repair.forbidden_breach = 0
    forbidden, overrun = divmod(state.sequence.merit.breach, rules.forbidden_breach)
    old_forbidden, old_overrun = divmod(state.current.merit[0].breach, rules.forbidden_breach)
    worsening = (overrun - old_overrun) / _mean_time_per_job(state)
    worsening += FORBIDDEN_AS_OVERRUN * (forbidden - old_forbidden)
    allowed = -math.log(1 - uniform(state.ant.rng)) * TOLERANCE
    return bool(state.current.head.count == 0 or worsening <= allowed)


@inline
def _mean_time_per_job(state: ColonyState) -> float:
    """Return the mean time from one job's finish to the next, but at least 1."""
    return float(max(state.sequence.finish[-2] / state.problem.n, 1.0))
