"""The shortest path through a network with a node for each job and each time at which it ends."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import Floats, Ints, entry, inline


class Network(NamedTuple):
    """Time in whole ticks. Each step is rounded down, so that no job ends later than it would."""

    tick: int
    counts_setups: bool
    """Once an order of cost 0 is known, no job may be late, and a path costs its setup time."""
    steps: Ints
    """By arc: from the end of one job, or the start state, to the end of the next."""
    arc_costs: Floats
    opens: Ints
    closes: Ints
    """An arc is taken only if its step ends at `opens` or later, and before `closes`."""
    earliest_end: Ints
    """By job, from its release."""
    block: int
    """The shortest step."""
    least_makespan: int
    node_costs: Floats
    """By job and tick. The last tick stands for all later ones."""
    multipliers: Floats
    arriving: Floats
    """The least that a path costs from a job's end on, with that job."""
    leaving: Floats
    """The same, without that job, for the ticks of one block."""


@inline
def cost_from(network: Network, last: int, job: int, end: int) -> float:
    """The least that a path costs from its step from `last` to `job` on, which ends at `end`."""
    end = min(end, network.node_costs.shape[1] - 1)
    if network.opens[last, job] <= end < network.closes[last, job]:
        return float(network.arc_costs[last, job] + network.arriving[job, end])
    return np.inf


@entry
def shortest_path(network: Network, visits: Ints) -> float:
    """Its cost. `visits` is set to how often it runs each job."""
    multipliers, node_costs, arriving = network.multipliers, network.node_costs, network.arriving
    n, ticks = len(multipliers), node_costs.shape[1] - 1
    # Past the horizon, any jobs may follow once each, all as if they ended there.
    beyond = 0.0
    for job in range(n):
        beyond += min(node_costs[job, ticks] - multipliers[job], 0.0)
    for job in range(n):
        for t in range(ticks, arriving.shape[1]):
            arriving[job, t] = max(node_costs[job, ticks] - multipliers[job], 0.0) + beyond

    # No step is shorter than a block, so a block's ticks do not depend on each other.
    leaving = network.leaving
    for end in range(ticks, 0, -network.block):
        start = max(end - network.block, 0)
        for job in range(n):
            for t in range(end - start):
                leaving[t] = 0.0 if start + t >= network.least_makespan else np.inf
            for after in range(n):
                arrival, arc_cost = start + network.steps[job, after], network.arc_costs[job, after]
                first = max(network.opens[job, after] - arrival, 0)
                stop = max(min(network.closes[job, after] - arrival, end - start), 0)
                for x in range(np.uint64(first), np.uint64(stop)):
                    onward = arc_cost + arriving[after, np.uint64(arrival) + x]
                    # Without the + 0.0 this compiles to a masked store, which takes twice as long.
                    leaving[x] = (onward if onward < leaving[x] else leaving[x]) + 0.0
            for t in range(start, end):
                arriving[job, t] = leaving[t - start] + node_costs[job, t] - multipliers[job]
            for t in range(start, min(end, network.earliest_end[job])):
                arriving[job, t] = arriving[job, network.earliest_end[job]]

    for job in range(n):
        visits[job] = 0
    last, t, total = n, 0, 0.0
    while t < ticks:
        least, chosen = 0.0 if t >= network.least_makespan else np.inf, -1
        for job in range(n):
            cost = cost_from(network, last, job, t + network.steps[last, job])
            if cost < least:
                least, chosen = cost, job
        total = least if last == n else total
        if chosen < 0:
            return total
        last, t = chosen, max(t + network.steps[last, chosen], network.earliest_end[chosen])
        visits[last] += 1
    for job in range(n):
        visits[job] += job != last and node_costs[job, ticks] < multipliers[job]
    return total
