"""On a large instance: whether an ant's sequence becomes the current solution.

One that is no worse always does, and a worse one now and then, as in simulated annealing. The
temperature is low until a restart raises it for one stretch, and then falls again.
"""

import math

from solver.search.kernels.aco.colony_state import State
from solver.search.kernels.aco.kernel_settings import Settings
from solver.search.kernels.aco.mending import end_mending
from solver.search.kernels.aco.population import store
from solver.search.kernels.jit import inline, kernel, pasted
from solver.search.kernels.rng import uniform
from solver.search.kernels.sequence import is_better

COLD, HOT = 0.1, 2.5  # temperatures, as multiples of the usual worsening
COOLING = 1000  # ants, from hot to cold
GAIN = 0.01  # of the cost. Smaller gains do not put off a restart.


@inline
def keeps_one_solution(state: State, settings: Settings) -> bool:
    return settings.window > 0 and state.is_large


@kernel
def accept(state: State, settings: Settings) -> None:
    sequence, counts, current = state.sequence, state.counts, state.current
    if not keeps_one_solution(state, settings):
        current.head.count = 0
        return
    value = sequence.merit.cost or sequence.merit.setup_time
    if value < counts.gained_to * (1 - GAIN) or counts.gained_to == 0:
        counts.gained_to, counts.gained_at_ant = value, counts.ants
    state.work_by_operator[counts.operator] += sequence.meter.work - counts.work_before
    if end_mending(state.problem.rules, state) if state.ant.at.focus else _is_close_enough(state):
        current.head.count = 1
        store(current, 0, sequence)


@pasted
def _is_close_enough(state: State) -> bool:
    counts, new = state.counts, state.sequence.merit
    old = state.current.merit[0] if state.current.head.count else new
    if new.breach != old.breach or (new.cost == 0) != (old.cost == 0):
        if is_better(new, old):
            counts.usual_worsening = 0  # from here on it is of another kind
        return is_better(new, old)
    worsening = new.cost - old.cost if old.cost else new.setup_time - old.setup_time
    if worsening > 0:  # a running median
        step = counts.usual_worsening // 16 + 1
        counts.usual_worsening += step if worsening > counts.usual_worsening else -step
    still_to_cool = max(counts.cooled_at_ant - counts.ants, 0) / COOLING
    temperature = COLD * (HOT / COLD) ** still_to_cool * counts.usual_worsening
    return bool(worsening <= -math.log(1 - uniform(state.ant.rng)) * temperature)
