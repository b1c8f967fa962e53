"""Each job's cheapest successors, and the search for a helpful exchange among them."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import Ints, Jobs, inline, runtime_int
from solver.search.kernels.local_search.moves import (
    NO_GAIN,
    ascending,
    exchange_delta,
    in_cyclic_order,
)
from solver.search.kernels.problem import ScaledProblem
from solver.search.kernels.rules.moves_under_rules import exchange_delta_under
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import TimedSequence

# Up to this many jobs, no exchange is ruled out for the setup time that it adds.
TRY_ALL_UP_TO = 12


class NeighbourLists(NamedTuple):
    """The tables that tell the local search which moves are worth trying."""

    successors: Jobs
    """Each job's cheapest successors, the cheapest first.

    The lists are empty if setups come by family or there are none, since most would be ties.
    """
    setups: Ints
    """The setup to each of those successors, less the successor's potential."""
    potential: Ints
    """An allowance for each job, which is larger if all the setups into the job are long."""
    has_families: bool
    """Whether setups come by family."""
    has_batches: bool
    """Whether sorting within batches can help, as it can with costs and few families."""
    far_weight: int
    """The most weight of late jobs that a new arc may jump over."""


@inline
def cheap_exchange(
    problem: ScaledProblem,
    rules: Rules | None,
    sequence: TimedSequence,
    lists: NeighbourLists,
    x: int,
    thorough: bool,
) -> tuple[int, int, int]:
    """Find a helpful exchange that gives the job at x a new successor from its neighbour list.

    Return the cuts i, j and k of the first such exchange, or zeros if there is none. As in Lin and
    Kernighan's search, arcs are replaced one by one, for as long as the setup time that has been
    added stays within a multiple of the sequence's mean setup.
    """
    n = problem.n
    job = sequence.job
    old_setup = sequence.setup
    late_weight = sequence.sum_late_weight
    allowance = (sequence.merit.setup_time // n + 1) * (4 if thorough else 1)
    if n <= TRY_ALL_UP_TO:
        allowance = 2**60
    # The sequence is cut before p, q and r. The new arcs are a → b, before_b → c, and from the job
    # before c to `displaced`.
    p = x + 1
    a = job[x]
    displaced = job[p]
    work = 0
    for rank in range(lists.successors.shape[1]):
        b = lists.successors[a, rank]
        added = lists.setups[a, rank] + lists.potential[displaced] - old_setup[p]
        if added > 3 * allowance // 8:
            break
        q = n + 1 if b == n else sequence.position_of[b]
        work += 1
        if q == p or abs(late_weight[q] - late_weight[p]) > lists.far_weight:
            continue
        before_b = job[np.uint64(q - 1)]
        added += lists.potential[b] - old_setup[q]
        for second_rank in range(lists.successors.shape[1]):
            c = lists.successors[before_b, second_rank]
            so_far = added + lists.setups[before_b, second_rank]
            if so_far > 3 * allowance // 4:
                break
            r = n + 1 if c == n else sequence.position_of[c]
            closing = problem.s_into[displaced, job[np.uint64(r - 1)]] - old_setup[np.uint64(r)]
            total = so_far + closing + lists.potential[c] - lists.potential[displaced]
            work += 1
            if in_cyclic_order(p, q, r) & (total <= 3 * allowance):
                i, j, k = ascending(p, q, r)
                work += 4
                if rules is None:
                    candidate_delta = exchange_delta(
                        problem, sequence, i, j, k, runtime_int(NO_GAIN)
                    )
                else:
                    candidate_delta = exchange_delta_under(
                        problem, rules, sequence, i, j, k, runtime_int(NO_GAIN)
                    )
                if candidate_delta < NO_GAIN:
                    sequence.meter.work += work
                    return i, j, k
    sequence.meter.work += work
    return 0, 0, 0
