"""Each job's cheapest successors, and the exchanges that can be made from them."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import Ints, Jobs, inline, variable
from solver.search.kernels.local_search.moves import (
    NO_GAIN,
    ascending,
    exchange_delta,
    in_cyclic_order,
)
from solver.search.kernels.problem import Problem
from solver.search.kernels.rules.moves_under_rules import exchange_delta_under
from solver.search.kernels.rules.rule_arrays import Rules
from solver.search.kernels.sequence import TimedSequence

TRY_ALL_UP_TO = 12  # jobs


class NeighbourLists(NamedTuple):
    successors: Jobs
    """Cheapest first. Empty where setups come by family or not at all, as all would be ties."""
    setups: Ints
    """Their setups, less their potentials."""
    potential: Ints
    """Larger for a job that is dear to reach from anywhere, since it must follow something."""
    has_families: bool
    has_batches: bool
    """Is there anything to order within batches? So it is with due dates and few or no setups."""
    far_weight: int


@inline
def cheap_exchange(
    problem: Problem,
    rules: Rules | None,
    sequence: TimedSequence,
    lists: NeighbourLists,
    x: int,
    thorough: bool,
) -> tuple[int, int, int]:
    """The cuts of a helpful exchange that gives the job at x a new successor, or zeros.

    As in Lin and Kernighan's search, arcs are replaced one by one, for as long as the setup time
    that has been added stays within a multiple of the sequence's mean setup.
    """
    n, job, old, late_weight = problem.n, sequence.job, sequence.setup, sequence.sum_late_weight
    slack = (sequence.merit.setup_time // n + 1) * (4 if thorough else 1)
    if n <= TRY_ALL_UP_TO:
        slack = 2**60
    p = x + 1
    a, displaced = job[x], job[p]
    work = 0
    for rank in range(lists.successors.shape[1]):
        b = lists.successors[a, rank]
        added = lists.setups[a, rank] + lists.potential[displaced] - old[p]
        if added > 3 * slack // 8:
            break
        q = n + 1 if b == n else sequence.place[b]
        work += 1
        if q == p or abs(late_weight[q] - late_weight[p]) > lists.far_weight:
            continue
        before_b = job[np.uint64(q - 1)]
        added += lists.potential[b] - old[q]
        for second_rank in range(lists.successors.shape[1]):
            c = lists.successors[before_b, second_rank]
            so_far = added + lists.setups[before_b, second_rank]
            if so_far > 3 * slack // 4:
                break
            r = n + 1 if c == n else sequence.place[c]
            closing = problem.s_into[displaced, job[np.uint64(r - 1)]] - old[np.uint64(r)]
            total = so_far + closing + lists.potential[c] - lists.potential[displaced]
            work += 1
            if in_cyclic_order(p, q, r) & (total <= 3 * slack):
                i, j, k = ascending(p, q, r)
                work += 4
                if rules is None:
                    worth = exchange_delta(problem, sequence, i, j, k, variable(NO_GAIN))
                else:
                    worth = exchange_delta_under(
                        problem, rules, sequence, i, j, k, variable(NO_GAIN)
                    )
                if worth < NO_GAIN:
                    sequence.meter.work += work
                    return i, j, k
    sequence.meter.work += work
    return 0, 0, 0
