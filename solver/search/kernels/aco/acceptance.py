"""Decides whether an ant's sequence becomes the current solution of a large instance.

A sequence that is no worse is always accepted, and a worse one now and then, as in simulated
annealing. The temperature is low until a restart raises it for one segment. Then it falls again.
"""

import math

from solver.search.kernels.aco.breach_repair import end_breach_repair
from solver.search.kernels.aco.colony_state import ColonyState
from solver.search.kernels.aco.kernel_settings import KernelSettings
from solver.search.kernels.aco.population import store_member
from solver.search.kernels.jit import inline, kernel, pasted
from solver.search.kernels.rng import uniform
from solver.search.kernels.sequence import is_better

# The two temperatures are multiples of the usual worsening from one solution to the next.
COLD = 0.1
HOT = 2.5
COOLING = 1000  # The temperature falls from hot to cold over this many ants.
LEAST_GAIN = 0.01  # A gain of less than this share of the cost does not put off a restart.


@inline
def keeps_one_solution(state: ColonyState, settings: KernelSettings) -> bool:
    """Return whether all ants perturb one current solution instead of members of a population."""
    return settings.window > 0 and state.is_large


@kernel
def update_current_solution(state: ColonyState, settings: KernelSettings) -> None:
    """Make the finished ant's sequence the current solution, if it is accepted.

    Also note whether it is a gain that puts off the next restart, and how much work its operator
    took. A colony that keeps no current solution only clears it.
    """
    sequence = state.sequence
    counts = state.counts
    current = state.current
    if not keeps_one_solution(state, settings):
        current.head.count = 0
        return
    objective = sequence.merit.cost or sequence.merit.setup_time
    if (
        objective < counts.objective_at_last_gain * (1 - LEAST_GAIN)
        or counts.objective_at_last_gain == 0
    ):
        counts.objective_at_last_gain = objective
        counts.last_gain_at_ant = counts.ants
    state.work_by_operator[counts.operator] += sequence.meter.work - counts.work_before
    if (
        end_breach_repair(state.problem.rules, state)
        if state.ant.cursor.focus
        else _passes_annealing_test(state)
    ):
        current.head.count = 1
        store_member(current, 0, sequence)


@pasted
def _passes_annealing_test(state: ColonyState) -> bool:
    """Return whether the ant's sequence is accepted, by the criterion of simulated annealing.

    The worsening is measured in cost, or in setup time if both costs are 0. If the breach differs,
    or only one of the costs is 0, the sequence is accepted only if it is better.
    """
    counts = state.counts
    new = state.sequence.merit
    old = state.current.merit[0] if state.current.head.count else new
    if new.breach != old.breach or (new.cost == 0) != (old.cost == 0):
        if is_better(new, old):
            counts.usual_worsening = 0  # Earlier worsenings no longer say what is usual.
        return is_better(new, old)
    worsening = new.cost - old.cost if old.cost else new.setup_time - old.setup_time
    if worsening > 0:  # Small steps up and down make this a running median.
        step = counts.usual_worsening // 16 + 1
        counts.usual_worsening += step if worsening > counts.usual_worsening else -step
    still_to_cool = max(counts.cooled_at_ant - counts.ants, 0) / COOLING
    temperature = COLD * (HOT / COLD) ** still_to_cool * counts.usual_worsening
    return bool(worsening <= -math.log(1 - uniform(state.ant.rng)) * temperature)
