"""Finds the shortest path through a network with a node for each job and each finish time.

`proofs/time_indexed_relaxation.py` turns that path into a lower bound on the cost.
"""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import Floats, Ints, entry, inline


class Network(NamedTuple):
    """A network in which every sequence of interest is a path.

    Time is counted in whole ticks. Each step is rounded down, so that no job ends later than it
    really would.
    """

    tick: int
    """The length of a tick, in the problem's units of time."""
    counts_setups: bool
    """Whether a path costs its setup time and no job may be late, as when a cost of 0 is known."""
    steps: Ints
    """The ticks along each arc, from the end of one job (or the start) to the end of the next."""
    arc_costs: Floats
    opens: Ints
    closes: Ints
    """The tick before which an arc's step must end. It must also end at `opens` or later."""
    earliest_end: Ints
    """The earliest tick at which each job can end, given its release."""
    block: int
    """The number of ticks in the shortest step."""
    least_makespan: int
    """The earliest tick at which a path may end."""
    node_costs: Floats
    """The cost of each job if it ends at each tick. The last tick stands for all later ones."""
    multipliers: Floats
    """Each job's Lagrangian multiplier, which is taken off a path's cost at each visit."""
    arriving: Floats
    """The least cost of a path from each job and tick onwards, including that job's cost."""
    leaving: Floats
    """Scratch space for the same costs without the job's own, for the ticks of one block."""


@inline
def cost_from(network: Network, last: int, job: int, end: int) -> float:
    """Return the least cost of a path from the arc `last` → `job` onwards, including that arc.

    `end` is the tick at which `job` ends. Return infinity if the arc is closed at that tick.
    """
    end = min(end, network.node_costs.shape[1] - 1)
    if network.opens[last, job] <= end < network.closes[last, job]:
        return float(network.arc_costs[last, job] + network.arriving[job, end])
    return np.inf


@entry
def shortest_path(network: Network, visits: Ints) -> float:
    """Return the cost of the shortest path, and set `visits` to how often it runs each job."""
    multipliers = network.multipliers
    node_costs = network.node_costs
    arriving = network.arriving
    n = len(multipliers)
    ticks = node_costs.shape[1] - 1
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
                arrival = start + network.steps[job, after]
                arc_cost = network.arc_costs[job, after]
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

    # Follow the shortest path from the start state, and count its jobs.
    for job in range(n):
        visits[job] = 0
    last = n
    t = 0
    total = 0.0
    while t < ticks:
        least = 0.0 if t >= network.least_makespan else np.inf
        chosen = -1
        for job in range(n):
            cost = cost_from(network, last, job, t + network.steps[last, job])
            if cost < least:
                least = cost
                chosen = job
        total = least if last == n else total
        if chosen < 0:
            return total
        last, t = chosen, max(t + network.steps[last, chosen], network.earliest_end[chosen])
        visits[last] += 1
    for job in range(n):
        visits[job] += job != last and node_costs[job, ticks] < multipliers[job]
    return total
